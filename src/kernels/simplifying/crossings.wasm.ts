// Finds triangles that pass through one another, as the two sides of a wall or a gap may when it is under the tolerance.

import { at, getI32, setI32 } from '../wasm/memory.wasm';
import {
  kindAt,
  lastCollapseAt,
  mark,
  marksAt,
  normalAt,
  placeOf,
  slopes,
  take,
  vertexAt,
  wayAlong,
} from './block.wasm';
import { next, previous } from './half-edges.wasm';
import { Kind, Mark } from './layout';
import { NOISE } from './original.wasm';
import { cross, dot, minus, normalOf, plus, rolled, scaled, unit, vectorAt } from './vectors.wasm';

const LEAF_SIZE = 64;

/** Three vectors for each triangle: its least corner, its greatest corner, and those of its vertices that turn once. */
let boxes: usize = 0;
let lists: usize = 0;
let listsEnd: usize = 0;
let turns: usize = 0;

export function prepareCrossings(triangles: i32): void {
  boxes = take(48 * triangles);
  lists = take(32 * triangles);
  listsEnd = turns = take(12 * triangles);
}

function lowOf(edge: i32): v128 {
  return vectorAt(boxes, 3 * (edge >> 3));
}

function highOf(edge: i32): v128 {
  return vectorAt(boxes, 3 * (edge >> 3) + 1);
}

function hubsOf(edge: i32): v128 {
  return vectorAt(boxes, 3 * (edge >> 3) + 2);
}

/** Whether a side of one triangle goes through another or touches it, unless it lies in its plane or at its corner. */
function pierces(piercer: i32, pierced: i32): bool {
  const a = placeOf(vertexAt(pierced));
  const normal = unit(normalAt(pierced));
  let above = 0;
  let below = 0;
  for (let k = 0; k < 3; k++) {
    const height = dot(minus(placeOf(vertexAt(piercer + k)), a), normal);
    above |= i32(height > -NOISE) << k;
    below |= i32(height < NOISE) << k;
  }
  if (!above || !below) return false;
  for (let pair = 0; pair < 9; pair++) {
    const ends = (1 << (pair / 3)) | (1 << (pair % 3));
    if (!((above >> (pair / 3)) & (below >> (pair % 3)) & 1) || (above & below & ends) === ends) continue;
    const from = placeOf(vertexAt(piercer + pair / 3));
    const way = minus(placeOf(vertexAt(piercer + (pair % 3))), from);
    let side = pierced;
    for (; side < pierced + 3; side++) {
      const start = minus(placeOf(vertexAt(side)), from);
      const end = minus(placeOf(vertexAt(next(side))), from);
      if (!v128.any_true(start) || !v128.any_true(minus(start, way)) || dot(cross(start, end), way) > 0) break;
    }
    if (side === pierced + 3) return true;
  }
  return false;
}

/** Tests each pair of which one has moved, if the least corner of the overlap of their boxes is past `from`. */
function compareAll(list: usize, count: i32, moved: i32, from: v128): void {
  for (let i = 0; i < moved; i++) {
    const one = getI32(list, i);
    const low = lowOf(one);
    const high = highOf(one);
    const hubs = hubsOf(one);
    for (let j = i + 1; j < count; j++) {
      const other = getI32(list, j);
      const overlap = f32x4.pmax(low, lowOf(other));
      const apart = v128.or(f32x4.gt(overlap, f32x4.pmin(high, highOf(other))), f32x4.lt(overlap, from));
      const shared = v128.or(i32x4.eq(hubsOf(other), rolled(hubs)), i32x4.eq(hubsOf(other), rolled(rolled(hubs))));
      if (i32x4.bitmask(v128.or(v128.or(apart, shared), i32x4.eq(hubsOf(other), hubs)))) continue;
      if (!lastCollapseAt(one) && !lastCollapseAt(other)) continue;
      if (pierces(one, other) || pierces(other, one))
        mark(lastCollapseAt(one) > lastCollapseAt(other) ? one : other, Mark.Crossing, 0);
    }
  }
}

