import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { PointTree } from '../../src/kernels/clouds/point-tree.ts';
import { summaryOf } from '../../src/kernels/measures/histogram.ts';
import { seededRandom } from '../../src/kernels/support/random.ts';
import { measure, merge, noise, removeOutliers, thin, transform } from '../../src/nodes/all.ts';
import { boxMesh, pointsOf, referenceCloud } from '../support/design.js';
import { assertClose } from '../support/fields.js';
import { runNode } from '../support/nodes.js';
import { fieldOf, rangeOfGrid } from '../support/pipeline.js';
import { needsShared } from '../support/shared.js';
import { cloudOf } from '../support/surfaces.js';

const apart = (p, q) => Math.hypot(...p.map((v, axis) => v - q[axis]));

/** Even points on the unit sphere, along a golden spiral. */
function sphere(count) {
  return Array.from({ length: count }, (_, i) => {
    const [z, angle] = [(2 * i + 1) / count - 1, i * Math.PI * (3 - Math.sqrt(5))];
    return [Math.sqrt(1 - z * z) * Math.cos(angle), Math.sqrt(1 - z * z) * Math.sin(angle), z];
  });
}

test('Transform scales, turns about x and then z, and moves, all from the centre', async () => {
  const surface = cloudOf([
    [0, 0, 0],
    [2, 4, 6],
  ]);
  const moved = await runNode(transform, { surface }, { scale: 2, stretchX: 3, turnX: 90, turnZ: 90, moveY: 10 });
  // The corner's offset (1, 2, 3) becomes (6, 4, 6), then (6, −6, 4), then (6, 6, 4).
  assert.deepEqual(pointsOf(moved.surface), [
    [-5, 6, -1],
    [7, 18, 7],
  ]);
  const centred = await runNode(transform, { surface, onto: boxMesh([10, 10, 10], [12, 14, 16]) });
  assert.deepEqual(pointsOf(centred.surface), [
    [10, 10, 10],
    [12, 14, 16],
  ]);
  await assert.rejects(runNode(transform, { surface }, { stretchY: 0 }), /flattens/);
});

test('a mirrored mesh faces as its original does, so their volumes add when merged', async () => {
  const first = boxMesh([0, 0, 0], [1, 2, 3]);
  const second = (await runNode(transform, { surface: first }, { stretchX: -2, moveX: 5 })).surface;
  const { surface } = await runNode(merge, { first, second });
  assertClose((await runNode(measure, { mesh: surface })).facts.volume, 18, 1e-12);
});

test('Merge joins clouds, and refuses a cloud with a mesh', async () => {
  const [first, second] = [cloudOf([[1, 2, 3]]), cloudOf([[4, 5, 6]])];
  assert.deepEqual([...(await runNode(merge, { first, second })).surface.positions], [1, 2, 3, 4, 5, 6]);
  await assert.rejects(runNode(merge, { first, second: boxMesh([0, 0, 0], [1, 1, 1]) }), /Sample Surface/);
});

test('a random share is exact, unbiased and set by its seed', async () => {
  const points = cloudOf(Array.from({ length: 10_000 }, (_, i) => [i, 0, 0]));
  const pick = async (seed) => pointsOf((await runNode(thin, { points }, { share: 0.3, seed })).points).map(([x]) => x);
  const picked = await pick(1);
  assert.equal(new Set(picked).size, 3000);
  assertClose(summaryOf({ values: picked }).mean, 5000, 150);
  assert.deepEqual(await pick(1), picked);
  assert.notDeepEqual(await pick(2), picked);
});

test('thinning to a spacing leaves no pair nearer, and no point farther from those that stay', async () => {
  const all = sphere(1500);
  const rest = pointsOf((await runNode(thin, { points: cloudOf(all) }, { method: 'spacing', spacing: 0.25 })).points);
  assert.ok(rest.every((p) => rest.every((q) => p === q || apart(p, q) >= 0.25)));
  assert.ok(all.every((p) => rest.some((q) => apart(p, q) < 0.25)));
});

