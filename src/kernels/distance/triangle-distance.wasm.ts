// Exact distance to the nearest triangle, through a tree of boxes with four children a node.
// The tree is complete and implicit: the children of node i are 4i + 1 to 4i + 4. A node holds its children's boxes,
// one a lane. A leaf holds four triangles, each in a frame of its own with its longest edge along the first axis:
// there its corners are (0, 0), (length, 0) and (apexX, apexY), which stays sound for slivers, lines and points.

import { at, getF32, getI32, leastLane, setF32 } from '../wasm/memory.wasm';

const NODE_BYTES: usize = 96;
const LEAF_BYTES: usize = 192;
const TILE = 8;
const FAR: f32 = 1e18;

let nodes: usize = 0;
let leaves: usize = 0;
let firstLeaf = 0;
let nearest: f32 = 0;
let nearestLeaf = 0;

function recordAt(records: usize, index: i32): usize {
  return records + (usize(index) << 4);
}

/** The address of a corner's x, y and z. */
function cornerOf(vertices: usize, triangles: usize, triangle: i32, corner: i32): usize {
  return at(vertices, 3 * getI32(triangles, 3 * triangle + corner));
}

/** A record is three times a triangle's centre, then its index. */
export function listCentres(
  chunk: i32,
  _seat: i32,
  span: i32,
  count: i32,
  records: usize,
  vertices: usize,
  triangles: usize,
): void {
  for (let i = chunk * span, end = min(count, i + span); i < end; i++) {
    let sum = f32x4.splat(0);
    for (let corner = 0; corner < 3; corner++)
      sum = f32x4.add(sum, v128.load(cornerOf(vertices, triangles, i, corner)));
    v128.store(recordAt(records, i), i32x4.replace_lane(sum, 3, i));
  }
}

function longestAxis(records: usize, from: i32, to: i32): i32 {
  let low = f32x4.splat(FAR);
  let high = f32x4.splat(-FAR);
  for (let i = from; i < to; i++) {
    const centre = v128.load(recordAt(records, i));
    low = f32x4.pmin(low, f32x4.replace_lane(centre, 3, 0));
    high = f32x4.pmax(high, f32x4.replace_lane(centre, 3, 0));
  }
  const sides = f32x4.sub(high, low);
  const x = f32x4.extract_lane(sides, 0);
  const y = f32x4.extract_lane(sides, 1);
  if (f32x4.extract_lane(sides, 2) > max(x, y)) return 2;
  return y > x ? 1 : 0;
}

/** Hoare's selection along the longest axis: no record before `middle` lies beyond one after it. */
function divide(records: usize, from: i32, middle: i32, to: i32): void {
  const keys = at(records, longestAxis(records, from, to));
  let random = u32(to);
  for (let left = from, right = to - 1; left < right;) {
    random = random * 1664525 + 1013904223;
    const pivot = getF32(keys, 4 * (left + i32((u64(random) * u64(right - left + 1)) >> 32)));
    let i = left;
    let j = right;
    while (i <= j) {
      while (getF32(keys, 4 * i) < pivot) i++;
      while (getF32(keys, 4 * j) > pivot) j--;
      if (i > j) break;
      const record = v128.load(recordAt(records, i));
      v128.store(recordAt(records, i++), v128.load(recordAt(records, j)));
      v128.store(recordAt(records, j--), record);
    }
    if (j < middle) left = i;
    if (middle < i) right = j;
  }
}

/** Halves one run of `span` records, then its halves, down to runs of `least`. */
export function halveRuns(chunk: i32, _seat: i32, span: i32, least: i32, count: i32, records: usize): void {
  for (let half = span >> 1; half >= least; half >>= 1) {
    for (let from = chunk * span, end = min(count, from + span); from + half < end; from += 2 * half) {
      divide(records, from, from + half, min(end, from + 2 * half));
    }
  }
}

function squaredGap(p: usize, q: usize): f64 {
  let sum: f64 = 0;
  for (let axis = 0; axis < 3; axis++) {
    const gap = f64(getF32(p, axis)) - getF32(q, axis);
    sum += gap * gap;
  }
  return sum;
}

