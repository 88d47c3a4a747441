// Sampled leaves of an implicit field. `work` is six blocks: x, y and z, then the same in a table's samples.

import { at, getF32, getI32, setF32 } from '../wasm/memory.wasm';
import { angleOf, clamp, logOf, madd, mix, splat, squares, wholeOf } from './math.wasm';
import { BLOCK_BYTES, Mapping, TABLE_WORDS } from './ops';

/** Each lane's sample and the next along x, as two vectors a pair of lanes. */
function pairsAt(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}

function lows(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 0, 2, 4, 6);
}

function highs(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 1, 3, 5, 7);
}

/** Interpolates at the places in `uvw`, which lie in the table. With `slopes`, those become the gradient. */
function interpolate(table: usize, uvw: usize, bytes: usize, slopes: bool, out: usize): void {
  const values: usize = getI32(table, 0);
  const rowBytes: usize = getI32(table, 1) << 2;
  const planeBytes: usize = rowBytes * getI32(table, 2);
  const lastU = splat(f32(getI32(table, 1) - 2));
  const lastV = splat(f32(getI32(table, 2) - 2));
  const lastW = splat(f32(getI32(table, 3) - 2));
  for (let i: usize = 0; i < bytes; i += 16) {
    let u = v128.load(uvw + i);
    let v = v128.load(uvw + i + BLOCK_BYTES);
    let w = v128.load(uvw + i + 2 * BLOCK_BYTES);
    const x = clamp(f32x4.floor(u), splat(0), lastU);
    const y = clamp(f32x4.floor(v), splat(0), lastV);
    const z = clamp(f32x4.floor(w), splat(0), lastW);
    u = f32x4.sub(u, x);
    v = f32x4.sub(v, y);
    w = f32x4.sub(w, z);
    const offsets = i32x4.add(
      i32x4.add(i32x4.shl(wholeOf(x), 2), i32x4.splat(i32(values))),
      i32x4.add(i32x4.mul(wholeOf(y), i32x4.splat(i32(rowBytes))), i32x4.mul(wholeOf(z), i32x4.splat(i32(planeBytes)))),
    );
    const a: usize = i32x4.extract_lane(offsets, 0);
    const b: usize = i32x4.extract_lane(offsets, 1);
    const c: usize = i32x4.extract_lane(offsets, 2);
    const d: usize = i32x4.extract_lane(offsets, 3);
    const far = rowBytes + planeBytes;
    const ab00 = pairsAt(a, b);
    const cd00 = pairsAt(c, d);
    const ab10 = pairsAt(a + rowBytes, b + rowBytes);
    const cd10 = pairsAt(c + rowBytes, d + rowBytes);
    const ab01 = pairsAt(a + planeBytes, b + planeBytes);
    const cd01 = pairsAt(c + planeBytes, d + planeBytes);
    const ab11 = pairsAt(a + far, b + far);
    const cd11 = pairsAt(c + far, d + far);
    const at00 = mix(lows(ab00, cd00), highs(ab00, cd00), u);
    const at10 = mix(lows(ab10, cd10), highs(ab10, cd10), u);
    const at01 = mix(lows(ab01, cd01), highs(ab01, cd01), u);
    const at11 = mix(lows(ab11, cd11), highs(ab11, cd11), u);
    const below = mix(at00, at10, v);
    const above = mix(at01, at11, v);
    v128.store(out + i, mix(below, above, w));
    if (!slopes) continue;
    const alongBelow = mix(
      f32x4.sub(highs(ab00, cd00), lows(ab00, cd00)),
      f32x4.sub(highs(ab10, cd10), lows(ab10, cd10)),
      v,
    );
    const alongAbove = mix(
      f32x4.sub(highs(ab01, cd01), lows(ab01, cd01)),
      f32x4.sub(highs(ab11, cd11), lows(ab11, cd11)),
      v,
    );
    v128.store(uvw + i, f32x4.mul(mix(alongBelow, alongAbove, w), v128.load32_splat(table, 16)));
    const across = mix(f32x4.sub(at10, at00), f32x4.sub(at11, at01), w);
    v128.store(uvw + i + BLOCK_BYTES, f32x4.mul(across, v128.load32_splat(table, 20)));
    v128.store(uvw + i + 2 * BLOCK_BYTES, f32x4.mul(f32x4.sub(above, below), v128.load32_splat(table, 24)));
  }
}

