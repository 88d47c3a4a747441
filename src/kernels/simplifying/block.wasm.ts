// A seat's own copy of one block of the thinned mesh, in which edges collapse, and collapses can be taken back.
// The fourth word of a triangle's twins is the address of its last collapse in the log, or 0.

import { at, getI32, setF32, setI32 } from '../wasm/memory.wasm';
import { firstSpoke, next, previous, turned } from './half-edges.wasm';
import { Kind, Mark, NONE, Vertex } from './layout';
import { kindOf, recordOf } from './original.wasm';
import { normalOf } from './vectors.wasm';

export const MOST_SPOKES = 32;
/** The `Sweep` of a vertex that may neither move nor go. */
export const LOCKED = 1 << 30;
/** An entry of the log is the vertex that stayed and its record, then a count of triangles and each as it was. */
const HEAD_BYTES = 40;
const TRIANGLE_BYTES = 36;
const LOG_BYTES_A_TRIANGLE = 400;

export let corners: usize = 0;
export let twins: usize = 0;
export let leaving: usize = 0;
export let records: usize = 0;
let log: usize = 0;
let logEnd: usize = 0;
let free: usize = 0;

export function take(bytes: i32): usize {
  free += usize(bytes + 15) & ~15;
  return free - (usize(bytes + 15) & ~15);
}

export function layOut(scratch: usize, triangles: i32): void {
  free = scratch;
  corners = take(16 * triangles);
  twins = take(16 * triangles);
  leaving = take(12 * triangles);
  records = take(12 * Vertex.Words * triangles);
  log = take(LOG_BYTES_A_TRIANGLE * triangles);
  logEnd = take(HEAD_BYTES + 2 * MOST_SPOKES * TRIANGLE_BYTES);
}

export function isLogFull(): bool {
  return log > logEnd;
}

export function vertexAt(edge: i32): i32 {
  return getI32(corners, edge);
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
  return kindOf(wordOf(vertex, Vertex.Anchor));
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

/** Merges the ends of an edge in the vertex `record`. `fan` has a spoke of each triangle at them, the `kept` first. */
export function collapse(edge: i32, record: usize, fan: usize, kept: i32, count: i32, marks: i32): void {
  const gone = vertexAt(edge);
  const staying = vertexAt(next(edge));
  const entry = log;
  setI32(entry, 0, staying);
  setI32(entry, 1, count);
  v128.store(entry, placeOf(staying), 8);
  setI32(entry, 6, wordOf(staying, Vertex.Anchor));
  log += HEAD_BYTES;
  for (let i = 0; i < count; i++, log += TRIANGLE_BYTES) {
    const spoke = getI32(fan, i);
    store<i32>(log, spoke & ~3);
    v128.store(log, v128.load(at(corners, spoke & ~3)), 4);
    v128.store(log, v128.load(at(twins, spoke & ~3)), 20);
    setI32(twins, spoke | 3, i32(entry));
    mark(spoke, i < kept ? marks | Mark.Moved : Mark.Dead, Mark.Unmeasured | Mark.Moved);
    if (i >= kept) continue;
    setI32(corners, spoke, staying);
    setI32(leaving, vertexAt(next(spoke)), next(spoke));
    setI32(leaving, vertexAt(previous(spoke)), previous(spoke));
  }
  const back = getI32(twins, edge);
  join(getI32(twins, next(edge)), getI32(twins, previous(edge)));
  if (back !== NONE) join(getI32(twins, next(back)), getI32(twins, previous(back)));
  setI32(leaving, staying, getI32(fan, 0));
  setF32(recordOf(records, gone), Vertex.Untried, Infinity);
  v128.store(recordOf(records, staying), v128.load(record));
  setWord(staying, Vertex.Anchor, getI32(record, Vertex.Anchor));
}

/** Takes back a collapse, after those that were made on top of it. `leaving` is not mended. */
export function undo(entry: usize): void {
  const end = entry + HEAD_BYTES + TRIANGLE_BYTES * getI32(entry, 1);
  for (let saved = entry + HEAD_BYTES; saved < end; saved += TRIANGLE_BYTES)
    while (lastCollapseAt(load<i32>(saved)) !== entry) undo(lastCollapseAt(load<i32>(saved)));
  for (let saved = entry + HEAD_BYTES; saved < end; saved += TRIANGLE_BYTES) {
    const edge = load<i32>(saved);
    v128.store(at(corners, edge), v128.load(saved, 4));
    v128.store(at(twins, edge), v128.load(saved, 20));
    mark(edge, Mark.Moved | Mark.Tight, 0);
    for (let k = 0; k < 3; k++) setWord(vertexAt(edge + k), Vertex.Untried, 0);
  }
  v128.store(recordOf(records, getI32(entry, 0)), v128.load(entry, 8));
  setWord(getI32(entry, 0), Vertex.Anchor, getI32(entry, 6));
}
