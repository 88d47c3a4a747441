import assert from 'node:assert/strict';
import { test } from 'node:test';
import { growthOf, sheetBoxAt, volumeAt, volumeRatioAt } from '../../src/kernels/solid/growth.ts';
import { assertClose, gridFrom } from '../support/fields.js';

function grown(shape, f) {
  const grid = gridFrom(shape, f);
  return { ...grid, growth: growthOf(grid) };
}

test('a spherical shell has its volume, bounds and ratio to well within a cell', () => {
  const shell = grown([90, 87, 93], (x, y, z) => Math.abs(Math.hypot(x - 0.5, y - 0.5, z - 0.5) - 0.3));
  for (const c of [0.02, 0.0437, 0.1]) {
    const volume = (4 / 3) * Math.PI * ((0.3 + c) ** 3 - (0.3 - c) ** 3);
    assertClose(volumeAt(shell, c) / volume, 1, 0.001);
    assertClose(volumeRatioAt(shell, c) / (volume / (0.6 + 2 * c) ** 3), 1, 0.003);
    const { min, max } = sheetBoxAt(shell, c);
    for (const offset of [...min, ...max].map((value) => Math.abs(value - 0.5))) assertClose(offset, 0.3 + c, 2e-4);
  }
});

test('a slab is exact between samples, and stops at the edge of the grid', () => {
  const slab = grown([6, 7, 11], (x, y, z) => Math.abs(z - 0.5));
  for (const c of [0.013, 0.25, 0.377]) assertClose(volumeAt(slab, c), 2 * c, 1e-5);
  assertClose(volumeRatioAt(slab, 0.2), 1, 1e-5);
  assertClose(volumeAt(slab, 9), 1, 1e-6);
  assert.equal(sheetBoxAt(slab, -1), null);
});

test('a constant field is empty below its value and full at it', () => {
  const constant = grown([5, 4, 3], () => 2);
  assert.equal(volumeAt(constant, 1.9), 0);
  assertClose(volumeAt(constant, 2), 1, 1e-6);
});
