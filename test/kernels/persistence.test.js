import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import fc from 'fast-check';
import { readData } from '../../src/formats/read.ts';
import { positionOf } from '../../src/kernels/geometry/lattice.ts';
import { seededRandom } from '../../src/kernels/support/random.ts';
import { liveCounts } from '../../src/kernels/topology/live-counts.ts';
import { persistencePairs } from '../../src/kernels/topology/persistence.ts';
import { assertClose, gridFrom } from '../support/fields.js';
import { bettiAt, naivePairs } from '../support/naive-persistence.js';

const fixture = (name) => readFileSync(new URL(`../fixtures/fields/${name}`, import.meta.url));
const inOrder = (pairs) => pairs.map((pair) => pair.map((value) => value + 0).join(' ')).sort();
const rowsOf = ({ dimension, birth, death }) => Array.from(dimension, (k, i) => [k, birth[i], death[i]]);

for (const construction of ['vertex', 'cell']) {
  for (const name of ['flat', 'noise', 'smooth', 'ties']) {
    test(`the ${name} field has its reference diagram in the ${construction} construction`, async () => {
      const { value } = await readData([{ name: 'f.npy', bytes: new Uint8Array(fixture(`${name}.npy`)) }]);
      const lines = String(fixture(`${name}.${construction}.csv`))
        .trim()
        .split('\n')
        .slice(1);
      const expected = lines.map((line) =>
        line.split(',').map((cell) => (cell.trim() === 'inf' ? Infinity : Math.fround(cell))),
      );
      assert.deepEqual(inOrder(rowsOf(persistencePairs(value, construction))), inOrder(expected));
    });
  }

  test(`random fields with ties match the naive reduction in the ${construction} construction`, () => {
    const side = fc.integer({ min: 1, max: 7 });
    const property = fc.property(
      fc.tuple(side, side, side),
      fc.constantFrom(1, 2, 3, 7, 1000),
      fc.nat(),
      (shape, levels, seed) => {
        const random = seededRandom(seed);
        // Half of the zeros are −0, which must tie with the others.
        const grid = gridFrom(
          shape,
          () => Math.floor(random() * levels - levels / 2 + 0.5) * (random() < 0.5 ? 1 : -1),
        );
        const pairs = persistencePairs(grid, construction);
        assert.deepEqual(inOrder(rowsOf(pairs)), inOrder(naivePairs(grid, construction)));
        pairs.birth.forEach((birth, i) => assert.equal(grid.values[pairs.birthSample[i]], birth));
      },
    );
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  test(`doubles that float32 would merge stay apart in the ${construction} construction`, () => {
    const random = seededRandom(2);
    const precise = Float64Array.from({ length: 120 }, () => 1 + 1e-12 * Math.floor(random() * 50));
    const pairs = persistencePairs({ shape: [6, 5, 4], values: Float32Array.from(precise), precise }, construction);
    assert.deepEqual(inOrder(rowsOf(pairs)), inOrder(naivePairs({ shape: [6, 5, 4], values: precise }, construction)));
  });
}

test('on noise large enough to outgrow the first column pool, the Betti numbers give the Euler characteristic', () => {
  const [n, random] = [48, seededRandom(3)];
  const grid = gridFrom([n, n, n], random);
  const pairs = persistencePairs(grid, 'vertex');
  for (const c of [0.2, 0.5, 0.8]) {
    let euler = 0;
    for (let i = 0; i < n ** 3; i++) {
      const last =
        Number(i % n === n - 1) | (Number(Math.floor(i / n) % n === n - 1) << 1) | (Number(i >= n ** 3 - n * n) << 2);
      for (let axes = 0; axes < 8; axes++) {
        let inside = (axes & last) === 0;
        for (let k = 0; k < 8 && inside; k++)
          inside = (k & ~axes) !== 0 || grid.values[i + (k & 1) + ((k >> 1) & 1) * n + (k >> 2) * n * n] <= c;
        if (inside) euler += [1, -1, -1, 1, -1, 1, 1, -1][axes];
      }
    }
    const [pieces, loops, cavities] = bettiAt(pairs, c);
    assert.equal(pieces - loops + cavities, euler);
    assert.equal(liveCounts(pairs, [c], (pair) => pairs.dimension[pair] === 1)[0], loops);
  }
});

test("a ring's loop dies at its centre, at its radius", () => {
  const grid = gridFrom([41, 41, 21], (x, y, z) => Math.hypot(Math.hypot(x - 0.5, y - 0.5) - 0.3, z - 0.5));
  const pairs = persistencePairs(grid, 'vertex');
  const loop = pairs.dimension.findIndex((k, i) => k === 1 && pairs.death[i] - pairs.birth[i] > 0.1);
  assertClose(pairs.death[loop], 0.3, 1e-6);
  assert.deepEqual(positionOf(grid, pairs.deathSample[loop]), [0.5, 0.5, 0.5]);
});
