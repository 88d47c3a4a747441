import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { readDataFile, writeDataFile } from '../../src/cli/library/data-files.ts';
import { extensionsFor } from '../../src/formats/write.ts';
import { distancesToMesh } from '../../src/kernels/distance/triangle-distance.ts';
import { seededRandom } from '../../src/kernels/support/random.ts';
import { unpairedSides } from '../../src/kernels/triangles/edges.ts';
import { clip, hausdorff, measure, merge, sampleSurface, transform } from '../../src/nodes/all.ts';
import { assertClose, voxelsFrom } from '../support/fields.js';
import { TETRAHEDRON } from '../support/input-files.js';
import { runNode } from '../support/nodes.js';
import { scratchFolder } from '../support/scratch.js';

const meshOf = (positions, triangles, struts) => ({
  kind: 'mesh',
  positions: Float64Array.from(positions.flat()),
  triangles: Uint32Array.from(triangles.flat()),
  ...(struts && { struts: Uint32Array.from(struts) }),
});
const cross = () =>
  meshOf(
    [
      [-2, 0, 0],
      [2, 0, 0],
      [0, -2, 0],
      [0, 2, 0],
      [0, 0, -2],
      [0, 0, 2],
    ],
    [],
    [0, 1, 2, 3, 4, 5],
  );
const solid = () => meshOf(TETRAHEDRON.vertices, TETRAHEDRON.faces);
const mixed = () => meshOf([...TETRAHEDRON.vertices, [-9, -9, -9]], TETRAHEDRON.faces, [0, 4]);
const pointAt = (positions, i) => [...positions.subarray(3 * i, 3 * i + 3)];
const segmentsOf = ({ positions, struts }) =>
  Array.from({ length: struts.length / 2 }, (_, i) => [
    pointAt(positions, struts[2 * i]),
    pointAt(positions, struts[2 * i + 1]),
  ]);

function toSegment(point, [a, b]) {
  const along = b.map((value, axis) => value - a[axis]);
  const reach =
    along.reduce((sum, value, axis) => sum + value * (point[axis] - a[axis]), 0) / Math.hypot(...along) ** 2;
  return Math.hypot(...point.map((value, axis) => value - a[axis] - Math.max(0, Math.min(1, reach)) * along[axis]));
}

test('distances are measured to the segments, beside any triangles', () => {
  const random = seededRandom(3);
  const cube = (length) => Array.from({ length: 3 * length }, () => 10 * random());
  const floor = [-99, -99, -1, 99, -99, -1, 0, 99, -1];
  const mesh = meshOf(
    [floor, cube(120)],
    [0, 1, 2],
    Array.from({ length: 120 }, (_, i) => 3 + i),
  );
  const points = Float64Array.from(cube(500));
  distancesToMesh(mesh, points).forEach((found, i) => {
    const point = pointAt(points, i);
    assertClose(found, Math.min(point[2] + 1, ...segmentsOf(mesh).map((segment) => toSegment(point, segment))), 1e-4);
  });
});

test('Transform and Merge keep struts', async () => {
  const { surface: moved } = await runNode(transform, { surface: cross() }, { moveX: 5, stretchZ: -1 });
  const { surface, facts } = await runNode(merge, { first: mixed(), second: moved });
  assert.deepEqual(segmentsOf(surface).map(String), ['0,0,0,-9,-9,-9', '3,0,0,7,0,0', '5,-2,0,5,2,0', '5,0,2,5,0,-2']);
  assert.deepEqual([facts.triangles, facts.struts], [4, 4]);
});

test('Clip cuts struts at the shape, also where both ends lie outside it', async () => {
  for (const shape of ['box', 'ellipsoid', 'cylinder']) {
    const { surface, facts } = await runNode(clip, { surface: cross() }, { shape, sizeX: 1, sizeY: 2, sizeZ: 3 });
    facts.size.forEach((side, axis) => assertClose(side, axis + 1, 1e-6));
    assertClose(
      segmentsOf(surface).reduce((sum, [a, b]) => sum + Math.hypot(...a.map((v, axis) => v - b[axis])), 0),
      6,
      1e-6,
    );
  }
});

test('Sample Surface puts points on struts as far apart as on triangles', async () => {
  // With a spacing of 0.1, an area of 8 takes 800 points and a length of 10 takes 100.
  const mesh = meshOf(
    [
      [0, 0, 0],
      [4, 0, 0],
      [0, 4, 0],
      [0, 0, 10],
    ],
    [0, 1, 2],
    [0, 3],
  );
  const { points } = await runNode(sampleSurface, { mesh }, { count: 900 });
  const heights = points.positions.filter((value, at) => at % 3 === 2 && value > 0);
  assert.deepEqual([points.positions.length, heights.length], [2700, 100]);
  heights.forEach((height, i) => assertClose(height, 0.1 * i + 0.05, 1e-9));
  assert.equal((await runNode(sampleSurface, { mesh: cross() }, { count: 60 })).facts.points, 60);
});

const folder = scratchFolder();

test('what takes only triangles says that it leaves struts out, and refuses struts alone', async () => {
  for (const use of [
    (mesh) => runNode(measure, { mesh }),
    (mesh) => runNode(hausdorff, { mesh: solid(), reference: mesh }),
    (mesh) => runNode(clip, { surface: solid(), mesh }, { shape: 'mesh' }),
    (mesh) => writeDataFile(join(folder, 'a.stl'), mesh),
    (mesh) => writeDataFile(join(folder, 'a.3mf'), mesh),
  ]) {
    assert.match(
      (await use(mixed())).warnings.join(),
      /^[^.]*(\.\w+ file)? takes only triangles, and leaves out 1 strut/,
    );
    await assert.rejects(use(cross()), /the mesh has only 3 struts/);
  }
});

test('each mesh and grid that is written reads back', async () => {
  const again = async (value, extension) => {
    await writeDataFile(join(folder, `b${extension}`), value, { keepCoordinates: true });
    return (await readDataFile(join(folder, `b${extension}`))).value;
  };
  for (const extension of extensionsFor('mesh')) assert.deepEqual(await again(solid(), extension), solid(), extension);
  for (const mesh of [cross(), mixed()]) assert.deepEqual(await again(mesh, '.ply'), mesh);
  assert.match(
    readFileSync(join(folder, 'b.ply'), 'latin1'),
    /element edge 1\nproperty int vertex1\nproperty int vertex2\n/,
  );
  const counted = { ...voxelsFrom([4, 3, 2], (x, y, z) => x + 10 * y + 100 * z), material: 'high' };
  for (const extension of extensionsFor('grid')) assert.deepEqual(await again(counted, extension), counted, extension);
  const precise = Float64Array.from(counted.values, (value) => value + 0.1);
  const placed = {
    ...counted,
    material: 'unknown',
    values: Float32Array.from(precise),
    precise,
    box: { min: [-1, 2, 0.5], max: [0.5, 3, 7] },
  };
  assert.deepEqual(await again(placed, '.vti'), placed);
});

test('a 3MF that is not closed and manifold is told', async () => {
  const { vertices, faces } = TETRAHEDRON;
  const broken = { 3: faces.slice(1), 6: faces.with(0, faces[0].toReversed()), 9: [...faces, faces[0]] };
  for (const [sides, triangles] of Object.entries(broken))
    assert.equal(unpairedSides(meshOf(vertices, triangles)), Number(sides));
  assert.match(
    (await writeDataFile(join(folder, 'c.3mf'), meshOf(vertices, broken[3]))).warnings.join(),
    /closed and manifold/,
  );
  assert.deepEqual((await writeDataFile(join(folder, 'c.3mf'), solid())).warnings, []);
});
