import assert from 'node:assert/strict';
import { test } from 'node:test';
import { npyChunks } from '../../src/formats/writers/npy.ts';
import { gridFrom } from '../support/fields.js';
import { npy, pack, read, refuses } from '../support/input-files.js';

const TYPES = {
  i1: 'Int8',
  u1: 'Uint8',
  i2: 'Int16',
  u2: 'Uint16',
  i4: 'Int32',
  u4: 'Uint32',
  i8: 'BigInt64',
  u8: 'BigUint64',
  f4: 'Float32',
  f8: 'Float64',
};
const counting = (length) => Array.from({ length }, (_, i) => i);

test('a volume of any type and byte order has the shape (z, y, x)', async () => {
  for (const [code, type] of Object.entries(TYPES)) {
    const samples = counting(24).map((i) => (code.startsWith('u') ? i : i - 12));
    for (const order of '<>') {
      const { value } = await read('a.npy', npy(order + code, [2, 3, 4], pack(type, samples, order === '<')));
      assert.deepEqual(value, {
        kind: 'grid',
        shape: [4, 3, 2],
        box: { min: [0, 0, 0], max: [3, 2, 1] },
        values: Float32Array.from(samples),
      });
    }
  }
});

test('booleans and half floats are numbers', async () => {
  assert.deepEqual([...(await read('a.npy', npy('|b1', [1, 2], [0, 1]))).value.values], [0, 1]);
  const halves = pack('Uint16', [0x3c00, 0xc100, 0x0001, 0x7bff]);
  assert.deepEqual([...(await read('a.npy', npy('<f2', [2, 2], halves))).value.values], [1, -2.5, 2 ** -24, 65504]);
});

test('Fortran order gives the same array', async () => {
  const { value } = await read('a.npy', npy('|u1', [2, 2, 2], [0, 4, 2, 6, 1, 5, 3, 7], true));
  assert.deepEqual([...value.values], counting(8));
  assert.deepEqual(
    [...(await read('a.npy', npy('|u1', [2, 3], [0, 3, 1, 4, 2, 5], true))).value.positions],
    counting(6),
  );
});

test('three columns are points unless the user says otherwise', async () => {
  const [tall, wide] = [npy('|u1', [2, 3], counting(6)), npy('|u1', [3, 2], counting(6))];
  assert.deepEqual((await read('a.npy', tall, { as: 'volume' })).value.shape, [3, 2, 1]);
  assert.match((await read('a.npy', wide)).warnings.join(), /\(as\) to points/);
  assert.deepEqual([...(await read('a.npy', wide, { as: 'points' })).value.positions], [0, 2, 4, 1, 3, 5]);
  await refuses('a.npy', npy('|u1', [2, 2, 2], counting(8)), /not a list of points/, { as: 'points' });
});

test('samples that float32 would round are also kept as they are', async () => {
  const samples = [1, 2, 0.1, -1e300];
  const { value } = await read('a.npy', npy('<f8', [2, 2], pack('Float64', samples)));
  assert.deepEqual([...value.precise], samples);
  assert.ok(value.values.every(Number.isFinite));
  assert.deepEqual((await read('a.npy', Buffer.concat([...npyChunks(value)]))).value, value);
});

test('what is no finite array of numbers is refused', async () => {
  await refuses('a.npy', npy('<f4', [2, 2], pack('Float32', [0, 1, NaN, 3])), /sample at x, y, z = 0, 1, 0 is NaN/);
  await refuses('a.npy', npy('|O', [1], [0]), /not real numbers/);
  await refuses('a.npy', npy('<f4', [500, 500, 500], [0]), /no room for an array of 500 × 500 × 500/);
  await refuses('a.npy', npy('|u1', [2, 2, 2, 2], counting(16)), /neither points nor a volume/);
  await refuses('a.npy', npy('|u1', [0, 4, 4], []), /no samples/);
});

test('a written grid has the header that NumPy writes, then its samples', () => {
  const grid = gridFrom([4, 3, 2], (x, y, z) => x + 10 * y + 100 * z);
  const bytes = Buffer.concat([...npyChunks(grid)]);
  assert.equal(
    bytes.toString('latin1', 0, 128),
    `${"\x93NUMPY\x01\0v\0{'descr': '<f4', 'fortran_order': False, 'shape': (2, 3, 4), }".padEnd(127)}\n`,
  );
  assert.deepEqual(bytes.subarray(128), pack('Float32', [...grid.values]));
});
