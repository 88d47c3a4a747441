import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { familyOf } from '../../src/formats/input-formats.ts';
import { readData } from '../../src/formats/read.ts';
import { boundsOf } from '../../src/kernels/geometry/lattice.ts';
import { triangleAreas } from '../../src/kernels/triangles/area.ts';
import { assertClose } from '../support/fields.js';
import { fixture, join, MESH_FILES, pack, POINT_FILES, read, refuses, TETRAHEDRON } from '../support/input-files.js';
import { needsShared, sharedPath } from '../support/shared.js';

const positions = Float64Array.from(TETRAHEDRON.vertices.flat());
const triangles = Uint32Array.from(TETRAHEDRON.faces.flat());
const ply = (format, count, more = '') =>
  `ply\nformat ${format} 1.0\nelement vertex ${count}\nproperty double x\nproperty double y\nproperty double z\n${more}end_header\n`;

for (const [files, value] of [
  [POINT_FILES, { kind: 'points', positions }],
  [MESH_FILES, { kind: 'mesh', positions, triangles }],
]) {
  for (const [name, content] of Object.entries(files)) {
    test(`${name} is read under any name`, async () => {
      assert.ok(familyOf(name));
      for (const alias of [name, name.toUpperCase(), 'no-extension', 'wrong.txt']) {
        assert.deepEqual(await read(alias, content), { value, warnings: [] }, alias);
      }
    });
    if (typeof content !== 'string') continue;
    test(`${name} is read with any line end, byte-order mark or UTF-16`, async () => {
      const wide = (text) => Buffer.from(text, 'utf16le');
      const variants = [
        content.replaceAll('\n', '\r\n'),
        content.replaceAll('\n', '\r'),
        content.trimEnd(),
        `\uFEFF${content}`,
        wide(content),
        wide(`\uFEFF${content}`),
        wide(`\uFEFF${content}`).swap16(),
      ];
      for (const variant of variants) assert.deepEqual(await read('no-extension', variant), { value, warnings: [] });
    });
  }
}

test(
  "other projects' files give the counts and bounds that their own readers give",
  needsShared('formats'),
  async () => {
    const expected = JSON.parse(readFileSync(sharedPath('formats/expected.json'), 'utf8'));
    for (const [name, { bounds, ...counts }] of Object.entries(expected)) {
      const { value, warnings } = await read(name, readFileSync(sharedPath(`formats/${name}`)));
      const found = { shape: value.shape, points: value.positions?.length / 3, triangles: value.triangles?.length / 3 };
      for (const [what, count] of Object.entries(counts)) assert.deepEqual(found[what], count, `${what} of ${name}`);
      assert.deepEqual(warnings, [], name);
      if (!bounds) continue;
      const { min, max } = boundsOf(value.positions);
      [...min, ...max].forEach((side, i) => assertClose(side, bounds.flat()[i], 1e-6, name));
    }
  },
);

test('a LAZ file of three chunks gives every point', async () => {
  const { value, warnings } = await read('lattice', fixture('input/lattice.laz'));
  const point = (i) => [
    995 + (i % 20) / 2,
    2000 + (Math.floor(i / 20) % 20) / 4,
    -5 + 2 * Math.floor(i / 400) + ((i * i) % 7) / 100,
  ];
  assert.equal(value.positions.length, 3 * 1200);
  value.positions.forEach((found, at) => assertClose(found, point(Math.floor(at / 3))[at % 3], 1e-9));
  assert.deepEqual(warnings, []);
});

test('PLY keeps doubles, and a first data byte that looks like a line end', async () => {
  const point = [pack('Uint32', [0x0a0a0a0a, 0x41500000]).readDoubleLE(), 0.1, 1e-9];
  for (const lineEnd of ['\n', '\r\n', '\r']) {
    const { value } = await read(
      'a.ply',
      join(ply('binary_little_endian', 1).replaceAll('\n', lineEnd), pack('Float64', point)),
    );
    assert.deepEqual([...value.positions], point);
  }
});

test('PLY triangle strips keep one orientation', async () => {
  const header = ply('ascii', 4, 'element tristrips 1\nproperty list int int vertex_indices\n');
  const { value } = await read('a.ply', `${header}0 0 0\n1 0 0\n0 1 0\n1 1 0\n8 0 1 2 3 -1 3 2 1\n`);
  assert.deepEqual([...value.triangles], [0, 1, 2, 2, 1, 3, 3, 2, 1]);
});

