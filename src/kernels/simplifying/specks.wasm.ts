// A speck or a cavity could end up on the other side of a wall without crossing it. So one vertex of each shell that
// lies wholly in the block stays where it is, and no collapse sweeps over it.

import { getI32, setI32 } from '../wasm/memory.wasm';
import { LOCKED, placeOf, setWord, take, vertexAt, wordOf } from './block.wasm';
import { next } from './half-edges.wasm';
import { Vertex } from './layout';
import { dot } from './vectors.wasm';

let probes: usize = 0;
let probeCount = 0;

/** Locked vertices come first, then those far out, which are corners that stay anyway. */
function rankOf(vertex: i32): f32 {
  return wordOf(vertex, Vertex.Sweep) === LOCKED ? -Infinity : dot(placeOf(vertex), f32x4(0.31, 0.53, 0.79, 0));
}

function rootOf(parents: usize, vertex: i32): i32 {
  while (getI32(parents, vertex) !== vertex) {
    setI32(parents, vertex, getI32(parents, getI32(parents, vertex)));
    vertex = getI32(parents, vertex);
  }
  return vertex;
}

export function findSpecks(vertexCount: i32, triangleCount: i32): void {
  probes = take(4 * vertexCount);
  for (let vertex = 0; vertex < vertexCount; vertex++) setI32(probes, vertex, vertex);
  for (let edge = 0; edge < 8 * triangleCount; edge += edge & 1 ? 7 : 1) {
    const one = rootOf(probes, vertexAt(edge));
    const other = rootOf(probes, vertexAt(next(edge)));
    if (one === other) continue;
    if (rankOf(one) < rankOf(other)) setI32(probes, other, one);
    else setI32(probes, one, other);
  }
  let shells = (probeCount = 0);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    if (getI32(probes, vertex) !== vertex) continue;
    shells++;
    if (wordOf(vertex, Vertex.Sweep) !== LOCKED) setI32(probes, probeCount++, vertex);
  }
  if (shells === 1) probeCount = 0;
  for (let i = 0; i < probeCount; i++) setWord(getI32(probes, i), Vertex.Sweep, LOCKED);
}

export function sparesSpecks(fan: usize, count: i32, place: v128): bool {
  if (probeCount === 0) return true;
  let low = place;
  let high = place;
  for (let i = 0; i < 3 * count; i++) {
    const corner = placeOf(vertexAt((getI32(fan, i / 3) & ~3) + (i % 3)));
    low = f32x4.pmin(low, corner);
    high = f32x4.pmax(high, corner);
  }
  for (let i = 0; i < probeCount; i++) {
    const probe = placeOf(getI32(probes, i));
    if (i32x4.bitmask(v128.and(f32x4.gt(probe, low), f32x4.lt(probe, high))) === 7) return false;
  }
  return true;
}
