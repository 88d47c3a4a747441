// A triangle is eight words: three corners and a spare, then three twins and a spare. Half-edge 8t + k is side k of
// triangle t, and starts at its corner k. Its twin runs the other way, or is NONE on a rim.

import { getI32, setI32 } from '../wasm/memory.wasm';
import { NONE } from './layout';

export function next(edge: i32): i32 {
  return edge + select(-2, 1, edge & 2);
}

export function previous(edge: i32): i32 {
  return edge + select(-1, 2, edge & 3);
}

/** Adds a triangle's sides to the lists of their vertices, which start in `leaving` and go on in `twins`. */
export function enlist(corners: usize, twins: usize, leaving: usize, first: i32): void {
  for (let edge = first; edge < first + 3; edge++) {
    setI32(twins, edge, getI32(leaving, getI32(corners, edge)));
    setI32(leaving, getI32(corners, edge), edge);
  }
}

/**
 * Turns a vertex's list into twins. `arriving` has a word for each vertex, which is NONE before the first call.
 * Returns the count of its triangles, or NONE if two of them run along an edge the same way.
 */
export function pair(corners: usize, twins: usize, leaving: usize, arriving: usize, vertex: i32): i32 {
  let count = 0;
  let isDoubled = false;
  for (let edge = getI32(leaving, vertex); edge !== NONE; edge = getI32(twins, edge), count++) {
    const from = getI32(corners, previous(edge));
    const known = getI32(arriving, from);
    if (known !== NONE && getI32(corners, next(known)) === vertex) isDoubled = true;
    setI32(arriving, from, previous(edge));
  }
  for (let edge = getI32(leaving, vertex), following = 0; edge !== NONE; edge = following) {
    following = getI32(twins, edge);
    const back = getI32(arriving, getI32(corners, next(edge)));
    setI32(twins, edge, back !== NONE && getI32(corners, next(back)) === vertex ? back : NONE);
    setI32(arriving, getI32(corners, next(edge)), NONE);
  }
  return isDoubled ? NONE : count;
}

/** The half-edge at which a counter-clockwise turn around the start of this one must begin. */
export function firstSpoke(twins: usize, start: i32): i32 {
  let edge = start;
  while (getI32(twins, edge) !== NONE) {
    edge = next(getI32(twins, edge));
    if (edge === start) break;
  }
  return edge;
}

/** The next half-edge of that turn, or NONE when it is over. */
export function turned(twins: usize, edge: i32, first: i32): i32 {
  const following = getI32(twins, previous(edge));
  return following === first ? NONE : following;
}
