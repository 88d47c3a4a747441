import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { prepareFile } from '../../src/formats/write.ts';
import { samplerOf } from '../../src/kernels/physics/voxels/sample.ts';
import { silent } from '../../src/kernels/support/progress.ts';
import { searchCostly } from '../../src/kernels/thickness/costly-search.ts';
import { fill } from '../../src/nodes/field/fill.ts';
import { measure } from '../../src/nodes/measure/measure.ts';
import { conductivity, diffusivity } from '../../src/nodes/physics/conduction.ts';
import { hexMesh } from '../../src/nodes/physics/hex-mesh.ts';
import { permeability } from '../../src/nodes/physics/permeability.ts';
import { propertyCurves } from '../../src/nodes/physics/property-curves.ts';
import { stiffness } from '../../src/nodes/physics/stiffness.ts';
import { lattice as latticeNode } from '../../src/nodes/source/lattice.ts';
import { optimize } from '../../src/nodes/topology/optimize.ts';
import { modulusByCalculix, needsCalculix } from '../support/calculix.js';
import { assertClose, gridFrom } from '../support/fields.js';
import { runNode } from '../support/nodes.js';
import { scratchFolder } from '../support/scratch.js';
import { foam, gyroidSheet, phasesFrom, scanOf } from '../support/voxels.js';

const PERIODIC = { boundary: 'periodic' };
const level = (value) => ({ kind: 'number', value });
const scan = (...sample) => ({ field: scanOf(phasesFrom(...sample)) });
const assertWarns = ({ warnings }, pattern) => assert.match(warnings.join('\n'), pattern);
const bytesOf = (mesh, file) => Buffer.concat([...prepareFile(mesh, { file }).pieces()]);

const { lattice } = await runNode(latticeNode, {}, { type: 'P', cell: 4 });
const plug = await runNode(fill, { lattice }, { shape: 'cylinder', width: 8, height: 4, step: 0.2 });

test('a block under a strain has the stress and the moduli of its material, as a cell or between platens', async () => {
  for (const boundary of ['periodic', 'finite']) {
    const settings = { boundary, material: 'titanium', young: 100, strain: 0.002 };
    const { facts, stress, directions, warnings } = await runNode(
      stiffness,
      scan([4, 3, 5], () => true),
      settings,
    );
    assert.deepEqual([facts.boundary, warnings], [boundary, []]);
    for (const value of [facts.highStress, 2 * facts.modulusX, ...stress.scalar.values]) assertClose(value, 200, 0.3);
    if (boundary === 'finite') continue;
    assertClose(facts.shearXY, 100 / 2 / 1.34, 1e-3);
    for (let at = 0; at < directions.positions.length; at += 300)
      assertClose(Math.hypot(...directions.positions.subarray(at, at + 3)), 100, 1e-3);
  }
});

test("a slit has Poiseuille's shear on its walls and his speed in its middle", async () => {
  const slit = scan([30, 2, 2], (x) => x < 0.2, { steps: [0.1, 0.1, 0.1] });
  const { facts, shear, speed } = await runNode(permeability, slit, { ...PERIODIC, axis: 'z', speed: 2, viscosity: 3 });
  const mean = 2 / 0.8;
  for (const value of [facts.wallShear, ...shear.scalar.values.filter(Number.isFinite)])
    assertClose(value / ((6 * 3 * mean) / 2.4), 1, 0.005);
  assertClose(Math.max(...speed.scalar.values) / (1.5 * mean), 1, 0.005);
  assert.deepEqual([speed.triangles.length, facts.permeabilityX], [6 * 24 * 2, undefined]);
});

test('what is not connected is left out, and where nothing runs through the result is 0 with a reason', async () => {
  const rod = (x, y) => x < 0.5 && y < 0.5;
  const crumb = (x, y, z) => Math.max(Math.abs(x - 0.75), Math.abs(y - 0.75), Math.abs(z - 0.5)) < 0.1;
  const inputs = scan([8, 8, 8], (...place) => rod(...place) || crumb(...place));
  const pressed = await runNode(stiffness, inputs, PERIODIC);
  assertClose(pressed.facts.modulusZ, 0.25, 1e-5);
  assert.deepEqual([pressed.facts.modulusX, pressed.facts.anisotropy, pressed.facts.unconnected], [0, null, 8 / 136]);
  assertWarns(pressed, /No solid runs from cell to cell along x and y/);

  const sealed = scan([8, 8, 8], (...place) => !crumb(...place));
  const [diffusion, flow] = [await runNode(diffusivity, sealed), await runNode(permeability, sealed)];
  assert.deepEqual([diffusion.facts.diffusivityX, diffusion.facts.tortuosityX, flow.facts.permeabilityY], [0, null, 0]);
  assertWarns(flow, /No pore space runs from face to face along x, y and z/);

  const empty = scan([4, 4, 4], () => false);
  assertWarns(await runNode(stiffness, empty, PERIODIC), /has no solid, so its stiffness is 0/);
  assertWarns(await runNode(permeability, empty, PERIODIC), /infinite/);
  await assert.rejects(runNode(hexMesh, empty), /nothing to mesh/);
});

