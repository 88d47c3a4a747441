// From files to a value: unpacks them, and reads them as a stack, as a header with its samples, or as one file.

import { InputError } from '../kernels/support/errors.ts';
import { silent } from '../kernels/support/progress.ts';
import { theDataSet } from './data-set.ts';
import { startsWith } from './encoding.ts';
import { familyOf, ZIPPED_FORMATS } from './input-formats.ts';
import { companionOf, isRaw, readFile } from './read-file.ts';
import { readSlices, sliceFormatOf } from './read-slices.ts';
import { gunzipped, GZIP_SIGNATURE, MOST_EXPANDED } from './readers/decoding/inflate.ts';
import { openZip, ZIP_SIGNATURES } from './readers/decoding/zip.ts';
import { foreignByExtension } from './readers/foreign.ts';
import { innerExtension } from './readers/names.ts';
import type { ReadOptions } from './readers/options.ts';
import { type Data, type DataFile, naming, type ReadContext, type Stated } from './readers/reader.ts';
import { fitsBinaryStl } from './signatures.ts';

/** A workbook in a zip in a gzip is as deep as data gets; an archive that holds itself has no end. */
const DEEPEST = 3;

async function readArchive({ name, bytes }: DataFile, context: ReadContext, depth: number): Promise<Data> {
  const refusal = foreignByExtension(innerExtension(name));
  if (refusal) throw refusal;
  const archive = openZip(bytes, context);
  const zipped = ZIPPED_FORMATS.find((format) => format.fits(archive));
  if (zipped) return zipped.read(archive, context);
  const paths = theDataSet([...archive.keys()], 'Unpack the archive, and give the one that you want.');
  const files = paths.map((path) => ({
    name: path.replaceAll(/[\p{Cc}\p{Cf}]/gu, '?'),
    bytes: archive.get(path)?.() ?? new Uint8Array(),
  }));
  return readFiles(files, context, depth + 1);
}

async function readFiles(files: readonly DataFile[], context: ReadContext, depth: number): Promise<Data> {
  if (depth > DEEPEST)
    throw new InputError(`${files[0].name}: This lies in too many archives, one within another. Unpack it first.`);
  for (const header of files) {
    if (familyOf(header.name) === 'slice' || isRaw(header, context) || (await companionOf(header)) === undefined)
      continue;
    const companions = files.filter((file) => file !== header);
    return naming(header.name, () => readFile(header, { ...context, companions }));
  }

  const isBare = (file: DataFile) => fitsBinaryStl(file.bytes) || (isRaw(file, context) && !/\.gz$/i.test(file.name));
  const isPacked = (file: DataFile) => startsWith(file.bytes, [GZIP_SIGNATURE]) && !isBare(file);
  if (files.some(isPacked)) {
    const unpacked: DataFile[] = [];
    for (const file of files)
      unpacked.push(
        isPacked(file)
          ? { name: file.name, bytes: await naming(file.name, () => gunzipped(file.bytes, context)) }
          : file,
      );
    return readFiles(unpacked, context, depth + 1);
  }
  const [file] = files;
  if (files.length > 1 || (sliceFormatOf(file) && !isRaw(file, context))) return readSlices(files, context);
  const isArchive = startsWith(file.bytes, ZIP_SIGNATURES) && !isBare(file);
  return naming(file.name, () => (isArchive ? readArchive(file, context, depth) : readFile(file, context)));
}

/** Reads one data set. Slices stack in the order given, and a volume's box counts its voxels. */
export async function readData(
  files: readonly DataFile[],
  options: ReadOptions = {},
): Promise<{ value: Data; warnings: string[] } & Stated> {
  if (files.length === 0) throw new InputError('No file is chosen. Choose a file of points, a mesh or a volume.');
  const warnings = new Set<string>();
  const context: ReadContext = {
    ...options,
    progress: options.progress ?? silent,
    warn: (text) => void warnings.add(text),
    stated: {},
    companions: [],
    allowance: { left: MOST_EXPANDED },
  };
  const value = await readFiles(files, context, 0);
  return { value, warnings: [...warnings], ...context.stated };
}
