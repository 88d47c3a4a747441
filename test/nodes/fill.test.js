import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Boundary } from '../../src/kernels/meshing/mesh.ts';
import { planesOf } from '../../src/kernels/modelling/surface.ts';
import { silent } from '../../src/kernels/support/progress.ts';
import { surveyMesh } from '../../src/kernels/survey/mesh.ts';
import {
  clip,
  dudf,
  fill,
  lattice,
  measure,
  mesh,
  optimize,
  slice,
  tpms,
  transform,
  wall,
} from '../../src/nodes/all.ts';
import { assertClose } from '../support/fields.js';
import { runNode } from '../support/nodes.js';
import { rangeOf } from '../support/pipeline.js';
import { closedManifold, meshVolume } from '../support/solids.js';
import { meshOver, plate, pointsOver } from '../support/surfaces.js';

const latticeOf = async (params) => (await runNode(lattice, {}, params)).lattice;
const [gyroid, cubic] = [await latticeOf({}), await latticeOf({ type: 'cubic' })];
const box = (side) => ({ shape: 'box', width: side, depth: side, height: side });

async function partOf(own, params, shape) {
  const part = await runNode(fill, { lattice: own, ...(shape && { shape }) }, params);
  return { ...part, mesh: (await runNode(mesh, { field: part.field, c: part.c })).mesh };
}

test('cubic struts have the volume, the loops and the windows of their closed forms', async () => {
  const { facts, mesh: solid, warnings } = await partOf(cubic, { ...box(6), thickness: 0.8 });
  // Three cylinders a cell, less what they share.
  const share = (3 * Math.PI * 0.4 ** 2 * 2 - 8 * Math.SQRT2 * 0.4 ** 3) / 8;
  assertClose(facts.porosity, 1 - share, 0.002);
  assertClose(meshVolume(solid) / 6 ** 3, share, 0.005);
  assertClose(facts.narrowestPore, 2 - 0.8, 0.09);
  assert.deepEqual(
    [facts.betti, facts.status, facts.isWhole, warnings],
    [[1, 3 * 3 * 16 - 64 + 1, 0], 'clean', true, []],
  );
});

test("a gyroid's wall is even and follows from its area, and its faces are flat", async () => {
  const { facts, field, c, mesh: solid } = await partOf(gyroid, { ...box(4), porosity: 0.8 });
  // The area of the gyroid is 3.0919 a unit cell, and Steiner's formula takes off a little for its curvature.
  const volumeAt = (half) => 2 * half * 3.0919 - (32 * Math.PI * half ** 3) / 3;
  assertClose(volumeAt(facts.c / 2), 0.2, 0.002);
  assertClose((await runNode(wall, { field, c })).facts.wallMean / facts.thickness, 1, 0.05);
  const top = Math.max(...solid.positions.filter((_, i) => i % 3 === 2).subarray(-3000));
  let flatArea = 0;
  for (let t = 0; t < solid.triangles.length; t += 3) {
    const [a, b, d] = [0, 1, 2].map((k) => solid.positions.subarray(3 * solid.triangles[t + k]));
    if ([a, b, d].every((corner) => Math.abs(corner[2] - 2) < facts.step / 50))
      flatArea += ((b[0] - a[0]) * (d[1] - a[1]) - (b[1] - a[1]) * (d[0] - a[0])) / 2;
  }
  const { slices } = await runNode(slice, { field, c }, { layer: 0.002, resolution: 400 });
  assertClose(top, 2, 1e-5);
  assertClose(flatArea / slices.areas.at(-1), 1, 0.04);
});

test('the mesh is the same whatever its slabs, closed, and of the counted topology', async () => {
  const { facts, field } = await partOf(gyroid, { shape: 'sphere', width: 5 });
  const meshAt = (c, slab) => new Boundary(planesOf({ field, c }, silent), 'vertex', silent, slab).whole(silent);
  const [solid, sliced] = [meshAt(facts.c), meshAt(facts.c, 1)];
  assert.deepEqual(sliced.triangles, solid.triangles);
  sliced.positions.forEach((x, i) => Math.abs(x - solid.positions[i]) > 1e-9 && assert.fail(`coordinate ${i} moved`));
  closedManifold(solid);
  assert.deepEqual(surveyMesh(solid).betti, [1, 2 * facts.pores, 1]);
  // At any other level the crumbs are there until the part is settled again.
  assert.equal(surveyMesh(meshAt(facts.c + 1e-9)).betti[0], 1 + facts.crumbs);
  assert.ok(facts.crumbs > 0);
});

