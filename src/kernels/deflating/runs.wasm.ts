// A zlib stream (RFC 1950, 1951) that codes only runs of one byte, in one block with the fixed Huffman codes.
// `codes` holds each literal and then each run length: its bits, with their count in the top byte.

import { getI32, setI32 } from '../wasm/memory.wasm';
import { emit, endBits, startBits } from './bits.wasm';

const ADLER_MODULUS: u64 = 65521;
const LONGEST_RUN = 258;
/** After the two bytes of the zlib header come the bits for "last block" and "fixed codes". */
const OPENING = 0x030178 | (19 << 24);
const END_OF_BLOCK = 7 << 24;

/** The address after the run that starts at `from`. */
function endOfRun(from: usize, end: usize): usize {
  const value = v128.load8_splat(from);
  for (; from < end; from += 16) {
    const others = i8x16.bitmask(i8x16.ne(v128.load(from), value));
    if (others) return min(from + usize(ctz(others)), end);
  }
  return end;
}

export function deflateBlock(
  block: i32,
  _seat: i32,
  codes: usize,
  blocks: usize,
  spacing: usize,
  length: usize,
  streams: usize,
  streamSpacing: usize,
  sizes: usize,
): void {
  const stream = streams + usize(block) * streamSpacing;
  startBits(stream);
  emit(OPENING);
  let sum: u64 = 1;
  let sumOfSums: u64 = 0;
  for (let from = blocks + usize(block) * spacing, end = from + length; from < end;) {
    const value = i32(load<u8>(from));
    const run = i32(endOfRun(from, end) - from);
    from += usize(run);
    sumOfSums += u64(run) * sum + u64(value) * ((u64(run) * u64(run + 1)) >> 1);
    sum += u64(run) * u64(value);
    if (sumOfSums >> 32) {
      sum %= ADLER_MODULUS;
      sumOfSums %= ADLER_MODULUS;
    }
    emit(getI32(codes, value));
    let left = run - 1;
    for (; left >= 3; left -= min(left, LONGEST_RUN)) emit(getI32(codes, 256 + min(left, LONGEST_RUN)));
    for (; left > 0; left--) emit(getI32(codes, value));
  }
  emit(END_OF_BLOCK);
  const out = endBits();
  store<u32>(out, bswap<u32>((u32(sumOfSums % ADLER_MODULUS) << 16) | u32(sum % ADLER_MODULUS)));
  setI32(sizes, block, i32(out + 4 - stream));
}
