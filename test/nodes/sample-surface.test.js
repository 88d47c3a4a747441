import assert from 'node:assert/strict';
import { test } from 'node:test';
import { distanceToPoints } from '../../src/kernels/distance/point-distance.ts';
import { sampleSurface } from '../../src/nodes/surface/sample-surface.ts';
import { runNode } from '../support/nodes.js';

const meshOf = (positions, triangles) => ({
  kind: 'mesh',
  positions: Float64Array.from(positions),
  triangles: Uint32Array.from(triangles),
});
const sampled = async (mesh, count, seed = 1) =>
  (await runNode(sampleSurface, { mesh }, { count, seed })).points.positions;

// The unit square at z = 0, as two large triangles, a sliver, and a triangle with no area.
const SQUARE = meshOf([0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0.01, 1, 0], [0, 1, 2, 0, 2, 4, 0, 4, 3, 1, 1, 2]);

test('there are exactly as many points as asked, all on the mesh', async () => {
  for (const count of [1, 2, 7, 1000]) {
    const positions = await sampled(SQUARE, count);
    assert.equal(positions.length, 3 * count);
    assert.ok(positions.every((value, at) => (at % 3 === 2 ? value === 0 : value >= 0 && value <= 1)));
  }
});

test('points keep apart and leave no wide gap', async () => {
  const [count, spacing] = [2500, 1 / 50];
  const p = await sampled(SQUARE, count);
  let least = Infinity;
  for (let i = 0; i < p.length; i += 3) {
    for (let j = 0; j < i; j += 3) least = Math.min(least, Math.hypot(p[i] - p[j], p[i + 1] - p[j + 1]));
  }
  const gaps = distanceToPoints(p, { shape: [300, 300, 1], box: { min: [0.02, 0.02, 0], max: [0.98, 0.98, 0] } });
  const widest = gaps.reduce((most, gap) => Math.max(most, gap));
  // Independent random points would have a least distance near 0.02 spacings, and a widest gap near 1.8.
  assert.ok(least > 0.7 * spacing, `least distance ${least / spacing}`);
  assert.ok(widest < spacing, `widest gap ${widest / spacing}`);
});

test('separate pieces get points by their area', async () => {
  const mesh = meshOf([0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1e6, 2, 0, 1e6, 0, 2, 1e6], [0, 1, 2, 3, 4, 5]);
  const low = (await sampled(mesh, 5000)).filter((value, at) => at % 3 === 2 && value === 0).length;
  assert.ok(Math.abs(low - 1000) < 50, `${low} points`);
});

test('the seed alone decides the points', async () => {
  assert.deepEqual(await sampled(SQUARE, 100, 5), await sampled(SQUARE, 100, 5));
  assert.notDeepEqual(await sampled(SQUARE, 100, 5), await sampled(SQUARE, 100, 6));
});

test('a mesh with no area is refused', async () => {
  await assert.rejects(sampled(meshOf([0, 0, 0, 1, 1, 1], [0, 1, 1]), 10), /no area/);
});
