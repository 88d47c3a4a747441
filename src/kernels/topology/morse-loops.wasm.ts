// Dimension 1: reduces the matrix between the critical edges and squares that dimensions 0 and 2 have left.
// Its columns are the squares' boundaries, or `upward`, the edges' coboundaries in reverse order, which give the same
// pairs. Rows and columns are numbered so that either way a pivot is the highest row, and columns go in rising order.
//
// A column is followed only as far as its pivot, unless it is short: on plateaus whole ones cover much of the grid.
// So it holds its counts of stuck and of flowing cells, the rows of the first from the highest down, then the second.
// Columns are cut from a pool that the threads share.

import { at, getI32, setI32 } from '../wasm/memory.wasm';
import { bindBits, highestMember, toggle } from './bit-tree.wasm';
import { bind, cellsOf, countOf, killedBy, rankOf, ranksOf, sortedCellsOf } from './morse-complex.wasm';
import { flowDown, flowUp, squaresAround } from './morse-flow.wasm';
import { drainFront, frontSize, isPast, nextCell, orderOf, pop, push, startFront } from './morse-front.wasm';
import { POOL_END, POOL_IS_SHORT, POOL_NEXT } from './morse-layout';
import { edgeOfSquare, SQUARES } from './morse-star.wasm';

/** More than one step of a flow can add to the front or to a list. */
const HEADROOM = 256;
/** A front is worth settling once this many cells have been added to it. */
const LONG_FRONT = 256;

// The words of a column.
const STUCK = 0;
const FLOWING = 1;
const MEMBERS = 2;

/** The dimension of the rows: 1, or 2 when the flow is upward. */
let rows = 1;

/** From a cell's rank to its row or column, and back. */
function numberOf(dimension: i32, rank: i32): i32 {
  return rows === 1 ? rank : countOf(dimension) - 1 - rank;
}

/** Lists the rows of cells that stuck in a star. One that is paired in another dimension can be left out. */
function listRows(vertex: i32, stuck: i32, list: usize): i32 {
  let count = 0;
  while (stuck) {
    const place = rows === 1 ? 31 - clz(stuck) : ctz(stuck);
    const rank = rankOf(rows, vertex, place);
    if (!getI32(killedBy(rows), rank)) setI32(list, count++, numberOf(rows, rank));
    stuck ^= 1 << place;
  }
  return count;
}

/** Moves the first cells of the front on. In this order all copies of a cell have arrived, and cancel, before it moves. */
function flowOn(list: usize): i32 {
  const vertex = nextCell() >>> 4;
  let places = 0;
  for (; frontSize && nextCell() >>> 4 === vertex; pop()) places ^= 1 << (nextCell() & 15);
  if (!places) return 0;
  const stuck = rows === 1 ? flowDown(vertex, places, 0) : flowUp(vertex, places);
  return stuck ? listRows(vertex, stuck, list) : 0;
}

function flowFrom(cell: i32, list: usize): i32 {
  const vertex = cell >>> 4;
  if (rows === 2) return listRows(vertex, flowUp(vertex, squaresAround(vertex, cell & 15)), list);
  const square = SQUARES + (cell & 15);
  const edges = (1 << edgeOfSquare(square, 0)) | (1 << edgeOfSquare(square, 1));
  return listRows(vertex, flowDown(vertex, edges, 1 << square), list);
}

/** Copies a column into the pool, after draining the front into it. Returns 0 when the pool is spent. */
function storeColumn(pool: usize, list: usize, stuck: i32): usize {
  const flowing = drainFront(at(list, stuck));
  const bytes = u32(MEMBERS + stuck + flowing) << 2;
  let column: u32 = 0;
  do {
    column = atomic.load<u32>(at(pool, POOL_NEXT));
    if (bytes > load<u32>(at(pool, POOL_END)) - column) return 0;
  } while (atomic.cmpxchg<u32>(at(pool, POOL_NEXT), column, column + bytes) !== column);
  setI32(column, STUCK, stuck);
  setI32(column, FLOWING, flowing);
  for (let k = 0; k < stuck + flowing; k++) setI32(column, MEMBERS + k, getI32(list, k));
  return column;
}

function pivotOf(column: usize): i32 {
  assert(getI32(column, STUCK) > 0, 'the grid is contractible, so no column is empty');
  return getI32(column, MEMBERS);
}

function columnOf(cell: i32, shortFlow: i32, pool: usize, list: usize, room: i32): usize {
  let stuck = flowFrom(cell, list);
  for (let steps = 0; frontSize && (!stuck || steps < shortFlow); steps++) {
    if (frontSize + stuck + HEADROOM > room) return 0;
    stuck += flowOn(at(list, stuck));
  }
  return storeColumn(pool, list, stuck);
}

