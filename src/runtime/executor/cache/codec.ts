// A cache entry: a checksum, the length of a JSON outline, the outline, then the arrays that it points to.

import { ARRAY_TYPES, mapArrays, type TypedArray } from '../arrays.ts';

type ArrayName = keyof typeof ARRAY_TYPES;

interface Placeholder {
  readonly $array?: [type: ArrayName, offset: number, length: number];
  readonly $number?: string;
}

const aligned = (bytes: number): number => Math.ceil(bytes / 8) * 8;

// Each step is a bijection of the state, so a change to any one word changes the sum.
function checksum(words: Int32Array): number {
  let sum = words.length;
  for (let i = 1; i < words.length; i++) sum = Math.imul(((sum << 13) | (sum >>> 19)) ^ words[i], 0x9e3779b1);
  return sum;
}

export function encodeEntry(value: unknown): Uint8Array<ArrayBuffer> {
  const arrays: [TypedArray, number][] = [];
  let size = 0;
  const outline = mapArrays(value, (array): Placeholder => {
    const offset = size;
    arrays.push([array, offset]);
    size += aligned(array.byteLength);
    return { $array: [array[Symbol.toStringTag], offset, array.length] };
  });
  const keepNumbers = (_: string, item: unknown) =>
    typeof item === 'number' && !Number.isFinite(item) ? { $number: String(item) } : item;
  const text = new TextEncoder().encode(JSON.stringify(outline, keepNumbers));
  const start = aligned(8 + text.length);
  const bytes = new Uint8Array(start + size);
  bytes.set(text, 8);
  for (const [array, offset] of arrays) {
    bytes.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), start + offset);
  }
  const words = new Int32Array(bytes.buffer);
  words[1] = text.length;
  words[0] = checksum(words);
  return bytes;
}

/** The value, with its arrays as views of `bytes`. Throws when the entry is damaged. */
export function decodeEntry(stored: Uint8Array<ArrayBuffer>): unknown {
  const { buffer } = stored.byteLength === stored.buffer.byteLength ? stored : new Uint8Array(stored);
  const words = new Int32Array(buffer);
  if (words[0] !== checksum(words)) throw new Error('The cache entry is damaged.');
  const start = aligned(8 + words[1]);
  return JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 8, words[1])), (_, item: Placeholder | null) => {
    if (item?.$array) return new ARRAY_TYPES[item.$array[0]](buffer, start + item.$array[1], item.$array[2]);
    return item?.$number ? Number(item.$number) : item;
  });
}
