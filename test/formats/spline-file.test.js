import assert from 'node:assert/strict';
import { test } from 'node:test';
import { splineChunks } from '../../src/formats/spline-file.ts';
import { scaled } from '../../src/kernels/scale.ts';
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

test('what a field knows of its surface comes back too, and scales with it', async () => {
  const local = { shape: [2, 1, 1], box: RAMP.box, values: Float32Array.of(0.1, 0.3) };
  const strays = { count: 1, place: [9, 0, 0], coreSide: 3 };
  const cloud = { kind: 'cloud', spacing: 0.1, local, lines: 'rows', scatter: 0.01, roughness: null, strays };
  const mesh = { kind: 'mesh', betti: [1, 2, 1], closed: true, hasStruts: false, leastHole: 0.5 };
  const doubled = [];
  for (const notes of [
    { survey: cloud, factor: local },
    { survey: mesh, signed: true },
  ]) {
    const spline = { ...RAMP, provenance: { ...RAMP.provenance, ...notes } };
    const bytes = Buffer.concat([...splineChunks(spline)]);
    const { value } = await read('a.spline', bytes);
    assert.deepEqual(value, spline);
    doubled.push(scaled(value, 2).provenance.survey);
    bytes[bytes.length - 10] ^= 1;
    await refuses('a.spline', bytes, /damaged/);
  }
  assert.deepEqual(
    [doubled[0].spacing, doubled[0].local.values, doubled[1].leastHole],
    [0.2, Float32Array.of(0.2, 0.6), 1],
  );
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
  bytes[8] = 3;
  await refuses('a.spline', bytes, /version 3, made by a newer Porosheet/);
});
