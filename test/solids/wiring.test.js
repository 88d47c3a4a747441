// Parts one step off the examples' paths, wired by a solid and by a field with its c.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { stepsOf } from '../../src/kernels/geometry/lattice.ts';
import { meshed } from '../../src/kernels/modelling/mesh.ts';
import { measured } from '../../src/kernels/modelling/surface.ts';
import { silent } from '../../src/kernels/support/progress.ts';
import * as nodes from '../../src/nodes/all.ts';
import { takenAs } from '../../src/runtime/executor/job.ts';
import { boxMesh, cells, cube, level } from '../support/design.js';
import { assertClose, gridFrom } from '../support/fields.js';
import { exported, runNode } from '../support/nodes.js';
import { rangeOf, rangeOfGrid } from '../support/pipeline.js';
import { root } from '../support/shared.js';
import { censusOfMesh, censusOfStl } from '../support/stl-census.js';

const latticeOf = async (params) => (await runNode(nodes.lattice, {}, params)).lattice;
const fill = async (lattice, params) => runNode(nodes.fill, { lattice: await latticeOf(lattice) }, params);
const box = (width, depth = width, height = width) => ({ shape: 'box', width, depth, height });
const censusOf = async (inputs) => censusOfStl(await exported((await runNode(nodes.mesh, inputs)).mesh));
const SOLVE = { axis: 'z', size: 40 };
const stiffnessOf = async (inputs) => (await runNode(nodes.stiffness, inputs, { ...SOLVE, pictures: false })).facts;

const plug = await fill({}, { width: 5.3, height: 4 });

test('a part less a rod is one piece, with nearly its own porosity and modulus', async () => {
  const [rod, before] = [await runNode(nodes.shape, {}, { width: 0.6 }), await stiffnessOf({ solid: plug.solid })];
  const cut = (a, b) => runNode(nodes.combine, { a, b }, { operation: 'difference' });
  assert.ok(plug.facts.crumbs > 0);
  for (const inputs of [
    { solid: (await cut(plug.solid, rod.solid)).solid },
    { field: (await cut(plug.field, rod.shape)).field, c: plug.c },
  ]) {
    const { betti, volume } = await censusOf(inputs);
    assert.equal(betti[0], 1);
    assertClose(volume / (Math.PI * (2.65 ** 2 - 0.3 ** 2) * 4), 0.3, 0.005);
    const after = await stiffnessOf(inputs);
    assertClose(after.voxelPorosity, 0.7, 0.01);
    assertClose(after.modulusZ / before.modulusZ, 1, 0.05);
  }
});

test('at the wall for a modulus, a part is one piece and keeps its outline through Tidy Solid', async () => {
  const { c, facts } = await runNode(
    nodes.optimize,
    { range: plug.range, field: plug.solid },
    { ...SOLVE, modulus: 0.18 },
  );
  const tidied = await runNode(nodes.tidy, { field: plug.field, c });
  for (const inputs of [{ solid: plug.solid, c }, { solid: tidied.solid }, { field: tidied.grid, c }]) {
    assert.deepEqual((await censusOf(inputs)).betti, facts.betti);
    assertClose((await stiffnessOf(inputs)).modulusZ, 0.18, 0.003);
  }
  assert.equal(facts.betti[0], 1);
  assert.deepEqual(
    (await runNode(nodes.optimize, { range: plug.range }, { thickness: 2 * c.value })).facts.betti,
    facts.betti,
  );
});

