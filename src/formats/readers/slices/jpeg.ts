// Baseline and progressive JPEG, decoded by jpeg-js.

import jpeg from 'jpeg-js';
import { InputError } from '../../../kernels/support/errors.ts';
import { viewOf } from '../../encoding.ts';
import { damaged, decoding, type ReadContext, requireBytes } from '../reader.ts';
import { readPixels } from './picture.ts';
import type { RowSink, Slices } from './stack.ts';

const [FIRST_FRAME, PROGRESSIVE, LAST_FRAME] = [0xc0, 0xc2, 0xcf];
/** Markers among those of frames that start tables instead. */
const TABLES = [0xc4, 0xc8, 0xcc];
/** A block of 64 pixels takes at least a bit. */
const MOST_PIXELS_A_BYTE = 512;

/** Where the marker of the frame's header lies. */
function frameAt(bytes: Uint8Array): number {
  for (let at = 2; at + 10 <= bytes.length && bytes[at] === 0xff;) {
    const marker = bytes[at + 1];
    if (marker >= FIRST_FRAME && marker <= LAST_FRAME && !TABLES.includes(marker)) return at;
    at += marker === 0xff ? 1 : 2 + viewOf(bytes).getUint16(at + 2);
  }
  throw damaged('The JPEG has no frame');
}

export function openJpeg(bytes: Uint8Array, context: ReadContext): Slices {
  const frame = frameAt(bytes);
  const [height, width] = [5, 7].map((at) => viewOf(bytes).getUint16(frame + at));
  if (bytes[frame + 1] > PROGRESSIVE || bytes[frame + 4] !== 8)
    throw new InputError('This JPEG is lossless, arithmetic or of more than 8 bits. Save the slices as PNG or TIFF.');
  requireBytes(Math.floor((width * height) / MOST_PIXELS_A_BYTE), bytes.length, `${width} × ${height} pixels`);
  function read(sink: RowSink): void {
    const limits = { maxResolutionInMP: (width * height + 1) / 1e6, maxMemoryUsageInMB: 2048 };
    const image = decoding('The JPEG', () =>
      jpeg.decode(bytes, { useTArray: true, formatAsRGBA: false, tolerantDecoding: false, ...limits }),
    );
    if (image.width !== width || image.height !== height) throw damaged('The JPEG states two sizes');
    const rowAt = (y: number) => image.data.subarray(3 * width * y);
    readPixels({ width, height, bits: 8, stride: 3, colours: [0, 1, 2], rowAt }, sink, context);
  }
  return { slices: [{ width, height, read }] };
}
