// Which edge of a vertex collapses.

import { at, getF32, getI32, setF32 } from '../wasm/memory.wasm';
import { gather, isRim, kindAt, LOCKED, marksAt, MOST_SPOKES, normalAt, records, take } from './block.wasm';
import { vertexAt, wayAlong, wordOf } from './block.wasm';
import { next } from './half-edges.wasm';
import { Kind, Mark, Vertex } from './layout';
import { creasesOf, tryEdge } from './moves.wasm';
import { NOISE, recordOf, tolerance } from './original.wasm';
import { cross, dot, dots, greater, minus, plus, scaled, squared } from './vectors.wasm';

/** In tolerances: the most that an edge's length adds to its cost, and the length that adds half of that. */
const LENGTH_COST: f32 = 0.25;
const HALF_COST_LENGTH: f32 = 100;
/** Of cutting a flat face's corner by the tolerance, which hardly shifts a surface that meets the face gently. */
const OUTLINE_COST: f32 = 2;

let spokes: usize = 0;
let costs: usize = 0;

export function preparePricing(): void {
  spokes = take(4 * MOST_SPOKES);
  costs = take(4 * MOST_SPOKES);
}

/** Fills `costs` with about how far the surface shifts, in tolerances. A vertex on a rim or a crease stays on it. */
function price(vertex: i32, count: i32): void {
  // The sum of the squared heights over the fan's planes, as a matrix.
  let xs = f32x4.splat(0);
  let ys = xs;
  let zs = xs;
  let marks = 0;
  for (let i = 0; i < count; i++) {
    const normal = normalAt(getI32(spokes, i));
    xs = plus(xs, scaled(normal, f32x4.extract_lane(normal, 0)));
    ys = plus(ys, scaled(normal, f32x4.extract_lane(normal, 1)));
    zs = plus(zs, scaled(normal, f32x4.extract_lane(normal, 2)));
    marks |= marksAt(getI32(spokes, i));
  }
  const weight = f32x4.extract_lane(xs, 0) + f32x4.extract_lane(ys, 1) + f32x4.extract_lane(zs, 2) + 1e-37;
  const hasFace = (marks & Mark.Face) !== 0;
  const creases = hasFace || kindAt(vertex) & Kind.Sharp ? creasesOf(spokes, count, hasFace) : 0;
  let allowed = creases === 0 ? -1 : hasFace && popcnt(creases) !== 2 ? 0 : creases;
  if (isRim(getI32(spokes, 0))) allowed = i32(creases === 0);
  let bend: f32 = 0;
  if (hasFace && popcnt(creases) === 2) {
    const one = wayAlong(getI32(spokes, ctz(creases)));
    const other = wayAlong(getI32(spokes, 31 - clz(creases)));
    bend = (OUTLINE_COST * sqrt(squared(cross(one, other)) / squared(minus(one, other)))) / tolerance;
  }
  for (let i = 0; i < count; i++) {
    const way = scaled(wayAlong(getI32(spokes, i)), 1 / tolerance);
    const length = sqrt(squared(way));
    const rise = sqrt(greater(0, dot(way, dots(way, xs, ys, zs)) / weight - NOISE * length * length));
    const cost = greater(rise, bend) + (LENGTH_COST * length) / (HALF_COST_LENGTH + length);
    const isFree = wordOf(vertexAt(next(getI32(spokes, i))), Vertex.Sweep) !== LOCKED;
    setF32(costs, i, (allowed >> i) & i32(isFree) ? cost : Infinity);
  }
}

/** Collapses the cheapest edge of a vertex that has not failed yet, if one within the budget is allowed. */
export function tryVertex(vertex: i32, budget: f32, sweep: i32): bool {
  const untried = at(recordOf(records, vertex), Vertex.Untried);
  const count = gather(vertex, spokes);
  if (count) price(vertex, count);
  while (true) {
    let cheapest = 0;
    let least: f32 = Infinity;
    for (let i = 0; i < count; i++) {
      const isBetter = i32(getF32(costs, i) >= load<f32>(untried)) & i32(getF32(costs, i) < least);
      cheapest = select(i, cheapest, isBetter);
      least = select(getF32(costs, i), least, isBetter);
    }
    store<f32>(untried, least);
    if (least > budget) return false;
    if (tryEdge(getI32(spokes, cheapest), spokes, count, least, sweep)) return true;
    setF32(costs, cheapest, Infinity);
  }
}
