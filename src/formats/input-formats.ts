// Every format that is read: its extensions, how it is told by content, and its reader. A new one is a row here.

import { onDemand } from '../kernels/support/on-demand.ts';
import { startsWith } from './encoding.ts';
import type { Archive } from './readers/decoding/zip.ts';
import { innerExtension } from './readers/names.ts';
import type { Data, ReadContext } from './readers/reader.ts';
import type { Slices } from './readers/slices/stack.ts';
import { isBmp, isDicom, niftiMagicOf, NPY_SIGNATURE, PNG_SIGNATURE } from './signatures.ts';
import { readSpline, SPLINE_SIGNATURE } from './spline-file.ts';

/**
 * What an extension says to expect. A `lattice` is a surface that may have struts, and a `header` has its samples in
 * another file. An `array` is a volume or points, and a `mixed` file is a volume or a lattice.
 */
const FAMILIES = ['surface', 'lattice', 'table', 'slice', 'volume', 'header', 'array', 'mixed', 'raw'] as const;
export type Family = (typeof FAMILIES)[number];

/** Its extensions by family, with blanks between them. Content decides how a file is read. */
interface Format extends Readonly<Partial<Record<Family, string>>> {
  readonly name: string;
}

interface FileFormat<Source = Uint8Array> extends Format {
  read(source: Source, context: ReadContext): Data | Promise<Data>;
  /** For a header: the path of the file that holds its samples, if that is another. */
  companion?(bytes: Uint8Array, name: string): Promise<string | undefined>;
}

interface BinaryFormat<Source = Uint8Array> extends FileFormat<Source> {
  fits(source: Source): boolean;
}

interface TextFormat extends FileFormat {
  /** What its start fits, once comments are gone. */
  readonly opening: RegExp;
}

export interface SliceFormat extends Format {
  fits(bytes: Uint8Array): boolean;
  /** `alone` says that the file is the whole stack. DICOM has none, since a series is read as one. */
  open?(bytes: Uint8Array, context: ReadContext, alone: boolean): Promise<Slices>;
}

const signed =
  (...signatures: string[]) =>
  (bytes: Uint8Array): boolean =>
    startsWith(bytes, signatures);

export const BINARY_FORMATS: readonly BinaryFormat[] = [
  {
    name: 'LAS/LAZ',
    surface: '.las .laz',
    fits: signed('LASF'),
    read: onDemand(async () => (await import('./readers/surfaces/las.ts')).readLas),
  },
  {
    name: 'NPY',
    array: '.npy',
    fits: signed(NPY_SIGNATURE),
    read: onDemand(async () => (await import('./readers/volumes/npy.ts')).readNpy),
  },
  { name: 'spline', surface: '.spline', fits: signed(SPLINE_SIGNATURE), read: readSpline },
  {
    name: 'NIfTI',
    volume: '.nii',
    header: '.hdr',
    fits: (bytes) => niftiMagicOf(bytes) !== undefined,
    read: onDemand(async () => (await import('./readers/volumes/nifti.ts')).readNifti),
    companion: onDemand(async () => (await import('./readers/volumes/nifti.ts')).niftiCompanion),
  },
];

