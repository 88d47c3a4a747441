// From paired critical cells to the samples at which each pair is born and dies.

import { getI32, setI32 } from '../wasm/memory.wasm';
import { bind, countOf, keys, killedBy, sortedCellsOf, strideY, strideZ } from './morse-complex.wasm';

function vertexOf(dimension: i32, rank: i32): i32 {
  return getI32(sortedCellsOf(dimension), rank) >>> 4;
}

/** The sample at a vertex, or −1 in the shell of a dual grid. */
function sampleAt(vertex: i32, margin: i32): i32 {
  if (getI32(keys, vertex) === i32.MIN_VALUE) return -1;
  const z = vertex / strideZ;
  const y = (vertex - z * strideZ) / strideY;
  const x = vertex - z * strideZ - y * strideY;
  return ((z - margin) * (strideZ / strideY - 2 * margin) + y - margin) * (strideY - 2 * margin) + x - margin;
}

export function lowestSample(layout: usize): i32 {
  bind(layout);
  return sampleAt(vertexOf(0, 0), 1);
}

/**
 * Appends the pairs of a dimension that have a length, for edges (or in dimension 2, squares) `from` up to `to`.
 * Returns the new count.
 */
export function listPairs(
  layout: usize,
  margin: i32,
  dimension: i32,
  from: i32,
  to: i32,
  killers: usize,
  lows: usize,
  highs: usize,
  count: i32,
): i32 {
  bind(layout);
  const partners = dimension === 1 ? killers : killedBy(max(dimension, 1));
  for (let rank = from; rank < to; rank++) {
    const partner = getI32(partners, rank);
    if (!partner) continue;
    const low = vertexOf(dimension, dimension === 0 ? partner : rank);
    const high = vertexOf(dimension + 1, dimension === 0 ? rank : dimension === 1 ? partner - 1 : countOf(3) - partner);
    assert(getI32(keys, low) <= getI32(keys, high), 'nothing dies before it is born');
    if (getI32(keys, low) === getI32(keys, high)) continue;
    setI32(lows, count, sampleAt(low, margin));
    setI32(highs, count++, sampleAt(high, margin));
  }
  return count;
}
