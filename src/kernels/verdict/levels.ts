// The levels that bound a range.

import type { Range } from '../values.ts';

/** cMin, or with no clean range the best trade. Every rule gives one of the two. */
export function startOf({ cMin, trade }: Pick<Range, 'cMin' | 'trade'>): number {
  return cMin ?? trade?.c ?? -Infinity;
}

/** The same, but once a closed surface's very last hole has shut too. */
export function sealedFrom(range: Pick<Range, 'cMin' | 'cSealed' | 'trade'>): number {
  return range.cSealed ?? startOf(range);
}

/** The end itself is not allowed, and c must stay below it when rounded to float32 too. */
export function lastLevelBefore(low: number, end: number): number {
  return Math.max(low, end - Math.max(1e-4 * (end - low), 2 ** -22 * Math.abs(end)));
}
