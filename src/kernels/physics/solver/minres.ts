// The least-residual method of Paige and Saunders, for symmetric equations that are not positive, such as those of flow.
// What is wanted is b·x. With the residual r, b·x + x·r is off by only the square of r.

import type { Progress } from '../../support/progress.ts';
import { type Convergence, shareDone, type Stopping, type System } from './system.ts';

/** Recurrences in float32 part from the true residual, so the method starts again from that until the two agree. */
const MOST_STARTS = 6;

/** A lane's Lanczos norms, its last two rotations, its residual's norm, and b's products with its last two directions. */
function laneOf(norm: number) {
  return { norms: [1, norm], cosines: [1, 1], sines: [0, 0], residual: norm, works: [0, 0] };
}

/** Adds to x, given its residual in v and that preconditioned in z. `values` holds b·x + x·r, and `errors` grows. */
function iterate(
  system: System,
  x: number,
  work: readonly number[],
  squares: readonly number[],
  values: number[],
  errors: number[],
  stopping: Stopping,
  progress: Progress,
): void {
  const { vectors } = system;
  let [v, z, oldV, nextZ, w, oldW] = work;
  for (const vector of [oldV, w, oldW]) vectors.combine(vector);
  const lanes = squares.map((square) => laneOf(Math.sqrt(square)));
  const errorOf = (lane: number) => (lanes[lane].residual ? lanes[lane].residual ** 2 / Math.abs(values[lane]) : 0);
  const isActive = (lane: number) => errorOf(lane) > stopping.tolerance / 2 && lanes[lane].norms[1] > 0;
  for (let step = 0; lanes.some((_, lane) => isActive(lane)) && errors.length < stopping.mostIterations; step++) {
    const scales = lanes.map(({ norms }, lane) => (isActive(lane) ? 1 / norms[1] : 0));
    system.residual(0, z, nextZ);
    const deltas = vectors.dot(z, nextZ).map((product, lane) => -product * (scales[lane] ?? 0) ** 2);
    vectors.combine(
      oldV,
      [scales.map((scale) => -scale), nextZ],
      [scales.map((scale, lane) => -deltas[lane] * scale), v],
      [lanes.map(({ norms }, lane) => (scales[lane] ? -norms[1] / norms[0] : 0)), oldV],
    );
    [v, oldV] = [oldV, v];
    system.precondition(v, nextZ, 0);
    const nextSquares = vectors.dot(v, nextZ);
    const factors = lanes.map((own, lane) => {
      if (!scales[lane]) return [0, 0, 0, 0];
      const [{ norms, cosines, sines, works }, next] = [own, Math.sqrt(Math.max(0, nextSquares[lane]))];
      const turned = cosines[1] * deltas[lane] - cosines[0] * sines[1] * norms[1];
      const pivot = Math.hypot(turned, next);
      const ofLast = -(sines[1] * deltas[lane] + cosines[0] * cosines[1] * norms[1]) / pivot;
      const ofOld = (-sines[0] * norms[1]) / pivot;
      const length = (turned / pivot) * own.residual;
      // The residual is the first Lanczos vector, and so at right angles to all but the first z.
      own.works = [works[1], (step === 0 ? norms[1] / pivot : 0) + ofLast * works[1] + ofOld * works[0]];
      own.norms = [norms[1], next];
      own.cosines = [cosines[1], turned / pivot];
      own.sines = [sines[1], next / pivot];
      own.residual *= -next / pivot;
      values[lane] += length * own.works[1];
      return [scales[lane] / pivot, ofLast, ofOld, length];
    });
    const [ofZ, ofLast, ofOld, lengths] = [0, 1, 2, 3].map((term) => factors.map((own) => own[term]));
    vectors.combine(oldW, [ofZ, z], [ofLast, w], [ofOld, oldW]);
    vectors.combine(x, [1, x], [lengths, oldW]);
    [w, oldW, z, nextZ] = [oldW, w, nextZ, z];
    errors.push(Math.min(1, Math.max(...lanes.map((_, lane) => errorOf(lane)))));
    progress(shareDone(errors[errors.length - 1], stopping));
  }
}

/** Solves for the first `count` lanes. Returns x, and the product of each lane's b with each lane's x. */
export function minres(
  system: System,
  b: number,
  count: number,
  stopping: Stopping,
  progress: Progress,
): Convergence & { x: number; matrix: number[][] } {
  const { vectors } = system;
  const [x, ...work] = Array.from({ length: 7 }, () => vectors.create());
  const [r, z] = work;
  const errors: number[] = [];
  for (let start = 0; ; start++) {
    system.residual(b, x, r);
    system.precondition(r, z, 0);
    const squares = vectors.dot(r, z).slice(0, count);
    const [done, left] = [vectors.products(b, x), vectors.products(x, r)];
    const matrix = squares.map((_, i) => squares.map((__, j) => done[i][j] + left[i][j]));
    const values = matrix.map((row, lane) => row[lane]);
    const error = Math.max(...squares.map((square, lane) => square && Math.abs(square / values[lane])));
    if (start > 0) errors[errors.length - 1] = Math.min(1, error);
    const hasConverged = error <= stopping.tolerance;
    if (hasConverged || start === MOST_STARTS || errors.length >= stopping.mostIterations)
      return { x, matrix, errors, hasConverged };
    iterate(system, x, work, squares, values, errors, stopping, progress);
  }
}