function storeTriple(lane: usize, row: i32, x: f64, y: f64, z: f64): void {
  setF32(lane, 4 * row, f32(x));
  setF32(lane, 4 * row + 4, f32(y));
  setF32(lane, 4 * row + 8, f32(z));
}

/** Stores corner a, the axes u (along the longest edge, ab) and v (toward c), then length, apexX and apexY. */
function storeFrame(lane: usize, a: usize, b: usize, c: usize): void {
  const x = f64(getF32(a, 0));
  const y = f64(getF32(a, 1));
  const z = f64(getF32(a, 2));
  const length = sqrt(squaredGap(a, b));
  const ux = length > 0 ? (getF32(b, 0) - x) / length : 1;
  const uy = length > 0 ? (getF32(b, 1) - y) / length : 0;
  const uz = length > 0 ? (getF32(b, 2) - z) / length : 0;
  const apexX = (getF32(c, 0) - x) * ux + (getF32(c, 1) - y) * uy + (getF32(c, 2) - z) * uz;
  let vx = getF32(c, 0) - x - apexX * ux;
  let vy = getF32(c, 1) - y - apexX * uy;
  let vz = getF32(c, 2) - z - apexX * uz;
  const apexY = sqrt(vx * vx + vy * vy + vz * vz);
  if (apexY <= 1e-8 * length) {
    // A line has no plane of its own: any perpendicular will do.
    const nearZ = abs(uz) > 0.5;
    vx = nearZ ? 0 : -uy;
    vy = nearZ ? -uz : ux;
    vz = nearZ ? uy : 0;
  }
  const norm = sqrt(vx * vx + vy * vy + vz * vz);
  storeTriple(lane, 0, x, y, z);
  storeTriple(lane, 3, ux, uy, uz);
  storeTriple(lane, 6, vx / norm, vy / norm, vz / norm);
  storeTriple(lane, 9, length, apexX, apexY);
}

/** The address of a node's own box: its lane in its parent. */
function boxOf(tree: usize, node: i32): usize {
  return at(tree + usize((node - 1) >> 2) * NODE_BYTES, (node - 1) & 3);
}

/** Fills `span` leaves and their boxes. The last triangle pads its leaf, and leaves past it get an empty box. */
export function fillLeaves(
  chunk: i32,
  _seat: i32,
  span: i32,
  count: i32,
  records: usize,
  vertices: usize,
  triangles: usize,
  tree: usize,
  frames: usize,
  first: i32,
): void {
  for (let leaf = chunk * span; leaf < (chunk + 1) * span; leaf++) {
    let low = f32x4.splat(FAR);
    let high = f32x4.splat(-FAR);
    for (let lane = 0; lane < 4 && 4 * leaf < count; lane++) {
      const triangle = getI32(recordAt(records, min(count - 1, 4 * leaf + lane)), 3);
      const a = cornerOf(vertices, triangles, triangle, 0);
      const b = cornerOf(vertices, triangles, triangle, 1);
      const c = cornerOf(vertices, triangles, triangle, 2);
      const frame = at(frames + usize(leaf) * LEAF_BYTES, lane);
      if (squaredGap(a, b) >= max(squaredGap(b, c), squaredGap(c, a))) storeFrame(frame, a, b, c);
      else if (squaredGap(b, c) >= squaredGap(c, a)) storeFrame(frame, b, c, a);
      else storeFrame(frame, c, a, b);
      low = f32x4.pmin(f32x4.pmin(low, v128.load(a)), f32x4.pmin(v128.load(b), v128.load(c)));
      high = f32x4.pmax(f32x4.pmax(high, v128.load(a)), f32x4.pmax(v128.load(b), v128.load(c)));
    }
    const box = boxOf(tree, first + leaf);
    storeTriple(box, 0, f32x4.extract_lane(low, 0), f32x4.extract_lane(low, 1), f32x4.extract_lane(low, 2));
    storeTriple(box, 3, f32x4.extract_lane(high, 0), f32x4.extract_lane(high, 1), f32x4.extract_lane(high, 2));
  }
}

