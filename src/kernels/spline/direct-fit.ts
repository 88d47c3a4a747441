import { InputError } from '../support/errors.ts';
import { type Progress, silent } from '../support/progress.ts';
import type { Grid, Vec3 } from '../values.ts';
import { withArena } from '../wasm/arena.ts';
import { type Band, productOf } from './band.ts';
import { type Fit, fitBands, fitFrom } from './fit.ts';

const NEGLIGIBLE_WEIGHT = 1e-9;
/** An axis that can magnify its samples more than this would drown the fit in float32 rounding. */
const MOST_GAIN = 300;

/** The inverse of a square band, by elimination. These are positive definite up to scaling, so need no pivoting. */
function inverseOf({ rows }: Band): Band {
  const size = rows.length;
  const matrix = rows.map(({ first, weights }, i) => {
    const row = new Float64Array(2 * size);
    row.set(weights, first);
    row[size + i] = 1;
    return row;
  });
  const eliminate = (row: Float64Array, pivot: number) => {
    const factor = row[pivot] / matrix[pivot][pivot];
    if (factor !== 0) for (let k = pivot; k < 2 * size; k++) row[k] -= factor * matrix[pivot][k];
  };
  for (let pivot = 0; pivot < size; pivot++) for (let i = pivot + 1; i < size; i++) eliminate(matrix[i], pivot);
  for (let pivot = size - 1; pivot > 0; pivot--) for (let i = 0; i < pivot; i++) eliminate(matrix[i], pivot);
  return {
    inputs: size,
    rows: matrix.map((row, i) => ({ first: 0, weights: Array.from(row.subarray(size), (value) => value / row[i]) })),
  };
}

/** From samples to the controls of least squares; with more controls than samples, to those of least weighted norm. */
function solvingBand(sampling: Band, averaging: Band): Band {
  const [controls, samples] = [sampling.inputs, averaging.inputs];
  const dense =
    controls <= samples
      ? productOf(inverseOf(productOf(averaging, sampling)), averaging)
      : productOf(averaging, inverseOf(productOf(sampling, averaging)));
  if (!dense.rows.every(({ weights }) => weights.reduce((gain, weight) => gain + Math.abs(weight), 0) <= MOST_GAIN)) {
    throw new InputError(
      `A direct fit of ${controls} controls to ${samples} samples is unstable, since the two counts are too close. Choose a quarter more or fewer controls, or use LSPIA.`,
    );
  }
  const matters = (weight: number) => Math.abs(weight) > NEGLIGIBLE_WEIGHT;
  const rows = dense.rows.map(({ first, weights }) => {
    const from = weights.findIndex(matters);
    return { first: first + from, weights: weights.slice(from, weights.findLastIndex(matters) + 1) };
  });
  return { inputs: samples, rows };
}

/** The fit that LSPIA tends to, solved for at once. The operator is separable, so each axis is solved alone. */
export function fitDirectly(grid: Grid, shape: Vec3, progress: Progress = silent): Fit {
  const { sampling, averaging } = fitBands(grid, shape);
  const solving = sampling.map((band, axis) => solvingBand(band, averaging[axis]));
  return withArena((arena) => {
    const samples = { address: arena.put(grid.values), pitch: grid.shape[0] };
    return fitFrom(arena, grid, samples, sampling, solving, samples, progress);
  });
}
