// A bound on the distance, both ways, between a triangle and the patch of the original that it stands for.
//
// Each corner has an anchor, a vertex of the original. Between two anchors stands a wall, the plane along their mean
// normal, which cuts a path in the original; the triangle beyond has the same path, so the patches cover all of it.
// Distance to a triangle is convex, so over the patch it is greatest at a vertex or where a path crosses an edge.
// The paths are held to their own sides, which makes the patch span the triangle and so bounds the other way too.

import { at, getF32, getI32, leastLane, setI32 } from '../wasm/memory.wasm';
import { next, previous, turned } from './half-edges.wasm';
import { Kind, NONE, Vertex } from './layout';
import { cornerAt, kindOf, leaving, normals, pointOf, tolerance, twins } from './original.wasm';
import { cross, dot, dots, greater, minus, normalOf, plus, scaled, squared, unit, vectorAt } from './vectors.wasm';

const MOST_VERTICES = 1 << 16;
export const FIT_BYTES = 4 * MOST_VERTICES + 1024;

/** The vertices that have been looked at, as a measure of time. */
export let effort = 0;
/** The patch's vertices, anchors first, and a byte for each vertex of the original that is among them. */
let patch: usize = 0;
let seen: usize = 0;
let patchSize = 0;
/** Four planes a row, as x, y, z and level: the walls, then those upright on the sides and the triangle's own. */
let planes: usize = 0;
let origin = f32x4.splat(0);
let worst: f32 = 0;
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

/** A bit for each wall that a vertex is inside. */
function wallsAround(vertex: i32): i32 {
  return i32x4.bitmask(f32x4.gt(heightsOver(0, pointOf(vertex)), f32x4.splat(0))) & 7;
}

function heightOverWall(side: i32, vertex: i32): f32 {
  v128.store(patch, heightsOver(0, pointOf(vertex)), 4 * MOST_VERTICES);
  return getF32(patch, MOST_VERTICES + side);
}

function squaredGap(point: v128, from: v128, to: v128): f32 {
  const way = minus(to, from);
  const along = -greater(-1, -greater(0, dot(minus(point, from), way) / squared(way)));
  return squared(minus(minus(point, from), scaled(way, along)));
}

function isNear(squaredDistance: f32): bool {
  worst = greater(worst, squaredDistance);
  return squaredDistance <= tolerance * tolerance;
}

function isAnchor(vertex: i32): bool {
  return load<u8>(seen + usize(vertex)) === 2;
}

function add(vertex: i32, state: i32): void {
  if (load<u8>(seen + usize(vertex)) || patchSize === MOST_VERTICES) return;
  store<u8>(seen + usize(vertex), state);
  setI32(patch, patchSize++, vertex);
}

function scrambled(vertex: i32): u64 {
  const product = u64(vertex + 1) * 0x3c6ef372fe94f;
  return product ^ (product >> 29);
}

/** It changes sign with the order, so an edge that is crossed there and back adds nothing. */
function hashOf(inner: i32, outer: i32): u64 {
  return scrambled(inner) * u64(outer + 1) - scrambled(outer) * u64(inner + 1);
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
  let before = wallsAround(cornerAt(next(first)));
  for (let edge = first; edge !== NONE; edge = turned(twins, edge, first)) {
    if (cornerAt(next(edge)) === to) return edge;
    const after = wallsAround(cornerAt(previous(edge)));
    const isWay = ((after & ~before) >> side) & 1;
    way = select(next(edge), way, isWay);
    ways += isWay;
    before = after;
  }
  return ways === 1 ? way : NONE;
}

/** Walks from an edge that runs from outside the wall to inside it, over all the others, up to the anchor `to`. */
function followsWall(side: i32, edge: i32, from: i32, to: i32, start: v128, end: v128): bool {
  while (true) {
    const outer = cornerAt(edge);
    const inner = cornerAt(next(edge));
    const depth = heightOverWall(side, outer);
    const share = depth / (depth - heightOverWall(side, inner));
    const crossing = plus(pointOf(outer), scaled(minus(pointOf(inner), pointOf(outer)), share));
    const twin = getI32(twins, edge);
    if (twin === NONE || !isNear(squaredGap(crossing, start, end))) return false;
    if (!isAnchor(inner) && !isAnchor(outer)) checksum += hashOf(inner, outer);
    if (wallsAround(inner) === 7) add(inner, 1);
    const beyond = cornerAt(previous(twin));
    if (beyond === to || beyond === from) return beyond === to;
    edge = select(next(twin), previous(twin), (wallsAround(beyond) >> side) & 1);
    effort++;
  }
}

