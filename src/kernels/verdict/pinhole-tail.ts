// Where the pinholes end and the pores begin, among holes measured in units of the sampling.
//
// The chance that a disc holds no point falls exponentially with its area, or faster where the points are even. So the
// widest pinholes lie apart, in squared radius, by about the mean excess λ of those just below, and a gap of many λ
// has no pinhole beyond it.
import { countAtMost } from '../sorted.ts';

/** λ is the mean excess of this many holes, and never less than on the evenest clouds. */
const [WINDOW, LEAST_EXCESS] = [40, 0.3];
/** Gaps that come about by chance once in e⁸ ≈ 3,000 clouds, and once in e⁵ ≈ 150. */
const [SURE, SUSPECT] = [8, 5];
/** A window of holes lies this many times as close as an earlier one once in 10⁶ tries, unless it is of another kind. */
const HUMP = 3;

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
    if (radii[count] > 1.25 * reach) return tailOf(widestGapIn(valley, count), false);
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
  const standsApart = (cut: number) => radii.length - cut >= 2 && radii[cut] >= 2 * topOf(cut);
  if (standsApart(count)) return tailOf(count, true);
  const withinReach = countAtMost(radii, reach);
  if (suspect >= 0) return tailOf(suspect, false);
  if (withinReach < count) return tailOf(count, false);
  // A few holes that a patchier sampling would leave, far below all other pores, may well be gaps in the scan.
  const isLone =
    withinReach > count &&
    withinReach - count <= WINDOW / 8 &&
    (radii[withinReach] ?? Infinity) >= 2 * radii[withinReach - 1];
  return tailOf(count, !isLone);
}
