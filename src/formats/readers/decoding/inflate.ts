// Deflated data, in gzip's or zlib's wrapping or in none. Nothing is given more room than was allowed for it first.

import { Gunzip, Inflate, Unzlib } from 'fflate';
import { InputError } from '../../../kernels/support/errors.ts';
import { counted } from '../../../kernels/support/text.ts';
import { crc32 } from '../../crc32.ts';
import { viewOf } from '../../encoding.ts';
import { damaged, decoding, type ReadContext } from '../reader.ts';

export const GZIP_SIGNATURE = '\x1f\x8b\x08';
/** The most bytes that one deflated byte can stand for. */
export const DEFLATE_GAIN = 1032;
/** What all the compressed parts of one data set may expand to together. */
export const MOST_EXPANDED = 2 ** 31;
const STEP_BYTES = 2 ** 15;

type Stream = { push(packed: Uint8Array, last: boolean): void };

function tooLarge(): InputError {
  return new InputError(
    `The compressed data expands to more than the limit of ${MOST_EXPANDED / 2 ** 30} GiB. Crop or thin out the data, or give a scan as separate slices.`,
  );
}

/** Room for `size` bytes that `packed` bytes claim to expand to. */
function roomFor(size: number, packed: number, context: ReadContext): Uint8Array {
  if (size > DEFLATE_GAIN * packed)
    throw damaged(`${counted(packed, 'compressed byte')} cannot hold ${counted(size, 'byte')}`);
  if (size > context.allowance.left) throw tooLarge();
  return new Uint8Array(size);
}

/** Feeds a little at a time, so that a bomb is stopped near its limit. */
function feed(stream: Stream, packed: Uint8Array, context: ReadContext): void {
  for (let at = 0; at < packed.length; at += STEP_BYTES) {
    context.progress(at / packed.length);
    decoding('The deflated data', () =>
      stream.push(packed.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= packed.length),
    );
  }
}

function expand(
  Type: typeof Inflate | typeof Unzlib,
  packed: Uint8Array,
  size: number,
  context: ReadContext,
): Uint8Array {
  const bytes = roomFor(size, packed.length, context);
  context.allowance.left -= size;
  let length = 0;
  const take = (chunk: Uint8Array) => {
    if (length + chunk.length > size)
      throw damaged(`The deflated data holds more than its stated ${counted(size, 'byte')}`);
    bytes.set(chunk, length);
    length += chunk.length;
  };
  feed(new Type(take), packed, context);
  if (length < size) throw damaged('The deflated data ends early');
  return bytes;
}

/** Bare deflated data of a known size. */
export function inflated(packed: Uint8Array, size: number, context: ReadContext): Uint8Array {
  return expand(Inflate, packed, size, context);
}

function adler32(bytes: Uint8Array): number {
  let [sum, sums] = [1, 0];
  for (let at = 0; at < bytes.length; sum %= 65521, sums %= 65521) {
    for (const end = Math.min(bytes.length, at + 2048); at < end; sums += sum) sum += bytes[at++];
  }
  return (sums << 16) | sum;
}

/** fflate leaves zlib's checksum unread. It ends the stream, which some writers pad. */
export function checkedByAdler(packed: Uint8Array, bytes: Uint8Array): Uint8Array {
  const [view, checksum] = [viewOf(packed), adler32(bytes)];
  for (let at = packed.length - 4; at >= 0; at--) if (view.getInt32(at) === checksum) return bytes;
  throw damaged('The checksum of the deflated data does not match');
}

/** A zlib stream of a known size. */
export function unzlibbed(packed: Uint8Array, size: number, context: ReadContext): Uint8Array {
  return checkedByAdler(packed, expand(Unzlib, packed, size, context));
}

/** Fills `bytes` as far as they go, and returns the size of the whole. */
function gunzipInto(bytes: Uint8Array, packed: Uint8Array, context: ReadContext): number {
  const view = viewOf(packed);
  let [length, memberStart] = [0, 0];
  const checkMember = (end: number) => {
    const member = bytes.subarray(memberStart, length);
    if (length <= bytes.length && crc32(member) !== view.getUint32(end - 8, true))
      throw damaged('The checksum of the gzip data does not match');
    memberStart = length;
  };
  const stream = new Gunzip((chunk) => {
    if (length + chunk.length > context.allowance.left) throw tooLarge();
    if (length + chunk.length <= bytes.length) bytes.set(chunk, length);
    length += chunk.length;
  });
  stream.onmember = checkMember;
  feed(stream, packed, context);
  checkMember(packed.length);
  return length;
}

/** A gzip file. Its end states the size of its last member only, so one of several members is measured first. */
export function gunzipped(packed: Uint8Array, context: ReadContext): Uint8Array {
  if (packed.length < 18) throw damaged('The gzip data ends early');
  const stated = viewOf(packed).getUint32(packed.length - 4, true);
  let bytes: Uint8Array = new Uint8Array(
    stated > Math.min(context.allowance.left, DEFLATE_GAIN * packed.length) ? 0 : stated,
  );
  const size = gunzipInto(bytes, packed, context);
  if (size > bytes.length) gunzipInto((bytes = roomFor(size, packed.length, context)), packed, context);
  context.allowance.left -= size;
  return bytes.subarray(0, size);
}
