import { Zip, ZipDeflate, ZipPassThrough } from 'fflate';
import { InputError } from '../../kernels/support/errors.ts';
import { lengthOf } from './content.ts';

/** What a zip holds without its 64-bit extension, which printers do not read. */
export const MOST_ZIP_ENTRIES = 0xffff;
const MOST_BYTES = 0xffffffff;
/** One date for all entries, so that the same part gives the same file. */
const MODIFIED = new Date(2000, 0, 1);

export interface ZipEntry {
  readonly name: string;
  readonly pieces: Iterable<Uint8Array>;
  /** For data that is compressed already. */
  readonly stored?: boolean;
}

/** About what an entry adds to a zip beside its data. */
export function entryOverhead(name: string): number {
  return 92 + 2 * name.length;
}

/** Refuses a zip, or an entry of one, that is too long for the format. */
export function checkZipBytes(bytes: number): void {
  if (bytes < MOST_BYTES) return;
  throw new InputError(
    'The archive would hold more than 4 GiB, the most that a zip can. Use fewer layers or triangles, or another format.',
  );
}

/** Streams a zip of the entries. */
export function* zipPieces(entries: Iterable<ZipEntry>): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, piece) => {
    if (error) throw error;
    ready.push(piece);
  });
  let written = 0;
  const drain = () => {
    written += lengthOf(ready);
    checkZipBytes(written);
    return ready.splice(0);
  };
  for (const { name, pieces, stored } of entries) {
    const file = stored ? new ZipPassThrough(name) : new ZipDeflate(name, { level: 1, mem: 3 });
    file.mtime = MODIFIED;
    zip.add(file);
    for (const piece of pieces) {
      file.push(piece);
      checkZipBytes(file.size);
      yield* drain();
    }
    file.push(new Uint8Array(), true);
  }
  zip.end();
  yield* drain();
}