test('a slanted rod cannot bear a stress along an axis, and a chain of corners is named', async () => {
  const chain = await runNode(
    stiffness,
    scan([6, 6, 6], (x, y, z) => x === y && y === z),
    PERIODIC,
  );
  assert.equal(chain.facts.modulusX, 0);
  assertWarns(chain, /can slide or fold/);
  assertWarns(chain, /100.0% of the loaded solid is joined only by the edges or corners/);
});

test('a scan is finite unless it is said to repeat, and is questioned if it does not', async () => {
  const [whole, cropped] = [1, 0.7].map((share) => scan([16, 16, 16], (x, y, z) => gyroidSheet(x, share * y, z)));
  const { facts } = await runNode(diffusivity, whole, { axis: 'x' });
  assert.deepEqual([facts.boundary, facts.scheme], ['finite', 'volumes']);
  assertClose(facts.tortuosityX, facts.voxelPorosity / facts.diffusivityX, 1e-12);
  assert.doesNotMatch((await runNode(diffusivity, whole, PERIODIC)).warnings.join(), /does not repeat/);
  assertWarns(await runNode(diffusivity, cropped, PERIODIC), /does not repeat along y:/);
  assertWarns(await runNode(permeability, whole, { axis: 'x' }), /pores across, so its closed sides hold back/);
  await assert.rejects(runNode(diffusivity, { field: plug.field, c: plug.c }, PERIODIC), /Only a box can repeat/);
});

test('a thin wall is named with its width and the change on a coarser grid', async () => {
  const [thin, thick] = await Promise.all(
    [2, 4].map((voxels) =>
      runNode(
        conductivity,
        scan([16, 2, 2], (x) => x < voxels / 16),
        { ...PERIODIC, axis: 'y' },
      ),
    ),
  );
  assertWarns(thin, /only 2 voxels thick/);
  assert.deepEqual([thick.warnings, thick.facts.wallVoxels], [[], 4]);
  // Every other voxel of a wall of three is a wall of two.
  const odd = await runNode(
    conductivity,
    scan([16, 2, 2], (x) => x < 3 / 16),
    { ...PERIODIC, axis: 'y' },
  );
  assertClose(odd.facts.gridError, 1 / 3, 1e-6);
  assertWarns(odd, /changes by 33.3% on a grid half as fine/);
});

