// Pieces of a mesh in WebAssembly memory, and the thinned mesh on top of them.

import { centreOf } from '../geometry/arrange.ts';
import { longestSide, sidesOf, vec3 } from '../geometry/lattice.ts';
import type { MeshPiece } from '../meshing/stream.ts';
import { part, type Progress } from '../support/progress.ts';
import type { Box, Vec3 } from '../values.ts';
import type { Arena } from '../wasm/arena.ts';
import { cellsOf } from './cells.ts';
import { BYTES_A_TRIANGLE, FULL_BOUND, Mark, NONE, SPARE_BYTES, Vertex } from './layout.ts';
import kernels from './thinning.generated.ts';

/** The share of a mesh's size that is left for float32 to round by, in the measurement and in a file. */
export const ROUNDING = 1e-6;
/** Mesh raises the middle of a cap by 1/256 of its spacing over the cap's edge. Twice that still counts as one face. */
const BEVEL = 1 / 128;
const SPAN = 1 << 16;
/** Passes go on while one takes this share of the triangles. */
const LEAST_GAIN = 0.05;

/** What a draft takes over from the one before, where a stream is cut into several. */
export interface Handover {
  /** The number of the first piece's first vertex. Triangles that name earlier ones are left out of the original. */
  readonly firstVertex: number;
  /** How many of the pieces are thinned already, and the triangles that stand for them and are not yet given out. */
  readonly pieces: number;
  readonly triangles: Int32Array;
  /** Their vertices' records, of which the first `older` come before `firstVertex`. */
  readonly records: Int32Array;
  readonly older: number;
}

export const START: Handover = {
  firstVertex: 0,
  pieces: 0,
  triangles: Int32Array.of(),
  records: Int32Array.of(),
  older: 0,
};

export function sumOf(pieces: readonly MeshPiece[], key: keyof MeshPiece): number {
  return pieces.reduce((sum, piece) => sum + piece[key].length / 3, 0);
}

function putPoints(positions: Float64Array, [x, y, z]: Vec3, scale: number, points: Float32Array, tick: () => void) {
  for (let from = 0, to = 0; from < positions.length; from += 3, to += 4) {
    if (to % 2 ** 21 === 0) tick();
    points[to] = (positions[from] - x) * scale;
    points[to + 1] = (positions[from + 1] - y) * scale;
    points[to + 2] = (positions[from + 2] - z) * scale;
    points[to + 3] = 0;
  }
}

/** Appends triangles to the `count` that are there, and returns the new count. */
function putCorners(given: Uint32Array, base: number, corners: Int32Array, count: number, tick: () => void): number {
  for (let from = 0; from < given.length; from += 3) {
    if (from % 2 ** 19 === 0) tick();
    const a = (corners[8 * count] = given[from] - base);
    const b = (corners[8 * count + 1] = given[from + 1] - base);
    const c = (corners[8 * count + 2] = given[from + 2] - base);
    if ((a | b | c) >= 0 && a !== b && b !== c && c !== a) count++;
  }
  return count;
}

function medianEdge(points: Float32Array, corners: Int32Array, count: number): number {
  const lengths = Float64Array.from({ length: Math.min(count, 999) }, (_, i) => {
    const first = 8 * Math.floor((i * count) / Math.min(count, 999));
    const [from, to] = [corners[first + (i % 3)], corners[first + ((i + 1) % 3)]];
    return Math.hypot(...vec3((axis) => points[4 * from + axis] - points[4 * to + axis]));
  });
  return lengths.sort()[lengths.length >> 1];
}

export class Draft {
  readonly #arena: Arena;
  readonly #pieces: readonly MeshPiece[];
  readonly #box: Box;
  readonly #handover: Handover;
  readonly #centre: Vec3;
  /** A power of two, so that it rounds nothing. */
  readonly #scale: number;
  readonly #allowance: number;
  readonly #job: number;
  readonly #records: Int32Array;
  readonly #places: Float32Array;
  /** Three vertices and the marks of each. */
  #triangles: Int32Array;
  /** Of each vertex of the pieces. */
  readonly kinds: Uint8Array;

