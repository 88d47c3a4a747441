import assert from 'node:assert/strict';
import { test } from 'node:test';
import { splineChunks } from '../../src/formats/spline-file.ts';
import { scaled } from '../../src/kernels/geometry/scale.ts';
import { fixture, read, refuses } from '../support/input-files.js';

const RAMP = {
  kind: 'spline',
  shape: [4, 5, 6],
  box: { min: [-2, -2, -2], max: [12, 7, 4.5] },
  controls: Float32Array.from({ length: 120 }, (_, i) => i / 8),
  provenance: {
    surfaceBox: { min: [0, 0, 0], max: [10, 5, 2.5] },
    points: 1234,
    steps: { distance: 0.25, control: 0.5 },
  },
};

test('a file of version 1 opens with its known values', async () => {
  assert.deepEqual(await read('ramp', fixture('v1/ramp.spline')), { value: RAMP, warnings: [] });
});

test('a spline comes back as it was written', async () => {
  const { provenance, ...bare } = RAMP;
  const large = { ...bare, shape: [128, 128, 65], controls: new Float32Array(128 * 128 * 65).map((_, i) => i) };
  for (const spline of [RAMP, large, { ...bare, provenance: { ...provenance, points: null } }]) {
    assert.deepEqual((await read('a.spline', Buffer.concat([...splineChunks(spline)]))).value, spline);
  }
});

test("a spline of a scan's values does not come back as one of distances, nor scale like one", async () => {
  const greys = { ...RAMP, provenance: { ...RAMP.provenance, isUnitless: true } };
  const { value } = await read('a.spline', Buffer.concat([...splineChunks(greys)]));
  assert.equal(value.provenance, undefined);
  assert.equal(scaled(value, 2).controls[8], 1);
  assert.equal(scaled(structuredClone(RAMP), 2).controls[8], 2);
});

test('a change to any byte is noticed', async () => {
  for (let at = 0; at < fixture('v1/ramp.spline').length; at++) {
    const bytes = fixture('v1/ramp.spline');
    bytes[at] ^= 1;
    await refuses('a.spline', bytes, /damaged|newer/);
  }
});

test('a newer version is named as such', async () => {
  const bytes = fixture('v1/ramp.spline');
  bytes[8] = 2;
  await refuses('a.spline', bytes, /version 2, made by a newer Porosheet/);
});
