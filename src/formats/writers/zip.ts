// Zips, written in one pass. An entry or an archive past 4 GiB gets the 64-bit extension, and no other does.

import { deflateSync, Zip, type ZipInputFile } from 'fflate';
import { deflateBlocks, LAST_BLOCK } from '../../kernels/deflating/matches.ts';
import { crc32 } from '../crc32.ts';
import { utf8 } from '../encoding.ts';
import { regrouped } from './content.ts';

/** One date for all entries, so that the same part gives the same file. */
const MODIFIED = new Date(2000, 0, 1);
const [STORED, DEFLATED] = [0, 8];
const BATCH_BYTES = 2 ** 22;

/** `size` and `crc` are of the unpacked data, and are read after the last of `packed`. */
export interface ZipEntry extends Pick<ZipInputFile, 'filename' | 'compression' | 'size' | 'crc'> {
  readonly packed: Iterable<Uint8Array>;
}

/** For data that is compressed already. */
export function storedEntry(filename: string, bytes: Uint8Array): ZipEntry {
  return { filename, compression: STORED, size: bytes.length, crc: crc32(bytes), packed: [bytes] };
}

export function textEntry(filename: string, text: string): ZipEntry {
  const bytes = utf8(text);
  return { ...storedEntry(filename, bytes), compression: DEFLATED, packed: [deflateSync(bytes, { level: 1, mem: 3 })] };
}

/** For data of any length. */
export function streamedEntry(filename: string, pieces: Iterable<Uint8Array>): ZipEntry {
  function* packed(): Generator<Uint8Array> {
    const batch = new Uint8Array(BATCH_BYTES);
    for (const bytes of regrouped(pieces, () => batch)) {
      entry.size += bytes.length;
      entry.crc = crc32(bytes, entry.crc);
      yield* deflateBlocks(bytes);
    }
    yield LAST_BLOCK;
  }
  const entry = { filename, compression: DEFLATED, size: 0, crc: 0, packed: packed() };
  return entry;
}

/** About what an entry adds to a zip beside its data. */
export function entryOverhead(name: string): number {
  return 92 + 2 * name.length;
}

export function* zipPieces(entries: Iterable<ZipEntry>): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, piece) => {
    if (error) throw error;
    ready.push(piece);
  });
  for (const entry of entries) {
    // The zip keeps this to its end, so it must not hold the data.
    const file: ZipInputFile = {
      filename: entry.filename,
      compression: entry.compression,
      mtime: MODIFIED,
      size: 0,
      crc: 0,
    };
    zip.add(file);
    for (const piece of entry.packed) {
      file.ondata?.(null, piece as Uint8Array<ArrayBuffer>, false);
      yield* ready.splice(0);
    }
    Object.assign(file, { size: entry.size, crc: entry.crc }).ondata?.(null, new Uint8Array(), true);
  }
  zip.end();
  yield* ready;
}
