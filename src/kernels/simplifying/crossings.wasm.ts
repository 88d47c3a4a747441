// Finds triangles that pass through one another, as the two sides of a wall or a gap may when it is under the tolerance.

import { at, getF32, getI32, setI32 } from '../wasm/memory.wasm';
import { lastCollapseAt, mark, marksAt, normalAt, placeOf, take, vertexAt } from './block.wasm';
import { next } from './half-edges.wasm';
import { Mark } from './layout';
import { NOISE } from './original.wasm';
import { cross, dot, minus, plus, scaled, unit, vectorAt } from './vectors.wasm';

const LEAF_SIZE = 96;

/** Three vectors for each triangle: its least corner, its greatest corner, and its unit normal. */
let boxes: usize = 0;
let lists: usize = 0;
let listsEnd: usize = 0;
let scratch: usize = 0;

export function prepareCrossings(triangles: i32): void {
  boxes = take(48 * triangles);
  lists = take(32 * triangles);
  listsEnd = scratch = take(32);
}

function lowOf(edge: i32): v128 {
  return vectorAt(boxes, 3 * (edge >> 2));
}

function highOf(edge: i32): v128 {
  return vectorAt(boxes, 3 * (edge >> 2) + 1);
}

/** Whether a side of one triangle goes through another. A corner that they share is in both planes. */
function pierces(piercer: i32, pierced: i32): bool {
  const a = placeOf(vertexAt(pierced));
  const normal = vectorAt(boxes, 3 * (pierced >> 2) + 2);
  let above = 0;
  let below = 0;
  for (let k = 0; k < 3; k++) {
    const height = dot(minus(placeOf(vertexAt(piercer + k)), a), normal);
    above |= i32(height > NOISE) << k;
    below |= i32(height < -NOISE) << k;
  }
  if (!above || !below) return false;
  for (let pair = 0; pair < 9; pair++) {
    if (!((above >> (pair / 3)) & (below >> (pair % 3)) & 1)) continue;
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
    for (let j = i + 1; j < count; j++) {
      const other = getI32(list, j);
      const low = f32x4.pmax(lowOf(one), lowOf(other));
      if (v128.any_true(v128.or(f32x4.gt(low, f32x4.pmin(highOf(one), highOf(other))), f32x4.lt(low, from)))) continue;
      if (!lastCollapseAt(one) && !lastCollapseAt(other)) continue;
      if (pierces(one, other) || pierces(other, one))
        mark(lastCollapseAt(one) > lastCollapseAt(other) ? one : other, Mark.Faulty, 0);
    }
  }
}

/** Halves space until few triangles are left. Those that have moved come first in the list. */
function search(list: usize, count: i32, moved: i32, from: v128, to: v128, isWorthHalving: bool): void {
  const part = at(list, count);
  if (!moved || count < LEAF_SIZE || !isWorthHalving || at(part, count) > listsEnd)
    return compareAll(list, count, moved, from);
  const sides = minus(to, from);
  v128.store(scratch, sides);
  let axis = i32(getF32(scratch, 1) > getF32(scratch, 0));
  if (getF32(scratch, 2) > getF32(scratch, axis)) axis = 2;
  const lane = i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(axis));
  const middle = scaled(plus(from, to), 0.5);
  for (let half = 0; half < 2; half++) {
    let size = 0;
    let movedInPart = 0;
    let low = to;
    let high = from;
    for (let i = 0; i < count; i++) {
      const edge = getI32(list, i);
      if (!v128.any_true(v128.and(lane, half ? f32x4.ge(highOf(edge), middle) : f32x4.lt(lowOf(edge), middle))))
        continue;
      setI32(part, size++, edge);
      movedInPart += i32(i < moved);
      low = f32x4.pmin(low, lowOf(edge));
      high = f32x4.pmax(high, highOf(edge));
    }
    low = f32x4.pmax(low, half ? v128.bitselect(middle, from, lane) : from);
    high = f32x4.pmin(high, half ? to : v128.bitselect(middle, to, lane));
    search(part, size, movedInPart, low, high, size < count - count / 8 || size > 16 * LEAF_SIZE);
  }
}

/** Of two triangles that cross, marks the one that changed last as faulty. Two that have not moved are not compared. */
export function markCrossings(triangles: i32): void {
  let count = 0;
  let moved = 0;
  let from = f32x4.splat(Infinity);
  let to = f32x4.splat(-Infinity);
  for (let edge = 0; edge < 4 * triangles; edge += 4) {
    if (marksAt(edge) & Mark.Dead) continue;
    const a = placeOf(vertexAt(edge));
    const b = placeOf(vertexAt(edge + 1));
    const c = placeOf(vertexAt(edge + 2));
    v128.store(at(boxes, 3 * edge), f32x4.pmin(f32x4.pmin(a, b), c));
    v128.store(at(boxes, 3 * edge), f32x4.pmax(f32x4.pmax(a, b), c), 16);
    v128.store(at(boxes, 3 * edge), unit(normalAt(edge)), 32);
    from = f32x4.pmin(from, lowOf(edge));
    to = f32x4.pmax(to, highOf(edge));
    setI32(lists, count++, edge);
    if (!(marksAt(edge) & Mark.Moved)) continue;
    setI32(lists, count - 1, getI32(lists, moved));
    setI32(lists, moved++, edge);
    mark(edge, 0, Mark.Moved);
  }
  search(lists, count, moved, from, to, true);
}
