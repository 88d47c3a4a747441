// Trilinear hexahedra with `freedoms` unknowns a node, each a vector of four load cases. An element's matrix has
// 8 × freedoms rows, by freedom and then by corner; corner k lies at (k & 1, k >> 1 & 1, k >> 2).

import { getI32 } from '../../wasm/memory.wasm';
import { SCRATCH_BYTES } from './scratch';

export function scratchOf(scratch: usize, seat: i32): usize {
  return scratch + usize(seat) * SCRATCH_BYTES;
}

/** The bytes from a vector's start to one of some nodes. */
export function placeOf(nodes: usize, index: i32, stride: usize): usize {
  return usize(getI32(nodes, index)) * stride;
}
