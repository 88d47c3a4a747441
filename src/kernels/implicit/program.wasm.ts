// Runs an implicit field's program on blocks of places. A seat's scratch is six blocks of work, then the stack.

import { bitRowBytes } from '../solid/solid-bits.wasm';
import { at, getF32, getI32, setF32 } from '../wasm/memory.wasm';
import { clamp, madd, mix, splat, squares, wholeOf } from './math.wasm';
import { BLOCK, BLOCK_BYTES, Op, OP_BYTES, WORK_BLOCKS } from './ops';
import { cellValues, gridValues } from './tables.wasm';

function argument(args: usize, index: i32): v128 {
  return v128.load32_splat(at(args, index));
}

function shapeValues(op: i32, args: usize, work: usize, bytes: usize, out: usize): void {
  const zero = splat(0);
  const centreX = argument(args, 0);
  const centreY = argument(args, 1);
  const centreZ = argument(args, 2);
  const halfX = argument(args, 3);
  const halfY = argument(args, 4);
  const halfZ = argument(args, 5);
  const lowest = argument(args, 6);
  const highest = argument(args, 7);
  for (let i: usize = 0; i < bytes; i += 16) {
    let x = f32x4.abs(f32x4.sub(v128.load(work + i), centreX));
    const y = f32x4.abs(f32x4.sub(v128.load(work + i + BLOCK_BYTES), centreY));
    const z = f32x4.abs(f32x4.sub(clamp(v128.load(work + i + 2 * BLOCK_BYTES), lowest, highest), centreZ));
    if (op === Op.Box) {
      x = f32x4.pmax(f32x4.sub(x, halfX), f32x4.sub(y, halfY));
    } else {
      x = f32x4.sub(f32x4.sqrt(squares(x, y, op === Op.Ball ? z : zero)), halfX);
    }
    // Outside an edge this is less than the distance, so a shape that grows keeps its edges sharp.
    v128.store(out + i, op === Op.Ball ? x : f32x4.pmax(x, f32x4.sub(z, halfZ)));
  }
}

/** A place within this many steps of a sample is on it. */
const ON_SAMPLE: f32 = 1.0 / 512;

/** For four places along an axis, the kept sample at or below each, or with a `shift` of nearly 1 at or above. */
function samplesOn(args: usize, axis: i32, places: usize, shift: f32): v128 {
  const offset = f32x4.sub(v128.load(places + BLOCK_BYTES * axis), argument(args, 5 + axis));
  const place = f32x4.floor(madd(offset, argument(args, 8 + axis), splat(shift)));
  const sample = f32x4.sub(place, splat(f32(getI32(args, 4) * i32(axis === 2))));
  return wholeOf(clamp(sample, splat(0), splat(f32(getI32(args, 1 + axis) - 1))));
}

/**
 * Mirrors the values that the bits overrule. Between samples, material stays where a sample around it is kept, and
 * void is filled where all are. With `within`, the top tells where the bits count, and the values lie under it.
 */
function keep(args: usize, work: usize, bytes: usize, top: usize): void {
  const isFilled = getI32(args, 11) !== 0;
  const values = top - BLOCK_BYTES * getI32(args, 12);
  const rowBytes = i32x4.splat(i32(bitRowBytes(getI32(args, 1))));
  const planeBytes = i32x4.mul(rowBytes, i32x4.splat(getI32(args, 2)));
  const found = work + 3 * BLOCK_BYTES;
  for (let i: usize = 0; i < bytes; i += 16) {
    const solid = i32x4.bitmask(f32x4.le(v128.load(values + i), splat(0)));
    let lanes = isFilled ? 15 : solid;
    if (values !== top) lanes &= i32x4.bitmask(f32x4.le(v128.load(top + i), splat(0)));
    if (!lanes) continue;
    const xs = samplesOn(args, 0, work + i, ON_SAMPLE);
    const start = i32x4.add(i32x4.shr_u(xs, 3), v128.load32_splat(args));
    const below = i32x4.add(start, i32x4.mul(samplesOn(args, 2, work + i, ON_SAMPLE), planeBytes));
    const front = i32x4.mul(samplesOn(args, 1, work + i, ON_SAMPLE), rowBytes);
    v128.store(found, i32x4.add(below, front));
    v128.store(found, v128.and(xs, i32x4.splat(7)), 16);
    // Nearly always the first sample settles it.
    for (let left = lanes & solid; left; left &= left - 1) {
      const lane = ctz(left);
      lanes ^= ((load<u32>(getI32(found, lane)) >> getI32(found, 4 + lane)) & 1) << lane;
    }
    if (!lanes) continue;
    const above = i32x4.add(start, i32x4.mul(samplesOn(args, 2, work + i, 1 - ON_SAMPLE), planeBytes));
    const back = i32x4.mul(samplesOn(args, 1, work + i, 1 - ON_SAMPLE), rowBytes);
    v128.store(found, i32x4.sub(samplesOn(args, 0, work + i, 1 - ON_SAMPLE), xs), 32);
    v128.store(found, i32x4.add(below, back), 48);
    v128.store(found, i32x4.add(above, front), 64);
    v128.store(found, i32x4.add(above, back), 80);
    for (; lanes; lanes &= lanes - 1) {
      const lane = ctz(lanes);
      const mask = (1 + 2 * getI32(found, 8 + lane)) << getI32(found, 4 + lane);
      const a = load<i32>(getI32(found, lane));
      const b = load<i32>(getI32(found, 12 + lane));
      const c = load<i32>(getI32(found, 16 + lane));
      const d = load<i32>(getI32(found, 20 + lane));
      const value = getF32(values + i, lane);
      if (value <= 0 ? !((a | b | c | d) & mask) : (a & b & c & d & mask) === mask)
        setF32(values + i, lane, value === 0 ? 1e-20 : -value);
    }
  }
}

