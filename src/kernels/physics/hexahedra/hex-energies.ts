// The energies of uniform gradients on a mesh of hexahedra, once its nodes have relaxed.

import { InputError } from '../../support/errors.ts';
import { figure } from '../../support/text.ts';
import { MOST_ARENA_BYTES } from '../../wasm/arena.ts';
import { evenWidths } from '../networks/halving.ts';
import { type Energies, leastEnergies } from '../solver/least-energy.ts';
import type { Stopping } from '../solver/system.ts';
import type { Workspace } from '../solver/workspace.ts';
import { countSpanning, type Joint, type Spans } from '../voxels/spans.ts';
import { unitSteps, type Voxels } from '../voxels/voxels.ts';
import { elementMatrix, type Law, sideOf } from './element.ts';
import { type HexMesh, hexMeshOf } from './hex-mesh.ts';
import { HexMultigrid, type Holds } from './hex-multigrid.ts';

/** A unit gradient of one freedom along one axis. It loads only the pieces that span all of some axes, given as bits. */
export interface LoadCase {
  readonly freedom: number;
  readonly axis: number;
  readonly needs: number;
}

export interface HexProblem {
  readonly law: Law;
  readonly freedoms: 1 | 3;
  readonly joint: Joint;
  /** They are solved three at a time, case i in lane i % 3. */
  readonly cases: readonly LoadCase[];
  readonly holds: Holds;
}

export const CASES_A_BATCH = 3;
/** About what an element takes, and what each freedom of a node adds. */
const BYTES = { element: 60, freedom: 150 };

export function hexEnergies(
  space: Workspace,
  voxels: Voxels,
  spans: Spans,
  { law, freedoms, joint, cases, holds }: HexProblem,
  stopping: Stopping,
): Energies & { mesh: HexMesh } {
  const [steps, size] = [unitSteps(voxels), 8 * freedoms];
  const wanted = cases.reduce((bits, { needs }) => bits | needs, 0);
  const elements = spans.counts.reduce((sum, count, bits) => (bits & wanted ? sum + count : sum), 0);
  const most = Math.floor(MOST_ARENA_BYTES / (BYTES.element + BYTES.freedom * freedoms));
  if (elements > most) {
    throw new InputError(
      `${figure(elements)} elements are more than fit in 4 GiB, which is about ${figure(Number(most.toPrecision(2)))}. Lower Voxels (size), crop or bin a scan, or leave this property out.`,
    );
  }
  const mesh = hexMeshOf(space, voxels, spans.bits, wanted, joint);
  const matrix = elementMatrix(law, freedoms, steps);
  const system = new HexMultigrid(space, mesh, evenWidths(voxels.shape, steps), matrix, holds);
  const choices = space.bytes(mesh.cells.length);
  for (let element = 0; element < choices.length; element++) choices[element] = spans.bits[mesh.cells[element]];

  const batches = Array.from({ length: Math.ceil(cases.length / CASES_A_BATCH) }, (_, batch) => {
    const own = [...cases.keys()].slice(CASES_A_BATCH * batch, CASES_A_BATCH * (batch + 1));
    const forces = space.floats(8 * size * 4);
    own.forEach((i, lane) => {
      const { freedom, axis, needs } = cases[i];
      for (let bits = 0; bits < 8; bits++)
        for (let row = 0; (bits & needs) === needs && row < size; row++) {
          const traction = (along: number) => (law(row >> 3, along, freedom, axis) * sideOf(row, along)) / steps[along];
          forces[4 * (size * bits + row) + lane] = (traction(0) + traction(1) + traction(2)) / 4;
        }
    });
    return { cases: own, load: (out: number) => system.load(choices.byteOffset, forces.byteOffset, out) };
  });
  const uniform = cases.map((a) =>
    cases.map((b) => law(a.freedom, a.axis, b.freedom, b.axis) * countSpanning(spans, a.needs | b.needs)),
  );
  return { ...leastEnergies(system, batches, uniform, stopping, space.advance), mesh };
}
