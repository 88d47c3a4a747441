import assert from 'node:assert/strict';
import { test } from 'node:test';
import { csvOf } from '../../src/formats/writers/csv.ts';
import { histogramOf } from '../../src/kernels/measures/histogram.ts';
import { hausdorff, measure, optimize, throats, wall, wallCurve } from '../../src/nodes/all.ts';
import { areaOf, ballMesh, boxMesh, cube, level, pointsOf, referenceCloud } from '../support/design.js';
import { assertClose, gridFrom } from '../support/fields.js';
import { runNode } from '../support/nodes.js';
import { fieldOf, rangeOfGrid } from '../support/pipeline.js';
import { needsShared } from '../support/shared.js';

const columnsOf = (table) => Object.fromEntries(table.columns.map(({ name, values }) => [name, values]));
const sum = (values) => values.reduce((a, b) => a + b, 0);

/** The distance to a square lattice of points in the plane z = 0, one apart: a union of balls. */
const ballPlane = gridFrom([97, 97, 65], (x, y, z) => Math.hypot(x - Math.round(x), y - Math.round(y), z), {
  min: [-3, -3, -2],
  max: [3, 3, 2],
});

/** The distance to a plate of radius 5 with a hole of radius 2. */
const washer = gridFrom(
  [65, 65, 65],
  (x, y, z) => Math.hypot(Math.max(0, Math.abs(Math.hypot(x, y) - 3.5) - 1.5), z),
  cube(8),
);

test('volume, porosity and area match closed forms, also far from the origin', async () => {
  const box = await runNode(measure, { mesh: boxMesh([1e8, 1e8, 1e8], [1e8 + 1, 1e8 + 2, 1e8 + 3]) });
  assert.deepEqual(box.facts, { volume: 6, porosity: 0, area: 22, specificArea: 22 / 6 });
  assert.equal(
    csvOf(box.table),
    `Volume (mm³),Porosity,Surface area (mm²),Area per envelope volume (1/mm)\n6,0,22,${22 / 6}\n`,
  );
  const ball = (await runNode(measure, { mesh: ballMesh(2) })).facts;
  assertClose(ball.volume, (32 / 3) * Math.PI, 0.1);
  assertClose(ball.area, 16 * Math.PI, 0.1);
  assertClose(ball.porosity, 1 - Math.PI / 6, 0.005);
  assertClose((await runNode(measure, { mesh: ballMesh(2), envelope: ballMesh(4) })).facts.porosity, 7 / 8, 1e-6);
});

test('an open mesh has an area and no volume', async () => {
  const box = boxMesh([0, 0, 0], [1, 1, 1]);
  const open = { ...box, triangles: box.triangles.slice(6) };
  const { facts, warnings } = await runNode(measure, { mesh: open });
  assert.deepEqual([facts.area, facts.volume, facts.porosity], [5, null, null]);
  assert.match(warnings[0], /open along 4 edges/);
  await assert.rejects(runNode(measure, { mesh: box, envelope: open }), /envelope is open/);
});

test('the wall of a shell is 2c all over, and the histogram holds its whole area', async () => {
  const field = gridFrom([48, 48, 48], (x, y, z) => Math.abs(Math.hypot(x, y, z) - 3), cube(4));
  const { facts, mesh, histogram } = await runNode(wall, { field, c: level(0.5) });
  for (const name of ['wallMean', 'wallLeast', 'wallGreatest']) assertClose(facts[name], 1, 0.01, name);
  const { wall: walls, area } = columnsOf(histogram);
  assertClose(sum(area), areaOf(mesh), 1e-6);
  assertClose(sum(walls.map((value, bin) => value * area[bin])) / sum(area), facts.wallMean, 0.002);
});

test('the wall is a length, whatever the slope of the field, and faces cut by the grid are left out', async () => {
  const field = gridFrom([40, 50, 45], (x, y, z) => (4 * Math.abs(x + 2 * y + 2 * z)) / 3, cube(4));
  const { facts } = await runNode(wall, { field, c: level(2) });
  for (const name of ['wallMean', 'wallLeast', 'wallGreatest']) assertClose(facts[name], 1, 0.02, name);
});

test('outliers do not squeeze a histogram into a few bars', async () => {
  const values = Float64Array.from({ length: 4000 }, (_, i) => (i < 4 ? [0.1, 5, 9, NaN][i] : 1 + (0.2 * i) / 4000));
  const { wall: walls, area } = columnsOf(histogramOf({ values }, { name: 'wall' }, { name: 'area' }, 0.002));
  assertClose(walls[0], 1, 0.011);
  assertClose(walls.at(-1), 1.2, 0.011);
  assert.equal(sum(area), 3999);
  assert.ok(Math.max(...area) <= 201, `${Math.max(...area)} in one bar`);
});

