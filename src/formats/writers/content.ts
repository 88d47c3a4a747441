// Files that know their size before they are written, and are made a piece at a time.

import type { Progress } from '../../kernels/support/progress.ts';
import { utf8 } from '../encoding.ts';

export interface Content {
  /** The length in bytes. Where only writing tells, an estimate. */
  size(): number;
  /** `making` is told how much of a value has been made, by content that makes its value as it goes. */
  pieces(making?: Progress): Iterable<Uint8Array>;
}

const CHUNK_BYTES = 2 ** 20;
export const ITEMS_A_BLOCK = 2048;
/** Of the time for a value that is made as it is written. */
const MAKING_SHARE = 0.75;
const SAMPLED_ITEMS = 8;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

export function lengthOf(pieces: Iterable<Uint8Array>): number {
  let length = 0;
  for (const piece of pieces) length += piece.length;
  return length;
}

export function sequence(...parts: readonly (Content | Uint8Array | string)[]): Content {
  const contents = parts.map((part): Content => {
    const known = typeof part === 'string' ? utf8(part) : part;
    return known instanceof Uint8Array ? { size: () => known.length, pieces: () => [known] } : known;
  });
  return {
    size: () => contents.reduce((sum, content) => sum + content.size(), 0),
    *pieces() {
      for (const content of contents) yield* content.pieces();
    },
  };
}

/** A few of `count` items, in order, spread so that they do not fall in step with a periodic part. */
function sampleOf(count: number): number[] {
  const length = Math.min(count, SAMPLED_ITEMS);
  return Array.from({ length }, (_, i) => Math.floor(((i + (((i + 1) * GOLDEN_RATIO) % 1)) * count) / length));
}

/** Items that are costly to make, such as layers. The size is taken from a few of them. */
export function series(count: number, encode: (items: readonly number[]) => Iterable<Uint8Array>): Content {
  return {
    size() {
      const sample = sampleOf(count);
      return count && Math.round((lengthOf(encode(sample)) * count) / sample.length);
    },
    pieces: () => encode(Array.from({ length: count }, (_, item) => item)),
  };
}

/** Lines of text, each with its own line end. */
export function lines(count: number, lineAt: (index: number) => string): Content {
  const total = Math.ceil(count / ITEMS_A_BLOCK);
  const startOf = (block: number) => Math.round((block * count) / total);
  return series(total, function* (wanted) {
    for (const block of wanted) {
      let text = '';
      for (let i = startOf(block), end = startOf(block + 1); i < end; i++) text += lineAt(i);
      yield utf8(text);
    }
  });
}

/** Vertices or triangles, a block at a time. */
export function* inBlocks<Triples extends Float64Array | Uint32Array>(triples: Triples): Generator<Triples> {
  for (let i = 0; i < triples.length; i += 3 * ITEMS_A_BLOCK)
    yield triples.subarray(i, i + 3 * ITEMS_A_BLOCK) as Triples;
}

/** Puts little-endian numbers one after another. */
export class Packer {
  readonly bytes: Uint8Array;
  readonly #view: DataView;
  #at = 0;

  constructor(length: number) {
    this.bytes = new Uint8Array(length);
    this.#view = new DataView(this.bytes.buffer);
  }

  u8(value: number): this {
    this.#view.setUint8(this.#advance(1), value);
    return this;
  }

  u16(value: number): this {
    this.#view.setUint16(this.#advance(2), value, true);
    return this;
  }

  u32(value: number): this {
    this.#view.setUint32(this.#advance(4), value, true);
    return this;
  }

  f32(value: number): this {
    this.#view.setFloat32(this.#advance(4), value, true);
    return this;
  }

  f64(value: number): this {
    this.#view.setFloat64(this.#advance(8), value, true);
    return this;
  }

  #advance(bytes: number): number {
    this.#at += bytes;
    return this.#at - bytes;
  }
}

/** Binary records of one length. */
export function records(count: number, bytesEach: number, put: (packer: Packer, index: number) => void): Content {
  return {
    size: () => count * bytesEach,
    *pieces() {
      for (let from = 0; from < count; from += ITEMS_A_BLOCK) {
        const to = Math.min(count, from + ITEMS_A_BLOCK);
        const packer = new Packer((to - from) * bytesEach);
        for (let i = from; i < to; i++) put(packer, i);
        yield packer.bytes;
      }
    },
  };
}

/** The same bytes in the chunks that `nextChunk` gives, each full but the last. */
export function* regrouped(pieces: Iterable<Uint8Array>, nextChunk: () => Uint8Array): Generator<Uint8Array> {
  let [chunk, filled] = [nextChunk(), 0];
  for (let piece of pieces) {
    while (piece.length > 0) {
      const taken = Math.min(piece.length, chunk.length - filled);
      chunk.set(piece.subarray(0, taken), filled);
      piece = piece.subarray(taken);
      filled += taken;
      if (filled < chunk.length) break;
      yield chunk;
      [chunk, filled] = [nextChunk(), 0];
    }
  }
  if (filled > 0) yield chunk.slice(0, filled);
}

/** The bytes in fresh chunks of one mebibyte, the last one shorter. */
export function chunksOf(content: Content, progress: Progress): Generator<Uint8Array> {
  const expected = content.size();
  let [written, done] = [0, 0];
  let made: number | undefined;
  function report(): void {
    const share = Math.min(1, written / (expected || 1));
    done = Math.max(done, made === undefined ? share : MAKING_SHARE * made + (1 - MAKING_SHARE) * share);
    progress(done);
  }
  function* pieces(): Generator<Uint8Array> {
    const making: Progress = (fraction) => {
      made = fraction;
      report();
    };
    for (const piece of content.pieces(making)) {
      written += piece.length;
      report();
      yield piece;
    }
  }
  return regrouped(pieces(), () => new Uint8Array(CHUNK_BYTES));
}
