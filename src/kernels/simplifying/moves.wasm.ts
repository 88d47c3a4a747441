// Which edge of a vertex collapses, and where to. The merged vertex is placed so that the volume stays as it was,
// after Lindstrom and Turk.

import { at, getF32, getI32, setF32, setI32 } from '../wasm/memory.wasm';
import { collapse, gather, isRim, kindAt, LOCKED, marksAt, MOST_SPOKES, normalAt, placeOf } from './block.wasm';
import { records, setWord, take, twins, vertexAt, wordOf } from './block.wasm';
import { isInCell } from './cells.wasm';
import { squaredDeviation } from './fit.wasm';
import { next, previous } from './half-edges.wasm';
import { Kind, Mark, NONE, Vertex } from './layout';
import { high, low, nearestFrom, NOISE, pointOf, recordOf, slack, tolerance } from './original.wasm';
import { sparesSpecks } from './specks.wasm';
import { cross, dot, dots, greater, isParallel, isSharp, minus, plus, scaled, squared, unit } from './vectors.wasm';

/** One collapse may turn a triangle this far, as a cosine. */
const TURN_COSINE: f32 = 0.3;
/** A triangle's height over its longest side. Programs that read float32 get no sound normal from thinner ones. */
const LEAST_PLUMPNESS: f32 = 0.02;
/** In tolerances: the most that an edge's length adds to its cost, and the length that adds half of that. */
const LENGTH_COST: f32 = 0.25;
const HALF_COST_LENGTH: f32 = 100;
/** A collapse that costs less will seldom pass the tolerance, so its triangles are measured only if they last. */
const SAFE_COST: f32 = 0.6;

/** The greatest squared bound of any triangle that was accepted. */
export let worst: f32 = 0;
/** The spokes of the vertex that goes and of the one that stays; then those of both, the kept ones first. */
let spokes: usize = 0;
let farSpokes: usize = 0;
let fan: usize = 0;
let kept = 0;
let fanSize = 0;
let fanMarks = 0;
let costs: usize = 0;
let merged: usize = 0;
/** For each vertex, the last test that found it next to the vertex that goes. */
let visits: usize = 0;
let visit = 0;

export function prepareMoves(vertexCount: i32): void {
  spokes = take(4 * MOST_SPOKES);
  farSpokes = take(4 * MOST_SPOKES);
  fan = take(8 * MOST_SPOKES);
  costs = take(4 * MOST_SPOKES);
  merged = take(4 * Vertex.Words);
  memory.fill((visits = take(4 * vertexCount)), 0, 4 * vertexCount);
  visit = 0;
  worst = 0;
}

/** Whether a triangle lies within the tolerance, with the record `apex` at the start of its half-edge. */
export function fits(apex: usize, edge: i32, rims: i32): bool {
  const b = recordOf(records, vertexAt(next(edge)));
  const bound = squaredDeviation(apex, b, recordOf(records, vertexAt(previous(edge))), rims);
  if (bound < Infinity) worst = greater(worst, bound);
  return bound < Infinity;
}

/** A bit for each spoke on a flat face's outline or, if there is no flat face, on a sharp edge. */
function creasesOf(list: usize, count: i32, hasFace: bool): i32 {
  let creases = 0;
  for (let i = 0; i < count; i++) {
    const edge = getI32(list, i);
    if (isRim(edge)) continue;
    const twin = getI32(twins, edge);
    const face = marksAt(edge) & Mark.Face;
    let isCrease = face !== (marksAt(twin) & Mark.Face);
    if (!hasFace) isCrease = (kindAt(vertexAt(twin)) & Kind.Sharp) !== 0 && isSharp(normalAt(edge), normalAt(twin));
    else if (!isCrease && face === Mark.Face) isCrease = !isParallel(normalAt(edge), normalAt(twin), 2e-3);
    creases |= i32(isCrease) << i;
  }
  return creases;
}