test('a concave face is covered once, in its own orientation, from whichever corner it starts', async () => {
  const outline = [
    [0, 0],
    [2, 0],
    [2, 1],
    [1, 1],
    [1, 2],
    [0, 2],
  ];
  for (const turn of [1, -1]) {
    for (let start = 0; start < 6; start++) {
      const face = outline.map((_, i) => ((6 + start + turn * i) % 6) + 1);
      const { value } = await read(
        'a.obj',
        `${outline.map(([u, v]) => `v 5 ${u} ${v}\n`).join('')}f ${face.join(' ')}`,
      );
      let signed = 0;
      for (let at = 0; at < value.triangles.length; at += 3) {
        const [a, b, c] = Array.from(value.triangles.subarray(at, at + 3), (vertex) => outline[vertex]);
        signed += ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
      }
      assert.deepEqual([triangleAreas(value).reduce((sum, area) => sum + area), signed], [3, 3 * turn]);
    }
  }
});

test('STL corners are welded, also in a mesh that outgrows the first hash table', async () => {
  const corners = Array.from({ length: 3000 }, (_, i) => [i, i + 1, i + 2].flatMap((n) => [n, n % 2, i % 2 ? 0 : -0]));
  const body = corners.flatMap((triangle) => [pack('Float32', [0, 0, 0, ...triangle]), [0, 0]]);
  const { value } = await read('a.stl', join(Buffer.alloc(80), pack('Uint32', [3000]), ...body));
  assert.equal(value.positions.length / 3, 3002);
  assert.deepEqual(
    [...value.triangles],
    corners.flatMap((_, i) => [i, i + 1, i + 2]),
  );
});

test('OFF may have its counts stuck to the keyword, or no keyword', async () => {
  for (const start of ['OFF3 1 0', 'COFF 3 1 0', '3 1 0']) {
    const { value } = await read('a.off', `${start}\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n`);
    assert.deepEqual([...value.triangles], [0, 1, 2]);
  }
});

test('vertices that are not finite go, with their triangles and a count', async () => {
  const { value, warnings } = await read('a.obj', 'v nan 0 0\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\nf 2 3 4\n');
  assert.deepEqual([...value.positions], [0, 0, 0, 1, 0, 0, 0, 1, 0]);
  assert.deepEqual([...value.triangles], [0, 1, 2]);
  assert.match(warnings.join(), /1 vertex .* 1 triangle/);
});

test('data beyond the declared count gets a warning', async () => {
  assert.match((await read('a.ply', `${ply('ascii', 1)}1 2 3\n4 5 6\n`)).warnings.join(), /more data than/);
});

test('a header that claims more than the file holds is refused', async () => {
  const withCount = (bytes, at) => join(bytes.subarray(0, at), pack('Uint32', [40e6]), bytes.subarray(at + 4));
  await refuses('a.ply', `${ply('binary_little_endian', 4e12)}abc`, /^a\.ply: .*4,000,000,000,000 vertices/);
  await refuses('a.ply', `${ply('ascii', 40e6)}1 2 3`, /no room for the 40,000,000 vertices/);
  await refuses('a.off', 'OFF\n40000000 1 0\n1 2 3', /no room for 40,000,000 vertices/);
  await refuses('a.stl', withCount(MESH_FILES['binary.stl'], 80), /no room for 40,000,000 triangles/);
  await refuses('a.las', withCount(POINT_FILES['version-1.4.las'], 247), /no room for 40,000,000 points/);
  await refuses('a.laz', withCount(fixture('input/lattice.laz'), 107), /cannot hold 40,000,000 points/);
  for (const name of ['text.pcd', 'binary.pcd', 'compressed.pcd']) {
    const text = Buffer.from(POINT_FILES[name]).toString('latin1');
    await refuses(name, join(text.replace('POINTS 4', 'POINTS 40000000')), /40,000,000 points/);
  }
});

test('a count past the limit is refused', async () => {
  await refuses(
    'a.off',
    join('OFF\n1 50000001 0\n', Buffer.alloc(100_000_010, ' ')),
    /more than the limit of 50,000,000/,
  );
});

test('faults are named, with their line', async () => {
  await refuses('a.ply', '', /^a\.ply: The file is empty/);
  await refuses('a.ply', `${ply('ascii', 2)}1 2 3\n4 five 6\n`, /Line 9 has "five" where a number belongs/);
  await refuses('a.ply', `${ply('ascii', 2)}1.0 2.0\n3 4 5 6\n`, /Line 8 ends where a number belongs/);
  await refuses('a.ply', ply('ascii', 1, 'property\u00A0float w\n'), /garbled keyword/);
  await refuses('a.obj', 'v 0 0 0\nf 1 2 3\n', /Face 1 names a vertex past the last/);
  await refuses('a.obj', 'v 0 0 0\nf 0 1 1\n', /Line 2 has "0"/);
  await refuses('a.stl', MESH_FILES['two-solids.stl'].replace(/endsolid.*\n$/, ''), /endsolid/);
  await refuses('a.las', '1 2 3', /does not start as a \.las file/);
  await refuses('a.xlsx', 'PK\x03\x04\0\0', /archive/);
  await refuses('a.cli', '$$HEADERSTART\n$$POLYLINE/1,1,2,0,0,1,1\n', /file of layers for a printer/);
  await assert.rejects(readData([]), /No file is chosen/);
});