test('a graded lattice fills the whole shape, graded across that, with the range that a small part has', async () => {
  const { grid: lattice } = await runNode(nodes.grade, { field: await latticeOf({}) }, { factor: '1 + 0.5*w' });
  const [small, large] = await Promise.all(
    [8, 22].map((side) => runNode(nodes.fill, { lattice }, { width: side, height: side, thickness: 0.2 })),
  );
  assert.deepEqual([large.facts.size.map(Math.round), large.facts.betti[0], large.warnings], [[22, 22, 22], 1, []]);
  assert.deepEqual([small.facts.isWhole, large.facts.isWhole], [true, false]);
  assertClose(large.facts.cMax1 / small.facts.cMax1, 1, 0.1);
  const areaOf = async ({ solid }, ...layers) =>
    (await runNode(nodes.slice, { solid }, { layer: 0.25 })).slices.areas.subarray(...layers).reduce((a, b) => a + b);
  // The middles of the lowest and the highest 2 mm.
  for (const [w, ...layers] of [
    [1 / 22, 0, 8],
    [21 / 22, -8],
  ]) {
    const even = await fill({}, { width: 22, height: 22, thickness: 0.2 * (1 + 0.5 * w) });
    assertClose((await areaOf(large, ...layers)) / (await areaOf(even, ...layers)), 1, 0.005);
  }
});

test('a part that is graded is one piece', async () => {
  const [{ solid }, { grid: field }] = [
    await runNode(nodes.grade, { solid: plug.solid }),
    await runNode(nodes.grade, { field: plug.field }),
  ];
  for (const inputs of [{ solid }, { field, c: plug.c }])
    assert.deepEqual((await censusOf(inputs)).betti, [1, solid.betti[1], 0]);
  // What takes only a grid gets its samples.
  assert.equal((await runNode(nodes.persistence, { grid: field })).diagram.shape.join(), field.shape.join());
});

test('the pores that were held have throats, as wide as the true distance says', async () => {
  const { surface } = await runNode(nodes.tpms, {}, { ...cells(2), size: 10, output: 'mesh' });
  const { range, grid } = await rangeOf(surface, [40, 50, 64]);
  const { c } = await runNode(nodes.optimize, { range }, { thickness: 2.6 });
  const held = await runNode(nodes.holdTopology, { field: grid, range, c }, { leastPore: 0.6, colour: false });
  const bare = { ...held.solid, field: { ...held.solid.field, provenance: undefined } };
  assert.ok(held.facts.poresKeptOpen > 0);
  const { throatLeast } = (await runNode(nodes.throats, { solid: bare })).facts;
  assertClose(throatLeast, 0.6, stepsOf(grid)[0]);
  for (const inputs of [{ range, c: held.c }, { solid: held.solid }]) {
    const { facts, warnings } = await runNode(nodes.throats, inputs);
    assert.deepEqual([facts.poresOpen, warnings], [54, []]);
    assertClose(facts.throatLeast, throatLeast, 0.02);
  }
});

test("a scan's material is its bright side, and its throats are lengths", async () => {
  const bytes = new Uint8Array(readFileSync(`${root}examples/scan.nrrd`));
  const file = [{ name: 'scan.nrrd', hash: 'a', size: bytes.length }];
  const { data: field } = await runNode(nodes.load, {}, { file, statedVoxel: true }, { a: bytes });
  const [c, bright] = [level(135), field.values.filter((value) => value >= 135).length / field.values.length];
  const { solid } = await runNode(nodes.solid, { field, c });
  for (const inputs of [{ solid }, { field, c }]) {
    const [{ volume, size }, { facts, warnings }] = [await censusOf(inputs), await runNode(nodes.slice, inputs)];
    for (const own of [volume, facts.volume]) assertClose(own / size.reduce((a, b) => a * b), bright, 0.01);
    assert.equal(/135 and above/.test(warnings.join()), inputs.solid === undefined);
  }
  const { spline } = await runNode(nodes.lspia, { grid: field }, { size: 30 });
  const smooth = await runNode(nodes.solid, { field: spline, c }, { size: 40 });
  assertClose(1 - smooth.facts.porosity, bright, 0.03);
  const dark = await runNode(nodes.solid, { field }, { level: 135, side: 'below' });
  assertClose(dark.facts.porosity, bright, 0.01);

  // A bright plate with a hole of 3 mm, in grey values that are no lengths.
  const greyAt = (x, y, z) => Math.round(135 + 100 * Math.tanh(2 * Math.min(Math.hypot(x, y) - 1.5, 2 - Math.abs(z))));
  const plate = { ...gridFrom([33, 33, 33], greyAt, cube(4)), material: 'high' };
  for (const inputs of [
    { solid: (await runNode(nodes.solid, { field: plate, c })).solid },
    { range: (await rangeOfGrid(plate)).range, c },
  ])
    assertClose((await runNode(nodes.throats, inputs)).facts.throatLeast, 3, 0.06);
});

