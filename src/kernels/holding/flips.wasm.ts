// Turns samples from one phase to the other, in order, wherever that leaves the topology as it is.
//
// The solid around a sample shows on an octahedron: a vertex for each solid face neighbour, an edge for each solid
// square and a triangle for each solid cube. The sample is simple when both that and the rest are in one part.

import { at, getF32, getI32, setI32 } from '../wasm/memory.wasm';
import { ANCHORED, FIXED, RANKS, SOLID, WAITING } from './states';

/** Among the 27 bits around a sample: the two on each axis next to the middle one. */
const FACE_NEIGHBOURS: u32 = (1 << 4) | (1 << 10) | (1 << 12) | (1 << 14) | (1 << 16) | (1 << 22);
const SIMPLE = 0x11;

/** The low bits of three bytes, which one product moves side by side. */
function rowBits(row: usize): u32 {
  return (((load<u32>(row) & 0x010101) * 0x010204) >> 16) & 7;
}

function planeBits(corner: usize, nx: usize): u32 {
  return rowBits(corner) | (rowBits(corner + nx) << 3) | (rowBits(corner + 2 * nx) << 6);
}

function planeStates(corner: usize, nx: usize): u32 {
  return load<u32>(corner) | load<u32>(corner + nx) | load<u32>(corner + 2 * nx);
}

/** A bit for each of the 27 samples around one, x fastest. */
function solidAround(states: usize, sample: i32, nx: i32, area: i32): u32 {
  const corner = states + usize(sample - area - nx - 1);
  return planeBits(corner, nx) | (planeBits(corner + area, nx) << 9) | (planeBits(corner + 2 * area, nx) << 18);
}

/** Whether any of those has a flag. */
function isNear(states: usize, sample: i32, nx: i32, area: i32, flag: u32): bool {
  const corner = states + usize(sample - area - nx - 1);
  const near = planeStates(corner, nx) | planeStates(corner + area, nx) | planeStates(corner + 2 * area, nx);
  return (near & (0x010101 * flag)) !== 0;
}

function whole(around: v128, masks: usize): i32 {
  const wanted = v128.load(masks);
  return i32x4.bitmask(i32x4.eq(v128.and(around, wanted), wanted));
}

/** The parts of solid that meet at a sample, plus 16 times the parts of void. With `dual` the void joins by faces. */
export function partsAround(states: usize, sample: i32, nx: i32, area: i32, tables: usize, dual: bool): i32 {
  const solid = solidAround(states, sample, nx, area);
  const bits = dual ? ~solid : solid;
  const around = i32x4.splat(bits);
  const edges = whole(around, tables) | (whole(around, tables + 16) << 4) | (whole(around, tables + 32) << 8);
  const triangles = popcnt(whole(around, tables + 48) | (whole(around, tables + 64) << 4));
  const rank = i32(load<u8>(tables + RANKS + usize(edges)));
  const own = i32(popcnt(bits & FACE_NEIGHBOURS)) - rank;
  // Edges that close a ring cut the sphere in one more region, and each triangle fills one.
  const other = 1 + popcnt(edges) - rank - triangles;
  return dual ? other | (own << 4) : own | (other << 4);
}

/** The heap's first word is its size. `sign` is 1 where low values go first. */
function push(heap: usize, values: usize, sign: f32, sample: i32): void {
  let slot = getI32(heap, 0) + 1;
  setI32(heap, 0, slot);
  const key = sign * getF32(values, sample);
  for (; slot > 1 && sign * getF32(values, getI32(heap, slot >> 1)) > key; slot >>= 1)
    setI32(heap, slot, getI32(heap, slot >> 1));
  setI32(heap, slot, sample);
}

function pop(heap: usize, values: usize, sign: f32): i32 {
  const first = getI32(heap, 1);
  const size = getI32(heap, 0) - 1;
  const last = getI32(heap, size + 1);
  const key = sign * getF32(values, last);
  setI32(heap, 0, size);
  let slot = 1;
  for (let child = 2; child <= size; child = 2 * slot) {
    if (child < size && sign * getF32(values, getI32(heap, child + 1)) < sign * getF32(values, getI32(heap, child)))
      child++;
    if (sign * getF32(values, getI32(heap, child)) >= key) break;
    setI32(heap, slot, getI32(heap, child));
    slot = child;
  }
  setI32(heap, slot, last);
  return first;
}

/** Flips a sample whether it is simple or not, and queues its waiting neighbours. */
export function flip(states: usize, sample: i32, nx: i32, area: i32, values: usize, heap: usize, phase: u32): void {
  store<u8>(states + usize(sample), phase);
  if (!isNear(states, sample, nx, area, WAITING)) return;
  for (let z = sample - area; z <= sample + area; z += area) {
    for (let y = z - nx; y <= z + nx; y += nx) {
      for (let other = y - 1; other <= y + 1; other++) {
        const state = load<u8>(states + usize(other));
        if ((state & WAITING) === 0) continue;
        store<u8>(states + usize(other), state ^ WAITING);
        push(heap, values, phase === SOLID ? 1 : -1, other);
      }
    }
  }
}

