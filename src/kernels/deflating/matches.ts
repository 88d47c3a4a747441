// Deflating on all idle threads, for speed before size. It suits text with many short repeats.

import { withArena } from '../wasm/arena.ts';
import { codeLengths, codesOf } from './huffman.ts';
import { BLOCK_BYTES, HASH_BITS, LENGTH_SYMBOLS, PACKED_ROOM, SYMBOLS } from './layout.ts';
import matches from './matches.generated.ts';

/** An empty block that ends a stream. */
export const LAST_BLOCK = Uint8Array.of(3, 0);

/** Deflate blocks for some megabytes. Those of several calls, and then `LAST_BLOCK`, make a stream. */
export function deflateBlocks(bytes: Uint8Array): Uint8Array[] {
  return withArena((arena) => {
    const { seats } = arena;
    const blocks = Math.ceil(bytes.length / BLOCK_BYTES);
    const [tables, tokens] = [arena.allocate(seats << (HASH_BITS + 2)), arena.allocate(4 * blocks * (BLOCK_BYTES + 1))];
    const bySeat = arena.zeros(4 * SYMBOLS * seats);
    arena.each(matches, 'findTokens', blocks, [arena.put(bytes), bytes.length, tables, tokens, bySeat]);

    const counts = Array.from({ length: SYMBOLS }, () => 0);
    arena.view(Int32Array, bySeat, SYMBOLS * seats).forEach((count, i) => (counts[i % SYMBOLS] += count));
    const codes = [counts.slice(0, LENGTH_SYMBOLS), counts.slice(LENGTH_SYMBOLS)].flatMap((alphabet) => [
      ...codesOf(codeLengths(alphabet)),
    ]);
    const [packed, sizes] = [arena.allocate(blocks * PACKED_ROOM), arena.allocate(4 * blocks)];
    arena.each(matches, 'emitTokens', blocks, [tokens, arena.put(Int32Array.from(codes)), packed, sizes]);
    return Array.from(arena.view(Int32Array, sizes, blocks), (size, block) =>
      arena.view(Uint8Array, packed + block * PACKED_ROOM, size).slice(),
    );
  });
}
