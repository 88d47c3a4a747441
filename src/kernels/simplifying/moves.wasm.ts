// Whether an edge may collapse, and where to. The vertex that stays moves so that the volume is as it was, after
// Lindstrom and Turk.

import { at, getI32, leastLane, setI32 } from '../wasm/memory.wasm';
import { collapse, cornerRecord, gather, isRim, kindAt, marksAt, MOST_SPOKES, normalAt, placeOf } from './block.wasm';
import { setWord, slopes, take, twins, vertexAt, wayAlong, wordOf } from './block.wasm';
import { isInCell } from './cells.wasm';
import { boundFor, boundOf } from './fit.wasm';
import { next, previous } from './half-edges.wasm';
import { FULL_BOUND, Kind, Mark, NONE, UNMEASURED, Vertex } from './layout';
import { high, low, NOISE, slack, tolerance } from './original.wasm';
import { sparesSpecks } from './specks.wasm';
import { cross, dot, greater, isParallel, isSharp, minus, plus, scaled, squared, unit, vectorAt } from './vectors.wasm';

/** One collapse may turn a triangle this far, as a cosine. */
const TURN_COSINE: f32 = 0.3;
/** A triangle's height over its longest side. Programs that read float32 get no sound normal from thinner ones. */
const LEAST_PLUMPNESS: f32 = 0.02;
/** A collapse's cost counts by this much toward the doubt that has its triangles measured at once. */
const DOUBT_A_COST: f32 = 0.6;

/** The spokes of the vertex that stays; then those of both, the kept ones first. */
let farSpokes: usize = 0;
let fan: usize = 0;
let kept = 0;
let fanSize = 0;
let fanMarks = 0;
let bounds: usize = 0;
let merged: usize = 0;
/** For each vertex, the last test that found it next to the vertex that goes. */
let visits: usize = 0;
let visit = 0;

export function prepareMoves(vertexCount: i32): void {
  farSpokes = take(4 * MOST_SPOKES);
  fan = take(8 * MOST_SPOKES);
  bounds = take(8 * MOST_SPOKES);
  merged = take(4 * Vertex.Words);
  memory.fill((visits = take(4 * vertexCount)), 0, 4 * vertexCount);
  visit = 0;
}

/** A bit for each spoke on a flat face's outline or, if there is no flat face, on a sharp edge. */
export function creasesOf(list: usize, count: i32, hasFace: bool): i32 {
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
function keepsTopology(edge: i32, spokes: usize, count: i32, farCount: i32): bool {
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
  plane = unit(cross(wayAlong(getI32(farSpokes, ctz(creases))), wayAlong(getI32(farSpokes, 31 - clz(creases)))));
  const within = cross(plane, cross(gradient, plane));
  return squared(within) * 4 > squared(gradient) ? within : gradient;
}

function isInSidesOfBox(): bool {
  for (let i = 0; i < fanSize; i++) if ((marksAt(getI32(fan, i)) & Mark.Face) % Mark.Face === 0) return false;
  return true;
}

/** Fills `merged`. False if the volume cannot be kept. */
function findPlace(staying: i32, farCount: i32): bool {
  let place = placeOf(staying);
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
  const forgiven = fanMarks & Mark.Face && isInSidesOfBox() ? slack + NOISE : NOISE;
  if (volume * volume > forgiven * forgiven * squared(gradient) && !(kindAt(staying) & Kind.Rim)) {
    const way = freedomOf(staying, farCount, gradient);
    place = plus(place, scaled(way, volume / dot(way, gradient)));
  }
  v128.store(merged, place);
  setI32(merged, Vertex.Number, wordOf(staying, Vertex.Number));
  return i32x4.all_true(v128.and(f32x4.ge(place, low), f32x4.le(place, high))) && isInCell(place);
}

function squaredPlumpness(head: v128, tail: v128): f32 {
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
    const plumpness = squaredPlumpness(head, tail);
    if (!(plumpness > 0)) return false;
    if (plumpness < thinnest) thinnest = plumpness;
  }
  if (thinnest === LEAST_PLUMPNESS * LEAST_PLUMPNESS) return true;
  for (let i = 0; i < fanSize; i++) {
    const spoke = getI32(fan, i);
    if (!(squaredPlumpness(wayAlong(spoke), f32x4.neg(wayAlong(previous(spoke)))) > thinnest)) return true;
  }
  return false;
}

