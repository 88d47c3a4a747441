// Square separable operators with up to seven diagonals, one plane a chunk: the inner loop of LSPIA.
// An operator in memory is its number of diagonals (3, 5 or 7), how many of them lie below the main one, and the
// addresses of its weights on each axis: seven a row for y and z, and seven vectors for each four columns for x.

import { at, getI32, setF64, sumOfLanes, times } from '../wasm/memory.wasm';

let taps = 0;
let below = 0;

/** Runs out of range have no weight, but must still read finite values. */
function runAt(source: usize, bytes: usize, index: i32, count: i32): usize {
  return source + usize(min(max(index - below, 0), count - 1)) * bytes;
}

/** Row `index` of an operator, applied across `count` runs of values. */
function blend(out: usize, source: usize, bytes: usize, index: i32, count: i32, allWeights: usize): void {
  const weights = at(allWeights, 7 * index);
  const w0 = v128.load32_splat(weights);
  const w1 = v128.load32_splat(weights, 4);
  const w2 = v128.load32_splat(weights, 8);
  const a = runAt(source, bytes, index, count);
  const b = runAt(source, bytes, index + 1, count);
  const c = runAt(source, bytes, index + 2, count);
  if (taps === 3) {
    for (let i: usize = 0; i < bytes; i += 16)
      v128.store(out + i, f32x4.add(f32x4.add(times(a + i, w0), times(b + i, w1)), times(c + i, w2)));
    return;
  }
  const w3 = v128.load32_splat(weights, 12);
  const w4 = v128.load32_splat(weights, 16);
  const d = runAt(source, bytes, index + 3, count);
  const e = runAt(source, bytes, index + 4, count);
  for (let i: usize = 0; i < bytes; i += 16) {
    const four = f32x4.add(
      f32x4.add(times(a + i, w0), times(b + i, w1)),
      f32x4.add(times(c + i, w2), times(d + i, w3)),
    );
    v128.store(out + i, f32x4.add(four, times(e + i, w4)));
  }
  if (taps === 5) return;
  const w5 = v128.load32_splat(weights, 20);
  const w6 = v128.load32_splat(weights, 24);
  const f = runAt(source, bytes, index + 5, count);
  const g = runAt(source, bytes, index + 6, count);
  for (let i: usize = 0; i < bytes; i += 16)
    v128.store(out + i, f32x4.add(v128.load(out + i), f32x4.add(times(f + i, w5), times(g + i, w6))));
}

function alongRow(p: usize, weights: usize, count: i32): v128 {
  let sum = f32x4.add(f32x4.mul(v128.load(p), v128.load(weights)), f32x4.mul(v128.load(p, 4), v128.load(weights, 16)));
  sum = f32x4.add(sum, f32x4.mul(v128.load(p, 8), v128.load(weights, 32)));
  if (count === 3) return sum;
  sum = f32x4.add(
    sum,
    f32x4.add(f32x4.mul(v128.load(p, 12), v128.load(weights, 48)), f32x4.mul(v128.load(p, 16), v128.load(weights, 64))),
  );
  if (count === 5) return sum;
  return f32x4.add(
    sum,
    f32x4.add(f32x4.mul(v128.load(p, 20), v128.load(weights, 80)), f32x4.mul(v128.load(p, 24), v128.load(weights, 96))),
  );
}

function storeRow(out: usize, row: usize, weights: usize, bytes: usize): void {
  const count = taps;
  for (const end = row + bytes; row < end; row += 16, out += 16, weights += 112)
    v128.store(out, alongRow(row, weights, count));
}

function squaresOfRow(row: usize, weights: usize, bytes: usize, scale: v128): f32 {
  const count = taps;
  let squares = f32x4.splat(0);
  for (const end = row + bytes; row < end; row += 16, weights += 112) {
    const value = f32x4.mul(alongRow(row, weights, count), scale);
    squares = f32x4.add(squares, f32x4.mul(value, value));
  }
  return sumOfLanes(squares);
}

/** Plane z of operator · source goes to `out`; or with no `out`, the sum of its squares, times scale², to `sums`. */
export function applyOperator(
  z: i32,
  seat: i32,
  operator: usize,
  source: usize,
  out: usize,
  pitch: i32,
  ny: i32,
  nz: i32,
  scratch: usize,
  scratchBytes: usize,
  scale: f32,
  sums: usize,
): void {
  taps = getI32(operator, 0);
  below = getI32(operator, 1);
  const rowBytes = usize(pitch) << 2;
  const planeBytes = rowBytes * usize(ny);
  const plane = scratch + usize(seat) * scratchBytes;
  blend(plane, source, planeBytes, z, nz, getI32(operator, 4));
  // Rows alternate between two buffers: unaligned reads of a row that was only just stored would stall.
  const rows = plane + planeBytes + 64;
  const gap = rowBytes + 64;
  blend(rows, plane, rowBytes, 0, ny, getI32(operator, 3));
  let sum: f64 = 0;
  for (let y = 0; y < ny; y++) {
    if (y + 1 < ny) blend(rows + usize(~y & 1) * gap, plane, rowBytes, y + 1, ny, getI32(operator, 3));
    const row = at(rows + usize(y & 1) * gap, -below);
    if (out) storeRow(out + usize(z) * planeBytes + usize(y) * rowBytes, row, getI32(operator, 2), rowBytes);
    else sum += squaresOfRow(row, getI32(operator, 2), rowBytes, f32x4.splat(scale));
  }
  if (!out) setF64(sums, z, sum);
}

/** On plane z: step −= change, and total += step. The sum of the squares of scale · change goes to `sums`. */
export function advance(
  z: i32,
  _seat: i32,
  change: usize,
  step: usize,
  total: usize,
  area: i32,
  scale: f32,
  sums: usize,
): void {
  const factor = f32x4.splat(scale);
  let squares = f32x4.splat(0);
  for (let i = usize(z * area) << 2, end = at(i, area); i < end; i += 16) {
    const next = f32x4.sub(v128.load(step + i), v128.load(change + i));
    v128.store(step + i, next);
    v128.store(total + i, f32x4.add(v128.load(total + i), next));
    const scaled = times(change + i, factor);
    squares = f32x4.add(squares, f32x4.mul(scaled, scaled));
  }
  setF64(sums, z, sumOfLanes(squares));
}
