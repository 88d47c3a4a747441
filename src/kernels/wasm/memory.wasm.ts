// Typed access to arrays by address and index.

export function getF32(array: usize, index: i32): f32 {
  return load<f32>(array + (usize(index) << 2));
}

export function setF32(array: usize, index: i32, value: f32): void {
  store<f32>(array + (usize(index) << 2), value);
}

export function getI32(array: usize, index: i32): i32 {
  return load<i32>(array + (usize(index) << 2));
}

export function setI32(array: usize, index: i32, value: i32): void {
  store<i32>(array + (usize(index) << 2), value);
}

export function getF64(array: usize, index: i32): f64 {
  return load<f64>(array + (usize(index) << 3));
}

export function setF64(array: usize, index: i32, value: f64): void {
  store<f64>(array + (usize(index) << 3), value);
}

/** The address of an element of four bytes. */
export function at(array: usize, index: i32): usize {
  return array + (usize(index) << 2);
}

export function leastLane(lanes: v128): f32 {
  const pairs = f32x4.pmin(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.pmin(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2)), 0);
}

export function sumOfLanes(lanes: v128): f32 {
  const pairs = f32x4.add(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

/** The four values at an address, each times its weight. */
export function times(address: usize, weight: v128): v128 {
  return f32x4.mul(v128.load(address), weight);
}
