// Arithmetic on long vectors of four lanes, each lane with factors and sums of its own.

function endOf(chunk: i32, chunkBytes: usize, bytes: usize): usize {
  return min(usize(chunk + 1) * chunkBytes, bytes);
}

/** out = a·x + b·y + c·z, with a, b and c at `factors`. y or z is left out if its address is 0. */
export function combine(
  chunk: i32,
  _seat: i32,
  chunkBytes: usize,
  bytes: usize,
  out: usize,
  factors: usize,
  x: usize,
  y: usize,
  z: usize,
): void {
  const a = v128.load(factors);
  const b = v128.load(factors, 16);
  const c = v128.load(factors, 32);
  for (let at = usize(chunk) * chunkBytes, end = endOf(chunk, chunkBytes, bytes); at < end; at += 16) {
    let sum = f32x4.mul(a, v128.load(x + at));
    if (y) sum = f32x4.add(sum, f32x4.mul(b, v128.load(y + at)));
    if (z) sum = f32x4.add(sum, f32x4.mul(c, v128.load(z + at)));
    v128.store(out + at, sum);
  }
}

/** Four float64 sums for each chunk: of lane i of x times lane i + turn of y. */
export function dot(
  chunk: i32,
  _seat: i32,
  chunkBytes: usize,
  bytes: usize,
  x: usize,
  y: usize,
  turn: i32,
  sums: usize,
): void {
  const inOrder = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const turned = v128.and(i8x16.add(inOrder, i8x16.splat(i8(4 * turn))), i8x16.splat(15));
  let low = f64x2.splat(0);
  let high = low;
  for (let at = usize(chunk) * chunkBytes, end = endOf(chunk, chunkBytes, bytes); at < end; at += 16) {
    const product = f32x4.mul(v128.load(x + at), v128.swizzle(v128.load(y + at), turned));
    low = f64x2.add(low, f64x2.promote_low_f32x4(product));
    high = f64x2.add(high, f64x2.promote_low_f32x4(v128.shuffle<f32>(product, product, 2, 3, 2, 3)));
  }
  v128.store(sums + 32 * usize(chunk), low);
  v128.store(sums + 32 * usize(chunk), high, 16);
}

export function clear(chunk: i32, _seat: i32, chunkBytes: usize, bytes: usize, out: usize): void {
  const start = usize(chunk) * chunkBytes;
  memory.fill(out + start, 0, endOf(chunk, chunkBytes, bytes) - start);
}

/** The two blocks may overlap. */
export function move(to: usize, from: usize, bytes: usize): void {
  memory.copy(to, from, bytes);
}
