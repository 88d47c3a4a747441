// Pieces of a mesh in WebAssembly memory, and the thinned mesh on top of them.

import { countOf, longestSide, sidesOf, vec3 } from '../geometry/lattice.ts';
import type { MeshPiece } from '../meshing/stream.ts';
import { part, type Progress } from '../support/progress.ts';
import type { Box, Vec3 } from '../values.ts';
import type { Arena } from '../wasm/arena.ts';
import { BYTES_A_TRIANGLE, Job, NONE, Outcome, SPARE_BYTES, Vertex } from './layout.ts';
import kernels from './thinning.generated.ts';

/** The share of a mesh's size that is left for float32 to round by, in the measurement and in a file. */
export const ROUNDING = 1e-6;
/** Mesh raises the middle of a cap by 1/256 of its spacing over the cap's edge. Twice that still counts as one face. */
const BEVEL = 1 / 128;
const BLOCK_TRIANGLES = 40_000;
const SPAN = 1 << 16;
/** Passes go on while one takes this share of the triangles. */
const LEAST_GAIN = 0.03;

export interface Setting {
  readonly box: Box;
  readonly tolerance: number;
  /** Whether the pieces are a stretch of a longer mesh, so that their rims must stay. */
  readonly isCut: boolean;
  /** The number of the first piece's first vertex. Triangles that name earlier ones are left out. */
  readonly firstVertex: number;
  /** Room for what an earlier draft hands on. */
  readonly spareVertices: number;
  readonly spareTriangles: number;
}

export class Draft {
  readonly #arena: Arena;
  readonly #setting: Setting;
  readonly #job: number;
  readonly #centre: Vec3;
  /** A power of two, so that it rounds nothing. */
  readonly #scale: number;
  readonly #pieces: readonly MeshPiece[];
  readonly #points: Float32Array;
  /** Of each vertex of the pieces. */
  readonly kinds: Uint8Array;
  /** Records, as `Vertex` lays them out: one for each vertex of the pieces, then the spare ones. */
  readonly vertices: Int32Array;
  readonly #places: Float32Array;
  /** Three vertices and the marks of each. */
  readonly triangles: Int32Array;
  triangleCount = 0;