test('a closed mesh is a solid, and a lattice or a bare field is none until it has a shape or a level', async () => {
  const { facts } = await runNode(nodes.solid, { field: boxMesh([0, 0, 0], [3, 2, 1]) });
  assert.deepEqual(facts.betti, [1, 0, 0]);
  assertClose(facts.volume, 6, 0.01);
  const lattice = await latticeOf({});
  await assert.rejects(runNode(nodes.solid, { field: lattice }), /Link one to "c"/);
  assert.match((await runNode(nodes.solid, { field: lattice, c: level(0.2) })).warnings.join(), /link it to Fill/);
  assert.equal((await runNode(nodes.combine, { a: lattice, b: lattice })).solid, undefined);
  const ball = (await runNode(nodes.shape, {}, { shape: 'sphere', width: 5 })).shape;
  const { field } = await runNode(nodes.combine, { a: lattice, b: ball }, { operation: 'intersection' });
  assert.match((await runNode(nodes.mesh, { field, c: level(0.1) })).warnings.join(), /separate pieces/);
  await assert.rejects(runNode(nodes.mesh, { solid: plug.solid, field: plug.field }), /Both "solid" and "field"/);
});

test('a part whose wall would shut pores is held at its porosity, and one in its range is left alone', async () => {
  const [tight, loose] = await Promise.all(
    [0.4, 0.7].map((porosity) => fill({ type: 'Kelvin' }, { ...box(4), porosity })),
  );
  assert.match(tight.warnings.join(), /closes \d+/);
  for (const inputs of [{ solid: tight.solid }, { field: tight.field, range: tight.range, c: tight.c }]) {
    const held = await runNode(nodes.holdTopology, inputs);
    const { betti, volume } = await censusOf(inputs.solid ? { solid: held.solid } : { field: held.grid, c: held.c });
    assert.deepEqual([betti, held.facts.betti, held.warnings], [loose.facts.betti, loose.facts.betti, []]);
    assertClose(1 - volume / 64, 0.4, 0.006);
  }
  const { facts } = await runNode(nodes.holdTopology, { solid: loose.solid });
  assert.deepEqual([facts.changed, facts.c, facts.betti], [0, loose.facts.c, loose.facts.betti]);

  const { c } = await runNode(nodes.optimize, { range: plug.range }, { porosity: 0.88 });
  const thin = await runNode(nodes.holdTopology, { solid: plug.solid, range: plug.range, c }, { colour: false });
  assert.deepEqual([thin.facts.porosity.toFixed(2), thin.facts.betti[0], thin.warnings], ['0.88', 1, []]);
});

test('a part too large for one grid is measured in blocks, and says so', async () => {
  const { solid, facts } = await fill({}, { ...box(52), thickness: 0.4 });
  const wall = await runNode(nodes.wall, { solid });
  assertClose(wall.facts.wallMean, 0.4, 0.01);
  const throats = await runNode(nodes.throats, { solid });
  assertClose(throats.facts.throatLeast, facts.narrowestPore, facts.step);
  assert.equal(throats.facts.poresOpen, facts.pores);
  for (const { warnings } of [wall, throats]) assert.match(warnings.join(), /estimates from \d+ blocks/);
});

