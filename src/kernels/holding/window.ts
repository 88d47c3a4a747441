// The part of a grid that a solid can reach, with a void border.

import { countOf, indicesOf, latticeFrom, positionOf, stepsOf, vec3 } from '../geometry/lattice.ts';
import type { Progress } from '../support/progress.ts';
import type { Box, Diagram, Grid, Lattice, Vec3 } from '../values.ts';
import type { Arena } from '../wasm/arena.ts';
import kernels from './repairs.generated.ts';
import { BORDER } from './solid.ts';

export interface Measures {
  readonly volume: number;
  readonly box: Box;
}

export class Window {
  /** With the border. */
  readonly lattice: Lattice;
  /** Without it. */
  readonly inner: Lattice;
  /** In the arena. Where the border lies beyond the grid, it has the grid's greatest value. */
  readonly values: Float32Array;
  readonly #arena: Arena;
  readonly #whole: Vec3;
  readonly #first: Vec3;

  /** It holds the solid at `level` and `spare` samples more. */
  constructor(arena: Arena, grid: Grid, { growth }: Diagram, level: number, spare: number) {
    const reached = (minimum: number) => minimum <= Math.max(level, growth.least);
    const first = vec3((axis) => Math.max(0, growth.planeMinima[axis].findIndex(reached) - spare));
    const last = vec3((axis) =>
      Math.min(grid.shape[axis] - 1, growth.planeMinima[axis].findLastIndex(reached) + spare),
    );
    const shape = vec3((axis) => last[axis] - first[axis] + 1);
    this.inner = latticeFrom(grid, first, shape);
    this.#arena = arena;
    this.#whole = grid.shape;
    this.#first = vec3((axis) => first[axis] - BORDER);
    this.lattice = latticeFrom(
      grid,
      this.#first,
      vec3((axis) => shape[axis] + 2 * BORDER),
    );
    const count = countOf(this.lattice.shape);
    this.values = arena.view(Float32Array, arena.allocate(4 * count), count).fill(growth.greatest);
    this.#eachRow((start, row) => {
      const [y, z] = [first[1] + (row % shape[1]), first[2] + Math.floor(row / shape[1])];
      const from = (z * grid.shape[1] + y) * grid.shape[0] + first[0];
      this.values.set(grid.values.subarray(from, from + shape[0]), start);
    });
  }

  /** The window's own index of a sample of the grid, or −1 for one outside it. */
  sampleAt(whole: number): number {
    const { shape } = this.lattice;
    const [x, y, z] = indicesOf(this.#whole, whole).map((index, axis) => index - this.#first[axis]);
    const isInside = [x, y, z].every((index, axis) => index >= BORDER && index < shape[axis] - BORDER);
    return isInside ? (z * shape[1] + y) * shape[0] + x : -1;
  }

  placeOf(sample: number): Vec3 {
    return positionOf(this.lattice, sample);
  }

  /** A copy of some values on the window, without the border. */
  gridOf(values: Float32Array): Grid {
    const [nx] = this.inner.shape;
    const inner = new Float32Array(countOf(this.inner.shape));
    this.#eachRow((start, row) => inner.set(values.subarray(start, start + nx), row * nx));
    return { kind: 'grid', ...this.inner, values: inner };
  }

  /**
   * The volume and the bounds of the solid at one level of some values on the window. `growthOf` gives all levels at
   * once, but reads a film of two samples some 4% too thick.
   */
  measure(values: Float32Array, level: number, progress: Progress): Measures {
    return this.#arena.scope((arena) => {
      const [[nx, ny], planes] = [this.lattice.shape, this.inner.shape[2]];
      const results = arena.view(Float32Array, arena.allocate(28 * planes), 7 * planes);
      arena.each(kernels, 'measurePlane', planes, [values.byteOffset, nx, ny, level, results.byteOffset], progress);
      const column = (k: number) => Array.from({ length: planes }, (_, plane) => results[7 * plane + k]);
      const steps = stepsOf(this.lattice);
      const place = (axis: number, index: number) => this.lattice.box.min[axis] + index * steps[axis];
      return {
        volume: column(0).reduce((a, b) => a + b) * countOf(steps),
        box: {
          min: vec3((axis) => place(axis, Math.min(...column(1 + 2 * axis)))),
          max: vec3((axis) => place(axis, Math.max(...column(2 + 2 * axis)))),
        },
      };
    });
  }

  #eachRow(visit: (start: number, row: number) => void): void {
    const [nx, ny, nz] = this.lattice.shape;
    for (let z = BORDER, row = 0; z < nz - BORDER; z++)
      for (let y = BORDER; y < ny - BORDER; y++) visit((z * ny + y) * nx + BORDER, row++);
  }
}
