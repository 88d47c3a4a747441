import type { Arena } from '../wasm/arena.ts';
import runs from './deflate-runs.generated.ts';

/** A symbol's fixed Huffman code (RFC 1951, 3.2.6) in the order it is written, and its length. */
function fixedCode(symbol: number): [bits: number, length: number] {
  const [code, length] =
    symbol < 144
      ? [symbol + 48, 8]
      : symbol < 256
        ? [symbol + 256, 9]
        : symbol < 280
          ? [symbol - 256, 7]
          : [symbol - 88, 8];
  let reversed = 0;
  for (let bit = 0; bit < length; bit++) reversed = (reversed << 1) | ((code >> bit) & 1);
  return [reversed, length];
}

/** The code that repeats the last byte: a length symbol, its extra bits, and five zeros for a distance of one. */
function repeatCode(count: number): [bits: number, length: number] {
  const beyond = count - 3;
  const extraBits = count === 258 ? 0 : Math.max(0, 29 - Math.clz32(beyond));
  const [bits, length] = fixedCode(count === 258 ? 285 : 257 + 4 * extraBits + (beyond >> extraBits));
  return [bits | ((beyond & ((1 << extraBits) - 1)) << length), length + extraBits + 5];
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
  codes ??= Int32Array.from({ length: 256 + 259 }, (_, i) => {
    const [bits, size] = i < 256 ? fixedCode(i) : repeatCode(Math.max(3, i - 256));
    return bits | (size << 24);
  });
  const room = Math.ceil((9 * length) / 8) + 64;
  const [sizes, streams] = [arena.allocate(4 * count), arena.allocate(room * count)];
  arena.each(runs, 'deflateBlock', count, [arena.put(codes), address, spacing, length, streams, room, sizes]);
  return Array.from(arena.view(Int32Array, sizes, count), (size, i) =>
    arena.view(Uint8Array, streams + i * room, size),
  );
}
