import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { unzipSync } from 'fflate';
import { dataSetsAmong, theDataSet } from '../../src/formats/data-set.ts';
import { gunzipped } from '../../src/formats/readers/decoding/inflate.ts';
import { isJsonData } from '../../src/formats/readers/surfaces/json.ts';
import { enclosedVolume } from '../../src/kernels/measures/mesh-measures.ts';
import { contentsOf, loaded, RAMP, threeMf, written, zip } from '../support/data-sets.js';
import { fixture, join, MESH_FILES, pack, POINT_FILES, read, refuses, TETRAHEDRON } from '../support/input-files.js';

const { vertices, faces } = TETRAHEDRON;
const positions = Float64Array.from(vertices.flat());
const VALUES = {
  points: { kind: 'points', positions },
  mesh: { kind: 'mesh', positions, triangles: Uint32Array.from(faces.flat()) },
  struts: { kind: 'mesh', positions, triangles: new Uint32Array(), struts: Uint32Array.of(1, 0, 0, 2, 0, 3) },
};
const gives = async (name, content, kind) =>
  assert.deepEqual(await read(name, content), { value: VALUES[kind], warnings: [] }, name);

for (const [name, path] of Object.entries(written('surfaces'))) {
  test(`${name} is read under any name`, async () => {
    for (const alias of [name, 'no-extension']) await gives(alias, readFileSync(path), name.split(/[-.]/)[0]);
  });
}

const plyHeader = (more) =>
  `ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\n${more}end_header\n`;
const objVertices = vertices.map((vertex) => `v ${vertex.join(' ')}\n`).join('');

test('lines of OBJ and edges of PLY are struts, and unused vertices do not count', async () => {
  await gives('a.obj', `v 9 9 9\n${objVertices}l 3/1 2/1 2 4\nl -4 -1\n`, 'struts');
  const edges = plyHeader('element edge 3\nproperty int vertex1\nproperty int vertex2\nproperty uchar red\n');
  await gives('a.ply', `${edges}${objVertices.replaceAll('v ', '')}1 0 9\n0 2 9\n0 3 9\n`, 'struts');
  await refuses('a.obj', `${objVertices}l 1 5\n`, /A line names a vertex past the last/);
  const cloud = `${objVertices.repeat(2)}l 1 2\n`;
  assert.match((await read('a.obj', cloud)).warnings.join(), /Only 2 of the 8 vertices/);
  assert.equal((await read('a.obj', cloud, { as: 'points' })).value.positions.length, 24);
  const { value, warnings } = await read('a.obj', `v nan 0 0\n${objVertices}l 1 3 2 4\nl 2 5\n`);
  assert.deepEqual(value, VALUES.struts);
  assert.match(warnings.join(), /1 strut with them/);
});

test('text PLY may lay its numbers out freely, if there are just enough', async () => {
  const header = plyHeader('element face 4\nproperty list uchar int vertex_indices\n');
  const numbers = [...vertices.flat(), ...faces.flatMap((face) => [3, ...face])];
  for (const separator of [' ', '\n']) await gives('a.ply', header + numbers.join(separator), 'mesh');
  await refuses('a.ply', `${header}${numbers.join(' ')} 7`, /where the end of the line belongs/);
});

test('LAS leaves out withheld points, and tells of records beyond its count', async () => {
  const changed = (at, byte) => Object.assign(Buffer.from(POINT_FILES['version-1.4.las']), { [at]: byte });
  const withheld = await read('a.las', changed(375 + 15, 4));
  assert.deepEqual(
    [withheld.value.positions, withheld.warnings],
    [positions.subarray(3), ['Left out 1 point flagged as withheld.']],
  );
  await gives('a.las', changed(375 + 15, 0x80), 'points');
  assert.match((await read('a.las', changed(247, 2))).warnings.join(), /holds 4 records, but its header declares 2/);
  const extended = join(POINT_FILES['version-1.4.las'], Buffer.alloc(90));
  extended.writeUInt32LE(495, 235);
  await gives('a.las', extended, 'points');
});