test('noise is Gaussian with the given deviation, and strays lie in the box', async () => {
  const points = cloudOf(sphere(10_000));
  const { positions } = (await runNode(noise, { points }, { deviation: 0.5, strays: 100 })).points;
  const shifts = points.positions.map((value, i) => positions[i] - value);
  const { mean, deviation } = summaryOf({ values: shifts });
  assertClose(mean, 0, 0.01);
  assertClose(deviation, 0.5, 0.01);
  assertClose(shifts.filter((shift) => Math.abs(shift) < 0.5).length / shifts.length, 0.6827, 0.01);
  assert.equal(positions.subarray(30_000).filter((value) => Math.abs(value) <= 1).length, 300);
  assert.deepEqual((await runNode(noise, { points }, { deviation: 0.5, strays: 100 })).points.positions, positions);
});

test('the tree finds the neighbours that brute force does, ties and all', () => {
  const point = fc.array(fc.integer({ min: 0, max: 6 }), { minLength: 3, maxLength: 3 });
  fc.assert(
    fc.property(fc.array(point, { minLength: 5, maxLength: 200, size: 'max' }), (points) => {
      const tree = new PointTree(cloudOf(points).positions, 5);
      tree.origins.forEach((origin, i) => {
        tree.search(i);
        const all = points.map((q) => Math.round(apart(points[origin], q) ** 2)).sort((a, b) => a - b);
        assert.deepEqual([...tree.squared], all.slice(0, 5));
      });
    }),
    { seed: 1, numRuns: 20 },
  );
});

test('strays go, near or far, alone, in pairs or as dust, and the surface stays', async () => {
  const random = seededRandom(3);
  const surface = sphere(4000);
  const near = sphere(30).map((p, i) => p.map((v) => v * (i % 2 ? 1.03 : 0.9)));
  const dust = Array.from({ length: 100 }, () => [3 + 5 * random(), 5 * random(), 5 * random()]);
  const strays = [...near, ...dust, [0, 0, 0], [0, 0, 1.3], [0.01, 0, 1.3], [1e4, 0, 0]];
  const { points, facts } = await runNode(removeOutliers, { points: cloudOf([...strays, ...surface]) });
  assert.deepEqual([facts.outliers, pointsOf(points)], [strays.length, surface]);
});

test('a flat cloud, repeated points and a sparse stretch of surface are no outliers', async () => {
  const flat = (step, from) =>
    Array.from({ length: 900 }, (_, i) => [from + step * (i % 30), step * Math.floor(i / 30), 7]);
  for (const points of [flat(1, 0), [...flat(1, 0), ...flat(1, 0)], [...flat(1, 0), ...flat(1, -30), ...flat(3, 30)]]) {
    assert.equal((await runNode(removeOutliers, { points: cloudOf(points) })).facts.outliers, 0);
  }
  await assert.rejects(runNode(removeOutliers, { points: cloudOf(sphere(5)) }), /at least 14/);
});

test('removing outliers restores the range of the reference cloud', needsShared('reference/clouds'), async () => {
  const { points } = await runNode(removeOutliers, { points: await referenceCloud('g3-outliers') });
  const { facts } = await rangeOfGrid(await fieldOf(points));
  assert.equal(facts.pores, 200);
  assertClose(facts.cMax1, 0.069, 0.03 * 0.069);
});

test('clean reference clouds lose at most one point in 10,000', needsShared('reference/clouds'), async () => {
  for (const name of ['g3-noisy', 'g3-random', 'iwp1', 'iwp4-ellipsoid', 'p3-graded', 'sphere']) {
    const { facts } = await runNode(removeOutliers, { points: await referenceCloud(name) });
    assert.ok(facts.outliers <= facts.points / 10_000, name);
  }
});

test('copies of a stray do not vouch for each other, and copies of a sound point stay', async () => {
  const sound = [...sphere(800), ...sphere(800).slice(0, 400)];
  const { points } = await runNode(removeOutliers, { points: cloudOf([...Array(2000).fill([0, 0, 0]), ...sound]) });
  assert.deepEqual(pointsOf(points), sound);
  await assert.rejects(runNode(removeOutliers, { points: cloudOf(Array(50).fill([1, 2, 3])) }), /1 distinct point/);
});
