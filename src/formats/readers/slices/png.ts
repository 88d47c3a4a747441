// PNG. fast-png would inflate whatever it is given, without limit. So the rows are inflated here, and it only unfilters them.

import { decode } from 'fast-png';
import { zlibSync } from 'fflate';
import { InputError } from '../../../kernels/support/errors.ts';
import { crc32 } from '../../crc32.ts';
import { joined, latin1, textOf, viewOf } from '../../encoding.ts';
import { PNG_SIGNATURE } from '../../signatures.ts';
import { DEFLATE_GAIN, MOST_EXPANDED, unzlibbed } from '../decoding/inflate.ts';
import { damaged, decoding, type ReadContext, requireBytes } from '../reader.ts';
import { spacingOfDensity } from '../volumes/spacing.ts';
import { readPixels } from './picture.ts';
import type { RowSink, Slices } from './stack.ts';

/** By the colour type. */
const CHANNELS = [1, 0, 3, 1, 2, 0, 4];
const INDEXED = 3;
/** The first column and row of each pass of an interlaced image, and its steps across and down. */
const PASSES = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

interface Chunk {
  readonly type: string;
  readonly whole: Uint8Array;
  readonly data: Uint8Array;
}

function chunksOf(bytes: Uint8Array): Chunk[] {
  const [view, chunks] = [viewOf(bytes), [] as Chunk[]];
  for (let at = PNG_SIGNATURE.length; chunks.at(-1)?.type !== 'IEND';) {
    requireBytes(12, bytes.length - at, 'the end of the PNG');
    const end = at + 12 + view.getUint32(at);
    requireBytes(end, bytes.length, 'a chunk of the PNG');
    chunks.push({
      type: textOf(bytes, at + 4, at + 8),
      whole: bytes.subarray(at, end),
      data: bytes.subarray(at + 8, end - 4),
    });
    at = end;
  }
  if (chunks[0].type !== 'IHDR' || chunks[0].data.length !== 13)
    throw damaged('The PNG does not start with its header');
  return chunks;
}

function checked(chunk: Chunk): Chunk {
  const { whole } = chunk;
  if (crc32(whole.subarray(4, -4)) === viewOf(whole).getUint32(whole.length - 4)) return chunk;
  throw damaged('The PNG cannot be decoded');
}

/** A chunk of image data that is stored without compression, and has no checksum. */
function storedChunk(rows: Uint8Array): Uint8Array[] {
  const [start, data] = [latin1('\0\0\0\0IDAT'), zlibSync(rows, { level: 0 })];
  viewOf(start).setUint32(0, data.length);
  return [start, data, new Uint8Array(4)];
}

export function openPng(bytes: Uint8Array, context: ReadContext): Slices {
  const [header, ...chunks] = chunksOf(bytes);
  const named = (...types: string[]) => chunks.filter(({ type }) => types.includes(type));
  const [width, height] = [0, 4].map((at) => viewOf(header.data).getUint32(at));
  const [bits, colourType, , , interlaced] = header.data.subarray(8);
  const channels = CHANNELS[colourType];
  if (!(width * height * bits * channels > 0)) throw damaged('The PNG header does not describe an image');
  if ((interlaced && bits < 8) || named('acTL').length > 0)
    throw new InputError(
      'This PNG is animated, or is interlaced with under 8 bits a pixel. Save each slice as a plain PNG.',
    );
  const rowBytes = (columns: number) => Math.ceil((columns * channels * bits) / 8);
  const size = (interlaced ? PASSES : [[0, 0, 1, 1]]).reduce(
    (sum, [x, y, across, down]) =>
      sum + (x < width ? Math.ceil((height - y) / down) * (1 + rowBytes(Math.ceil((width - x) / across))) : 0),
    0,
  );
  requireBytes(Math.floor(size / DEFLATE_GAIN), bytes.length, `${width} × ${height} pixels`);

  function read(sink: RowSink): void {
    const packed = joined(named('IDAT').map((chunk) => checked(chunk).data));
    const rows = unzlibbed(packed, size, { ...context, progress() {}, allowance: { left: MOST_EXPANDED } });
    const image = joined([
      bytes.subarray(0, PNG_SIGNATURE.length),
      ...[header, ...named('PLTE')].map((chunk) => checked(chunk).whole),
      ...storedChunk(rows),
      checked(named('IEND')[0]).whole,
    ]);
    const { data, palette = [] } = decoding('The PNG', () => decode(image));
    const length = data.length / height;
    const rowAt = (y: number) => data.subarray(y * length, (y + 1) * length);
    const colours = channels < 3 ? [0] : [0, 1, 2];
    readPixels(
      { width, height, bits, stride: channels, colours, palette: colourType === INDEXED ? palette : undefined, rowAt },
      sink,
      context,
    );
  }
  const density = named('pHYs').find(({ data }) => data[8] === 1);
  const spacing =
    density && spacingOfDensity(viewOf(density.data).getUint32(0) / 1000, viewOf(density.data).getUint32(4) / 1000);
  return { slices: [{ width, height, read }], spacing };
}
