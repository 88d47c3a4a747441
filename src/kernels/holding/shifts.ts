// The held sheet, coloured by how far its surface has moved.

import { stepsOf } from '../geometry/lattice.ts';
import { meshSheet } from '../meshing/mesh.ts';
import { part, type Progress } from '../support/progress.ts';
import type { Construction, Grid, Mesh } from '../values.ts';
import type { Held } from './hold.ts';

/** In steps: a vertex is kept this clear of the samples, and so off the true surface. */
const UNMOVED = 0.01;

/** The field between its samples, at each of some places inside the grid. */
function interpolated(grid: Grid, positions: Float64Array, progress: Progress): Float32Array {
  const { values, shape, box } = grid;
  const [steps, strides] = [stepsOf(grid), [1, shape[0], shape[0] * shape[1]]];
  const [found, shares] = [new Float32Array(positions.length / 3), new Float64Array(3)];
  const along = (first: number, axis: number): number => {
    if (axis < 0) return values[first];
    const low = along(first, axis - 1);
    return shares[axis] < 1e-6 ? low : low + shares[axis] * (along(first + strides[axis], axis - 1) - low);
  };
  for (let vertex = 0; vertex < found.length; vertex++) {
    let first = 0;
    for (let axis = 0; axis < 3; axis++) {
      const place = Math.max(
        0,
        Math.min(shape[axis] - 1, (positions[3 * vertex + axis] - box.min[axis]) / steps[axis]),
      );
      const index = Math.floor(place + 1e-6);
      first += index * strides[axis];
      shares[axis] = place - index;
    }
    found[vertex] = along(first, 2);
    if (vertex % 65536 === 0) progress(vertex / found.length);
  }
  return found;
}

/** The shift is positive where material was added. */
export function shiftedSheet(
  plain: Grid,
  { grid, c, step }: Held,
  construction: Construction,
  progress: Progress,
): Mesh {
  const mesh = meshSheet(grid, c, construction, part(progress, 0, 0.6));
  const scale = Math.max(...stepsOf(plain)) / step;
  const values = interpolated(plain, mesh.positions, part(progress, 0.6, 1)).map((value) =>
    Math.abs(value - c) < UNMOVED * step ? 0 : (value - c) * scale,
  );
  return { ...mesh, scalar: { name: 'Surface moved outward', unit: 'mm', values } };
}