/** Fills `fan`. False unless the ends of the edge share no neighbours but those across it: the link condition. */
function keepsTopology(edge: i32, count: i32, farCount: i32): bool {
  const gone = vertexAt(edge);
  const staying = vertexAt(next(edge));
  const dying = isRim(edge) ? 1 : 2;
  fanSize = count + farCount - dying;
  let last = fanSize;
  let shared = 0;
  kept = fanMarks = 0;
  setI32(visits, vertexAt(next(getI32(spokes, 0))), ++visit);
  for (let i = 0; i < count; i++) {
    const spoke = getI32(spokes, i);
    const tail = vertexAt(previous(spoke));
    setI32(visits, tail, visit);
    setI32(fan, spoke === edge || tail === staying ? --last : kept++, spoke);
    fanMarks |= marksAt(spoke);
  }
  if (isRim(getI32(farSpokes, 0))) shared = i32(getI32(visits, vertexAt(next(getI32(farSpokes, 0)))) === visit);
  for (let i = 0; i < farCount; i++) {
    const spoke = getI32(farSpokes, i);
    const tail = vertexAt(previous(spoke));
    shared += i32(getI32(visits, tail) === visit);
    if (tail !== gone && vertexAt(next(spoke)) !== gone) setI32(fan, kept++, spoke);
    fanMarks |= marksAt(spoke);
  }
  return shared === dying && kept >= (isRim(getI32(farSpokes, 0)) ? 1 : 3);
}

/** The way in which the merged vertex may move: along `gradient`, but within a flat face or a crease's own plane. */
function freedomOf(staying: i32, farCount: i32, gradient: v128): v128 {
  let plane = f32x4.splat(0);
  if (fanMarks & Mark.Face) {
    for (let i = 0; i < fanSize; i++) {
      const face = marksAt(getI32(fan, i)) & Mark.Face;
      if (!face) continue;
      const axes = i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat((face - 1) % 3));
      const normal = face === Mark.Face ? unit(normalAt(getI32(fan, i))) : v128.and(axes, f32x4.splat(1));
      if (squared(cross(plane, normal)) > 4e-6) return f32x4.splat(0);
      plane = normal;
    }
    return cross(plane, cross(gradient, plane));
  }
  const creases = kindAt(staying) & Kind.Sharp ? creasesOf(farSpokes, farCount, false) : 0;
  if (popcnt(creases) !== 2) return gradient;
  const one = minus(placeOf(vertexAt(next(getI32(farSpokes, ctz(creases))))), placeOf(staying));
  plane = unit(cross(one, minus(placeOf(vertexAt(next(getI32(farSpokes, 31 - clz(creases))))), placeOf(staying))));
  const within = cross(plane, cross(gradient, plane));
  return squared(within) * 4 > squared(gradient) ? within : gradient;
}

/** Fills `merged`. False if the volume cannot be kept. */
function findPlace(gone: i32, staying: i32, farCount: i32): bool {
  let anchor = wordOf(staying, Vertex.Anchor);
  let place = placeOf(staying);
  if (!(fanMarks & Mark.Face) && !kindAt(staying)) {
    if (gone > staying) anchor = nearestFrom(anchor, scaled(plus(place, placeOf(gone)), 0.5));
    place = pointOf(anchor);
  }
  // Six times the volume under the old triangles, seen from the place, and its gradient under the new ones.
  let terms = f32x4.splat(0);
  let gradient = f32x4.splat(0);
  for (let i = 0; i < fanSize; i++) {
    const spoke = getI32(fan, i);
    const head = minus(placeOf(vertexAt(next(spoke))), place);
    const normal = cross(head, minus(placeOf(vertexAt(previous(spoke))), place));
    terms = plus(terms, f32x4.mul(normal, minus(placeOf(vertexAt(spoke)), place)));
    if (i < kept) gradient = plus(gradient, normal);
  }
  const volume = dot(terms, f32x4.splat(1));
  const forgiven = fanMarks & Mark.Face && isInOneSide() ? slack + NOISE : NOISE;
  if (volume * volume > forgiven * forgiven * squared(gradient) && !(kindAt(staying) & Kind.Rim)) {
    const way = freedomOf(staying, farCount, gradient);
    place = plus(place, scaled(way, volume / dot(way, gradient)));
  }
  v128.store(merged, place);
  setI32(merged, Vertex.Anchor, anchor);
  const isInBox = i32x4.all_true(v128.and(f32x4.ge(place, low), f32x4.le(place, high)));
  return isInBox && isInCell(place) && squared(minus(place, pointOf(anchor))) <= tolerance * tolerance;
}

function isInOneSide(): bool {
  for (let i = 0; i < fanSize; i++) if ((marksAt(getI32(fan, i)) & Mark.Face) % Mark.Face === 0) return false;
  return true;
}

/** Squared, as is `LEAST_PLUMPNESS` where they are compared. */
function plumpnessOf(head: v128, tail: v128): f32 {
  const longest = greater(greater(squared(head), squared(tail)), squared(minus(head, tail)));
  return squared(cross(head, tail)) / (longest * longest);
}

