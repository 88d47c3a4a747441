import assert from 'node:assert/strict';
import { test } from 'node:test';
import { distancesToMesh } from '../../src/kernels/distance/triangle-distance.ts';
import { distanceField } from '../../src/kernels/fields/distance-field.ts';
import { positionOf } from '../../src/kernels/geometry/lattice.ts';
import { patchesOf } from '../../src/kernels/patches/patches.ts';
import { silent } from '../../src/kernels/support/progress.ts';
import { seededRandom } from '../../src/kernels/support/random.ts';
import { faultsAt } from '../../src/kernels/verdict/faults.ts';
import { grainOf } from '../../src/kernels/verdict/grain.ts';
import { verifiedRange } from '../../src/kernels/verdict/rules.ts';
import { wall } from '../../src/nodes/all.ts';
import { areaOf, boxMesh, level, pointsOf, referenceCloud } from '../support/design.js';
import { assertClose } from '../support/fields.js';
import { wallAlongNormals } from '../support/gyroid-wall.js';
import { runNode } from '../support/nodes.js';
import { rangeOf, verdictFor } from '../support/pipeline.js';
import { needsShared } from '../support/shared.js';
import {
  cloudOf,
  cubicStruts,
  noisy,
  outside,
  plate,
  pointsAlong,
  pointsOver,
  slitTube,
  torus,
} from '../support/surfaces.js';

const SIDE = 20;
const SPACING = 1 / SIDE;
const flat = (u, v) => [u, v, 0];
const inner = (place) => pointsOver((u, v) => place(0.1 + 0.8 * u, 0.1 + 0.8 * v), [40, 40]);

function patched(points, scale = {}) {
  const usual = { unitAt: () => SPACING / 2, hole: 2.8, edge: 3.2, hasContacts: false, isSkeleton: false };
  return patchesOf(cloudOf(points).positions, { ...usual, ...scale }, silent);
}

const farthest = (mesh, points) => Math.max(...distancesToMesh(mesh, cloudOf(points).positions));
const cornersOf = (mesh) =>
  Array.from({ length: mesh.triangles.length / 3 }, (_, i) => [...mesh.triangles.subarray(3 * i, 3 * i + 3)]);
const fieldOf = (surface, settings) =>
  distanceField(surface, { size: 24, margin: 0.1, signed: false, ...settings }, silent);

test('in a plane the patches are the Delaunay triangles of small circles, by brute force', () => {
  for (const seed of [1, 2, 3]) {
    const random = seededRandom(seed);
    const tilted = Array.from({ length: 50 }, () => [random(), random()]).map(([u, v]) => [0.6 * u, v, 0.8 * u]);
    const mesh = patched(tilted, { unitAt: () => 0.01, hole: 15 });
    const points = pointsOf(mesh).map(([x, y]) => [x / 0.6, y]);
    const expected = [];
    for (const [a, [ax, ay]] of points.entries()) {
      for (let b = a + 1; b < points.length; b++) {
        for (let c = b + 1; c < points.length; c++) {
          const [bx, by, cx, cy] = [points[b][0] - ax, points[b][1] - ay, points[c][0] - ax, points[c][1] - ay];
          const [bb, cc, twice] = [bx * bx + by * by, cx * cx + cy * cy, 2 * (bx * cy - by * cx)];
          const [x, y] = [(cy * bb - by * cc) / twice, (bx * cc - cx * bb) / twice];
          const radius = Math.hypot(x, y);
          if (radius <= 0.15 && points.every(([u, v]) => Math.hypot(u - ax - x, v - ay - y) > radius - 1e-9))
            expected.push([a, b, c].join());
        }
      }
    }
    assert.ok(expected.length > 30);
    assert.deepEqual(
      cornersOf(mesh)
        .map((corners) => corners.sort((a, b) => a - b).join())
        .sort(),
      expected.sort(),
    );
  }
});

test('a square grid is covered up to its rim and no farther, however often its points repeat', () => {
  const grid = pointsOver(flat, [SIDE, SIDE], undefined, { jitter: 0 });
  const mesh = patched([...grid, ...grid, ...Array.from({ length: 100 }, () => grid[210])]);
  assert.ok(farthest(mesh, inner(flat)) < 1e-6);
  assertClose(farthest(mesh, [[1, 0.5, 0]]), SPACING / 2, 1e-6);
});

test('scan lines are joined, though all the nearest points lie on one', () => {
  assert.ok(
    farthest(patched(pointsOver(plate, [SIDE, 1200], undefined, { jitter: 0 })), inner(plate)) < 0.02 * SPACING,
  );
});

test('folds and junctions are covered to within half a spacing, and close sheets stay apart', () => {
  const leaf = (angle) => (u, v) => [u * Math.cos(angle), u * Math.sin(angle), v];
  const sheets = (places) =>
    patched(places.flatMap((place, i) => pointsOver(place, [SIDE, SIDE], undefined, { seed: i + 1 })));
  for (const leaves of [
    [0, 1.57],
    [0, 2.1, 4.2],
    [0, 1.57, 3.14],
  ].map((angles) => angles.map(leaf))) {
    const nearCrease = leaves.flatMap((place) => inner((u, v) => place((u - 0.1) / 4, v)));
    assert.ok(farthest(sheets(leaves), nearCrease) < SPACING / 2);
  }
  const two = sheets([flat, (u, v) => [u, v, 2 * SPACING]]);
  assert.ok(
    cornersOf(two).every((corners) => new Set(corners.map((point) => two.positions[3 * point + 2])).size === 1),
  );
  assert.ok(farthest(two, inner(flat)) < 1e-6);
});

