// Runs an implicit field's program on blocks of places. A seat's scratch is six blocks of work, then the stack.
import { clamp, madd, mix, splat, squares } from './implicit-math';
import { BLOCK, BLOCK_BYTES, Op, OP_BYTES } from './implicit-ops';
import { cellValues, gridValues } from './implicit-tables';
import { at, getF32, getI32, setF32 } from './memory';
import { bitRowBytes } from './solid-bits';

function argument(args: usize, index: i32): v128 {
  return v128.load32_splat(at(args, index));
}

function shapeValues(op: i32, args: usize, work: usize, bytes: usize, out: usize): void {
  const zero = splat(0);
  for (let i: usize = 0; i < bytes; i += 16) {
    const height = clamp(v128.load(work + i + 2 * BLOCK_BYTES), argument(args, 6), argument(args, 7));
    let x = f32x4.abs(f32x4.sub(v128.load(work + i), argument(args, 0)));
    let y = f32x4.abs(f32x4.sub(v128.load(work + i + BLOCK_BYTES), argument(args, 1)));
    let z = f32x4.abs(f32x4.sub(height, argument(args, 2)));
    if (op === Op.Ball) {
      v128.store(out + i, f32x4.sub(f32x4.sqrt(squares(x, y, z)), argument(args, 3)));
      continue;
    }
    x = f32x4.sub(op === Op.Box ? x : f32x4.sqrt(squares(x, y, zero)), argument(args, 3));
    y = op === Op.Box ? f32x4.sub(y, argument(args, 4)) : splat(-Infinity);
    z = f32x4.sub(z, argument(args, 5));
    const outside = f32x4.sqrt(squares(f32x4.pmax(x, zero), f32x4.pmax(y, zero), f32x4.pmax(z, zero)));
    v128.store(out + i, f32x4.add(outside, f32x4.pmin(f32x4.pmax(x, f32x4.pmax(y, z)), zero)));
  }
}

/** The sample at or below a place, or with `isExact` the nearest, such that it has one more after it. */
function sampleOn(args: usize, axis: i32, work: usize, point: i32, isExact: bool): i32 {
  const place = (getF32(work + BLOCK_BYTES * axis, point) - getF32(args, 5 + axis)) * getF32(args, 8 + axis);
  const sample = i32(isExact ? place + 0.5 : place) - (axis === 2 ? getI32(args, 4) : 0);
  return max(0, min(sample, getI32(args, 1 + axis) - 2));
}

/** On the kept samples' own lattice it is exact. Between them, what lies in a cell with a kept corner stays. */
function keep(args: usize, work: usize, count: i32, top: usize): void {
  const isExact = getI32(args, 11) !== 0;
  const rowBytes = bitRowBytes(getI32(args, 1));
  const planeBytes = rowBytes * getI32(args, 2);
  for (let first = 0; first < count; first += 4) {
    for (let solid = i32x4.bitmask(f32x4.le(v128.load(at(top, first)), splat(0))); solid; solid &= solid - 1) {
      const point = first + ctz(solid);
      const x = sampleOn(args, 0, work, point, isExact);
      const row =
        rowBytes * sampleOn(args, 1, work, point, isExact) + planeBytes * sampleOn(args, 2, work, point, isExact);
      const bits = usize(getI32(args, 0)) + row + usize(x >> 3);
      let near = load<u32>(bits);
      if (!isExact)
        near |= load<u32>(bits + rowBytes) | load<u32>(bits + planeBytes) | load<u32>(bits + rowBytes + planeBytes);
      if (!((near >> (x & 7)) & (isExact ? 1 : 3))) setF32(top, point, max<f32>(-getF32(top, point), 1e-20));
    }
  }
}

function combine(op: i32, args: usize, work: usize, bytes: usize, below: usize): void {
  for (let i: usize = 0; i < bytes; i += 16) {
    const a = v128.load(below + i);
    const b = v128.load(below + i + BLOCK_BYTES);
    if (op !== Op.Blend) {
      v128.store(below + i, op === Op.Min ? f32x4.pmin(a, b) : f32x4.pmax(a, b));
      continue;
    }
    const place = f32x4.sub(v128.load(work + BLOCK_BYTES * getI32(args, 0) + i), argument(args, 1));
    const t = clamp(f32x4.mul(place, argument(args, 2)), splat(0), splat(1));
    v128.store(below + i, mix(a, b, f32x4.mul(f32x4.mul(t, t), madd(t, splat(-2), splat(3)))));
  }
}

function change(op: i32, args: usize, bytes: usize, top: usize): void {
  const first = argument(args, 0);
  const second = argument(args, 1);
  for (let i = top; i < top + bytes; i += 16) {
    const value = v128.load(i);
    if (op === Op.Abs) v128.store(i, f32x4.abs(value));
    else if (op === Op.Scale) v128.store(i, madd(value, first, second));
    // A little of the slope stays, since a plateau is slow for persistence.
    else v128.store(i, madd(value, splat(1.0 / 64), v128.bitselect(first, second, f32x4.le(value, splat(0)))));
  }
}

/** Writes the values at the first `count` places of `work`, and up to three more. */
function run(program: usize, work: usize, count: i32, out: usize): void {
  const bytes = usize((count + 3) & ~3) << 2;
  let top = work + 5 * BLOCK_BYTES;
  for (let op = getI32(program, 0); op !== Op.End; program += OP_BYTES, op = getI32(program, 0)) {
    const args = program + 4;
    if (op <= Op.Cell) top += BLOCK_BYTES;
    if (op <= Op.Ball) shapeValues(op, args, work, bytes, top);
    else if (op === Op.Grid) gridValues(args, work, bytes, top);
    else if (op === Op.Cell) cellValues(args, work, bytes, top);
    else if (op === Op.Keep) keep(args, work, count, top);
    else if (op === Op.Min || op === Op.Max || op === Op.Blend) combine(op, args, work, bytes, (top -= BLOCK_BYTES));
    else change(op, args, bytes, top);
  }
  for (let i: usize = 0; i < bytes; i += 16) v128.store(out + i, v128.load(top + i));
}

/** The field along x, or along y if `axis` is 1, at `places`, which are padded to a multiple of four. */
export function evaluateRow(
  program: usize,
  work: usize,
  axis: i32,
  places: usize,
  count: i32,
  across: f32,
  z: f32,
  out: usize,
): void {
  for (let i: usize = 0; i < BLOCK_BYTES; i += 16) {
    v128.store(work + BLOCK_BYTES * (1 - axis) + i, splat(across));
    v128.store(work + 2 * BLOCK_BYTES + i, splat(z));
  }
  for (let first = 0; first < count; first += BLOCK) {
    const size = min(BLOCK, count - first);
    for (let i = 0; i < size; i += 4) v128.store(at(work + BLOCK_BYTES * axis, i), v128.load(at(places, first + i)));
    run(program, work, size, at(out, first));
  }
}

/** The field at a block of x, y, z triples. */
export function evaluateBlock(program: usize, work: usize, triples: usize, out: usize): void {
  for (let i = 0; i < 3 * BLOCK; i++) setF32(work + BLOCK_BYTES * (i % 3), i / 3, getF32(triples, i));
  run(program, work, BLOCK, out);
}
