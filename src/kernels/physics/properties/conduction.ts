// Steady conduction or diffusion through one phase, relative to that of its bulk.

import type { Progress } from '../../support/progress.ts';
import { withArena } from '../../wasm/arena.ts';
import { conduction } from '../hexahedra/element.ts';
import { hexEnergies } from '../hexahedra/hex-energies.ts';
import { NetworkMultigrid } from '../networks/network-multigrid.ts';
import kernels from '../networks/ring-grid.generated.ts';
import { numbered, ringGridOf } from '../networks/ring-grid.ts';
import { type Energies, leastEnergies } from '../solver/least-energy.ts';
import type { Stopping } from '../solver/system.ts';
import { Workspace } from '../solver/workspace.ts';
import { type Spans, spansOf } from '../voxels/spans.ts';
import { insideCount, type Voxels } from '../voxels/voxels.ts';
import { alongAxes, type Solution } from './solution.ts';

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

function byVolumes(
  space: Workspace,
  voxels: Voxels,
  spans: Spans,
  axes: readonly number[],
  stopping: Stopping,
): Energies {
  const grid = ringGridOf(space, voxels, spans, axes);
  const { frame, shape, lanes, lanesOf, slopes, weights } = grid;
  const crossed = space.integers(4 * shape[2]);
  const { inflows, ...network } = space.keeping(() => {
    const { cells, numbers } = numbered(space, grid, 'cells');
    const own = {
      cells,
      targets: space.integers(6 * cells.length),
      grounds: space.floats(cells.length),
      inflows: space.floats(lanes * cells.length + 3),
    };
    space.overLayers(kernels, 'linkCells', shape[2], [
      ...frame,
      slopes,
      lanesOf,
      lanes,
      numbers,
      own.targets,
      own.grounds,
      own.inflows,
      crossed,
    ]);
    return own;
  });
  // The uniform gradient's energy is 1/2 for each face of a cell that it crosses.
  const uniform = axes.map(() => axes.map(() => 0));
  crossed.forEach((count, i) => count && (uniform[i % 4][i % 4] += count / 2));
  const system = new NetworkMultigrid(space, { ...network, weights }, grid.widths, lanes > 1);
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
      const solve = scheme === 'hexahedra' ? byHexahedra : byVolumes;
      const { matrix, errors, hasConverged } = solve(new Workspace(arena, own), voxels, spans, driven, stopping);
      return { errors, hasConverged, matrix: matrix.map((row) => row.map((energy) => energy / volume)) };
    }),
  );
}
