// One file that is neither a slice nor an archive: tells its format by content, then by extension, and calls its reader.

import { InputError } from '../kernels/support/errors.ts';
import { onDemand } from '../kernels/support/on-demand.ts';
import { asUtf8, startsWith, textOf } from './encoding.ts';
import { BARE_FORMATS, BINARY_FORMATS, familyOf, formatOf, TEXT_FORMATS } from './input-formats.ts';
import { foreignByContent, foreignByExtension } from './readers/foreign.ts';
import { innerExtension } from './readers/names.ts';
import { shapeIn } from './readers/options.ts';
import { damaged, type Data, type DataFile, type ReadContext } from './readers/reader.ts';
import { fitsBinaryStl } from './signatures.ts';

const readBinaryStl = onDemand(async () => (await import('./readers/surfaces/stl.ts')).readBinaryStl);
const readTable = onDemand(async () => (await import('./readers/tables/table.ts')).readTable);
const readValues = onDemand(async () => (await import('./readers/tables/table-volume.ts')).readValues);
const readRaw = onDemand(async () => (await import('./readers/volumes/raw.ts')).readRaw);
const shapeNeeded = onDemand(async () => (await import('./readers/volumes/raw.ts')).shapeNeeded);

const OPENING_BYTES = 16384;

const openingOf = (text: Uint8Array): string => textOf(text, 0, OPENING_BYTES).replaceAll(/#.*/g, '').trimStart();
const isPlainText = (text: Uint8Array): boolean => !text.subarray(0, 512).includes(0);

/** The path, from a header's own folder, of the file that holds its samples. None for any other file. */
export async function companionOf({ name, bytes }: DataFile): Promise<string | undefined> {
  const text = asUtf8(bytes.subarray(0, 2 ** 20));
  const [opening, headers] = [openingOf(text), TEXT_FORMATS.filter((format) => format.companion)];
  const header =
    headers.find((format) => format.opening.test(opening)) ??
    headers.find((format) => format === formatOf(name) && isPlainText(text));
  if (header) return header.companion?.(text, name);
  return BINARY_FORMATS.find((format) => format.companion && format.fits(bytes))?.companion?.(bytes, name);
}

function unknownFormat(bytes: Uint8Array, opening: string): InputError {
  if (startsWith(bytes, ['\xff\xfe\0\0', '\0\0\xfe\xff']))
    return new InputError('This text is in UTF-32. Save it as UTF-8.');
  const what = opening.startsWith('<')
    ? 'XML of a kind that Porosheet does not read'
    : 'not a table of plain text, nor in another format that Porosheet reads';
  return new InputError(
    `The file is ${what}. Convert the data to CSV, PLY, STL, 3MF, NPY, NRRD or TIFF. If it is the bare samples of a volume, set Shape (shape).`,
  );
}

/** Whether a file's name and the given shape say that it is bare samples, which may start as anything does. */
export function isRaw({ name }: DataFile, context: ReadContext): boolean {
  return familyOf(name) === 'raw' && shapeIn(context.shape) !== undefined;
}

export async function readFile(file: DataFile, context: ReadContext): Promise<Data> {
  const { name, bytes } = file;
  const [extension, family, shape] = [innerExtension(name), familyOf(name), shapeIn(context.shape)];
  if (bytes.length === 0) throw new InputError('The file is empty. Copy or export it again.');
  if (shape && isRaw(file, context)) return readRaw(bytes, shape, context);
  if (fitsBinaryStl(bytes)) return readBinaryStl(bytes, context);
  const signed = BINARY_FORMATS.find((format) => format.fits(bytes));
  if (signed) return signed.read(bytes, context);

  const text = asUtf8(bytes);
  const opening = openingOf(text);
  const isText = isPlainText(text);
  const recognised = TEXT_FORMATS.find((format) => format.opening.test(opening));
  // Several formats that are not read are kinds of JSON.
  const foreign =
    recognised && recognised.name !== 'JSON' ? undefined : (foreignByContent(bytes) ?? foreignByContent(text));
  const refusal = foreign ?? (recognised ? undefined : foreignByExtension(extension));
  if (refusal) throw refusal;
  const promised = formatOf(name);
  const format = recognised ?? TEXT_FORMATS.find((known) => known === promised);
  if (!isText && (format ? format.name === 'STL' : opening.startsWith('solid'))) return readBinaryStl(bytes, context);
  if (format && (recognised || isText)) return format.read(text, context);
  if (promised && !BARE_FORMATS.includes(promised))
    throw damaged(`The content does not start as a ${extension} file does`);
  // Samples of 16 bits can pass for UTF-16, and those of 8 for text without a line.
  const isTable = isText && !/[^\P{Cc}\s]/u.test(family === 'raw' ? opening : '') && !/^<[?!a-z]/i.test(opening);
  if (shape) return isTable ? readValues(text, shape, context) : readRaw(bytes, shape, context);
  if (family === 'raw' && !(isTable && /\d\s/.test(opening))) throw await shapeNeeded(name, bytes.length);
  if (!isTable) throw unknownFormat(bytes, opening);
  return readTable(text, context);
}
