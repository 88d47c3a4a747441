// The decoded pixels of a PNG, BMP or JPEG, as rows of one channel.

import { damaged, type ReadContext } from '../reader.ts';
import { channelAmong } from '../volumes/volume.ts';
import type { RowSink } from './stack.ts';

export interface Pixels {
  readonly width: number;
  readonly height: number;
  /** Samples of under 8 bits are packed, the leftmost in the highest bits. */
  readonly bits: number;
  /** The samples of a pixel, and where red, green and blue, or the one grey, lie among them. */
  readonly stride: number;
  readonly colours: readonly number[];
  /** Red, green and blue of each index. */
  readonly palette?: readonly (readonly number[])[];
  rowAt(y: number): Uint8Array | Uint8ClampedArray | Uint16Array;
}

function readRow(
  { width, bits, stride, colours, palette, rowAt }: Pixels,
  y: number,
  channel: number,
  samples: Float64Array,
): void {
  const row = rowAt(y);
  if (bits >= 8)
    for (let x = 0, at = colours[palette ? 0 : channel]; x < width; x++, at += stride) samples[x] = row[at];
  else
    for (let x = 0, bit = 0; x < width; x++, bit += bits)
      samples[x] = (row[bit >> 3] >> (8 - bits - (bit & 7))) & ((1 << bits) - 1);
  if (!palette) return;
  for (let x = 0; x < width; x++) {
    if (samples[x] >= palette.length) throw damaged('A pixel names a colour past the end of the palette');
    samples[x] = palette[samples[x]][channel];
  }
}

/** Grey is often saved as three equal colours, which leave nothing to choose. */
function isColoured(pixels: Pixels): boolean {
  const { width, height, colours, palette } = pixels;
  if (palette ? palette.every(([r, g, b]) => r === g && g === b) : colours.length === 1) return false;
  const [red, green, blue] = [0, 1, 2].map(() => new Float64Array(width));
  for (let y = 0; y < height; y++) {
    [red, green, blue].forEach((samples, channel) => readRow(pixels, y, channel, samples));
    for (let x = 0; x < width; x++) if (red[x] !== green[x] || red[x] !== blue[x]) return true;
  }
  return false;
}

export function readPixels(pixels: Pixels, sink: RowSink, context: ReadContext): void {
  const channel = channelAmong(isColoured(pixels) ? 3 : 1, context);
  const samples = new Float64Array(pixels.width);
  for (let y = 0; y < pixels.height; y++) {
    readRow(pixels, y, channel, samples);
    sink(samples, pixels.width, 0, y);
  }
}
