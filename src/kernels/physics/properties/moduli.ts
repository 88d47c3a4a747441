// Engineering moduli from a 6 × 6 stiffness, which may be singular.

import type { Vec3 } from '../../values.ts';
import { VOIGT } from './stiffness.ts';

type Matrix = readonly (readonly number[])[];

/** A modulus under this share of the greatest stiffness is within the solver's error, and is given as 0. */
const LEAST_MODULUS = 2e-5;
/** The directions among which the stiffest and the softest are sought lie at most this far apart, in radians. */
const DIRECTION_STEP = Math.PI / 72;
const CUBIC_TOLERANCE = 0.01;

export class Compliance {
  /** Cholesky's factor of the stiffness. */
  readonly #factor: number[][] = [];
  readonly #least: number;

  constructor(stiffness: Matrix) {
    this.#least = LEAST_MODULUS * Math.max(...stiffness.map((row, i) => row[i]));
    // A trace of stiffness is added in all directions, so that one with none has a vast compliance and not an infinite one.
    const trace = this.#least / 1e4;
    for (const [i, row] of stiffness.entries()) {
      const own: number[] = [];
      this.#factor.push(own);
      for (let j = 0; j <= i; j++) {
        const rest = own.reduce((sum, value, k) => sum - value * this.#factor[j][k], row[j]);
        const pivot = this.#factor[j][j];
        own.push(j === i ? Math.sqrt(Math.max(rest, trace)) : pivot ** 2 > this.#least / 10 ? rest / pivot : 0);
      }
    }
  }

  /** The strain under a stress. Both are in Voigt's order. */
  strainUnder(stress: readonly number[]): number[] {
    const strain = this.#halfWay(stress);
    for (let i = 5; i >= 0; i--) {
      for (let j = i + 1; j < 6; j++) strain[i] -= this.#factor[j][i] * strain[j];
      strain[i] /= this.#factor[i][i];
    }
    return strain;
  }

  /** Young's modulus along a unit vector. */
  young(direction: Vec3): number {
    return this.#modulusUnder(VOIGT.map(([i, j]) => direction[i] * direction[j]));
  }

  /** Young's moduli along x, y and z, and the shear moduli in yz, xz and xy. */
  moduli(): number[] {
    return VOIGT.map((_, i) => this.#modulusUnder(unitStress(i)));
  }

  /** The least and the greatest of Young's modulus over all directions. */
  extremes(): [number, number] {
    let [least, greatest] = [Infinity, 0];
    for (let down = 0; down < Math.PI / 2 + 1e-9; down += DIRECTION_STEP) {
      for (let round = 0; round < 2 * Math.PI; round += DIRECTION_STEP) {
        const young = this.young(directionAt(down, round));
        [least, greatest] = [Math.min(least, young), Math.max(greatest, young)];
      }
    }
    return [least, greatest];
  }

  #halfWay(stress: readonly number[]): number[] {
    const half = [...stress];
    for (let i = 0; i < 6; i++) {
      for (let j = 0; j < i; j++) half[i] -= this.#factor[i][j] * half[j];
      half[i] /= this.#factor[i][i];
    }
    return half;
  }

  #modulusUnder(stress: readonly number[]): number {
    const modulus = 1 / this.#halfWay(stress).reduce((sum, value) => sum + value * value, 0);
    return modulus > this.#least ? modulus : 0;
  }
}

export function unitStress(index: number): number[] {
  return VOIGT.map((_, i) => Number(i === index));
}

/** At an angle down from z, and round from x. */
export function directionAt(down: number, round: number): Vec3 {
  return [Math.sin(down) * Math.cos(round), Math.sin(down) * Math.sin(round), Math.cos(down)];
}

/** 2·C44 / (C11 − C12), which is 1 without anisotropy. It is defined only where the symmetry is cubic. */
export function zenerRatio(stiffness: Matrix): number | null {
  const [c11, c12, c44] = [stiffness[0][0], stiffness[0][1], stiffness[3][3]];
  const cubic = (i: number, j: number) => (i === j ? (i < 3 ? c11 : c44) : i < 3 && j < 3 ? c12 : 0);
  const isCubic = stiffness.every((row, i) =>
    row.every((value, j) => Math.abs(value - cubic(i, j)) < CUBIC_TOLERANCE * c11),
  );
  return isCubic && c11 - c12 > LEAST_MODULUS * c11 ? (2 * c44) / (c11 - c12) : null;
}
