// Marching cubes, a slab at a time, on anything that can give planes of samples.

import { grownBy, rowWords, stepsOf } from '../geometry/lattice.ts';
import { checkSolid, clearanceOn, levelled } from '../solid/crossing.ts';
import { checkLimit } from '../support/limits.ts';
import { part, type Progress, silent } from '../support/progress.ts';
import type { Construction, Grid, Lattice, Mesh, Vec3 } from '../values.ts';
import { type Arena, withArena } from '../wasm/arena.ts';
import { cellTriangles } from './cases.ts';
import cubes from './cubes.generated.ts';
import type { MeshCounts, MeshPiece, MeshStream } from './stream.ts';

const CASE_SLOTS = 32;
const [SLAB_SAMPLES, LEAST_PLANES] = [2 ** 21, 2];

/** The samples of a solid. */
export interface Planes extends Lattice {
  /** 1 where the lattice has no void border, and is to be given one. */
  readonly pad: 0 | 1;
  /** Rows of bits, the pad included, that say which samples are solid. The values only place the surface between them. */
  readonly bits: Uint32Array;
  readonly level: number;
  /** Puts some planes in the arena, the last not included: their values, and any distance to what they are trimmed to. */
  put(arena: Arena, from: number, to: number): readonly [values: number, trim?: number];
}

export const paddedShape = ({ shape: [nx, ny, nz], pad }: Pick<Planes, 'shape' | 'pad'>): Vec3 => [
  nx + 2 * pad,
  ny + 2 * pad,
  nz + 2 * pad,
];

/** The first and the last plane, not included, of each slab. */
function slabsOf([nx, ny, nz]: Vec3, samples: number, pad = 0): [from: number, to: number][] {
  const planes = Math.max(LEAST_PLANES, Math.floor(samples / (nx * ny)));
  return Array.from({ length: Math.ceil(nz / planes) }, (_, i) => [
    pad + i * planes,
    pad + Math.min(nz, (i + 1) * planes),
  ]);
}

export function planesOfGrid(grid: Grid, c: number, pad: 0 | 1, progress: Progress): Planes {
  checkSolid(grid);
  const [{ values, level }, { shape, box }] = [levelled(grid, c), grid];
  const [sizeX, sizeY, sizeZ] = paddedShape({ shape, pad });
  const [area, planeWords] = [shape[0] * shape[1], rowWords(sizeX) * sizeY];
  const put: Planes['put'] = (arena, from, to) => [arena.put(values.subarray(from * area, to * area))];
  const bits = new Uint32Array(planeWords * sizeZ);
  for (const [from, to] of slabsOf(shape, SLAB_SAMPLES, pad)) {
    withArena((arena) => {
      const samples = put(arena, from - pad, to - pad)[0] - 4 * area * (from - pad);
      const marks = arena.zeros(4 * planeWords * (to - from));
      const args = [from, marks - 4 * planeWords * from, ...shape, pad, samples, level] as const;
      arena.each(cubes, 'markPlane', to - from, [...args], part(progress, from / sizeZ, to / sizeZ));
      bits.set(arena.view(Uint32Array, marks, planeWords * (to - from)), planeWords * from);
    });
  }
  return { shape, box, pad, bits, level, put };
}

/** For each kind of cell: its count of triangles, then the offset of each edge among two planes of edges. */
function caseTable(construction: Construction, [sizeX, sizeY]: Vec3): Int32Array {
  const table = new Int32Array(256 * CASE_SLOTS);
  for (let solid = 0; solid < 256; solid++) {
    const offsets = cellTriangles(solid, construction).map(
      ({ corner, axis }) => 3 * (((corner >> 2) * sizeY + ((corner >> 1) & 1)) * sizeX + (corner & 1)) + axis,
    );
    table.set([offsets.length / 3, ...offsets], solid * CASE_SLOTS);
  }
  return table;
}

/**
 * The boundary of some samples: oriented and manifold, with the topology that the construction gives them, and closed
 * if they have a void border. Making it counts its triangles, but builds none.
 */
export class Boundary implements MeshStream {
  readonly counts: MeshCounts;
  readonly box;
  readonly #planes: Planes;
  readonly #cases: Int32Array;
  readonly #slabs: [number, number][];
  /** The number of the first vertex in each plane, and of the first triangle above it; then the totals. */
  readonly #firsts: Float64Array;