test('the solid of a scan is all but 0, a phase, or what passes a threshold', async () => {
  const field = gridFrom([20, 2, 2], (x) => (x < 0.5 ? 0 : x < 0.8 ? 85 : 170));
  const share = async (params, inputs) =>
    (await runNode(conductivity, { field, ...inputs }, { axis: 'y', ...params })).facts.conductivityY;
  for (const [params, expected] of [
    [{}, 0.5],
    [{ phase: 85 }, 0.3],
    [{ threshold: 100 }, 0.2],
  ])
    assertClose(await share(params), expected, 1e-6);
  assertClose(await share({}, { c: level(85) }), 0.8, 1e-6);
  await assert.rejects(share({ phase: 1 }), /No sample is 1: the scan's values are 0, 85, 170/);
  await assert.rejects(share({ phase: 85 }, { c: level(1) }), /Leave Phase and Threshold empty/);
  await assert.rejects(share({}, { field: lattice }), /Link one to "c"/);
  assertWarns(await runNode(conductivity, { field: gridFrom([20, 2, 2], (x) => x) }), /Set Threshold/);
});

test("a field is cut to its own sheet, and a part's figures are those of its shape", async () => {
  // A square plate of side 0.6 in the middle of its grid, whose wall of 0.1 has round rims.
  const provenance = { surfaceBox: { min: [0.2, 0.2, 0.5], max: [0.8, 0.8, 0.5] }, points: null, steps: {} };
  const beyond = (x) => Math.max(0, Math.abs(x - 0.5) - 0.3);
  const plate = { ...gridFrom([41, 41, 41], (x, y, z) => Math.hypot(beyond(x), beyond(y), z - 0.5)), provenance };
  const pressed = async (flatFaces) =>
    (await runNode(stiffness, { field: plate, c: level(0.05) }, { size: 18, axis: 'x', flatFaces })).facts;
  const flat = await pressed(true);
  assert.deepEqual(flat.voxels, [18, 18, 3]);
  assertClose(flat.modulusX, 1, 1e-4);
  assert.ok((await pressed(false)).modulusX < 0.97);

  const solid = await runNode(stiffness, { field: plug.field, c: level(4) }, { size: 16 });
  assertClose(solid.facts.modulusZ, 1, 1e-4);
  assertWarns(solid, /narrows toward its ends along x and y/);
  const { facts } = await runNode(diffusivity, { field: plug.field, c: plug.c }, { size: 32, axis: 'z' });
  assertClose(facts.voxelPorosity, 0.7, 0.01);
  assert.deepEqual([facts.boundary, facts.scheme], ['finite', 'hexahedra']);
});

test('a lattice is one periodic cell, whose density is true even on few voxels', async () => {
  const { facts, warnings } = await runNode(diffusivity, { field: lattice, c: level(0.2) }, { size: 20, axis: 'x' });
  assert.deepEqual(
    [facts.boundary, facts.voxels, warnings.filter((text) => /repeat/.test(text))],
    ['periodic', [20, 20, 20], []],
  );
  // Steiner's formula for a sheet on a surface of area 2.3526 a² and Euler characteristic −4.
  const steiner = (share) => 2 * 2.3526 * share - ((16 * Math.PI) / 3) * share ** 3;
  const sampleAt = samplerOf(lattice, { boundary: 'auto', size: 32 }, silent);
  for (let share = 0.02; share < 0.1; share += 0.01) {
    const { phases } = sampleAt(4 * share).voxels;
    assertClose(phases.reduce((a, b) => a + b) / phases.length / steiner(share), 1, 0.01);
  }
});

test('a costly search meets a target in a handful of solves, keeps to its side of a limit, and knows the ends', () => {
  const allowed = { low: { c: 0.05 }, high: { c: 1 } };
  const curves = [
    [1.5, (c) => c + 2 * c ** 3],
    [-3, (c) => (1.05 - c) ** 2.5 / (1 + c)],
    [1.5, (c) => Math.ceil(20 * c) ** 2],
  ];
  for (const [index, [power, valueAt]] of curves.entries()) {
    for (const demand of ['near', 'least', 'most']) {
      for (const level of [0.02, 0.08, 0.3, 0.62, 0.93, 1.04]) {
        const [known, target, isSmooth] = [new Map(), valueAt(level) * 1.001, index < 2];
        const at = (c) => known.set(c, valueAt(c)).get(c);
        const { c, reached } = searchCostly({ at, known, power }, demand, target, allowed);
        assert.ok(known.size <= (isSmooth ? 6 : 12), `${known.size} solves`);
        if (reached && demand !== 'near') assert.equal(valueAt(c) > target, demand === 'least');
        if (!isSmooth) continue;
        if (level > 0.05 && level < 1) assertClose(reached && valueAt(c) / target, 1, 0.0101);
        else assert.deepEqual([c, reached && demand === 'near'], [level > 1 ? 1 : 0.05, false]);
      }
    }
  }
});

test('Optimize c aims at a modulus or a permeability, or keeps to one', async () => {
  const settings = { material: 'titanium', size: 16 };
  const choose = (wishes) => runNode(optimize, { range: plug.range, field: lattice }, { ...settings, ...wishes });
  const stiff = await choose({ modulus: 30 });
  const { modulusZ } = (await runNode(stiffness, { field: lattice, c: stiff.c }, settings)).facts;
  assertClose(modulusZ, 30, 0.3);
  assert.deepEqual([stiff.facts.modulus, stiff.facts.limit, stiff.facts.solves <= 6], [modulusZ, null, true]);
  const open = await choose({ permeability: 0.04 });
  assertClose(
    (await runNode(permeability, { field: lattice, c: open.c }, { size: 16 })).facts.permeabilityZ,
    0.04,
    0.0008,
  );

  const held = await choose({ porosity: 0.4, leastPermeability: 0.04 });
  assert.ok(held.facts.permeability >= 0.04 && held.facts.permeability < 0.042);
  assert.equal(held.facts.limit, 'least permeability');
  const torn = await choose({ leastModulus: 30, leastPermeability: 0.04 });
  assert.ok(torn.facts.modulus >= 30);
  assertWarns(torn, /No wall meets all the limits: the permeability must be at least 0.04/);
  assertWarns(await choose({ modulus: 200 }), /200 GPa is out of reach: a thicker wall shuts pores/);
  await assert.rejects(runNode(optimize, { range: plug.range }, { modulus: 3 }), /Link the lattice or the part/);
  await assert.rejects(choose({ modulus: 3, volume: 0.5 }), /volume and modulus are set/);
});

test('curves span the safe range, and agree with the nodes', async () => {
  const settings = { size: 12, axis: 'x' };
  const { curves, trade, facts } = await runNode(
    propertyCurves,
    { field: lattice, range: plug.range },
    { ...settings, of: 'all', rows: 4, mark: 0.2 },
  );
  const [levels, moduli, conductivities, , permeabilities] = curves.columns.map(({ values }) => values);
  assert.equal(levels[0], plug.range.cMin);
  assertClose(levels[3], plug.range.cMax1, 1e-3);
  const at = { field: lattice, c: level(levels[2]) };
  assert.equal(moduli[2], (await runNode(stiffness, at, settings)).facts.modulusX);
  assert.equal(conductivities[2], (await runNode(conductivity, at, settings)).facts.conductivityX);
  assert.deepEqual([trade.columns[0].values, trade.columns[1].values], [moduli, permeabilities]);
  assert.ok(moduli[1] < 0.2 && 0.2 < moduli[2]);
  assert.ok(permeabilities[1] > facts.permeabilityAtMark && facts.permeabilityAtMark > permeabilities[2]);
});

test('CalculiX presses an exported deck to our own modulus', needsCalculix, async () => {
  // The second has two pieces between its platens, and one that lies across.
  const posts = (x, y, z) => (y < 0.4 && Math.abs(x - 0.5) > 0.1 + 0.2 * z) || (y > 0.8 && z < 0.3);
  const samples = [
    [foam(-1, 3), 'x', 'bonded'],
    [posts, 'z', 'sliding'],
    [gyroidSheet, 'y', 'sliding'],
  ];
  for (const [isSolid, axis, platens] of samples) {
    const [inputs, path] = [scan([11, 10, 9], isSolid, { steps: [0.2, 0.3, 0.25] }), join(scratchFolder(), 'part.inp')];
    const settings = { axis, platens, material: 'steel' };
    writeFileSync(path, bytesOf((await runNode(hexMesh, inputs, settings)).mesh, path));
    const { facts } = await runNode(stiffness, inputs, settings);
    assertClose(modulusByCalculix(path, 'xyz'.indexOf(axis)) / facts[`modulus${axis.toUpperCase()}`], 1, 1e-3);
  }
});

test('the files hold upright hexahedra in their places, and the nodes of each face', async () => {
  const { mesh, facts } = await runNode(
    hexMesh,
    scan([3, 2, 2], () => true, { steps: [1, 2, 3] }),
    { axis: 'x' },
  );
  assertClose((await runNode(measure, { mesh })).facts.volume, 3 * 4 * 6, 1e-9);
  const deck = bytesOf(mesh, 'a.inp').toString();
  const rowsOf = (heading) =>
    deck
      .split(`${heading}\n`)[1]
      .split('\n*')[0]
      .split('\n')
      .map((line) => line.split(',').map(Number));
  const places = rowsOf('NSET=NODES').map((row) => row.slice(1));
  const elements = rowsOf('ELSET=PART').map((row) => row.slice(1).map((node) => node - 1));
  assert.deepEqual([places.length, elements.length], [facts.meshNodes, 12]);
  for (const nodes of elements) {
    const offsets = nodes.map((node) => places[node].map((value, axis) => value - places[nodes[0]][axis]).join(''));
    assert.equal(offsets.join(' '), '000 100 120 020 003 103 123 023');
  }
  for (const [name, axis, at] of [
    ['XMIN', 0, -0.5],
    ['XMAX', 0, 2.5],
    ['YMIN', 1, -1],
    ['YMAX', 1, 3],
    ['ZMIN', 2, -1.5],
    ['ZMAX', 2, 4.5],
  ])
    assert.deepEqual(
      rowsOf(`NSET=${name}`).flat(),
      places.flatMap((place, node) => (place[axis] === at ? node + 1 : [])),
    );

  const file = bytesOf(mesh, 'a.vtu');
  const arrayOf = (name, Type) => {
    const start =
      file.indexOf('\n_') + 2 + Number(new RegExp(`Name="${name}".*offset="(\\d+)"`).exec(file.toString('latin1'))[1]);
    return [...new Type(Uint8Array.from(file.subarray(start + 4, start + 4 + file.readUint32LE(start))).buffer)];
  };
  assert.deepEqual(
    [arrayOf('Points', Float64Array), arrayOf('connectivity', Int32Array)],
    [places.flat(), elements.flat()],
  );
  assert.deepEqual(
    [arrayOf('offsets', Int32Array), arrayOf('types', Uint8Array)],
    [elements.map((_, i) => 8 * i + 8), elements.map(() => 12)],
  );
  assert.throws(() => bytesOf({ ...mesh, specimen: undefined }, 'a.inp'), /Wire the solid to Hex Mesh/);
});
