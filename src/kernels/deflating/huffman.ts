// Huffman codes as deflate has them (RFC 1951, 3.2.2).

const LONGEST_CODE = 15;

/** The depth of each leaf in a Huffman tree. */
function depthsOf(weights: readonly number[]): number[] {
  const depths = weights.map(() => 0);
  const trees = weights.map((weight, leaf) => ({ weight, leaves: [leaf] })).sort((a, b) => b.weight - a.weight);
  while (trees.length > 1) {
    const [a, b] = trees.splice(-2);
    const joined = { weight: a.weight + b.weight, leaves: a.leaves.concat(b.leaves) };
    for (const leaf of joined.leaves) depths[leaf]++;
    trees.splice(trees.findLastIndex(({ weight }) => weight > joined.weight) + 1, 0, joined);
  }
  return depths;
}

/** For symbols that come so often, a length for each, even those that never come. */
export function codeLengths(counts: readonly number[]): number[] {
  const total = counts.reduce((sum, count) => sum + count, 1);
  for (let least = total / 2 ** LONGEST_CODE; ; least *= 2) {
    const depths = depthsOf(counts.map((count) => Math.max(count, least)));
    if (Math.max(...depths) <= LONGEST_CODE) return depths;
  }
}

/** Each symbol's bits in the order they are written, with their count in the top byte. */
export function codesOf(lengths: readonly number[]): Int32Array {
  const codes = new Int32Array(lengths.length);
  for (let length = 1, next = 0; length <= LONGEST_CODE; length++, next *= 2) {
    for (let symbol = lengths.indexOf(length); symbol >= 0; symbol = lengths.indexOf(length, symbol + 1), next++) {
      let reversed = 0;
      for (let bit = 0; bit < length; bit++) reversed = (reversed << 1) | ((next >> bit) & 1);
      codes[symbol] = reversed | (length << 24);
    }
  }
  return codes;
}
