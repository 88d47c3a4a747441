// The steps of network.ts. Those on a layer take the fine nodes of one coarse layer, which `layers` bounds.

import { getF32, getI32, setF32, setI32 } from '../../wasm/memory.wasm';
import { join, parentOf } from '../../wasm/unions.wasm';

function firstLink(starts: usize, node: i32): i32 {
  return starts ? getI32(starts, node) : 6 * node;
}

function weightOf(starts: usize, weights: usize, link: i32, first: i32): f32 {
  return getF32(weights, starts ? link : (link - first) >> 1);
}

/** For each cell, given by its index, the sum of what three tables hold for its x, y and z. */
export function sumTables(
  chunk: i32,
  _seat: i32,
  grain: i32,
  count: i32,
  cells: usize,
  nx: i32,
  ny: i32,
  tables: usize,
  sums: usize,
): void {
  for (let i = chunk * grain, end = min(i + grain, count), first = -nx, ofRow = 0; i < end; i++) {
    const cell = getI32(cells, i);
    if (u32(cell - first) >= u32(nx)) {
      const row = cell / nx;
      first = row * nx;
      ofRow = getI32(tables, nx + (row % ny)) + getI32(tables, nx + ny + row / ny);
    }
    setI32(sums, i, getI32(tables, cell - first) + ofRow);
  }
}

/** One over the sum of each node's conductances, or 0 for a node that has none. */
export function invertDiagonal(
  chunk: i32,
  _seat: i32,
  grain: i32,
  count: i32,
  starts: usize,
  targets: usize,
  weights: usize,
  grounds: usize,
  inverses: usize,
): void {
  for (let node = chunk * grain, end = min(node + grain, count); node < end; node++) {
    let sum = getF32(grounds, node);
    for (let first = firstLink(starts, node), link = first, last = firstLink(starts, node + 1); link < last; link++)
      sum += select<f32>(weightOf(starts, weights, link, first), 0, getI32(targets, link) !== node);
    setF32(inverses, node, sum > 0 ? 1 / sum : 0);
  }
}

/** Joins linked nodes of one coarse cell. Counts the sets, and the links that leave their cells. */
export function joinLayer(
  z: i32,
  _seat: i32,
  layers: usize,
  starts: usize,
  targets: usize,
  homes: usize,
  sets: usize,
  setCounts: usize,
  linkCounts: usize,
): void {
  let outward = 0;
  let roots = 0;
  const end = getI32(layers, z + 1);
  for (let node = getI32(layers, z); node < end; node++) {
    const home = getI32(homes, node);
    for (let link = firstLink(starts, node), last = firstLink(starts, node + 1); link < last; link++) {
      const target = getI32(targets, link);
      const isInside = getI32(homes, target) === home;
      outward += i32(!isInside);
      if (i32(isInside) & i32(target < node)) join(sets, node, target);
    }
  }
  for (let node = getI32(layers, z); node < end; node++) roots += i32(!getI32(sets, node));
  setI32(setCounts, z, roots);
  setI32(linkCounts, z, outward);
}

/** Numbers the sets, and turns `sets` into lists: each coarse node's last member, and one more than each one's previous. */
export function numberLayer(
  z: i32,
  _seat: i32,
  layers: usize,
  firsts: usize,
  homes: usize,
  sets: usize,
  parents: usize,
  cells: usize,
  lasts: usize,
): void {
  for (let node = getI32(layers, z), end = getI32(layers, z + 1), count = getI32(firsts, z); node < end; node++) {
    const earlier = parentOf(sets, node);
    const parent = earlier < node ? getI32(parents, earlier) : count++;
    setI32(parents, node, parent);
    setI32(cells, parent, getI32(homes, node));
    if (earlier < node) setI32(sets, node, getI32(lasts, parent) + 1);
    setI32(lasts, parent, node);
  }
}

/** Sums the links between coarse nodes into pairs of a target and a weight, from the layer's place in `room` on. */
export function linkLayer(
  z: i32,
  _seat: i32,
  firsts: usize,
  room: usize,
  starts: usize,
  targets: usize,
  weights: usize,
  grounds: usize,
  parents: usize,
  lasts: usize,
  previous: usize,
  pairs: usize,
  coarseGrounds: usize,
  ends: usize,
  linkCounts: usize,
): void {
  const out = pairs + 8 * usize(getI32(room, z));
  let count = 0;
  for (let parent = getI32(firsts, z); parent < getI32(firsts, z + 1); parent++) {
    const own = count;
    let ground: f32 = 0;
    for (let node = getI32(lasts, parent); node >= 0; node = getI32(previous, node) - 1) {
      ground += getF32(grounds, node);
      for (let first = firstLink(starts, node), link = first, last = firstLink(starts, node + 1); link < last; link++) {
        const target = getI32(parents, getI32(targets, link));
        if (target === parent) continue;
        let pair = own;
        while (pair < count && getI32(out, 2 * pair) !== target) pair++;
        const sum = pair < count ? getF32(out, 2 * pair + 1) : f32(0);
        setI32(out, 2 * pair, target);
        setF32(out, 2 * pair + 1, sum + weightOf(starts, weights, link, first));
        count = max(count, pair + 1);
      }
    }
    setF32(coarseGrounds, parent, ground);
    setI32(ends, parent, count);
  }
  setI32(linkCounts, z, count);
}

/** Closes the gaps between the layers' links. */
export function packLayer(
  z: i32,
  _seat: i32,
  firsts: usize,
  room: usize,
  firstLinks: usize,
  pairs: usize,
  ends: usize,
  targets: usize,
  weights: usize,
): void {
  const first = getI32(firstLinks, z);
  for (let node = getI32(firsts, z); node < getI32(firsts, z + 1); node++)
    setI32(ends, node, getI32(ends, node) + first);
  for (let link = first, pair = getI32(room, z); link < getI32(firstLinks, z + 1); link++, pair++) {
    setI32(targets, link, getI32(pairs, 2 * pair));
    setF32(weights, link, getF32(pairs, 2 * pair + 1));
  }
}