test('a solid stands in for a mesh that is too large to hold, through Simplify, the measures and each format', async () => {
  const { solid: small } = await fill({ cell: 4 }, { width: 5, height: 4 });
  const [standIn, truth] = [meshed(small, assert.fail, silent, 1000), await censusOf({ solid: small })];
  assert.deepEqual([standIn.kind, 3 * standIn.surface.triangles], ['solid', truth.mesh.triangles.length]);
  assert.deepEqual(takenAs(['mesh'], standIn, silent).triangles.length, truth.mesh.triangles.length);
  const vast = { ...standIn, surface: { ...standIn.surface, triangles: 1e8 } };
  await assert.rejects(runNode(nodes.dudf, { surface: vast }), /needs the whole mesh/);
  const { mesh: passed } = await runNode(nodes.simplify, { mesh: vast }, { tolerance: 0.03 });
  const simplified = { ...passed, surface: { ...passed.surface, triangles: standIn.surface.triangles } };
  for (const file of ['a.stl', 'a.3mf', 'a.ply']) {
    const bytes = new Uint8Array(await exported(simplified, file));
    const { data } = await runNode(
      nodes.load,
      {},
      { file: [{ name: file, hash: 'a', size: bytes.length }] },
      { a: bytes },
    );
    const own = file === 'a.stl' ? censusOfStl(bytes) : censusOfMesh(data);
    assert.deepEqual(own.betti, truth.betti);
    assert.ok(own.mesh.triangles.length < truth.mesh.triangles.length / 5);
    assertClose(own.volume / truth.volume, 1, 0.005);
  }
  const thicker = (await runNode(nodes.tidy, { solid: small, c: level(small.c + 0.03) })).solid;
  const { facts, warnings } = await runNode(nodes.hausdorff, { mesh: vast, reference: thicker });
  assertClose(facts.meanDistance, 0.03, 0.008);
  assert.match(warnings.join(), /estimates/);
});

test('a thin network meets its porosity, with one volume in the report, the slices and the STL', async () => {
  for (const porosity of [0.95, 0.945]) {
    const { solid, facts, warnings } = await fill({ type: 'D', form: 'network' }, { ...box(4), porosity });
    assertClose(facts.porosity, porosity, 0.002);
    assert.deepEqual([facts.betti[0], warnings], [1, []]);
    for (const { volume } of [await censusOf({ solid }), (await runNode(nodes.slice, { solid })).facts])
      assertClose(volume / (64 * (1 - facts.porosity)), 1, 0.02);
  }
});

test('where a lattice falls apart, Fill gives the nearest whole part, says so, and reports what it made', async () => {
  for (const porosity of [0.5, 0.6, 0.7, 0.8]) {
    const { solid, facts, warnings } = await fill({ type: 'P', cell: 4 }, { ...box(10, 10, 0.5), porosity });
    const { volume, betti } = await censusOf({ solid });
    assertClose(facts.porosity, 1 - volume / 50, 0.004);
    assertClose(facts.porosity, Math.min(porosity, 0.555), 0.01);
    assert.deepEqual([betti[0], /out of reach.*nearest/.test(warnings.join())], [1, porosity > 0.5]);
  }
});

test('struts that run along the samples are meshed with their volume, and stay smooth', async () => {
  const { solid } = await fill({ type: 'cubic', cell: 3 }, { shape: 'sphere', width: 6.4, porosity: 0.92 });
  const [{ volume, area }, plain] = [await censusOf({ solid }), measured(solid, silent)];
  assert.ok(plain.volume < 0.975 * solid.volume);
  assertClose(volume / solid.volume, 1, 0.005);
  // A round strut's area goes as the root of its volume.
  assertClose(area / plain.area, Math.sqrt(volume / plain.volume), 0.01);
});

test('the simplified mesh of struts has the volume that is reported', async () => {
  const { solid } = await fill({ type: 'BCC' }, { ...box(4), porosity: 0.85 });
  const { mesh } = await runNode(nodes.simplify, { mesh: solid }, { tolerance: 0.05 });
  assertClose(censusOfStl(await exported(mesh)).volume / (0.15 * 64), 1, 0.01);
});