function combine(op: i32, bytes: usize, second: usize): void {
  const end = second + bytes;
  if (op === Op.Min || op === Op.Max) {
    // The least is the greatest of the negated values.
    const signs = i32x4.splat(i32(op === Op.Min) << 31);
    for (let i = second; i < end; i += 16) {
      const most = f32x4.pmax(v128.xor(v128.load(i), signs), v128.xor(v128.load(i + BLOCK_BYTES), signs));
      v128.store(i, v128.xor(most, signs));
    }
  } else if (op !== Op.Second) {
    for (let i = second; i < end; i += 16) {
      const a = v128.load(i);
      const b = v128.load(i + BLOCK_BYTES);
      v128.store(
        i,
        op === Op.Add ? f32x4.add(a, b) : op === Op.Multiply ? f32x4.mul(a, b) : op === Op.Top ? b : f32x4.div(a, b),
      );
    }
  }
}

function blend(args: usize, bytes: usize, third: usize): void {
  for (let i = third; i < third + bytes; i += 16) {
    const place = f32x4.sub(v128.load(i + 2 * BLOCK_BYTES), argument(args, 0));
    const t = clamp(f32x4.mul(place, argument(args, 1)), splat(0), splat(1));
    const share = f32x4.mul(f32x4.mul(t, t), madd(t, splat(-2), splat(3)));
    v128.store(i, mix(v128.load(i), v128.load(i + BLOCK_BYTES), share));
  }
}

function remap(args: usize, work: usize, bytes: usize, inner: usize): void {
  for (let axis = 0; axis < 3; axis++) {
    const row = at(args, 4 * axis);
    for (let i: usize = 0; i < bytes; i += 16) {
      let place = madd(v128.load(work + i), argument(row, 0), argument(row, 3));
      place = madd(v128.load(work + i + BLOCK_BYTES), argument(row, 1), place);
      v128.store(inner + i + BLOCK_BYTES * axis, madd(v128.load(work + i + 2 * BLOCK_BYTES), argument(row, 2), place));
    }
  }
}

function change(op: i32, args: usize, bytes: usize, top: usize): void {
  const first = argument(args, 0);
  const second = argument(args, 1);
  const end = top + bytes;
  if (op === Op.Abs) for (; top < end; top += 16) v128.store(top, f32x4.abs(v128.load(top)));
  if (op === Op.Scale) for (; top < end; top += 16) v128.store(top, madd(v128.load(top), first, second));
  for (; top < end; top += 16) {
    const value = v128.load(top);
    // A little of the slope stays, since a plateau is slow for persistence.
    v128.store(top, madd(value, splat(1.0 / 64), v128.bitselect(first, second, f32x4.le(value, splat(0)))));
  }
}

/**
 * Writes the values at the first `count` places of `work`, and up to three more. `rowAxis` is −1 unless they are in a
 * row. Returns where the program ended.
 */
function run(program: usize, rowAxis: i32, work: usize, count: i32, out: usize): usize {
  const bytes = usize((count + 3) & ~3) << 2;
  let top = work + (WORK_BLOCKS - 1) * BLOCK_BYTES;
  for (let op = getI32(program, 0); op !== Op.End; program += OP_BYTES, op = getI32(program, 0)) {
    const args = program + 4;
    if (op <= Op.Copy) top += BLOCK_BYTES;
    if (op <= Op.Ball) shapeValues(op, args, work, bytes, top);
    else if (op === Op.Grid) gridValues(args, work, bytes, top);
    else if (op === Op.Cell) cellValues(args, rowAxis, work, bytes, top);
    else if (op === Op.Remap) {
      remap(args, work, bytes, top);
      program = run(program + OP_BYTES, getI32(args, 12) ? rowAxis : -1, top, count, top);
    } else if (op === Op.Copy) memory.copy(top, top - BLOCK_BYTES * (1 + getI32(args, 0)), bytes);
    else if (op === Op.Keep) keep(args, work, bytes, top);
    else if (op === Op.Blend) blend(args, bytes, (top -= 2 * BLOCK_BYTES));
    else if (op >= Op.Min) combine(op, bytes, (top -= BLOCK_BYTES));
    else change(op, args, bytes, top);
  }
  for (let i: usize = 0; i < bytes; i += 16) v128.store(out + i, v128.load(top + i));
  return program;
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
  for (let i: usize = 0; i < usize(BLOCK_BYTES); i += 16) {
    v128.store(work + BLOCK_BYTES * (1 - axis) + i, splat(across));
    v128.store(work + 2 * BLOCK_BYTES + i, splat(z));
  }
  for (let first = 0; first < count; first += BLOCK) {
    const size = min(BLOCK, count - first);
    for (let i = 0; i < size; i += 4) v128.store(at(work + BLOCK_BYTES * axis, i), v128.load(at(places, first + i)));
    run(program, axis, work, size, at(out, first));
  }
}

/** The field at a block of x, y, z triples. */
export function evaluateBlock(program: usize, work: usize, triples: usize, out: usize): void {
  for (let i = 0; i < 3 * BLOCK; i++) setF32(work + BLOCK_BYTES * (i % 3), i / 3, getF32(triples, i));
  run(program, -1, work, BLOCK, out);
}
