// A solid as grids, for the measures that need its samples side by side: all of it, or blocks spread through it.

import { distanceToTriangles } from '../distance/triangle-distance.ts';
import { countOf, latticeFrom, stepsOf, vec3, volumeOf } from '../geometry/lattice.ts';
import { sampledGrid } from '../implicit/sample.ts';
import { cellsIn } from '../implicit/terms.ts';
import { meshLevelSet } from '../meshing/mesh.ts';
import { binned } from '../scans/scan-filters.ts';
import { part, type Progress } from '../support/progress.ts';
import { counted, percent } from '../support/text.ts';
import type { Box, Grid, Lattice } from '../values.ts';
import type { Sampled } from './surface.ts';

/** All blocks together have about this many samples. */
const BLOCK_SAMPLES = 2 ** 23;
/** A block's side is at least this many samples, and this many cells. */
const [LEAST_SIDE, LEAST_CELLS] = [64, 2.5];
/** Multiples of these fill a square evenly. */
const SPREAD = [0.7548777, 0.5698403];

/** Blocks that lie from end to end of each axis, so that they meet all of a grading. */
export function blocksIn({ field }: Sampled): Box[] {
  const cell = field.kind === 'implicit' ? Math.max(0, ...cellsIn(field.body).flatMap((own) => own.cell)) : 0;
  const wanted = Math.max(LEAST_SIDE, Math.ceil((LEAST_CELLS * cell) / Math.min(...stepsOf(field))));
  const shape = vec3((axis) => Math.min(field.shape[axis], wanted, Math.floor(Math.cbrt(BLOCK_SAMPLES / 2))));
  const count = Math.min(
    Math.floor(BLOCK_SAMPLES / countOf(shape)),
    1 + Math.ceil(countOf(field.shape) / countOf(shape)),
  );
  const places = Array.from({ length: count }, (_, i) => vec3((axis) => (axis < 2 ? (i * SPREAD[axis]) % 1 : i)));
  return places.map((place) => {
    const rankOn = (axis: number) => places.filter((other) => other[axis] < place[axis]).length / (count - 1);
    return latticeFrom(
      field,
      vec3((axis) => Math.round(rankOn(axis) * (field.shape[axis] - shape[axis]))),
      shape,
    ).box;
  });
}

/** The samples of a solid's field in a box, or all of them. Null when the box has none. */
export function gridWithin({ field, c }: Sampled, box: Box, progress: Progress): Grid | null {
  const indexOf = (axis: number, at: number) =>
    Math.max(0, Math.min(field.shape[axis] - 1, Math.round((at - field.box.min[axis]) / stepsOf(field)[axis])));
  const first = vec3((axis) => indexOf(axis, box.min[axis]));
  const shape = vec3((axis) => indexOf(axis, box.max[axis]) - first[axis] + 1);
  if (shape.includes(1)) return null;
  if (field.kind === 'implicit') return sampledGrid(field, c, progress, latticeFrom(field, first, shape));
  return countOf(shape) === countOf(field.shape) ? field : binned(field, first, shape, 1, progress);
}

/** A grid with the same solid whose values are c plus the true distance to it, whatever they were. */
export function redistanced(grid: Grid, c: number, progress: Progress): Grid {
  const surface = meshLevelSet(grid, c, part(progress, 0, 0.1));
  if (surface.triangles.length === 0) return grid;
  const distances = distanceToTriangles(surface, grid, part(progress, 0.1, 1));
  const gap = Math.abs(c) * 2 ** -21 + 1e-30;
  const values = distances.map((distance, i) => c + (grid.values[i] <= c ? -1 : 1) * Math.max(gap, distance));
  return { kind: 'grid', shape: grid.shape, box: grid.box, values };
}

export function estimateText(whole: Lattice, blocks: readonly Box[]): string {
  const share = (blocks.length * volumeOf(blocks[0])) / volumeOf(whole.box);
  return `The part is too large to measure whole. These figures are estimates from ${counted(blocks.length, 'block')} spread through it, which hold ${percent(Math.min(1, share))} of its box.`;
}
