// The pages of a TIFF or BigTIFF file, and their tags.

import { textOf, viewOf } from '../../encoding.ts';
import { type ScalarType, scalarType } from '../decoding/scalars.ts';
import { damaged, requireBytes } from '../reader.ts';

const TAGS = {
  subfileType: 254,
  width: 256,
  height: 257,
  bits: 258,
  compression: 259,
  fillOrder: 266,
  description: 270,
  stripOffsets: 273,
  channels: 277,
  rowsPerStrip: 278,
  stripBytes: 279,
  xResolution: 282,
  yResolution: 283,
  planar: 284,
  resolutionUnit: 296,
  predictor: 317,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileBytes: 325,
  sampleFormat: 339,
  depth: 32997,
  tileDepth: 32998,
};
const WANTED = new Set(Object.values(TAGS));
/** The field types that those tags come in: bytes, text, unsigned integers, and fractions of two of them. */
const FIELD_TYPES: Readonly<Record<number, string>> = { 1: 'u1', 2: 'u1', 3: 'u2', 4: 'u4', 5: 'u4', 16: 'u8' };
const FRACTION = 5;
export const MOST_PAGES = 100_000;
const [MOST_ENTRIES, LONGEST_TEXT] = [1000, 2 ** 25];

type Tag = keyof typeof TAGS;

interface Entry {
  readonly type: ScalarType;
  readonly count: number;
  readonly at: number;
}

export class Directory {
  readonly bytes: Uint8Array;
  readonly little: boolean;
  /** Where the next page's directory starts, or 0. */
  readonly next: number;
  readonly #view: DataView;
  readonly #entries = new Map<number, Entry>();

  constructor(bytes: Uint8Array, start: number, little: boolean, big: boolean) {
    const view = viewOf(bytes);
    this.bytes = bytes;
    this.little = little;
    this.#view = view;
    const [word, countBytes] = big ? [8, 8] : [4, 2];
    requireBytes(countBytes, bytes.length - start, 'the next page');
    const entries = big ? offsetAt(view, start, little, big) : view.getUint16(start, little);
    if (entries > MOST_ENTRIES) throw damaged(`A page claims ${entries} tags`);
    const end = start + countBytes + entries * (4 + 2 * word);
    requireBytes(end + word, bytes.length, 'the tags of a page');
    for (let entry = start + countBytes; entry < end; entry += 4 + 2 * word) {
      const [tag, type] = [
        view.getUint16(entry, little),
        scalarType(FIELD_TYPES[view.getUint16(entry + 2, little)], little),
      ];
      if (!type || !WANTED.has(tag)) continue;
      const count = offsetAt(view, entry + 4, little, big) * (view.getUint16(entry + 2, little) === FRACTION ? 2 : 1);
      const at = count * type.size <= word ? entry + 4 + word : offsetAt(view, entry + 4 + word, little, big);
      requireBytes(count * type.size, bytes.length - at, `the values of tag ${tag}`);
      this.#entries.set(tag, { type, count, at });
    }
    this.next = offsetAt(view, end, little, big);
  }

  number(tag: Tag, index = 0): number | undefined {
    const entry = this.#entries.get(TAGS[tag]);
    return entry && index < entry.count
      ? entry.type.get(this.#view, entry.at + index * entry.type.size, this.little)
      : undefined;
  }

  /** NaN when the tag is absent. */
  fraction(tag: Tag): number {
    return (this.number(tag) ?? NaN) / (this.number(tag, 1) ?? 1);
  }

  text(tag: Tag): string {
    const entry = this.#entries.get(TAGS[tag]);
    return entry
      ? textOf(this.bytes, entry.at, entry.at + Math.min(entry.count, LONGEST_TEXT)).replace(/\0[^]*/, '')
      : '';
  }
}

function offsetAt(view: DataView, at: number, little: boolean, big: boolean): number {
  return big ? Number(view.getBigUint64(at, little)) : view.getUint32(at, little);
}

/** A directory for each page, less thumbnails and masks. */
export function directoriesOf(bytes: Uint8Array): Directory[] {
  requireBytes(16, bytes.length, 'a TIFF header');
  const [view, little] = [viewOf(bytes), bytes[0] === 0x49];
  const big = view.getUint16(2, little) === 43;
  const pages = new Map<number, Directory>();
  for (let at = offsetAt(view, big ? 8 : 4, little, big); at !== 0;) {
    if (pages.has(at) || pages.size === MOST_PAGES) throw damaged('The list of pages has no end');
    const page = new Directory(bytes, at, little, big);
    pages.set(at, page);
    at = page.next;
  }
  const [reduced, mask] = [1, 4];
  const images = [...pages.values()].filter((page) => !((page.number('subfileType') ?? 0) & (reduced | mask)));
  if (images.length === 0) throw damaged('There is no page with a full image');
  return images;
}
