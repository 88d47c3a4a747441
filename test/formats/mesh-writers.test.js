import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { decimalWriter, OVERSHOOT } from '../../src/formats/writers/digits.ts';
import { meshSheet } from '../../src/kernels/meshing/mesh.ts';
import { assertClose, gridFrom } from '../support/fields.js';
import { exported, needsTool, read3mf, readPly, readStl } from '../support/print-readers.js';
import { scratchFolder } from '../support/scratch.js';
import { closedManifold, gyroidGrid, meshVolume, welded } from '../support/solids.js';

// Far from the origin, capped at the border, and with many samples equal to the level.
const grid = gyroidGrid(22, 1e6);
const sheet = meshSheet({ ...grid, values: grid.values.map((value) => Math.round(4 * value)) }, 2, 'vertex');
const topology = closedManifold(sheet);
const volume = meshVolume(sheet);

for (const [file, read] of Object.entries({ 'a.stl': readStl, 'a.3MF': read3mf })) {
  test(`${file} welds to the same closed surface, standing at the origin`, async () => {
    const mesh = welded(read(await exported(sheet, file)));
    assert.deepEqual(closedManifold(mesh), topology);
    assertClose(meshVolume(mesh) / volume, 1, 1e-5);
    assert.equal(
      mesh.positions.reduce((a, b) => Math.min(a, b)),
      0,
    );
  });
}

test('STL normals point outward, and a triangle without area has none', async () => {
  const positions = Float64Array.of(0, 0, 0, 0, 2, 0, 0, 0, 2);
  const mesh = { kind: 'mesh', positions, triangles: Uint32Array.of(0, 1, 2, 0, 0, 1) };
  const bytes = await exported(mesh, 'a.stl');
  assert.deepEqual(readStl(bytes).normals.map(String), ['1,0,0', '0,0,0']);
  assert.doesNotMatch(bytes.toString('latin1', 0, 5), /solid/i);
  assert.deepEqual(read3mf(await exported(mesh, 'a.3mf')), {
    unit: 'millimeter',
    positions: [...positions],
    triangles: [0, 1, 2],
  });
});

test('PLY keeps doubles, triangles and the scalar, whatever its name', async () => {
  const values = Float32Array.from({ length: sheet.positions.length / 3 }, (_, i) => (i ? i / 8 : NaN));
  const scalar = { name: 'Wall\nelement x 1', unit: 'mm', values };
  const { positions, triangles, vertices } = readPly(await exported({ ...sheet, scalar }, 'a.ply'));
  assert.deepEqual(Float64Array.from(positions), sheet.positions);
  assert.deepEqual(Uint32Array.from(triangles), sheet.triangles);
  assert.deepEqual(
    vertices.map((vertex) => vertex.wall_element_x_1),
    [...values],
  );
});

test('points go to PLY and CSV exactly', async () => {
  const points = { kind: 'points', positions: Float64Array.of(1e6 + 0.1, -2, 3, 4, 5, 6) };
  assert.deepEqual(readPly(await exported(points, 'a.ply')).positions, [...points.positions]);
  assert.equal(String(await exported(points, 'a.csv')), 'x,y,z\n1000000.1,-2,3\n4,5,6\n');
});

test('VTI gives the lattice, then the samples with x fastest', async () => {
  const ramp = gridFrom([3, 2, 2], (x, y, z) => x + 10 * y + 100 * z, { min: [1, 2, 3], max: [2, 4, 6] });
  const bytes = await exported(ramp, 'a.vti');
  assert.match(String(bytes), /WholeExtent="0 2 0 1 0 1" Origin="1 2 3" Spacing="0.5 2 3"[^]*type="Float32"/);
  const start = bytes.indexOf('_', bytes.indexOf('<AppendedData encoding="raw">')) + 1;
  assert.equal(bytes.readUInt32LE(start), 48);
  assert.deepEqual(
    [0, 1, 3, 6].map((i) => bytes.readFloatLE(start + 4 + 4 * i)),
    [321, 321.5, 341, 621],
  );
  assert.equal(bytes.toString('latin1', start + 52), '\n</AppendedData>\n</VTKFile>\n');
});

async function judged(context, file, program, ...args) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, file), await exported(sheet, file));
  const output = execFileSync(program, [...args, file], { cwd, encoding: 'utf8' });
  return (label) => new RegExp(`${label}\\s*[:=]\\s*(\\S+)`).exec(output)[1];
}

test('admesh finds nothing to repair in an STL', needsTool('admesh'), async (context) => {
  const said = await judged(context, 'a.stl', 'admesh');
  for (const fault of [
    'Total disconnected facets',
    'Degenerate facets',
    'Facets reversed',
    'Backwards edges',
    'Normals fixed',
  ]) {
    assert.equal(said(fault), '0', fault);
  }
  assert.equal(Number(said('Number of parts')), topology.shells);
  assertClose(Number(said('Volume')) / volume, 1, 1e-3);
});

test('PrusaSlicer finds STL and 3MF manifold, with the same volume', needsTool('prusa-slicer'), async (context) => {
  for (const file of ['a.stl', 'a.3mf']) {
    const said = await judged(context, file, 'prusa-slicer', '--datadir', 'settings', '--info');
    assert.equal(said('manifold'), 'yes');
    assert.equal(Number(said('number_of_facets')), sheet.triangles.length / 3);
    assertClose(Number(said('volume')) / volume, 1, 1e-3);
  }
});

test('decimals written as bytes read back within half their last digit', () => {
  const numbers = fc.tuple(fc.double({ min: -10, max: 10, noNaN: true }), fc.integer({ min: -12, max: 22 }));
  fc.assert(
    fc.property(numbers, fc.integer({ min: 0, max: 40 }), ([digits, power], decimals) => {
      const [value, bytes] = [digits * 10 ** power, Buffer.alloc(decimals + 25 + OVERSHOOT)];
      const end = decimalWriter(decimals)(new DataView(bytes.buffer), 0, value);
      assert.ok(end <= decimals + 25);
      const error = Math.abs(Number(bytes.toString('latin1', 0, end)) - value);
      assert.ok(error <= 0.5 * 10 ** -decimals + 1e-15 * Math.abs(value), bytes.toString());
    }),
    { seed: 1, numRuns: 2000 },
  );
});
