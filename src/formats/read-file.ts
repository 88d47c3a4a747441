// One file that is neither a slice nor an archive: tells its format by content, then by extension, and calls its reader.
import { InputError } from '../kernels/support/errors.ts';
import { familyOf, innerExtension } from './data-set.ts';
import { NPY_SIGNATURE, readNpy } from './npy.ts';
import { asUtf8, startsWith, textOf } from './readers/encoding.ts';
import { foreignByContent, foreignByExtension } from './readers/foreign.ts';
import { readJson } from './readers/json.ts';
import { readLas } from './readers/las.ts';
import { metaImageCompanion, readMetaImage } from './readers/meta-image.ts';
import { isNifti, niftiCompanion, readNifti } from './readers/nifti.ts';
import { nrrdCompanion, readNrrd } from './readers/nrrd.ts';
import { readObj } from './readers/obj.ts';
import { readOff } from './readers/off.ts';
import { readPcd } from './readers/pcd.ts';
import { readPly } from './readers/ply.ts';
import { readRaw, shapeIn, shapeNeeded } from './readers/raw.ts';
import { damaged, type Data, type DataFile, type ReadContext } from './readers/reader.ts';
import { fitsBinaryStl, readBinaryStl, readTextStl } from './readers/stl.ts';
import { readValues } from './readers/table-volume.ts';
import { readTable } from './readers/table.ts';
import { readLegacyVtk } from './readers/vtk-legacy.ts';
import { readVtkXml } from './readers/vtk-xml.ts';
import { readSpline, SPLINE_SIGNATURE } from './spline-file.ts';

type Reader = (bytes: Uint8Array, context: ReadContext) => Data | Promise<Data>;

/** Formats that start with a signature. */
const BINARY_FORMATS: readonly { signature: string; read: Reader }[] = [
  { signature: 'LASF', read: readLas },
  { signature: NPY_SIGNATURE, read: readNpy },
  { signature: SPLINE_SIGNATURE, read: readSpline },
];

const NRRD = /^NRRD000\d/;
const META_IMAGE = /^(\w+ *=.*[\r\n]\s*)*?(NDims|DimSize) *=/;

/** Formats that start with text, each with a pattern that its opening fits once comments are gone. */
const TEXT_FORMATS: readonly { extension: string; opening: RegExp; read: Reader }[] = [
  { extension: '.ply', opening: /^ply\s+(format|comment|obj_info)\s/i, read: readPly },
  { extension: '.pcd', opening: /^(VERSION .*\s+)?(FIELDS|COLUMNS) [^]*^DATA /im, read: readPcd },
  { extension: '.stl', opening: /^solid\b.*\s+(facet|endsolid|color)\b/i, read: readTextStl },
  { extension: '.off', opening: /^(ST)?C?N?4?n?OFF\s*(\d+[ \t]+\d+|BINARY)/, read: readOff },
  { extension: '.obj', opening: /^((mtllib|usemtl|[ogs]|v[ntp])\b.*[\r\n]\s*)*v[ \t]+[-+.\d]/, read: readObj },
  { extension: '.nrrd', opening: NRRD, read: readNrrd },
  { extension: '.mhd', opening: META_IMAGE, read: readMetaImage },
  { extension: '.vtk', opening: /^(.*\s+)?(ASCII|BINARY)\s+DATASET /i, read: readLegacyVtk },
  { extension: '.vti', opening: /^(<[?!][^>]*>\s*)*<VTKFile\s/, read: readVtkXml },
  { extension: '.json', opening: /^(\[\s*[[{]|\{\s*"|\[[^\]]*,[^\]]*\]\s*(,?\s*\[|$))/, read: readJson },
];
const OPENING_BYTES = 16384;

const openingOf = (text: Uint8Array): string => textOf(text, 0, OPENING_BYTES).replaceAll(/#.*/g, '').trimStart();

/** The path, from a header's own folder, of the file that holds its samples. None for any other file. */
export function companionOf({ name, bytes }: DataFile): string | undefined {
  const text = asUtf8(bytes.subarray(0, 2 ** 20));
  if (NRRD.test(openingOf(text))) return nrrdCompanion(text);
  return META_IMAGE.test(openingOf(text)) ? metaImageCompanion(text) : niftiCompanion(bytes, name);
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

export function readFile(file: DataFile, context: ReadContext): Data | Promise<Data> {
  const { name, bytes } = file;
  const [extension, family, shape] = [innerExtension(name), familyOf(name), shapeIn(context.shape)];
  if (bytes.length === 0) throw new InputError('The file is empty. Copy or export it again.');
  if (shape && isRaw(file, context)) return readRaw(bytes, shape, context);
  if (fitsBinaryStl(bytes)) return readBinaryStl(bytes, context);
  const signed = BINARY_FORMATS.find(({ signature }) => startsWith(bytes, [signature]));
  if (signed) return signed.read(bytes, context);
  if (isNifti(bytes)) return readNifti(bytes, context);

  const text = asUtf8(bytes);
  const opening = openingOf(text);
  const isText = !text.subarray(0, 512).includes(0);
  const recognised = TEXT_FORMATS.find((format) => format.opening.test(opening));
  // Several formats that are not read are kinds of JSON.
  const foreign =
    recognised && recognised.read !== readJson ? undefined : (foreignByContent(bytes) ?? foreignByContent(text));
  const refusal = foreign ?? (recognised ? undefined : foreignByExtension(extension));
  if (refusal) throw refusal;
  const format = recognised ?? TEXT_FORMATS.find((known) => known.extension === extension);
  if (!isText && (format ? format.read === readTextStl : opening.startsWith('solid')))
    return readBinaryStl(bytes, context);
  if (format && (recognised || isText)) return format.read(text, context);
  if (family && family !== 'raw' && (family !== 'table' || extension === '.xlsx'))
    throw damaged(`The content does not start as a ${extension} file does`);
  // Samples of 16 bits can pass for UTF-16, and those of 8 for text without a line.
  const isTable = isText && !/[^\P{Cc}\s]/u.test(family === 'raw' ? opening : '') && !/^<[?!a-z]/i.test(opening);
  if (shape) return isTable ? readValues(text, shape, context) : readRaw(bytes, shape, context);
  if (family === 'raw' && !(isTable && /\d\s/.test(opening))) throw shapeNeeded(name, bytes.length);
  if (!isTable) throw unknownFormat(bytes, opening);
  return readTable(text, context);
}
