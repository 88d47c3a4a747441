// The voxels of a phase as a grid that closes on itself along every axis. A finite sample gets one more layer on each,
// which lies beyond both its faces: open along the axis of the test, and a wall along the others.
import { countOf, vec3 } from '../../lattice.ts';
import type { Vec3 } from '../../values.ts';
import type { Spans } from '../spans.ts';
import { stridesOf, unitSteps, type Voxels } from '../voxels.ts';
import { evenWidths, type Widths } from './halving.ts';

/** The bits of a state that say in which lanes a cell is loaded. A cell with none is a wall, or is open. */
export const LOADED = 7;
export const OPEN = 8;

export interface RingGrid {
  readonly shape: Vec3;
  readonly steps: Vec3;
  readonly widths: Widths;
  readonly states: Uint8Array;
  /** The axis along which each lane is driven. */
  readonly axes: readonly number[];
}

/** For a cell, with a lane for each axis; or for a finite sample that is driven along one. */
export function ringGridOf(voxels: Voxels, { bits }: Spans, axes: readonly number[]): RingGrid {
  const [[nx, ny, nz], steps] = [voxels.shape, unitSteps(voxels)];
  const shape = vec3((axis) => voxels.shape[axis] + (voxels.isPeriodic ? 0 : 1));
  const lanesOf = new Uint8Array(8).map((_, spanned) =>
    axes.reduce((lanes, axis, lane) => lanes | (((spanned >> axis) & 1) << lane), 0),
  );
  const [states, strides] = [new Uint8Array(countOf(shape)), stridesOf(shape)];
  for (let z = 0, from = 0; z < nz; z++)
    for (let y = 0; y < ny; y++)
      for (let at = y * strides[1] + z * strides[2], end = at + nx; at < end; at++) states[at] = lanesOf[bits[from++]];
  if (!voxels.isPeriodic) {
    const [axis, u, v] = vec3((turn) => (axes[0] + turn) % 3);
    for (let j = 0; j < voxels.shape[v]; j++)
      for (let i = 0; i < voxels.shape[u]; i++)
        states[voxels.shape[axis] * strides[axis] + i * strides[u] + j * strides[v]] = OPEN;
  }
  return { shape, steps, widths: evenWidths(shape, steps), states, axes };
}

/**
 * Calls `visit` on each cell that is no wall, with the offsets to its neighbours toward −x, +x, −y and so on. It takes
 * every other cell of a row first, so that a sweep in this order does not wait for the value it has just written.
 */
export function forEachCell(
  { shape: [nx, ny, nz], states }: RingGrid,
  pulse: () => void,
  visit: (cell: number, offsets: Int32Array) => void,
): void {
  const offsets = new Int32Array(6);
  const setOffsets = (axis: number, i: number, count: number, stride: number) => {
    offsets[2 * axis] = stride * (i > 0 ? -1 : count - 1);
    offsets[2 * axis + 1] = stride * (i < count - 1 ? 1 : 1 - count);
  };
  const visitRow = (row: number, first: number) => {
    for (let x = first; x < nx; x += 2) {
      if (!states[row + x]) continue;
      setOffsets(0, x, nx, 1);
      visit(row + x, offsets);
    }
  };
  for (let z = 0; z < nz; z++) {
    pulse();
    setOffsets(2, z, nz, nx * ny);
    for (let y = 0; y < ny; y++) {
      setOffsets(1, y, ny, nx);
      visitRow(nx * (y + ny * z), (y + z) & 1);
      visitRow(nx * (y + ny * z), (y + z + 1) & 1);
    }
  }
}

/** The cells that are loaded, in that order, and for each cell of the grid its place among them or −1. */
export function numberCells(grid: RingGrid, pulse: () => void): { cells: Int32Array; numbers: Int32Array } {
  const { states } = grid;
  const numbers = new Int32Array(states.length).fill(-1);
  let count = 0;
  forEachCell(grid, pulse, (cell) => {
    if (states[cell] & LOADED) numbers[cell] = count++;
  });
  const cells = new Int32Array(count);
  for (let cell = 0; cell < states.length; cell++) if (numbers[cell] >= 0) cells[numbers[cell]] = cell;
  return { cells, numbers };
}
