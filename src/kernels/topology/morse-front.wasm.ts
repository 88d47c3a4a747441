// The cells of a chain that is flowing along the gradient, in a binary heap from 1 with the next to move on top.
// Edges flow down, highest first. Squares flow up, and then all order is reversed.

import { getI32, setI32 } from '../wasm/memory.wasm';
import { keys } from './morse-complex.wasm';

let heap: usize = 0;
let reversal: i64 = 0;
export let frontSize = 0;

export function startFront(space: usize, upward: bool): void {
  heap = space;
  frontSize = 0;
  reversal = -i64(upward);
  store<i64>(heap, i64.MAX_VALUE);
}

function itemAt(index: i32): i64 {
  return load<i64>(heap + (usize(index) << 3));
}

/** A number that puts a cell in its place in the filtration. The low half is the cell. */
export function orderOf(cell: i32): i64 {
  return (i64(getI32(keys, cell >>> 4)) << 32) | i64(u32(cell));
}

/** Without a branch, which could not be predicted. */
export function later(a: i64, b: i64): i64 {
  return a ^ ((a ^ b) & -i64(b > a));
}

/** Whether the whole front is past the star of a cell. */
export function isPast(cell: i32): bool {
  return itemAt(1) >> 4 < (orderOf(cell) ^ reversal) >> 4;
}

export function nextCell(): i32 {
  return i32(itemAt(1) ^ reversal);
}

function siftUp(index: i32, item: i64): void {
  for (; itemAt(index >> 1) < item; index >>= 1) store<i64>(heap + (usize(index) << 3), itemAt(index >> 1));
  store<i64>(heap + (usize(index) << 3), item);
}

export function push(order: i64): void {
  siftUp(++frontSize, order ^ reversal);
}

export function pop(): void {
  const size = --frontSize;
  let index = 1;
  for (let child = 2; child <= size; child = 2 * index) {
    child += i32(itemAt(child + 1) > itemAt(child)) & i32(child < size);
    store<i64>(heap + (usize(index) << 3), itemAt(child));
    index = child;
  }
  siftUp(index, itemAt(size + 1));
}

/** Empties the front into a list, without the cells that cancel. Returns their number. */
export function drainFront(out: usize): i32 {
  let count = 0;
  for (; frontSize; pop()) {
    if (count && getI32(out, count - 1) === nextCell()) count--;
    else setI32(out, count++, nextCell());
  }
  return count;
}