/** Halves space until few triangles are left, or halving stalls. Those that have moved come first in the list. */
function search(list: usize, count: i32, moved: i32, from: v128, to: v128, stalls: i32): void {
  const part = at(list, count);
  if (!moved || count < LEAF_SIZE || stalls > 2 || at(part, count) > listsEnd)
    return compareAll(list, count, moved, from);
  const sides = minus(to, from);
  const longest = f32x4.ge(sides, f32x4.pmax(rolled(sides), rolled(rolled(sides))));
  const lane = i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(ctz(i32x4.bitmask(longest))));
  const middle = scaled(plus(from, to), 0.5);
  for (let half = 0; half < 2; half++) {
    let size = 0;
    let movedInPart = 0;
    for (let i = 0; i < count; i++) {
      const edge = getI32(list, i);
      const reaches = half ? f32x4.ge(highOf(edge), middle) : f32x4.lt(lowOf(edge), middle);
      const isIn = i32(v128.any_true(v128.and(lane, reaches)));
      setI32(part, size, edge);
      size += isIn;
      movedInPart += isIn & i32(i < moved);
    }
    const low = half ? v128.bitselect(middle, from, lane) : from;
    const high = half ? to : v128.bitselect(middle, to, lane);
    search(part, size, movedInPart, low, high, size < count - count / 8 ? 0 : stalls + 1);
  }
}

/** Counts how often a fan passes some direction, seen along its vertex's normal. A fold or a rim counts twice. */
function countTurn(edge: i32, normal: v128): void {
  const axis = vectorAt(slopes, vertexAt(edge));
  const across = cross(axis, f32x4(0.31, 0.53, 0.79, 0));
  const passes = i32(dot(wayAlong(edge), across) <= 0) & i32(dot(wayAlong(previous(edge)), across) < 0);
  const isOdd = i32(!(dot(normal, axis) > 0)) | (kindAt(vertexAt(edge)) & Kind.Rim);
  setI32(turns, vertexAt(edge), getI32(turns, vertexAt(edge)) + passes + 2 * isOdd);
}

/** Of two triangles that cross, marks the one that changed last. Two that have not moved are not compared. */
export function markCrossings(triangles: i32, vertices: i32): void {
  memory.fill(turns, 0, 4 * vertices);
  let count = 0;
  let moved = 0;
  let from = f32x4.splat(Infinity);
  let to = f32x4.splat(-Infinity);
  for (let edge = 0; edge < 8 * triangles; edge += 8) {
    if (marksAt(edge) & Mark.Dead) continue;
    const a = placeOf(vertexAt(edge));
    const b = placeOf(vertexAt(edge + 1));
    const c = placeOf(vertexAt(edge + 2));
    v128.store(at(boxes, 12 * (edge >> 3)), f32x4.pmin(f32x4.pmin(a, b), c));
    v128.store(at(boxes, 12 * (edge >> 3)), f32x4.pmax(f32x4.pmax(a, b), c), 16);
    for (let side = edge; side < edge + 3; side++) countTurn(side, normalOf(a, b, c));
    from = f32x4.pmin(from, lowOf(edge));
    to = f32x4.pmax(to, highOf(edge));
    setI32(lists, count++, edge);
    if (!(marksAt(edge) & Mark.Moved)) continue;
    setI32(lists, count - 1, getI32(lists, moved));
    setI32(lists, moved++, edge);
    mark(edge, 0, Mark.Moved);
  }
  // Triangles around a vertex cannot cross if they go round it just once.
  for (let i = 0; i < count; i++) {
    const edge = getI32(lists, i);
    const hubs = at(boxes, 12 * (edge >> 3) + 8);
    for (let k = 0; k < 4; k++)
      setI32(hubs, k, k < 3 && getI32(turns, vertexAt(edge + k)) === 1 ? vertexAt(edge + k) : ~edge);
  }
  search(lists, count, moved, from, to, 0);
}
