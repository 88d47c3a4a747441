// The given mesh, scaled to a size of about 1. It never changes, and all that replaces it is measured against it.

import { at, getF64, getI32, setI32 } from '../wasm/memory.wasm';
import { enlist, firstSpoke, next, pair, previous, turned } from './half-edges.wasm';
import { Kind, Mark, NONE, Vertex } from './layout';
import { dot, greater, isSharp, minus, normalOf, plus, squared, unit, vectorAt } from './vectors.wasm';

/** A few roundings of float32. */
export const NOISE: f32 = 2e-7;

let points: usize = 0;
let corners: usize = 0;
let kinds: usize = 0;
export let normals: usize = 0;
export let twins: usize = 0;
export let leaving: usize = 0;
/** The thinned mesh. */
export let vertices: usize = 0;
export let triangles: usize = 0;
export let tolerance: f32 = 0;
/** A triangle this near a side of the box counts as in it. */
export let slack: f32 = 0;
/** Whether the rims are only where a stream was cut. */
export let isCut = false;
/** The box that vertices stay in. */
export let low = f32x4.splat(0);
export let high = f32x4.splat(0);

function vectorIn(job: usize, first: i32): v128 {
  return f32x4(f32(getF64(job, first)), f32(getF64(job, first + 1)), f32(getF64(job, first + 2)), 0);
}

/** A job is these numbers, each a float64. */
export function open(job: usize): void {
  points = usize(getF64(job, 0));
  normals = usize(getF64(job, 1));
  kinds = usize(getF64(job, 2));
  corners = usize(getF64(job, 3));
  twins = corners + 16;
  leaving = usize(getF64(job, 4));
  vertices = usize(getF64(job, 5));
  triangles = usize(getF64(job, 6));
  tolerance = f32(getF64(job, 7));
  slack = f32(getF64(job, 8));
  isCut = getF64(job, 9) !== 0;
  low = vectorIn(job, 10);
  high = vectorIn(job, 13);
}

export function pointOf(vertex: i32): v128 {
  return vectorAt(points, vertex);
}

export function cornerAt(edge: i32): i32 {
  return getI32(corners, edge);
}

export function kindOf(vertex: i32): i32 {
  return load<u8>(kinds + usize(vertex));
}

export function recordOf(records: usize, vertex: i32): usize {
  return at(records, vertex * Vertex.Words);
}

export function listEdges(chunk: i32, _seat: i32, span: i32, count: i32, job: usize): void {
  open(job);
  for (let t = chunk * span, end = min(count, t + span); t < end; t++) enlist(corners, twins, leaving, 8 * t);
}

/** Leaves each vertex's count of triangles where its normal will be. */
export function pairEdges(chunk: i32, seat: i32, span: i32, count: i32, job: usize, arriving: usize): void {
  open(job);
  for (let vertex = chunk * span, end = min(count, vertex + span); vertex < end; vertex++)
    setI32(normals, 4 * vertex, pair(corners, twins, leaving, at(arriving, seat * count), vertex));
}

function normalAt(edge: i32): v128 {
  return normalOf(pointOf(cornerAt(edge)), pointOf(cornerAt(next(edge))), pointOf(cornerAt(previous(edge))));
}

/** Finds a vertex's normal, and returns its kind. */
function study(vertex: i32): i32 {
  if (getI32(leaving, vertex) === NONE) return isCut ? Kind.Rim : 0;
  if (getI32(normals, 4 * vertex) === NONE) return Kind.Broken | Kind.Rim;
  const first = firstSpoke(twins, getI32(leaving, vertex));
  setI32(leaving, vertex, first);
  const isOnRim = getI32(twins, first) === NONE;
  let kind = isOnRim ? Kind.Rim : 0;
  let before = normalAt(isOnRim ? first : getI32(twins, first));
  let sum = f32x4.splat(0);
  let count = 0;
  for (let edge = first; edge !== NONE; edge = turned(twins, edge, first), count++) {
    const normal = normalAt(edge);
    if (isSharp(before, normal)) kind |= Kind.Sharp;
    sum = plus(sum, (before = normal));
  }
  if (count !== getI32(normals, 4 * vertex) || (count < 3 && !isOnRim)) return Kind.Broken | Kind.Rim;
  v128.store(at(normals, 4 * vertex), (sum = unit(sum)));
  let longest: f32 = 0;
  let rise: f32 = 0;
  for (let edge = first; edge !== NONE && rise < NOISE; edge = turned(twins, edge, first)) {
    const spoke = minus(pointOf(cornerAt(next(edge))), pointOf(vertex));
    longest = greater(longest, squared(spoke));
    rise = greater(rise, abs(dot(spoke, sum)));
  }
  return kind === 0 && rise < NOISE && rise * rise < 1e-8 * longest ? Kind.Level : kind;
}

/** Also starts the thinned mesh with a copy of each vertex. */
export function studyVertices(chunk: i32, _seat: i32, span: i32, count: i32, job: usize): void {
  open(job);
  for (let vertex = chunk * span, end = min(count, vertex + span); vertex < end; vertex++) {
    store<u8>(kinds + usize(vertex), study(vertex));
    v128.store(recordOf(vertices, vertex), pointOf(vertex));
    v128.store(at(recordOf(vertices, vertex), Vertex.Untried), i32x4(0, NONE, 0, 0));
  }
}

/** A bit for each side of the box that a vertex lies in. */
function sidesAt(vertex: i32): i32 {
  const lows = i32x4.bitmask(f32x4.le(minus(pointOf(vertex), low), f32x4.splat(slack)));
  return (lows & 7) | ((i32x4.bitmask(f32x4.le(minus(high, pointOf(vertex)), f32x4.splat(slack))) & 7) << 3);
}

/** Starts the thinned mesh with a copy of each triangle from `first` on, marked with its face. */
export function copyTriangles(chunk: i32, _seat: i32, span: i32, count: i32, job: usize, first: i32): void {
  open(job);
  for (let t = chunk * span, end = min(count, t + span); t < end; t++) {
    let sides = 63;
    let kind = 0;
    for (let edge = 8 * (first + t); edge < 8 * (first + t) + 3; edge++) {
      sides &= sidesAt(cornerAt(edge));
      kind |= kindOf(cornerAt(edge));
    }
    const face = sides ? 1 + ctz(sides) : kind & Kind.Level ? Mark.Face : 0;
    v128.store(at(triangles, 4 * t), i32x4.replace_lane(vectorAt(corners, 2 * (first + t)), 3, face));
  }
}
