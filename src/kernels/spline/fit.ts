// What the two ways of fitting a spline to a grid have in common.

import { countOf, diagonalOf, longestSide, vec3 } from '../geometry/lattice.ts';
import { surfaceBoxOf } from '../geometry/meaning.ts';
import { InputError } from '../support/errors.ts';
import type { Progress } from '../support/progress.ts';
import type { Grid, Spline, Vec3 } from '../values.ts';
import type { Arena } from '../wasm/arena.ts';
import kernels from './band.generated.ts';
import { applyBands, averagingBand, type Band, samplingBand, type Volume } from './band.ts';

export interface Fit {
  readonly spline: Spline;
  /** The mean error at the grid's nodes, over the diagonal of the surface. */
  readonly error: number;
}

/** B and W·Bᵀ for each axis. */
export function fitBands(grid: Grid, shape: Vec3): { sampling: Band[]; averaging: Band[] } {
  if (grid.shape.includes(1)) {
    throw new InputError(
      `The grid is flat (${grid.shape.join(' × ')}). A spline needs at least two samples on each axis.`,
    );
  }
  const sampling = shape.map((controls, axis) => samplingBand(controls, grid.shape[axis]));
  const averaging = sampling.map(averagingBand);
  if (averaging.some(({ rows }) => rows.some(({ weights }) => weights.length === 0))) {
    const samples = Math.max(...grid.shape);
    throw new InputError(
      `${Math.max(...shape)} controls are too many for a grid of ${samples}: some would have no sample to fit. Use at most ${3 * samples}, or a finer grid.`,
    );
  }
  return { sampling, averaging };
}

/** Adds up the sum that a kernel left for each plane, in a fixed order. */
export function totalOf(arena: Arena, sums: number, planes: number): number {
  return arena.view(Float64Array, sums, planes).reduce((a, b) => a + b, 0);
}

/** The spline whose controls are `bands` applied to `source`, measured against the samples. */
export function fitFrom(
  arena: Arena,
  grid: Grid,
  samples: Volume,
  sampling: Band[],
  bands: Band[],
  source: Volume,
  progress?: Progress,
): Fit {
  const shape = vec3((axis) => sampling[axis].inputs);
  const fitted = { address: arena.allocate(4 * countOf(shape)), pitch: shape[0] };
  applyBands(arena, bands, source, fitted, progress);
  const [nx, ny, nz] = grid.shape;
  const values = { address: arena.allocate(grid.values.byteLength), pitch: nx };
  const sums = arena.allocate(8 * nz);
  applyBands(arena, sampling, fitted, values);
  arena.each(kernels, 'sumDifferences', nz, [samples.address, values.address, nx * ny, sums]);
  const error = totalOf(arena, sums, nz) / grid.values.length / diagonalOf(surfaceBoxOf(grid));

  const controls = arena.view(Float32Array, fitted.address, countOf(shape)).slice();
  const control = longestSide(grid.box) / Math.max(...shape.map((count) => count - 3));
  const provenance = grid.provenance && { ...grid.provenance, steps: { ...grid.provenance.steps, control } };
  const known = { ...(provenance && { provenance }), ...(grid.material && { material: grid.material }) };
  return { spline: { kind: 'spline', shape, box: grid.box, controls, ...known }, error };
}
