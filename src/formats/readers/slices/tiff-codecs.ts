// TIFF's lossless compressions and predictors. No codec writes past the room that the page's size gives it.

import { unzlibSync } from 'fflate';
import { checkedByAdler, DEFLATE_GAIN } from '../decoding/inflate.ts';
import { damaged, decoding } from '../reader.ts';

export interface Codec {
  /** The most bytes that one byte can stand for. */
  readonly gain: number;
  /** The data, or as much of it as `room` bytes hold. */
  expand(packed: Uint8Array, room: number): Uint8Array;
}

function expandPackBits(packed: Uint8Array, room: number): Uint8Array {
  const bytes = new Uint8Array(room);
  let out = 0;
  for (let at = 0; at + 1 < packed.length && out < room;) {
    const control = packed[at++];
    if (control < 128) for (let i = 0; i <= control && at < packed.length; i++) bytes[out++] = packed[at++];
    else if (control > 128) bytes.fill(packed[at++], out, (out += 257 - control));
  }
  return bytes.subarray(0, out);
}

const [CLEAR, END, FIRST_CODE, CODES] = [256, 257, 258, 4096];

/** Each code stands for a stretch of earlier output: what one code gave, and the first byte after it. */
function expandLzw(packed: Uint8Array, room: number): Uint8Array {
  const [bytes, starts] = [new Uint8Array(room), new Uint32Array(CODES + 1)];
  let out = 0;
  for (let bit = 0, width = 9, next = FIRST_CODE; bit + width <= 8 * packed.length && out < room;) {
    const at = Math.floor(bit / 8);
    const code =
      (((packed[at] << 16) | (packed[at + 1] << 8) | packed[at + 2]) >> (24 - width - (bit & 7))) & ((1 << width) - 1);
    bit += width;
    if (code === END) break;
    if (code === CLEAR) next = FIRST_CODE;
    else {
      if (code >= next) throw damaged('The LZW data has a code that stands for nothing');
      if (next <= CODES) starts[next++] = out;
      if (code < CLEAR) bytes[out++] = code;
      else for (let from = starts[code], last = starts[code + 1]; from <= last; from++) bytes[out++] = bytes[from];
    }
    width = Math.min(12, 32 - Math.clz32(next));
  }
  return bytes.subarray(0, out);
}

function expandDeflate(packed: Uint8Array, room: number): Uint8Array {
  return checkedByAdler(
    packed,
    decoding('The deflated data', () => unzlibSync(packed, { out: new Uint8Array(room) })),
  );
}

const DEFLATE = { gain: DEFLATE_GAIN, expand: expandDeflate };

/** By the value of the compression tag. */
export const CODECS: ReadonlyMap<number, Codec> = new Map([
  [1, { gain: 1, expand: (packed) => packed }],
  [5, { gain: 2731, expand: expandLzw }],
  [8, DEFLATE],
  [32946, DEFLATE],
  [32773, { gain: 64, expand: expandPackBits }],
]);

/** Predictor 2: each sample of `size` bytes was stored as its difference from the one `channels` before. */
export function sumDifferences(row: Uint8Array, size: number, channels: number, little: boolean): void {
  for (let at = size * channels; at < row.length; at += size) {
    for (let i = 0, carry = 0; i < size; i++) {
      const byte = at + (little ? i : size - 1 - i);
      carry += row[byte] + row[byte - size * channels];
      row[byte] = carry;
      carry >>= 8;
    }
  }
}

/** Predictor 3: a row of floats was sorted into planes of bytes, the most significant first, and then differenced. */
export function joinBytePlanes(row: Uint8Array, size: number, channels: number, little: boolean): void {
  const planes = new Uint8Array(row);
  sumDifferences(planes, 1, channels, little);
  const samples = row.length / size;
  for (let plane = 0; plane < size; plane++) {
    const byte = little ? size - 1 - plane : plane;
    for (let i = 0; i < samples; i++) row[i * size + byte] = planes[plane * samples + i];
  }
}
