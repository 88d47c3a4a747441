// Deflate blocks (RFC 1951) that stand alone, so that threads can make them at once. Matches are taken greedily.
// A token is a symbol in 9 bits and, for a match, its length's extra bits in 5, its distance's symbol in 5 and the rest.

import { getI32, setI32 } from '../wasm/memory.wasm';
import { emit, emitBits, endBits, startBits } from './bits.wasm';
import { BLOCK_BYTES, END_OF_BLOCK, HASH_BITS, LENGTH_SYMBOLS, PACKED_ROOM, SYMBOLS } from './layout';

const FARTHEST = 32768;
/** Shorter matches cost more than their literals, among digits. */
const SHORTEST = 6;
/** One less than the format allows, since 258 has a symbol apart. */
const LONGEST = 257;

function slotOf(table: usize, place: usize): usize {
  const multiplier = (u64(0x9e3779b1) << 32) | 0x85ebca87;
  return table + (usize(((load<u64>(place) << (64 - 8 * SHORTEST)) * multiplier) >> (64 - HASH_BITS)) << 2);
}

function sharedLength(a: usize, b: usize, most: i32): i32 {
  for (let length = 0; length < most; length += 16) {
    const others = i8x16.bitmask(i8x16.ne(v128.load(a + usize(length)), v128.load(b + usize(length))));
    if (others) return min(length + ctz(others), most);
  }
  return most;
}

function matchToken(length: i32, distance: i32): i32 {
  const beyond = length - 3;
  const lengthBits = max(0, 29 - clz(beyond));
  const back = distance - 1;
  const distanceBits = max(0, 30 - clz(back));
  return (
    (257 + 4 * lengthBits + (beyond >> lengthBits)) |
    ((beyond & ((1 << lengthBits) - 1)) << 9) |
    ((2 * distanceBits + (back >> distanceBits)) << 14) |
    ((back & ((1 << distanceBits) - 1)) << 19)
  );
}

function tally(counts: usize, symbol: i32): void {
  setI32(counts, symbol, getI32(counts, symbol) + 1);
}

/** Turns a block into tokens, and adds how often each symbol comes to the seat's counts. */
export function findTokens(
  block: i32,
  seat: i32,
  bytes: usize,
  total: i32,
  tables: usize,
  allTokens: usize,
  allCounts: usize,
): void {
  const table = tables + usize(seat << (HASH_BITS + 2));
  const counts = allCounts + usize(4 * SYMBOLS * seat);
  const end = bytes + usize(min(total, (block + 1) * BLOCK_BYTES));
  let tokens = allTokens + usize(4 * block * (BLOCK_BYTES + 1));
  memory.fill(table, 0, 4 << HASH_BITS);
  for (let place = bytes + usize(block * BLOCK_BYTES); place < end; tokens += 4) {
    const slot = slotOf(table, place);
    const before = load<usize>(slot);
    store<usize>(slot, place);
    const isNear = before !== 0 && place - before <= usize(FARTHEST);
    const length = isNear ? sharedLength(before, place, min(LONGEST, i32(end - place))) : 0;
    let token = i32(load<u8>(place));
    if (length >= SHORTEST) {
      token = matchToken(length, i32(place - before));
      tally(counts, LENGTH_SYMBOLS + ((token >> 14) & 31));
      for (const after = place + usize(length); ++place < after;) store<usize>(slotOf(table, place), place);
    } else place++;
    tally(counts, token & 511);
    store<i32>(tokens, token);
  }
  store<i32>(tokens, END_OF_BLOCK);
}

/** Says that the block is not the last, and gives the length of each symbol's code in four bits. */
function emitHeader(codes: usize): void {
  emitBits(u64(4 | ((LENGTH_SYMBOLS - 257) << 3) | ((SYMBOLS - LENGTH_SYMBOLS - 1) << 8) | (15 << 13)), 17);
  for (let i = 0; i < 19; i++) emitBits(i < 3 ? 0 : 4, 3);
  for (let symbol = 0; symbol < SYMBOLS; symbol++) {
    const length = getI32(codes, symbol) >> 24;
    emitBits(u64(((length & 1) << 3) | ((length & 2) << 1) | ((length & 4) >> 1) | (length >> 3)), 4);
  }
}

export function emitTokens(block: i32, _seat: i32, allTokens: usize, codes: usize, packed: usize, sizes: usize): void {
  const start = packed + usize(block * PACKED_ROOM);
  startBits(start);
  emitHeader(codes);
  for (let tokens = allTokens + usize(4 * block * (BLOCK_BYTES + 1)); ; tokens += 4) {
    const token = load<i32>(tokens);
    const symbol = token & 511;
    emit(getI32(codes, symbol));
    if (symbol < END_OF_BLOCK) continue;
    if (symbol === END_OF_BLOCK) break;
    const distance = (token >> 14) & 31;
    emitBits(u64((token >> 9) & 31), max(0, (symbol - 261) >> 2));
    emit(getI32(codes, LENGTH_SYMBOLS + distance));
    emitBits(u64(token >>> 19), max(0, (distance >> 1) - 1));
  }
  // An empty stored block ends on a whole byte, where the next can be joined on.
  emitBits(0, 3);
  const end = endBits();
  store<u32>(end, 0xffff0000);
  setI32(sizes, block, i32(end + 4 - start));
}
