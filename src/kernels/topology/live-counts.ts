import { countAtMost } from '../support/sorted.ts';
import type { Pairs } from '../values.ts';

/** How many of the included pairs are alive at each of some ascending levels. */
export function liveCounts(
  { birth, death }: Pairs,
  levels: ArrayLike<number>,
  include: (pair: number) => boolean,
): Float64Array {
  const countBelow = (value: number): number => {
    let count = countAtMost(levels, value);
    while (count > 0 && levels[count - 1] === value) count--;
    return count;
  };
  const counts = new Float64Array(levels.length + 1);
  for (let i = 0; i < birth.length; i++) {
    if (!include(i)) continue;
    counts[countBelow(birth[i])]++;
    counts[countBelow(death[i])]--;
  }
  for (let level = 1; level < levels.length; level++) counts[level] += counts[level - 1];
  return counts.slice(0, -1);
}