/** Fills in the missing `columns` of a run of cells, as far as there is room. `scratch` has 12·room bytes a seat. */
export function findColumns(
  chunk: i32,
  seat: i32,
  layout: usize,
  upward: i32,
  size: i32,
  shortFlow: i32,
  columns: usize,
  pool: usize,
  scratch: usize,
  room: i32,
): void {
  bind(layout);
  rows = 1 + upward;
  const dimension = 3 - rows;
  const heap = scratch + usize(seat) * usize(room) * 12;
  startFront(heap, upward !== 0);
  for (let i = chunk * size; i < min((chunk + 1) * size, countOf(dimension)); i++) {
    const rank = getI32(ranksOf(dimension), i);
    const slot = at(columns, numberOf(dimension, rank));
    if (getI32(killedBy(dimension), rank) || load<usize>(slot)) continue;
    store<usize>(slot, columnOf(getI32(cellsOf(dimension), i), shortFlow, pool, at(heap, 2 * room), room));
    if (load<usize>(slot)) continue;
    setI32(pool, POOL_IS_SHORT, 1);
    return;
  }
}

/** Adds a column to the one being reduced. Returns false when the front has no room for it. */
function addColumn(column: usize, room: i32): bool {
  const stuck = getI32(column, STUCK);
  if (frontSize + getI32(column, FLOWING) + HEADROOM > room) return false;
  for (let k = 0; k < stuck; k++) toggle(getI32(column, MEMBERS + k));
  for (let k = 0; k < getI32(column, FLOWING); k++) push(orderOf(getI32(column, MEMBERS + stuck + k)));
  return true;
}

/** Lets the front flow until it can no longer change the highest row, and returns that; −1 for lack of room. */
function nextPivot(bound: i32, list: usize, room: i32): i32 {
  let pivot = highestMember(bound);
  while (frontSize && (pivot < 0 || !isPast(getI32(sortedCellsOf(rows), numberOf(rows, pivot))))) {
    if (frontSize + HEADROOM > room) return -1;
    const stuck = flowOn(list);
    for (let k = 0; k < stuck; k++) toggle(getI32(list, k));
    if (stuck) pivot = highestMember(bound);
  }
  return pivot;
}

/**
 * Lets the front flow on for a while before it is stored. Each later use of the column would take it through the heap
 * again, so where thousands of pores shut together, fronts would pile up from one column to the next. A flow
 * across a plateau has no end in sight, so it gets only as many steps as cells were added; an upward one
 * loses more there than it gains.
 */
function settle(steps: i32, list: usize, room: i32): void {
  for (; steps && frontSize && frontSize + HEADROOM <= room; steps--) {
    const stuck = flowOn(list);
    for (let k = 0; k < stuck; k++) toggle(getI32(list, k));
  }
}

/** The reduced column, or 0 for lack of room. */
function reduced(column: usize, columns: usize, owners: usize, pool: usize, list: usize, room: i32): usize {
  const bound = pivotOf(column);
  let pivot = addColumn(column, room) ? bound : -1;
  let added = 0;
  while (pivot >= 0 && getI32(owners, pivot)) {
    const other: usize = getI32(columns, getI32(owners, pivot) - 1);
    assert(pivotOf(other) === pivot, 'a row is owned by the column whose pivot it is');
    added += getI32(other, FLOWING);
    pivot = addColumn(other, room) ? nextPivot(pivot, list, room) : -1;
  }
  if (pivot >= 0 && rows === 1 && added >= LONG_FRONT) settle(added, list, room);
  let stuck = 0;
  for (let row = highestMember(bound); row >= 0; row = highestMember(row)) {
    toggle(row);
    if (stuck < room) setI32(list, stuck++, row);
  }
  return pivot < 0 || stuck + frontSize >= room ? 0 : storeColumn(pool, list, stuck);
}

/**
 * Reduces columns `from` up to `to`. `owners` has one more than the column that each row is the pivot of, and `killers`
 * one more than the square that kills each edge, by rank. Returns where it stopped, which is early when it lacks room.
 */
export function reduceColumns(
  from: i32,
  to: i32,
  layout: usize,
  upward: i32,
  columns: usize,
  owners: usize,
  killers: usize,
  levels: usize,
  pool: usize,
  scratch: usize,
  room: i32,
): i32 {
  bind(layout);
  bindBits(levels);
  rows = 1 + upward;
  startFront(scratch, upward !== 0);
  for (let index = from; index < to; index++) {
    let column: usize = getI32(columns, index);
    if (!column) continue;
    if (getI32(owners, pivotOf(column))) {
      column = reduced(column, columns, owners, pool, at(scratch, 2 * room), room);
      if (!column) return index;
      setI32(columns, index, i32(column));
    }
    const pivot = pivotOf(column);
    assert(!getI32(owners, pivot), 'a reduced column has a pivot of its own');
    setI32(owners, pivot, index + 1);
    setI32(killers, numberOf(1, upward ? index : pivot), numberOf(2, upward ? pivot : index) + 1);
  }
  return to;
}
