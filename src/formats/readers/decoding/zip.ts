// The directory of a zip. fflate's own reader checks no CRC and cannot be stopped, so it only inflates.

import { InputError } from '../../../kernels/support/errors.ts';
import { crc32 } from '../../crc32.ts';
import { textOf, viewOf } from '../../encoding.ts';
import { damaged, quoted, type ReadContext, requireBytes } from '../reader.ts';
import { inflated } from './inflate.ts';

export const ZIP_SIGNATURES = ['PK\x03\x04', 'PK\x05\x06'];
const [END, LONG_END_LOCATOR, ENTRY] = [0x06054b50, 0x07064b50, 0x02014b50];
const [END_BYTES, LOCATOR_BYTES, ENTRY_BYTES, LOCAL_BYTES] = [22, 20, 46, 30];
const [STORED, DEFLATED] = [0, 8];
/** Stands for a number that is in the entry's 64-bit extension. */
const ELSEWHERE = 0xffffffff;

/** For each path, a function that unpacks its entry. Paths never reach a file system. */
export type Archive = ReadonlyMap<string, () => Uint8Array>;

function directoryOf(view: DataView): [start: number, entries: number] {
  let end = view.byteLength - END_BYTES;
  while (end >= 0 && view.getUint32(end, true) !== END) end--;
  if (end < 0) throw damaged('The zip archive has no directory at its end');
  if (end < LOCATOR_BYTES || view.getUint32(end - LOCATOR_BYTES, true) !== LONG_END_LOCATOR)
    return [view.getUint32(end + 16, true), view.getUint16(end + 10, true)];
  const long = Number(view.getBigUint64(end - 12, true));
  requireBytes(56, view.byteLength - long, "the zip archive's directory");
  return [Number(view.getBigUint64(long + 48, true)), Number(view.getBigUint64(long + 32, true))];
}

/** An entry's size, its packed size and where it starts. */
function extentOf(view: DataView, entry: number, extras: number, end: number): number[] {
  let at = extras;
  while (at + 4 <= end && view.getUint16(at, true) !== 1) at += 4 + view.getUint16(at + 2, true);
  at -= 4;
  return [24, 20, 42].map((field) => {
    const short = view.getUint32(entry + field, true);
    return short === ELSEWHERE && (at += 8) + 8 <= end ? Number(view.getBigUint64(at, true)) : short;
  });
}

export function openZip(bytes: Uint8Array, context: ReadContext): Archive {
  const view = viewOf(bytes);
  const [first, entries] = directoryOf(view);
  const archive = new Map<string, () => Uint8Array>();
  for (let next = first, index = 0; index < entries; index++) {
    const entry = next;
    if (entry + ENTRY_BYTES > bytes.length || view.getUint32(entry, true) !== ENTRY)
      throw damaged("The zip archive's directory is garbled");
    const extras = entry + ENTRY_BYTES + view.getUint16(entry + 28, true);
    const comment = extras + view.getUint16(entry + 30, true);
    next = comment + view.getUint16(entry + 32, true);
    requireBytes(next, bytes.length, "the zip archive's directory");
    const path = textOf(bytes, entry + ENTRY_BYTES, extras).replaceAll('\\', '/');
    if (path.endsWith('/')) continue;
    archive.set(path, () => {
      const [encrypted, method] = [view.getUint16(entry + 8, true) & 1, view.getUint16(entry + 10, true)];
      if (encrypted || (method !== STORED && method !== DEFLATED)) {
        const fault = encrypted ? 'has a password' : 'is compressed in a way other than Deflate';
        throw new InputError(
          `${quoted(path)} in the zip archive ${fault}. Unpack the archive, and give what it holds.`,
        );
      }
      const [size, packedSize, local] = extentOf(view, entry, extras, comment);
      requireBytes(LOCAL_BYTES, bytes.length - local, quoted(path));
      const start = local + LOCAL_BYTES + view.getUint16(local + 26, true) + view.getUint16(local + 28, true);
      requireBytes(packedSize, bytes.length - start, quoted(path));
      const packed = bytes.subarray(start, start + packedSize);
      const content = method === STORED ? packed : inflated(packed, size, context);
      if (crc32(content) !== view.getUint32(entry + 16, true))
        throw damaged(`The checksum of ${quoted(path)} does not match`);
      return content;
    });
  }
  return archive;
}
