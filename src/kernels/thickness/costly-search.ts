// The search for a level by a measure that costs a solve, and that only rises or only falls with c.

import type { Allowed } from './search.ts';

/** A result this near its target, relatively, has met it. Voxels make a property move in steps of about this size. */
export const NEAR = 0.005;
const MOST_SOLVES = 8;

export interface Costly {
  at(c: number): number;
  /** The levels that have been solved, with their values. */
  readonly known: ReadonlyMap<number, number>;
  /** The measure goes about as this power of the room that the wall takes, or if negative, of the room that it leaves. */
  readonly power: number;
}

/** What a measure must be: near a target, or on one side of it. */
export type Demand = 'near' | 'least' | 'most';

export function meets(value: number, demand: Exclude<Demand, 'near'>, target: number): boolean {
  return demand === 'least' ? value >= target : value <= target;
}

/**
 * The solved level that comes nearest to a target as demanded. It is not `reached` when the target lies beyond an end of
 * the allowed levels, which is then given.
 */
export function searchCostly(
  measure: Costly,
  demand: Demand,
  target: number,
  { low, high }: Allowed,
): { c: number; reached: boolean } {
  const aim = target * { near: 1, least: 1 + NEAR, most: 1 - NEAR }[demand];
  // Nearly linear in c, and rising.
  const gapOf = (value: number) => Math.sign(measure.power) * ((value / aim) ** (1 / Math.abs(measure.power)) - 1);
  const [span, bare] = [high.c - low.c, Math.min(0, low.c)];
  for (let solves = 0; ; solves++) {
    const tried = [...measure.known]
      .filter(([c]) => c >= low.c && c <= high.c)
      .map(([c, value]) => ({ c, value, gap: gapOf(value) }))
      .sort((a, b) => Math.abs(a.gap) - Math.abs(b.gap));
    const best = tried.find(({ value }) => demand === 'near' || meets(value, demand, target));
    if (best && Math.abs(best.value / aim - 1) <= NEAR) return { c: best.c, reached: true };
    const from = Math.max(...tried.filter(({ gap }) => gap < 0).map(({ c }) => c));
    const to = Math.min(...tried.filter(({ gap }) => gap >= 0).map(({ c }) => c));
    const end = from === high.c ? high.c : to === low.c ? low.c : null;
    if (end !== null) return { c: end, reached: demand !== 'near' && best?.c === end };
    const isLate = solves >= MOST_SOLVES;
    if (best && (to - from < 1e-4 * span || (isLate && to - from < Infinity))) return { c: best.c, reached: true };

    const [first, second] = tried;
    let next = low.c + span / 3;
    if (second) next = first.c - (first.gap * (first.c - second.c)) / (first.gap - second.gap);
    // A wall of no thickness has no stiffness, and the last allowed one next to no flow.
    else if (first)
      next =
        measure.power > 0 ? bare + (first.c - bare) / (1 + first.gap) : high.c - (high.c - first.c) / (1 - first.gap);
    if (!(next > from && next < to) || isLate) next = (from + to) / 2 || 0;
    measure.at(Math.min(high.c, Math.max(low.c, next)));
  }
}