test('rounded rims are left out', async () => {
  const { facts, mesh } = await runNode(wall, { field: washer, c: level(0.6) });
  assertClose(facts.wallLeast, 1.2, 0.005);
  pointsOf(mesh).forEach(([x, y], vertex) => {
    const offCentre = Math.abs(Math.hypot(x, y) - 3.5);
    if (offCentre > 1.5 || offCentre < 0.5) assert.equal(Number.isNaN(mesh.scalar.values[vertex]), offCentre > 1.5);
  });
});

test('between the balls of a cloud the wall is thinner than 2c, by Pythagoras', async () => {
  const { facts } = await runNode(wall, { field: ballPlane, c: level(1) });
  assertClose(facts.wallLeast, 2 * Math.sqrt(1 - 1 / 2), 0.05);
  assertClose(facts.wallGreatest, 2, 0.02);
  // The mean of 2√(1 − x² − y²) over the unit square about the origin.
  assertClose(facts.wallMean, 1.822, 0.03);
});

test('where there is no wall, the reason is given', async () => {
  await assert.rejects(runNode(wall, { field: washer, c: level(-1) }), /nothing is solid/);
  const ball = gridFrom([20, 20, 20], Math.hypot, cube(2));
  await assert.rejects(runNode(wall, { field: ball, c: level(1) }), /all rims/);
});

test('the wall curve follows the closed form, and lets Optimize hold the least wall', async () => {
  const { range } = await rangeOfGrid(ballPlane);
  const { table } = await runNode(wallCurve, { field: ballPlane, range: { ...range, cMin: 0.85, cMax2: 1.6 } });
  const { c, mean, least } = columnsOf(table);
  assert.deepEqual([Object.keys(columnsOf(table)), c[0], c.at(-1)], [['c', 'mean', 'least'], 0.85, 1.6]);
  c.forEach((value, row) => {
    assertClose(least[row], 2 * Math.sqrt(value ** 2 - 1 / 2), 0.07, `the least at ${value}`);
    assert.ok(mean[row] > least[row] && mean[row] < 2 * value);
    assert.ok(row === 0 || (value > c[row - 1] && mean[row] > mean[row - 1] && least[row] > least[row - 1]));
  });
  const chosen = await runNode(optimize, { range, wall: table }, { leastWall: 2, volume: 0 });
  assertClose(chosen.c.value, Math.sqrt(1 + 1 / 2), 0.03);
});

test(
  'the wall of the reference gyroid is as measured along its true normals',
  needsShared('reference/clouds'),
  async () => {
    const field = await fieldOf(await referenceCloud('g6'));
    const { facts } = await runNode(wall, { field, c: level(0.02) });
    assertClose(facts.wallMean / 0.04, 0.94, 0.015);
    assertClose(facts.wallLeast / 0.04, 0.76, 0.04);
  },
);

test('the throat of a hole is its diameter less the wall', async () => {
  const { range } = await rangeOfGrid(washer);
  const { facts, histogram } = await runNode(throats, { range, c: level(0.5) });
  assert.equal(facts.poresOpen, 1);
  assertClose(facts.throatLeast, 3, 1e-6);
  assertClose(columnsOf(histogram).throat[0], 3, 0.01);
  assert.deepEqual([...columnsOf(histogram).pores], [1]);
  assertClose((await runNode(throats, { range })).facts.throatMean, 4, 1e-6);
  const shut = await runNode(throats, { range, c: level(2.5) });
  assert.deepEqual([shut.facts.poresOpen, shut.facts.throatLeast, shut.warnings.length], [0, null, 1]);
});

test('the Hausdorff distance is the greater of both ways, over the diagonal of the reference', async () => {
  const [small, large] = [boxMesh([-1, -1, -1], [1, 1, 1]), boxMesh([-2, -2, -2], [2, 2, 2])];
  const { facts, mesh } = await runNode(hausdorff, { mesh: small, reference: large });
  assertClose(facts.hausdorff, Math.sqrt(3), 1e-5);
  assertClose(facts.hausdorffRatio, 1 / 4, 1e-5);
  for (const distance of mesh.scalar.values) assertClose(distance, 1, 1e-5);
  const balls = (await runNode(hausdorff, { mesh: ballMesh(3, 80), reference: ballMesh(2, 80) })).facts;
  assertClose(balls.hausdorff, 1, 0.002);
  assertClose(balls.meanDistance, 1, 0.002);
});

test('the farthest point may lie in the middle of a face', async () => {
  const box = boxMesh([0, 0, 0], [2, 2, 2]);
  const { facts } = await runNode(hausdorff, { mesh: box, reference: { ...box, triangles: box.triangles.slice(6) } });
  assertClose(facts.hausdorff, 1, 0.03);
});
