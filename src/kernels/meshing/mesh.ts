import { rowWords, stepsOf } from '../geometry/lattice.ts';
import { checkSolid, clearanceOn, levelled } from '../solid/crossing.ts';
import { checkLimit } from '../support/limits.ts';
import { part, type Progress, silent } from '../support/progress.ts';
import type { Construction, Grid, Mesh } from '../values.ts';
import { withArena } from '../wasm/arena.ts';
import { cellTriangles } from './cases.ts';
import cubes from './cubes.generated.ts';

const CASE_SLOTS = 32;

/** For each kind of cell: its count of triangles, then the offset of each edge among two planes of edges. */
export function caseTable(construction: Construction, sizeX: number, sizeY: number): Int32Array {
  const table = new Int32Array(256 * CASE_SLOTS);
  for (let solid = 0; solid < 256; solid++) {
    const offsets = cellTriangles(solid, construction).map(
      ({ corner, axis }) => 3 * (((corner >> 2) * sizeY + ((corner >> 1) & 1)) * sizeX + (corner & 1)) + axis,
    );
    table.set([offsets.length / 3, ...offsets], solid * CASE_SLOTS);
  }
  return table;
}

/** Turns each plane's counts of vertices and triangles into the number of its first, and returns the totals. */
export function accumulate(counts: Int32Array): number[] {
  const totals = [0, 0];
  counts.forEach((count, i) => {
    counts[i] = totals[i % 2];
    totals[i % 2] += count;
  });
  return totals;
}

function march(grid: Grid, c: number, construction: Construction, pad: 0 | 1, progress: Progress): Mesh {
  checkSolid(grid);
  const { values, level } = levelled(grid, c);
  const [sizeX, sizeY, sizeZ] = grid.shape.map((nodes) => nodes + 2 * pad);
  return withArena((arena) => {
    const samples = arena.put(values);
    const marks = arena.zeros(4 * rowWords(sizeX) * sizeY * sizeZ);
    const lattice = [marks, ...grid.shape, pad] as const;
    arena.each(cubes, 'markPlane', grid.shape[2], [...lattice, samples, level], part(progress, 0, 0.2));

    const [cases, counts] = [arena.put(caseTable(construction, sizeX, sizeY)), arena.allocate(8 * sizeZ)];
    arena.each(cubes, 'countPlane', sizeZ, [...lattice, cases, counts], part(progress, 0.2, 0.4));
    const [vertexCount, triangleCount] = accumulate(arena.view(Int32Array, counts, 2 * sizeZ));
    checkLimit('triangles', triangleCount, 'Use a coarser grid.');

    const scratch = arena.allocate(24 * sizeX * sizeY * arena.seats);
    const frame = arena.put(Float64Array.of(...grid.box.min, ...stepsOf(grid)));
    const [positions, triangles] = [arena.allocate(24 * vertexCount), arena.allocate(12 * triangleCount)];
    arena.each(
      cubes,
      'buildPlane',
      sizeZ,
      [...lattice, samples, level, cases, counts, scratch, frame, clearanceOn(grid.shape), positions, triangles, 0],
      part(progress, 0.4, 1),
    );
    return {
      kind: 'mesh',
      positions: arena.view(Float64Array, positions, 3 * vertexCount).slice(),
      triangles: arena.view(Uint32Array, triangles, 3 * triangleCount).slice(),
    };
  });
}

/**
 * The boundary of the solid f ≤ c: closed, oriented and manifold, capped at the grid's border, and with the topology
 * that the construction gives the solid. It has no triangles when no sample is solid.
 */
export function meshSheet(grid: Grid, c: number, construction: Construction, progress: Progress = silent): Mesh {
  return march(grid, c, construction, 1, progress);
}

/** The surface f = level, facing the higher values, and open where it meets the grid's border. */
export function meshLevelSet(grid: Grid, level: number, progress: Progress = silent): Mesh {
  return march(grid, level, 'vertex', 0, progress);
}
