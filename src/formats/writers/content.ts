// Files that know their size before they are written, and are made a piece at a time.

import type { Progress } from '../../kernels/support/progress.ts';
import { utf8 } from '../encoding.ts';

export interface Content {
  /** The length in bytes. Where only writing tells, an estimate. */
  size(): number;
  pieces(): Iterable<Uint8Array>;
}

const CHUNK_BYTES = 2 ** 20;
const ITEMS_A_BLOCK = 2048;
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

/** Many small items, encoded a block at a time. */
export function blocks(count: number, encode: (from: number, to: number) => Uint8Array): Content {
  const total = Math.ceil(count / ITEMS_A_BLOCK);
  const startOf = (block: number) => Math.round((block * count) / total);
  return series(total, function* (wanted) {
    for (const block of wanted) yield encode(startOf(block), startOf(block + 1));
  });
}

/** Lines of text, each with its own line end. */
export function lines(count: number, lineAt: (index: number) => string): Content {
  return blocks(count, (from, to) => {
    let text = '';
    for (let i = from; i < to; i++) text += lineAt(i);
    return utf8(text);
  });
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

/** The bytes in fresh chunks of one mebibyte, the last one shorter. */
export function* chunksOf(content: Content, progress: Progress): Generator<Uint8Array> {
  const expected = content.size();
  let chunk = new Uint8Array(CHUNK_BYTES);
  let written = 0;
  for (let piece of content.pieces()) {
    while (piece.length > 0) {
      const filled = written % CHUNK_BYTES;
      const taken = Math.min(piece.length, CHUNK_BYTES - filled);
      chunk.set(piece.subarray(0, taken), filled);
      piece = piece.subarray(taken);
      written += taken;
      progress(Math.min(1, written / expected));
      if (filled + taken < CHUNK_BYTES) break;
      yield chunk;
      chunk = new Uint8Array(CHUNK_BYTES);
    }
  }
  if (written % CHUNK_BYTES) yield chunk.slice(0, written % CHUNK_BYTES);
}
