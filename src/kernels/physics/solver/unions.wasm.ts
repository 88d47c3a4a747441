// Union-find over an array in which 0 marks a set's least member, and any other entry is one more than its parent.

import { getI32, setI32 } from '../../wasm/memory.wasm';

export function rootOf(sets: usize, member: i32): i32 {
  for (let parent = getI32(sets, member); parent; parent = getI32(sets, member)) {
    const grandparent = getI32(sets, parent - 1);
    if (grandparent) setI32(sets, member, grandparent);
    member = parent - 1;
  }
  return member;
}

export function join(sets: usize, a: i32, b: i32): void {
  a = rootOf(sets, a);
  b = rootOf(sets, b);
  if (a !== b) setI32(sets, max(a, b), min(a, b) + 1);
}
