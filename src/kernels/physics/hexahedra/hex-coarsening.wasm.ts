// The steps of hex-coarsening.ts. Each takes a stretch of its items in turn, on one thread, and one that
// numbers things takes and returns their count. In a list, an entry is one more than the next item, and 0 ends it.

import { getI32, setI32 } from '../../wasm/memory.wasm';
import { join, rootOf } from '../../wasm/unions.wasm';

export { numberSets } from '../../wasm/unions.wasm';

/** Puts each element on the list of its coarse cell. */
export function listElements(from: i32, to: i32, homes: usize, heads: usize, nexts: usize): void {
  for (let element = from; element < to; element++) {
    setI32(nexts, element, getI32(heads, getI32(homes, element)));
    setI32(heads, getI32(homes, element), element + 1);
  }
}

/** A coarse element for each set of a cell's elements that share nodes, with the list of its children. */
export function mergeElements(
  from: i32,
  to: i32,
  count: i32,
  corners: usize,
  homes: usize,
  heads: usize,
  nexts: usize,
  lastAt: usize,
  sets: usize,
  parents: usize,
  cells: usize,
  firstChildren: usize,
  siblings: usize,
): i32 {
  for (let cell = from; cell < to; cell++) {
    for (let element = getI32(heads, cell) - 1; element >= 0; element = getI32(nexts, element) - 1) {
      for (let corner = 8 * element, joined = 0; corner < 8 * element + 8; corner++) {
        const other = getI32(lastAt, getI32(corners, corner));
        if (other === joined && other) continue;
        if (other && getI32(homes, other - 1) === cell) join(sets, element, (joined = other) - 1);
        else setI32(lastAt, getI32(corners, corner), element + 1);
      }
    }
    for (let element = getI32(heads, cell) - 1; element >= 0; element = getI32(nexts, element) - 1) {
      if (getI32(sets, element)) continue;
      setI32(cells, count, cell);
      setI32(firstChildren, count, 0);
      setI32(parents, element, count++);
    }
    for (let element = getI32(heads, cell) - 1; element >= 0; element = getI32(nexts, element) - 1) {
      const parent = getI32(parents, rootOf(sets, element));
      setI32(parents, element, parent);
      setI32(siblings, element, getI32(firstChildren, parent));
      setI32(firstChildren, parent, element + 1);
    }
  }
  return count;
}

function areAlike(a: i32, b: i32, siblings: usize, kinds: usize, places: usize): bool {
  for (; a >= 0 && b >= 0; a = getI32(siblings, a) - 1, b = getI32(siblings, b) - 1)
    if (getI32(kinds, a) !== getI32(kinds, b) || getI32(places, a) !== getI32(places, b)) return false;
  return a === b;
}

/** Coarse elements whose children are of the same kinds in the same places are of one kind. `models` has its first child. */
export function sortKinds(
  from: i32,
  to: i32,
  count: i32,
  firstChildren: usize,
  siblings: usize,
  fineKinds: usize,
  places: usize,
  slots: usize,
  slotMask: i32,
  kinds: usize,
  models: usize,
): i32 {
  for (let element = from; element < to; element++) {
    const first = getI32(firstChildren, element) - 1;
    let hash = 0;
    for (let child = first; child >= 0; child = getI32(siblings, child) - 1)
      hash = rotl((hash ^ (getI32(fineKinds, child) * 1021 + getI32(places, child) + 1)) * 0x2c1b3c6d, 15);
    let slot = hash & slotMask;
    while (
      getI32(slots, slot) &&
      !areAlike(first, getI32(models, getI32(slots, slot) - 1), siblings, fineKinds, places)
    )
      slot = (slot + 1) & slotMask;
    if (!getI32(slots, slot)) {
      setI32(models, count++, first);
      setI32(slots, slot, count);
    }
    setI32(kinds, element, getI32(slots, slot) - 1);
  }
  return count;
}

/**
 * Joins the corners of coarse elements that one fine node takes from. The first element at a node owns it, and has a bit
 * for it in `owned`. `seen` holds, for each node, the coarse element and the stencil that it was last reached by.
 */
export function joinCorners(
  from: i32,
  to: i32,
  corners: usize,
  parents: usize,
  places: usize,
  starts: usize,
  sources: usize,
  seen: usize,
  sets: usize,
  owned: usize,
): void {
  for (let element = from; element < to; element++) {
    const parent = getI32(parents, element);
    let own = 0;
    for (let corner = 0; corner < 8; corner++) {
      const node = getI32(corners, 8 * element + corner);
      const stencil = 8 * getI32(places, element) + corner;
      const other = getI32(seen, 2 * node) - 1;
      let i = getI32(starts, stencil);
      let j = getI32(seen, 2 * node + 1);
      setI32(seen, 2 * node, parent + 1);
      setI32(seen, 2 * node + 1, i);
      if (other < 0) own |= 1 << corner;
      else if (other !== parent || getI32(sources, i) !== getI32(sources, j)) {
        for (const end = getI32(starts, stencil + 1); i < end; i++, j++)
          join(sets, 8 * parent + getI32(sources, i), 8 * other + getI32(sources, j));
      }
    }
    store<u8>(owned + element, own);
  }
}

/** A coarse node lies on a face, and may be held there, wherever a fine node that takes from it does. */
export function inheritFaces(
  from: i32,
  to: i32,
  corners: usize,
  faces: usize,
  owned: usize,
  parents: usize,
  places: usize,
  starts: usize,
  sources: usize,
  coarseCorners: usize,
  coarseFaces: usize,
): void {
  for (let element = from; element < to; element++) {
    for (let left = i32(load<u8>(owned + element)); left; left &= left - 1) {
      const own = load<u8>(faces + getI32(corners, 8 * element + ctz(left)));
      const stencil = 8 * getI32(places, element) + ctz(left);
      for (let i = getI32(starts, stencil); own && i < getI32(starts, stencil + 1); i++) {
        const address = coarseFaces + getI32(coarseCorners, 8 * getI32(parents, element) + getI32(sources, i));
        store<u8>(address, load<u8>(address) | own);
      }
    }
  }
}
