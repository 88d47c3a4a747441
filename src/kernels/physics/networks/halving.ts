// How the cells of a grid of any shape are paired into those of the next coarser one.

import { vec3 } from '../../geometry/lattice.ts';
import { countAtMost } from '../../support/sorted.ts';
import type { Vec3 } from '../../values.ts';
import type { Workspace } from '../solver/workspace.ts';
import kernels from './network-coarsening.generated.ts';

/** The widths of a grid's cells along each axis. */
export type Widths = readonly (readonly number[])[];

export interface Halving {
  /** The coarse grid's. */
  readonly widths: Widths;
  /** Along each axis, the coarse cell of each fine one. */
  readonly parents: readonly Int32Array[];
}

/** Cells longer than this, against the shortest, wait for those: a smoother does little along their length. */
const MOST_ASPECT = 1.6;
const CELLS_A_CHUNK = 2 ** 15;

export function evenWidths(shape: Vec3, steps: Vec3): Widths {
  return shape.map((length, axis) => Array.from({ length }, () => steps[axis]));
}

export function shapeOf(widths: Widths): Vec3 {
  return vec3((axis) => widths[axis].length);
}

/** Of an odd number, the widest cell that can be is left single, so that none stays thin from level to level. */
function pairsOf(widths: readonly number[]): Int32Array {
  let single = widths.length;
  if (widths.length % 2)
    for (let i = (single = 0); i < widths.length; i += 2) if (widths[i] >= widths[single]) single = i;
  return Int32Array.from(widths, (_, i) => (i > single ? i + 1 : i) >> 1);
}

/** Null for a single cell. */
export function halve(fine: Widths): Halving | null {
  const means = fine.map((own) => (own.length > 1 ? own.reduce((a, b) => a + b) / own.length : Infinity));
  const shortest = Math.min(...means);
  if (shortest === Infinity) return null;
  const parents = fine.map((own, axis) =>
    means[axis] <= MOST_ASPECT * shortest ? pairsOf(own) : Int32Array.from(own.keys()),
  );
  const widths = parents.map((own, axis) => {
    const sums: number[] = [];
    own.forEach((parent, i) => (sums[parent] = (sums[parent] ?? 0) + fine[axis][i]));
    return sums;
  });
  return { widths, parents };
}

/** For each of some cells, given by their indices, the sum of what three tables hold for its x, y and z. */
export function sumsAt(space: Workspace, cells: Int32Array, tables: readonly Int32Array[]): Int32Array {
  const [sums, joined] = [
    space.integers(cells.length),
    space.put(Int32Array.from(tables.flatMap((table) => [...table]))),
  ];
  space.overItems(
    kernels,
    'sumTables',
    [CELLS_A_CHUNK, cells.length],
    [cells, tables[0].length, tables[1].length, joined, sums],
  );
  return sums;
}

/** The index of the coarse cell that holds each of some fine ones. */
export function parentCells(space: Workspace, cells: Int32Array, { widths, parents }: Halving): Int32Array {
  const strides = [1, widths[0].length, widths[0].length * widths[1].length];
  return sumsAt(
    space,
    cells,
    parents.map((own, axis) => own.map((parent) => parent * strides[axis])),
  );
}

/** Of items in the order of their cells' layers: the first in each layer, and the count of all. */
export function layersOf(cells: Int32Array, widths: Widths): Int32Array {
  const [nx, ny, nz] = shapeOf(widths);
  return Int32Array.from({ length: nz + 1 }, (_, z) => countAtMost(cells, z * nx * ny - 1));
}
