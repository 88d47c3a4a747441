import assert from 'node:assert/strict';
import { test } from 'node:test';
import { crc32, deflateSync, gzipSync } from 'node:zlib';
import { readDataFile } from '../../src/cli/library/data-files.ts';
import { contentsOf, loaded, nrrd, RAMP, tiff, written } from '../support/data-sets.js';
import { assertClose } from '../support/fields.js';
import { join, npy, pack, read, refuses } from '../support/input-files.js';

const SCANS = written('scans');
/** A word in a fixture's name, and the one warning that it calls for. */
const WARNINGS = {
  channels: /\d channels or colours\. Only the first/,
  times: /series of 2 times/,
  mirrored: /mirror image/,
};
const BOXES = {
  sized: [0, 0, 0, 0.12, 0.12, 0.08],
  unitless: [0, 0, 0, 12, 12, 8],
  placed: [10, 20, 30, 22, 32, 38],
};

for (const [name, path] of Object.entries(SCANS)) {
  test(`${name} gives its samples, its size and its warnings`, async () => {
    const box = BOXES[name.split(/[-.]/)[0]];
    const { value, warnings } = await readDataFile(path, { statedVoxel: !name.startsWith('placed') });
    assert.deepEqual(value.shape, [7, 5, 3]);
    RAMP.forEach((sample, i) => assertClose(value.values[i], sample, name.startsWith('lossy') ? 2 : 0));
    [...value.box.min, ...value.box.max].forEach((side, i) => assertClose(side, (box ?? [0, 0, 0, 6, 4, 2])[i], 1e-6));
    const expected = Object.entries(WARNINGS).flatMap(([word, pattern]) => (name.includes(word) ? pattern : []));
    if (!box) expected.push(/1 mm was assumed/);
    assert.equal(warnings.length, expected.length, warnings.join('\n'));
    for (const pattern of expected) assert.match(warnings.join('\n'), pattern);
    if (!name.includes('channels')) return;

    const second = await readDataFile(path, { channel: 2 });
    assert.deepEqual(
      [...second.value.values],
      RAMP.map((sample) => sample + 110),
    );
    assert.doesNotMatch(second.warnings.join(), WARNINGS.channels);
    await assert.rejects(readDataFile(path, { channel: 4 }), /has only \d channels/);
  });
}

const samplesOf = async (contents, params) => {
  const { data, warnings } = await loaded(contents, { voxel: 1, ...params });
  return { shape: data.shape, values: [...data.values], warnings };
};
const WHOLE = { shape: [7, 5, 3], values: RAMP, warnings: [] };
const SIZES = ['dimension: 3', 'sizes: 7 5 3'];
const mhd = (...lines) => `ObjectType = Image\r\nNDims = 3\r\nDimSize = 7 5 3\r\n${lines.join('\r\n')}\r\n`;

test('NRRD and MetaImage are read in each encoding, attached or apart', async () => {
  const big = pack('Int16', RAMP, false);
  const short = [...SIZES, 'type: signed short int', 'endian: big'];
  for (const contents of [
    { 'a.nrrd': nrrd([...short, 'encoding: raw'], big) },
    { 'a.nrrd': nrrd([...short, 'encoding: gzip', 'byte skip: 2'], gzipSync(join('..', big))) },
    { 'a.nrrd': nrrd([...SIZES, 'type: float', 'encoding: ASCII'], RAMP.join(' \n')) },
    { 'a.nhdr': nrrd([...short, 'encoding: gz', 'data file: ./sub/A.raw.gz']), 'a.raw.gz': gzipSync(big) },
    { 'b.dat': join('one\ntwo\n', big), 'a.nhdr': nrrd([...short, 'encoding: raw', 'lineskip: 2', 'datafile: b.dat']) },
    {
      'a.mhd': mhd(
        'ElementType = MET_SHORT',
        'ElementByteOrderMSB = True',
        'HeaderSize = -1',
        'ElementDataFile = a.raw',
      ),
      'a.raw': join('II*\0', big),
    },
    { 'a.mhd': mhd('ElementType = MET_ULONG', 'ElementDataFile = a.raw'), 'a.raw.gz': gzipSync(pack('Uint32', RAMP)) },
    { 'a.mha': mhd('ElementType = MET_FLOAT', 'BinaryData = False', 'ElementDataFile = LOCAL') + RAMP.join(' ') },
  ]) {
    assert.deepEqual(await samplesOf(contents), WHOLE);
  }
});

