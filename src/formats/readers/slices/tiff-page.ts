// One page of a TIFF file. It is stored in blocks, which are strips of whole rows or else tiles.

import { InputError } from '../../../kernels/support/errors.ts';
import { viewOf } from '../../encoding.ts';
import { copyRun, type ScalarType, scalarType } from '../decoding/scalars.ts';
import { damaged, requireBytes } from '../reader.ts';
import type { RowSink } from './stack.ts';
import { type Codec, CODECS, joinBytePlanes, sumDifferences } from './tiff-codecs.ts';
import type { Directory } from './tiff-directory.ts';

const PREDICTORS = new Map([
  [2, sumDifferences],
  [3, joinBytePlanes],
]);
/** By the value of the sample format tag. */
const KINDS = ['', 'u', 'i', 'f', 'u'];
const LARGEST_BLOCK = 2 ** 31;
const REVERSED_BITS = Uint8Array.from({ length: 256 }, (_, byte) =>
  [0, 1, 2, 3, 4, 5, 6, 7].reduce((reversed, bit) => (reversed << 1) | ((byte >> bit) & 1), 0),
);

export class Page {
  readonly width: number;
  readonly height: number;
  /** A page may hold several images, one above another. */
  readonly depth: number;
  readonly channels: number;
  readonly #directory: Directory;
  readonly #codec: Codec;
  /** Undefined when a sample is one bit. */
  readonly #type: ScalarType | undefined;
  /** The channels that lie together in a block. */
  readonly #interleaved: number;
  readonly #tiled: boolean;
  readonly #blockWidth: number;
  readonly #blockHeight: number;
  readonly #blockDepth: number;
  readonly #rowBytes: number;

  constructor(directory: Directory) {
    const [bits, compression] = [directory.number('bits') ?? 1, directory.number('compression') ?? 1];
    const codec = CODECS.get(compression);
    if (!codec) {
      throw new InputError(
        `TIFF compression ${compression} is not supported. Save the stack uncompressed, or with LZW, Deflate or PackBits.`,
      );
    }
    this.#type = scalarType(`${KINDS[directory.number('sampleFormat') ?? 1]}${bits / 8}`, directory.little);
    if (!this.#type && bits !== 1) {
      throw new InputError(
        `The samples are of a kind that is not supported (${bits} bits). Save them as 8, 16 or 32-bit grey.`,
      );
    }
    this.#directory = directory;
    this.#codec = codec;
    this.width = directory.number('width') ?? 0;
    this.height = directory.number('height') ?? 0;
    this.depth = directory.number('depth') || 1;
    this.channels = directory.number('channels') ?? 1;
    this.#interleaved = directory.number('planar') === 2 ? 1 : this.channels;
    this.#tiled = directory.number('tileWidth') !== undefined;
    this.#blockWidth = directory.number('tileWidth') ?? this.width;
    this.#blockHeight =
      directory.number('tileHeight') ?? Math.min(this.height, directory.number('rowsPerStrip') || Infinity);
    this.#blockDepth = directory.number('tileDepth') || 1;
    this.#rowBytes = Math.ceil((this.#blockWidth * this.#interleaved * bits) / 8);
    const blockBytes = this.#rowBytes * this.#blockHeight * this.#blockDepth;
    if (!(this.width * this.height * blockBytes > 0) || blockBytes > LARGEST_BLOCK) {
      throw damaged(`A page of ${this.width} × ${this.height} pixels has blocks of ${blockBytes} bytes`);
    }
  }

  get isCompressed(): boolean {
    return this.#codec.gain > 1;
  }

  /** Where its first block starts. */
  get start(): number {
    return this.#directory.number(this.#tiled ? 'tileOffsets' : 'stripOffsets') ?? 0;
  }

  /** The fewest bytes of the file that could hold one image. */
  get leastBytes(): number {
    const rows = this.#tiled ? Math.ceil(this.height / this.#blockHeight) * this.#blockHeight : this.height;
    const planes = this.channels / this.#interleaved;
    return (planes * Math.ceil(this.width / this.#blockWidth) * rows * this.#rowBytes) / this.#codec.gain;
  }

  /** Reads one channel of an image. Those past the page's own depth follow it directly, in uncompressed data. */
  read(sink: RowSink, image: number, channel: number): void {
    const samples = new Float64Array(Math.min(this.width, this.#blockWidth));
    const predictor = this.isCompressed ? PREDICTORS.get(this.#directory.number('predictor') ?? 1) : undefined;
    const [z, shift] = image < this.depth ? [image, 0] : [0, image * this.leastBytes];
    const [plane, place] = this.#interleaved > 1 ? [0, channel] : [channel, 0];
    const layer = plane * Math.ceil(this.depth / this.#blockDepth) + Math.floor(z / this.#blockDepth);
    const rowsBelow = (z % this.#blockDepth) * this.#blockHeight;
    let index = layer * Math.ceil(this.width / this.#blockWidth) * Math.ceil(this.height / this.#blockHeight);
    for (let top = 0; top < this.height; top += this.#blockHeight) {
      const rows = Math.min(this.#blockHeight, this.height - top);
      for (let left = 0; left < this.width; left += this.#blockWidth) {
        const block = this.#block(index++, rowsBelow + rows, shift).subarray(rowsBelow * this.#rowBytes);
        const count = Math.min(this.#blockWidth, this.width - left);
        for (let y = 0; y < rows; y++) {
          const row = block.subarray(y * this.#rowBytes, (y + 1) * this.#rowBytes);
          if (this.#type) predictor?.(row, this.#type.size, this.#interleaved, this.#type.little);
          this.#readRow(row, count, place, samples);
          sink(samples, count, left, top + y);
        }
      }
    }
  }

  #block(index: number, rows: number, shift: number): Uint8Array {
    const { bytes } = this.#directory;
    const offset = this.#directory.number(this.#tiled ? 'tileOffsets' : 'stripOffsets', index);
    if (offset === undefined) throw damaged('A page lists fewer strips or tiles than its size needs');
    const start = offset + shift;
    const length =
      this.#directory.number(this.#tiled ? 'tileBytes' : 'stripBytes', index) ?? Math.max(0, bytes.length - start);
    requireBytes(Math.min(length, rows * this.#rowBytes), bytes.length - start, 'the pixels of a page');
    const stored = bytes.subarray(start, start + length);
    const packed = this.#directory.number('fillOrder') === 2 ? stored.map((byte) => REVERSED_BITS[byte]) : stored;
    const block = this.#codec.expand(packed, this.#blockDepth * this.#blockHeight * this.#rowBytes);
    if (block.length < rows * this.#rowBytes) throw damaged('The pixels of a page end early');
    return block;
  }

  /** `place` is the channel's among those that lie together. */
  #readRow(row: Uint8Array, count: number, place: number, samples: Float64Array): void {
    const type = this.#type;
    if (type)
      copyRun(viewOf(row), { type, offset: place * type.size, stride: type.size * this.#interleaved }, count, samples);
    else
      for (let x = 0, bit = place; x < count; x++, bit += this.#interleaved)
        samples[x] = (row[bit >> 3] >> (7 - (bit & 7))) & 1;
  }
}
