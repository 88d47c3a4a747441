import { costlyNames, type Wishes } from '../thickness/choose.ts';
import { domainLevel, solveFor, wallCurve } from '../thickness/search.ts';
import type { Range, Table, Wish } from '../values.ts';

/** What Optimize c was asked, in the terms in which it can be met outside the range. What took a solve stands as chosen. */
export function wishOf(range: Range, wishes: Wishes, walls?: Table): Wish {
  const { volume, porosity, thickness, wall, leastWall, leastPore } = wishes;
  if (costlyNames(wishes).length > 0) return { aim: null, leastWall, leastPore };
  const anywhere = { low: { c: 0 }, high: { c: domainLevel(range) } };
  const measured = wall === null || !walls ? null : solveFor(wallCurve(walls, 'mean'), wall, anywhere).c;
  const level = thickness === null ? measured : thickness / 2;
  const aims = [
    ['volume', volume],
    ['porosity', porosity],
    ['level', level],
  ] as const;
  const aim = aims.flatMap(([at, value]) => (value === null ? [] : { at, value })).at(0) ?? null;
  return { aim, leastWall, leastPore };
}