test("NRRD's kinds and directions say which axes are space, and how long a voxel is", async () => {
  const fields = [
    'type: uint8',
    'encoding: raw',
    'dimension: 4',
    'sizes: 2 7 5 3',
    'space dimension: 3',
    'space units: "um" "um" "um"',
  ];
  const samples = RAMP.flatMap((sample) => [0, sample]);
  const file = (directions) => ({ 'a.nrrd': nrrd([...fields, `space directions: none ${directions}`], samples) });
  const params = { channel: 2, statedVoxel: true };
  const { data, facts, warnings } = await loaded(file('(3, 4,0) (-8,6,0) (0,0,20)'), params);
  assert.deepEqual([[...data.values], facts.voxel, warnings], [RAMP, [0.005, 0.01, 0.02], []]);
  assert.match((await loaded(file('(1,0,0) (0,1,0) (0,0,-1)'), params)).warnings.join(), /^[^.]*mirror image/);
  assert.match((await loaded(file('(1,0,0) (0,1,0) (0,0.3,1)'), params)).warnings.join(), /^[^.]*sheared/);
});

test('small samples of 16 bits after a short header are not taken for UTF-16', async () => {
  const samples = Array.from({ length: 512 }, (_, i) => 1 + (i % 200));
  const file = join(
    'NRRD0004\ntype: short\ndimension: 3\nsizes: 8 8 8\nendian: big\nencoding: raw\n\n',
    pack('Int16', samples, false),
  );
  assert.deepEqual((await samplesOf({ 'a.nrrd': file })).values, samples);
});

test('a header without its samples, or with the wrong ones, is told', async () => {
  const header = mhd('ElementType = MET_UCHAR', 'ElementDataFile = a.raw');
  await refuses('a.mhd', header, /samples are in "a\.raw", which did not come/);
  await assert.rejects(loaded({ 'a.mhd': header, 'a.raw': RAMP.slice(1) }), /no room for an array of 7 × 5 × 3/);
  assert.match((await samplesOf({ 'a.mhd': header, 'a.raw': pack('Int16', RAMP) })).warnings.join(), /more data than/);
  await refuses('a.mhd', mhd('ElementType = MET_UCHAR', 'ElementDataFile = s%03d.raw 1 3 1'), /list of files/);
  await refuses('a.nrrd', nrrd([...SIZES, 'type: uint8', 'encoding: bzip2']), /encoding "bzip2" is not read/);
  await refuses('a.nrrd', nrrd([...SIZES, 'type: short', 'encoding: raw'], Buffer.alloc(210)), /byte order/);
});

test('bare samples need a shape, and a guess at their type is told', async () => {
  const shape = '7 x 5 x 3';
  await refuses('foam_7x5x3_uint8.raw', RAMP, /\(shape\).*7x5x3 would fit/);
  await refuses('a.raw', Buffer.alloc(54, 65), /3x3x3 would fit/);
  await refuses('a.raw', RAMP, /105 bytes, which is 0\.75 for each/, { shape: '7x5x4' });
  await refuses('a.raw', RAMP, /but int16 takes 2/, { shape, sampleType: 'int16' });
  assert.deepEqual(await samplesOf({ 'a.dat': RAMP }, { shape }), WHOLE);
  assert.deepEqual(
    await samplesOf({ 'a.raw': pack('Float32', RAMP, false) }, { shape, sampleType: 'float32be' }),
    WHOLE,
  );
  const guessed = await samplesOf({ 'a.raw.gz': gzipSync(pack('Uint16', RAMP)) }, { shape });
  assert.deepEqual(guessed.values, RAMP);
  assert.match(guessed.warnings.join(), /taken for little-endian uint16/);
  for (const start of ['\x1f\x8b\x08', 'II*\0', 'PK\x03\x04']) {
    const bytes = join(start, RAMP.slice(start.length));
    assert.deepEqual((await samplesOf({ 'a.raw': bytes }, { shape })).values, [...bytes]);
  }
});

