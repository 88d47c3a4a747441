// Puts x, y, z triples in the order of a k-d tree: each range has its median along its widest axis in the middle.

import { getF64, getI32, setF64, setI32 } from '../wasm/memory.wasm';

function swap(positions: usize, origins: usize, i: i32, j: i32): void {
  for (let axis = 0; axis < 3; axis++) {
    const held = getF64(positions, 3 * i + axis);
    setF64(positions, 3 * i + axis, getF64(positions, 3 * j + axis));
    setF64(positions, 3 * j + axis, held);
  }
  const origin = getI32(origins, i);
  setI32(origins, i, getI32(origins, j));
  setI32(origins, j, origin);
}

/** Hoare's selection: puts the point of a rank along an axis in its place, with lesser ones before it. */
function placeRank(positions: usize, origins: usize, low: i32, high: i32, rank: i32, axis: i32): void {
  for (let turn: f64 = 0.618034; low < high; turn += 0.618034) {
    // Golden-ratio pivots, since scans often come sorted in ways that defeat a fixed one.
    const pivot = getF64(positions, 3 * (low + i32((turn - floor(turn)) * f64(high - low))) + axis);
    let i = low;
    let j = high;
    while (i <= j) {
      while (getF64(positions, 3 * i + axis) < pivot) i++;
      while (getF64(positions, 3 * j + axis) > pivot) j--;
      if (i <= j) swap(positions, origins, i++, j--);
    }
    if (j < rank) low = i;
    if (rank < i) high = j;
  }
}

/** A few points tell it as well as all do. */
function widestAxis(positions: usize, from: i32, to: i32): i32 {
  const stride = 3 * ((to - from + 7) >> 3);
  let best = 0;
  let widest: f64 = -1;
  for (let axis = 0; axis < 3; axis++) {
    let least = Infinity;
    let greatest = -Infinity;
    for (let at = 3 * from + axis; at < 3 * to; at += stride) {
      least = min(least, getF64(positions, at));
      greatest = max(greatest, getF64(positions, at));
    }
    if (greatest - least <= widest) continue;
    widest = greatest - least;
    best = axis;
  }
  return best;
}

function split(positions: usize, origins: usize, axes: usize, from: i32, to: i32, leaf: i32, levels: i32): void {
  if (to - from <= leaf || levels === 0) return;
  const middle = (from + to) >>> 1;
  const axis = widestAxis(positions, from, to);
  store<u8>(axes + middle, axis);
  placeRank(positions, origins, from, to - 1, middle, axis);
  split(positions, origins, axes, from, middle, leaf, levels - 1);
  split(positions, origins, axes, middle + 1, to, leaf, levels - 1);
}

/** Splits one of the ranges that lie `depth` levels down, by `levels` more. */
export function splitRange(
  range: i32,
  _seat: i32,
  depth: i32,
  levels: i32,
  count: i32,
  leaf: i32,
  positions: usize,
  origins: usize,
  axes: usize,
): void {
  let from = 0;
  let to = count;
  while (depth--) {
    const middle = (from + to) >>> 1;
    if ((range >> depth) & 1) from = middle + 1;
    else to = middle;
  }
  split(positions, origins, axes, from, to, leaf, levels);
}
