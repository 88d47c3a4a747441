/**
 * The least value of the upper of two clusters under Ward's linkage, for ascending values. On a line only neighbours
 * merge, and since the linkage is reducible, any pair that is cheaper than both beside it can be merged at once.
 */
export function wardThreshold(sorted: Float64Array): number {
  if (sorted.length < 2) return sorted[0];
  // A stack of clusters, along which the cost of merging neighbours falls.
  const [totals, sizes] = [new Float64Array(sorted.length), new Float64Array(sorted.length)];
  const cost = (a: number): number => {
    const gap = totals[a + 1] / sizes[a + 1] - totals[a] / sizes[a];
    return (gap * gap * sizes[a] * sizes[a + 1]) / (sizes[a] + sizes[a + 1]);
  };
  const merge = (a: number): void => {
    totals[a] += totals[a + 1];
    sizes[a] += sizes[a + 1];
  };
  // Clusters taken off the stack wait here to be pushed again.
  const waiting: number[] = [];
  let [count, next] = [0, 0];
  for (let clusters = sorted.length; clusters > 2;) {
    if (count >= 3 && cost(count - 3) <= cost(count - 2)) {
      waiting.push(totals[count - 1], sizes[count - 1]);
      merge(count - 3);
      count -= 2;
      clusters--;
    } else if (waiting.length > 0) {
      sizes[count] = waiting.pop() ?? 0;
      totals[count++] = waiting.pop() ?? 0;
    } else if (next < sorted.length) {
      sizes[count] = 1;
      totals[count++] = sorted[next++];
    } else {
      merge(--count - 1);
      clusters--;
    }
  }
  return sorted[count > 0 ? sizes[0] : 1];
}
