import assert from 'node:assert/strict';
import { test } from 'node:test';
import { extensionsFor, kindsFor } from '../../src/formats/write.ts';
import { grade } from '../../src/nodes/field/grade.ts';
import { exportFile } from '../../src/nodes/output/export.ts';
import { mesh } from '../../src/nodes/output/mesh.ts';
import { slice } from '../../src/nodes/output/slice.ts';
import { isosurface } from '../../src/nodes/surface/isosurface.ts';
import { defaultParams } from '../../src/runtime/node.ts';
import { paramProblem } from '../../src/runtime/params.ts';
import { cube, level } from '../support/design.js';
import { assertClose, gridFrom } from '../support/fields.js';
import { runNode } from '../support/nodes.js';
import { exported, streamExport } from '../support/print-readers.js';
import { gyroidGrid, meshVolume, quadricSpline } from '../support/solids.js';

const ball = { field: quadricSpline(), c: level(100) };
const BALL_VOLUME = (4000 / 3) * Math.PI;

test('Slice makes layers as far apart as its samples, unless given a height', async () => {
  const { facts, warnings } = await runNode(slice, ball, { resolution: 131 });
  assert.deepEqual([facts.layers, warnings], [100, []]);
  assertClose(facts.layerHeight, 0.2, 1e-4);
  assertClose(facts.volume / BALL_VOLUME, 1, 0.001);
  for (const side of facts.size) assertClose(side, 20, 0.01);
  assert.equal((await runNode(slice, ball, { layer: 0.5 })).facts.layers, 40);
});

test('automatic layers keep the volume of a plate that is no whole number of samples thick', async () => {
  const field = gridFrom([21, 21, 21], (x, y, z) => Math.abs(z), { min: [-10, -10, -10], max: [10, 10, 10] });
  const { facts, warnings } = await runNode(slice, { field, c: level(1.7) }, { resolution: 21 });
  assert.deepEqual([facts.layers, warnings], [11, []]);
  assertClose(facts.volume / (20 * 20 * 3.4), 1, 0.001);
});

/** The distance to a ball's surface, in a field that reaches 0.4 radii beyond it. */
function shell(radius) {
  const grid = gridFrom([57, 57, 57], (x, y, z) => Math.abs(Math.hypot(x, y, z) - radius), cube(1.4 * radius));
  return { ...grid, provenance: { surfaceBox: cube(radius), points: null, steps: { distance: radius / 20 } } };
}

test('a wall that outgrows its field is said to be cut flat', async () => {
  for (const node of [slice, mesh]) {
    assert.deepEqual((await runNode(node, { field: shell(10), c: level(3.9) })).warnings, []);
    assert.match(
      (await runNode(node, { field: shell(10), c: level(5) })).warnings[0],
      /cut flat.*wall of 8 mm or less/,
    );
  }
});

test("a wall or a part that is lost between a printer's pixels is named", async () => {
  for (const file of ['a.sl1s', 'a.zip']) {
    const written = async (radius, c, field = shell(radius)) => {
      const { slices } = await runNode(slice, { field, c: level(c) }, { layer: radius / 50 });
      return runNode(exportFile, { data: slices }, { file, check: false });
    };
    assert.deepEqual((await written(0.5, 0.06)).warnings, []);
    assert.match((await written(0.5, 0.02)).warnings[0], /wall of about 0.04 mm is under 2 .* Choose a wall of 0.1 mm/);
    const { grid: thinned } = await runNode(grade, { field: shell(0.5) }, { factor: '1 / 3' });
    assert.match((await written(0.5, 0.06, thinned)).warnings[0], /wall of about 0.04 mm is under 2 /);
    await assert.rejects(written(0.01, 0.001), /0.02\d+ mm wide.*blank. Check the unit/);
  }
});

test('an empty sheet, and layers that are too thick or too many, are refused with the cause', async () => {
  for (const node of [slice, mesh]) {
    await assert.rejects(runNode(node, { ...ball, c: level(-1) }, { size: 20 }), /sheet is empty.*c = -1\. Raise c/);
  }
  await assert.rejects(runNode(slice, ball, { layer: 50 }), /Layers of 50 mm miss the sheet, which is 20 mm tall/);
  await assert.rejects(runNode(slice, ball, { layer: 1e-6 }), /layers are more than the limit/);
});