/** The first that fits is taken. Text that fits none goes by its extension, so that a reader can name the fault. */
export const TEXT_FORMATS: readonly TextFormat[] = [
  {
    name: 'PLY',
    lattice: '.ply',
    opening: /^ply\s+(format|comment|obj_info)\s/i,
    read: onDemand(async () => (await import('./readers/surfaces/ply.ts')).readPly),
  },
  {
    name: 'PCD',
    surface: '.pcd',
    opening: /^(VERSION .*\s+)?(FIELDS|COLUMNS) [^]*^DATA /im,
    read: onDemand(async () => (await import('./readers/surfaces/pcd.ts')).readPcd),
  },
  {
    name: 'STL',
    surface: '.stl',
    opening: /^solid\b.*\s+(facet|endsolid|color)\b/i,
    read: onDemand(async () => (await import('./readers/surfaces/stl.ts')).readTextStl),
  },
  {
    name: 'OFF',
    surface: '.off',
    opening: /^(ST)?C?N?4?n?OFF\s*(\d+[ \t]+\d+|BINARY)/,
    read: onDemand(async () => (await import('./readers/surfaces/off.ts')).readOff),
  },
  {
    name: 'OBJ',
    lattice: '.obj',
    opening: /^((mtllib|usemtl|[ogs]|v[ntp])\b.*[\r\n]\s*)*v[ \t]+[-+.\d]/,
    read: onDemand(async () => (await import('./readers/surfaces/obj.ts')).readObj),
  },
  {
    name: 'NRRD',
    volume: '.nrrd',
    header: '.nhdr',
    opening: /^NRRD000\d/,
    read: onDemand(async () => (await import('./readers/volumes/nrrd.ts')).readNrrd),
    companion: onDemand(async () => (await import('./readers/volumes/nrrd.ts')).nrrdCompanion),
  },
  {
    name: 'MHD',
    header: '.mhd',
    volume: '.mha',
    opening: /^(\w+ *=.*[\r\n]\s*)*?(NDims|DimSize) *=/,
    read: onDemand(async () => (await import('./readers/volumes/meta-image.ts')).readMetaImage),
    companion: onDemand(async () => (await import('./readers/volumes/meta-image.ts')).metaImageCompanion),
  },
  {
    name: 'VTK',
    mixed: '.vtk',
    opening: /^(.*\s+)?(ASCII|BINARY)\s+DATASET /i,
    read: onDemand(async () => (await import('./readers/vtk/vtk-legacy.ts')).readLegacyVtk),
  },
  {
    name: 'VTI/VTP',
    volume: '.vti',
    lattice: '.vtp',
    opening: /^(<[?!][^>]*>\s*)*<VTKFile\s/,
    read: onDemand(async () => (await import('./readers/vtk/vtk-xml.ts')).readVtkXml),
  },
  {
    name: 'JSON',
    lattice: '.json',
    opening: /^(\[\s*[[{]|\{\s*"|\[[^\]]*,[^\]]*\]\s*(,?\s*\[|$))/,
    read: onDemand(async () => (await import('./readers/surfaces/json.ts')).readJson),
  },
];

export const ZIPPED_FORMATS: readonly BinaryFormat<Archive>[] = [
  {
    name: '3MF',
    lattice: '.3mf',
    fits: (zip) => zip.has('_rels/.rels') && [...zip.keys()].some((path) => /\.model$/i.test(path)),
    read: onDemand(async () => (await import('./readers/surfaces/three-mf.ts')).readThreeMf),
  },
  {
    name: 'xlsx',
    table: '.xlsx',
    fits: (zip) => zip.has('xl/workbook.xml'),
    read: onDemand(async () => (await import('./readers/tables/xlsx.ts')).readWorkbook),
  },
];

/** The last that fits is taken, since the preamble of a DICOM file may be a TIFF header. */
export const SLICE_FORMATS: readonly SliceFormat[] = [
  {
    name: 'TIFF',
    slice: '.tif .tiff',
    fits: signed('II*\0', 'MM\0*', 'II+\0', 'MM\0+'),
    open: onDemand(async () => (await import('./readers/slices/tiff.ts')).openTiff),
  },
  {
    name: 'PNG',
    slice: '.png',
    fits: signed(PNG_SIGNATURE),
    open: onDemand(async () => (await import('./readers/slices/png.ts')).openPng),
  },
  {
    name: 'BMP',
    slice: '.bmp',
    fits: isBmp,
    open: onDemand(async () => (await import('./readers/slices/bmp.ts')).openBmp),
  },
  {
    name: 'JPEG',
    slice: '.jpg .jpeg',
    fits: signed('\xff\xd8\xff'),
    open: onDemand(async () => (await import('./readers/slices/jpeg.ts')).openJpeg),
  },
  { name: 'DICOM', slice: '.dcm .dicom .ima', fits: isDicom },
];

/** These have no mark of their own, and are what a file is when it is none of the above. */
export const BARE_FORMATS: readonly Format[] = [
  { name: 'XYZ/CSV', table: '.xyz .csv .tsv .txt .pts .asc' },
  { name: 'raw', raw: '.raw .zraw .img .vol .bin' },
];

const FORMATS: readonly Format[] = [TEXT_FORMATS, BINARY_FORMATS, ZIPPED_FORMATS, SLICE_FORMATS, BARE_FORMATS].flat();

export const FORMAT_NAMES = FORMATS.map(({ name }) => name);

const BY_EXTENSION = new Map(
  FORMATS.flatMap((format) =>
    FAMILIES.flatMap(
      (family) => format[family]?.split(' ').map((extension) => [extension, { format, family }] as const) ?? [],
    ),
  ),
);

/** The format that a file's name promises. */
export const formatOf = (name: string): Format | undefined => BY_EXTENSION.get(innerExtension(name))?.format;

export const familyOf = (name: string): Family | undefined => BY_EXTENSION.get(innerExtension(name))?.family;