/** No triangle may fold over, or become a sliver worse than the fan has. */
function keepsShapes(): bool {
  let thinnest = LEAST_PLUMPNESS * LEAST_PLUMPNESS;
  for (let i = 0; i < kept; i++) {
    const spoke = getI32(fan, i);
    const head = minus(placeOf(vertexAt(next(spoke))), v128.load(merged));
    const tail = minus(placeOf(vertexAt(previous(spoke))), v128.load(merged));
    const before = normalAt(spoke);
    const after = cross(head, tail);
    const along = dot(before, after);
    if (along * abs(along) < TURN_COSINE * TURN_COSINE * squared(before) * squared(after)) return false;
    const plumpness = plumpnessOf(head, tail);
    if (!(plumpness > 0)) return false;
    if (plumpness < thinnest) thinnest = plumpness;
  }
  if (thinnest === LEAST_PLUMPNESS * LEAST_PLUMPNESS) return true;
  for (let i = 0; i < fanSize; i++) {
    const spoke = getI32(fan, i);
    const apex = placeOf(vertexAt(spoke));
    const head = minus(placeOf(vertexAt(next(spoke))), apex);
    if (!(plumpnessOf(head, minus(placeOf(vertexAt(previous(spoke))), apex)) > thinnest)) return true;
  }
  return false;
}

/** Whether a side of a kept triangle will be on a rim. A dying triangle hands on what lies beyond it. */
function willBeRim(side: i32, edge: i32): i32 {
  const twin = getI32(twins, side);
  if (twin === NONE) return 1;
  const across = twin >> 2 === edge >> 2 ? edge : getI32(twins, edge);
  return i32(twin >> 2 === across >> 2 && isRim(twin === next(across) ? previous(across) : next(across)));
}

function tryEdge(edge: i32, count: i32, cost: f32, sweep: i32): bool {
  const staying = vertexAt(next(edge));
  const farCount = gather(staying, farSpokes);
  if (!farCount || !keepsTopology(edge, count, farCount) || !findPlace(vertexAt(edge), staying, farCount)) return false;
  if (!keepsShapes() || !sparesSpecks(fan, fanSize, v128.load(merged))) return false;
  const isTight = cost > SAFE_COST || (fanMarks & Mark.Tight) !== 0;
  for (let i = 0; isTight && i < kept; i++) {
    const spoke = getI32(fan, i);
    const rims = willBeRim(spoke, edge) | (i32(isRim(next(spoke))) << 1) | (willBeRim(previous(spoke), edge) << 2);
    if (!fits(merged, spoke, rims)) return false;
  }
  collapse(edge, merged, fan, kept, fanSize, isTight ? Mark.Tight : Mark.Unmeasured);
  for (let i = 0; i < kept; i++) wake(vertexAt(next(getI32(fan, i))), sweep);
  wake(staying, sweep);
  return true;
}

/** A vertex whose fan has changed is tried afresh, but only in the next sweep, so that triangles grow evenly. */
function wake(vertex: i32, sweep: i32): void {
  setWord(vertex, Vertex.Untried, 0);
  setWord(vertex, Vertex.Sweep, max(sweep, wordOf(vertex, Vertex.Sweep)));
}

/** Fills `costs` with about how far the surface shifts, in tolerances. A vertex on a rim or a crease stays on it. */
function price(vertex: i32, count: i32): void {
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
  const hasFace = (marks & Mark.Face) !== 0;
  const creases = hasFace || kindAt(vertex) & Kind.Sharp ? creasesOf(spokes, count, hasFace) : 0;
  let allowed = creases === 0 ? -1 : hasFace && popcnt(creases) !== 2 ? 0 : creases;
  if (isRim(getI32(spokes, 0))) allowed = i32(creases === 0);
  const weight = f32x4.extract_lane(xs, 0) + f32x4.extract_lane(ys, 1) + f32x4.extract_lane(zs, 2) + 1e-37;
  for (let i = 0; i < count; i++) {
    const end = vertexAt(next(getI32(spokes, i)));
    const way = scaled(minus(placeOf(end), placeOf(vertex)), 1 / tolerance);
    const length = sqrt(squared(way));
    const rise = sqrt(greater(0, dot(way, dots(way, xs, ys, zs)) / weight - NOISE * length * length));
    const cost = rise + (LENGTH_COST * length) / (HALF_COST_LENGTH + length);
    setF32(costs, i, (allowed >> i) & 1 && wordOf(end, Vertex.Sweep) !== LOCKED ? cost : Infinity);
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
    if (tryEdge(getI32(spokes, cheapest), count, least, sweep)) return true;
    setF32(costs, cheapest, Infinity);
  }
}
