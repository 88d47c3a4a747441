// The grid being worked on. Its values are integer keys inside a border of OUTSIDE, so no step checks bounds.
// Vertices are ordered by key, then by index. A cell is named by its highest vertex and its place in that one's star.

import { getI32 } from '../wasm/memory.wasm';
import {
  BUCKET_BITS,
  BUCKETS,
  CELLS,
  CODES,
  COUNTS,
  KEYS,
  KILLED,
  RANKS,
  SORTED_CELLS,
  STEPS,
  TABLE,
  VERTEX_COUNT,
} from './morse-layout';
import { entryOf, Y_PLUS, Z_PLUS } from './morse-star.wasm';

export const OUTSIDE = i32.MAX_VALUE;

export let keys: usize = 0;
export let codes: usize = 0;
export let table: usize = 0;
export let buckets: usize = 0;
export let strideY = 0;
export let strideZ = 0;
export let vertexCount = 0;
let layout: usize = 0;

/** Reads the layout that `topology/morse-gradient.ts` wrote. */
export function bind(address: usize): void {
  layout = address;
  keys = getI32(address, KEYS);
  codes = getI32(address, CODES);
  table = getI32(address, TABLE);
  buckets = getI32(address, BUCKETS);
  vertexCount = getI32(address, VERTEX_COUNT);
  strideY = stepAlong(Y_PLUS);
  strideZ = stepAlong(Z_PLUS);
}

/** From a vertex to the other end of one of its six edges. */
export function stepAlong(edge: i32): i32 {
  return getI32(layout, STEPS + edge);
}

/** The critical cells of a dimension, each as 16·vertex + its place among the star's cells of that dimension. */
export function cellsOf(dimension: i32): usize {
  return getI32(layout, CELLS + dimension);
}

/** The place of each of them in the filtration. */
export function ranksOf(dimension: i32): usize {
  return getI32(layout, RANKS + dimension);
}

/** The same cells in that order. */
export function sortedCellsOf(dimension: i32): usize {
  return getI32(layout, SORTED_CELLS + dimension);
}

export function countOf(dimension: i32): i32 {
  return getI32(layout, COUNTS + dimension);
}

/** For each critical edge or square, by rank: the minimum or maximum that it is paired with, by age, or 0. */
export function killedBy(dimension: i32): usize {
  return getI32(layout, KILLED - 1 + dimension);
}

export function starAt(vertex: i32): usize {
  return entryOf(table, load<u16>(codes + (usize(vertex) << 1)));
}

export function rankOf(dimension: i32, vertex: i32, place: i32): i32 {
  const cells = cellsOf(dimension);
  let index = getI32(buckets, 4 * (vertex >> BUCKET_BITS) + dimension);
  while (getI32(cells, index) !== ((vertex << 4) | place)) {
    index++;
    assert(index < countOf(dimension), 'only a critical cell has a rank');
  }
  return getI32(ranksOf(dimension), index);
}
