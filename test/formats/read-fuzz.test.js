import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { unzipSync } from 'fflate';
import { readData } from '../../src/formats/read.ts';
import { countOf } from '../../src/kernels/geometry/lattice.ts';
import { InputError } from '../../src/kernels/support/errors.ts';
import { seededRandom } from '../../src/kernels/support/random.ts';
import { contentsOf, nrrd, RAMP, threeMf, written, zip } from '../support/data-sets.js';
import { fixture, join, MESH_FILES, npy, pack, POINT_FILES, read } from '../support/input-files.js';

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 300);
const INSERTS = [
  '-1',
  '0',
  '99999999999',
  '1e999',
  'nan',
  '\n',
  ' ',
  ',',
  '"',
  '#',
  '\\',
  '\xff\xff\xff\xff',
  '\0\0\0\0',
  'constructor',
];
const FILES = {
  ...POINT_FILES,
  ...MESH_FILES,
  ...Object.fromEntries(
    readdirSync(new URL('../fixtures/input', import.meta.url))
      .filter((name) => !name.endsWith('.md'))
      .map((name) => [name, fixture(`input/${name}`)]),
  ),
  'volume.npy': npy('>i2', [2, 2, 2], pack('Int16', [1, 2, 3, 4, 5, 6, 7, 8]), true),
  'ramp.spline': fixture('v1/ramp.spline'),
};

const MODEL = `<model unit="inch"><resources><object id="1"><mesh><vertices><vertex x="0" y="0" z="0"/><vertex x="1" y="0" z="0"/><vertex x="0" y="1.5" z="2"/></vertices><triangles><triangle v1="0" v2="1" v3="2"/></triangles><b:beamlattice radius="1"><b:beam v1="0" v2="2" r1="2"/></b:beamlattice></mesh></object><object id="2"><components><component objectid="1" transform="1 0 0 0 1 0 0 0 -1 5 0 0"/></components></object></resources><build><item objectid="2"/></build></model>`;
const NRRD = ['type: uint8', 'dimension: 3', 'sizes: 7 5 3', 'space: LPS', 'space directions: (1,0,0) (0,1,0) (0,0,2)'];
const WORKBOOK = unzipSync(contentsOf(written('surfaces')['points.xlsx'])['points.xlsx']);
const alone = (name, content, options) => [name, { contents: { [name]: content }, options }];
/** A part is changed inside its archive, whose checksum would otherwise stop every change at the door. */
const inside = (name, content, wrap) => [name, { contents: { [name]: content }, wrap }];
const SETS = Object.fromEntries([
  ...Object.entries(FILES).map(([name, content]) => alone(name, content)),
  ...Object.entries({ ...written('scans'), ...written('surfaces') }).map(([name, path]) => [
    name,
    { contents: contentsOf(path) },
  ]),
  alone('raw.nrrd', nrrd([...NRRD, 'encoding: raw'], RAMP)),
  alone('gzip.nrrd', nrrd([...NRRD, 'encoding: gzip'], gzipSync(Buffer.from(RAMP)))),
  alone('bare.raw', RAMP, { shape: '7x5x3' }),
  alone('values.txt', RAMP.join(' '), { shape: '7x5x3' }),
  alone(
    'voxels.txt',
    RAMP.map((i) => `${i % 4} ${(i >> 2) % 4} ${i >> 4} ${i}\n`)
      .slice(0, 64)
      .join(''),
  ),
  alone('listed.txt', '0 0 0\n1 2 1\n2 4 1\n', { as: 'volume' }),
  alone('lines.obj', 'v 0 0 0\nv 1 0 0\nv 0 1 0\nl 1 2 -1\n'),
  alone(
    'edges.ply',
    'ply\nformat ascii 1.0\nelement vertex 2\nproperty float x\nproperty float y\nproperty float z\nelement edge 1\nproperty int vertex1\nproperty int vertex2\nend_header\n0 0 0 1 1 1 0 1',
  ),
  alone(
    'mesh.json',
    '{"points": [[0, 0, 0], {"x": 1, "y": 2, "z": 3}, [4, 5, 7]], "faces": [[0, 1, 2]], "edges": [0, 1]}',
  ),
  alone('points.xyz.gz', gzipSync(POINT_FILES['plain.xyz'])),
  alone('points.zip', zip({ 'README.txt': 'x', 'a.xyz': POINT_FILES['plain.xyz'] })),
  inside('model.3mf', MODEL, threeMf),
  inside('sheet.xlsx', WORKBOOK['xl/worksheets/sheet2.xml'], (sheet) =>
    zip({ ...WORKBOOK, 'xl/worksheets/sheet2.xml': sheet }),
  ),
]);

function mutated(bytes, random) {
  const below = (limit) => Math.floor(random() * limit);
  const at = below(bytes.length);
  const [before, insert] = [bytes.subarray(0, at), INSERTS[below(INSERTS.length)]];
  return [
    () => before,
    () => join(before, [below(256)], bytes.subarray(at + 1)),
    () => join(before, [bytes[at] ^ (1 << below(8))], bytes.subarray(at + 1)),
    () => join(before, insert, bytes.subarray(at + insert.length)),
    () => join(before, insert, bytes.subarray(at)),
    () => join(before, bytes.subarray(below(bytes.length))),
  ][below(6)]();
}

function assertSound({ positions, triangles = [], struts = [], values, controls, shape, box }) {
  const numbers = positions ?? values ?? controls;
  assert.ok(numbers.length > 0 && numbers.every(Number.isFinite));
  assert.ok(shape ? numbers.length === countOf(shape) : numbers.length % 3 === 0);
  assert.ok(triangles.length % 3 === 0 && triangles.every((vertex) => vertex < numbers.length / 3));
  assert.ok(struts.length % 2 === 0 && struts.every((vertex) => vertex < numbers.length / 3));
  assert.ok(!box || [...box.min, ...box.max].every(Number.isFinite));
}

for (const [title, { contents, options, wrap = (bytes) => bytes }] of Object.entries(SETS)) {
  test(`${title}, cut short or changed, gives a sound value or a message that names a file`, async () => {
    const whole = Object.entries(contents).map(([name, content]) => ({ name, bytes: Buffer.from(content) }));
    const random = seededRandom(whole[0].bytes.length);
    // Each LAZ file starts a decoder of its own, and each workbook waits on timers.
    for (let round = 0; round < (/\.(laz|xlsx)$/.test(title) ? ROUNDS / 10 : ROUNDS); round++) {
      const victim = Math.floor(round / 3) % whole.length;
      let { bytes } = whole[victim];
      for (let change = 0; change <= round % 3; change++) bytes = mutated(bytes, random);
      const files = whole.with(victim, { name: whole[victim].name, bytes: wrap(bytes) });
      const result = await readData(files, options).catch((error) => {
        const isNamed = files.some(({ name }) => error.message?.startsWith(`${name}: `));
        assert.ok(error instanceof InputError && isNamed, `round ${round}: ${error.stack}`);
      });
      if (result) assertSound(result.value);
    }
  });
}

test('a binary file that is cut short is always refused', async () => {
  for (const [name, content] of Object.entries(FILES)) {
    if (typeof content === 'string' || /\.(tif|laz)$/.test(name)) continue;
    for (let length = 0; length < content.length; length++) {
      await assert.rejects(read(name, content.subarray(0, length)), InputError, `${name} cut to ${length} bytes`);
    }
  }
});
