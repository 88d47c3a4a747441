// Stokes flow of viscosity 1 on a staggered grid: a velocity on each face between two cells of fluid, and a pressure in
// each cell. A vector holds the velocities, a zero that stands for walls and open ends, and then the pressures.

import type { System } from '../solver/system.ts';
import { Vectors } from '../solver/vectors.ts';
import type { Workspace } from '../solver/workspace.ts';
import { NetworkMultigrid } from './network-multigrid.ts';
import kernels from './network.generated.ts';
import { type Network, NODES_A_CHUNK } from './network.ts';
import builders from './ring-grid.generated.ts';
import { numbered, type RingGrid } from './ring-grid.ts';

export class Stokes implements System {
  readonly vectors: Vectors;
  /** A unit force along each lane's axis. */
  readonly force: number;
  /** The cells of fluid, and the places of the six velocities round each. */
  readonly cells: Int32Array;
  readonly faces: Int32Array;
  readonly #space: Workspace;
  readonly #grid: RingGrid;
  /** For each face: its axis, and the places of the pressures before and after it. */
  readonly #axes: Uint8Array;
  readonly #sides: Int32Array;
  /** The place of the zero. The pressures after it start on a whole SIMD vector. */
  readonly #zero: number;
  readonly #viscous: NetworkMultigrid;
  readonly #darcy: NetworkMultigrid;

  constructor(space: Workspace, grid: RingGrid) {
    const { frame, shape, lanes, lanesOf, weights, widths } = grid;
    const { targets, grounds, faceCells, ...linked } = space.keeping(() => {
      const [cells, faces] = [numbered(space, grid, 'cells'), numbered(space, grid, 'faces')];
      const [count, zero] = [faces.cells.length, zeroAfter(faces.cells.length)];
      const own = {
        cells: cells.cells,
        faceCells: faces.cells,
        faces: space.integers(6 * cells.cells.length),
        sides: space.integers(2 * count),
        axes: space.bytes(count),
        targets: space.integers(6 * count),
        grounds: space.floats(count),
        force: space.floats(lanes * (zero + cells.cells.length + 4)),
      };
      space.overLayers(builders, 'linkFaces', shape[2], [...frame, weights, faces.numbers, own.targets, own.grounds]);
      space.overLayers(builders, 'linkPressures', shape[2], [
        ...frame,
        lanesOf,
        lanes,
        cells.numbers,
        faces.numbers,
        zero,
        own.faces,
        own.sides,
        own.axes,
        own.force,
      ]);
      return own;
    });
    this.#space = space;
    this.#grid = grid;
    ({ cells: this.cells, faces: this.faces, sides: this.#sides, axes: this.#axes } = linked);
    this.force = linked.force.byteOffset;
    this.#zero = zeroAfter(faceCells.length);
    this.vectors = new Vectors(space, this.#zero + 1 + this.cells.length, lanes > 1);
    this.#viscous = new NetworkMultigrid(space, { cells: faceCells, targets, weights, grounds }, widths, lanes > 1);
    this.#darcy = new NetworkMultigrid(space, this.#darcyNetwork(), widths, lanes > 1);
  }

  /** No b has sources of fluid, so its pressures are not read. */
  residual(b: number, x: number, out: number): void {
    const [wide, { slopes }] = [Number(this.vectors.isWide), this.#grid];
    this.#viscous.residual(b, x, out);
    this.#space.overItems(
      kernels,
      'pushFaces',
      [2 * NODES_A_CHUNK, this.#axes.length],
      [wide, this.#sides, this.#axes, slopes, x, out],
    );
    this.#space.overItems(
      kernels,
      'drainCells',
      [NODES_A_CHUNK, this.cells.length],
      [wide, this.faces, slopes, x, this.#pressuresOf(out)],
    );
  }

  /**
   * Within a pore, pressure answers a source as in open fluid, in proportion. From pore to pore it follows Darcy's law.
   * Each is too little on its own, and their mean keeps the iterations from growing with the grid or the pores' count.
   */
  precondition(b: number, x: number): void {
    const [sources, pressures] = [this.#pressuresOf(b), this.#pressuresOf(x)];
    this.#viscous.precondition(b, x);
    this.#darcy.precondition(sources, pressures);
    this.#darcy.vectors.combine(pressures, [0.5, pressures], [0.5, sources]);
  }

  #pressuresOf(vector: number): number {
    return vector + 4 * this.#grid.lanes * (this.#zero + 1);
  }

  /** The conductance of a face is the speed that a unit force on all faces would give it, were there no pressure. */
  #darcyNetwork(): Network {
    const [space, viscous, { cells, faces }, grid] = [this.#space, this.#viscous, this, this.#grid];
    const [starts, grounds] = [space.integers(cells.length + 1), space.floats(cells.length)];
    const [targets, weights] = [space.integers(6 * cells.length), space.floats(6 * cells.length)];
    space.arena.scope(() => {
      const [ones, speeds] = [viscous.vectors.create(), viscous.vectors.create()];
      viscous.vectors.fill(ones, 1);
      viscous.improve(ones, speeds);
      space.overItems(
        builders,
        'linkDarcy',
        [NODES_A_CHUNK, cells.length],
        [
          this.#zero,
          faces,
          this.#sides,
          grid.weights,
          grid.lanes,
          speeds,
          viscous.inverses,
          starts,
          targets,
          weights,
          grounds,
        ],
      );
    });
    return { cells, starts, targets, weights, grounds };
  }
}

function zeroAfter(velocities: number): number {
  return 4 * Math.ceil(velocities / 4) + 3;
}
