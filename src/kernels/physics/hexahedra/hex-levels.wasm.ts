// The levels of a multigrid of hexahedra: their matrices, their smoother, and the way from one to the next.

import { at, getF32, getI32, setF32, times } from '../../wasm/memory.wasm';
import { placeOf, scratchOf } from './hex-layout.wasm';

/** Adds a node's values, times the number at `weight`, to another's. */
function addNode(to: usize, weight: usize, from: usize, freedoms: usize): void {
  const factor = v128.load32_splat(weight);
  v128.store(to, f32x4.add(v128.load(to), f32x4.mul(factor, v128.load(from))));
  if (freedoms === 1) return;
  v128.store(to, f32x4.add(v128.load(to, 16), f32x4.mul(factor, v128.load(from, 16))), 16);
  v128.store(to, f32x4.add(v128.load(to, 32), f32x4.mul(factor, v128.load(from, 32))), 32);
}

/**
 * A Jacobi step, x += weight · residual / bound, on the lanes that `free` has for the node's byte of `faces`.
 * With `isFirst`, x starts from zero and the residual is b. The residual is then set to b, for the next pull.
 */
export function relaxNodes(
  chunk: i32,
  _seat: i32,
  grain: i32,
  nodes: i32,
  freedoms: i32,
  faces: usize,
  free: usize,
  bounds: usize,
  weight: f32,
  isFirst: i32,
  b: usize,
  residual: usize,
  x: usize,
): void {
  for (let node = chunk * grain, end = min(node + grain, nodes); node < end; node++) {
    let mask = free + 16 * usize(freedoms) * load<u8>(faces + node);
    for (let i = node * freedoms, last = i + freedoms; i < last; i++, mask += 16) {
      const place = usize(i) << 4;
      const given = v128.load(b + place);
      const factor = v128.and(f32x4.splat(weight / getF32(bounds, i)), v128.load(mask));
      if (isFirst) v128.store(x + place, f32x4.mul(factor, given));
      else v128.store(x + place, f32x4.add(v128.load(x + place), times(residual + place, factor)));
      v128.store(residual + place, given);
    }
  }
}

/** Adds the residual at the nodes that a slab's elements own to the coarse nodes that they take from, and sets it to b. */
export function restrictElements(
  chunk: i32,
  _seat: i32,
  slabs: usize,
  colour: i32,
  freedoms: usize,
  elements: usize,
  owned: usize,
  parents: usize,
  places: usize,
  starts: usize,
  sources: usize,
  weights: usize,
  coarseElements: usize,
  b: usize,
  residual: usize,
  coarse: usize,
): void {
  const stride = freedoms * 16;
  for (let e = getI32(slabs, 2 * chunk + colour), end = getI32(slabs, 2 * chunk + colour + 1); e < end; e++) {
    const corners = at(coarseElements, 8 * getI32(parents, e));
    for (let left = i32(load<u8>(owned + e)); left; left &= left - 1) {
      const node = placeOf(elements, 8 * e + ctz(left), stride);
      const stencil = 8 * getI32(places, e) + ctz(left);
      for (let i = getI32(starts, stencil), last = getI32(starts, stencil + 1); i < last; i++)
        addNode(coarse + placeOf(corners, getI32(sources, i), stride), at(weights, i), residual + node, freedoms);
      for (let part = node; part < node + stride; part += 16) v128.store(residual + part, v128.load(b + part));
    }
  }
}

/** Adds to the nodes that a slab's elements own what they take from the coarse ones. */
export function interpolateElements(
  chunk: i32,
  _seat: i32,
  slabs: usize,
  colour: i32,
  freedoms: usize,
  elements: usize,
  owned: usize,
  parents: usize,
  places: usize,
  starts: usize,
  sources: usize,
  weights: usize,
  coarseElements: usize,
  coarse: usize,
  x: usize,
): void {
  const stride = freedoms * 16;
  for (let e = getI32(slabs, 2 * chunk + colour), end = getI32(slabs, 2 * chunk + colour + 1); e < end; e++) {
    const corners = at(coarseElements, 8 * getI32(parents, e));
    for (let left = i32(load<u8>(owned + e)); left; left &= left - 1) {
      const node = x + placeOf(elements, 8 * e + ctz(left), stride);
      const stencil = 8 * getI32(places, e) + ctz(left);
      for (let i = getI32(starts, stencil), last = getI32(starts, stencil + 1); i < last; i++)
        addNode(node, at(weights, i), coarse + placeOf(corners, getI32(sources, i), stride), freedoms);
    }
  }
}

