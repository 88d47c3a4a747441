import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { countOf, indicesOf, rowWords } from '../../src/kernels/geometry/lattice.ts';
import { bettiOf, extentOf, flipParts, largestOf } from '../../src/kernels/solid/bits.ts';
import { Census } from '../../src/kernels/solid/census.ts';
import { silent } from '../../src/kernels/support/progress.ts';
import { seededRandom } from '../../src/kernels/support/random.ts';
import { persistencePairs } from '../../src/kernels/topology/persistence.ts';
import { bettiAt } from '../support/naive-persistence.js';

/** Random solids inside a void border, wider than a word and taller than a slab. */
const solids = fc
  .tuple(
    fc.integer({ min: 3, max: 70 }),
    fc.integer({ min: 3, max: 9 }),
    fc.integer({ min: 3, max: 30 }),
    fc.integer({ min: 20, max: 97 }),
    fc.nat(),
  )
  .map(([nx, ny, nz, percent, seed]) => {
    const [shape, random] = [[nx, ny, nz], seededRandom(seed)];
    const isInner = (sample) => indicesOf(shape, sample).every((i, axis) => i > 0 && i < shape[axis] - 1);
    return {
      shape,
      solid: Uint8Array.from({ length: countOf(shape) }, (_, i) => isInner(i) && 100 * random() < percent),
    };
  });

function bitsOf({ shape: [nx, ny, nz], solid }) {
  const bits = new Uint32Array(rowWords(nx) * ny * nz);
  solid.forEach((is, i) => (bits[Math.floor(i / nx) * rowWords(nx) + ((i % nx) >> 5)] |= is << (i % nx)));
  return bits;
}

/** Each piece's samples, by flood fill. */
function piecesOf({ shape: [nx, ny], solid }) {
  const left = new Set(solid.keys());
  const pieces = [];
  for (const start of left) {
    if (!solid[start]) continue;
    const piece = new Set([start]);
    for (const i of piece)
      for (const step of [1, -1, nx, -nx, nx * ny, -nx * ny]) if (solid[i + step]) piece.add(i + step);
    for (const i of piece) left.delete(i);
    pieces.push(piece);
  }
  return pieces;
}

test('the streamed Betti numbers are those of the diagram', () => {
  const most = [0, 0, 0];
  const property = fc.property(solids, ({ shape, solid }) => {
    const census = new Census(shape[0], shape[1]);
    census.add(bitsOf({ shape, solid }));
    const expected = bettiAt(
      persistencePairs({ shape, values: Float32Array.from(solid, (is) => 1 - is) }, 'vertex'),
      0.5,
    );
    assert.deepEqual(census.finish(), expected);
    const joined = persistencePairs({ shape, values: Float32Array.from(solid, (is) => 1 - is) }, 'cell');
    assert.deepEqual(bettiOf({ shape, bits: bitsOf({ shape, solid }) }, 'cell', silent), bettiAt(joined, 0.5));
    expected.forEach((count, k) => (most[k] = Math.max(most[k], count)));
  });
  fc.assert(property, { seed: 1, numRuns: 120 });
  assert.ok(most.every((count) => count > 5));
});

test('the crumbs that go are the small pieces of a flood fill, and what is left has its extent', () => {
  const property = fc.property(solids, fc.integer({ min: 1, max: 12 }), ({ shape, solid }, least) => {
    const pieces = piecesOf({ shape, solid });
    const largest = Math.max(...pieces.map(({ size }) => size));
    const small = pieces.filter(({ size }) => size < least && size < largest).map((piece) => [...piece]);
    const bits = bitsOf({ shape, solid });
    const choose = (parts) => (own) => own.size < least && own.size < largestOf(parts);
    const { gone } = flipParts({ shape, bits }, 'vertex', 'pieces', { choose }, silent);
    for (const i of small.flat()) solid[i] = 0;
    assert.deepEqual([gone, bits], [small.map(({ length }) => length), bitsOf({ shape, solid })]);

    const places = [...solid.keys()].filter((i) => solid[i]).map((i) => indicesOf(shape, i));
    const ends = (pick) => [0, 1, 2].map((axis) => pick(...places.map((place) => place[axis])));
    if (places.length > 0) assert.deepEqual(extentOf({ shape, bits }), { min: ends(Math.min), max: ends(Math.max) });
  });
  fc.assert(property, { seed: 2, numRuns: 60 });
});
