import assert from 'node:assert/strict';
import { test } from 'node:test';
import { seededRandom } from '../../src/kernels/support/random.ts';
import { isosurface, prepareScan } from '../../src/nodes/all.ts';
import { assertClose, voxelsFrom } from '../support/fields.js';
import { runNode } from '../support/nodes.js';

const SIDE = 40;
const MIDDLE = (SIDE - 1) / 2;
const gyroid = (x, y, z) =>
  [
    [x, y],
    [y, z],
    [z, x],
  ].reduce((sum, [a, b]) => sum + Math.sin(0.3 * a) * Math.cos(0.3 * b), 0);
const inCircle = (x, y) => Math.hypot(x - MIDDLE, y - MIDDLE) < SIDE / 2;
const radius = (x, y, z) => Math.hypot(x - MIDDLE, y - MIDDLE, z - MIDDLE);

/** A gyroid solid of 160 in air of 110 with noise, and `fill` wherever it is not `seen`. */
function scan(seen = () => true, fill = 0, noise = 12) {
  const random = seededRandom(1);
  return voxelsFrom([SIDE, SIDE, SIDE], (x, y, z) => {
    const grey = 135 + 25 * Math.tanh(4 * gyroid(x, y, z)) + noise * (random() - random());
    return seen(x, y, z) ? grey : fill;
  });
}

const vertices = ({ positions }) =>
  Array.from({ length: positions.length / 3 }, (_, v) => [...positions.subarray(3 * v, 3 * v + 3)]);

test('the automatic level ignores a mask of any shape or value, and leaves the surface open at it', async () => {
  for (const [seen, fill] of [
    [inCircle, 0],
    [inCircle, 255],
    [inCircle, -32768],
    [inCircle, 140.5],
    [(x, y, z) => z < 30, 0],
    [(x, y, z) => radius(x, y, z) < 19, 0],
  ]) {
    const { mesh, facts, warnings, histogram } = await runNode(isosurface, { grid: scan(seen, fill) });
    assertClose(facts.level, 135, 1);
    assert.match(warnings.join(), /^The border of constant \S+ was taken for a mask, and the level 13\d/);
    assert.ok(mesh.triangles.length > 10_000 && vertices(mesh).every((vertex) => Math.abs(gyroid(...vertex)) < 0.4));
    const unmasked = scan(seen, NaN).values.filter((value) => !Number.isNaN(value)).length;
    assert.deepEqual([histogram.columns[1].values.reduce((a, b) => a + b), histogram.mark.at], [unmasked, facts.level]);
  }
});

test('a segmented scan may be masked too', async () => {
  const grid = voxelsFrom([SIDE, SIDE, SIDE], (x, y, z) => (inCircle(x, y) ? (gyroid(x, y, z) > 0 ? 160 : 110) : 0));
  const { facts, warnings } = await runNode(isosurface, { grid });
  assert.deepEqual([facts.level, warnings.length], [135, 1]);
});

test('a constant background that is part of the picture is no mask', async () => {
  const random = seededRandom(2);
  const side = [SIDE, SIDE, SIDE];
  for (const [level, grid] of [
    // Air that was clipped at zero, a ball with a soft edge, and two values.
    [
      50,
      voxelsFrom(side, (x, y, z) =>
        inCircle(x, y) ? Math.max(0, (gyroid(x, y, z) > 0 ? 100 : 0) + 10 * (random() - random())) : 0,
      ),
    ],
    [50, voxelsFrom(side, (x, y, z) => 100 * Math.max(0, Math.min(1, (17 - radius(x, y, z)) / 2)))],
    [0.5, voxelsFrom(side, (x, y, z) => Number(inCircle(x, y) && gyroid(x, y, z) > 0))],
  ]) {
    const { facts, warnings } = await runNode(isosurface, { grid });
    assertClose(facts.level / level, 1, 0.1);
    assert.deepEqual(warnings, []);
  }
});

test('a border that may be a mask is told, with the other level on offer, and a set level is left alone', async () => {
  const grid = () => scan((x, y) => inCircle(x, y) && Math.hypot(x - MIDDLE, y - MIDDLE) > 10);
  const { warnings, offers } = await runNode(isosurface, { grid: grid() });
  assert.match(warnings.join(), /only parts the samples of 0, which fill the border/);
  assertClose(offers[0].set.isosurface.level, 135, 1);
  const outline = await runNode(isosurface, { grid: scan(inCircle) }, { level: 50 });
  assert.deepEqual(outline.warnings, []);
  for (const [x, y] of vertices(outline.mesh)) assertClose(Math.hypot(x - MIDDLE, y - MIDDLE), SIDE / 2, 1);
});

test('cropping and binning keep a ramp where it was', async () => {
  const ramp = (x, y, z) => x + 100 * y + 10_000 * z;
  const grid = { ...voxelsFrom([9, 8, 7], ramp), box: { min: [10, 20, 30], max: [26, 41, 54] } };
  const { grid: cut, facts } = await runNode(prepareScan, { grid }, { fromX: 1, toX: 7, fromZ: 2, bin: 2 });
  assert.deepEqual([facts.shape, cut.box], [[3, 4, 2], { min: [13, 21.5, 40], max: [21, 39.5, 48] }]);
  assert.deepEqual(cut.values, voxelsFrom([3, 4, 2], (x, y, z) => ramp(2 * x + 1.5, 2 * y + 0.5, 2 * z + 2.5)).values);
  await assert.rejects(
    runNode(prepareScan, { grid }, { toY: 8 }),
    /Voxels 0 to 8 along y reach past the scan, whose last is 7/,
  );
  await assert.rejects(runNode(prepareScan, { grid }, { bin: 4 }), /along z, in bins of 4, leave fewer than two/);
});

test('smoothing spreads a spike into the Gaussian of that deviation', async () => {
  const grid = voxelsFrom([21, 23, 25], (x, y, z) => (x === 10 && y === 11 && z === 12 ? 1000 : 0));
  const { values } = (await runNode(prepareScan, { grid }, { smooth: 1.5 })).grid;
  const density = (offset) => Math.exp(-(offset ** 2) / 4.5) / Math.sqrt(4.5 * Math.PI);
  const expected = voxelsFrom(grid.shape, (x, y, z) => 1000 * density(x - 10) * density(y - 11) * density(z - 12));
  values.forEach((value, i) => assertClose(value, expected.values[i], 0.02));
});

test('a mask comes through binning and smoothing unmixed, and Isosurface takes the level that was shown', async () => {
  const { grid, facts, histogram } = await runNode(
    prepareScan,
    { grid: scan(inCircle, 0, 30) },
    { bin: 2, smooth: 0.7, fromX: 4 },
  );
  assert.ok(grid.values.includes(0) && grid.values.every((value) => value === 0 || value > 95));
  assertClose(facts.level, 135, 2);
  assert.deepEqual(histogram.mark, { name: 'level', at: (await runNode(isosurface, { grid })).facts.level });
});

test('whole values fill the bars of a histogram evenly, and smoothing labels is told', async () => {
  const { histogram } = await runNode(prepareScan, { grid: voxelsFrom([150, 2, 2], (x, y, z) => (x + y + z) % 150) });
  assert.deepEqual([...histogram.columns[1].values], Array(50).fill(12));
  const labels = voxelsFrom([6, 6, 6], (x, y, z) => (x + y + z) % 3);
  assert.match((await runNode(prepareScan, { grid: labels }, { smooth: 1 })).warnings.join(), /looks labelled/);
});
