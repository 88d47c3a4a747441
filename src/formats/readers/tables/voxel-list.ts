// A table that lists the voxels of a volume by their x, y and z.

import { countOf, vec3 } from '../../../kernels/geometry/lattice.ts';
import type { Grid, Vec3 } from '../../../kernels/values.ts';
import { DOUBLE } from '../decoding/scalars.ts';
import { PROGRESS_MASK, type ReadContext } from '../reader.ts';
import { volumeIn, voxelAxes } from '../volumes/array.ts';

const MOST_PLANES = 4096;
/** Coordinates are written with few decimals, so they may miss their plane by this share of a step. */
const SLACK = 0.1;

export interface VoxelLattice {
  readonly shape: Vec3;
  readonly origin: Vec3;
  readonly steps: Vec3;
}

/** The distinct coordinates along an axis, unless they are more than a volume has. */
function placesAlong(positions: Float64Array, axis: number): Set<number> | undefined {
  const seen = new Set<number>();
  for (let at = axis; at < positions.length; at += 3) if (seen.add(positions[at]).size > MOST_PLANES) return undefined;
  return seen;
}

/** Whether a list that starts with these points could lie on a lattice. */
export const mayBeVoxels = (positions: Float64Array): boolean =>
  [0, 1, 2].every((axis) => placesAlong(positions, axis));

/** The evenly spaced planes that hold every point, across one axis. */
function planesOf(positions: Float64Array, axis: number): { count: number; first: number; step: number } | undefined {
  const seen = placesAlong(positions, axis);
  if (!seen) return undefined;
  const places = Float64Array.from(seen).sort();
  const [first, span] = [places[0], places[places.length - 1] - places[0]];
  const gaps = places.subarray(1).map((place, i) => place - places[i]);
  const least = Math.min(...gaps);
  const count = 1 + gaps.reduce((sum, gap) => sum + Math.round(gap / least), 0);
  const step = count > 1 ? span / (count - 1) : 1;
  const isOnPlane = (place: number) => Math.abs((place - first) / step - Math.round((place - first) / step)) <= SLACK;
  return count <= MOST_PLANES && places.every(isOnPlane) ? { count, first, step } : undefined;
}

/** The lattice on whose nodes all the points lie, if there is one. */
export function latticeThrough(positions: Float64Array): VoxelLattice | undefined {
  const axes = [0, 1, 2].flatMap((axis) => planesOf(positions, axis) ?? []);
  if (axes.length < 3) return undefined;
  return {
    shape: vec3((axis) => axes[axis].count),
    origin: vec3((axis) => axes[axis].first),
    steps: vec3((axis) => axes[axis].step),
  };
}

/** The samples with x fastest, 0 where none is listed, and how many nodes are listed. Without values, each listed is 1. */
export function samplesOn(
  { shape, origin, steps }: VoxelLattice,
  positions: Float64Array,
  values: Float64Array | undefined,
  context: ReadContext,
) {
  const [samples, isListed] = [new Float64Array(countOf(shape)), new Uint8Array(countOf(shape))];
  let listed = 0;
  for (let point = 0; point < positions.length / 3; point++) {
    if ((point & PROGRESS_MASK) === 0) context.progress(1);
    let node = 0;
    for (let axis = 2; axis >= 0; axis--)
      node = node * shape[axis] + Math.round((positions[3 * point + axis] - origin[axis]) / steps[axis]);
    samples[node] = values ? values[point] : 1;
    listed += 1 - isListed[node];
    isListed[node] = 1;
  }
  return { samples, listed };
}

export function gridOn({ shape, origin, steps }: VoxelLattice, samples: Float64Array, context: ReadContext): Grid {
  context.stated.spacing = { basis: 'coordinates', steps, origin };
  return volumeIn({ type: DOUBLE, bytes: new Uint8Array(samples.buffer) }, voxelAxes(shape), context);
}
