// Stokes flow of viscosity 1 on a staggered grid: a velocity on each face between two cells of fluid, and a pressure in
// each cell. A vector holds the velocities, a zero that stands for walls and open ends, and then the pressures.
import kernels from '../../wasm/network.generated.ts';
import { NetworkMultigrid, NODES_A_CHUNK } from './network-multigrid.ts';
import type { Network } from './network.ts';
import { forEachCell, LOADED, numberCells, OPEN, type RingGrid } from './ring-grid.ts';
import type { System } from './system.ts';
import { Vectors } from './vectors.ts';
import type { Workspace } from './workspace.ts';

/** For each cell, the numbers of the faces at its low x, y and z, or −1 where nothing flows. */
function numberFaces(grid: RingGrid, pulse: () => void): { numbers: Int32Array; count: number } {
  const { states } = grid;
  const numbers = new Int32Array(3 * states.length).fill(-1);
  let count = 0;
  forEachCell(grid, pulse, (cell, offsets) => {
    for (let axis = 0; axis < 3; axis++) {
      const before = states[cell + offsets[2 * axis]];
      if (before && (before | states[cell]) & LOADED) numbers[3 * cell + axis] = count++;
    }
  });
  return { numbers, count };
}

export class Stokes implements System {
  readonly vectors: Vectors;
  /** A unit force along each lane's axis. */
  readonly force: number;
  /** The cells of fluid, and the places of the six velocities round each. */
  readonly cells: Int32Array;
  readonly faces: Int32Array;
  readonly #space: Workspace;
  /** For each face: its axis, and the places of the pressures before and after it. */
  readonly #axes: Uint8Array;
  readonly #sides: Int32Array;
  readonly #slopes: Float32Array;
  /** The bytes from a vector's start to its pressures. */
  readonly #toPressures: number;
  readonly #viscous: NetworkMultigrid;
  readonly #darcy: NetworkMultigrid;

