// A wall of any thickness or volume, with the surface's own topology.

import { stepsOf } from '../geometry/lattice.ts';
import { levelled, stepInValues } from '../solid/crossing.ts';
import { part, type Progress } from '../support/progress.ts';
import type { Grid, Range, Vec3, Wish } from '../values.ts';
import { withArena } from '../wasm/arena.ts';
import { aimedLevel, type Search, searchFor } from './aim.ts';
import { Holder } from './holder.ts';
import { type Plan, planFor } from './plan.ts';
import type { Widths } from './repairs.ts';
import { type Mended, type PieceRule, seed } from './seed.ts';
import { Solid } from './solid.ts';
import { SOLID, VOID } from './states.ts';
import { type Measures, Window } from './window.ts';

/** In steps: the least film and throat that a grid can hold, and so those that are made unless wider ones are asked. */
export const LEAST_WIDTH = 2;

export interface Held extends Mended, Measures {
  readonly grid: Grid;
  readonly c: number;
  readonly plan: Plan;
  readonly search: Search | null;
  readonly widths: Widths;
  /** A sample's worth of the field. */
  readonly step: number;
  /** The volumes by which it differs from the plain solid at c. */
  readonly added: number;
  readonly removed: number;
  /** Where a repair is narrower than asked. */
  readonly pinches: readonly Vec3[];
}

function widthsFor(grid: Grid, { leastWall, leastPore }: Wish): Widths {
  const inSteps = (least: number | null) => Math.max(LEAST_WIDTH, (least ?? 0) / Math.max(...stepsOf(grid)));
  return { throat: inSteps(leastPore), film: inSteps(leastWall), isFirm: leastWall !== null };
}

/** `chosen` is the level that was picked within the range, which stands unless the wish aims at another. */
export function held(
  grid: Grid,
  range: Range,
  chosen: number,
  wish: Wish,
  isOnePiece: boolean,
  progress: Progress,
): Held {
  const { diagram } = range;
  const [step, widths] = [stepInValues(grid, chosen), widthsFor(grid, wish)];
  const search = searchFor(range, wish, widths, step);
  const first = search?.start ?? wish.aim?.value ?? chosen;
  const plan = planFor(range, first, !isOnePiece);
  const rule: PieceRule = isOnePiece ? 'one' : diagram.provenance?.survey?.kind === 'mesh' ? 'all' : 'large';
  const mends = [...plan.mends, ...(isOnePiece ? plan.pieces.map(({ join }) => join) : [])];
  const reach = mends.reduce((last, { level }) => Math.max(last, level), Math.max(plan.level, search?.most ?? first));
  const isAsked = Object.values(wish).some((asked) => asked !== null);
  const isLeftAlone = !isAsked && plan.isTrue && (rule === 'all' || plan.pieces.length === 0);

  return withArena((arena) => {
    const window = new Window(arena, grid, diagram, reach, Math.ceil(Math.max(widths.throat, widths.film) / 2) + 3);
    const measure = (values: Float32Array, c: number) =>
      window.measure(values, levelled({ values }, c).level, () => progress(1));
    const known = { plan, search, widths, step };
    if (isLeftAlone) {
      const nothing = { piecesRemoved: 0, piecesJoined: 0, cavitiesFilled: 0, unmended: [], pinches: [] };
      return { ...known, ...nothing, ...measure(window.values, first), grid, c: first, added: 0, removed: 0 };
    }

    const start = new Solid(arena, window.lattice.shape, diagram.construction);
    const mended = seed(start, window, plan, rule, step, part(progress, 0, 0.2));
    const holder = new Holder(arena, window, start, step, widths);
    if (!search)
      for (const phase of [SOLID, VOID] as const) holder.find(phase, first, () => progress(0.7 - 0.3 * phase));
    const c = search ? aimedLevel(holder, window, search, step, part(progress, 0.2, 0.8)) : first;
    const { values, pinched } = holder.finish(c, c < plan.level ? SOLID : VOID, () => progress(0.9));

    // What the surface knew of its own topology is no guide to the repaired field at other levels.
    const provenance = grid.provenance && { ...grid.provenance, survey: undefined };
    const result = { ...window.gridOf(values), ...(provenance && { provenance }) };
    const [own, plain] = [measure(values, c), measure(window.values, c)];
    for (let i = 0; i < values.length; i++) values[i] = Math.min(values[i], window.values[i]);
    const either = measure(values, c).volume;
    const [added, removed] = [plain, own].map(({ volume }) => Math.max(0, either - volume));
    return {
      ...known,
      ...mended,
      ...own,
      grid: result,
      c,
      added,
      removed,
      pinches: pinched.map((at) => window.placeOf(at)),
    };
  });
}
