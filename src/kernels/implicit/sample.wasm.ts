// An implicit field at scattered places and on planes of a lattice. A seat's scratch ends in room for a row.

import { bitRowBytes, markSolid } from '../solid/solid-bits.wasm';
import { at, getF32 } from '../wasm/memory.wasm';
import { BLOCK } from './ops';
import { evaluateBlock, evaluateRow } from './program.wasm';

export function evaluatePlaces(
  chunk: i32,
  seat: i32,
  program: usize,
  scratch: usize,
  scratchBytes: usize,
  blocks: i32,
  triples: usize,
  out: usize,
): void {
  for (let first = chunk * blocks * BLOCK, end = first + blocks * BLOCK; first < end; first += BLOCK)
    evaluateBlock(program, scratch + usize(seat) * scratchBytes, at(triples, 3 * first), at(out, first));
}

/** Writes a plane's values, or with `asBits` whether each is solid. `xs`, `ys` and `zs` are the lattice's coordinates. */
export function evaluatePlane(
  z: i32,
  seat: i32,
  program: usize,
  scratch: usize,
  scratchBytes: usize,
  xs: usize,
  ys: usize,
  zs: usize,
  nx: i32,
  ny: i32,
  asBits: i32,
  out: usize,
): void {
  const work = scratch + usize(seat) * scratchBytes;
  const row = work + scratchBytes - (usize(nx + 32) << 2);
  for (let y = 0; y < ny; y++) {
    evaluateRow(program, work, 0, xs, nx, getF32(ys, y), getF32(zs, z), row);
    if (asBits) markSolid(row, nx, 0, 0, out + usize(z * ny + y) * bitRowBytes(nx));
    else memory.copy(at(out, (z * ny + y) * nx), row, usize(nx) << 2);
  }
}
