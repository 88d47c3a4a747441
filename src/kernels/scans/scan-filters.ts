// Cropping, binning and smoothing a scan. NaN marks a masked sample, which stays masked and is mixed into no other.

import { countOf, positionOf, stepsOf, vec3 } from '../geometry/lattice.ts';
import { part, type Progress } from '../support/progress.ts';
import type { Grid, Vec3 } from '../values.ts';

/** A Gaussian is cut off at this many deviations. */
const REACH = 3;

/** The means of blocks of `bin`³ samples, which start at `first` and make a grid of `shape`. Each lies in the middle of its block. */
export function binned(grid: Grid, first: Vec3, shape: Vec3, bin: number, progress: Progress): Grid {
  const [[nx, ny], source] = [grid.shape, grid.values];
  const values = new Float32Array(countOf(shape));
  const sums = new Float64Array(shape[0]);
  const start = first[0] + nx * (first[1] + ny * first[2]);
  for (let row = 0; row < shape[1] * shape[2]; row++) {
    if (row % 64 === 0) progress(row / shape[1] / shape[2]);
    const corner = start + bin * nx * ((row % shape[1]) + ny * Math.floor(row / shape[1]));
    sums.fill(0);
    for (let line = 0; line < bin * bin; line++) {
      let at = corner + nx * ((line % bin) + ny * Math.floor(line / bin));
      for (let x = 0; x < shape[0]; x++) for (let i = 0; i < bin; i++) sums[x] += source[at++];
    }
    for (let x = 0; x < shape[0]; x++) values[row * shape[0] + x] = sums[x] / bin ** 3;
  }
  const [steps, origin] = [stepsOf(grid), positionOf(grid, start)];
  const min = vec3((axis) => origin[axis] + (steps[axis] * (bin - 1)) / 2);
  return {
    kind: 'grid',
    shape,
    values,
    box: { min, max: vec3((axis) => min[axis] + steps[axis] * bin * (shape[axis] - 1)) },
  };
}

/** Blurs one axis of `length` samples that lie `stride` apart, weighing only the samples that are there. */
function blurAxis(
  values: Float32Array,
  length: number,
  stride: number,
  weights: Float64Array,
  progress: Progress,
): void {
  const [line, reach, lines] = [new Float64Array(length), weights.length - 1, values.length / length];
  for (let index = 0; index < lines; index++) {
    if (index % 256 === 0) progress(index / lines);
    const start = (index % stride) + Math.floor(index / stride) * stride * length;
    for (let i = 0; i < length; i++) line[i] = values[start + i * stride];
    for (let i = 0; i < length; i++) {
      if (Number.isNaN(line[i])) continue;
      let sum = 0;
      let total = 0;
      for (let j = Math.max(0, i - reach), last = Math.min(length - 1, i + reach); j <= last; j++) {
        if (Number.isNaN(line[j])) continue;
        sum += weights[Math.abs(j - i)] * line[j];
        total += weights[Math.abs(j - i)];
      }
      values[start + i * stride] = sum / total;
    }
  }
}

/** Blurs a grid in place by a Gaussian with a deviation of so many samples. */
export function blur({ shape, values }: Grid, deviation: number, progress: Progress): void {
  const weights = Float64Array.from({ length: Math.ceil(REACH * deviation) + 1 }, (_, i) =>
    Math.exp(-0.5 * (i / deviation) ** 2),
  );
  [1, shape[0], shape[0] * shape[1]].forEach((stride, axis) =>
    blurAxis(values, shape[axis], stride, weights, part(progress, axis / 3, (axis + 1) / 3)),
  );
}
