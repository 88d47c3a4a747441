import { cross, dot } from '../../../kernels/geometry/vectors.ts';

/** Of the matrix whose rows are the first nine numbers. It is negative for one that mirrors. */
export function determinantOf(m: readonly number[]): number {
  return dot(m, cross(m.slice(3, 6), m.slice(6, 9)));
}