test('binning on reading gives the means of blocks, in their middles', async () => {
  const means = [0, 1].flatMap((y) => [0, 1, 2].map((x) => 2 * x + 0.5 + 7 * (2 * y + 0.5) + 35 * 0.5));
  for (const name of ['depth-tiles.tif', 'array.npz']) {
    const { data } = await loaded(contentsOf(SCANS[name]), { bin: 2, voxel: 10 });
    assert.deepEqual(
      [data.shape, [...data.values], data.box],
      [[3, 2, 1], means, { min: [5, 5, 5], max: [45, 25, 5] }],
    );
  }
  await refuses('a.tif', tiff(Buffer.alloc(900_000), { 256: 30_000, 257: 30_000, 259: 8 }), /\(bin\) to 3/);
});

const warningsFor = async (names) => {
  const contents = Object.fromEntries(names.split(' ').map((name) => [`${name}.tif`, tiff([1, 2, 3, 4])]));
  return (await samplesOf(contents)).warnings.join('\n');
};

test('the names of slices show gaps, disorder and mixed series', async () => {
  for (const sound of ['s1 s2 s3', 's3 s2 s1', 'r10um_0005 r10um_0010 r10um_0015', 'z0.5 z1.0 z1.5', 'top bottom'])
    assert.equal(await warningsFor(sound), '', sound);
  assert.match(await warningsFor('v2_08 v2_09 v2_13 v2_15'), /^v2_10 to v2_12 and v2_14 are missing \(4 slices\)/);
  assert.match(await warningsFor('s0 s10 s30'), /^s20 is missing/);
  assert.match(await warningsFor('s1 s10 s2'), /"s2" follows "s10"/);
  assert.match(await warningsFor('z1_c1 z1_c2 z2_c1 z2_c2'), /several channels/);
  assert.match(await warningsFor('cells_ch0 cells_ch1'), /seem to count channels/);
  assert.match(await warningsFor('mask1 s1 s2 s3'), /1 file not named like "s1", such as "mask1"/);
});

test("a scanner's log and preview are left out with a word, but a damaged slice is refused", async () => {
  const slices = Object.fromEntries([1, 2, 3].map((z) => [`rec${z}.tif`, tiff([z, z, z, z])]));
  const { shape, warnings } = await samplesOf({
    'rec.log': 'Pixel size=3',
    'rec_spr.tif': tiff([9], { 256: 1, 257: 1 }),
    ...slices,
  });
  assert.deepEqual(shape, [2, 2, 3]);
  assert.match(warnings.join('\n'), /"rec\.log"\.\n"rec_spr\.tif" was left out/);
  await assert.rejects(loaded({ ...slices, 'rec4.tif': '' }), /rec4\.tif: .*damaged/);
  await assert.rejects(
    loaded({ ...slices, 'rec4.tif': 'version https://git-lfs.github.com/spec/v1' }),
    /rec4\.tif: .*Git LFS/,
  );
});

test('FillOrder 2 reverses the bits of each byte', async () => {
  assert.deepEqual([...(await read('a.tif', tiff([1, 2, 0xf0, 0x81], { 266: 2 }))).value.values], [128, 64, 15, 0x81]);
});