test('samples or layers too coarse for the wall draw a warning', async () => {
  const wall = gridFrom([41, 2, 2], (x) => Math.abs(x - 0.5));
  const inputs = { field: { ...wall, provenance: { surfaceBox: wall.box, points: 9, steps: {} } }, c: level(0.01) };
  const warningsOf = async (node, params) => (await runNode(node, inputs, params)).warnings.join('\n');
  assert.equal(await warningsOf(slice, {}), '');
  assert.match(await warningsOf(slice, { resolution: 21 }), /^Samples 0.05 mm apart.*resolution to 101\.$/);
  assert.match(await warningsOf(slice, { layer: 0.1 }), /^Layers of 0.1 mm are thicker than the wall of about 0.02 mm/);
  assert.match(await warningsOf(slice, { layer: 0.4 }), /1 mm tall, but in whole layers it comes to 1.2 mm/);
  assert.match(await warningsOf(mesh, {}), /grid size to 101/);
});

test('Mesh samples a spline at its size', async () => {
  const result = await runNode(mesh, ball, { size: 60 });
  assertClose(meshVolume(result.mesh) / BALL_VOLUME, 1, 0.003);
  assert.equal(result.facts.euler, 2);
});

test('Mesh and Slice follow the construction that c came from', async () => {
  const field = gridFrom([2, 2, 2], (x, y) => Math.abs(x - y));
  const eulerOf = async (c, params) => (await runNode(mesh, { field, c }, params)).facts.euler;
  assert.equal(await eulerOf(level(0.3)), 4);
  assert.equal(await eulerOf(level(0.3, 'cell')), 2);
  assert.equal(await eulerOf(level(0.3, 'cell'), { construction: 'vertex' }), 4);
  assert.equal((await runNode(slice, { field, c: level(0.3, 'cell') })).slices.construction, 'cell');
});

const radius = (x, y, z) => Math.hypot(x - 0.5, y - 0.5, z - 0.5);
const ballVolume = (r) => (4 / 3) * Math.PI * r ** 3;
const labelled = gridFrom([48, 48, 48], (...p) => (radius(...p) < 0.25 ? 170 : radius(...p) < 0.4 ? 85 : 0));

test('Isosurface finds the level between dark and bright by itself', async () => {
  const grid = gridFrom(
    [40, 40, 40],
    (...p) => 600 + 400 * Math.tanh(40 * (radius(...p) - 0.35)) + 9 * Math.sin(1e4 * p[0]),
  );
  const result = await runNode(isosurface, { grid });
  assertClose(result.facts.level, 600, 30);
  assertClose(meshVolume(result.mesh) / ballVolume(0.35), 1, 0.03);
  assert.deepEqual(result.warnings, []);
});

test('Isosurface bounds one phase of a labelled scan, and suggests that when none is chosen', async () => {
  const middle = await runNode(isosurface, { grid: labelled }, { phase: 85 });
  assertClose(meshVolume(middle.mesh) / (ballVolume(0.4) - ballVolume(0.25)), 1, 0.02);
  const { facts, warnings } = await runNode(isosurface, { grid: labelled });
  assert.equal(facts.level, 42.5);
  assert.match(warnings[0], /values are 0, 85, 170\. Set Phase/);
});

test('Isosurface says what the grid holds when there is no such surface', async () => {
  await assert.rejects(runNode(isosurface, { grid: labelled }, { phase: 1 }), /No sample is 1.*0, 85, 170/);
  const ramp = gridFrom([30, 2, 2], (x) => x);
  await assert.rejects(runNode(isosurface, { grid: ramp }, { level: 2 }), /level 2: its values run from 0 to 1/);
  await assert.rejects(runNode(isosurface, { grid: gridFrom([2, 2, 2], () => 7) }), /Every sample of the grid is 7/);
});

test('Export takes only a plain file name with a known extension', () => {
  const problem = (name) => paramProblem('file', exportFile.params.file, name);
  for (const name of ['a.slc', 'Gyroid 0.6 (v2).STL', 'kość.3mf', 'console.csv']) assert.equal(problem(name), null);
  const folders = ['', '../a.slc', 'out/a.slc', '/a.slc', 'out\\a.slc', 'C:a.slc', 'a..slc', '.slc', '.a.slc'];
  const oddities = ['NUL.slc', 'com1.tar.zip', 'a.slc ', 'a\n.slc', 'a\0.slc', 'a\u202e.slc', `${'é'.repeat(99)}.slc`];
  for (const name of [...folders, ...oddities]) assert.match(problem(name), /Give a plain file name/, name);
  for (const name of ['a', 'a.gcode', 'a.constructor'])
    assert.match(problem(name), /End the name with \.slc, \.cli.* or \.csv/);
});

