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

/** For four places, the sample at or below each, or with a `shift` of a half the nearest, such that one more follows it. */
function samplesOn(args: usize, axis: i32, places: usize, shift: v128): v128 {
  const place = madd(
    f32x4.sub(v128.load(places + BLOCK_BYTES * axis), argument(args, 5 + axis)),
    argument(args, 8 + axis),
    shift,
  );
  const sample = f32x4.sub(f32x4.floor(place), splat(f32(getI32(args, 4) * i32(axis === 2))));
  return wholeOf(clamp(sample, splat(0), splat(f32(getI32(args, 1 + axis) - 2))));
}

/** On the kept samples' own lattice it is exact. Between them, what lies in a cell with a kept corner stays. */
function keep(args: usize, work: usize, bytes: usize, top: usize): void {
  const isExact = getI32(args, 11) !== 0;
  const shift = splat(isExact ? 0.5 : 0);
  const rowBytes = bitRowBytes(getI32(args, 1));
  const planeBytes = rowBytes * getI32(args, 2);
  const found = work + 3 * BLOCK_BYTES;
  for (let i: usize = 0; i < bytes; i += 16) {
    let solid = i32x4.bitmask(f32x4.le(v128.load(top + i), splat(0)));
    if (!solid) continue;
    const xs = samplesOn(args, 0, work + i, shift);
    const rows = i32x4.mul(samplesOn(args, 1, work + i, shift), i32x4.splat(i32(rowBytes)));
    const planes = i32x4.mul(samplesOn(args, 2, work + i, shift), i32x4.splat(i32(planeBytes)));
    v128.store(found, i32x4.add(i32x4.add(rows, planes), i32x4.add(i32x4.shr_u(xs, 3), v128.load32_splat(args))));
    v128.store(found, v128.and(xs, i32x4.splat(7)), 16);
    for (; solid; solid &= solid - 1) {
      const lane = ctz(solid);
      const bits: usize = getI32(found, lane);
      let near = load<u32>(bits);
      if (!isExact)
        near |= load<u32>(bits + rowBytes) | load<u32>(bits + planeBytes) | load<u32>(bits + rowBytes + planeBytes);
      if (!((near >> getI32(found, 4 + lane)) & (isExact ? 1 : 3)))
        setF32(top + i, lane, max<f32>(-getF32(top + i, lane), 1e-20));
    }
  }
}

/** The greater of each two values, or with signs of −0 the lesser. */
function extremes(signs: v128, bytes: usize, below: usize): void {
  for (let i = below; i < below + bytes; i += 16)
    v128.store(
      i,
      v128.xor(f32x4.pmax(v128.xor(v128.load(i), signs), v128.xor(v128.load(i + BLOCK_BYTES), signs)), signs),
    );
}

function blend(args: usize, work: usize, bytes: usize, below: usize): void {
  for (let i: usize = 0; i < bytes; i += 16) {
    const place = f32x4.sub(v128.load(work + BLOCK_BYTES * getI32(args, 0) + i), argument(args, 1));
    const t = clamp(f32x4.mul(place, argument(args, 2)), splat(0), splat(1));
    const share = f32x4.mul(f32x4.mul(t, t), madd(t, splat(-2), splat(3)));
    v128.store(below + i, mix(v128.load(below + i), v128.load(below + i + BLOCK_BYTES), share));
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

/** Writes the values at the first `count` places of `work`, and up to three more. `rowAxis` is −1 unless they are in a row. */
function run(program: usize, rowAxis: i32, work: usize, count: i32, out: usize): void {
  const bytes = usize((count + 3) & ~3) << 2;
  let top = work + (WORK_BLOCKS - 1) * BLOCK_BYTES;
  for (let op = getI32(program, 0); op !== Op.End; program += OP_BYTES, op = getI32(program, 0)) {
    const args = program + 4;
    if (op <= Op.Cell) top += BLOCK_BYTES;
    if (op <= Op.Ball) shapeValues(op, args, work, bytes, top);
    else if (op === Op.Grid) gridValues(args, work, bytes, top);
    else if (op === Op.Cell) cellValues(args, rowAxis, work, bytes, top);
    else if (op === Op.Keep) keep(args, work, bytes, top);
    else if (op === Op.Blend) blend(args, work, bytes, (top -= BLOCK_BYTES));
    else if (op === Op.Min || op === Op.Max)
      extremes(i32x4.splat(i32(op === Op.Min) << 31), bytes, (top -= BLOCK_BYTES));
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
