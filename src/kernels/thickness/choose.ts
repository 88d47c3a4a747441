import { volumeRatioAt } from '../solid/growth.ts';
import { InputError } from '../support/errors.ts';
import { figure, percent } from '../support/text.ts';
import type { Range, Table } from '../values.ts';
import { preferredLevel } from '../verdict/preferred.ts';
import { type Costly, meets, NEAR, searchCostly } from './costly-search.ts';
import { porosityAt } from './porosity.ts';
import { type Allowed, type Bound, closingLevel, solveFor, topologyBounds, wallCurve } from './search.ts';

export const TARGETS = ['volume', 'porosity', 'thickness', 'wall'] as const;
/** The targets that take a solve at each level that is tried. */
export const COSTLY_TARGETS = ['modulus', 'permeability'] as const;

/** The limits that take a solve to check: each one's wish, its measure, which side of it is allowed, and its name. */
const COSTLY_LIMITS = [
  ['leastModulus', 'modulus', 'least', 'least modulus'],
  ['mostModulus', 'modulus', 'most', 'most modulus'],
  ['leastPermeability', 'permeability', 'least', 'least permeability'],
] as const;

const COSTLY_UNITS = { modulus: 'GPa', permeability: 'mm²' };

export type CostlyName = (typeof COSTLY_TARGETS)[number];

/** What c can be measured by, beside the diagram. */
interface Measures {
  readonly walls?: Table;
  readonly costly?: Readonly<Record<CostlyName, Costly>>;
}

type Wish = (typeof TARGETS)[number] | 'leastWall' | 'leastPore';
type CostlyWishes = Partial<Record<CostlyName | (typeof COSTLY_LIMITS)[number][0], number | null>>;

export type Wishes = Readonly<Record<Wish, number | null> & CostlyWishes> & {
  readonly closePores: number;
};

export interface Choice {
  readonly c: number;
  /** What holds c away from what was asked; `conflict` when no c meets all the limits. */
  readonly limit: Bound['limit'] | 'conflict' | null;
  readonly warnings: string[];
}

export const REASONS: Record<Bound['limit'], string> = {
  pinholes: 'a thinner wall has pinholes',
  pores: 'a thicker wall shuts pores',
  'least wall': "a thinner wall is below the printer's least wall",
  'least pore': "a thicker wall leaves pores below the printer's least open pore",
  domain: 'a thicker wall is cut by the edge of the grid, unless DUDF is given a wider margin',
  'least modulus': 'a thinner wall is below the least modulus',
  'most modulus': 'a thicker wall is above the greatest modulus',
  'least permeability': 'a thicker wall is below the least permeability',
};

/** The measures that some wishes need solves for. */
export function costlyNames(wishes: Readonly<Record<string, unknown>>): CostlyName[] {
  return COSTLY_TARGETS.filter(
    (name) =>
      typeof wishes[name] === 'number' ||
      COSTLY_LIMITS.some(([wish, own]) => own === name && typeof wishes[wish] === 'number'),
  );
}

function costlyOf({ costly }: Measures, name: CostlyName): Costly {
  if (costly) return costly[name];
  throw new InputError(`A ${name} can only be solved for with the field. Link the lattice or the part to "field".`);
}

const costlyText = (name: CostlyName, value: number): string => `${figure(value)} ${COSTLY_UNITS[name]}`;

const wallAt = ({ c }: { c: number }): string => `${figure(2 * c)} mm`;

function withPrinterLimits(
  range: Range,
  topology: Allowed,
  { leastWall, leastPore, closePores }: Wishes,
  walls?: Table,
): Allowed {
  let { low, high } = topology;
  if (leastWall !== null) {
    // A solid's thinnest place is gone at cMin, and a sheet at 0.
    const noWall = range.diagram.provenance?.signed ? low.c : 0;
    const span = { low: { ...low, c: noWall }, high: { ...high, c: 10 * Math.max(high.c, leastWall) } };
    const c = walls ? solveFor(wallCurve(walls, 'least'), leastWall, span).c : noWall + leastWall / 2;
    if (c > low.c) low = { c, limit: 'least wall' };
  }
  // A throat that shuts at level d is 2(d − c) wide at c.
  const c = closingLevel(range, closePores) - (leastPore ?? 0) / 2;
  if (leastPore !== null && c < high.c) high = { c, limit: 'least pore' };
  return { low, high };
}

function aimAt(
  name: string,
  target: number,
  measure: (c: number) => number,
  show: (value: number) => string,
  allowed: Allowed,
): Choice {
  const { c, reached, least, most } = solveFor(measure, target, allowed);
  if (reached) return { c, limit: null, warnings: [] };
  const limit = [allowed.low, allowed.high].find((bound) => bound.c === c)?.limit ?? null;
  const warning = `A ${name} of ${show(target)} is out of reach${limit ? `: ${REASONS[limit]}` : ''}. The reachable interval is ${show(least)} to ${show(most)}, and the nearest was taken.`;
  return { c, limit, warnings: [warning] };
}

