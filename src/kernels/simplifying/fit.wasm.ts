// A bound on the distance, both ways, between a triangle and the patch of the original that it stands for.
//
// Each corner has an anchor: the vertex of the original that it was. Between two anchors stands a wall, the plane along
// their mean normal, which cuts a path in the original. The triangle beyond has the same path, so the patches leave no
// gap. Distance to a triangle is convex, so over the patch it is greatest at a vertex or where a path crosses an edge.
// The paths are held to their own sides, which makes the patch span the triangle and so bounds the other way too.

import { at, getI32, setI32 } from '../wasm/memory.wasm';
import { next, previous, turned } from './half-edges.wasm';
import { FULL_BOUND, Kind, Mark, NONE, UNMEASURED, Vertex } from './layout';
import { cornerAt, kindOf, leaving, normals, pointOf, tolerance, twins } from './original.wasm';
import { cross, dot, dots, greater, minus, normalOf, plus, squared, unit, vectorAt } from './vectors.wasm';

const MOST_VERTICES = 1 << 16;
export const FIT_BYTES = 4 * MOST_VERTICES + 256;

/** The vertices that have been looked at, as a measure of time. */
export let effort = 0;
/** The patch's vertices, anchors first, and a byte for each vertex of the original that is among them. */
let patch: usize = 0;
let seen: usize = 0;
let patchSize = 0;
/** Two rows of four planes, as x, y, z and level: the walls, then those upright on the sides and the triangle's own. */
let planes: usize = 0;
let origin = f32x4.splat(0);
/** Squared distances: the greatest so far, and the greatest that may be. */
let worst: f32 = 0;
let allowed: f32 = 0;
/** These end at zero if the patch's edges to the outside are just those that the paths cross, and its rim is theirs. */
let checksum: u64 = 0;
let rimBalance = 0;

export function prepareFit(scratch: usize, zeros: usize): void {
  planes = scratch;
  patch = scratch + 128;
  seen = zeros;
  effort = 0;
}

function setPlane(row: i32, lane: i32, normal: v128, level: f32): void {
  const first = at(planes, 16 * row + lane);
  store<f32>(first, f32x4.extract_lane(normal, 0));
  store<f32>(first, f32x4.extract_lane(normal, 1), 16);
  store<f32>(first, f32x4.extract_lane(normal, 2), 32);
  store<f32>(first, level, 48);
}

function heightsOver(row: i32, point: v128): v128 {
  const first = at(planes, 16 * row);
  const sums = dots(minus(point, origin), v128.load(first), v128.load(first, 16), v128.load(first, 32));
  return minus(sums, v128.load(first, 48));
}

function isInside(heights: v128): bool {
  return (i32x4.bitmask(heights) & 7) === 0;
}

function squaredGap(point: v128, from: v128, to: v128): f32 {
  const way = minus(to, from);
  const along = f32x4.splat(dot(minus(point, from), way) * (1 / squared(way)));
  return squared(
    minus(minus(point, from), f32x4.mul(way, f32x4.pmin(f32x4.pmax(along, f32x4.splat(0)), f32x4.splat(1)))),
  );
}

function isNear(squaredDistance: f32): bool {
  worst = greater(worst, squaredDistance);
  return squaredDistance <= allowed;
}

function isAnchor(vertex: i32): i32 {
  return load<u8>(seen + usize(vertex)) >> 1;
}

/** A vertex of the patch is seen as 1, and an anchor as 2. Whether one is new cannot be foreseen, so nothing branches. */
function add(vertex: i32, state: i32): void {
  const before = load<u8>(seen + usize(vertex));
  const isNew = i32(before === 0) & i32(state !== 0) & i32(patchSize < MOST_VERTICES - 1);
  store<u8>(seen + usize(vertex), select(state, before, isNew));
  setI32(patch, patchSize, vertex);
  patchSize += isNew;
}