test('JSON gives points in each usual layout, and faces or struts with them', async () => {
  const records = vertices.map(([x, y, z]) => ({ id: 7, Z: z, X: x, Y: y }));
  const column = (axis) => vertices.map((vertex) => vertex[axis]);
  for (const layout of [
    vertices,
    records,
    { name: 'scan', Points: records },
    { positions: vertices.flat() },
    { tags: ['a'], cloud: vertices },
    { x: column(0), y: column(1), z: Object.fromEntries(column(2).entries()) },
    { columns: ['id', 'z', 'y', 'x'], data: vertices.map((vertex) => [7, ...vertex.toReversed()]) },
  ]) {
    for (const text of [JSON.stringify(layout), JSON.stringify(layout, null, 2)]) {
      await gives('a.txt', text, 'points');
      assert.ok(isJsonData(text), text);
    }
  }
  await gives('a.jsonl', records.map((record) => JSON.stringify(record)).join('\r\n'), 'points');
  await gives('a.json', JSON.stringify({ vertices, faces }), 'mesh');
  await gives(
    'a.json',
    JSON.stringify({
      nodes: vertices,
      edges: [
        [1, 0, 2],
        [0, 3],
      ],
    }),
    'struts',
  );
  assert.match((await read('a.json', '[[1, 2, 3], [NaN, 0, 0]]')).warnings.join(), /Dropped 1 point/);
  await refuses('a.json', '[[1, 2, 3], [4, 5]]', /Item 2 of the list has no number for z/);
  await refuses('a.json', '[[1, 2, 3, 4], [1, 2, 3, 4], [1, 2, 3, 4]]', /3 lists of 4 values/);
  await refuses('a.json', JSON.stringify({ vertices, faces: [[2, 3, 4]] }), /Count them from 0 to 3/);
  await refuses('a.json', '[[1, 2, 3], [4, 5,', /not valid JSON/);
  assert.ok(!isJsonData(fixture('v1/graph.json').toString()));
});

test('a workbook with one far cell is refused before it is filled in', async () => {
  const parts = unzipSync(readFileSync(written('surfaces')['points.xlsx']));
  const sheet = Buffer.from(parts['xl/worksheets/sheet2.xml']).toString();
  await refuses(
    'a.xlsx',
    zip({ ...parts, 'xl/worksheets/sheet2.xml': sheet.replace('r="E7"', 'r="XFD99999"') }),
    /spans over/,
  );
  const twice = zip({ ...parts, 'xl/worksheets/sheet1.xml': sheet.replace(/<row r="7".*<\/row>/, '') });
  assert.match((await read('a.xlsx', twice)).warnings.join(), /Only the longest sheet, "Points", was read/);
});

const CORNER = `<vertices>${['0 0 0', '1 0 0', '0 1 0', '0 0 1'].map((v) => v.replace(/(.) (.) (.)/, `<vertex z='$3' x="$1" y="$2"/>`)).join('')}</vertices>`;
const SOLID = `<mesh>${CORNER}<triangles>${['0 2 1', '0 1 3', '1 2 3', '0 3 2'].map((t) => t.replace(/(.) (.) (.)/, '<triangle v1="$1" v2="$2" v3="$3"/>')).join('')}</triangles></mesh>`;
const model = (objects, items, attributes = '') =>
  `<?xml version="1.0"?><model ${attributes}><resources>${objects}</resources><build>${items}</build></model>`;

test('3MF places each item through its components, in millimetres, and keeps a mirrored one facing outward', async () => {
  // A quarter turn about z and a shift, within a mirror in x that doubles z.
  const component = '<component p:path="/3D/other.model" objectid="1" transform="0 1 0 -1 0 0 0 0 1 5 0 0"/>';
  const objects = `<object id="1"><components>${component}</components></object><object id="2">${SOLID}</object>`;
  const items = '<item objectid="1" transform="-1 0 0 0 1 0 0 0 2 0 0 3"/>';
  const file = threeMf(model(objects, items, 'unit="centimeter"'), {
    '3D/other.model': model(`<object id="1">${SOLID}</object>`, '', 'unit="centimeter"'),
  });
  const { data, warnings } = await loaded({ 'a.3mf': file }, { unit: 'in' });
  assert.deepEqual([...data.positions], [-50, 0, 30, -50, 10, 30, -40, 0, 30, -50, 0, 50]);
  assert.deepEqual([[...data.triangles.subarray(-3)], enclosedVolume(data)], [[1, 2, 0], 2000 / 6]);
  assert.match(warnings.join(), /^The file states its own unit/);
});

