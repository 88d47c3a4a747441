// The levels of a multigrid of hexahedra: their matrices, their smoother, and the way from one to the next.
import { placeOf, scratchOf } from './hex-layout';
import { at, getF32, getI32, setF32, times } from './memory';

function plus(sum: v128, factor: usize, value: v128): v128 {
  return f32x4.add(sum, f32x4.mul(v128.load32_splat(factor), value));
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

/** Multiplies x by a sparse matrix between two levels' nodes, into `out` or onto it. */
export function transferNodes(
  chunk: i32,
  _seat: i32,
  grain: i32,
  nodes: i32,
  freedoms: usize,
  starts: usize,
  sources: usize,
  weights: usize,
  adds: i32,
  x: usize,
  out: usize,
): void {
  const stride = freedoms * 16;
  for (let node = chunk * grain, end = min(node + grain, nodes); node < end; node++) {
    const to = out + usize(node) * stride;
    let first = f32x4.splat(0);
    let second = first;
    let third = first;
    for (let entry = getI32(starts, node), last = getI32(starts, node + 1); entry < last; entry++) {
      const from = x + placeOf(sources, entry, stride);
      first = plus(first, at(weights, entry), v128.load(from));
      if (freedoms === 1) continue;
      second = plus(second, at(weights, entry), v128.load(from, 16));
      third = plus(third, at(weights, entry), v128.load(from, 32));
    }
    v128.store(to, adds ? f32x4.add(first, v128.load(to)) : first);
    if (freedoms === 1) continue;
    v128.store(to, adds ? f32x4.add(second, v128.load(to, 16)) : second, 16);
    v128.store(to, adds ? f32x4.add(third, v128.load(to, 32)) : third, 32);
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

/** Each kind of coarse element's matrix: the sum of PᵀKP over its children, each listed as its kind and its place. */
export function mergeMatrices(
  chunk: i32,
  seat: i32,
  grain: i32,
  count: i32,
  size: i32,
  starts: usize,
  children: usize,
  places: usize,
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
    for (let child = getI32(starts, kind); child < getI32(starts, kind + 1); child++) {
      const shares = at(places, 6 * getI32(children, 2 * child + 1));
      memory.copy(half, fine + usize(getI32(children, 2 * child)) * bytes, bytes);
      gatherRows(half, size, shares);
      for (let i = 0; i < size; i++)
        for (let j = 0; j < size; j++) setF32(whole, i * size + j, getF32(half, j * size + i));
      gatherRows(whole, size, shares);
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
