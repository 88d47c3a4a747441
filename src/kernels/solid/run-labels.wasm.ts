// Union-find over the runs of rows of bits. A run's label is its parent, which never comes after it.

import { getI32, setI32 } from '../wasm/memory.wasm';

/** The bits of a word at which a run begins. */
export function changesIn(word: u32, before: u32): u32 {
  return word ^ ((word << 1) | (before >> 31));
}

function rootOf(labels: usize, run: i32): i32 {
  for (let parent = getI32(labels, run); parent !== run; parent = getI32(labels, run)) {
    const above = getI32(labels, parent);
    setI32(labels, run, above);
    run = above;
  }
  return run;
}

export function join(labels: usize, a: i32, b: i32): void {
  const first = rootOf(labels, a);
  const second = rootOf(labels, b);
  const root = min(first, second);
  setI32(labels, max(first, second), root);
  setI32(labels, a, root);
  setI32(labels, b, root);
}

/** Turns each label into the number of its part, in the order that they begin. Returns how many there are. */
export function numberParts(labels: usize, runs: i32): i32 {
  // A run's parent comes before it, and so has its number already.
  let parts = 0;
  for (let run = 0; run < runs; run++) {
    const parent = getI32(labels, run);
    setI32(labels, run, parent === run ? parts++ : getI32(labels, parent));
  }
  return parts;
}