function aimAtCostly(name: CostlyName, target: number, measure: Costly, allowed: Allowed): Choice {
  const { c, reached } = searchCostly(measure, 'near', target, allowed);
  const [wanted, nearest] = [target, measure.at(c)].map((value) => costlyText(name, value));
  if (reached && Math.abs(measure.at(c) / target - 1) <= 2 * NEAR) return { c, limit: null, warnings: [] };
  const limit = reached ? null : (c === allowed.low.c ? allowed.low : allowed.high).limit;
  const warning = limit
    ? `A ${name} of ${wanted} is out of reach: ${REASONS[limit]}. The nearest, ${nearest}, was taken.`
    : `The ${name} steps past ${wanted} as whole voxels are added, and ${nearest} is the nearest found. Raise Voxels (size).`;
  return { c, limit, warnings: [warning] };
}

function chooseWithin(range: Range, wishes: Wishes, allowed: Allowed, measures: Measures): Choice {
  const { walls } = measures;
  for (const name of COSTLY_TARGETS) {
    const target = wishes[name] ?? null;
    if (target !== null) return aimAtCostly(name, target, costlyOf(measures, name), allowed);
  }
  const ratio = (c: number) => volumeRatioAt(range.diagram, c);
  if (wishes.volume !== null) return aimAt('volume ratio', wishes.volume, ratio, percent, allowed);
  if (wishes.porosity !== null)
    return aimAt('porosity', wishes.porosity, (c) => porosityAt(range, c), percent, allowed);
  if (wishes.wall !== null) {
    if (!walls)
      throw new InputError(
        'A measured wall can only be aimed at with a wall curve. Link one to "wall", or set Thickness instead.',
      );
    return aimAt('measured wall', wishes.wall, wallCurve(walls, 'mean'), (wall) => `${figure(wall)} mm`, allowed);
  }
  const c = wishes.thickness === null ? preferredLevel(range) : wishes.thickness / 2;
  const crossed = c < allowed.low.c ? allowed.low : c > allowed.high.c ? allowed.high : null;
  if (!crossed) return { c, limit: null, warnings: [] };
  if (wishes.thickness === null) return { ...crossed, warnings: [] };
  const warning = `A wall of ${wallAt({ c })} is outside the allowed range, ${wallAt(allowed.low)} to ${wallAt(allowed.high)}: ${REASONS[crossed.limit]}.`;
  return { c, limit: null, warnings: [warning] };
}

/** A limit that takes a solve is only checked at the chosen level, and its own is sought only if that breaks it. */
function chooseUnderCostlyLimits(
  range: Range,
  wishes: Wishes,
  allowed: Allowed,
  measures: Measures,
  limits: readonly (typeof COSTLY_LIMITS)[number][] = COSTLY_LIMITS,
): Choice {
  const choice = chooseWithin(range, wishes, allowed, measures);
  for (const own of limits) {
    const [wish, name, demand, limit] = own;
    const target = wishes[wish] ?? null;
    if (target === null || meets(costlyOf(measures, name).at(choice.c), demand, target)) continue;
    const measure = costlyOf(measures, name);
    const { c, reached } = searchCostly(measure, demand, target, allowed);
    const end = (demand === 'least') === measure.power > 0 ? 'low' : 'high';
    const others = limits.filter((other) => other !== own);
    if (reached) return chooseUnderCostlyLimits(range, wishes, { ...allowed, [end]: { c, limit } }, measures, others);
    const rest = chooseUnderCostlyLimits(range, wishes, allowed, measures, others);
    const warning = `No wall meets all the limits: the ${name} must be at ${demand} ${costlyText(name, target)}, and the nearest is ${costlyText(name, measure.at(c))}, since ${REASONS[allowed[end === 'low' ? 'high' : 'low'].limit]}. That limit was left out.`;
    return { ...rest, limit: 'conflict', warnings: [warning, ...rest.warnings] };
  }
  return choice;
}

/** The level that best meets the one target among the wishes, within the range and the printer's limits. */
export function chooseLevel(range: Range, wishes: Wishes, walls?: Table, costly?: Measures['costly']): Choice {
  const measures = { walls, costly };
  const targets = [...TARGETS, ...COSTLY_TARGETS].filter((name) => typeof wishes[name] === 'number');
  if (targets.length > 1)
    throw new InputError(`Only one target can be met, but ${targets.join(' and ')} are set. Leave all but one empty.`);
  if (wishes.thickness !== null && wishes.thickness <= 0 && !range.diagram.provenance?.signed) {
    throw new InputError(
      `Thickness must be above 0, not ${figure(wishes.thickness)}. To thin a closed part, use --solid or set Distance to Signed on DUDF.`,
    );
  }
  const topology = topologyBounds(range, wishes.closePores);
  const { low, high } = withPrinterLimits(range, topology, wishes, walls);
  if (low.c <= high.c) return chooseUnderCostlyLimits(range, wishes, { low, high }, measures);

  const choice = chooseUnderCostlyLimits(range, wishes, topology, measures);
  const upper = high.c > 0 ? `at most ${wallAt(high)}` : 'thinner than nothing';
  const warning = `No wall meets all the limits: it must be at least ${wallAt(low)} (${REASONS[low.limit]}) and ${upper} (${REASONS[high.limit]}). The printer's limits were left out. Scale the part up, or let some pores close.`;
  return { ...choice, limit: 'conflict', warnings: [warning, ...choice.warnings] };
}
