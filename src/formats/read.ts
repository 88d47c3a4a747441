// From files to a value: unpacks them, and reads them as a stack, as a header with its samples, or as one file.
import { InputError } from '../kernels/support/errors.ts';
import { silent } from '../kernels/support/progress.ts';
import { counted } from '../kernels/support/text.ts';
import { familyOf, innerExtension, theDataSet } from './data-set.ts';
import { companionOf, isRaw, readFile } from './read-file.ts';
import { isBmp, openBmp } from './readers/bmp.ts';
import { isDicom } from './readers/dicom-frames.ts';
import { readDicomSeries } from './readers/dicom.ts';
import { startsWith } from './readers/encoding.ts';
import { foreignByContent, foreignByExtension } from './readers/foreign.ts';
import { gunzipped, GZIP_SIGNATURE, MOST_EXPANDED } from './readers/inflate.ts';
import { JPEG_SIGNATURE, openJpeg } from './readers/jpeg.ts';
import { openPng, PNG_SIGNATURE } from './readers/png.ts';
import {
  damaged,
  type Data,
  type DataFile,
  naming,
  quoted,
  type ReadContext,
  type ReadOptions,
  type Stated,
} from './readers/reader.ts';
import { type SliceFile, type Slices, stackedByName } from './readers/stack.ts';
import { fitsBinaryStl } from './readers/stl.ts';
import { isThreeMf, readThreeMf } from './readers/three-mf.ts';
import { openTiff, TIFF_SIGNATURES } from './readers/tiff.ts';
import { isWorkbook, readWorkbook } from './readers/xlsx.ts';
import { openZip, ZIP_SIGNATURES } from './readers/zip.ts';

/** A workbook in a zip in a gzip is as deep as data gets; an archive that holds itself has no end. */
const DEEPEST = 3;

type Opener = (bytes: Uint8Array, context: ReadContext, alone: boolean) => Slices | Promise<Slices>;

function openerOf({ bytes }: DataFile): Opener | 'dicom' | undefined {
  if (fitsBinaryStl(bytes)) return undefined;
  // The preamble of a DICOM file may be a TIFF header.
  if (isDicom(bytes)) return 'dicom';
  if (startsWith(bytes, TIFF_SIGNATURES)) return openTiff;
  if (startsWith(bytes, [PNG_SIGNATURE])) return openPng;
  if (startsWith(bytes, [JPEG_SIGNATURE])) return openJpeg;
  return isBmp(bytes) ? openBmp : undefined;
}

function notASlice({ name, bytes }: DataFile): InputError {
  const fault =
    familyOf(name) === 'slice'
      ? (foreignByContent(bytes) ?? damaged(`The content does not start as a ${innerExtension(name)} file does`))
      : new InputError(
          'This is not a TIFF, PNG, BMP, JPEG or DICOM slice, and only slices load together. Give other files a Load each.',
        );
  return new InputError(`${name}: ${fault.message}`);
}

async function readSlices(files: readonly DataFile[], context: ReadContext): Promise<Data> {
  const openers = files.map(openerOf);
  // A scanner leaves its log among the slices.
  const others = files.filter((_, i) => !openers[i]);
  const fault =
    others.find(({ name }) => familyOf(name) === 'slice') ??
    (2 * others.length >= files.length ? others[0] : undefined);
  if (fault) throw notASlice(fault);
  if (others.length > 0)
    context.warn(`Left out ${counted(others.length, 'file')} with no slice, such as ${quoted(others[0].name)}.`);
  const dicoms = files.filter((_, i) => openers[i] === 'dicom');
  if (dicoms.length + others.length === files.length) return readDicomSeries(dicoms, context);
  if (dicoms.length > 0)
    throw new InputError(`${dicoms[0].name}: This is DICOM, and other slices are not. Give slices of one kind.`);
  if (new Set(openers.filter(Boolean)).size > 1)
    context.warn('The slices are in several formats. Check that they are of one scan, and that none is there twice.');
  const opened: SliceFile[] = [];
  for (const [i, { name, bytes }] of files.entries()) {
    const open = openers[i];
    context.progress(0);
    if (typeof open === 'function')
      opened.push({ name, ...(await naming(name, () => open(bytes, context, files.length === 1))) });
  }
  return stackedByName(opened, context);
}

function readArchive({ name, bytes }: DataFile, context: ReadContext, depth: number): Promise<Data> {
  const refusal = foreignByExtension(innerExtension(name));
  if (refusal) throw refusal;
  const archive = openZip(bytes, context);
  if (isThreeMf(archive)) return readThreeMf(archive, context);
  if (isWorkbook(archive)) return readWorkbook(archive, context);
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
  const header = files.find(
    (file) => familyOf(file.name) !== 'slice' && !isRaw(file, context) && companionOf(file) !== undefined,
  );
  if (header)
    return naming(header.name, () =>
      readFile(header, { ...context, companions: files.filter((file) => file !== header) }),
    );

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
  if (files.length > 1 || (openerOf(file) && !isRaw(file, context))) return readSlices(files, context);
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
