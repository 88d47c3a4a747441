// LSPIA's step obeys Δₖ = Δₖ₋₁ − W·BᵀB·Δₖ₋₁, and its controls are the sum of the steps. Along an axis with more controls
// than samples it is cheaper to follow the residual r instead, with Δ = W·Bᵀ·r. Either way an iteration is banded.

import { type Progress, silent } from '../support/progress.ts';
import type { Grid, Vec3 } from '../values.ts';
import { type Arena, withArena } from '../wasm/arena.ts';
import { applyBands, type Band, identityBand, productOf, transposeOf, type Volume } from './band.ts';
import { type Fit, fitBands, fitFrom, totalOf } from './fit.ts';
import kernels from './lspia.generated.ts';

/** From this many controls to a sample on, the norm of a step is well conditioned in terms of the residual. */
const RESIDUAL_FROM = 1.2;
/** A diagonal whose weights are all below this is lost in float32 rounding. */
const NEGLIGIBLE = 1e-7;

/** The matrices of one axis, in terms of a state that is the step or the residual. */
interface Axis {
  /** From the samples to the first state. */
  readonly enter: Band;
  /** From a state to what an iteration takes from it. */
  readonly change: Band;
  /** From a state to its step; absent when they are the same. */
  readonly leave?: Band;
}

function axisOf(sampling: Band, averaging: Band): Axis {
  if (sampling.inputs < RESIDUAL_FROM * averaging.inputs)
    return { enter: averaging, change: productOf(averaging, sampling) };
  return { enter: identityBand(averaging.inputs), change: productOf(sampling, averaging), leave: averaging };
}

/** The upper triangular U with ‖U·r‖ = ‖band·r‖, by Cholesky's method. It is square, and so cheaper than the band. */
function normFactorOf(band: Band): Band {
  const rows = productOf(transposeOf(band), band).rows.map(({ first, weights }, i) => ({
    first: i,
    weights: weights.slice(i - first),
  }));
  rows.forEach(({ weights }, i) => {
    const root = Math.sqrt(weights[0]);
    weights.forEach((weight, k) => (weights[k] = weight / root));
    for (let k = 1; k < weights.length; k++) {
      for (let l = k; l < weights.length; l++) rows[i + k].weights[l - k] -= weights[k] * weights[l];
    }
  });
  return { inputs: band.inputs, rows };
}

/** Lays out a square band for each axis as `lspia.wasm.ts` reads them. */
function putOperator(arena: Arena, bands: readonly Band[]): number {
  const offsets = new Set(
    bands.flatMap(({ rows }) =>
      rows.flatMap(({ first, weights }, row) =>
        weights.map((weight, k) => (Math.abs(weight) > NEGLIGIBLE ? first + k - row : 0)),
      ),
    ),
  );
  const [below, above] = [-Math.min(...offsets), Math.max(...offsets)];
  const addresses = bands.map(({ rows }, axis) => {
    const lanes = axis === 0 ? 4 : 1;
    const diagonals = new Float32Array(7 * lanes * Math.ceil(rows.length / lanes));
    rows.forEach(({ first, weights }, row) => {
      for (let offset = -below; offset <= above; offset++) {
        diagonals[7 * (row - (row % lanes)) + (offset + below) * lanes + (row % lanes)] =
          weights[row + offset - first] ?? 0;
      }
    });
    return arena.put(diagonals);
  });
  return arena.put(Int32Array.of(Math.max(3, (below + above + 1) | 1), below, ...addresses));
}

/** Iterates from the first state, which `total` holds, and adds the later ones to it. Returns the stopping ratios. */
function iterate(
  arena: Arena,
  axes: readonly Axis[],
  total: Volume,
  tolerance: number,
  mostIterations: number,
  progress: Progress,
): number[] {
  const [, ny, nz] = axes.map(({ change }) => change.inputs);
  const { pitch } = total;
  const values = arena.view(Float32Array, total.address, pitch * ny * nz);
  const [state, change, sums] = [arena.put(values), arena.allocate(values.byteLength), arena.allocate(8 * nz)];
  const scratchBytes = 64 * Math.ceil((pitch * (ny + 2)) / 16 + 4);
  const scratch = arena.zeros(arena.seats * scratchBytes);
  const changing = putOperator(
    arena,
    axes.map((axis) => axis.change),
  );
  const measuring = putOperator(
    arena,
    axes.map((axis) => (axis.leave ? normFactorOf(axis.leave) : identityBand(axis.change.inputs))),
  );
  let done = 0;
  const apply = (operator: number, source: number, out: number, scale: number) =>
    arena.each(
      kernels,
      'applyOperator',
      nz,
      [operator, source, out, pitch, ny, nz, scratch, scratchBytes, scale, sums],
      () => progress(done),
    );

  // Squares are taken in float32, so they are scaled to stay within it whatever the unit.
  let unit = 1e-6;
  for (let i = 0; i < values.length; i += 61) unit = Math.max(unit, Math.abs(values[i]));
  apply(measuring, state, 0, 1 / unit);
  const first = unit * Math.sqrt(totalOf(arena, sums, nz));
  const ratios: number[] = [];
  for (let ratio = Infinity; first > 0 && ratio >= tolerance && ratios.length + 1 < mostIterations;) {
    apply(changing, state, change, 0);
    arena.each(kernels, 'advance', nz, [change, state, total.address, pitch * ny, 1 / first, sums]);
    if (axes.some(({ leave }) => leave)) apply(measuring, change, 0, 1 / first);
    ratio = Math.sqrt(totalOf(arena, sums, nz));
    ratios.push(ratio);
    // The ratio falls about as 1/k².
    done = Math.min(1, Math.max(done, Math.sqrt(tolerance / ratio) || 0, ratios.length / mostIterations));
  }
  return ratios;
}

/**
 * Fits a spline by LSPIA, from zero, until ‖Δₖ − Δₖ₋₁‖ / ‖Δ₀‖ falls below the tolerance. `changes` holds that ratio
 * from the second iteration on.
 */
export function fitLspia(
  grid: Grid,
  shape: Vec3,
  tolerance: number,
  mostIterations: number,
  progress: Progress = silent,
): Fit & { changes: number[] } {
  const { sampling, averaging } = fitBands(grid, shape);
  const axes = sampling.map((band, axis) => axisOf(band, averaging[axis]));
  const [nx, ny, nz] = axes.map(({ change }) => change.inputs);
  return withArena((arena) => {
    const samples = { address: arena.put(grid.values), pitch: grid.shape[0] };
    const pitch = 4 * Math.ceil(nx / 4);
    const total = { address: arena.zeros(4 * pitch * ny * nz), pitch };
    applyBands(
      arena,
      axes.map(({ enter }) => enter),
      samples,
      total,
    );
    const changes = arena.scope(() => iterate(arena, axes, total, tolerance, mostIterations, progress));
    const leaving = axes.map(({ leave, change }) => leave ?? identityBand(change.inputs));
    return { ...fitFrom(arena, grid, samples, sampling, leaving, total), changes };
  });
}
