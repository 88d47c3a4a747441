// The thickness of the solid f ≤ c of a grid, read trilinearly, along the normal of the wall's mid-surface.
// The normal of the surface f = c will not do: around a sample point it aims at that point, and always reads 2c.
// Vectors have x, y and z in their first three lanes. Lengths are in least grid steps, from the grid's first node.

import { at, getF32, setF32, sumOfLanes } from '../wasm/memory.wasm';

/** In place of a thickness: the point is on a rim or a cut face, where the wall ends. */
const RIM: f32 = -1;
/** How far to look around a site, in half thicknesses. Any nearer, and the scallops of sparse points hide the wall. */
const REACH: f32 = 1.3;
/** A chord longer than this many times the depth to the wall's floor has run along the wall, not through it. */
const MOST_DEPTHS: f32 = 3;
const AXES = 10;

let field: usize = 0;
let rowBytes: usize = 0;
let planeBytes: usize = 0;
let axes: usize = 0;
let floorOfField: f32 = 0;
let perLength = f32x4.splat(0);
let lastNode = f32x4.splat(0);
/** A point midway through the wall, and the wall's normal there. */
let site = f32x4.splat(0);
let normal = f32x4.splat(0);

function scaled(vector: v128, factor: f32): v128 {
  return f32x4.mul(vector, f32x4.splat(factor));
}

function moved(point: v128, direction: v128, length: f32): v128 {
  return f32x4.add(point, scaled(direction, length));
}

function dot(a: v128, b: v128): f32 {
  return sumOfLanes(f32x4.mul(a, b));
}

function unit(vector: v128): v128 {
  return scaled(vector, 1 / sqrt(dot(vector, vector)));
}

function cycled(vector: v128): v128 {
  return v128.shuffle<f32>(vector, vector, 1, 2, 0, 3);
}

function cross(a: v128, b: v128): v128 {
  return cycled(f32x4.sub(f32x4.mul(a, cycled(b)), f32x4.mul(cycled(a), b)));
}

function blend(indices: v128): f32 {
  const corner = f32x4.pmin(f32x4.floor(indices), f32x4.sub(lastNode, f32x4.splat(1)));
  const within = f32x4.sub(indices, corner);
  const cell = i32x4.trunc_sat_f32x4_s(corner);
  const near =
    at(field, i32x4.extract_lane(cell, 0)) +
    rowBytes * usize(i32x4.extract_lane(cell, 1)) +
    planeBytes * usize(i32x4.extract_lane(cell, 2));
  const below = v128.load64_lane(near + rowBytes, v128.load64_zero(near), 1);
  const above = v128.load64_lane(near + planeBytes + rowBytes, v128.load64_zero(near + planeBytes), 1);
  const square = moved(below, f32x4.sub(above, below), f32x4.extract_lane(within, 2));
  const back = v128.shuffle<f32>(square, square, 2, 3, 2, 3);
  const edge = moved(square, f32x4.sub(back, square), f32x4.extract_lane(within, 1));
  const left = f32x4.extract_lane(edge, 0);
  return left + f32x4.extract_lane(within, 0) * (f32x4.extract_lane(edge, 1) - left);
}

/** f at a point; infinite outside the grid, and at a point that is no number. */
function valueAt(point: v128): f32 {
  const indices = f32x4.mul(point, perLength);
  const inside = v128.and(f32x4.ge(indices, f32x4.splat(0)), f32x4.le(indices, lastNode));
  return i32x4.all_true(inside) ? blend(indices) : Infinity;
}

/** f at the nearest point of the grid. */
function valueNear(point: v128): f32 {
  return blend(f32x4.pmin(lastNode, f32x4.pmax(f32x4.splat(0), f32x4.mul(point, perLength))));
}

function fallAcross(point: v128, offset: v128): f32 {
  return valueNear(f32x4.sub(point, offset)) - valueNear(f32x4.add(point, offset));
}

/** How far along a unit vector f is lowest before it rises again: to the middle, if it is level there. */
function descent(from: v128, direction: v128): f32 {
  let lowest = valueNear(from);
  let first: f32 = 0;
  let last: f32 = 0;
  for (let value = valueAt(moved(from, direction, 0.5)); value <= lowest;) {
    last += 0.5;
    if (value < lowest) first = last;
    lowest = value;
    value = valueAt(moved(from, direction, last + 0.5));
  }
  return (first + last) / 2;
}

/** The direction in which f² rises most: it is a parabola across a wall, and nearly level along it. */
function normalAt(centre: v128, reach: f32, unitOfField: f32, guess: v128): v128 {
  let x = f32x4.splat(0);
  let y = x;
  let z = x;
  for (let i = 0; i < AXES; i++) {
    const axis = v128.load(at(axes, 4 * i));
    const ahead = (valueNear(moved(centre, axis, reach)) - floorOfField) / unitOfField;
    const behind = (valueNear(moved(centre, axis, -reach)) - floorOfField) / unitOfField;
    const weighted = scaled(axis, ahead * ahead + behind * behind);
    x = moved(x, weighted, f32x4.extract_lane(axis, 0));
    y = moved(y, weighted, f32x4.extract_lane(axis, 1));
    z = moved(z, weighted, f32x4.extract_lane(axis, 2));
  }
  // Power iteration, shifted by a bound on the least eigenvalue so that the greatest stands out.
  const mean = (f32x4.extract_lane(x, 0) + f32x4.extract_lane(y, 1) + f32x4.extract_lane(z, 2)) / 3;
  const spread = sqrt(max<f32>(0, dot(x, x) + dot(y, y) + dot(z, z) - 3 * mean * mean) / 6);
  const shift = mean - 1.5 * spread;
  let axis = guess;
  for (let round = 0; round < 6; round++) {
    axis = moved(f32x4(dot(x, axis), dot(y, axis), dot(z, axis), 0), axis, -shift);
  }
  return unit(axis);
}

