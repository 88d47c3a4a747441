// Where the pinholes end and the pores begin, among holes measured in units of the sampling.
//
// The chance that a disc holds no point falls exponentially with its area, or faster where the points are even. So the
// widest pinholes lie apart, in squared radius, by about the mean excess λ of those just below, and a gap of many λ
// has no pinhole beyond it.

import { countAtMost } from '../support/sorted.ts';

/** λ is the mean excess of this many holes, and never less than on the evenest clouds. */
const [WINDOW, LEAST_EXCESS] = [40, 0.5];
/** Gaps that come about by chance once in e⁸ ≈ 3,000 clouds, and once in e⁵ ≈ 150. */
const [SURE, SUSPECT] = [8, 5];
/** A window of holes lies this many times as close as an earlier one once in 10⁶ tries, unless it is of another kind. */
const HUMP = 3;

/** Pores this many times as wide as any pinhole stand clear of them. Nearer ones must be a few of much the same size. */
const CLEAR = 2;
const FAMILY = { members: 4, spread: 1.3 };

/** No pinhole is this many times as wide as the sampling lets one expect. */
export const BEYOND_REACH = 1.25;

export interface Tail {
  /** Holes that are wider than this are pores. */
  readonly ceiling: number;
  /** A pore would have stood out from here on. */
  readonly leastSeen: number;
  /** False when some holes could be either. */
  readonly isSure: boolean;
}

/** `radii` ascend. No pore is narrower than `floor`, and no pinhole much wider than `reach`. */
export function pinholeTail(radii: Float64Array, floor: number, reach: number): Tail {
  const squares = radii.map((radius) => radius * radius);
  const excessBelow = (count: number): number => {
    const window = squares.subarray(Math.max(0, count - WINDOW - 1), count);
    const mean = window.reduce((sum, square) => sum + square - window[0], 0) / Math.max(1, window.length - 1);
    return Math.max(LEAST_EXCESS, mean);
  };
  const topOf = (count: number) => Math.max(floor, radii[count - 1] ?? 0);
  const gapAbove = (count: number) => ((squares[count] ?? Infinity) - topOf(count) ** 2) / excessBelow(count);
  const tailOf = (count: number, isSure: boolean): Tail => {
    const leastSeen = Math.sqrt(topOf(count) ** 2 + SUSPECT * excessBelow(count));
    return { ceiling: topOf(count), leastSeen: Math.min(leastSeen, radii[count] ?? Infinity), isSure };
  };
  const widestGapIn = (from: number, to: number): number => {
    let best = from;
    for (let count = from; count <= to && count < radii.length; count++)
      if (gapAbove(count) > gapAbove(best)) best = count;
    return best;
  };

  const first = countAtMost(radii, floor);
  let [count, suspect, valley, widestSpan] = [first, -1, first, 0];
  for (; gapAbove(count) < SURE; count++) {
    if (radii[count] > BEYOND_REACH * reach) return tailOf(widestGapIn(valley, count), false);
    if (suspect < 0 && gapAbove(count) >= SUSPECT) suspect = count;
    const span = squares[count] - (squares[count - WINDOW] ?? squares[count]);
    if (span > widestSpan) [valley, widestSpan] = [count, span];
    // The holes have thinned out and now crowd again: pores, with no clear gap below them.
    if (count >= valley + WINDOW && HUMP * span < widestSpan) {
      const cut = widestGapIn(Math.max(first, valley - WINDOW), valley);
      return tailOf(cut, gapAbove(cut) >= SUSPECT);
    }
  }
  // A population of pores far above explains itself: then a somewhat wide pinhole is only that.
  if (radii.length - count >= 2 && radii[count] >= CLEAR * topOf(count)) return tailOf(count, true);
  if (suspect >= 0) return tailOf(suspect, false);
  if (count === radii.length) return tailOf(count, topOf(count) <= reach);
  // Pores of all sizes that come down this close to the pinholes are likely to go on among them. A family of one size is not.
  const isFamily = radii[count + FAMILY.members - 1] <= FAMILY.spread * radii[count];
  return tailOf(count, topOf(count) <= reach && (isFamily || radii[count] >= Math.max(CLEAR * topOf(count), reach)));
}
