import assert from 'node:assert/strict';
import { test } from 'node:test';
import { deflateSync } from 'node:zlib';
import { readData } from '../../src/formats/read.ts';
import { loaded, tiff } from '../support/data-sets.js';
import { fixture, join, read, refuses } from '../support/input-files.js';

// Stacks of 20 × 18 × 3 written by tifffile and libtiff. Each sample is a function of n = x + 20y + 400z.
const STACKS = {
  'int16-lzw-big-endian.tif': (n) => n - 600,
  'uint16-lzw.tif': (n) => n,
  'float32-deflate-tiles-bigtiff.tif': (n) => n / 4,
  'bits-packbits.tif': (n) => Number(n % 3 === 0),
  'imagej-one-directory.tif': (n) => n % 251,
};
const slice = (z, sample) => Array.from({ length: 360 }, (_, i) => sample(i + 400 * z));

for (const [name, sample] of Object.entries(STACKS)) {
  test(`${name} gives its samples`, async () => {
    const { value, warnings } = await read('no-extension', fixture(`input/${name}`));
    assert.deepEqual([value.shape, value.box, warnings], [[20, 18, 3], { min: [0, 0, 0], max: [19, 17, 2] }, []]);
    assert.deepEqual(
      [...value.values],
      [0, 1, 2].flatMap((z) => slice(z, sample)),
    );
  });
}

test('several files stack in the order of the list, and the odd one out is named', async () => {
  const [first, second] = [0, 1].map((z) => ({ name: `${z}.tif`, bytes: fixture(`input/slice-${z}.tif`) }));
  const { value } = await readData([second, first]);
  assert.deepEqual(
    [...value.values],
    [1, 0].flatMap((z) => slice(z, (n) => n % 251)),
  );
  await assert.rejects(
    readData([first, { name: 'small.tif', bytes: tiff([1, 2, 3, 4]) }]),
    /small\.tif: A page has 2 × 2 pixels/,
  );
  await assert.rejects(
    readData([first, { name: 'notes.txt', bytes: join('1 2 3') }]),
    /notes\.txt: This is not a TIFF/,
  );
});

test('what is left unread is told: other channels, and a stated voxel size', async () => {
  const { value, warnings } = await read('a.tif', tiff([1, 9, 2, 9, 3, 9, 4, 9], { 277: 2 }));
  assert.deepEqual([...value.values], [1, 2, 3, 4]);
  assert.match(warnings.join(), /Only the first/);
  assert.match(
    (await loaded({ 'a.tif': fixture('input/imagej-one-directory.tif') })).warnings.join(),
    /\(statedVoxel\)/,
  );
});

test('loops, bombs, false sizes and lossy pages are refused', async () => {
  await refuses('a.tif', tiff([1, 2, 3, 4], {}, 12), /no end/);
  await refuses(
    'a.tif',
    tiff([1, 2, 3, 4], { 256: 10_000, 257: 10_000, 259: 8 }),
    /no room for 1 page of 10000 × 10000/,
  );
  await refuses('a.tif', tiff(Buffer.alloc(400_000), { 256: 20_000, 257: 20_000, 259: 8 }), /more than the limit/);
  await refuses('a.tif', tiff(deflateSync(Buffer.alloc(1e6, 1)), { 259: 8 }), /deflated data/);
  await refuses('a.tif', tiff(deflateSync(Buffer.alloc(3)), { 259: 8 }), /end early/);
  await refuses('a.tif', tiff([1, 2, 3, 4], { 259: 7 }), /compression 7 is not supported/);
});