test('a skin seals the pores in, unless its ends are open, and counts as solid', async () => {
  const shape = { width: 6, height: 6, skin: 0.4, thickness: 0.6 };
  const [sealed, open] = [await partOf(cubic, shape), await partOf(cubic, { ...shape, openEnds: true })];
  assert.deepEqual([sealed.facts.betti[2] > 0, open.facts.betti[2]], [true, 0]);
  assert.match(sealed.warnings.join(), /sealed cavit/);
  const { slices } = await runNode(slice, { field: sealed.field, c: sealed.c }, { layer: 0.2 });
  assertClose(slices.areas[1] / (9 * Math.PI), 1, 0.005);
  assert.ok(slices.areas[3] > Math.PI * (3 ** 2 - 2.6 ** 2) && slices.areas[3] < 0.5 * 9 * Math.PI);
  assertClose(1 - meshVolume(open.mesh) / (54 * Math.PI), open.facts.porosity, 0.01);
  await assert.rejects(partOf(cubic, { width: 6, height: 6, skin: 1, porosity: 0.7 }), /out of reach.*thinner skin/);
});

test('a part too large for one diagram takes its range from representative cells, and counts all its pores', async () => {
  const [small, large] = await Promise.all(
    [6, 24].map((side) => runNode(fill, { lattice: cubic }, { ...box(side), thickness: 0.8 })),
  );
  assert.deepEqual(
    [large.facts.isWhole, large.facts.status, large.facts.pores],
    [false, 'clean', 3 * 12 * 13 ** 2 - 13 ** 3 + 1],
  );
  assertClose(large.facts.cMax1, small.facts.cMax1, 0.05);
  const graded = await latticeOf({ type: 'cubic', mapping: 'graded', ratio: 0.5 });
  const { facts } = await runNode(fill, { lattice: graded }, { ...box(14), thickness: 0.4 });
  assert.equal(facts.isWhole, false);
  assertClose(facts.cMax1, 0.5, 0.08);
});

test('a wall that shuts pores, or does not reach the ends of the shape, is warned of', async () => {
  assert.match(
    (await partOf(await latticeOf({ type: 'Kelvin' }), { ...box(6), thickness: 0.8 })).warnings.join(),
    /closes \d+ of the \d+ pores/,
  );
  assert.match(
    (await partOf(cubic, { width: 2.4, height: 4, thickness: 0.2 })).warnings.join(),
    /No wall reaches the very ends/,
  );
});

test('any distance field can be cut to a shape, and what is no shape or no lattice is refused', async () => {
  const surface = {
    kind: 'points',
    positions: Float64Array.from(pointsOver((u, v) => [10 * u, 10 * v, 0], [80, 80]).flat()),
  };
  const { grid } = await runNode(dudf, { surface });
  assertClose(
    meshVolume((await partOf(grid, { width: 6, height: 4, thickness: 2 })).mesh) / (9 * Math.PI * 2),
    1,
    0.01,
  );
  await assert.rejects(partOf(gyroid, { shape: 'linked' }, meshOver(plate, [4, 4])), /not closed/);
  await assert.rejects(partOf(gyroid, { shape: 'linked' }, cubic), /no shape to fill/);
  await assert.rejects(partOf(gyroid, box(4000)), /more than the limit.*Check its unit/);
});

test('after Clip, porosity is against the shape, and V₀ against the box', async () => {
  const block = await runNode(tpms, {}, { output: 'mesh', cellsX: 2, cellsY: 2, cellsZ: 2, size: 10 });
  const clipped = await runNode(clip, { surface: block.surface }, { shape: 'cylinder', inset: 0.3 });
  const { surface } = await runNode(transform, { surface: clipped.surface }, { scale: 2 });
  const { range, grid } = await rangeOf(surface, [60, 76, 120]);
  const { facts, c } = await runNode(optimize, { range }, { porosity: 0.7 });
  const solid = (await runNode(mesh, { field: grid, c })).mesh;
  assertClose(meshVolume(solid) / (Math.PI * 10 ** 2 * 20), 0.3, 0.006);
  assertClose((await runNode(measure, { mesh: solid })).facts.porosity, 0.7, 0.006);
  assert.ok(facts.volumeRatio < 0.26);
});