/** Whether a side of a kept triangle will be on a rim. A dying triangle hands on what lies beyond it. */
function willBeRim(side: i32, edge: i32): i32 {
  const twin = getI32(twins, side);
  if (twin === NONE) return 1;
  const across = twin >> 3 === edge >> 3 ? edge : getI32(twins, edge);
  return i32(twin >> 3 === across >> 3 && isRim(twin === next(across) ? previous(across) : next(across)));
}

/** About how far an edge lies from the original, taken as the cubic with these slopes, at four places along it. */
function sagOf(way: v128, start: v128, end: v128): f32 {
  let heights = scaled(f32x4(0.141, 0.141, 0.102, 0.047), dot(way, start));
  heights = minus(heights, scaled(f32x4(0.047, 0.102, 0.141, 0.141), dot(way, end)));
  heights = plus(heights, scaled(f32x4(0.75, 0.58, 0.42, 0.25), f32x4.extract_lane(start, 3)));
  heights = plus(heights, scaled(f32x4(0.25, 0.42, 0.58, 0.75), f32x4.extract_lane(end, 3)));
  return -leastLane(f32x4.neg(f32x4.abs(heights)));
}

/**
 * Fills `bounds`. Measuring is slow and most triangles are soon replaced, so only those in doubt are measured now, and
 * the others if they last. False if one is misshapen, is too far off, or looks it.
 */
function seemsToFit(edge: i32, slope: v128, shift: i32, safeSag: f32): bool {
  const kind = kindAt(vertexAt(next(edge)));
  let doubts: i64 = 0;
  for (let i = 0; i < kept; i++) {
    const spoke = getI32(fan, i);
    const head = vertexAt(next(spoke));
    const sag = sagOf(minus(placeOf(head), v128.load(merged)), slope, vectorAt(slopes, head));
    const isRough = (kindAt(head) | kind) & Kind.Sharp;
    if (!isRough && sag > tolerance) return false;
    // A triangle that keeps its anchors keeps its patch, unless it comes to lie on a rim.
    const isSame = i32(vertexAt(spoke) !== vertexAt(edge)) & i32(!(kind & Kind.Rim));
    setI32(bounds, i, select(min(UNMEASURED, (marksAt(spoke) & ~Mark.All) + shift), UNMEASURED, isSame));
    const isDoubted = i32((isRough | (marksAt(spoke) & Mark.Doubtful)) !== 0) | i32(sag > safeSag);
    doubts |= i64(isDoubted & i32(getI32(bounds, i) > FULL_BOUND)) << i;
  }
  if (!keepsShapes()) return false;
  for (; doubts; doubts &= doubts - 1) {
    const i = i32(ctz(doubts));
    const spoke = getI32(fan, i);
    const rims = willBeRim(spoke, edge) | (i32(isRim(next(spoke))) << 1) | (willBeRim(previous(spoke), edge) << 2);
    setI32(bounds, i, boundOf(merged, cornerRecord(next(spoke)), cornerRecord(previous(spoke)), rims));
    if (getI32(bounds, i) > FULL_BOUND) return false;
  }
  return true;
}

/** A vertex whose fan has changed is tried afresh, but only in the next sweep, so that triangles grow evenly. */
function wake(vertex: i32, sweep: i32): void {
  setWord(vertex, Vertex.Untried, 0);
  setWord(vertex, Vertex.Sweep, max(sweep, wordOf(vertex, Vertex.Sweep)));
}

/** Collapses one of a vertex's `spokes`, if that is allowed. */
export function tryEdge(edge: i32, spokes: usize, count: i32, cost: f32, sweep: i32): bool {
  const staying = vertexAt(next(edge));
  const farCount = gather(staying, farSpokes);
  if (!farCount || !keepsTopology(edge, spokes, count, farCount) || !findPlace(staying, farCount)) return false;
  const shift = minus(v128.load(merged), placeOf(staying));
  const rise = f32x4.extract_lane(vectorAt(slopes, staying), 3) + dot(vectorAt(slopes, staying), shift);
  const slope = f32x4.replace_lane(vectorAt(slopes, staying), 3, rise);
  if (abs(rise) > tolerance || !sparesSpecks(fan, fanSize, v128.load(merged))) return false;
  if (!seemsToFit(edge, slope, boundFor(sqrt(squared(shift))), (1 - DOUBT_A_COST * cost) * tolerance)) return false;
  collapse(edge, v128.load(merged), fan, kept, fanSize, bounds);
  v128.store(at(slopes, 4 * staying), slope);
  for (let i = 0; i < kept; i++) wake(vertexAt(next(getI32(fan, i))), sweep);
  wake(staying, sweep);
  return true;
}
