// Creeping flow through the pores.

import { indicesOf } from '../../geometry/lattice.ts';
import type { Progress } from '../../support/progress.ts';
import { withArena } from '../../wasm/arena.ts';
import { type RingGrid, ringGridOf } from '../networks/ring-grid.ts';
import { Stokes } from '../networks/stokes.ts';
import { minres } from '../solver/minres.ts';
import { type Stopping, worstOf } from '../solver/system.ts';
import { Workspace } from '../solver/workspace.ts';
import { countSpanning, spansOf } from '../voxels/spans.ts';
import { AXES, insideCount, Phase, unitOf, type Voxels } from '../voxels/voxels.ts';
import { alongAxes, type Solution } from './solution.ts';

export interface FlowTest {
  readonly axes: readonly number[];
  /** The axis, among those, whose flow is wanted. */
  readonly shown?: number;
}

export interface FlowSolution extends Solution {
  /** x, y and z of the velocity in each voxel, where the mean over the whole part is 1 along the shown axis. */
  readonly velocity?: Float32Array;
}

function velocityOf(
  { shape }: Voxels,
  grid: RingGrid,
  { cells, faces, vectors }: Stokes,
  x: number,
  lane: number,
  scale: number,
): Float32Array {
  const [speeds, { lanes }] = [vectors.view(x), vectors];
  const velocity = new Float32Array(3 * shape[0] * shape[1] * shape[2]);
  cells.forEach((cell, node) => {
    const [i, j, k] = indicesOf(grid.shape, cell);
    for (let axis = 0, at = 3 * (i + shape[0] * (j + shape[1] * k)); axis < 3; axis++) {
      const pair = 6 * node + 2 * axis;
      velocity[at + axis] = (scale * (speeds[lanes * faces[pair] + lane] + speeds[lanes * faces[pair + 1] + lane])) / 2;
    }
  });
  return velocity;
}

/** Permeability in mm². A finite sample lies in a tight sleeve, between two pressures. In a cell with no solid it is infinite. */
export function solveFlow(
  voxels: Voxels,
  { axes, shown }: FlowTest,
  stopping: Stopping,
  progress: Progress,
): FlowSolution {
  const spans = spansOf(voxels, Phase.pore, 'face', progress);
  if (voxels.isPeriodic && countSpanning(spans, 0) === voxels.phases.length) {
    const matrix = AXES.map((i) => AXES.map((j) => (i === j ? Infinity : 0)));
    return { matrix, convergence: worstOf([]), spans };
  }
  let velocity: Float32Array | undefined;
  const solution = alongAxes(voxels, spans, axes, progress, (driven, own) =>
    withArena((arena) => {
      const space = new Workspace(arena, own);
      const grid = ringGridOf(space, voxels, spans, driven);
      const stokes = new Stokes(space, grid);
      const { x, matrix, errors, hasConverged } = minres(stokes, stokes.force, driven.length, stopping, space.advance);
      // A finite sample has one more plane of faces than of voxels, and the same flow through each.
      const volume = (insideCount(voxels) * grid.shape[driven[0]]) / voxels.shape[driven[0]];
      const lane = driven.indexOf(shown ?? -1);
      if (lane >= 0) velocity = velocityOf(voxels, grid, stokes, x, lane, volume / matrix[lane][lane]);
      return {
        errors,
        hasConverged,
        matrix: matrix.map((row) => row.map((flow) => (flow * unitOf(voxels) ** 2) / volume)),
      };
    }),
  );
  return { ...solution, velocity };
}