/** Beyond its box a grid goes on at a given slope. */
export function gridValues(table: usize, work: usize, bytes: usize, out: usize): void {
  const uvw = work + 3 * BLOCK_BYTES;
  const beyond = out + BLOCK_BYTES;
  memory.fill(beyond, 0, bytes);
  for (let axis = 0; axis < 3; axis++) {
    const origin = splat(getF32(table, TABLE_WORDS + axis));
    const density = splat(getF32(table, 4 + axis));
    const last = splat(f32(getI32(table, 1 + axis) - 1));
    const least = splat(axis === 2 ? getF32(table, TABLE_WORDS + 3) : -Infinity);
    const greatest = splat(axis === 2 ? getF32(table, TABLE_WORDS + 4) : Infinity);
    for (let i: usize = 0, block = BLOCK_BYTES * axis; i < bytes; i += 16) {
      const place = f32x4.mul(f32x4.sub(clamp(v128.load(work + block + i), least, greatest), origin), density);
      const within = clamp(place, splat(0), last);
      const excess = f32x4.div(f32x4.sub(place, within), density);
      v128.store(uvw + block + i, within);
      v128.store(beyond + i, madd(excess, excess, v128.load(beyond + i)));
    }
  }
  interpolate(table, uvw, bytes, false, out);
  const slope = splat(getF32(table, TABLE_WORDS + 5));
  for (let i: usize = 0; i < bytes; i += 16)
    v128.store(out + i, madd(f32x4.sqrt(v128.load(beyond + i)), slope, v128.load(out + i)));
}

function wrap(table: usize, from: usize, bytes: usize, to: usize): void {
  for (let axis = 0; axis < 3; axis++) {
    const period = f32(getI32(table, 1 + axis) - 1);
    const periods = splat(getF32(table, 4 + axis) / period);
    for (let i: usize = BLOCK_BYTES * axis, end = i + bytes; i < end; i += 16) {
      const turns = f32x4.mul(v128.load(from + i), periods);
      v128.store(to + i, f32x4.mul(f32x4.sub(turns, f32x4.floor(turns)), splat(period)));
    }
  }
}

/** The sample at or below a place in a period, and `share` of the way on to the next. */
let share: f32 = 0;
function sampleBelow(table: usize, axis: i32, place: f32): i32 {
  const period = f32(getI32(table, 1 + axis) - 1);
  const turns = place * (getF32(table, 4 + axis) / period);
  const within = (turns - floor(turns)) * period;
  const below = min(floor(within), period - 1);
  share = within - below;
  return i32(below);
}

/** On a row along x or y, a straight lattice is one period of values over and over. This finds that period first. */
function alongRow(table: usize, axis: i32, work: usize, bytes: usize, out: usize): void {
  const rowBytes: usize = getI32(table, 1) << 2;
  const planeBytes: usize = rowBytes * getI32(table, 2);
  const step: usize = axis ? rowBytes : 4;
  const across: usize = axis ? 4 : rowBytes;
  let from =
    usize(getI32(table, 0)) + across * sampleBelow(table, 1 - axis, getF32(work + BLOCK_BYTES * (1 - axis), 0));
  const side = share;
  from += planeBytes * sampleBelow(table, 2, getF32(work + 2 * BLOCK_BYTES, 0));
  const up = share;
  const profile = work + 3 * BLOCK_BYTES;
  const samples = getI32(table, 1 + axis);
  for (let i = 0; i < samples; i++, from += step) {
    const below = load<f32>(from) + side * (load<f32>(from + across) - load<f32>(from));
    const above =
      load<f32>(from + planeBytes) + side * (load<f32>(from + planeBytes + across) - load<f32>(from + planeBytes));
    setF32(profile, i, below + up * (above - below));
  }
  const period = splat(f32(samples - 1));
  const periods = splat(getF32(table, 4 + axis) / f32(samples - 1));
  const last = splat(f32(samples - 2));
  const start = i32x4.splat(i32(profile));
  for (let i: usize = 0, places = work + BLOCK_BYTES * axis; i < bytes; i += 16) {
    const turns = f32x4.mul(v128.load(places + i), periods);
    const within = f32x4.mul(f32x4.sub(turns, f32x4.floor(turns)), period);
    const below = f32x4.pmin(f32x4.floor(within), last);
    const addresses = i32x4.add(i32x4.shl(wholeOf(below), 2), start);
    const ab = pairsAt(i32x4.extract_lane(addresses, 0), i32x4.extract_lane(addresses, 1));
    const cd = pairsAt(i32x4.extract_lane(addresses, 2), i32x4.extract_lane(addresses, 3));
    v128.store(out + i, mix(lows(ab, cd), highs(ab, cd), f32x4.sub(within, below)));
  }
}