  constructor(planes: Planes, construction: Construction, progress: Progress, slabSamples = SLAB_SAMPLES) {
    const shape = paddedShape(planes);
    [this.#planes, this.#cases, this.#slabs] = [planes, caseTable(construction, shape), slabsOf(shape, slabSamples)];
    const firsts = (this.#firsts = new Float64Array(2 * shape[2] + 2));
    for (const [from, to] of this.#slabs) {
      withArena((arena) => {
        const counts = arena.allocate(8 * (to - from));
        const args = [...this.#lattice(arena, from, to), arena.put(this.#cases), counts] as const;
        arena.each(cubes, 'countPlane', to - from, [...args], part(progress, from / shape[2], to / shape[2]));
        firsts.set(arena.view(Int32Array, counts, 2 * (to - from)), 2 * from + 2);
      });
    }
    for (let i = 2; i < firsts.length; i++) firsts[i] += firsts[i - 2];
    this.counts = { vertices: firsts[2 * shape[2]], triangles: firsts[2 * shape[2] + 1] };
    this.box = grownBy(planes.box, stepsOf(planes));
  }

  /** The arguments that each kernel starts with. */
  #lattice(arena: Arena, from: number, to: number) {
    const { bits, shape, pad } = this.#planes;
    const [planeWords, first] = [bits.length / (shape[2] + 2 * pad), Math.max(0, from - 1)];
    const marks = arena.put(bits.subarray(first * planeWords, (to + 1) * planeWords)) - 4 * first * planeWords;
    return [from, marks, ...shape, pad] as const;
  }

  /** What `read` makes of each piece. It sees working memory, so it must copy what it keeps. */
  *read<T>(read: (piece: MeshPiece, vertex: number, triangle: number) => T, progress: Progress): Generator<T> {
    const [planes, firsts] = [this.#planes, this.#firsts];
    const [{ shape, pad, level }, [sizeX, sizeY, sizeZ]] = [planes, paddedShape(planes)];
    const triangleUnder = (plane: number) => firsts[2 * Math.max(0, plane - 1) + 1];
    for (const [from, to] of this.#slabs) {
      const [vertex, triangle] = [firsts[2 * from], triangleUnder(from)];
      const [vertices, triangles] = [firsts[2 * to] - vertex, triangleUnder(to) - triangle];
      if (vertices + triangles === 0) continue;
      yield withArena((arena) => {
        const first = Math.max(0, from - pad);
        const [values, trim = values] = planes.put(arena, first, Math.min(shape[2], to + 1 - pad));
        const [placed, joined] = [arena.allocate(24 * vertices), arena.allocate(12 * triangles)];
        arena.each(
          cubes,
          'buildPlane',
          to - from,
          [
            ...this.#lattice(arena, from, to),
            values - 4 * shape[0] * shape[1] * first,
            level,
            arena.put(this.#cases),
            arena.put(Uint32Array.from(firsts)),
            arena.allocate(24 * sizeX * sizeY * arena.seats),
            arena.put(Float64Array.of(...planes.box.min, ...stepsOf(planes))),
            clearanceOn(shape),
            placed - 24 * vertex,
            joined - 12 * triangle,
            trim - values,
          ],
          part(progress, from / sizeZ, to / sizeZ),
        );
        const positions = arena.view(Float64Array, placed, 3 * vertices);
        return read({ positions, triangles: arena.view(Uint32Array, joined, 3 * triangles) }, vertex, triangle);
      });
    }
  }

  pieces(progress: Progress): Iterable<MeshPiece> {
    return this.read((own) => ({ positions: own.positions.slice(), triangles: own.triangles.slice() }), progress);
  }

  whole(progress: Progress): Mesh {
    checkLimit('triangles', this.counts.triangles, 'Use a coarser grid, or a smaller part.');
    const positions = new Float64Array(3 * this.counts.vertices);
    const triangles = new Uint32Array(3 * this.counts.triangles);
    const copy = (piece: MeshPiece, vertex: number, triangle: number) => {
      positions.set(piece.positions, 3 * vertex);
      triangles.set(piece.triangles, 3 * triangle);
    };
    Array.from(this.read(copy, progress));
    return { kind: 'mesh', positions, triangles };
  }
}

function march(grid: Grid, c: number, construction: Construction, pad: 0 | 1, progress: Progress): Mesh {
  const planes = planesOfGrid(grid, c, pad, part(progress, 0, 0.2));
  return new Boundary(planes, construction, part(progress, 0.2, 0.4)).whole(part(progress, 0.4, 1));
}

/** The boundary of the solid f ≤ c, capped at the grid's border. It has no triangles when no sample is solid. */
export function meshSheet(grid: Grid, c: number, construction: Construction, progress: Progress = silent): Mesh {
  return march(grid, c, construction, 1, progress);
}

/** The surface f = level, facing the higher values, and open where it meets the grid's border. */
export function meshLevelSet(grid: Grid, level: number, progress: Progress = silent): Mesh {
  return march(grid, level, 'vertex', 0, progress);
}