/** It changes sign with the order, so an edge that is crossed there and back adds nothing. */
function hashOf(inner: i32, outer: i32): u64 {
  const product = (u64(inner) + u64(outer) + 1) * 0x3c6ef372fe94f;
  return (product ^ (product >> 29)) * u64(inner - outer);
}

function followsRim(from: i32, to: i32, start: v128, end: v128): bool {
  for (let vertex = cornerAt(next(getI32(leaving, from))); vertex !== to; rimBalance++) {
    if (isAnchor(vertex) || !isNear(squaredGap(pointOf(vertex), start, end))) return false;
    add(vertex, 1);
    vertex = cornerAt(next(getI32(leaving, vertex)));
  }
  return true;
}

/** The edge across the anchor's fan by which a wall leaves it, or the spoke to `to`. NONE unless there is just one. */
function wayOut(side: i32, from: i32, to: i32): i32 {
  const first = getI32(leaving, from);
  let ways = 0;
  let way = NONE;
  let before = i32x4.bitmask(heightsOver(0, pointOf(cornerAt(next(first)))));
  for (let edge = first; edge !== NONE; edge = turned(twins, edge, first)) {
    if (cornerAt(next(edge)) === to) return edge;
    const after = i32x4.bitmask(heightsOver(0, pointOf(cornerAt(previous(edge)))));
    const isWay = ((before & ~after) >> side) & 1;
    way = select(next(edge), way, isWay);
    ways += isWay;
    before = after;
  }
  return ways === 1 ? way : NONE;
}

/** Walks from an edge that runs from outside the wall to inside it, over all the others, up to the anchor `to`. */
function followsWall(side: i32, edge: i32, from: i32, to: i32, start: v128, end: v128): bool {
  const lane = i32x4.add(i32x4.splat(0x03020100), i32x4.splat(0x04040404 * side));
  let outer = cornerAt(edge);
  let inner = cornerAt(next(edge));
  let heights = heightsOver(0, pointOf(inner));
  let innerHeight = i8x16.swizzle(heights, lane);
  let outerHeight = i8x16.swizzle(heightsOver(0, pointOf(outer)), lane);
  let gap: f32 = 0;
  add(inner, i32(isInside(heights)));
  while (true) {
    const twin = getI32(twins, edge);
    if (twin === NONE) return false;
    const beyond = cornerAt(previous(twin));
    const share = f32x4.div(outerHeight, minus(outerHeight, innerHeight));
    const crossing = plus(pointOf(outer), f32x4.mul(minus(pointOf(inner), pointOf(outer)), share));
    gap = greater(squaredGap(crossing, start, end), gap);
    checksum += select<u64>(0, hashOf(inner, outer), isAnchor(inner) | isAnchor(outer));
    if (beyond === to || beyond === from || !(gap <= allowed)) return isNear(gap) && beyond === to;
    heights = heightsOver(0, pointOf(beyond));
    const height = i8x16.swizzle(heights, lane);
    const isOuter = i32x4.bitmask(height);
    edge = select(previous(twin), next(twin), isOuter);
    outer = select(beyond, outer, isOuter);
    inner = select(inner, beyond, isOuter);
    outerHeight = v128.bitselect(height, outerHeight, i32x4.shr_s(height, 31));
    innerHeight = v128.bitselect(innerHeight, height, i32x4.shr_s(height, 31));
    add(beyond, i32(isInside(heights)));
  }
}

function reach(inner: i32, vertex: i32): void {
  const isIn = i32(isInside(heightsOver(0, pointOf(vertex))));
  checksum -= select<u64>(0, hashOf(inner, vertex), isIn | isAnchor(vertex));
  add(vertex, isIn);
}

