import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { indicesOf } from '../../src/kernels/geometry/lattice.ts';
import { mend } from '../../src/kernels/holding/mending.ts';
import { BORDER, Solid } from '../../src/kernels/holding/solid.ts';
import { SOLID, VOID } from '../../src/kernels/holding/states.ts';
import { Window } from '../../src/kernels/holding/window.ts';
import { growthOf } from '../../src/kernels/solid/growth.ts';
import { silent } from '../../src/kernels/support/progress.ts';
import { seededRandom } from '../../src/kernels/support/random.ts';
import { persistencePairs } from '../../src/kernels/topology/persistence.ts';
import { withArena } from '../../src/kernels/wasm/arena.ts';
import { assertClose, gridFrom, voxelsFrom } from '../support/fields.js';
import { bettiAt } from '../support/naive-persistence.js';

const bettiOf = ({ shape, states, construction }) =>
  bettiAt(persistencePairs({ shape, values: Float32Array.from(states, (state) => 1 - (state & 1)) }, construction), 0);
const inArena = (arena, values) => arena.view(Float32Array, arena.put(values), values.length);
const constructions = fc.constantFrom('vertex', 'cell');

test('a move through a random field keeps the Betti numbers, and leaves no sample that could flip', () => {
  const levels = fc.integer({ min: 1, max: 15 }).map((sixteenths) => sixteenths / 16);
  fc.assert(
    fc.property(fc.nat(), constructions, levels, levels, (seed, construction, from, level) =>
      withArena((arena) => {
        const { shape, values: own } = voxelsFrom([11, 10, 9], seededRandom(seed));
        const values = inArena(arena, own);
        const solid = new Solid(arena, shape, construction).fill(values, from);
        const before = bettiOf(solid);
        const held = solid.settle({ values, level, step: 0.1, phase: SOLID }, silent);
        assert.deepEqual(bettiOf(solid), before);
        const isInner = (sample) => indicesOf(shape, sample).every((i, k) => i >= BORDER && i < shape[k] - BORDER);
        const wrong = [...own.keys()].filter((i) => isInner(i) && solid.phaseOf(i) !== Number(own[i] <= level));
        assert.deepEqual(new Set([...held[VOID], ...held[SOLID]]), new Set(wrong));
        for (const sample of wrong) assert.notDeepEqual(solid.partsAround(sample), [1, 1]);
      }),
    ),
    { seed: 1, numRuns: 60 },
  );
});

test('a sample is called simple just when flipping it changes nothing among its neighbours', () => {
  fc.assert(
    fc.property(fc.nat(), constructions, fc.constantFrom(0.3, 0.6, 0.85), (seed, construction, level) =>
      withArena((arena) => {
        const { shape, values } = voxelsFrom([7, 7, 7], seededRandom(seed));
        const middle = (values.length - 1) / 2;
        const withMiddle = (value) => new Solid(arena, shape, construction).fill(values.with(middle, value), level);
        const isSame = bettiOf(withMiddle(0)).join() === bettiOf(withMiddle(1)).join();
        const isSimple = withMiddle(0).partsAround(middle).join() === '1,1';
        if (isSimple || construction === 'cell') assert.equal(isSame, isSimple);
      }),
    ),
    { seed: 1, numRuns: 300 },
  );
});

test('anchors keep a sheet from being eaten from its rim', () => {
  // The distance to a square of points three samples apart. At 0.5 only the points themselves are solid.
  const off = (i) => Math.abs(i - Math.min(17, Math.max(5, 5 + 3 * Math.round((i - 5) / 3))));
  const { shape, values: own } = voxelsFrom([23, 23, 13], (x, y, z) => Math.hypot(off(x), off(y), z - 6));
  const left = (anchors) =>
    withArena((arena) => {
      const values = inArena(arena, own);
      const solid = new Solid(arena, shape, 'vertex').fill(values, 2.5);
      solid.move({ values, level: 0.5, step: 1, phase: VOID, anchors }, silent);
      const isInSheet = ([x, y, z]) => z === 6 && Math.max(Math.abs(x - 11), Math.abs(y - 11)) <= 5;
      return [...own.keys()].filter((i) => isInSheet(indicesOf(shape, i)) && solid.phaseOf(i) === SOLID).length;
    });
  assert.equal(left(true), 11 * 11);
  assert.ok(left(false) < (11 * 11) / 2);
});

test('two contacts across one gap are parted, whichever way the hole between them is to be ended', () => {
  // A flat ring with a gap at its right, which two struts cross at the levels 0.2 and 0.4.
  const gapAt = (y) => ({ 5: 0.2, 9: 0.4 })[y] ?? 0.8;
  const { shape, values: own } = voxelsFrom([15, 22, 7], (...place) => {
    const [x, y, z] = place.map(Math.round);
    const isInRing = z === 3 && x >= 3 && x <= 11 && y >= 4 && y <= 18 && !(x > 4 && x < 10 && y > 10 && y < 17);
    return isInRing ? (x === 7 && y <= 10 ? gapAt(y) : 0) : 2;
  });
  const at = (kind, y, level) => ({ kind, level, sample: (3 * 22 + y) * 15 + 7 });
  const misplaced = { ...at('plug', 20, 0.8), otherwise: at('cut', 9, 0.4) };
  for (const between of [at('plug', 7, 0.8), at('cut', 9, 0.4), misplaced]) {
    withArena((arena) => {
      const values = inArena(arena, own);
      const solid = new Solid(arena, shape, 'vertex').fill(values, 0.5);
      assert.deepEqual(bettiOf(solid), [1, 2, 0]);
      const left = mend(solid, { values, level: 0.5, step: 0.1 }, [at('cut', 5, 0.2), between], silent);
      assert.deepEqual([left, bettiOf(solid)], [[], [1, 0, 0]]);
    });
  }
});

test('a shell of two samples is measured to within half a percent', () => {
  const [radius, half] = [0.35, 1 / 59];
  const grid = gridFrom([60, 60, 60], (x, y, z) => Math.abs(Math.hypot(x - 0.5, y - 0.51, z - 0.493) - radius));
  const { volume, box } = withArena((arena) => {
    const window = new Window(arena, grid, { growth: growthOf(grid) }, half, 3);
    return window.measure(window.values, half, silent);
  });
  assertClose(volume / ((4 / 3) * Math.PI * ((radius + half) ** 3 - (radius - half) ** 3)), 1, 0.005);
  assertClose(box.max[1], 0.51 + radius + half, 0.001);
  assertClose(box.min[2], 0.493 - radius - half, 0.001);
});
