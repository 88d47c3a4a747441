import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { countOf, stepsOf } from '../../src/kernels/geometry/lattice.ts';
import { persistencePairs } from '../../src/kernels/topology/persistence.ts';
import {
  combine,
  fill,
  grade,
  layerAreas,
  levelSet,
  optimize,
  sample,
  shape,
  slice,
  tidy,
} from '../../src/nodes/all.ts';
import { cells, cube, level } from '../support/design.js';
import { assertClose, gridFrom, UNIT_BOX } from '../support/fields.js';
import { bettiAt } from '../support/naive-persistence.js';
import { runNode } from '../support/nodes.js';
import { rangeOfGrid } from '../support/pipeline.js';

const isOfWidth = (warning) => /too coarse|thicker than the wall/.test(warning);

test('a graded wall is 2c times the factor, layer by layer', async () => {
  const wall = gridFrom([41, 5, 41], (x) => Math.abs(x), cube(5));
  const { grid, facts } = await runNode(grade, { field: wall }, { factor: '1 + 2*w' });
  assert.deepEqual(facts.factors, [1, 3]);
  const { slices } = await runNode(slice, { field: grid, c: level(1) }, { layer: 0.5, resolution: 41 });
  const [z, area] = (await runNode(layerAreas, { slices })).table.columns.map(({ values }) => values);
  assert.deepEqual([z.length, z[0], z[19]], [20, -4.75, 4.75]);
  z.forEach((height, layer) => assertClose(area[layer], 10 * 2 * (2 + height / 5), 0.1));
});

test("the factor spans the surface's box, not the margin around it", async () => {
  const field = { ...gridFrom([2, 2, 5], () => 6, cube(2)), provenance: { surfaceBox: cube(1), points: 9, steps: {} } };
  const { grid } = await runNode(grade, { field }, { factor: '2 + z' });
  assert.deepEqual(
    [0, 4, 8, 12, 16].map((i) => grid.values[i]),
    [6, 6, 3, 2, 2],
  );
  const { factor, ...rest } = grid.provenance;
  assert.deepEqual([rest, Math.min(...factor.values), Math.max(...factor.values)], [field.provenance, 1, 3]);
  await assert.rejects(runNode(grade, { field }, { factor: 'w' }), /factor is 0 near/);
});

test('a uniform factor divides the levels and changes nothing else, on a field with no survey too', async () => {
  const { grid: field } = await runNode(levelSet, {}, { ...cells(2), samples: 48 });
  const plain = (await rangeOfGrid(field)).facts;
  assert.deepEqual([plain.status, plain.certainty], ['clean', 'sampled']);
  for (const factor of [1 / 8, 8]) {
    const { grid } = await runNode(grade, { field }, { factor: String(factor) });
    const { facts, range } = await rangeOfGrid(grid);
    assert.deepEqual([facts.status, facts.pores], ['clean', plain.pores]);
    for (const limit of ['cMin', 'cMax1']) assertClose((factor * facts[limit]) / plain[limit], 1, 1e-5);
    // The real wall is the same, and so are the warnings about its width.
    const c = 0.8 * facts.cMax1;
    assert.deepEqual((await runNode(optimize, { range }, { thickness: 2 * c })).warnings.filter(isOfWidth), []);
    for (const [layer, count] of [
      [0.9, 0],
      [1.1, 1],
    ]) {
      const cut = await runNode(slice, { field: grid, c: level(c) }, { layer: layer * 2 * c * factor, resolution: 48 });
      assert.equal(cut.warnings.filter(isOfWidth).length, count);
    }
  }
});

test("a scan's values do not become millimetres by being cut to a shape", async () => {
  const grey = (x, y, z) =>
    0.01 * Math.abs(Math.sin(x) * Math.cos(y) + Math.sin(y) * Math.cos(z) + Math.sin(z) * Math.cos(x));
  const scan = gridFrom([40, 40, 40], grey, cube(6));
  const { shape: ball } = await runNode(shape, {}, { shape: 'sphere', width: 11 });
  const { field } = await runNode(combine, { a: scan, b: ball }, { operation: 'intersection' });
  const { facts } = await rangeOfGrid((await runNode(sample, { spline: field })).grid);
  assert.deepEqual([facts.certainty, facts.leastFeature], ['estimate', null]);
  const { warnings } = await runNode(slice, { field, c: level(0.003) }, { layer: 0.1 });
  assert.deepEqual(warnings.filter(isOfWidth), []);
});

