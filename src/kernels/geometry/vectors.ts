import type { Vec3 } from '../values.ts';

export function dot(a: readonly number[], b: readonly number[]): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: readonly number[], b: readonly number[]): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** Of the matrix whose rows are the first nine numbers. It is negative for one that mirrors. */
export function determinantOf(m: readonly number[]): number {
  return dot(m, cross(m.slice(3, 6), m.slice(6, 9)));
}
