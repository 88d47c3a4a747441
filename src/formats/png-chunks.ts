import { crc32 } from './crc32.ts';
import { latin1, viewOf } from './encoding.ts';

const bigEndian = (n: number): number[] => [n >>> 24, (n >>> 16) & 255, (n >>> 8) & 255, n & 255];

export function pngChunk(type: string, data: Uint8Array): Uint8Array<ArrayBuffer> {
  const chunk = new Uint8Array(data.length + 12);
  chunk.set([...bigEndian(data.length), ...latin1(type)]);
  chunk.set(data, 8);
  viewOf(chunk).setUint32(data.length + 8, crc32(chunk.subarray(4, -4)));
  return chunk;
}

/** A chunk that holds a number for x and one for y, and then some bytes. */
export function sidesChunk(type: string, sides: readonly number[], ...rest: number[]): Uint8Array<ArrayBuffer> {
  return pngChunk(type, Uint8Array.of(...sides.flatMap(bigEndian), ...rest));
}

/** From the pixels in a metre, across and down. */
export const densityChunk = (densities: readonly number[]) => sidesChunk('pHYs', densities.map(Math.round), 1);
