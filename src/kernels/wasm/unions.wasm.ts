// Union-find. A member's entry says how far before it its parent lies, so zeros are sets of one, and the least is the root.

import { getI32, setI32 } from './memory.wasm';

export function parentOf(sets: usize, member: i32): i32 {
  return member - getI32(sets, member);
}

export function rootOf(sets: usize, member: i32): i32 {
  for (let gap = getI32(sets, member); gap; gap = getI32(sets, member)) {
    gap += getI32(sets, member - gap);
    setI32(sets, member, gap);
    member -= gap;
  }
  return member;
}

/** Returns the root that is one no longer, or 0 if they were joined already. */
export function join(sets: usize, a: i32, b: i32): i32 {
  a = rootOf(sets, a);
  b = rootOf(sets, b);
  setI32(sets, max(a, b), abs(a - b));
  return a === b ? 0 : max(a, b);
}

/** Numbers the sets of a stretch of members on from `count`, in the order that they begin. `numbers` may be `sets`. */
export function numberSets(from: i32, to: i32, count: i32, sets: usize, numbers: usize): i32 {
  for (let member = from; member < to; member++) {
    const parent = parentOf(sets, member);
    setI32(numbers, member, parent === member ? count++ : getI32(numbers, parent));
  }
  return count;
}