  constructor(space: Workspace, grid: RingGrid) {
    const isWide = grid.axes.length > 1;
    const { cells, numbers: cellNumbers } = numberCells(grid, space.pulse);
    const { numbers, count } = numberFaces(grid, space.pulse);
    const zero = 4 * Math.ceil(count / 4);
    const firstPressure = zero + 4;
    this.#space = space;
    this.vectors = new Vectors(space, firstPressure + cells.length, isWide);
    this.#toPressures = 4 * this.vectors.lanes * firstPressure;
    this.#slopes = space.floats(3);
    this.#slopes.set(grid.steps.map((step) => 1 / step));
    this.cells = cells;
    this.force = this.vectors.create();
    const faces = (this.faces = space.integers(6 * cells.length).fill(zero));
    const axes = (this.#axes = space.bytes(count));
    const sides = (this.#sides = space.integers(2 * count).fill(zero));
    const [force, { lanes }] = [this.vectors.view(this.force), this.vectors];
    const laneOf = Int32Array.from([0, 1, 2], (axis) => grid.axes.indexOf(axis));
    forEachCell(grid, space.pulse, (cell, offsets) => {
      for (let axis = 0; axis < 3; axis++) {
        const face = numbers[3 * cell + axis];
        if (face < 0) continue;
        axes[face] = axis;
        for (let side = 0; side < 2; side++) {
          const next = side ? cell : cell + offsets[2 * axis];
          if (cellNumbers[next] < 0) continue;
          sides[2 * face + side] = firstPressure + cellNumbers[next];
          faces[6 * cellNumbers[next] + 2 * axis + 1 - side] = face;
          if (laneOf[axis] >= 0 && (grid.states[next] >> laneOf[axis]) & 1) force[lanes * face + laneOf[axis]] = 1;
        }
      }
    });
    this.#viscous = new NetworkMultigrid(space, viscousNetwork(space, grid, numbers, count), grid.widths, isWide);
    this.#darcy = new NetworkMultigrid(space, this.#darcyNetwork(firstPressure), grid.widths, isWide);
  }

  /** No b has sources of fluid, so its pressures are not read. */
  residual(b: number, x: number, out: number): void {
    const [wide, slopes] = [Number(this.vectors.isWide), this.#slopes.byteOffset];
    this.#viscous.residual(b, x, out);
    this.#space.overItems(
      kernels,
      'pushFaces',
      [2 * NODES_A_CHUNK, this.#axes.length],
      [wide, this.#sides.byteOffset, this.#axes.byteOffset, slopes, x, out],
    );
    this.#space.overItems(
      kernels,
      'drainCells',
      [NODES_A_CHUNK, this.cells.length],
      [wide, this.faces.byteOffset, slopes, x, out + this.#toPressures],
    );
  }

  /** Within a pore, pressure answers a source as in open fluid, in proportion. From pore to pore it follows Darcy's law. */
  precondition(b: number, x: number): void {
    const [sources, pressures] = [b + this.#toPressures, x + this.#toPressures];
    this.#viscous.precondition(b, x);
    this.#darcy.precondition(sources, pressures);
    this.#darcy.vectors.combine(pressures, [0.5, pressures], [0.5, sources]);
  }

  /** The conductance of a face is the speed that a unit force on all faces would give it, were there no pressure. */
  #darcyNetwork(firstPressure: number): Network {
    const [space, viscous, { cells, faces }, sides, slopes] = [
      this.#space,
      this.#viscous,
      this,
      this.#sides,
      this.#slopes,
    ];
    const [starts, grounds] = [space.integers(cells.length + 1), space.floats(cells.length)];
    const [targets, weights] = [space.integers(6 * cells.length), space.floats(6 * cells.length)];
    space.arena.scope(() => {
      const { vectors, inverses } = viscous;
      const [ones, x] = [vectors.create(), vectors.create()];
      vectors.view(ones).fill(1);
      viscous.improve(ones, x);
      const [speeds, { lanes }] = [vectors.view(x), vectors];
      for (let cell = 0, links = 0; cell < cells.length; starts[++cell] = links) {
        for (let slot = 0; slot < 6; slot++) {
          const face = faces[6 * cell + slot];
          if (face >= inverses.length) continue;
          const weight = Math.max(speeds[lanes * face], inverses[face]) * slopes[slot >> 1] ** 2;
          const other = sides[2 * face + (slot & 1)] - firstPressure;
          if (other < 0) grounds[cell] += weight;
          else if (other !== cell) {
            targets[links] = other;
            weights[links++] = weight;
          }
        }
      }
    });
    return { cells, starts, targets, weights, grounds };
  }
}

/** Minus the Laplacian of the velocity, which is 0 on walls and has no slope across an open end. */
function viscousNetwork(space: Workspace, grid: RingGrid, numbers: Int32Array, count: number): Network {
  const { states, steps } = grid;
  const [cells, targets, weights, grounds] = [
    new Int32Array(count),
    space.integers(6 * count),
    space.floats(3),
    space.floats(count),
  ];
  weights.set(steps.map((step) => step ** -2));
  forEachCell(grid, space.pulse, (cell, offsets) => {
    for (let axis = 0; axis < 3; axis++) {
      const face = numbers[3 * cell + axis];
      if (face < 0) continue;
      cells[face] = cell;
      const before = cell + offsets[2 * axis];
      for (let slot = 0; slot < 6; slot++) {
        const isAlong = slot >> 1 === axis;
        const next = numbers[3 * (cell + offsets[slot]) + axis];
        // The cell that lies on the way to the next face, or the two on either side of that face.
        const first = states[isAlong ? (slot & 1 ? cell : before) : cell + offsets[slot]];
        const second = isAlong ? first : states[before + offsets[slot]];
        const isOpen = (first & second) === OPEN;
        targets[6 * face + slot] = isOpen || next < 0 ? face : next;
        // A face within the solid is a whole step away, but the wall is then at half that.
        if (!isOpen && next < 0) grounds[face] += weights[slot >> 1] * (isAlong || (first | second) & LOADED ? 1 : 2);
      }
    }
  });
  return { cells, starts: null, targets, weights, grounds };
}