test('a DICOM series tells of gaps, twins, tilts, other series and compression', async () => {
  const slice = contentsOf(SCANS['sized-dicom-explicit']).IM0.toString('latin1');
  const at = (x, y = 1, series = 4) =>
    join(slice.replace('4.96\\1.0', `${x.toFixed(2)}\\${y.toFixed(1)}`).replace('1.2.4', `1.2.${series}`));
  const told = async (...files) =>
    (await loaded(Object.fromEntries(files.entries()), { statedVoxel: true })).warnings.join('\n');
  assert.equal(await told(at(1), at(3), at(2)), '');
  assert.match(await told(at(1), at(2), at(3), at(6)), /^The series lacks 2 slices, at -5 to -4 mm/);
  assert.match(await told(at(1), at(2), at(3), at(4.3)), /^The slices are unevenly spaced/);
  assert.match(await told(at(1, 1), at(2, 1.3), at(3, 1.6)), /sheared/);
  assert.match(await told(at(1), at(2), at(1, 1, 5)), /2 series: 2 images .* Only the largest/);
  await assert.rejects(told(at(1), at(2), at(1, 1, 5), at(2, 1, 5)), /Give the files of one/);
  await assert.rejects(told(at(1), at(2), at(2)), /lies in the same place/);
  await refuses('a.dcm', join(slice.replace('10008.1.2.1', '10008.1.2.5')), /DICOM file is compressed/);
  const bare = join(slice.slice(slice.indexOf('\x08\0\x16\0')));
  assert.deepEqual([...(await read('IM1', bare)).value.values], RAMP.slice(35, 70));
});

function png(width, height, bits, rows, interlaced = 0) {
  const chunk = (type, data) =>
    join(pack('Uint32', [data.length], false), type, data, pack('Uint32', [crc32(join(type, data))], false));
  const header = join(pack('Uint32', [width, height], false), [bits, 0, 0, 0, interlaced]);
  return join(
    '\x89PNG\r\n\x1a\n',
    chunk('IHDR', header),
    chunk('IDAT', deflateSync(Buffer.from(rows))),
    chunk('IEND', ''),
  );
}

test('PNG may be packed or interlaced, but may not expand past its size', async () => {
  assert.deepEqual(
    [...(await read('a.png', png(3, 2, 2, [0, 0b00011000, 0, 0b11100100]))).value.values],
    [0, 1, 2, 3, 2, 1],
  );
  assert.deepEqual([...(await read('a.png', png(2, 2, 8, [0, 1, 0, 2, 0, 3, 4], 1))).value.values], [1, 2, 3, 4]);
  await refuses('a.png', png(2, 2, 8, Buffer.alloc(1e7)), /more than its stated 6 bytes/);
  await refuses('a.png', png(2, 2, 8, [0, 1, 2, 0, 3]), /ends early/);
  await refuses('a.png', png(9000, 9000, 8, [0]), /no room for 9000 × 9000/);
});

test('BMP may have one bit a pixel and run from the top down, and its density is a voxel size', async () => {
  const header = join(
    'BM',
    pack('Int32', [70, 0, 62, 40, 3, -2]),
    pack('Int16', [1, 1]),
    pack('Int32', [0, 0, 50_000, 40_000, 0, 0]),
  );
  const { data, facts } = await loaded({
    'a.bmp': join(header, [9, 9, 9, 0, 5, 5, 5, 0], pack('Int32', [0b10000000, 0b01100000])),
  });
  assert.deepEqual(
    [[...data.values], facts.statedVoxel],
    [
      [5, 9, 9, 9, 5, 5],
      [0.02, 0.025],
    ],
  );
});

const SIZED = contentsOf(SCANS['sized-scaled.nii.gz']);

test('a stated voxel size is offered, and the warning stays until all three axes agree', async () => {
  const { offers, facts } = await loaded(SIZED, { voxel: 7, voxelZ: 9 });
  assert.deepEqual(
    [facts.voxel, facts.statedVoxel, offers[0].label],
    [[7, 7, 9], [0.02, 0.03, 0.04], 'Use 20 × 30 × 40 µm'],
  );
  const taken = await loaded(SIZED, { voxel: 7, voxelZ: 9, unit: 'in', ...offers[0].set.load });
  assert.deepEqual(taken.warnings, []);
  taken.facts.voxel.forEach((step, axis) => assertClose(step, [0.02, 0.03, 0.04][axis], 1e-12));

  const told = async (params) => (await loaded(SIZED, params)).warnings.join();
  assert.match(await told({ unit: 'um', voxel: 20, voxelY: 30 }), /20 × 30 × 20 µm, which differs in z\./);
  assert.equal(await told({ unit: 'um', voxel: 20, voxelY: 30, voxelZ: 40 }), '');
  assert.match(await told({ size: 10 }), /the proportions 1 × 1 × 1, which differs in y and z/);
  assert.equal(await told({ size: 10, voxel: 2, voxelY: 3, voxelZ: 4 }), '');
});