test('3MF beams are struts, and a frame beside them can be left out in one step', async () => {
  const beams =
    '<b:beamlattice radius="0.25"><b:beams><b:beam v1="0" v2="1"/><b:beam v1="0" v2="3" r1="0.5"/></b:beams></b:beamlattice>';
  const objects = `<object id="1">${SOLID}</object><object id="2"><mesh>${CORNER}${beams}</mesh></object><object id="3" type="support">${SOLID}</object>`;
  const file = { 'a.3mf': threeMf(model(objects, [1, 2, 3].map((id) => `<item objectid="${id}"/>`).join(''))) };
  const { data, warnings, offers } = await loaded(file);
  assert.deepEqual([data.triangles.length, [...data.struts]], [12, [4, 5, 4, 6]]);
  assert.match(
    warnings.join('\n'),
    /supports, which were left out.\nThe file has 2 struts and also 4 triangles.*\nThe beams are 0\.5 to 1 mm thick/,
  );
  assert.deepEqual((await loaded(file, offers[0].set.load)).facts, {
    points: 3,
    triangles: 0,
    struts: 2,
    size: [1, 0, 1],
  });
  assert.deepEqual((await loaded(file, { keep: 'triangles' })).facts, { points: 4, triangles: 4, size: [1, 1, 1] });
});

