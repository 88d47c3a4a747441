// Thins one block. A triangle that reaches out of the cell stays as it is, and nothing new leaves the cell, so blocks
// cannot disturb one another.

import { at, getF32, getI32, setI32 } from '../wasm/memory.wasm';
import { corners, isLogFull, isRim, lastCollapseAt, layOut, leaving, LOCKED, mark, marksAt } from './block.wasm';
import { cornerRecord, normalAt, records, setWord, slopes, take, twins, undo, vertexAt, wordOf } from './block.wasm';
import { enterCell, isInCell } from './cells.wasm';
import { markCrossings, prepareCrossings } from './crossings.wasm';
import { boundOf, effort, FIT_BYTES, prepareFit } from './fit.wasm';
import { enlist, pair } from './half-edges.wasm';
import { FULL_BOUND, Kind, Mark, NONE, Vertex } from './layout';
import { prepareMoves } from './moves.wasm';
import { isCut, kindOf, normals, open, pointOf, recordOf, triangles, vertices } from './original.wasm';
import { preparePricing, tryVertex } from './pricing.wasm';
import { findSpecks } from './specks.wasm';
import { dot, isParallel, minus, vectorAt } from './vectors.wasm';

export { binTriangles, compact } from './cells.wasm';
export { copyTriangles, listEdges, pairEdges, studyVertices } from './original.wasm';

/** The dearest collapse of the first sweep and of the last, in tolerances, and its growth from one to the next. */
const FIRST_BUDGET: f32 = 0.3;
const LAST_BUDGET: f32 = 2;
const BUDGET_GROWTH: f32 = 1.2;
/** A block that has measured this much leaves the rest to the next pass, so that the job can be cancelled. */
const MOST_EFFORT = 1 << 18;

let vertexCount = 0;

/** The block's number for a vertex. One outside the cell gets a new number each time, since it needs no neighbours. */
function admit(vertex: i32): i32 {
  const record = recordOf(vertices, vertex);
  const known = getI32(record, Vertex.Number);
  if (u32(known) < u32(vertexCount) && wordOf(known, Vertex.Number) === vertex && vertex >= 0) return known;
  const isOwn = isInCell(v128.load(record)) && vertex >= 0 && !(isCut && kindOf(vertex) & Kind.Rim);
  if (isOwn) {
    setI32(record, Vertex.Number, vertexCount);
    const normal = vectorAt(normals, vertex);
    const rise = dot(normal, minus(v128.load(record), pointOf(vertex)));
    v128.store(at(slopes, 4 * vertexCount), f32x4.replace_lane(normal, 3, rise));
  }
  v128.store(recordOf(records, vertexCount), v128.load(record));
  v128.store(recordOf(records, vertexCount), i32x4(getI32(record, Vertex.Untried), 0, isOwn ? vertex : NONE, 0), 16);
  setI32(leaving, vertexCount, NONE);
  return vertexCount++;
}

function isOwn(edge: i32): bool {
  const numbers = wordOf(vertexAt(edge), Vertex.Number) | wordOf(vertexAt(edge + 1), Vertex.Number);
  return (numbers | wordOf(vertexAt(edge + 2), Vertex.Number)) >= 0;
}

function readBlock(members: usize, count: i32): void {
  vertexCount = 0;
  for (let edge = 0; edge < 8 * count; edge += 8) {
    const triangle = at(triangles, 4 * getI32(members, edge >> 3));
    for (let k = 0; k < 3; k++) setI32(corners, edge + k, admit(getI32(triangle, k)));
    setI32(corners, edge + 3, getI32(triangle, 3));
    setI32(twins, edge + 3, 0);
    enlist(corners, twins, leaving, edge);
    if (!isOwn(edge)) for (let k = 0; k < 3; k++) setWord(vertexAt(edge + k), Vertex.Sweep, LOCKED);
  }
  const arriving = take(4 * vertexCount);
  memory.fill(arriving, 255, 4 * vertexCount);
  for (let vertex = 0; vertex < vertexCount; vertex++) pair(corners, twins, leaving, arriving, vertex);
}

