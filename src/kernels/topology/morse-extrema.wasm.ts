// Dimensions 0 and 2: each critical edge leads down to two minima, each critical square up to two maxima or to the
// outside, and union-find over those arcs gives the pairs. Extrema are numbered by age: 0 is the oldest.

import { at, getI32, setI32 } from '../wasm/memory.wasm';
import { join } from '../wasm/unions.wasm';
import {
  bind,
  cellsOf,
  countOf,
  keys,
  OUTSIDE,
  rankOf,
  ranksOf,
  starAt,
  stepAlong,
  strideY,
  strideZ,
} from './morse-complex.wasm';
import { orderOf } from './morse-front.wasm';
import { CUBES, edgeOfSquare, partnerIn, SCRAMBLE, SQUARES, VERTEX } from './morse-star.wasm';

// One place in 16 remembers where its path ends, which bounds long shared paths at a sixteenth of the memory.
// Threads may race to store there, but only ever the same value.
function isWaypoint(place: i32): bool {
  return (place & 15) === ((place >> 4) * SCRAMBLE) >>> 28;
}

const MOST_WAYPOINTS = 1024;

function remember(memo: usize, passed: usize, count: i32, extremum: i32): i32 {
  for (let i = 0; i < count; i++) setI32(memo, getI32(passed, i), extremum + 1);
  return extremum;
}

function minimumBelow(vertex: i32, memo: usize, passed: usize): i32 {
  let count = 0;
  while (true) {
    const edge = partnerIn(starAt(vertex), VERTEX);
    if (edge === VERTEX) return remember(memo, passed, count, rankOf(0, vertex, 0));
    if (isWaypoint(vertex)) {
      const known = getI32(memo, vertex >> 4);
      if (known) return remember(memo, passed, count, known - 1);
      if (count < MOST_WAYPOINTS) setI32(passed, count++, vertex >> 4);
    }
    assert(orderOf((vertex + stepAlong(edge)) << 4) < orderOf(vertex << 4), 'the gradient descends');
    vertex += stepAlong(edge);
  }
}

function keysOfSquare(vertex: i32): v128 {
  return v128.load64_lane(at(keys, vertex + strideY), v128.load64_zero(at(keys, vertex)), 1);
}

/** The corner of a cube that is its highest vertex, or −1 when the cube is outside. */
function highestCorner(cube: i32): i32 {
  const below = keysOfSquare(cube);
  const above = keysOfSquare(cube + strideZ);
  let most = i32x4.max_s(below, above);
  most = i32x4.max_s(most, v128.shuffle<i32>(most, most, 2, 3, 0, 1));
  most = i32x4.max_s(most, v128.shuffle<i32>(most, most, 1, 0, 3, 2));
  if (i32x4.extract_lane(most, 0) === OUTSIDE) return -1;
  return 31 - clz(i32x4.bitmask(i32x4.eq(below, most)) | (i32x4.bitmask(i32x4.eq(above, most)) << 4));
}

/** From the cube whose least corner is `cube`. The outside is 0, and the maxima follow from the highest down. */
function maximumAbove(cube: i32, memo: usize, passed: usize): i32 {
  let count = 0;
  while (true) {
    const corner = highestCorner(cube);
    if (corner < 0) return remember(memo, passed, count, 0);
    const vertex = cube + (corner & 1) + ((corner >> 1) & 1) * strideY + (corner >> 2) * strideZ;
    const square = partnerIn(starAt(vertex), CUBES + 7 - corner);
    if (square >= CUBES) return remember(memo, passed, count, countOf(3) - rankOf(3, vertex, 7 - corner));
    if (isWaypoint(cube)) {
      const known = getI32(memo, cube >> 4);
      if (known) return remember(memo, passed, count, known - 1);
      if (count < MOST_WAYPOINTS) setI32(passed, count++, cube >> 4);
    }
    const normal = (square - SQUARES) >> 2;
    cube += stepAlong(2 * normal + ((corner >> normal) & 1));
  }
}

/** Finds the two ends of a run of critical edges (dimension 1) or squares (2). `scratch` has 4 KiB for each seat. */
export function traceArcs(
  chunk: i32,
  seat: i32,
  layout: usize,
  dimension: i32,
  size: i32,
  memo: usize,
  scratch: usize,
  ends: usize,
): void {
  bind(layout);
  const passed = scratch + (usize(seat) << 12);
  for (let i = chunk * size; i < min((chunk + 1) * size, countOf(dimension)); i++) {
    const vertex = getI32(cellsOf(dimension), i) >>> 4;
    const place = getI32(cellsOf(dimension), i) & 15;
    const rank = getI32(ranksOf(dimension), i);
    if (dimension === 1) {
      setI32(ends, 2 * rank, minimumBelow(vertex, memo, passed));
      setI32(ends, 2 * rank + 1, minimumBelow(vertex + stepAlong(place), memo, passed));
    } else {
      const square = SQUARES + place;
      const cube = vertex + min(0, stepAlong(edgeOfSquare(square, 0))) + min(0, stepAlong(edgeOfSquare(square, 1)));
      setI32(ends, 2 * rank, maximumAbove(cube, memo, passed));
      setI32(ends, 2 * rank + 1, maximumAbove(cube + stepAlong(2 * (place >> 2)), memo, passed));
    }
  }
}

/** Joins the ends of `count` saddles from `first`, by `step`. Each gets the extremum that it kills, or 0 for none. */
export function joinArcs(ends: usize, elders: usize, first: i32, count: i32, step: i32, killed: usize): void {
  for (let rank = first; count > 0; count--, rank += step)
    setI32(killed, rank, join(elders, getI32(ends, 2 * rank), getI32(ends, 2 * rank + 1)));
}