test('3MF that loops, multiplies without end or needs what is not read is refused', async () => {
  const item = '<item objectid="0"/>';
  const holding = (id, inner, times) =>
    `<object id="${id}"><components>${`<component objectid="${inner}"/>`.repeat(times)}</components></object>`;
  await refuses('a.3mf', threeMf(model(holding(0, 0, 1), item)), /component of itself/);
  const doubling = Array.from({ length: 40 }, (_, id) => holding(id, id + 1, 2)).join('');
  await refuses('a.3mf', threeMf(model(`${doubling}<object id="40">${SOLID}</object>`, item)), /places over 1,000,000/);
  await refuses(
    'a.3mf',
    threeMf(model(`<object id="0">${SOLID.replace('v3="3"', 'v3="4"')}</object>`, item)),
    /past the last/,
  );
  const required = 'requiredextensions="o" xmlns:o="http://schemas.3mf.io/3dmanufacturing/booleanoperations/2023/07"';
  await refuses('a.3mf', threeMf(model('', '', required)), /extension "booleanoperations/);
  const solid = model(`<object id="0">${SOLID}</object>`, item);
  await refuses('a.3mf', threeMf(solid.slice(0, -20)), /not well formed/);
  const settings = { 'Metadata/Slic3r_PE_model.config': '<metadata key="volume_type" value="NegativeVolume"/>' };
  assert.match((await read('a.3mf', threeMf(solid, settings))).warnings.join(), /negative volumes/);
});

test('any file is read from a gzip, or from a zip with clutter', async () => {
  for (const [kind, files] of Object.entries({ points: POINT_FILES, mesh: MESH_FILES })) {
    for (const [name, content] of Object.entries(files)) {
      const bytes = Buffer.from(content);
      await gives(`${name}.gz`, gzipSync(bytes), kind);
      await gives(
        `${name}.gz`,
        join(gzipSync(bytes.subarray(0, 30)), gzipSync(bytes.subarray(30)), gzipSync('')),
        kind,
      );
      await gives(
        'a.zip',
        zip({ 'README.txt': '1 2 3', [`__MACOSX/d/._${name}`]: '', 'd/view.png': '', [`d/${name}`]: bytes }),
        kind,
      );
    }
  }
  for (const name of ['png-16', 'sized-dicom-big', 'unitless-mhd-zlib']) {
    const { value } = await read(
      'a.zip',
      zip({ ...contentsOf(written('scans')[name]), 'scan.log': 'x', 'notes.txt': '1 2 3' }),
    );
    assert.deepEqual([...value.values], RAMP, name);
  }
});

test('an archive that is damaged, locked, mixed, endless or too large is refused', async () => {
  const points = { 'a.xyz': POINT_FILES['plain.xyz'] };
  await refuses('a.zip', zip(points, { checksum: 1 }), /checksum of "a\.xyz"/);
  await refuses('a.zip', zip(points, { flags: 1 }), /has a password/);
  await refuses('a.zip', zip(points, { size: 10 }), /more than its stated 10 bytes/);
  await refuses('a.zip', zip(points, { size: 2e9 }), /cannot hold 2,000,000,000 bytes/);
  await refuses('a.zip', zip({ ...points, 'b.stl': '' }), /2 data sets, not one: "a\.xyz" and "b\.stl"/);
  await refuses('a.zip', zip({ 'part.step': 'ISO-10303-21;' }), /^a\.zip: part\.step: This is a STEP/);
  await refuses(
    'a.gz',
    [1, 2, 3, 4, 5].reduce((inner) => gzipSync(inner), '1 2 3'),
    /too many archives/,
  );
  const packed = gzipSync('1 2 3');
  await refuses('a.gz', join(packed.subarray(0, -8), pack('Uint32', [1, 5])), /checksum of the gzip/);

  // A gzip's stated size can lie, and all members draw on one allowance.
  const context = { progress() {}, allowance: { left: 1500 } };
  const thousand = gzipSync(Buffer.alloc(1000));
  assert.throws(() => gunzipped(join(thousand, thousand, packed), context), /limit of 2 GiB/);
  assert.equal(gunzipped(thousand, context).length, 1000);
  assert.throws(() => gunzipped(thousand, context), /limit of 2 GiB/);
});

test('names alone say which files belong together', () => {
  const names = ['s10.png', 'b.raw', 'a.stl', 's9.png', 'b.mhd', 'c.mhd', 'c.raw', 'IM2', 'IM1'];
  assert.deepEqual(dataSetsAmong(names), [
    ['IM1', 'IM2'],
    ['s9.png', 's10.png'],
    ['b.mhd', 'b.raw'],
    ['c.mhd', 'c.raw'],
    ['a.stl'],
  ]);
  assert.deepEqual(theDataSet(['a.obj', 'a.mtl', 'a_diffuse.png', 'a_normal.png', 'info.json']), ['a.obj']);
  assert.throws(() => theDataSet(['raw/1.tif', 'raw/2.tif', 'mask/1.tif', 'mask/2.tif']), /2 data sets/);
});

test('what is not read is refused by its real name, whatever it is called', async () => {
  const numbers = '1 2 3\n4 5 6\n';
  for (const [what, content] of Object.entries({
    STEP: "ISO-10303-21;\nDATA;\n#1=CARTESIAN_POINT('',(1.,2.,3.));",
    E57: 'ASTM-E57\x01\0\0\0',
    'MATLAB MAT': 'MATLAB 5.0 MAT-file, Platform: GLNXA64',
    'Git LFS': 'version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 1\n',
    HDF5: '\x89HDF\r\n\x1a\n\0\0',
    'web page': `<!DOCTYPE html>\n${numbers}`,
    PTX: `1\n2\n${'0 0 1\n'.repeat(4)}${'0 0 0 1\n'.repeat(6)}`,
    Gmsh: `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${numbers}`,
    Abaqus: '** a deck\n*Node\n1, 0., 0., 0.\n',
    VRML: `#VRML V2.0 utf8\npoint [\n${numbers}]`,
    Esri: `ncols 3\nnrows 2\n${numbers}`,
    glTF: '{"asset": {"version": "2.0"}, "nodes": [[1, 2, 3]]}',
    'G-code': '; sliced\nG1 X1.5 Y2 E3\n',
    'Porosheet graph': fixture('v1/graph.json'),
    'XML of a kind': `<?xml version="1.0"?>\n<mesh>\n${numbers}</mesh>`,
    'type "UNSTRUCTURED_GRID"': `# vtk DataFile Version 3.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 2 float\n${numbers}`,
    'type "UnstructuredGrid"': '<VTKFile type="UnstructuredGrid"></VTKFile>',
  })) {
    for (const name of ['data.txt', 'data']) await refuses(name, join(content), new RegExp(`${what}.*\\. [A-Z]`));
  }
  await refuses('part.SLDPRT', [7, 0, 0, 9], /CAD program's own file.*Export the surface/);
  await refuses('a.porosheet', fixture('v1/bundle.porosheet'), /porosheet run/);
});

test('text that only happens to hold numbers is not taken for points in silence', async () => {
  const log = `1 2 3\n${'step done\n'.repeat(12)}4 5 6\n`;
  await refuses('a.txt', log, /not a table of points: among 2 rows of numbers it has 12 rows/);
  assert.equal((await read('a.txt', log, { columns: '1,2,3' })).value.positions.length, 6);
  const told = async (text) => (await read('a.txt', text)).warnings.join();
  assert.match(await told('step 5 took 1.5 s and 7 MB\nstep 3 took 2.5 s and 9 MB\n'), /2, 4, 7 were taken/);
  assert.match(await told('time,force,strain\n0.5,2,3\n1.5,4,5\n'), /"time", "force", "strain" were taken/);
  assert.match(await told(`${'0.5 '.repeat(16)}\n`.repeat(4)), /Of 16 columns with no headings/);
  assert.equal(await told('Column1,Column2,Column3\n0.5,2,3\n'), '');
});