function reach(inner: i32, vertex: i32): void {
  if (wallsAround(vertex) === 7) add(vertex, 1);
  else if (!isAnchor(vertex)) checksum -= hashOf(inner, vertex);
}

/** Floods the patch from the vertices that the paths found. */
function holdsPatch(a: v128, b: v128, c: v128): bool {
  for (let i = 3; i < patchSize; i++) {
    const vertex = getI32(patch, i);
    const point = pointOf(vertex);
    const heights = heightsOver(1, point);
    let gap = f32x4.extract_lane(f32x4.mul(heights, heights), 3);
    if (i32x4.bitmask(heights) & 7)
      gap = leastLane(f32x4(squaredGap(point, a, b), squaredGap(point, b, c), squaredGap(point, c, a), Infinity));
    if (!isNear(gap) || wallsAround(vertex) !== 7) return false;
    const first = getI32(leaving, vertex);
    for (let edge = first; edge !== NONE; edge = turned(twins, edge, first)) reach(vertex, cornerAt(previous(edge)));
    if (!(kindOf(vertex) & Kind.Rim)) continue;
    reach(vertex, cornerAt(next(first)));
    rimBalance--;
  }
  return checksum === 0 && rimBalance === 0 && patchSize < MOST_VERTICES;
}

function holds(a: usize, b: usize, c: usize, rims: i32): bool {
  const normal = unit(normalOf(v128.load(a), v128.load(b), v128.load(c)));
  origin = v128.load(a);
  setPlane(1, 3, normal, 0);
  for (let side = 0; side < 3; side++) {
    const start = side === 0 ? a : side === 1 ? b : c;
    const end = side === 0 ? b : side === 1 ? c : a;
    const from = getI32(start, Vertex.Anchor);
    const to = getI32(end, Vertex.Anchor);
    add(from, 2);
    const wall = cross(plus(vectorAt(normals, from), vectorAt(normals, to)), minus(pointOf(to), pointOf(from)));
    const upright = cross(normal, minus(v128.load(end), v128.load(start)));
    if ((rims >> side) & 1) setPlane(0, side, f32x4.splat(0), -1);
    else setPlane(0, side, wall, dot(wall, minus(pointOf(from), origin)));
    setPlane(1, side, upright, dot(upright, minus(v128.load(start), origin)));
    if (!isNear(squared(minus(v128.load(start), pointOf(from))))) return false;
  }
  if (patchSize < 3) return false;
  let spokes = 0;
  for (let side = 0; side < 3; side++) {
    const start = v128.load(side === 0 ? a : side === 1 ? b : c);
    const end = v128.load(side === 0 ? b : side === 1 ? c : a);
    const from = getI32(patch, side);
    const to = getI32(patch, side === 2 ? 0 : side + 1);
    if ((rims >> side) & 1 && cornerAt(next(getI32(leaving, from))) !== to) {
      if (!followsRim(from, to, start, end)) return false;
      continue;
    }
    const way = (rims >> side) & 1 ? getI32(leaving, from) : wayOut(side, from, to);
    if (way === NONE) return false;
    if (cornerAt(way) !== from) {
      if (!followsWall(side, way, from, to, start, end)) return false;
    } else if (++spokes === 3) add(cornerAt(previous(way)), 1); // Three edges may ring more than a triangle.
  }
  return holdsPatch(v128.load(a), v128.load(b), v128.load(c));
}

/** The squared bound for three vertex records, or Infinity if it passes the tolerance. `rims` has a bit for each side. */
export function squaredDeviation(a: usize, b: usize, c: usize, rims: i32): f32 {
  patchSize = rimBalance = 0;
  checksum = 0;
  worst = 0;
  const isHeld = holds(a, b, c, rims);
  for (let i = 0; i < patchSize; i++) store<u8>(seen + usize(getI32(patch, i)), 0);
  effort += patchSize;
  return isHeld ? worst : Infinity;
}