test('extensions and kinds find each other, and a wrong pairing says what to wire', async () => {
  assert.deepEqual(kindsFor('out.d/Part.PLY'), ['mesh', 'solid', 'points']);
  assert.deepEqual(extensionsFor('mesh'), ['.stl', '.3mf', '.ply']);
  assert.deepEqual(extensionsFor('number'), []);
  const { slices } = await runNode(slice, ball, { resolution: 20 });
  await assert.rejects(
    runNode(exportFile, { data: slices }, { file: 'a.stl' }),
    /\.stl file cannot hold slices\. Wire a mesh from Mesh or a solid from Fill instead, or end the name with \.slc/,
  );
});

test('Export shows only the parameters that matter to its format', () => {
  const shown = (params) =>
    Object.entries(exportFile.params)
      .filter(([, { when }]) => when?.({ ...defaultParams(exportFile), ...params }))
      .map(([name]) => name)
      .join(' ');
  assert.equal(shown({ file: 'a.npy', printer: 'custom' }), '');
  assert.equal(shown({ file: 'a.CLI' }), 'keepCoordinates binary');
  assert.equal(shown({ file: 'a.sl1' }), 'printer exposure firstExposure up plate islands check');
  assert.equal(
    shown({ file: 'a.zip', printer: 'custom', islands: 'prop' }),
    'printer pixelsX pixelsY screenX screenY maxHeight mirror up plate islands propWidth check',
  );
});

test('Export reports the size of every format before writing it', async () => {
  const inputs = { field: gyroidGrid(30), c: level(0.5) };
  const values = [
    (await runNode(slice, inputs, { resolution: 60, layer: 1 })).slices,
    (await runNode(mesh, inputs)).mesh,
    inputs.field,
    ball.field,
    { kind: 'table', columns: [{ name: 'v', values: Float64Array.from(inputs.field.values) }] },
  ];
  for (const data of values) {
    for (const extension of extensionsFor(data.kind)) {
      const file = `a${extension}`;
      const { facts } = await runNode(exportFile, { data }, { file });
      const tolerance = /stl|ply|npy|vti|spline/.test(file) ? 0 : 0.15;
      assertClose(facts.bytes / (await exported(data, file)).length, 1, tolerance, `the size of ${file}`);
    }
  }
});

test('Export warns of a very large file, of thick resin layers, and of coordinates kept far from the origin', async () => {
  const warningsOf = async (data, params) => (await runNode(exportFile, { data }, params)).warnings.join();
  const far = {
    kind: 'mesh',
    positions: Float64Array.of(1e6, 0, 0, 1e6, 1, 0, 1e6, 0, 1),
    triangles: Uint32Array.of(0, 1, 2),
  };
  assert.match(await warningsOf({ ...far, triangles: new Uint32Array(6e7) }, { file: 'a.stl' }), /about 1 GB/);
  assert.match(await warningsOf(far, { file: 'a.stl', keepCoordinates: true }), /1,000,000 mm from the origin/);
  const moved = await runNode(exportFile, { data: far }, { file: 'a.stl' });
  assert.deepEqual([moved.facts.shift, moved.warnings], [[-1e6, 0, 0], []]);
  const { slices } = await runNode(slice, ball, { layer: 5 });
  assert.match(await warningsOf(slices, { file: 'a.sl1' }), /Layers of 5 mm are thicker than resin/);
});

test('Export streams in chunks of a mebibyte, tracing layers only as they are taken', async () => {
  const { slices } = await runNode(slice, { field: gyroidGrid(30), c: level(0.5) }, { layer: 0.02 });
  const seen = [];
  let done = 0;
  const write = async (chunk) => void seen.push({ length: chunk.length, done });
  await streamExport(slices, { file: 'a.slc' }, write, (fraction) => (done = fraction));
  assert.ok(seen.length > 10 && seen.slice(0, -1).every(({ length }) => length === 2 ** 20));
  assert.ok(seen[0].done < 0.1 && done > 0.8);

  // Were layers traced ahead, those after the first chunk would not see this change.
  let bytes = 0;
  await streamExport(slices, { file: 'a.slc' }, async (chunk) => {
    bytes += chunk.length;
    slices.field.values.fill(9);
  });
  assert.ok(bytes < 2 ** 21);
});
