// Stiffness and conductivity are energies: that of a uniform strain or gradient, less what a fluctuation x can release.
// Conjugate gradients find x, and the energy's error is only the square of x's.

import { part, type Progress } from '../../support/progress.ts';
import { type Convergence, shareDone, type Stopping, type System, worstOf } from './system.ts';

/** An energy under this share of the uniform field's is within the rounding of float32, and is given as 0. */
const LEAST_ENERGY = 1e-6;
/** Errors are relative to the energy, or to this share of the uniform field's where that is more. */
const LEAST_SCALE = 1e-3;
/** A step that releases less than this share of it is all rounding. */
const LEAST_RELEASE = 1e-13;
/** Under the first share of it, a residual that grows by the second factor is rounding too. */
const [NEAR_ROUNDING, MOST_REBOUND] = [1e-9, 1000];
/** The energy that the steps add up to is checked against the solution's own, to this relative error. */
const MOST_DRIFT = 1e-3;

/** Load cases that are solved together, one in each lane. */
export interface Batch {
  /** Their rows in the matrix of energies. */
  readonly cases: readonly number[];
  /** Writes the forces b that the uniform fields leave. */
  load(out: number): void;
}

export interface Energies extends Convergence {
  readonly matrix: number[][];
  /** The fluctuations of each batch. */
  readonly solutions: readonly number[];
}

/** The energy that is still to be released: as much as the last fifth of the steps did, or more if they fall slowly. */
function remainderOf(releases: readonly number[]): number {
  const window = Math.ceil(releases.length / 5);
  const sumOf = (from: number, to?: number) => releases.slice(from, to).reduce((a, b) => a + b, 0);
  const [recent, earlier] = [sumOf(-window), sumOf(-2 * window, -window)];
  return recent * Math.max(1, recent / Math.max(earlier - recent, recent / 100));
}

/** One load case on its way down. */
class Descent {
  energy: number;
  error: number;
  /** The last product of its residual with that preconditioned. */
  product = 0;
  #leastProduct = Infinity;
  #hasStalled = false;
  readonly #releases: number[] = [];
  readonly #uniform: number;
  readonly #tolerance: number;

  constructor(uniform: number, tolerance: number) {
    this.energy = this.#uniform = uniform;
    this.error = uniform > 0 ? 1 : 0;
    this.#tolerance = tolerance;
  }

  get isActive(): boolean {
    return this.error > this.#tolerance && !this.#hasStalled;
  }

  /** The length of the next step, which is 0 once it has ended. */
  step(product: number, curvature: number): number {
    if (!this.isActive) return 0;
    const length = product / curvature;
    this.#leastProduct = Math.min(this.#leastProduct, product);
    // Rounding leaves a trace of force on what is free to drift, and once little else is left the steps would chase it.
    const isChasing = this.#leastProduct < NEAR_ROUNDING * this.#uniform && product > MOST_REBOUND * this.#leastProduct;
    this.#hasStalled = isChasing || !(product > 0 && length > 0 && length < Infinity);
    if (Math.abs(product) <= LEAST_RELEASE * this.#uniform) this.error = 0;
    if (!this.isActive) return 0;
    this.product = product;
    this.#releases.push(length * product);
    this.energy -= length * product;
    this.error = remainderOf(this.#releases) / Math.max(this.energy, LEAST_SCALE * this.#uniform);
    return length;
  }
}

/** Starts from x = 0 and r = b. Returns the energies that its steps add up to. */
function descend(
  system: System,
  [x, r, z, p, q]: readonly number[],
  uniform: readonly number[],
  stopping: Stopping,
  progress: Progress,
): Convergence & { energies: number[] } {
  const { vectors } = system;
  const lanes = uniform.map((energy) => new Descent(energy, stopping.tolerance));
  const errors: number[] = [];
  while (lanes.some(({ isActive }) => isActive) && errors.length < stopping.mostIterations) {
    system.precondition(r, z, q);
    const products = vectors.dot(r, z);
    const kept = lanes.map(({ isActive, product }, lane) => (isActive && product > 0 ? products[lane] / product : 0));
    vectors.combine(p, [1, z], [kept, p]);
    system.residual(0, p, q);
    const curvatures = vectors.dot(p, q);
    const steps = lanes.map((own, lane) => own.step(products[lane], -curvatures[lane]));
    vectors.combine(x, [1, x], [steps, p]);
    vectors.combine(r, [1, r], [steps, q]);
    errors.push(Math.min(1, Math.max(...lanes.map(({ error }) => error))));
    progress(shareDone(errors[errors.length - 1], stopping));
  }
  const hasConverged = lanes.every(({ error }) => error <= stopping.tolerance);
  return { errors, hasConverged, energies: lanes.map(({ energy }) => energy) };
}

/** The matrix of energies between load cases, given that of their uniform fields. */
export function leastEnergies(
  system: System,
  batches: readonly Batch[],
  uniform: readonly (readonly number[])[],
  stopping: Stopping,
  progress: Progress,
): Energies {
  const { vectors } = system;
  const [r, z, p, q] = Array.from({ length: 4 }, () => vectors.create());
  const solutions = batches.map(() => vectors.create());
  const matrix = uniform.map((row) => [...row]);
  const solves = batches.map(({ cases, load }, batch): Convergence => {
    const x = solutions[batch];
    load(r);
    const own = part(progress, batch / batches.length, (batch + 1) / batches.length);
    const starts = cases.map((i) => uniform[i][i]);
    const { errors, hasConverged, energies } = descend(system, [x, r, z, p, q], starts, stopping, own);
    load(z);
    system.residual(z, x, r);
    batches.slice(0, batch + 1).forEach((other, earlier) => {
      other.load(z);
      const [released, left] = [vectors.products(z, x), vectors.products(solutions[earlier], r)];
      other.cases.forEach((i, a) =>
        cases.forEach((j, b) => (matrix[i][j] = matrix[j][i] = uniform[i][j] - released[a][b] - left[a][b])),
      );
    });
    const drifts = cases.map((i, lane) =>
      starts[lane] > 0
        ? Math.abs(matrix[i][i] - energies[lane]) / Math.max(matrix[i][i], LEAST_SCALE * starts[lane])
        : 0,
    );
    const drift = Math.max(...drifts);
    return drift <= MOST_DRIFT ? { errors, hasConverged } : { errors: [...errors, drift], hasConverged: false };
  });
  const carries = (i: number) => !(matrix[i][i] <= LEAST_ENERGY * uniform[i][i]);
  return {
    ...worstOf(solves),
    matrix: matrix.map((row, i) => row.map((energy, j) => (carries(i) && carries(j) ? energy : 0))),
    solutions,
  };
}