/** Replaces a matrix by Pᵀ times it, for a child that lies between two shares of its parent along each axis. */
function gatherRows(matrix: usize, size: i32, shares: usize): void {
  const rowBytes = usize(4 * size);
  for (let axis = 0; axis < 3; axis++) {
    const from = f32x4.splat(getF32(shares, 2 * axis));
    const to = f32x4.splat(getF32(shares, 2 * axis + 1));
    const apart = rowBytes << usize(axis);
    for (let rows = matrix; rows < matrix + usize(size) * rowBytes; rows += 2 * apart) {
      for (let low = rows; low < rows + apart; low += 16) {
        const high = f32x4.add(times(low, from), times(low + apart, to));
        v128.store(low, f32x4.sub(f32x4.add(v128.load(low), v128.load(low + apart)), high));
        v128.store(low + apart, high);
      }
    }
  }
}

/**
 * Sets the first corner's rows and columns to what leaves a translation without force, as `pullElements` takes them.
 * Otherwise what rounding gives a translation would grow fourfold from level to level.
 */
function balance(matrix: usize, size: i32): void {
  for (let pass = 0; pass < 2; pass++) {
    const along = pass ? size : 1;
    const across = pass ? 1 : size;
    for (let line = 0; line < size; line++) {
      for (let first = line * across, end = first + size * along; first < end; first += 8 * along) {
        let sum: f32 = 0;
        for (let corner = 1; corner < 8; corner++) sum -= getF32(matrix, first + corner * along);
        setF32(matrix, first, sum);
      }
    }
  }
}

/** Each kind of coarse element's matrix: the sum of PᵀKP over its children, which are listed from its model's first on. */
export function mergeMatrices(
  chunk: i32,
  seat: i32,
  grain: i32,
  count: i32,
  size: i32,
  models: usize,
  siblings: usize,
  kinds: usize,
  places: usize,
  shares: usize,
  fine: usize,
  scratch: usize,
  coarse: usize,
): void {
  const bytes = usize(4 * size * size);
  const half = scratchOf(scratch, seat);
  const whole = half + bytes;
  for (let kind = chunk * grain, end = min(kind + grain, count); kind < end; kind++) {
    const sum = coarse + usize(kind) * bytes;
    memory.fill(sum, 0, bytes);
    for (let child = getI32(models, kind); child >= 0; child = getI32(siblings, child) - 1) {
      const place = at(shares, 6 * getI32(places, child));
      memory.copy(half, fine + usize(getI32(kinds, child)) * bytes, bytes);
      gatherRows(half, size, place);
      for (let i = 0; i < size; i++)
        for (let j = 0; j < size; j++) setF32(whole, i * size + j, getF32(half, j * size + i));
      gatherRows(whole, size, place);
      for (let i: usize = 0; i < bytes; i += 16)
        v128.store(sum + i, f32x4.add(v128.load(sum + i), v128.load(whole + i)));
    }
    balance(sum, size);
  }
}

/** For each matrix K, a diagonal D with K ≤ D, by Gershgorin's circles once K is scaled to a unit diagonal. */
export function boundMatrices(
  chunk: i32,
  seat: i32,
  grain: i32,
  count: i32,
  size: i32,
  matrices: usize,
  scratch: usize,
  diagonals: usize,
): void {
  const scales = scratchOf(scratch, seat);
  for (let kind = chunk * grain, end = min(kind + grain, count); kind < end; kind++) {
    const matrix = matrices + usize(kind) * usize(4 * size * size);
    let greatest: f32 = 0;
    for (let i = 0; i < size; i++) greatest = max(greatest, getF32(matrix, i * size + i));
    // A corner that barely touches the solid has a diagonal of rounding errors.
    for (let i = 0; i < size; i++) setF32(scales, i, sqrt(max(getF32(matrix, i * size + i), 1e-3 * greatest)));
    for (let i = 0; i < size; i++) {
      let sum: f32 = 0;
      for (let j = 0; j < size; j++) sum += abs(getF32(matrix, i * size + j)) / getF32(scales, j);
      setF32(diagonals, kind * size + i, max(sum, getF32(scales, i)) * getF32(scales, i));
    }
  }
}

/** Adds the diagonals of a slab's elements to their nodes. */
export function boundNodes(
  chunk: i32,
  _seat: i32,
  slabs: usize,
  colour: i32,
  freedoms: i32,
  elements: usize,
  kinds: usize,
  diagonals: usize,
  bounds: usize,
): void {
  for (let e = getI32(slabs, 2 * chunk + colour), end = getI32(slabs, 2 * chunk + colour + 1); e < end; e++) {
    const diagonal = at(diagonals, 8 * freedoms * getI32(kinds, e));
    for (let row = 0; row < 8 * freedoms; row++) {
      const i = getI32(elements, 8 * e + (row & 7)) * freedoms + (row >> 3);
      setF32(bounds, i, getF32(bounds, i) + getF32(diagonal, row));
    }
  }
}