test('a slit is opened from end to end, and pinholes beside it stay covered', () => {
  const points = pointsOver(
    flat,
    [SIDE, SIDE],
    (u, v) => Math.abs(u - 0.525) > 0.01 && outside([[0.225, 0.525, 0.01]])(u, v),
    { jitter: 0.1 },
  );
  const gapAt = (mesh) => distancesToMesh(mesh, cloudOf([0.1, 0.5, 0.9].map((v) => [0.525, v, 0])).positions);
  assert.ok(gapAt(patched(points)).every((gap) => gap < 1e-6));
  const open = patched(points, { hasContacts: true });
  assert.ok(gapAt(open).every((gap) => gap > 0.9 * SPACING));
  assert.ok(farthest(open, [[0.225, 0.525, 0]]) < 1e-6);
  assertClose(areaOf(open), 0.95 * 0.85, 0.02);
});

test('points along struts give the distance to the struts, with no webs', () => {
  const { struts } = cubicStruts(1);
  const grid = fieldOf(cloudOf(pointsAlong(struts)), { patches: true });
  grid.values.forEach((value, node) => {
    const place = positionOf(grid, node);
    const to = ([a, b]) => Math.hypot(...place.map((x, axis) => Math.max(a[axis] - x, x - b[axis], 0)));
    assertClose(value, Math.min(...struts.map(to)), 1e-5);
  });
});

test('a mesh is not affected, and tiny clouds keep their points', () => {
  const box = boxMesh([0, 0, 0], [1, 2, 3]);
  assert.deepEqual(fieldOf(box, { patches: true }), fieldOf(box));
  for (const points of [
    pointsOf(box).slice(0, 2),
    pointsOf(box).slice(0, 3),
    [...pointsOver(flat, [6, 6]), [0, 0, 1]],
  ]) {
    const [bare, covered] = [false, true].map((patches) => fieldOf(cloudOf(points), { size: 12, patches }).values);
    assert.ok(covered.every((value, node) => value >= 0 && value <= bare[node]));
  }
});

test('the signed distance comes nearer to the true one', () => {
  const [bare, covered] = [false, true].map((patches) => {
    const grid = fieldOf(cloudOf(pointsOver(torus, [50, 20])), { size: 36, signed: true, patches });
    assert.deepEqual(grid.provenance.survey.betti, [1, 2, 1]);
    return grid.values.reduce((worst, value, node) => {
      const [x, y, z] = positionOf(grid, node);
      return Math.max(worst, Math.abs(value - (Math.hypot(Math.hypot(x, y) - 1, z) - 0.4)));
    }, 0);
  });
  assert.ok(covered < bare / 2, `${covered} against ${bare}`);
});

test('among random, noisy points the holes stay open and the range starts within the grain', async () => {
  const random = seededRandom(1);
  const keeps = outside([
    [0.3, 0.3, 0.2],
    [0.7, 0.75, 0.13],
  ]);
  const places = Array.from({ length: 3000 }, () => [random(), random()]).filter((place) => keeps(...place));
  const cloud = cloudOf(
    noisy(
      places.map((place) => plate(...place)),
      0.002,
    ),
  );
  const { range } = await verdictFor(cloud, 56, { patches: true });
  assert.deepEqual([range.pores, range.evidence.certainty], [2, 'sampled']);
  assert.deepEqual(faultsAt(range, range.cMin).betti, [1, 2, 0]);
  assert.ok(range.cMin < grainOf(range.diagram), `${range.cMin}`);
  assertClose(range.cMax1, 0.13, 0.01);

  // The count is the points', and is in doubt unless this field has just those pores.
  const { provenance } = range.diagram;
  const doubtWith = (change) => {
    const survey = { ...provenance.survey, patched: { ...provenance.survey.patched, ...change } };
    return verifiedRange({ ...range.diagram, provenance: { ...provenance, survey } }).evidence.doubt?.about;
  };
  assert.deepEqual(
    [doubtWith({ pores: 3 }), doubtWith({ pores: 1 }), doubtWith({ ceiling: 15 })],
    ['lost pores', 'contacts', 'hole sizes'],
  );
  assert.equal(doubtWith({ evidence: { ...range.evidence, doubt: { about: 'sheet', count: 0 } } }), 'sheet');
});

test('a slit that the points show is not made a pore', async () => {
  const { range } = await verdictFor(cloudOf(pointsOver(slitTube(0.12), [100, 16])), 48, { patches: true });
  assert.deepEqual(
    [range.pores, range.evidence.certainty, faultsAt(range, range.cMin).betti],
    [0, 'sampled', [1, 0, 0]],
  );
});

test('the wall of the reference gyroid is even', needsShared('reference/clouds'), async () => {
  // An eighth of it, at the steps that the default sizes give the whole.
  const corner = pointsOf(await referenceCloud('g6')).filter((point) => Math.max(...point) < 0.5);
  const { grid } = await rangeOf(cloudOf(corner), [50, 64, 100], { patches: true });
  const { facts } = await runNode(wall, { field: grid, c: level(0.0154) });
  assert.ok(facts.wallLeast / 0.0308 > 0.8);
  const { mean, least } = wallAlongNormals(grid, 0.0154, 5000, 0.5);
  assert.ok(least > 0.8, `${least}`);
  assertClose(mean, 1, 0.03);
});
