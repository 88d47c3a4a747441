import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { seededRandom } from '../../src/kernels/support/random.ts';
import { significanceOf } from '../../src/kernels/verdict/significance.ts';
import { longestQuiet } from '../../src/kernels/verdict/stretches.ts';
import { wardThreshold } from '../../src/kernels/verdict/ward.ts';
import { assertClose } from '../support/fields.js';

/** Merges whichever two clusters, neighbours or not, add least to the sum of squares. */
function bruteWard(values) {
  const squares = (cluster) =>
    cluster.reduce((sum, x) => sum + x * x, 0) - cluster.reduce((a, b) => a + b) ** 2 / cluster.length;
  let clusters = values.map((value) => [value]);
  while (clusters.length > 2) {
    const merges = clusters.flatMap((a, i) =>
      clusters.slice(i + 1).map((b) => ({ a, b, cost: squares([...a, ...b]) - squares(a) - squares(b) })),
    );
    const { a, b } = merges.reduce((best, merge) => (merge.cost < best.cost ? merge : best));
    clusters = [...clusters.filter((cluster) => cluster !== a && cluster !== b), [...a, ...b]];
  }
  return Math.max(...clusters.map((cluster) => Math.min(...cluster)));
}

test("Ward's split on a line equals the general agglomeration", () => {
  const property = fc.property(fc.integer({ min: 2, max: 40 }), fc.nat(), (count, seed) => {
    const random = seededRandom(seed);
    const values = Array.from({ length: count }, () => random() ** 2);
    assert.equal(wardThreshold(Float64Array.from(values).sort()), bruteWard(values));
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test("significance equals the paper's double sum", () => {
  const random = seededRandom(2);
  const births = Float64Array.from({ length: 500 }, () => 0.3 * random() ** 3);
  const deaths = births.map((birth) => birth + 0.05 * random());
  const density = births.map((x, i) =>
    births.reduce((sum, b, j) => sum + Math.exp(-((x - b) ** 2 + (deaths[i] - deaths[j]) ** 2) * 500 ** (1 / 6)), 0),
  );
  significanceOf(births, deaths).forEach((value, i) =>
    assertClose(value, ((1 - births[i] / Math.max(...births)) * density[i]) / Math.max(...density), 1e-5),
  );
});

test('the longest quiet stretch is the one found by trying every level', () => {
  const bars = fc.array(fc.tuple(fc.nat(40), fc.integer({ min: 1, max: 6 })), { maxLength: 15 });
  const property = fc.property(bars, (drawn) => {
    const [births, deaths] = [([birth]) => birth, ([birth, life]) => birth + life].map((end) =>
      Float64Array.from(drawn, end).sort(),
    );
    const quiet = Array.from({ length: 30 }, (_, i) =>
      drawn.some(([birth, life]) => birth <= i + 5 && i + 5 < birth + life) ? ' ' : 'q',
    ).join('');
    const longest = quiet.split(' ').reduce((a, b) => (b.length > a.length ? b : a));
    const from = 5 + quiet.indexOf(longest);
    assert.deepEqual(
      longestQuiet({ births, deaths }, { from: 5, to: 35 }),
      longest ? { from, to: from + longest.length } : null,
    );
  });
  fc.assert(property, { seed: 3 });
});
