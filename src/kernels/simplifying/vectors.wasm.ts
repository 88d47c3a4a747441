// A vector is three lanes and a zero.

export function vectorAt(array: usize, index: i32): v128 {
  return v128.load(array + (usize(index) << 4));
}

export function plus(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function minus(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

export function scaled(a: v128, factor: f32): v128 {
  return f32x4.mul(a, f32x4.splat(factor));
}

/** The cyclic shift that brings y to the first lane. */
export function rolled(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 1, 2, 0, 3);
}

export function dot(a: v128, b: v128): f32 {
  const terms = f32x4.mul(a, b);
  return f32x4.extract_lane(plus(plus(terms, rolled(terms)), v128.shuffle<f32>(terms, terms, 2, 2, 2, 2)), 0);
}

export function squared(a: v128): f32 {
  return dot(a, a);
}

export function cross(a: v128, b: v128): v128 {
  return rolled(minus(f32x4.mul(a, rolled(b)), f32x4.mul(rolled(a), b)));
}

/** Its length is twice the triangle's area. */
export function normalOf(a: v128, b: v128, c: v128): v128 {
  return cross(minus(b, a), minus(c, a));
}

export function unit(a: v128): v128 {
  return scaled(a, 1 / (sqrt(squared(a)) + 1e-30));
}

/** Whether two normals are over 45° apart. */
export function isSharp(a: v128, b: v128): bool {
  const along = dot(a, b);
  return along * abs(along) * 2 < squared(a) * squared(b);
}

export function isParallel(a: v128, b: v128, sine: f32): bool {
  return sqrt(squared(cross(a, b))) < sine * dot(a, b);
}

/** Quicker than `max`, which looks out for NaN. */
export function greater(a: f32, b: f32): f32 {
  return f32x4.extract_lane(f32x4.pmax(f32x4.splat(a), f32x4.splat(b)), 0);
}

/** The dot products of one vector with four, which are given as their x, their y and their z. */
export function dots(a: v128, xs: v128, ys: v128, zs: v128): v128 {
  const x = f32x4.mul(xs, v128.shuffle<f32>(a, a, 0, 0, 0, 0));
  const y = f32x4.mul(ys, v128.shuffle<f32>(a, a, 1, 1, 1, 1));
  return plus(plus(x, y), f32x4.mul(zs, v128.shuffle<f32>(a, a, 2, 2, 2, 2)));
}
