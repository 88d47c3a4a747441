// Four values at a time. The standard library's functions keep tables in memory, which a kernel may not.

export function splat(value: f32): v128 {
  return f32x4.splat(value);
}

/** a · b + c. */
export function madd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

export function mix(from: v128, to: v128, share: v128): v128 {
  return madd(f32x4.sub(to, from), share, from);
}

export function squares(x: v128, y: v128, z: v128): v128 {
  return madd(x, x, madd(y, y, f32x4.mul(z, z)));
}

export function clamp(value: v128, least: v128, greatest: v128): v128 {
  return f32x4.pmin(f32x4.pmax(value, least), greatest);
}

/** q + s·q³/3 + q⁵/5 + s·q⁷/7: atanh for s = 1 and atan for −1, to float32 while |q| < 0.2. */
function oddSeries(q: v128, sign: f32): v128 {
  const square = f32x4.mul(q, q);
  const tail = madd(madd(square, splat(sign / 7), splat(0.2)), square, splat(sign / 3));
  return f32x4.mul(q, madd(tail, square, splat(1)));
}

/** For values from 1/16 to 16. */
export function logOf(value: v128): v128 {
  const root = f32x4.sqrt(f32x4.sqrt(f32x4.sqrt(value)));
  return f32x4.mul(splat(16), oddSeries(f32x4.div(f32x4.sub(root, splat(1)), f32x4.add(root, splat(1))), 1));
}

function halfAngle(tangent: v128): v128 {
  return f32x4.div(tangent, f32x4.add(splat(1), f32x4.sqrt(madd(tangent, tangent, splat(1)))));
}

/** The angle of (x, y), whose length is `radius`, from −π to π. */
export function angleOf(x: v128, y: v128, radius: v128): v128 {
  const half = f32x4.div(y, f32x4.add(radius, f32x4.abs(x)));
  const onRight = f32x4.mul(splat(8), oddSeries(halfAngle(halfAngle(half)), -1));
  const straight = v128.or(splat(3.14159265), v128.and(y, splat(-0)));
  return v128.bitselect(f32x4.sub(straight, onRight), onRight, f32x4.lt(x, splat(0)));
}

/** Whole numbers from 0 as integers. Adding 2²³ leaves them in the low bits, sooner than a saturating conversion would. */
export function wholeOf(value: v128): v128 {
  return v128.xor(f32x4.add(value, splat(8388608)), splat(8388608));
}