/** Gives each inner node the box around its children, from the bottom up. */
export function fitBoxes(tree: usize, first: i32): void {
  for (let node = first - 1; node > 0; node--) {
    for (let row = 0; row < 6; row++) {
      const lanes = v128.load(recordAt(tree + usize(node) * NODE_BYTES, row));
      setF32(boxOf(tree, node), 4 * row, row < 3 ? leastLane(lanes) : -leastLane(f32x4.neg(lanes)));
    }
  }
}

function dot2(ax: v128, ay: v128, bx: v128, by: v128): v128 {
  return f32x4.add(f32x4.mul(ax, bx), f32x4.mul(ay, by));
}

function dot3(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  return f32x4.add(dot2(ax, ay, bx, by), f32x4.mul(az, bz));
}

function cross2(ax: v128, ay: v128, bx: v128, by: v128): v128 {
  return f32x4.sub(f32x4.mul(ax, by), f32x4.mul(ay, bx));
}

/** How far a coordinate lies outside an interval. */
function beyond(value: v128, low: v128, high: v128): v128 {
  return f32x4.pmax(f32x4.pmax(f32x4.sub(low, value), f32x4.sub(value, high)), f32x4.splat(0));
}

/** The squared distance from (x, y) to the edge from the origin to (ex, ey). */
function toEdge(x: v128, y: v128, ex: v128, ey: v128): v128 {
  const along = f32x4.div(dot2(x, y, ex, ey), f32x4.add(dot2(ex, ey, ex, ey), f32x4.splat(1e-30)));
  const t = f32x4.pmin(f32x4.pmax(along, f32x4.splat(0)), f32x4.splat(1));
  const dx = f32x4.sub(x, f32x4.mul(t, ex));
  const dy = f32x4.sub(y, f32x4.mul(t, ey));
  return dot2(dx, dy, dx, dy);
}

function tryLeaf(leaf: i32, px: v128, py: v128, pz: v128): void {
  const frame = leaves + usize(leaf) * LEAF_BYTES;
  const dx = f32x4.sub(px, v128.load(frame));
  const dy = f32x4.sub(py, v128.load(frame, 16));
  const dz = f32x4.sub(pz, v128.load(frame, 32));
  const ux = v128.load(frame, 48);
  const uy = v128.load(frame, 64);
  const uz = v128.load(frame, 80);
  const vx = v128.load(frame, 96);
  const vy = v128.load(frame, 112);
  const vz = v128.load(frame, 128);
  const length = v128.load(frame, 144);
  const apexX = v128.load(frame, 160);
  const apexY = v128.load(frame, 176);
  const x = dot3(dx, dy, dz, ux, uy, uz);
  const y = dot3(dx, dy, dz, vx, vy, vz);
  const height = dot3(dx, dy, dz, cross2(uy, uz, vy, vz), cross2(uz, ux, vz, vx), cross2(ux, uy, vx, vy));
  const zero = f32x4.splat(0);
  const pastEnds = beyond(x, zero, length);
  const pastSides = beyond(y, zero, apexY);
  const toRectangle = dot2(pastEnds, pastSides, pastEnds, pastSides);
  // The triangle's rectangle is quick to measure to, and rules out most leaves.
  if (!v128.any_true(f32x4.lt(f32x4.add(toRectangle, f32x4.mul(height, height)), f32x4.splat(nearest)))) return;
  const backX = f32x4.sub(length, x);
  const backApexX = f32x4.sub(length, apexX);
  const underEdges = f32x4.ge(f32x4.pmin(cross2(x, y, apexX, apexY), cross2(backX, y, backApexX, apexY)), zero);
  const toEdges = f32x4.pmin(
    dot2(pastEnds, y, pastEnds, y),
    f32x4.pmin(toEdge(x, y, apexX, apexY), toEdge(backX, y, backApexX, apexY)),
  );
  const inPlane = v128.andnot(toEdges, v128.and(underEdges, f32x4.eq(toRectangle, zero)));
  const least = leastLane(f32x4.add(inPlane, f32x4.mul(height, height)));
  if (least < nearest) {
    nearest = least;
    nearestLeaf = leaf;
  }
}

