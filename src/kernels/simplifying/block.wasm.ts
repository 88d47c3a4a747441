// A seat's own copy of one block of the thinned mesh, in which edges collapse, and collapses can be taken back.
// A triangle's spare words are its marks, and the address of its last collapse in the log or 0.

import { getI32, setF32, setI32 } from '../wasm/memory.wasm';
import { firstSpoke, next, previous, turned } from './half-edges.wasm';
import { Kind, Mark, NONE, Vertex } from './layout';
import { kindOf, recordOf } from './original.wasm';
import { minus, normalOf } from './vectors.wasm';

export const MOST_SPOKES = 32;
/** The `Sweep` of a vertex that may neither move nor go. */
export const LOCKED = 1 << 30;
/**
 * An entry of the log is the place of the vertex that stayed, the edge, a count, and the vertex that went; then for each
 * triangle its spoke (negated if that left the vertex that went), its marks and its last collapse before.
 */
const HEAD_BYTES = 28;
const TRIANGLE_BYTES = 12;
const LOG_BYTES_A_TRIANGLE = 96;

export let corners: usize = 0;
export let twins: usize = 0;
export let leaving: usize = 0;
export let records: usize = 0;
/** For each vertex, its anchor's normal and then how far it stands over its anchor. */
export let slopes: usize = 0;
let log: usize = 0;
let logEnd: usize = 0;
let free: usize = 0;

export function take(bytes: i32): usize {
  free += usize(bytes + 63) & ~63;
  return free - (usize(bytes + 63) & ~63);
}

export function layOut(scratch: usize, triangles: i32): void {
  free = scratch;
  corners = take(32 * triangles);
  twins = corners + 16;
  leaving = take(12 * triangles);
  records = take(12 * Vertex.Words * triangles);
  slopes = take(48 * triangles);
  log = take(LOG_BYTES_A_TRIANGLE * triangles);
  logEnd = take(HEAD_BYTES + 2 * MOST_SPOKES * TRIANGLE_BYTES);
}

export function isLogFull(): bool {
  return log > logEnd;
}

export function vertexAt(edge: i32): i32 {
  return getI32(corners, edge);
}

export function cornerRecord(edge: i32): usize {
  return recordOf(records, vertexAt(edge));
}

export function wordOf(vertex: i32, word: i32): i32 {
  return getI32(recordOf(records, vertex), word);
}

export function setWord(vertex: i32, word: i32, value: i32): void {
  setI32(recordOf(records, vertex), word, value);
}

export function placeOf(vertex: i32): v128 {
  return v128.load(recordOf(records, vertex));
}

export function kindAt(vertex: i32): i32 {
  return kindOf(wordOf(vertex, Vertex.Number));
}

export function wayAlong(edge: i32): v128 {
  return minus(placeOf(vertexAt(next(edge))), placeOf(vertexAt(edge)));
}

export function normalAt(edge: i32): v128 {
  return normalOf(placeOf(vertexAt(edge)), placeOf(vertexAt(next(edge))), placeOf(vertexAt(previous(edge))));
}

/** The marks of a half-edge's triangle. */
export function marksAt(edge: i32): i32 {
  return getI32(corners, edge | 3);
}

export function mark(edge: i32, added: i32, removed: i32): void {
  setI32(corners, edge | 3, (marksAt(edge) & ~removed) | added);
}

export function lastCollapseAt(edge: i32): usize {
  return usize(getI32(twins, edge | 3));
}

export function isRim(edge: i32): bool {
  return getI32(twins, edge) === NONE;
}

/** Lists the half-edges that leave a vertex, counter-clockwise. Returns their count, or 0 if there are too many. */
export function gather(vertex: i32, spokes: usize): i32 {
  const first = kindAt(vertex) & Kind.Rim ? firstSpoke(twins, getI32(leaving, vertex)) : getI32(leaving, vertex);
  let count = 0;
  for (let edge = first; edge !== NONE; edge = turned(twins, edge, first)) {
    if (count === MOST_SPOKES) return 0;
    setI32(spokes, count++, edge);
  }
  return count;
}

function join(one: i32, other: i32): void {
  if (one !== NONE) setI32(twins, one, other);
  if (other !== NONE) setI32(twins, other, one);
}

/**
 * Merges the start of an edge into its end, which moves to `place`. `fan` has a spoke of each triangle at either, the
 * `kept` ones first, and `bounds` has theirs.
 */
export function collapse(edge: i32, place: v128, fan: usize, kept: i32, count: i32, bounds: usize): void {
  const staying = vertexAt(next(edge));
  const entry = log;
  setF32(recordOf(records, vertexAt(edge)), Vertex.Untried, Infinity);
  v128.store(entry, placeOf(staying));
  setI32(entry, 4, edge);
  setI32(entry, 6, vertexAt(edge));
  setI32(entry, 5, count);
  log += HEAD_BYTES + TRIANGLE_BYTES * count;
  for (let i = 0, saved = entry + HEAD_BYTES; i < count; i++, saved += TRIANGLE_BYTES) {
    const spoke = getI32(fan, i);
    setI32(saved, 0, select(spoke, ~spoke, vertexAt(spoke) === staying));
    setI32(saved, 1, marksAt(spoke));
    setI32(saved, 2, i32(lastCollapseAt(spoke)));
    setI32(twins, spoke | 3, i32(entry));
    mark(spoke, select(Mark.Moved | getI32(bounds, i), Mark.Dead, i < kept), ~Mark.Face);
    setI32(corners, spoke, staying);
  }
  for (let side = 0, dying = edge; side < 2 && dying !== NONE; side++, dying = getI32(twins, edge)) {
    const outward = getI32(twins, next(dying));
    const inward = getI32(twins, previous(dying));
    join(outward, inward);
    setI32(leaving, vertexAt(previous(dying)), outward === NONE ? next(inward) : outward);
  }
  setI32(leaving, staying, getI32(fan, 0));
  v128.store(recordOf(records, staying), place);
}

/** Takes back a collapse, after those that were made on top of it. `leaving` and `slopes` are not mended. */
export function undo(entry: usize, marks: i32): void {
  const end = entry + HEAD_BYTES + TRIANGLE_BYTES * getI32(entry, 5);
  for (let saved = entry + HEAD_BYTES; saved < end; saved += TRIANGLE_BYTES) {
    const spoke = max(getI32(saved, 0), ~getI32(saved, 0));
    while (lastCollapseAt(spoke) !== entry) undo(lastCollapseAt(spoke), Mark.Moved);
  }
  for (let saved = entry + HEAD_BYTES; saved < end; saved += TRIANGLE_BYTES) {
    const spoke = max(getI32(saved, 0), ~getI32(saved, 0));
    if (getI32(saved, 0) < 0) setI32(corners, spoke, getI32(entry, 6));
    // A dead triangle still names its neighbours.
    for (let k = 0, side = spoke; k < 3; k++, side = next(side)) {
      if (marksAt(spoke) & Mark.Dead) join(side, getI32(twins, side));
      setWord(vertexAt(side), Vertex.Untried, 0);
    }
    mark(spoke, getI32(saved, 1) | marks, -1);
    setI32(twins, spoke | 3, getI32(saved, 2));
  }
  v128.store(cornerRecord(next(getI32(entry, 4))), v128.load(entry));
}
