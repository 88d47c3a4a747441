// Stretches of c on which nothing happens.

import { sortedWhere } from '../support/sorted.ts';
import type { Pairs } from '../values.ts';

export type PairTest = (pair: number) => boolean;

/** The births and deaths of some pairs, each in ascending order. */
export interface Events {
  readonly births: Float64Array;
  readonly deaths: Float64Array;
}

export interface Stretch {
  readonly from: number;
  readonly to: number;
}

export function pairsWhere({ dimension }: Pairs, wanted: number, include: PairTest = () => true): number[] {
  const pairs: number[] = [];
  for (let pair = 0; pair < dimension.length; pair++) if (dimension[pair] === wanted && include(pair)) pairs.push(pair);
  return pairs;
}

/** The greatest of some pairs' values, or `floor` if that is more. */
export function lastOf(values: Float64Array, pairs: readonly number[], floor = -Infinity): number {
  return pairs.reduce((last, pair) => Math.max(last, values[pair]), floor);
}

export function firstOf(values: Float64Array, pairs: readonly number[]): number {
  return pairs.reduce((first, pair) => Math.min(first, values[pair]), Infinity);
}

export function loopEvents(pairs: Pairs, include: PairTest): Events {
  const isIncluded = (pair: number) => pairs.dimension[pair] === 1 && include(pair);
  return { births: sortedWhere(pairs.birth, isIncluded), deaths: sortedWhere(pairs.death, isIncluded) };
}

/** The parts of a stretch on which none of the pairs is alive, ascending. */
export function quietStretches({ births, deaths }: Events, within: Stretch): Stretch[] {
  const quiet: Stretch[] = [];
  // None is alive from the k-th death to the (k + 1)-th birth.
  for (let k = 0; k <= births.length; k++) {
    const from = Math.max(within.from, k > 0 ? deaths[k - 1] : -Infinity);
    const to = Math.min(within.to, k < births.length ? births[k] : Infinity);
    if (from < to) quiet.push({ from, to });
  }
  return quiet;
}

export function longestOf(stretches: readonly Stretch[]): Stretch | null {
  const lengthOf = ({ from, to }: Stretch) => to - from;
  return stretches.reduce<Stretch | null>(
    (best, next) => (best && lengthOf(best) >= lengthOf(next) ? best : next),
    null,
  );
}

export function longestQuiet(events: Events, within: Stretch): Stretch | null {
  return longestOf(quietStretches(events, within));
}

// Among thousands of loops of all sizes, a sliver of c that is free of others comes about by chance.
const LEAST_RANGE = 0.02;

export function isWide({ from, to }: Stretch, share = LEAST_RANGE): boolean {
  return to - from >= share * Math.abs(to);
}