/**
 * Anchors the film around a sample, as far as it runs above `level`. A crack would otherwise creep in from its rim,
 * through the samples whose turn comes only when the crack has reached them.
 */
function anchorFilm(
  states: usize,
  sample: i32,
  nx: i32,
  area: i32,
  tables: usize,
  dual: bool,
  values: usize,
  level: f32,
  stack: usize,
): void {
  setI32(stack, 0, sample);
  for (let size = 1; size > 0;) {
    const own = getI32(stack, --size);
    for (let solid = solidAround(states, own, nx, area); solid !== 0; solid &= solid - 1) {
      const bit = i32(ctz(solid));
      const other = own + (bit / 9 - 1) * area + (((bit / 3) % 3) - 1) * nx + (bit % 3) - 1;
      if (load<u8>(states + usize(other)) !== SOLID || getF32(values, other) <= level) continue;
      if (partsAround(states, other, nx, area, tables, dual) < 0x20) continue;
      store<u8>(states + usize(other), SOLID | ANCHORED);
      setI32(stack, size++, other);
    }
  }
}

/**
 * Gives their turn to the samples of `order` from `from` on, and to those that they wake, for at most `turns` turns.
 * Returns how far it came. Given a `stack`, a solid sample that is once part of a film or a thread is anchored.
 */
export function advance(
  states: usize,
  nx: i32,
  area: i32,
  tables: usize,
  dual: bool,
  values: usize,
  level: f32,
  heap: usize,
  phase: u32,
  stack: usize,
  order: usize,
  from: i32,
  to: i32,
  turns: i32,
): i32 {
  let next = from;
  for (let turn = 0; turn < turns && (next < to || getI32(heap, 0) > 0); turn++) {
    const sample = getI32(heap, 0) > 0 ? pop(heap, values, phase === SOLID ? 1 : -1) : getI32(order, next++);
    if (load<u8>(states + usize(sample)) !== (phase ^ SOLID)) continue;
    const parts = partsAround(states, sample, nx, area, tables, dual);
    if (parts === SIMPLE) flip(states, sample, nx, area, values, heap, phase);
    else
      store<u8>(states + usize(sample), (phase ^ SOLID) | (stack !== 0 && (parts & 0xee) !== 0 ? ANCHORED : WAITING));
    if (stack !== 0 && isNear(states, sample, nx, area, ANCHORED))
      anchorFilm(states, sample, nx, area, tables, dual, values, level, stack);
  }
  return next;
}

/**
 * One pass of a counting sort, over the samples from `from` to `to` that are not in the phase that `level` gives them.
 * They are counted in their bins, and listed if there is an `order`. The last bin is the one at the level.
 */
export function sortTurns(
  states: usize,
  values: usize,
  from: i32,
  to: i32,
  phase: u32,
  level: f32,
  scale: f32,
  lastBin: i32,
  bins: usize,
  order: usize,
): void {
  for (let sample = from; sample < to; sample++) {
    const state = u32(load<u8>(states + usize(sample)));
    if ((state & (WAITING | ANCHORED)) !== 0) store<u8>(states + usize(sample), state & SOLID);
    const value = getF32(values, sample);
    if ((state & (SOLID | FIXED)) !== (phase ^ SOLID) || u32(value <= level) !== phase) continue;
    const bin = lastBin - i32(min(abs(value - level) * scale, f32(lastBin)));
    const slot = getI32(bins, bin);
    setI32(bins, bin, slot + 1);
    if (order !== 0) setI32(order, slot, sample);
  }
}

/** Counts the samples that are in `phase` against their values, and lists them if there is a `list`. */
export function listHeld(states: usize, values: usize, count: i32, phase: u32, level: f32, list: usize): i32 {
  let held = 0;
  for (let first = 0; first < count; first += 4) {
    const wanted = f32x4.le(v128.load(at(values, first)), f32x4.splat(level));
    const own = i32x4.extend_low_i16x8_u(v128.load8x8_u(states + usize(first)));
    // Shifted so, the low bit of a state is the sign of its lane.
    let lanes = i32x4.bitmask(v128.xor(wanted, i32x4.shl(own, 31)));
    for (; lanes !== 0; lanes &= lanes - 1) {
      const sample = first + ctz(lanes);
      const state = u32(load<u8>(states + usize(sample)));
      if (sample >= count || state === FIXED || (state & SOLID) !== phase) continue;
      if (list !== 0) setI32(list, held, sample);
      held++;
    }
  }
  return held;
}