/** Whether the wall is still there at `reach` from the site, in each of eight directions. */
function goesOn(reach: f32, c: f32): bool {
  const aside = abs(f32x4.extract_lane(normal, 0)) < 0.5 ? f32x4(1, 0, 0, 0) : f32x4(0, 1, 0, 0);
  let along = unit(cross(normal, aside));
  for (let turn = 0; turn < 8; turn++) {
    const point = moved(site, along, reach);
    // A curved wall leaves its tangent plane, to one side or the other.
    if (
      valueAt(point) > c &&
      valueAt(moved(point, normal, reach / 2)) > c &&
      valueAt(moved(point, normal, -reach / 2)) > c
    ) {
      return false;
    }
    along = scaled(f32x4.add(along, cross(normal, along)), Mathf.SQRT1_2);
  }
  return true;
}

/** How far the solid reaches from the site along a unit vector. */
function exitAlong(direction: v128, c: f32): f32 {
  let inner: f32 = 0;
  let innerValue = valueAt(site);
  if (innerValue > c) return 0;
  let lowest = innerValue;
  let outer: f32 = 1;
  let outerValue = valueAt(moved(site, direction, outer));
  while (outerValue <= c) {
    // A crest well above the floor of the wall is the seam with another wall.
    if (outerValue < innerValue && innerValue - lowest > (c - lowest) / 4) return inner;
    lowest = min(lowest, outerValue);
    inner = outer++;
    innerValue = outerValue;
    outerValue = valueAt(moved(site, direction, outer));
  }
  // Two halvings before interpolating, and more where the grid's border caps the solid.
  for (let halvings = 0; halvings < (isFinite(outerValue) ? 2 : 12); halvings++) {
    const middle = (inner + outer) / 2;
    const value = valueAt(moved(site, direction, middle));
    if (value <= c) {
      inner = middle;
      innerValue = value;
    } else {
      outer = middle;
      outerValue = value;
    }
  }
  return inner + ((outer - inner) * (c - innerValue)) / (outerValue - innerValue);
}

function chord(c: f32): f32 {
  return exitAlong(normal, c) + exitAlong(f32x4.neg(normal), c);
}

/** Finds the site behind a point of the surface f = c. Returns the thickness there, or RIM, or NaN when unsure. */
function thicknessBehind(point: v128, c: f32): f32 {
  const fall = f32x4(
    fallAcross(point, f32x4(0.5, 0, 0, 0)),
    fallAcross(point, f32x4(0, 0.5, 0, 0)),
    fallAcross(point, f32x4(0, 0, 0.5, 0)),
    0,
  );
  const unitOfField = c - floorOfField;
  const inward = unit(scaled(fall, 1 / unitOfField));
  if (isNaN(f32x4.extract_lane(inward, 0))) return NaN;
  const depth = descent(point, inward);
  const reach = REACH * max<f32>(depth, 1);
  normal = normalAt(moved(point, inward, depth), reach, unitOfField, inward);
  site = moved(point, normal, depth * dot(inward, normal));
  if (!goesOn(reach, c)) return RIM;
  const thickness = chord(c);
  return thickness > 0 && thickness < MOST_DEPTHS * (depth + 0.5) ? thickness : NaN;
}

/** For a span of points on the surface at the first level: the thickness at each level, in a row of `count` each. */
export function measureSpan(
  chunk: i32,
  _seat: i32,
  span: i32,
  count: i32,
  points: usize,
  levels: usize,
  rows: i32,
  out: usize,
  directions: usize,
  values: usize,
  least: f32,
  nx: i32,
  ny: i32,
  nz: i32,
  dx: f32,
  dy: f32,
  dz: f32,
): void {
  field = values;
  rowBytes = usize(nx) << 2;
  planeBytes = rowBytes * usize(ny);
  axes = directions;
  floorOfField = least;
  perLength = f32x4(1 / dx, 1 / dy, 1 / dz, 0);
  lastNode = f32x4(f32(nx - 1), f32(ny - 1), f32(nz - 1), 0);
  for (let i = chunk * span, end = min(count, i + span); i < end; i++) {
    const first = thicknessBehind(f32x4.replace_lane(v128.load(at(points, 3 * i)), 3, 0), getF32(levels, 0));
    setF32(out, i, first);
    for (let row = 1; row < rows; row++) setF32(out, row * count + i, first > 0 ? chord(getF32(levels, row)) : first);
  }
}
