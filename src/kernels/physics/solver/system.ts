// What the iterative solvers ask of a set of equations A x = b, and what they tell of their work.

import type { Vectors } from './vectors.ts';

export interface System {
  readonly vectors: Vectors;
  /** out = b − A x. A `b` of 0 stands for zeros. */
  residual(b: number, x: number, out: number): void;
  /** x ≈ A⁻¹ b, by a fixed, symmetric and positive map. It may overwrite `spare`. */
  precondition(b: number, x: number, spare: number): void;
}

export interface Convergence {
  /** After each iteration, the estimated relative error of the worst load case. */
  readonly errors: readonly number[];
  readonly hasConverged: boolean;
}

export interface Stopping {
  /** The relative error of a property at which a solve ends. */
  readonly tolerance: number;
  readonly mostIterations: number;
}

export const USUAL_STOPPING: Stopping = { tolerance: 1e-5, mostIterations: 2000 };

/** The share of a solve that is done, if its error goes on falling as it has. */
export function shareDone(error: number, { tolerance }: Stopping): number {
  return Math.min(1, Math.max(0, Math.log(error) / Math.log(tolerance)));
}

/** Several solves as one: the worst error after each number of iterations. */
export function worstOf(solves: readonly Convergence[]): Convergence {
  const length = Math.max(0, ...solves.map(({ errors }) => errors.length));
  return {
    errors: Array.from({ length }, (_, i) => Math.max(...solves.map(({ errors }) => errors[i] ?? errors.at(-1) ?? 0))),
    hasConverged: solves.every(({ hasConverged }) => hasConverged),
  };
}
