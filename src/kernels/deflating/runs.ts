import type { Arena } from '../wasm/arena.ts';
import { codesOf } from './huffman.ts';
import runs from './runs.generated.ts';

/** Each literal's fixed code (RFC 1951, 3.2.6), then for each count the code that repeats the last byte so often. */
function runCodes(): Int32Array {
  const fixed = codesOf(Array.from({ length: 288 }, (_, i) => (i < 144 ? 8 : i < 256 ? 9 : i < 280 ? 7 : 8)));
  const repeats = Array.from({ length: 259 }, (_, count) => {
    const beyond = Math.max(0, count - 3);
    const extraBits = count === 258 ? 0 : Math.max(0, 29 - Math.clz32(beyond));
    const code = fixed[count === 258 ? 285 : 257 + 4 * extraBits + (beyond >> extraBits)];
    // After the length's symbol come its extra bits, and five zeros for a distance of one.
    return (code | ((beyond & ((1 << extraBits) - 1)) << (code >> 24))) + ((extraBits + 5) << 24);
  });
  return Int32Array.of(...fixed.subarray(0, 256), ...repeats);
}

let codes: Int32Array | undefined;

/** Blocks of `length` bytes in the arena, `spacing` apart. */
interface Blocks {
  readonly address: number;
  readonly count: number;
  readonly length: number;
  readonly spacing: number;
}

/** A zlib stream of each block, as a view on the arena. It finds only runs of one byte, at the speed of memory. */
export function deflateRuns(arena: Arena, { address, count, length, spacing }: Blocks): Uint8Array[] {
  codes ??= runCodes();
  const room = Math.ceil((9 * length) / 8) + 64;
  const [sizes, streams] = [arena.allocate(4 * count), arena.allocate(room * count)];
  arena.each(runs, 'deflateBlock', count, [arena.put(codes), address, spacing, length, streams, room, sizes]);
  return Array.from(arena.view(Int32Array, sizes, count), (size, i) =>
    arena.view(Uint8Array, streams + i * room, size),
  );
}
