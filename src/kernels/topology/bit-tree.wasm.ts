// A set of integers as a bit for each, under two levels that say which words are not zero.

import { getI32 } from '../wasm/memory.wasm';

let bits: usize = 0;
let words: usize = 0;
let blocks: usize = 0;

/** `levels` holds the addresses of the three levels. */
export function bindBits(levels: usize): void {
  bits = getI32(levels, 0);
  words = getI32(levels, 1);
  blocks = getI32(levels, 2);
}

function flip(level: usize, index: i32): bool {
  const address = level + (usize(index >> 6) << 3);
  const before = load<u64>(address);
  const after = before ^ (u64(1) << u64(index));
  store<u64>(address, after);
  return !before || !after;
}

export function toggle(member: i32): void {
  if (flip(bits, member) && flip(words, member >> 6)) flip(blocks, member >> 12);
}

function highestIn(level: usize, word: i32): i32 {
  return (word << 6) | (63 - i32(clz(load<u64>(level + (usize(word) << 3)))));
}

/** The highest member, which is known to be at most `bound`; −1 when there is none. */
export function highestMember(bound: i32): i32 {
  for (let block = bound >> 18; block >= 0; block--) {
    if (load<u64>(blocks + (usize(block) << 3))) return highestIn(bits, highestIn(words, highestIn(blocks, block)));
  }
  return -1;
}