/** For a graded lattice, the cell's size at a height over its size at 0. */
function cellScale(z: v128, rate: v128): v128 {
  return clamp(madd(z, rate, splat(1)), splat(0.0625), splat(16));
}

/**
 * A mapping stretches distances, so they are divided by its stretch along the gradient. That makes the wall even to
 * first order in its thickness. The constant is the growth of the cell a millimetre, or the radius at which it is true.
 */
export function cellValues(table: usize, rowAxis: i32, work: usize, bytes: usize, out: usize): void {
  const uvw = work + 3 * BLOCK_BYTES;
  const mapping = getI32(table, TABLE_WORDS);
  const isGraded = mapping === Mapping.Graded;
  const centreX = v128.load32_splat(at(table, TABLE_WORDS + 1));
  const centreY = v128.load32_splat(at(table, TABLE_WORDS + 2));
  const constant = v128.load32_splat(at(table, TABLE_WORDS + 3));
  const tiny = splat(1e-12);
  if (mapping === Mapping.Straight && rowAxis >= 0) {
    alongRow(table, rowAxis, work, bytes, out);
    return;
  }
  if (mapping === Mapping.Straight) {
    wrap(table, work, bytes, uvw);
    interpolate(table, uvw, bytes, false, out);
    return;
  }
  for (let i: usize = 0; i < bytes; i += 16) {
    const x = f32x4.sub(v128.load(work + i), centreX);
    const y = f32x4.sub(v128.load(work + i + BLOCK_BYTES), centreY);
    const z = v128.load(work + i + 2 * BLOCK_BYTES);
    const size = isGraded ? cellScale(z, constant) : f32x4.sqrt(squares(x, y, tiny));
    v128.store(uvw + i, isGraded ? f32x4.add(f32x4.div(x, size), centreX) : size);
    const second = isGraded ? f32x4.add(f32x4.div(y, size), centreY) : f32x4.mul(angleOf(x, y, size), constant);
    v128.store(uvw + i + BLOCK_BYTES, second);
    v128.store(uvw + i + 2 * BLOCK_BYTES, isGraded ? f32x4.div(logOf(size), constant) : z);
  }
  wrap(table, uvw, bytes, uvw);
  interpolate(table, uvw, bytes, true, out);
  for (let i: usize = 0; i < bytes; i += 16) {
    const x = f32x4.sub(v128.load(work + i), centreX);
    const y = f32x4.sub(v128.load(work + i + BLOCK_BYTES), centreY);
    const u = v128.load(uvw + i);
    const v = v128.load(uvw + i + BLOCK_BYTES);
    const w = v128.load(uvw + i + 2 * BLOCK_BYTES);
    let size = splat(1);
    let stretched = size;
    if (isGraded) {
      size = cellScale(v128.load(work + i + 2 * BLOCK_BYTES), constant);
      stretched = squares(u, v, f32x4.sub(w, f32x4.div(f32x4.mul(constant, madd(u, x, f32x4.mul(v, y))), size)));
    } else {
      stretched = squares(u, f32x4.div(f32x4.mul(v, constant), f32x4.sqrt(squares(x, y, splat(1e-6)))), w);
    }
    const shrink = f32x4.sqrt(f32x4.div(f32x4.add(squares(u, v, w), tiny), f32x4.add(stretched, tiny)));
    v128.store(out + i, f32x4.mul(v128.load(out + i), f32x4.mul(size, shrink)));
  }
}
