// An implicit field on planes of a lattice, and at scattered places.

import { countOf, rowWords, stepsOf } from '../geometry/lattice.ts';
import { checkLimit } from '../support/limits.ts';
import { part, type Progress, silent } from '../support/progress.ts';
import type { Grid, Implicit, Lattice } from '../values.ts';
import { type Arena, withArena } from '../wasm/arena.ts';
import { BLOCK } from './ops.ts';
import { levelProgram, type ProgramFor, solidProgram } from './program.ts';
import kernels from './sample.generated.ts';

const BLOCKS_A_CHUNK = 16;
/** `valuesAt` takes whole multiples of this many places. */
export const PLACES_A_CHUNK = BLOCK * BLOCKS_A_CHUNK;
const SLAB_SAMPLES = 2 ** 24;

/** Some planes of a lattice, the last not included. */
interface Slab {
  readonly lattice: Lattice;
  readonly from: number;
  readonly to: number;
}

/** Returns the address of the slab's values, or of its solid samples as bits. */
export function putSlab(
  arena: Arena,
  field: Implicit,
  programFor: ProgramFor,
  { lattice, from, to }: Slab,
  as: 'values' | 'bits',
  progress: Progress = silent,
): number {
  const heightOf = (plane: number) => lattice.box.min[2] + plane * stepsOf(lattice)[2];
  const program = programFor(arena, field, [heightOf(from), heightOf(to - 1)]);
  const [nx, ny] = lattice.shape;
  const [xs, ys, zs] = stepsOf(lattice).map((step, axis) => {
    const start = lattice.box.min[axis] - field.frame.min[axis];
    return arena.put(Float32Array.from({ length: lattice.shape[axis] + 3 }, (_, i) => start + i * step));
  });
  const out = arena.allocate(4 * (as === 'bits' ? rowWords(nx) : nx) * ny * (to - from));
  const scratchBytes = program.scratchBytes + 64 * Math.ceil((nx + 32) / 16);
  const scratch = arena.allocate(scratchBytes * arena.seats);
  arena.each(
    kernels,
    'evaluatePlane',
    to - from,
    [program.address, scratch, scratchBytes, xs, ys, zs + 4 * from, nx, ny, Number(as === 'bits'), out],
    progress,
  );
  return out;
}

export function valuesOn(
  field: Implicit,
  programFor: ProgramFor,
  lattice: Lattice,
  progress: Progress = silent,
): Float32Array {
  checkLimit(
    'samples',
    countOf(lattice.shape),
    'This step needs the whole part in one grid: use it on a smaller part.',
  );
  return withArena((arena) => {
    const slab = { lattice, from: 0, to: lattice.shape[2] };
    return arena
      .view(Float32Array, putSlab(arena, field, programFor, slab, 'values', progress), countOf(lattice.shape))
      .slice();
  });
}

/** At x, y, z triples, measured from the frame's first corner. */
export function valuesAt(field: Implicit, programFor: ProgramFor, triples: Float32Array): Float32Array {
  const count = triples.length / 3;
  return withArena((arena) => {
    const { address, scratchBytes } = programFor(arena, field);
    const [scratch, out] = [arena.allocate(scratchBytes * arena.seats), arena.allocate(4 * count)];
    arena.each(kernels, 'evaluatePlaces', count / PLACES_A_CHUNK, [
      address,
      scratch,
      scratchBytes,
      BLOCKS_A_CHUNK,
      arena.put(triples),
      out,
    ]);
    return arena.view(Float32Array, out, count).slice();
  });
}

/** Without `c`, a grid whose solid is the field's at every level. With it, one that is so at that level, with smooth cuts. */
export function sampledGrid(
  field: Implicit,
  c: number | undefined,
  progress: Progress = silent,
  lattice: Lattice = field,
): Grid {
  const values = valuesOn(field, c === undefined ? levelProgram : solidProgram(c), lattice, progress);
  // Rounding must not carry a sample across the level.
  const above = (c ?? 0) + Math.max(Math.abs(c ?? 0) * 2 ** -22, 1e-30);
  for (let i = 0; c !== undefined && i < values.length; i++)
    values[i] = values[i] > 0 ? Math.max(values[i] + c, above) : Math.min(values[i] + c, 2 * c - above);
  return { kind: 'grid', shape: lattice.shape, box: lattice.box, values, provenance: field.provenance };
}

/** The solid samples of the field's own lattice, as rows of bits. */
export function solidBits(field: Implicit, c: number, progress: Progress): Uint32Array {
  const [nx, ny, nz] = field.shape;
  const [planeWords, planes] = [rowWords(nx) * ny, Math.max(16, Math.floor(SLAB_SAMPLES / (nx * ny)))];
  const bits = new Uint32Array(planeWords * nz);
  for (let from = 0; from < nz; from += planes) {
    const slab = { lattice: field, from, to: Math.min(nz, from + planes) };
    withArena((arena) => {
      const address = putSlab(arena, field, solidProgram(c), slab, 'bits', part(progress, from / nz, slab.to / nz));
      bits.set(arena.view(Uint32Array, address, planeWords * (slab.to - from)), planeWords * from);
    });
  }
  return bits;
}
