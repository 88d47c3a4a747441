// Small files in each format that Load reads, written with no help from the code under test.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { readData } from '../../src/formats/read.ts';

export const fixture = (path) => readFileSync(new URL(`../fixtures/${path}`, import.meta.url));

export const read = (name, content, options) => readData([{ name, bytes: Buffer.from(content) }], options);

export const refuses = (name, content, message, options) =>
  assert.rejects(read(name, content, options), { name: 'InputError', message });

/** Numbers as DataView types: `pack('Float32', [1, 2])`. */
export function pack(type, numbers, little = true) {
  const size = Number(/\d+/.exec(type)[0]) / 8;
  const view = new DataView(new ArrayBuffer(size * numbers.length));
  numbers.forEach((number, i) =>
    view[`set${type}`](size * i, type.startsWith('Big') ? BigInt(number) : number, little),
  );
  return Buffer.from(view.buffer);
}

export const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, 'latin1')));

export const TETRAHEDRON = {
  vertices: [
    [0, 0, 0],
    [1.5, 0, 0],
    [0, -2.25, 0],
    [0, 0, 1000.125],
  ],
  faces: [
    [0, 1, 2],
    [0, 3, 1],
    [1, 3, 2],
    [2, 3, 0],
  ],
};
const { vertices, faces } = TETRAHEDRON;
const lines = (rows, prefix = '') => rows.map((row) => `${prefix}${row.join(' ')}\n`).join('');

const plyHeader = (format) =>
  `ply\nformat ${format} 1.0\ncomment made by a test\nelement camera 1\nproperty list uchar short view\nelement vertex 4\nproperty uchar red\nproperty double x\nproperty float64 y\nproperty double z\nelement face 4\nproperty list uchar int vertex_indices\nproperty uchar flag\nend_header\n`;

const binaryPly = (format, little) =>
  join(
    plyHeader(format),
    [2],
    pack('Int16', [7, 8], little),
    ...vertices.flatMap((vertex) => [[10], pack('Float64', vertex, little)]),
    ...faces.flatMap((face) => [[3], pack('Int32', face, little), [1]]),
  );

const pcdHeader = (storage) =>
  `# .PCD v0.7\nVERSION 0.7\nFIELDS label x y z\nSIZE 1 4 4 8\nTYPE U F F F\nCOUNT 2 1 1 1\nWIDTH 2\nHEIGHT 2\nPOINTS 4\nDATA ${storage}\n`;

function compressedPcd() {
  const [x, y, z] = ['Float32', 'Float32', 'Float64'].map((type, axis) =>
    pack(
      type,
      vertices.map((vertex) => vertex[axis]),
    ),
  );
  // One label byte, a copy that repeats it seven times, then runs of literals.
  const packed = join([0, 9, 5 << 5, 0], [15], x, [15], y, [31], z);
  return join(pcdHeader('binary_compressed'), pack('Uint32', [packed.length, 72]), packed);
}

function las() {
  const header = Buffer.alloc(375);
  const fields = {
    0: join('LASF'),
    24: [1, 4],
    94: pack('Uint16', [375, 375]),
    104: [6, 30],
    131: pack('Float64', [0.125, 0.125, 0.125, 1, 2, 3]),
    247: [4],
  };
  for (const [at, bytes] of Object.entries(fields)) header.set(bytes, Number(at));
  return join(
    header,
    ...vertices.flatMap((vertex) => [
      pack(
        'Int32',
        vertex.map((value, axis) => 8 * (value - axis - 1)),
      ),
      Buffer.alloc(18),
    ]),
  );
}

export function npy(descr, shape, data, fortran = false) {
  const header = `{'descr': '${descr}', 'fortran_order': ${fortran ? 'True' : 'False'}, 'shape': (${shape.join(', ')},), }\n`;
  return join('\x93NUMPY\x01\x00', pack('Uint16', [header.length]), header, data);
}

const cornersOf = (face) => face.map((vertex) => vertices[vertex]);
const solid = (some) =>
  `solid part 1\n${some.map((face) => `facet normal 0 0 0\n outer loop\n${lines(cornersOf(face), '  vertex ')} endloop\nendfacet\n`).join('')}endsolid part 1\n`;

/** The tetrahedron's vertices. */
export const POINT_FILES = {
  'text.pcd': pcdHeader('ascii') + lines(vertices, '9 9 '),
  'binary.pcd': join(
    pcdHeader('binary'),
    ...vertices.flatMap(([x, y, z]) => [[9, 9], pack('Float32', [x, y]), pack('Float64', [z])]),
  ),
  'compressed.pcd': compressedPcd(),
  'version-1.4.las': las(),
  'points.npy': npy('<f8', [4, 3], pack('Float64', vertices.flat())),
  'points.obj': lines(vertices, 'v '),
  'plain.xyz': lines(vertices),
  'named.csv': `"label",x,y,z\n${lines(vertices, 'a ').replaceAll(' ', ',')}`,
  'counted.pts': `4\n${lines(vertices)}`,
};

/** The tetrahedron. */
export const MESH_FILES = {
  'text.ply': `${plyHeader('ascii')}2 7 8\n${lines(vertices, '10 ')}${lines(faces.map((face) => [3, ...face, 1]))}`,
  'little.ply': binaryPly('binary_little_endian', true),
  'big.ply': binaryPly('binary_big_endian', false),
  'two-solids.stl': solid(faces.slice(0, 1)) + solid(faces.slice(1)),
  'binary.stl': join(
    'solid part\nfacet normal'.padEnd(80),
    pack('Uint32', [4]),
    ...faces.flatMap((face) => [pack('Float32', [0, 0, 0, ...cornersOf(face).flat()]), [0, 0]]),
  ),
  'mesh.obj': `# made by a test\no part\n${lines(vertices, 'v ')}vn 0 0 1\nf 1 2 3\nf 1/1 4/1 2/1\nf 2//1 \\\n 4//1 3//1\nf -2/1/1 -1/1/1 -4/1/1 # last\n`,
  'mesh.off': `OFF\n# made by a test\n4 4 6\n${lines(vertices)}${lines(faces.map((face) => [3, ...face, 255, 0, 0]))}`,
};
