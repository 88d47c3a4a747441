// Rows of samples as bits, set where the sample is solid.

import { at } from '../wasm/memory.wasm';

/** The bytes of a row of `count` bits, with a spare word so that any word can be read with its successor. */
export function bitRowBytes(count: i32): usize {
  return usize(((count + 31) >> 5) + 1) << 2;
}

/** The lowest `count` bits, for any count. */
export function lowBits(count: i32): u32 {
  return count >= 32 ? ~0 : count <= 0 ? 0 : (1 << count) - 1;
}

function solidOf16(samples: usize, level: v128): u32 {
  const low = i16x8.narrow_i32x4_s(f32x4.le(v128.load(samples), level), f32x4.le(v128.load(samples, 16), level));
  const high = i16x8.narrow_i32x4_s(f32x4.le(v128.load(samples, 32), level), f32x4.le(v128.load(samples, 48), level));
  return i8x16.bitmask(i8x16.narrow_i16x8_s(low, high));
}

/** Writes the row of bits for `count` samples, with `pad` (0 or 1) empty bits at each end. */
export function markSolid(samples: usize, count: i32, level: f32, pad: i32, bits: usize): void {
  const levels = f32x4.splat(level);
  let carry: u64 = 0;
  for (let x = 0, end = bits + bitRowBytes(count + 2 * pad); bits < end; x += 32, bits += 4) {
    let word: u32 = x < count ? solidOf16(at(samples, x), levels) : 0;
    if (x + 16 < count) word |= solidOf16(at(samples, x + 16), levels) << 16;
    carry |= u64(word & lowBits(count - x)) << pad;
    store<u32>(bits, u32(carry));
    carry >>= 32;
  }
}
