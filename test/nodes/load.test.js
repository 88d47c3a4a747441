import assert from 'node:assert/strict';
import { test } from 'node:test';
import { loaded as loadedAll } from '../support/data-sets.js';
import { fixture, MESH_FILES } from '../support/input-files.js';

const loaded = (name, content, params) => loadedAll({ [name]: content }, params);

test('the unit turns coordinates into millimetres', async () => {
  for (const [unit, mm] of Object.entries({ um: 0.001, mm: 1, cm: 10, in: 25.4, m: 1000 })) {
    const { data, facts } = await loaded('a.xyz', '0 0 0\n1 2 4\n', { unit });
    assert.deepEqual([...data.positions], [0, 0, 0, mm, 2 * mm, 4 * mm]);
    assert.deepEqual(facts, { points: 2, size: [mm, 2 * mm, 4 * mm] });
  }
});

test('a size sets the longest side, whatever the unit', async () => {
  const { data, facts } = await loaded('a.xyz', '1 1 1\n2 3 5\n', { unit: 'in', size: 40 });
  assert.deepEqual(
    [[...data.positions], facts.size],
    [
      [10, 10, 10, 20, 30, 50],
      [10, 20, 40],
    ],
  );
  await assert.rejects(loaded('a.xyz', '1 1 1\n', { size: 40 }), /a\.xyz: The data is 0 across/);
});

test('a mesh reports its vertices and triangles', async () => {
  const { facts } = await loaded('a.stl', MESH_FILES['binary.stl']);
  assert.deepEqual(facts, { points: 4, triangles: 4, size: [1.5, 2.25, 1000.125] });
});

test("voxel size and unit set a volume's box, and leave its samples", async () => {
  const { data, facts } = await loaded('a.tif', fixture('input/uint16-lzw.tif'), { unit: 'cm', voxel: 2, voxelZ: 5 });
  assert.deepEqual(facts, { shape: [20, 18, 3], voxel: [20, 20, 50], size: [380, 340, 100] });
  assert.deepEqual([data.box.max, data.values[7]], [[380, 340, 100], 7]);
});

test('a spline ignores the unit, and says so', async () => {
  const { facts, warnings } = await loaded('a.spline', fixture('v1/ramp.spline'), { unit: 'm' });
  assert.deepEqual(facts.size, [10, 5, 2.5]);
  assert.match(warnings.join(), /Unit was not applied/);
});

test('a size scales a spline by its surface, distances and all', async () => {
  const { data } = await loaded('a.spline', fixture('v1/ramp.spline'), { size: 20 });
  assert.deepEqual([data.box, data.controls[8]], [{ min: [-4, -4, -4], max: [24, 14, 9] }, 2]);
  assert.deepEqual(data.provenance, {
    surfaceBox: { min: [0, 0, 0], max: [20, 10, 5] },
    points: 1234,
    steps: { distance: 0.5, control: 1 },
  });
});

test("the table's options reach the reader, and warnings do not name the file", async () => {
  const { data, warnings } = await loaded('secret.txt', '1 1,500 2 3\n2 nan 2 3\n', {
    decimal: 'comma',
    columns: '2,3,4',
  });
  assert.deepEqual([...data.positions], [1.5, 2, 3]);
  assert.deepEqual(warnings, ['Dropped 1 point with a coordinate that is missing or not finite.']);
});