test('an assumed voxel size is told, until one is set', async () => {
  const told = async (contents, params) => (await loaded(contents, params)).warnings.join();
  const bare = { 'a.npy': npy('|u1', [3, 5, 7], RAMP) };
  assert.match(await told(bare), /1 mm was assumed/);
  for (const params of [{ voxel: 1 }, { size: 5 }, { unit: 'um' }]) assert.equal(await told(bare, params), '');
  const density = (dots, unit) =>
    Object.fromEntries([1, 2].map((z) => [`${z}.tif`, tiff([1, 2, 3, 4], { 282: dots, 283: dots, 296: unit })]));
  assert.match(await told(density(72, 2)), /1 mm was assumed/);
  assert.match(
    await told(density(500, 3), { statedVoxel: true }),
    /^The file states no voxel size in z, so 20 µm was assumed/,
  );
  assert.equal(await told(density(500, 3), { statedVoxel: true, voxelZ: 0.05 }), '');
});

const voxelRows = (cells) =>
  RAMP.concat(RAMP.map((i) => i + 105)).map((i) => cells(i % 7, Math.floor(i / 7) % 5, Math.floor(i / 35), i));

test('a table that gives a value for each voxel of a block is a volume, in any order', async () => {
  const rows = voxelRows(
    (x, y, z, i) => `${i};${z - 2};${(x / 3).toFixed(2).replace('.', ',')};${10 * y};${i},5`,
  ).reverse();
  const table = { 'a.csv': `id;z;x;y;grey\n${rows.join('\n')}` };
  const { data, warnings } = await loaded(table);
  assert.deepEqual([data.shape, data.box], [[7, 5, 6], { min: [0, 0, -2], max: [2, 40, 3] }]);
  assert.deepEqual(
    [...data.values],
    voxelRows((x, y, z, i) => i + 0.5),
  );
  assert.match(warnings.join(), /^The rows fill a lattice of 7 × 5 × 6/);
  assert.deepEqual((await loaded(table, { as: 'volume' })).warnings, []);
  assert.equal((await loaded(table, { as: 'points' })).facts.points, 210);
});

test('a list of only the solid voxels stays points, with a word, until it is called a volume', async () => {
  const table = { 'a.xyz': voxelRows((x, y, z, i) => (i % 3 ? `${x} ${y} ${z}\n` : '')).join('') };
  const { facts, warnings } = await loaded(table);
  assert.equal(facts.points, 140);
  assert.match(warnings.join(), /as the voxels of a solid do/);
  assert.deepEqual(
    (await samplesOf(table, { as: 'volume' })).values,
    voxelRows((x, y, z, i) => (i % 3 ? 1 : 0)),
  );
  await refuses('a.xyz', '0 0 0\n1 1 1\n2.4 2 2\n', /not lie on an even lattice/, { as: 'volume' });
});

test('a table of bare values is refused as points, and read once it has a shape', async () => {
  for (const [width, side] of [
    [16, 16],
    [6, 6],
    [1, 4],
  ]) {
    const values = Array.from({ length: side ** 3 }, (_, i) => Number(i % 7 < 3));
    const text = values.map((value, i) => `${value}${(i + 1) % width ? '\t' : '\n'}`).join('');
    const shape = `${side}x${side}x${side}`;
    await refuses('a.txt', text, new RegExp(`${shape} would fit`));
    assert.deepEqual((await samplesOf({ 'a.txt': text }, { shape })).values, values);
    await refuses('a.txt', text, /voxels need 8\./, { shape: '2x2x2' });
  }
});
