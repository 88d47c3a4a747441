// Exact distance from lattice nodes to the nearest point. A block of nodes keeps only the points that could be
// nearest somewhere in it, and hands them to its halves; a small block tries all that are left.
// A list of n points is three arrays (x, y, z), `stride` bytes apart and padded to whole vectors.

import { at, getF32, leastLane, setF32 } from '../wasm/memory.wasm';

const LEAF = 4;

let field: usize = 0;
let sizeX = 0;
let sizeY = 0;
let stepX: f32 = 0;
let stepY: f32 = 0;
let stepZ: f32 = 0;
let unit: f32 = 0;
let lanePicks: usize = 0;
let stackEnd: usize = 0;

function squaredLength(x: v128, y: v128, z: v128): v128 {
  return f32x4.add(f32x4.add(f32x4.mul(x, x), f32x4.mul(y, y)), f32x4.mul(z, z));
}

/** The address of the listed point nearest to (x, y, z). */
function nearestTo(list: usize, stride: usize, count: i32, x: v128, y: v128, z: v128): usize {
  let least = f32x4.splat(f32.MAX_VALUE);
  let where = i32x4.splat(0);
  for (let p = list, end = at(list, count); p < end; p += 16) {
    const dx = f32x4.sub(v128.load(p), x);
    const distance = squaredLength(dx, f32x4.sub(v128.load(p + stride), y), f32x4.sub(v128.load(p + 2 * stride), z));
    where = i32x4.max_u(where, v128.and(i32x4.splat(i32(p)), f32x4.lt(distance, least)));
    least = f32x4.pmin(least, distance);
  }
  const lane = ctz(i32x4.bitmask(f32x4.eq(least, f32x4.splat(leastLane(least)))));
  let vector = i32x4.extract_lane(where, 0);
  if (lane === 1) vector = i32x4.extract_lane(where, 1);
  if (lane === 2) vector = i32x4.extract_lane(where, 2);
  if (lane === 3) vector = i32x4.extract_lane(where, 3);
  return at(usize(vector), lane);
}

/** Copies to `kept` the point nearest the block's centre, and those that beat it at some corner. Returns the count. */
function keepCandidates(
  list: usize,
  stride: usize,
  count: i32,
  kept: usize,
  keptStride: usize,
  centre: v128,
  half: v128,
): i32 {
  const cx = f32x4.splat(f32x4.extract_lane(centre, 0));
  const cy = f32x4.splat(f32x4.extract_lane(centre, 1));
  const cz = f32x4.splat(f32x4.extract_lane(centre, 2));
  const sides = f32x4.add(half, half);
  const sx = f32x4.splat(f32x4.extract_lane(sides, 0));
  const sy = f32x4.splat(f32x4.extract_lane(sides, 1));
  const sz = f32x4.splat(f32x4.extract_lane(sides, 2));
  const best = nearestTo(list, stride, count, cx, cy, cz);
  const bx = v128.load32_splat(best);
  const by = v128.load32_splat(best + stride);
  const bz = v128.load32_splat(best + 2 * stride);
  const bestDistance = squaredLength(f32x4.sub(bx, cx), f32x4.sub(by, cy), f32x4.sub(bz, cz));
  const picks = lanePicks;
  let out = kept;
  for (let p = list, end = at(list, count); p < end; p += 16) {
    const x = v128.load(p);
    const y = v128.load(p + stride);
    const z = v128.load(p + 2 * stride);
    const lag = f32x4.sub(squaredLength(f32x4.sub(x, cx), f32x4.sub(y, cy), f32x4.sub(z, cz)), bestDistance);
    const gainXY = f32x4.add(f32x4.mul(sx, f32x4.abs(f32x4.sub(x, bx))), f32x4.mul(sy, f32x4.abs(f32x4.sub(y, by))));
    const lanes = i32x4.bitmask(f32x4.lt(lag, f32x4.add(gainXY, f32x4.mul(sz, f32x4.abs(f32x4.sub(z, bz))))));
    const pick = v128.load(picks + (usize(lanes) << 4));
    v128.store(out, i8x16.swizzle(x, pick));
    v128.store(out + keptStride, i8x16.swizzle(y, pick));
    v128.store(out + 2 * keptStride, i8x16.swizzle(z, pick));
    out = at(out, popcnt(lanes));
  }
  // The best point goes last, and its copies are the padding.
  v128.store(out, bx);
  v128.store(out + keptStride, by);
  v128.store(out + 2 * keptStride, bz);
  return i32((out - kept) >> 2) + 1;
}

function storeRow(x0: i32, x1: i32, y: i32, z: i32, squared: v128): void {
  const row = at(field, (z * sizeY + y) * sizeX + x0);
  const distances = f32x4.mul(f32x4.sqrt(squared), f32x4.splat(unit));
  if (x1 - x0 === LEAF) {
    v128.store(row, distances);
    return;
  }
  setF32(row, 0, f32x4.extract_lane(distances, 0));
  if (x1 - x0 > 1) setF32(row, 1, f32x4.extract_lane(distances, 1));
  if (x1 - x0 > 2) setF32(row, 2, f32x4.extract_lane(distances, 2));
}

