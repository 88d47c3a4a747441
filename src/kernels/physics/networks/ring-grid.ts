// The voxels of a phase as a grid that closes on itself along every axis. A finite sample gets one more layer on each,
// which lies beyond both its faces: open along the axis of the test, and a wall along the others.

import { countOf, vec3 } from '../../geometry/lattice.ts';
import type { Vec3 } from '../../values.ts';
import { accumulated, type Workspace } from '../solver/workspace.ts';
import type { Spans } from '../voxels/spans.ts';
import { AXES, stridesOf, unitSteps, type Voxels } from '../voxels/voxels.ts';
import { evenWidths, type Widths } from './halving.ts';
import { OFFSETS_BYTES, OPEN } from './layout.ts';
import kernels from './ring-grid.generated.ts';

export interface RingGrid {
  readonly shape: Vec3;
  readonly widths: Widths;
  /** What each of its kernels takes first. */
  readonly frame: readonly [nx: number, ny: number, nz: number, states: number, scratch: number];
  /** The lanes of a vector, and the one that is driven along each axis or −1. */
  readonly lanes: 1 | 4;
  readonly lanesOf: Int32Array;
  /** For each axis, one over the step and over its square. */
  readonly slopes: Float32Array;
  readonly weights: Float32Array;
}

/** For a cell, with a lane for each of some axes; or for a finite sample that is driven along one. */
export function ringGridOf(space: Workspace, voxels: Voxels, { bits }: Spans, axes: readonly number[]): RingGrid {
  const [[nx, ny, nz], steps] = [voxels.shape, unitSteps(voxels)];
  const shape = vec3((axis) => voxels.shape[axis] + (voxels.isPeriodic ? 0 : 1));
  const stateOf = new Uint8Array(8).map((_, spanned) =>
    axes.reduce((lanes, axis, lane) => lanes | (((spanned >> axis) & 1) << lane), 0),
  );
  const [states, strides] = [space.bytes(countOf(shape)), stridesOf(shape)];
  const copyRow = (from: number, to: number) => {
    for (let x = 0; x < nx; x++) states[to + x] = stateOf[bits[from + x]];
  };
  for (let z = 0; z < nz; z++) {
    space.pulse();
    for (let y = 0; y < ny; y++) copyRow(nx * (y + ny * z), y * strides[1] + z * strides[2]);
  }
  if (!voxels.isPeriodic) {
    const [axis, u, v] = vec3((turn) => (axes[0] + turn) % 3);
    for (let j = 0; j < voxels.shape[v]; j++)
      for (let i = 0; i < voxels.shape[u]; i++)
        states[voxels.shape[axis] * strides[axis] + i * strides[u] + j * strides[v]] = OPEN;
  }
  return {
    shape,
    widths: evenWidths(shape, steps),
    frame: [...shape, states.byteOffset, space.zeros(OFFSETS_BYTES * space.arena.seats)],
    lanes: axes.length > 1 ? 4 : 1,
    lanesOf: space.put(Int32Array.from(AXES, (axis) => axes.indexOf(axis))),
    slopes: space.put(Float32Array.from(steps, (step) => 1 / step)),
    weights: space.put(Float32Array.from(steps, (step) => step ** -2)),
  };
}

/** The cell of each loaded cell or of each face that carries flow, and their numbers from 1 by cell and axis. */
export function numbered(
  space: Workspace,
  { shape, frame }: RingGrid,
  what: 'cells' | 'faces',
): { cells: Int32Array; numbers: Int32Array } {
  const [kinds, firsts] = [what === 'faces' ? 3 : 1, space.integers(shape[2] + 1)];
  space.overLayers(kernels, 'numberLayer', shape[2], [...frame, kinds, firsts, 0, 0]);
  const [cells, numbers] = [space.integers(accumulated(firsts)), space.integers(kinds * countOf(shape))];
  space.overLayers(kernels, 'numberLayer', shape[2], [...frame, kinds, firsts, numbers, cells]);
  return { cells, numbers };
}