  /** The thinned mesh starts as a copy of the pieces after the first `done`. */
  constructor(arena: Arena, pieces: readonly MeshPiece[], done: number, setting: Setting, progress: Progress) {
    const { box, firstVertex } = setting;
    [this.#arena, this.#setting, this.#pieces] = [arena, setting, pieces];
    this.#centre = vec3((axis) => (box.min[axis] + box.max[axis]) / 2);
    this.#scale = 2 ** -Math.ceil(Math.log2(longestSide(box) || 1));
    const vertexCount = pieces.reduce((sum, piece) => sum + piece.positions.length / 3, 0);
    const mostTriangles = pieces.reduce((sum, piece) => sum + piece.triangles.length / 3, 0);
    const words = (count: number) => arena.view(Int32Array, arena.allocate(4 * count), count);
    const [corners, leaving] = [words(4 * mostTriangles), words(vertexCount).fill(NONE)];
    this.#points = arena.view(Float32Array, arena.allocate(16 * vertexCount), 4 * vertexCount);
    this.kinds = arena.view(Uint8Array, arena.allocate(vertexCount), vertexCount);
    this.vertices = words(Vertex.Words * (vertexCount + setting.spareVertices));
    this.#places = arena.view(Float32Array, this.vertices.byteOffset, this.vertices.length);

    let [vertex, count, first] = [0, 0, 0];
    pieces.forEach((piece, index) => {
      this.#putPoints(piece.positions, vertex, progress);
      vertex += piece.positions.length / 3;
      count = putCorners(piece.triangles, firstVertex, corners, count, progress);
      if (index < done) first = count;
    });
    this.triangleCount = count - first;
    this.triangles = words(4 * (this.triangleCount + setting.spareTriangles));

    const job = new Float64Array(Job.Size);
    const arrays = [this.#points, words(4 * vertexCount), this.kinds, corners, words(4 * count), leaving];
    job.set([...arrays, this.vertices, this.triangles].map((array) => array.byteOffset));
    job[Job.Tolerance] = (setting.tolerance - ROUNDING * longestSide(box)) * this.#scale;
    const thinnest = Math.min(...sidesOf(box)) * this.#scale;
    job[Job.Slack] = Math.min(BEVEL * this.#usualEdge(corners, count), job[Job.Tolerance] / 4, thinnest / 400);
    job[Job.IsCut] = Number(setting.isCut);
    job.set([...this.#local(box.min), ...this.#local(box.max)], Job.Low);
    const address = (this.#job = arena.put(job));

    const chunks = (items: number) => Math.ceil(items / SPAN);
    arena.each(kernels, 'listEdges', chunks(count), [SPAN, count, address], part(progress, 0, 0.2), 1);
    arena.scope(() => {
      const seats = Math.min(arena.seats, 4);
      const args = [SPAN, vertexCount, address, words(seats * vertexCount).fill(NONE).byteOffset] as const;
      arena.each(kernels, 'pairEdges', chunks(vertexCount), [...args], part(progress, 0.2, 0.5), seats);
    });
    arena.each(kernels, 'studyVertices', chunks(vertexCount), [SPAN, vertexCount, address], part(progress, 0.5, 0.9));
    const copied = this.triangleCount;
    arena.each(kernels, 'copyTriangles', chunks(copied), [SPAN, copied, address, first], part(progress, 0.9, 1));
  }

  #local(point: Vec3): Vec3 {
    return vec3((axis) => (point[axis] - this.#centre[axis]) * this.#scale);
  }

  #putPoints(positions: Float64Array, first: number, progress: Progress): void {
    const [points, scale, [x, y, z]] = [this.#points, this.#scale, this.#centre];
    for (let from = 0, to = 4 * first; from < positions.length; from += 3, to += 4) {
      if (to % 2 ** 21 === 0) progress(0);
      points[to] = (positions[from] - x) * scale;
      points[to + 1] = (positions[from + 1] - y) * scale;
      points[to + 2] = (positions[from + 2] - z) * scale;
      points[to + 3] = 0;
    }
  }

  #usualEdge(corners: Int32Array, count: number): number {
    const lengths = Array.from({ length: 999 }, (_, i) => {
      const edge = 4 * Math.floor((i * count) / 999) + (i % 3);
      const [from, to] = [4 * corners[edge], 4 * corners[edge + (i % 3 === 2 ? -2 : 1)]];
      return Math.hypot(...vec3((axis) => this.#points[from + axis] - this.#points[to + axis]));
    });
    return lengths.sort((a, b) => a - b)[499] || 0;
  }

  /** A height as the records hold it. */
  levelOf(z: number): number {
    return Math.fround((z - this.#centre[2]) * this.#scale);
  }

  heightOf(vertex: number): number {
    return this.#places[Vertex.Words * vertex + 2];
  }

  /** Where a vertex is, in mm. What has not moved from its anchor keeps all its digits. */
  putPosition(vertex: number, positions: Float64Array, at: number): void {
    const anchor = this.vertices[Vertex.Words * vertex + Vertex.Anchor];
    const { min, max } = this.#setting.box;
    let [piece, first] = [0, 3 * anchor];
    while (first >= this.#pieces[piece].positions.length) first -= this.#pieces[piece++].positions.length;
    for (let axis = 0; axis < 3; axis++) {
      const place = this.#places[Vertex.Words * vertex + axis];
      const isAnchored = anchor >= 0 && place === this.#points[4 * anchor + axis];
      positions[at + axis] = isAnchored
        ? this.#pieces[piece].positions[first + axis]
        : Math.max(min[axis], Math.min(max[axis], this.#centre[axis] + place / this.#scale));
    }
  }

  /** Thins what lies between two heights. Returns a bound on the deviation there, in mm. */
  thin(floor: number, ceiling: number, progress: Progress): number {
    let deviation = 0;
    for (let pass = 0, isOver = false; !isOver; pass++) {
      const before = this.triangleCount;
      // How many passes it takes is not known, so each reports a share of what is left.
      const step = part(progress, 1 - 0.4 ** pass, 1 - 0.4 ** (pass + 1));
      const outcomes = this.#arena.scope(() => this.#pass(pass, floor, ceiling, step));
      this.triangleCount = this.#arena.exports(kernels).compact(this.triangles.byteOffset, before);
      let isUnfinished = false;
      for (let at = 0; at < outcomes.length; at += Outcome.Size) {
        deviation = Math.max(deviation, Math.sqrt(outcomes[at + Outcome.SquaredDeviation]) / this.#scale);
        isUnfinished ||= outcomes[at + Outcome.IsUnfinished] > 0;
      }
      const gain = before - this.triangleCount;
      isOver = gain <= (isUnfinished ? 0 : LEAST_GAIN * before);
    }
    return deviation;
  }

  /** Thins each cell of a grid. Each pass shifts the grid, so that its walls miss the seams that the last one left. */
  #pass(pass: number, floor: number, ceiling: number, progress: Progress): Float32Array {
    const [arena, count, { box }] = [this.#arena, this.triangleCount, this.#setting];
    const [low, high] = [this.#local(box.min), this.#local(box.max)];
    const levels = [this.levelOf(floor), this.levelOf(ceiling)];
    const origin = vec3((axis) => (axis === 2 ? Math.max(low[2], levels[0]) : low[axis]));
    const sides = vec3((axis) => (axis === 2 ? Math.min(high[2], levels[1]) : high[axis]) - origin[axis]);
    const gridOf = (side: number) => {
      const cells = vec3((axis) => Math.max(1, Math.ceil(sides[axis] / side)));
      const shifts = vec3((axis) => (cells[axis] > 1 ? (pass * 0.382) % 1 : 0));
      const shape = vec3((axis) => Math.ceil(cells[axis] + shifts[axis]));
      const density = vec3((axis) => (cells[axis] > 1 ? cells[axis] / sides[axis] : 1));
      const start = vec3((axis) => origin[axis] - shifts[axis] / density[axis]);
      const address = arena.put(Float32Array.of(...start, 0, ...density, 0, ...shape.map((n) => n - 1), 0, ...levels));
      return { address, cells: countOf(shape) };
    };
    const bin = (grid: number, stride: number, ends: number, members: number) => {
      const span = stride * SPAN;
      const args = [span, count, this.#job, grid, stride, ends, members] as const;
      arena.each(kernels, 'binTriangles', Math.ceil(count / span), [...args], part(progress, 0, 0), 1);
    };
    const tally = ({ address, cells }: ReturnType<typeof gridOf>, stride: number) => {
      const counts = arena.view(Int32Array, arena.zeros(4 * cells + 8) + 4, cells);
      bin(address, stride, counts.byteOffset, 0);
      return { counts, most: stride * counts.reduce((a, b) => Math.max(a, b)) };
    };
    let grid = gridOf(1);
    for (let side = 1; grid.cells < count / 64 && side > ROUNDING && tally(grid, 97).most > BLOCK_TRIANGLES;)
      grid = gridOf((side *= 0.85));

    const { counts: ends, most } = tally(grid, 1);
    let total = 0;
    ends.forEach((size, cell) => (ends[cell] = (total += size) - size));
    const members = arena.allocate(4 * total);
    bin(grid.address, 1, ends.byteOffset, members);
    const zeroBytes = 64 * Math.ceil(this.kinds.length / 64);
    const seatBytes = zeroBytes + BYTES_A_TRIANGLE * most + SPARE_BYTES;
    const seats = Math.min(arena.seats, grid.cells, Math.ceil(2 ** 29 / seatBytes));
    const [scratch, outcomes] = [arena.allocate(seats * seatBytes), arena.allocate(4 * Outcome.Size * grid.cells)];
    for (let seat = 0; seat < seats; seat++) arena.view(Uint8Array, scratch + seat * seatBytes, zeroBytes).fill(0);
    const args = [
      this.#job,
      grid.address,
      ends.byteOffset - 4,
      members,
      scratch,
      seatBytes,
      zeroBytes,
      outcomes,
    ] as const;
    arena.each(kernels, 'thinBlock', grid.cells, [...args], progress, seats);
    return arena.view(Float32Array, outcomes, Outcome.Size * grid.cells).slice();
  }
}

/** Appends triangles to the `count` that are there, and returns the new count. */
function putCorners(given: Uint32Array, base: number, corners: Int32Array, count: number, progress: Progress): number {
  for (let from = 0; from < given.length; from += 3) {
    if (from % 2 ** 19 === 0) progress(0);
    const a = (corners[4 * count] = given[from] - base);
    const b = (corners[4 * count + 1] = given[from + 1] - base);
    const c = (corners[4 * count + 2] = given[from + 2] - base);
    if ((a | b | c) >= 0 && a !== b && b !== c && c !== a) count++;
  }
  return count;
}
