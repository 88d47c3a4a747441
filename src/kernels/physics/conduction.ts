// Steady conduction or diffusion through one phase, relative to that of its bulk.
import type { Progress } from '../progress.ts';
import { withArena } from '../wasm/arena.ts';
import { alongAxes, type Solution } from './solution.ts';
import { conduction } from './solver/element.ts';
import { hexEnergies } from './solver/hex-energies.ts';
import { type Energies, leastEnergies } from './solver/least-energy.ts';
import { NetworkMultigrid } from './solver/network-multigrid.ts';
import { forEachCell, numberCells, OPEN, type RingGrid, ringGridOf } from './solver/ring-grid.ts';
import type { Stopping } from './solver/system.ts';
import { Workspace } from './solver/workspace.ts';
import { type Spans, spansOf } from './spans.ts';
import { insideCount, type Voxels } from './voxels.ts';

export interface ConductionTest {
  readonly phase: number;
  readonly axes: readonly number[];
  /** On the same voxels, trilinear hexahedra give a little too much and seven-point finite volumes too little. */
  readonly scheme: 'hexahedra' | 'volumes';
}

function byHexahedra(
  space: Workspace,
  voxels: Voxels,
  spans: Spans,
  axes: readonly number[],
  stopping: Stopping,
): Energies {
  const cases = axes.map((axis) => ({ freedom: 0, axis, needs: 1 << axis }));
  const holds = (faces: number) => (faces & (9 << axes[0])) !== 0;
  return hexEnergies(space, voxels, spans, { law: conduction, freedoms: 1, joint: 'face', cases, holds }, stopping);
}

function byVolumes(space: Workspace, grid: RingGrid, stopping: Stopping): Energies {
  const { states, steps, axes } = grid;
  const { cells, numbers } = numberCells(grid, space.pulse);
  const [targets, weights, grounds] = [space.integers(6 * cells.length), space.floats(3), space.floats(cells.length)];
  weights.set(steps.map((step) => step ** -2));
  const lanes = axes.length > 1 ? 4 : 1;
  const inflows = space.floats(lanes * cells.length + 3);
  // The uniform gradient's energy is 1/2 for each face of a cell that it crosses.
  const uniform = axes.map(() => axes.map(() => 0));
  const laneOf = Int32Array.from([0, 1, 2], (axis) => axes.indexOf(axis));
  forEachCell(grid, space.pulse, (cell, offsets) => {
    const node = numbers[cell];
    for (let slot = 0; node >= 0 && slot < 6; slot++) {
      const [next, lane] = [cell + offsets[slot], laneOf[slot >> 1]];
      targets[6 * node + slot] = numbers[next] < 0 ? node : numbers[next];
      if (states[next] === OPEN) grounds[node] += 2 * weights[slot >> 1];
      if (!states[next] || lane < 0 || !((states[cell] >> lane) & 1)) continue;
      inflows[lanes * node + lane] += (slot & 1 ? 1 : -1) / steps[slot >> 1];
      uniform[lane][lane] += 0.5;
    }
  });
  const system = new NetworkMultigrid(
    space,
    { cells, starts: null, targets, weights, grounds },
    grid.widths,
    lanes > 1,
  );
  const load = (out: number) => system.vectors.combine(out, [1, inflows.byteOffset]);
  return leastEnergies(system, [{ cases: [...axes.keys()], load }], uniform, stopping, space.advance);
}

/** A finite sample is held at two values on the faces across each axis in turn, with its sides closed. */
export function solveConduction(
  voxels: Voxels,
  { phase, axes, scheme }: ConductionTest,
  stopping: Stopping,
  progress: Progress,
): Solution {
  const spans = spansOf(voxels, phase, 'face', progress);
  const volume = insideCount(voxels);
  return alongAxes(voxels, spans, axes, progress, (driven, own) =>
    withArena((arena) => {
      const space = new Workspace(arena, own);
      const { matrix, errors, hasConverged } =
        scheme === 'hexahedra'
          ? byHexahedra(space, voxels, spans, driven, stopping)
          : byVolumes(space, ringGridOf(voxels, spans, driven), stopping);
      return { errors, hasConverged, matrix: matrix.map((row) => row.map((energy) => energy / volume)) };
    }),
  );
}