/** A flat face starts around a vertex. This adds the triangles in its plane that have none inside it. */
function spreadFaces(count: i32): void {
  const stack = take(4 * count);
  let size = 0;
  for (let edge = 0; edge < 8 * count; edge += 8)
    if ((marksAt(edge) & Mark.Face) === Mark.Face) setI32(stack, size++, edge);
  while (size > 0) {
    for (let edge = getI32(stack, --size), end = edge + 3; edge < end; edge++) {
      const twin = getI32(twins, edge);
      if (twin === NONE || marksAt(twin) & Mark.Face || !isParallel(normalAt(edge), normalAt(twin), 2e-4)) continue;
      mark(twin, Mark.Face, 0);
      setI32(stack, size++, twin & ~3);
    }
  }
}

/** Collapses edges in sweeps, the cheap ones first. Returns whether none is left. */
function thin(): bool {
  const living = take(4 * vertexCount);
  let count = vertexCount;
  for (let vertex = 0; vertex < count; vertex++) setI32(living, vertex, vertex);
  let budget = FIRST_BUDGET;
  for (let sweep = 1, isOver = false; !isOver; sweep++) {
    isOver = budget === LAST_BUDGET;
    let left = 0;
    for (let i = 0; i < count; i++) {
      const vertex = getI32(living, i);
      const isCheap = getF32(recordOf(records, vertex), Vertex.Untried) <= budget;
      if (effort > MOST_EFFORT + 16 * vertexCount || isLogFull()) return false;
      if (i32(isCheap) & i32(wordOf(vertex, Vertex.Sweep) < sweep) && tryVertex(vertex, budget, sweep)) {
        isOver = false;
        continue;
      }
      setI32(living, left, vertex);
      left += i32(wordOf(vertex, Vertex.Sweep) !== LOCKED);
    }
    count = left;
    budget = min(LAST_BUDGET, budget * BUDGET_GROWTH);
  }
  return true;
}

/** Takes back collapses until each triangle is measured and sound. Returns whether there were any. */
function undoFaults(count: i32): bool {
  let hasUndone = false;
  for (let isClean = false; !isClean;) {
    isClean = true;
    for (let edge = 0; edge < 8 * count; edge += 8) {
      if (marksAt(edge) > (FULL_BOUND | Mark.All)) {
        const rims = i32(isRim(edge)) | (i32(isRim(edge + 1)) << 1) | (i32(isRim(edge + 2)) << 2);
        mark(edge, boundOf(cornerRecord(edge), cornerRecord(edge + 1), cornerRecord(edge + 2), rims), ~Mark.All);
      }
      if (marksAt(edge) <= (FULL_BOUND | Mark.All) && !(marksAt(edge) & Mark.Crossing)) continue;
      undo(lastCollapseAt(edge), Mark.Moved | Mark.Doubtful);
      isClean = false;
      hasUndone = true;
    }
  }
  return hasUndone;
}

function writeBlock(members: usize, count: i32): void {
  for (let edge = 0; edge < 8 * count; edge += 8) {
    if (!isOwn(edge)) continue;
    const triangle = at(triangles, 4 * getI32(members, edge >> 3));
    for (let k = 0; k < 3; k++) setI32(triangle, k, wordOf(vertexAt(edge + k), Vertex.Number));
    setI32(triangle, 3, marksAt(edge));
  }
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    if (wordOf(vertex, Vertex.Number) === NONE) continue;
    const record = recordOf(vertices, wordOf(vertex, Vertex.Number));
    v128.store(record, vectorAt(records, 2 * vertex));
    setI32(record, Vertex.Untried, wordOf(vertex, Vertex.Untried));
  }
}

/**
 * A seat's scratch space starts with `zeroBytes` of zeros, one for each vertex of the original. `unfinished` is set if
 * the block is.
 */
export function thinBlock(
  chunk: i32,
  seat: i32,
  job: usize,
  grid: usize,
  starts: usize,
  lists: usize,
  scratch: usize,
  scratchBytes: usize,
  zeroBytes: usize,
  unfinished: usize,
): void {
  const members = at(lists, getI32(starts, chunk));
  const count = getI32(starts, chunk + 1) - getI32(starts, chunk);
  open(job);
  enterCell(grid, chunk);
  layOut(scratch + usize(seat) * scratchBytes + zeroBytes, count);
  readBlock(members, count);
  spreadFaces(count);
  findSpecks(vertexCount, count);
  prepareFit(take(FIT_BYTES), scratch + usize(seat) * scratchBytes);
  prepareMoves(vertexCount);
  preparePricing();
  prepareCrossings(count);
  if (!thin()) setI32(unfinished, 0, 1);
  undoFaults(count);
  do markCrossings(count, vertexCount);
  while (undoFaults(count));
  writeBlock(members, count);
}
