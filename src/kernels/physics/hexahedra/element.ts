// The trilinear hexahedron of one voxel. Its unknowns are listed by freedom and then by corner, and corner k lies at
// (k & 1, k >> 1 & 1, k >> 2).

import type { Vec3 } from '../../values.ts';
import { AXES } from '../voxels/voxels.ts';

/** How the flux of one freedom along one axis follows from the gradient of another along another. */
export type Law = (freedom: number, axis: number, other: number, otherAxis: number) => number;

export const conduction: Law = (_, axis, __, otherAxis) => Number(axis === otherAxis);

/** Hooke's law for E = 1. */
export function elasticity(poisson: number): Law {
  const [lame, shear] = [poisson / (1 + poisson) / (1 - 2 * poisson), 0.5 / (1 + poisson)];
  return (i, j, k, l) =>
    lame * Number(i === j && k === l) + shear * (Number(i === k && j === l) + Number(i === l && j === k));
}

/** −1 or 1: the side of an axis on which a corner lies. */
export const sideOf = (corner: number, axis: number): number => 2 * ((corner >> axis) & 1) - 1;

/** The mean over the voxel of the slope of one corner's shape function along j, times another's along l. */
function meanProduct(steps: Vec3, a: number, j: number, b: number, l: number): number {
  return AXES.reduce<number>((product, axis) => {
    const [first, second] = [sideOf(a, axis), sideOf(b, axis)];
    if (axis !== j && axis !== l) return product * (first === second ? 1 / 3 : 1 / 6);
    return product * (axis === j ? first / steps[axis] : 0.5) * (axis === l ? second / steps[axis] : 0.5);
  }, 1);
}

/** For a voxel of volume 1, row by row. */
export function elementMatrix(law: Law, freedoms: number, steps: Vec3): Float64Array {
  const size = 8 * freedoms;
  return new Float64Array(size * size).map((_, entry) => {
    const [row, column] = [Math.floor(entry / size), entry % size];
    let sum = 0;
    for (let j = 0; j < 3; j++) {
      for (let l = 0; l < 3; l++) {
        const modulus = law(row >> 3, j, column >> 3, l);
        if (modulus) sum += modulus * meanProduct(steps, row & 7, j, column & 7, l);
      }
    }
    return sum;
  });
}

/**
 * The entries of an elastic voxel's matrix between modes, as `pullVoxels` reads them. A mode is a set of axes along which
 * differences are taken, in bits that start at its component's own axis. Each entry is a component's mode, how many
 * components further on the other lies, and that one's mode. The voxel's mirror symmetries make all others 0.
 */
const COUPLINGS = '101 111 121 202 214 303 325 404 422 505 513 606 616 626 707'.split(' ');

export function modeFactors(matrix: Float64Array): Float32Array {
  const signOf = (component: number, mode: number, corner: number) =>
    AXES.reduce<number>((sign, bit) => ((mode >> bit) & 1 ? sign * sideOf(corner, (component + bit) % 3) : sign), 1);
  const factors = AXES.flatMap((own) =>
    COUPLINGS.flatMap((digits) => {
      const [mode, further, otherMode] = Array.from(digits, Number);
      const other = (own + further) % 3;
      let sum = 0;
      for (let a = 0; a < 8; a++)
        for (let b = 0; b < 8; b++)
          sum += signOf(own, mode, a) * signOf(other, otherMode, b) * matrix[24 * (8 * own + a) + 8 * other + b];
      return [sum, sum, sum, sum];
    }),
  );
  return Float32Array.from(factors, (sum) => sum / 64);
}
