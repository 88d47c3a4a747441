// Uncompressed BMP. It is read here because fast-bmp ignores palettes, which is how grey slices are stored.

import { InputError } from '../../../kernels/support/errors.ts';
import { viewOf } from '../../encoding.ts';
import { damaged, type ReadContext, requireBytes } from '../reader.ts';
import { spacingOfDensity } from '../volumes/spacing.ts';
import { readPixels } from './picture.ts';
import type { RowSink, Slices } from './stack.ts';

const AT = {
  start: 10,
  header: 14,
  width: 18,
  height: 22,
  bits: 28,
  compression: 30,
  density: 38,
  colours: 46,
  masks: 54,
};
const BIT_FIELDS = 3;

export function openBmp(bytes: Uint8Array, context: ReadContext): Slices {
  const view = viewOf(bytes);
  const word = (at: number) => view.getInt32(at, true);
  const [start, width, height, bits] = [
    word(AT.start),
    word(AT.width),
    Math.abs(word(AT.height)),
    view.getUint16(AT.bits, true),
  ];
  const paletteAt = AT.header + word(AT.header);
  if (width < 1 || height < 1 || start < paletteAt) throw damaged('The BMP header does not describe an image');
  const hasMasks = word(AT.compression) === BIT_FIELDS && bits === 32 && bytes.length >= AT.masks + 12;
  // Which byte of a pixel holds red, green and blue.
  const colours = hasMasks
    ? [0, 4, 8].map((at) => [0, 1, 2, 3].findIndex((byte) => word(AT.masks + at) === 255 << (8 * byte)))
    : [2, 1, 0];
  if (![1, 2, 4, 8, 24, 32].includes(bits) || (word(AT.compression) !== 0 && !hasMasks) || colours.includes(-1))
    throw new InputError(
      'This BMP is compressed, or packs its colours in under 8 bits each. Save the slices as plain BMP, PNG or TIFF.',
    );
  const rowBytes = 4 * Math.ceil((width * bits) / 32);
  requireBytes(rowBytes * height, bytes.length - start, `${width} × ${height} pixels`);
  const entries = Math.min(word(AT.colours) || 256, 2 ** bits, Math.floor((start - paletteAt) / 4));
  const palette =
    bits > 8
      ? undefined
      : Array.from({ length: entries }, (_, i) => colours.map((byte) => bytes[paletteAt + 4 * i + byte]));
  // Rows run from the bottom up, unless the height is negative.
  const rowAt = (y: number) => bytes.subarray(start + rowBytes * (word(AT.height) < 0 ? y : height - 1 - y));
  const pixels = { width, height, bits, stride: bits / 8, colours: palette ? [0] : colours, palette, rowAt };
  return {
    slices: [{ width, height, read: (sink: RowSink) => readPixels(pixels, sink, context) }],
    spacing: spacingOfDensity(word(AT.density) / 1000, word(AT.density + 4) / 1000),
  };
}