/** Floods the patch from the vertices that the paths found. */
function holdsPatch(a: v128, b: v128, c: v128): bool {
  for (let i = 3; i < patchSize; i++) {
    const vertex = getI32(patch, i);
    const point = pointOf(vertex);
    const heights = heightsOver(1, point);
    let gap = f32x4.extract_lane(f32x4.mul(heights, heights), 3);
    if (!isInside(heights)) gap = min(min(squaredGap(point, a, b), squaredGap(point, b, c)), squaredGap(point, c, a));
    if (!isNear(gap) || !isInside(heightsOver(0, point))) return false;
    const first = getI32(leaving, vertex);
    for (let edge = first; edge !== NONE; edge = turned(twins, edge, first)) reach(vertex, cornerAt(previous(edge)));
    if (!(kindOf(vertex) & Kind.Rim)) continue;
    reach(vertex, cornerAt(next(first)));
    rimBalance--;
  }
  return checksum === 0 && rimBalance === 0 && patchSize < MOST_VERTICES - 1;
}

function raiseWall(side: i32, start: usize, end: usize, normal: v128, rims: i32): bool {
  const from = getI32(start, Vertex.Number);
  const to = getI32(end, Vertex.Number);
  const along = plus(vectorAt(normals, from), vectorAt(normals, to));
  const wall = (rims >> side) & 1 ? f32x4.splat(0) : cross(along, minus(pointOf(to), pointOf(from)));
  const upright = cross(normal, minus(v128.load(end), v128.load(start)));
  setPlane(0, side, wall, (rims >> side) & 1 ? -1 : dot(wall, minus(pointOf(from), origin)));
  setPlane(1, side, upright, dot(upright, minus(v128.load(start), origin)));
  add(from, 2);
  return isNear(squared(minus(v128.load(start), pointOf(from))));
}

function holds(a: usize, b: usize, c: usize, rims: i32): bool {
  const normal = unit(normalOf(v128.load(a), v128.load(b), v128.load(c)));
  origin = v128.load(a);
  setPlane(1, 3, normal, 0);
  // Under a vast tolerance, the triangle's own size is what stops a flood that has leaked.
  allowed = min(tolerance * tolerance, squared(minus(v128.load(b), origin)) + squared(minus(v128.load(c), origin)));
  if (!raiseWall(0, a, b, normal, rims) || !raiseWall(1, b, c, normal, rims) || !raiseWall(2, c, a, normal, rims))
    return false;
  for (let side = 0, spokes = 0; side < 3; side++) {
    const start = v128.load(side === 0 ? a : side === 1 ? b : c);
    const end = v128.load(side === 0 ? b : side === 1 ? c : a);
    const from = getI32(patch, side);
    const to = getI32(patch, side === 2 ? 0 : side + 1);
    // The patches of a small shell could cancel out if some were upside down.
    if ((i32x4.bitmask(heightsOver(0, pointOf(getI32(patch, side === 0 ? 2 : side - 1)))) >> side) & 1) return false;
    const way = (rims >> side) & 1 ? getI32(leaving, from) : wayOut(side, from, to);
    if (way === NONE) return false;
    if (cornerAt(way) !== from) {
      if (!followsWall(side, way, from, to, start, end)) return false;
    } else if (cornerAt(next(way)) !== to) {
      if (!followsRim(from, to, start, end)) return false;
    } else if (++spokes === 3) add(cornerAt(previous(way)), 1); // Three edges may ring more than a triangle.
  }
  return holdsPatch(v128.load(a), v128.load(b), v128.load(c));
}

/** A distance as a triangle's word holds it, rounded up. */
export function boundFor(distance: f32): i32 {
  return (i32(-greater(-2, -distance / tolerance) * f32(FULL_BOUND)) + Mark.All) & ~Mark.All;
}

/** The bound for the triangle on three records of a block, or UNMEASURED. `rims` has a bit for each side on one. */
export function boundOf(a: usize, b: usize, c: usize, rims: i32): i32 {
  patchSize = rimBalance = 0;
  checksum = 0;
  worst = 0;
  const isHeld = holds(a, b, c, rims);
  for (let i = 0; i < patchSize; i++) store<u8>(seen + usize(getI32(patch, i)), 0);
  effort += patchSize;
  return isHeld ? boundFor(sqrt(worst)) : UNMEASURED;
}