function measureLeaf(
  list: usize,
  stride: usize,
  count: i32,
  x0: i32,
  x1: i32,
  y0: i32,
  y1: i32,
  z0: i32,
  z1: i32,
): void {
  const xs = f32x4.mul(f32x4.add(f32x4.splat(f32(x0)), f32x4(0, 1, 2, 3)), f32x4.splat(stepX));
  const ys = f32x4.mul(f32x4.add(f32x4.splat(f32(y0)), f32x4(0, 1, 2, 3)), f32x4.splat(stepY));
  for (let z = z0; z < z1; z++) {
    const height = f32(z) * stepZ;
    let row0 = f32x4.splat(f32.MAX_VALUE);
    let row1 = row0;
    let row2 = row0;
    let row3 = row0;
    for (let p = list, end = at(list, count); p < end; p += 4) {
      const dx = f32x4.sub(v128.load32_splat(p), xs);
      const dy = f32x4.sub(v128.load32_splat(p + stride), ys);
      const dz = getF32(p + 2 * stride, 0) - height;
      const inPlane = f32x4.add(f32x4.mul(dx, dx), f32x4.splat(dz * dz));
      const across = f32x4.mul(dy, dy);
      row0 = f32x4.pmin(row0, f32x4.add(inPlane, v128.shuffle<f32>(across, across, 0, 0, 0, 0)));
      row1 = f32x4.pmin(row1, f32x4.add(inPlane, v128.shuffle<f32>(across, across, 1, 1, 1, 1)));
      row2 = f32x4.pmin(row2, f32x4.add(inPlane, v128.shuffle<f32>(across, across, 2, 2, 2, 2)));
      row3 = f32x4.pmin(row3, f32x4.add(inPlane, v128.shuffle<f32>(across, across, 3, 3, 3, 3)));
    }
    storeRow(x0, x1, y0, z, row0);
    if (y1 - y0 > 1) storeRow(x0, x1, y0 + 1, z, row1);
    if (y1 - y0 > 2) storeRow(x0, x1, y0 + 2, z, row2);
    if (y1 - y0 > 3) storeRow(x0, x1, y0 + 3, z, row3);
  }
}

/** Splits a run of nodes into two of whole leaves. */
function middleOf(from: i32, to: i32): i32 {
  return from + ((to - from + 2 * LEAF - 1) / (2 * LEAF)) * LEAF;
}

function measure(
  list: usize,
  stride: usize,
  count: i32,
  free: usize,
  x0: i32,
  x1: i32,
  y0: i32,
  y1: i32,
  z0: i32,
  z1: i32,
): void {
  const room = usize(((count + 3) & ~3) + 4) << 2;
  // With the stack full, the longer list of the parent still gives the right answer.
  if (stackEnd - free >= 3 * room) {
    const halfSteps = f32x4(stepX / 2, stepY / 2, stepZ / 2, 0);
    const centre = f32x4.mul(f32x4(f32(x0 + x1 - 1), f32(y0 + y1 - 1), f32(z0 + z1 - 1), 0), halfSteps);
    const half = f32x4.mul(f32x4(f32(x1 - x0 - 1), f32(y1 - y0 - 1), f32(z1 - z0 - 1), 0), halfSteps);
    count = keepCandidates(list, stride, count, free, room, centre, half);
    list = free;
    stride = usize((count + 3) & ~3) << 2;
    memory.copy(list + stride, list + room, stride);
    memory.copy(list + 2 * stride, list + 2 * room, stride);
    free += 3 * stride;
  }
  const longest = max(x1 - x0, max(y1 - y0, z1 - z0));
  if (longest <= LEAF) {
    measureLeaf(list, stride, count, x0, x1, y0, y1, z0, z1);
  } else if (z1 - z0 === longest) {
    measure(list, stride, count, free, x0, x1, y0, y1, z0, middleOf(z0, z1));
    measure(list, stride, count, free, x0, x1, y0, y1, middleOf(z0, z1), z1);
  } else if (y1 - y0 === longest) {
    measure(list, stride, count, free, x0, x1, y0, middleOf(y0, y1), z0, z1);
    measure(list, stride, count, free, x0, x1, middleOf(y0, y1), y1, z0, z1);
  } else {
    measure(list, stride, count, free, x0, middleOf(x0, x1), y0, y1, z0, z1);
    measure(list, stride, count, free, middleOf(x0, x1), x1, y0, y1, z0, z1);
  }
}

/** Fills one block of `side`³ nodes. Points and steps are in units of `scale`, from the lattice's first node. */
export function measureBlock(
  block: i32,
  seat: i32,
  side: i32,
  points: usize,
  count: i32,
  picks: usize,
  stacks: usize,
  stackBytes: usize,
  out: usize,
  nx: i32,
  ny: i32,
  nz: i32,
  dx: f32,
  dy: f32,
  dz: f32,
  scale: f32,
): void {
  field = out;
  sizeX = nx;
  sizeY = ny;
  stepX = dx;
  stepY = dy;
  stepZ = dz;
  unit = scale;
  lanePicks = picks;
  const stack = stacks + usize(seat) * stackBytes;
  stackEnd = stack + stackBytes;
  const blocksX = (nx + side - 1) / side;
  const blocksY = (ny + side - 1) / side;
  const x = (block % blocksX) * side;
  const y = ((block / blocksX) % blocksY) * side;
  const z = (block / (blocksX * blocksY)) * side;
  measure(points, usize(count) << 2, count, stack, x, min(x + side, nx), y, min(y + side, ny), z, min(z + side, nz));
}
