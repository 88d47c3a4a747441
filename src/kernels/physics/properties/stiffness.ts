// Linear elasticity of the solid, for E = 1.

import type { Progress } from '../../support/progress.ts';
import { withArena } from '../../wasm/arena.ts';
import { elasticity, type Law, sideOf } from '../hexahedra/element.ts';
import { CASES_A_BATCH, hexEnergies, type LoadCase } from '../hexahedra/hex-energies.ts';
import type { HexMesh } from '../hexahedra/hex-mesh.ts';
import type { Holds } from '../hexahedra/hex-multigrid.ts';
import type { Stopping } from '../solver/system.ts';
import { Workspace } from '../solver/workspace.ts';
import { spansOf } from '../voxels/spans.ts';
import { AXES, insideCount, Phase, unitSteps, type Voxels } from '../voxels/voxels.ts';
import { nothingAlong, type Solution, zeros } from './solution.ts';

/** The axes of each strain in Voigt's order: xx yy zz yz xz xy. */
export const VOIGT = [
  [0, 0],
  [1, 1],
  [2, 2],
  [1, 2],
  [0, 2],
  [0, 1],
] as const;

export interface ElasticTest {
  readonly poisson: number;
  /** Platens press along each of some axes in turn, and leave the sides free. Without them all six strains are applied. */
  readonly platens: 'sliding' | 'bonded' | null;
  readonly axes: readonly number[];
  /** Given the matrix, the mix of its rows' load cases whose stress is wanted. */
  readonly shown?: (matrix: number[][]) => readonly number[];
}

export interface ElasticSolution extends Solution {
  /** Von Mises stress at the middle of each voxel; NaN where there is no solid that carries load. */
  readonly stress?: Float32Array;
}

function holdsOf({ platens, axes }: ElasticTest): Holds {
  if (!platens) return (faces) => faces !== 0;
  return (faces, freedom, lane) =>
    lane < axes.length && (faces & (9 << axes[lane])) !== 0 && (platens === 'bonded' || freedom === axes[lane]);
}

function stressesOf(
  voxels: Voxels,
  { cells, corners, faces }: HexMesh,
  law: Law,
  loads: readonly (LoadCase & { share: number; lane: number; moves: Float32Array })[],
  bits: Uint8Array,
  pulse: () => void,
): Float32Array {
  const moves = new Float32Array(3 * faces.length);
  for (const { share, lane, moves: own } of loads)
    for (let i = 0; i < moves.length; i++) moves[i] += share * own[4 * i + lane];
  const steps = unitSteps(voxels);
  const slopes = new Float64Array(24).map((_, i) => sideOf(i & 7, i >> 3) / (4 * steps[i >> 3]));
  const shear = law(0, 1, 0, 1);
  const [stress, g] = [new Float32Array(bits.length).fill(NaN), new Float64Array(9)];
  for (let element = 0; element < cells.length; element++) {
    if ((element & 0xffff) === 0) pulse();
    g.fill(0);
    for (const { freedom, axis, needs, share } of loads)
      if ((bits[cells[element]] & needs) === needs) g[3 * freedom + axis] += share;
    for (let corner = 0; corner < 8; corner++)
      for (let freedom = 0, node = 3 * corners[8 * element + corner]; freedom < 3; freedom++)
        for (let axis = 0; axis < 3; axis++) g[3 * freedom + axis] += moves[node + freedom] * slopes[8 * axis + corner];
    const stretching = (g[0] - g[4]) ** 2 + (g[4] - g[8]) ** 2 + (g[8] - g[0]) ** 2;
    const shearing = (g[1] + g[3]) ** 2 + (g[2] + g[6]) ** 2 + (g[5] + g[7]) ** 2;
    stress[cells[element]] = shear * Math.sqrt(2 * stretching + 3 * shearing);
  }
  return stress;
}

/** The 6 × 6 stiffness, or between platens a 3 × 3 matrix with the apparent moduli on its diagonal. */
export function solveStiffness(
  voxels: Voxels,
  test: ElasticTest,
  stopping: Stopping,
  progress: Progress,
): ElasticSolution {
  const spans = spansOf(voxels, Phase.solid, 'corner', progress);
  const [rows, size] = test.platens ? [test.axes, 3] : [[...VOIGT.keys()], 6];
  const cases = rows
    .map((row) => VOIGT[row])
    .map(([freedom, axis]) => ({ freedom, axis, needs: (1 << freedom) | (1 << axis) }));
  const none = nothingAlong(spans, test.platens ? test.axes : AXES, size);
  if (none) return none;
  return withArena((arena) => {
    const [space, law] = [new Workspace(arena, progress), elasticity(test.poisson)];
    const problem = { law, freedoms: 3, joint: 'corner', cases, holds: holdsOf(test) } as const;
    const { matrix: energies, solutions, mesh, ...convergence } = hexEnergies(space, voxels, spans, problem, stopping);
    const volume = insideCount(voxels);
    const matrix = zeros(size);
    rows.forEach((i, a) =>
      rows.forEach((j, b) => (matrix[i][j] = test.platens && i !== j ? 0 : energies[a][b] / volume)),
    );
    const shares = test.shown?.(matrix);
    const loads =
      shares &&
      cases.map((own, i) => ({
        ...own,
        share: shares[rows[i]],
        lane: i % CASES_A_BATCH,
        moves: arena.view(Float32Array, solutions[Math.floor(i / CASES_A_BATCH)], 12 * mesh.faces.length),
      }));
    return {
      matrix,
      convergence,
      spans,
      stress: loads && stressesOf(voxels, mesh, law, loads, spans.bits, space.pulse),
    };
  });
}