/** Visits the children that could hold something nearer, the nearest first. */
function search(node: i32, x: v128, y: v128, z: v128): void {
  const boxes = nodes + usize(node) * NODE_BYTES;
  const dx = beyond(x, v128.load(boxes), v128.load(boxes, 48));
  const dy = beyond(y, v128.load(boxes, 16), v128.load(boxes, 64));
  const dz = beyond(z, v128.load(boxes, 32), v128.load(boxes, 80));
  // Floats that are not negative sort as integers do, so the last two bits can carry the lane.
  let keys = v128.or(v128.andnot(dot3(dx, dy, dz, dx, dy, dz), i32x4.splat(3)), i32x4(0, 1, 2, 3));
  for (;;) {
    const pairs = i32x4.min_s(keys, v128.shuffle<i32>(keys, keys, 2, 3, 0, 1));
    const least = i32x4.min_s(pairs, v128.shuffle<i32>(pairs, pairs, 1, 0, 3, 2));
    const key = i32x4.extract_lane(least, 0);
    if (key >= reinterpret<i32>(nearest)) return;
    keys = v128.or(keys, i32x4.shr_u(i32x4.eq(keys, least), 1));
    const child = 4 * node + 1 + (key & 3);
    if (child >= firstLeaf) tryLeaf(child - firstLeaf, x, y, z);
    else search(child, x, y, z);
  }
}

/** A chunk starts afresh, so that its results do not depend on what its thread did before. */
function open(tree: usize, frames: usize, first: i32): void {
  nodes = tree;
  leaves = frames;
  firstLeaf = first;
  nearestLeaf = 0;
}

/** The leaf that was nearest to the query before gives a tight bound to start from. */
function distanceFrom(x: f32, y: f32, z: f32): f32 {
  nearest = FAR;
  tryLeaf(nearestLeaf, f32x4.splat(x), f32x4.splat(y), f32x4.splat(z));
  search(0, f32x4.splat(x), f32x4.splat(y), f32x4.splat(z));
  return sqrt(nearest);
}

/** Measures from `span` points. Lengths come in units of `scale`, and go out multiplied by it. */
export function measurePoints(
  chunk: i32,
  _seat: i32,
  tree: usize,
  frames: usize,
  first: i32,
  scale: f32,
  out: usize,
  span: i32,
  count: i32,
  points: usize,
): void {
  open(tree, frames, first);
  for (let i = chunk * span, end = min(count, i + span); i < end; i++) {
    setF32(out, i, scale * distanceFrom(getF32(points, 3 * i), getF32(points, 3 * i + 1), getF32(points, 3 * i + 2)));
  }
}

/** Measures from one tile of 8³ lattice nodes, walking to and fro so that each query is next to the last. */
export function measureTile(
  tile: i32,
  _seat: i32,
  tree: usize,
  frames: usize,
  first: i32,
  scale: f32,
  out: usize,
  nx: i32,
  ny: i32,
  nz: i32,
  dx: f64,
  dy: f64,
  dz: f64,
): void {
  open(tree, frames, first);
  const tilesX = (nx + TILE - 1) / TILE;
  const tilesY = (ny + TILE - 1) / TILE;
  for (let row = 0; row < TILE * TILE; row++) {
    const z = (tile / (tilesX * tilesY)) * TILE + row / TILE;
    const y = ((tile / tilesX) % tilesY) * TILE + ((row & TILE ? ~row : row) & (TILE - 1));
    for (let step = 0; step < TILE && y < ny && z < nz; step++) {
      const x = (tile % tilesX) * TILE + (row & 1 ? TILE - 1 - step : step);
      if (x < nx)
        setF32(out, (z * ny + y) * nx + x, scale * distanceFrom(f32(f64(x) * dx), f32(f64(y) * dy), f32(f64(z) * dz)));
    }
  }
}
