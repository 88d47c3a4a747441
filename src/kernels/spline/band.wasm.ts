// Separable banded operators on volumes, one output plane a chunk.

import { at, getF32, getI32, setF32, setF64, sumOfLanes, times } from '../wasm/memory.wasm';

/** out = Σ weights[k] · (run k of `source`), for runs of `length` values, `stride` bytes apart. Taps come in fours. */
function blend(out: usize, source: usize, stride: usize, last: usize, length: i32, weights: usize, taps: i32): void {
  const bytes = usize(length) << 2;
  for (let k = 0; k < taps; k += 4) {
    const w0 = v128.load32_splat(at(weights, k));
    const w1 = v128.load32_splat(at(weights, k + 1));
    const w2 = v128.load32_splat(at(weights, k + 2));
    const w3 = v128.load32_splat(at(weights, k + 3));
    // Taps past the last run have no weight, but must still read finite values.
    const a = min(source + usize(k) * stride, last);
    const b = min(a + stride, last);
    const c = min(b + stride, last);
    const d = min(c + stride, last);
    for (let i: usize = 0; i < bytes; i += 16) {
      const sum = f32x4.add(
        f32x4.add(times(a + i, w0), times(b + i, w1)),
        f32x4.add(times(c + i, w2), times(d + i, w3)),
      );
      v128.store(out + i, k ? f32x4.add(sum, v128.load(out + i)) : sum);
    }
  }
}

function products(values: usize, weights: usize, taps: i32): v128 {
  let sum = times(values, v128.load(weights));
  for (let k = 4; k < taps; k += 4) sum = f32x4.add(sum, times(at(values, k), v128.load(at(weights, k))));
  return sum;
}

function foldPair(a: v128, b: v128): v128 {
  return f32x4.add(v128.shuffle<f32>(a, b, 0, 2, 4, 6), v128.shuffle<f32>(a, b, 1, 3, 5, 7));
}

// A band in memory: its numbers of outputs, inputs and taps, then each output's first input, then its weights.
function weightsOf(band: usize, output: i32): usize {
  return at(band, 3 + getI32(band, 0) + output * getI32(band, 2));
}

function applyAlongRow(out: usize, row: usize, band: usize): void {
  const count = getI32(band, 0);
  const taps = getI32(band, 2);
  const starts = at(band, 3);
  let weights = weightsOf(band, 0);
  let i = 0;
  for (; i + 4 <= count; i += 4, weights = at(weights, 4 * taps)) {
    const a = products(at(row, getI32(starts, i)), weights, taps);
    const b = products(at(row, getI32(starts, i + 1)), at(weights, taps), taps);
    const c = products(at(row, getI32(starts, i + 2)), at(weights, 2 * taps), taps);
    const d = products(at(row, getI32(starts, i + 3)), at(weights, 3 * taps), taps);
    v128.store(at(out, i), foldPair(foldPair(a, b), foldPair(c, d)));
  }
  for (; i < count; i++) setF32(out, i, sumOfLanes(products(at(row, getI32(starts, i)), weightsOf(band, i), taps)));
}

/** Plane z of (bandZ ⊗ bandY ⊗ bandX) · source. A pitch is the number of values from one row to the next. */
export function applyBands(
  z: i32,
  seat: i32,
  source: usize,
  sourcePitch: i32,
  out: usize,
  outPitch: i32,
  bandX: usize,
  bandY: usize,
  bandZ: usize,
  scratch: usize,
  scratchBytes: usize,
): void {
  const width = getI32(bandX, 1);
  const height = getI32(bandY, 1);
  const area = sourcePitch * height;
  const plane = scratch + usize(seat) * scratchBytes;
  const row = at(plane, area + 4);
  const lastPlane = at(source, area * (getI32(bandZ, 1) - 1));
  blend(
    plane,
    at(source, area * getI32(bandZ, 3 + z)),
    usize(area) << 2,
    lastPlane,
    area,
    weightsOf(bandZ, z),
    getI32(bandZ, 2),
  );
  const lastRow = at(plane, sourcePitch * (height - 1));
  const rows = getI32(bandY, 0);
  for (let y = 0; y < rows; y++) {
    blend(
      row,
      at(plane, sourcePitch * getI32(bandY, 3 + y)),
      usize(sourcePitch) << 2,
      lastRow,
      width,
      weightsOf(bandY, y),
      getI32(bandY, 2),
    );
    v128.store(at(row, width), f32x4.splat(0));
    applyAlongRow(at(out, (z * rows + y) * outPitch), row, bandX);
  }
}

export function sumDifferences(z: i32, _seat: i32, a: usize, b: usize, area: i32, sums: usize): void {
  let sum: f64 = 0;
  for (let i = z * area; i < (z + 1) * area; i++) sum += f64(abs(getF32(a, i) - getF32(b, i)));
  setF64(sums, z, sum);
}