test('a scan that is cut to a shape is void outside it at every level, whatever its values', async () => {
  const { shape: ball } = await runNode(shape, {}, { shape: 'sphere', width: 8 });
  for (const middle of [-1000, 200]) {
    const scan = gridFrom([20, 20, 20], (x) => middle + x, cube(6));
    const { field } = await runNode(combine, { a: scan, b: ball }, { operation: 'intersection' });
    const { grid } = await runNode(sample, { spline: field });
    const solid = grid.values.filter((value) => value <= middle).length * countOf(stepsOf(grid));
    assertClose(solid / ((2 / 3) * Math.PI * 4 ** 3), 1, 0.04);
  }
});

test('a graded field fills a shape with the pores that it has ungraded', async () => {
  const { grid: field } = await runNode(levelSet, {}, { ...cells(2), samples: 48 });
  const { grid } = await runNode(grade, { field }, { factor: '16' });
  const [plain, graded] = await Promise.all(
    [field, grid].map((lattice) => runNode(fill, { lattice }, { width: 18, height: 18 })),
  );
  assert.deepEqual([graded.facts.status, graded.range.pores], ['clean', plain.range.pores]);
  assertClose((16 * graded.facts.cMax1) / plain.facts.cMax1, 1, 1e-5);
});

test('Tidy fills a shell, drops a crumb, and moves nothing else', async () => {
  const shell = (x, y, z) => Math.abs(Math.hypot(x, y, z) - 2);
  const crumb = (x, y, z) => Math.hypot(x - 3, y - 3, z - 3);
  const field = gridFrom([33, 33, 33], (...p) => Math.min(shell(...p), crumb(...p)), cube(4));
  const { grid, facts } = await runNode(tidy, { field, c: level(0.45) });
  assert.deepEqual([facts.piecesRemoved, facts.cavitiesFilled, facts.pieces, facts.betti], [1, 1, 1, [1, 0, 0]]);
  const ball = gridFrom([33, 33, 33], Math.hypot, cube(4));
  grid.values.forEach((value, i) => {
    assert.equal(value <= 0.45, ball.values[i] <= 2.45);
    if (value <= 0.45 === field.values[i] <= 0.45) assert.equal(value, field.values[i]);
  });
  const lenient = await runNode(tidy, { field, c: level(0.45) }, { leastPiece: 0.001, fillCavities: false });
  assert.deepEqual(lenient.grid, field);
  await assert.rejects(runNode(tidy, { field, c: level(-1) }), /Nothing is solid/);
});

test('Tidy counts pieces and cavities as persistence does, in both constructions and with ties at c', () => {
  const samples = fc.array(fc.integer({ min: 0, max: 9 }), { minLength: 336, maxLength: 336 });
  return fc.assert(
    fc.asyncProperty(
      samples,
      fc.integer({ min: 1, max: 8 }),
      fc.constantFrom('vertex', 'cell'),
      async (values, c, construction) => {
        const field = { kind: 'grid', shape: [8, 7, 6], box: UNIT_BOX, values: Float32Array.from(values) };
        const bettiOf = (grid) => bettiAt(persistencePairs(grid, construction), c);
        const [pieces, , cavities] = bettiOf(field);
        const run = (params) => runNode(tidy, { field, c: level(c, construction) }, params);
        assert.equal((await run({ fillCavities: false, leastPiece: 0 })).facts.pieces, pieces);
        const { grid, facts } = await run();
        assert.equal(facts.cavitiesFilled, cavities);
        assert.deepEqual([bettiOf(grid)[0], bettiOf(grid)[2]], [facts.pieces, 0]);
      },
    ),
    { seed: 1, numRuns: 150 },
  );
});
