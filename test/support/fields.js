import assert from 'node:assert/strict';
import { countOf, positionOf } from '../../src/kernels/geometry/lattice.ts';

export const UNIT_BOX = { min: [0, 0, 0], max: [1, 1, 1] };

/** A grid of f(x, y, z). */
export function gridFrom(shape, f, box = UNIT_BOX) {
  const values = Float32Array.from({ length: countOf(shape) }, (_, i) => f(...positionOf({ shape, box }, i)));
  return { kind: 'grid', shape, box, values };
}

/** The same with a voxel of 1, so that f is given whole numbers. */
export function voxelsFrom(shape, f) {
  const box = { min: [0, 0, 0], max: shape.map((nodes) => nodes - 1) };
  return gridFrom(shape, f, box);
}

export function assertClose(actual, expected, tolerance, what = 'value') {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${what} is ${actual}, not within ${tolerance} of ${expected}`);
}