  /** With a handover, the pieces' rims are where the stream was cut, and stay as they are. */
  constructor(arena: Arena, pieces: MeshPiece[], box: Box, tolerance: number, progress: Progress, handover?: Handover) {
    [this.#arena, this.#pieces, this.#box, this.#handover] = [arena, [...pieces], box, handover ?? START];
    const { firstVertex, older, ...handed } = this.#handover;
    this.#centre = centreOf(box);
    this.#scale = 2 ** -Math.ceil(Math.log2(longestSide(box) || 1));
    const words = (count: number) => arena.view(Int32Array, arena.allocate(4 * count), count);
    const vertices = sumOf(pieces, 'positions');
    const [corners, leaving] = [words(8 * sumOf(pieces, 'triangles')), words(vertices).fill(NONE)];
    const points = arena.view(Float32Array, arena.allocate(16 * vertices), 4 * vertices);
    let [count, first] = [0, 0];
    pieces.forEach(({ positions, triangles }, i) => {
      const own = points.subarray(4 * sumOf(pieces.slice(0, i), 'positions'));
      putPoints(positions, this.#centre, this.#scale, own, () => progress(0));
      count = putCorners(triangles, firstVertex, corners, count, () => progress(0));
      if (i < handed.pieces) first = count;
    });
    this.kinds = arena.view(Uint8Array, arena.allocate(vertices), vertices);
    this.#records = words(Vertex.Words * (older + vertices));
    this.#places = arena.view(Float32Array, this.#records.byteOffset, this.#records.length);
    this.#triangles = words(4 * (count - first) + handed.triangles.length);

    const own = this.#records.subarray(Vertex.Words * older);
    const arrays = [points, words(4 * vertices), this.kinds, corners, leaving, own, this.#triangles];
    this.#allowance = tolerance - ROUNDING * longestSide(box);
    const allowance = this.#allowance * this.#scale;
    const thinnest = Math.min(...sidesOf(box)) * this.#scale;
    const slack = Math.min(BEVEL * medianEdge(points, corners, count), allowance / 4, thinnest / 400);
    const numbers = [allowance, slack, handover ? 1 : 0, ...this.#local(box.min), ...this.#local(box.max)];
    const job = (this.#job = arena.put(Float64Array.of(...arrays.map((array) => array.byteOffset), ...numbers)));

    const chunks = (items: number) => Math.ceil(items / SPAN);
    arena.each(kernels, 'listEdges', chunks(count), [SPAN, count, job], part(progress, 0, 0.2), 1);
    arena.scope(() => {
      const seats = Math.min(arena.seats, 4);
      const arriving = words(seats * vertices).fill(NONE).byteOffset;
      arena.each(
        kernels,
        'pairEdges',
        chunks(vertices),
        [SPAN, vertices, job, arriving],
        part(progress, 0.2, 0.5),
        seats,
      );
    });
    arena.each(kernels, 'studyVertices', chunks(vertices), [SPAN, vertices, job], part(progress, 0.5, 0.9));
    arena.each(
      kernels,
      'copyTriangles',
      chunks(count - first),
      [SPAN, count - first, job, first],
      part(progress, 0.9, 1),
    );
    this.#records.set(handed.records);
    this.#triangles.set(handed.triangles, 4 * (count - first));
  }

  get triangleCount(): number {
    return this.#triangles.length / 4;
  }

  #local(point: Vec3): Vec3 {
    return vec3((axis) => (point[axis] - this.#centre[axis]) * this.#scale);
  }

  /** Thins what lies between two heights, in passes. */
  thin(floor: number, ceiling: number, progress: Progress): void {
    const [arena, { min, max }] = [this.#arena, this.#box];
    const margin = ROUNDING / this.#scale;
    const span = {
      min: this.#local([min[0], min[1], Math.max(floor, min[2] - margin)]),
      max: this.#local([max[0], max[1], Math.min(ceiling, max[2] + margin)]),
    };
    for (let pass = 0, isOver = false; !isOver; pass++) {
      const before = this.triangleCount;
      // How many passes it takes is not known, so each reports a share of what is left.
      const step = part(progress, 1 - 0.4 ** pass, 1 - 0.4 ** (pass + 1));
      const isUnfinished = arena.scope(() => {
        const cells = cellsOf(arena, this.#job, before, span, pass, part(step, 0, 0));
        const zeroBytes = 64 * Math.ceil(this.kinds.length / 64);
        const seatBytes = zeroBytes + BYTES_A_TRIANGLE * cells.most + SPARE_BYTES;
        const seats = Math.min(arena.seats, cells.count, Math.ceil(2 ** 29 / seatBytes));
        const [scratch, unfinished] = [arena.allocate(seats * seatBytes), arena.zeros(4)];
        for (let seat = 0; seat < seats; seat++) arena.view(Uint8Array, scratch + seat * seatBytes, zeroBytes).fill(0);
        const args = [this.#job, ...cells.addresses, scratch, seatBytes, zeroBytes, unfinished] as const;
        arena.each(kernels, 'thinBlock', cells.count, [...args], step, seats);
        return arena.view(Int32Array, unfinished, 1)[0] > 0;
      });
      const left = arena.exports(kernels).compact(this.#triangles.byteOffset, before);
      this.#triangles = this.#triangles.subarray(0, 4 * left);
      isOver = before - left <= (isUnfinished ? 0 : LEAST_GAIN * before);
    }
  }

  /** Where a vertex is, in mm. A coordinate that has not moved keeps all its digits. */
  #putPosition(vertex: number, positions: Float64Array, at: number): void {
    let piece = 0;
    let first = 3 * vertex;
    while (first >= this.#pieces[piece].positions.length) first -= this.#pieces[piece++].positions.length;
    for (let axis = 0; axis < 3; axis++) {
      const place = this.#places[Vertex.Words * (this.#handover.older + vertex) + axis] / this.#scale;
      const given = vertex < 0 ? NaN : this.#pieces[piece].positions[first + axis];
      const moved = Math.max(this.#box.min[axis], Math.min(this.#box.max[axis], this.#centre[axis] + place));
      positions[at + axis] = place === Math.fround(given - this.#centre[axis]) ? given : moved;
    }
  }

  /** Gives out the triangles under a height, with their new vertices numbered from `first`, and their deviation. */
  settle(height: number, first: number, progress: Progress): { piece: MeshPiece; deviation: number } {
    const [all, records, places, { older }] = [this.#triangles, this.#records, this.#places, this.#handover];
    const level = Math.fround(this.#local([0, 0, height])[2]);
    const isUnder = (at: number) => places[Vertex.Words * (older + all[at]) + 2] < level;
    const [triangles, fresh] = [new Uint32Array(3 * this.triangleCount), [] as number[]];
    let [length, left, bound] = [0, 0, 0];
    for (let at = 0; at < all.length; at += 4) {
      if (at % 2 ** 18 === 0) progress(1);
      if (isUnder(at) && isUnder(at + 1) && isUnder(at + 2)) {
        bound = Math.max(bound, all[at + 3] & ~Mark.All);
        for (let k = 0; k < 3; k++) {
          const word = Vertex.Words * (older + all[at + k]) + Vertex.Output;
          if (records[word] === NONE) records[word] = first + fresh.push(all[at + k]) - 1;
          triangles[length++] = records[word];
        }
      } else for (let k = 0; k < 4; k++) all[left++] = all[at + k];
    }
    this.#triangles = all.subarray(0, left);
    const piece = { positions: new Float64Array(3 * fresh.length), triangles: triangles.slice(0, length) };
    fresh.forEach((vertex, i) => {
      if (i % 2 ** 15 === 0) progress(1);
      this.#putPosition(vertex, piece.positions, 3 * i);
    });
    return { piece, deviation: (bound / FULL_BOUND) * this.#allowance };
  }

  /** For a draft that goes on without the first `dropped` pieces. */
  handoverAfter(dropped: number): Handover {
    const shift = sumOf(this.#pieces.slice(0, dropped), 'positions');
    const triangles = this.#triangles.slice();
    let older = 0;
    for (let at = 0; at < triangles.length; at++) if (at % 4 < 3) older = Math.max(older, -(triangles[at] -= shift));
    const records = this.#records.slice(Vertex.Words * (this.#handover.older + shift - older));
    const firstVertex = this.#handover.firstVertex + shift;
    return { firstVertex, pieces: this.#pieces.length - dropped, triangles, records, older };
  }
}
