import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { merged } from '../../src/kernels/geometry/arrange.ts';
import { positionOf } from '../../src/kernels/geometry/lattice.ts';
import { meshSheet } from '../../src/kernels/meshing/mesh.ts';
import { edgeCensus } from '../../src/kernels/triangles/edges.ts';
import { enclosureOf } from '../../src/kernels/triangles/enclosure.ts';
import { clip } from '../../src/nodes/all.ts';
import { areaOf, ballMesh, boxMesh, pointsOf } from '../support/design.js';
import { assertClose } from '../support/fields.js';
import { runNode } from '../support/nodes.js';
import { cloudOf } from '../support/surfaces.js';

const nodes = Array.from({ length: 11 ** 3 }, (_, i) =>
  [i % 11, Math.floor(i / 11) % 11, Math.floor(i / 121)].map((n) => n - 5),
);
const kept = async (params, mesh) =>
  pointsOf((await runNode(clip, { surface: cloudOf(nodes), ...(mesh && { mesh }) }, params)).surface);
const sized = (x, y, z) => ({ sizeX: x, sizeY: y, sizeZ: z });

/** Two triangles in the plane z = 0, far larger than the shapes that cut them. */
const plane = {
  ...cloudOf([
    [-50, -40, 0],
    [60, -40, 0],
    [60, 70, 0],
    [-50, 70, 0],
  ]),
  kind: 'mesh',
  triangles: Uint32Array.of(0, 1, 2, 0, 2, 3),
};

test('points are kept inside a box, an ellipsoid or a cylinder', async () => {
  assert.deepEqual(await kept({ shape: 'box' }), nodes);
  assert.deepEqual(
    await kept({ shape: 'box', sizeX: 2, centreX: 3, inset: 0.5 }),
    nodes.filter(([x, y, z]) => x === 3 && Math.abs(y) < 5 && Math.abs(z) < 5),
  );
  assert.deepEqual(
    await kept({ shape: 'ellipsoid', ...sized(9, 7, 5) }),
    nodes.filter(([x, y, z]) => Math.hypot(x / 4.5, y / 3.5, z / 2.5) < 1),
  );
  assert.deepEqual(
    await kept({ shape: 'cylinder', ...sized(9, 7, 4) }),
    nodes.filter(([x, y, z]) => Math.hypot(x / 4.5, y / 3.5) < 1 && Math.abs(z) <= 2),
  );
});

test('a box that is the bounds keeps every point, however they round', () =>
  fc.assert(
    fc.asyncProperty(fc.array(fc.integer({ min: -1e7, max: 1e7 }), { minLength: 9, maxLength: 9 }), async (numbers) => {
      // As if clipped before, which spares measuring the box.
      const surface = { ...cloudOf(numbers.map((n) => n / 777)), shapeVolume: 1 };
      assert.deepEqual((await runNode(clip, { surface }, { shape: 'box' })).surface.positions, surface.positions);
    }),
    { seed: 1, numRuns: 300 },
  ));

test('points are kept inside a closed mesh, less the inset', async () => {
  const shape = boxMesh([-3.5, -3.5, -3.5], [3.5, 3.5, 3.5]);
  const within = (half) => nodes.filter((p) => p.every((v) => Math.abs(v) <= half));
  assert.deepEqual(await kept({ shape: 'mesh' }, shape), within(3));
  assert.deepEqual(await kept({ shape: 'mesh', inset: 1 }, shape), within(2));
});

test('a coarse mesh is cut along a shape that holds none of its vertices', async () => {
  const centre = { centreX: 20, centreY: 0, centreZ: 0 };
  const cases = [
    [{ shape: 'box', ...sized(4, 6, 2) }, 24, 1e-9],
    [{ shape: 'cylinder', ...sized(4, 6, 2) }, 6 * Math.PI, 0.02],
    [{ shape: 'ellipsoid', ...sized(10, 10, 10), centreZ: 3 }, 16 * Math.PI, 0.05],
  ];
  for (const [params, area, tolerance] of cases) {
    const { surface } = await runNode(clip, { surface: plane }, { ...centre, ...params });
    assertClose(areaOf(surface), area, tolerance, params.shape);
    // A disc with no cracks: V − E + F = 1, where each triangle has three edges and all but the rim's are shared.
    const { open } = edgeCensus(surface);
    const faces = surface.triangles.length / 3;
    assert.equal(surface.positions.length / 3 - (3 * faces + open) / 2 + faces, 1, params.shape);
  }
  const { surface } = await runNode(clip, { surface: plane, mesh: ballMesh(5) }, { shape: 'mesh' });
  assertClose(areaOf(surface), 25 * Math.PI, 0.4);
});

test('the inside test is right for rays through vertices and along edges', () => {
  const lattice = { shape: [5, 5, 5], box: { min: [0, 0, 0], max: [1.2, 0.7, 1] } };
  fc.assert(
    fc.property(fc.array(fc.boolean(), { minLength: 125, maxLength: 125 }), (solid) => {
      const interior = (i) =>
        positionOf({ shape: [5, 5, 5], box: { min: [0, 0, 0], max: [4, 4, 4] } }, i).every((n) => n % 4 > 0);
      const values = Float32Array.from(solid, (is, i) => (i === 62 || (is && interior(i)) ? 0 : 1));
      const encloses = enclosureOf(meshSheet({ kind: 'grid', ...lattice, values }, 0.5, 'vertex'));
      values.forEach((value, i) => assert.equal(encloses(...positionOf(lattice, i)), value === 0));
    }),
    { seed: 1, numRuns: 50 },
  );
});

test('a shape may be inside out, unwelded, partly flipped, or several shells that overlap', () => {
  const box = boxMesh([0, 0, 0], [2, 2, 2]);
  const corners = pointsOf(box);
  const soup = {
    ...cloudOf([...box.triangles].map((v) => corners[v])),
    kind: 'mesh',
    triangles: box.triangles.map((_, i) => i),
  };
  const flipped = { ...box, triangles: box.triangles.slice() };
  flipped.triangles.subarray(0, 6).reverse();
  const overlapping = merged(box, boxMesh([0.5, 0.5, 0.5], [1.5, 1.5, 3]));
  for (const shape of [{ ...box, triangles: box.triangles.toReversed() }, soup, flipped, overlapping]) {
    const encloses = enclosureOf(shape);
    assert.deepEqual(
      [encloses(1, 1, 1), encloses(1, 1, -1), encloses(1, 1, 4), encloses(3, 1, 1)],
      [true, false, false, false],
    );
  }
});

test('an open shape, a missing one and an empty result are refused with the reason', async () => {
  const box = boxMesh([0, 0, 0], [2, 2, 2]);
  await assert.rejects(kept({ shape: 'mesh' }, { ...box, triangles: box.triangles.slice(6) }), /not closed.*4 edges/);
  await assert.rejects(kept({ shape: 'mesh' }), /none is linked/);
  await assert.rejects(kept({ shape: 'box', centreX: 100 }), /Nothing of the surface/);
  await assert.rejects(kept({ shape: 'box', inset: 5 }), /inset leaves nothing/);
});

test('a shape that is ignored, or only partly filled, gets a warning', async () => {
  const inputs = { surface: cloudOf(nodes), mesh: boxMesh([0, 0, 0], [2, 2, 9]) };
  assert.match((await runNode(clip, inputs, { shape: 'box' })).warnings[0], /not the linked mesh/);
  assert.match((await runNode(clip, inputs, { shape: 'mesh' })).warnings[0], /stands 4 mm out/);
});
