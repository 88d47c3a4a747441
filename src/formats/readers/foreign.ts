// Formats that are not read, known by name so that a refusal can say what to export instead.

import { InputError } from '../../kernels/support/errors.ts';

const AS_MESH = 'Export the surface as STL, 3MF, OBJ or PLY.';
const AS_POINTS = 'Export the points as PLY, LAS or CSV, for example with CloudCompare.';
const AS_VOLUME = 'Export the volume as a TIFF stack, NRRD or NIfTI, for example with Fiji.';
const AS_ARRAY = 'Save the one array as NPY, or as CSV or a TIFF stack.';
const AS_SLICES = 'Save the slices as TIFF or PNG.';
const AS_TABLE = 'Save the table as CSV or .xlsx.';
const UNPACK = 'Unpack it and give what it holds, or pack that as a zip.';
const ITS_SOURCE = 'Load the mesh, points or scan that it was made from.';

/** What it is, what to do, its extensions, and a pattern that its first bytes fit when read as Latin-1. */
type Foreign = readonly [what: string, remedy: string, extensions: string, opening?: RegExp];

const FOREIGN: readonly Foreign[] = [
  [
    'a Git LFS pointer in place of the data',
    'Fetch the real file with "git lfs pull", or download it from its page.',
    '',
    /^version https:\/\/(git-lfs|hawser)\./,
  ],
  [
    'a git-annex pointer in place of the data',
    'Fetch the real file with "git annex get".',
    '',
    /^[./]*(git\/)?annex\/objects\//,
  ],
  ['a web page', 'Download the file itself, not the page that shows it.', 'html htm', /^\s*<(!doctype html|html)/i],
  ['a STEP file', AS_MESH, 'step stp stpz', /^\s*ISO-10303-21\s*;/],
  ['an IGES file', AS_MESH, 'iges igs', /^.{72}S[ 0]{6}1\r?\n/],
  [
    'a DXF or DWG drawing',
    AS_MESH,
    'dxf dwg',
    /^(\s*999\r?\n.*\r?\n)*\s*0\r?\nSECTION\r?\n|^AC10\d\d\0|^AutoCAD Binary DXF/,
  ],
  ['a Rhino model', AS_MESH, '3dm', /^3D Geometry File Format/],
  [
    "a CAD program's own file",
    AS_MESH,
    'sldprt sldasm ipt iam f3d catpart prt x_t x_b sat brep fcstd scad skp ntop jt',
  ],
  ['a glTF scene', AS_MESH, 'gltf glb', /^glTF[^ -~]|^\s*\{[^]*"(asset"\s*:\s*\{|bufferViews?"\s*:)/],
  ['an FBX scene', AS_MESH, 'fbx', /^(Kaydara FBX|; FBX )/],
  ['a Blender file', AS_MESH, 'blend', /^BLENDER[-_\d]/],
  ['a VRML, X3D or Inventor scene', AS_MESH, 'wrl vrml x3d iv', /^#(VRML|X3D|Inventor) V|^\s*<[^]*<X3D\b/],
  ['a COLLADA, USD or 3DS scene', AS_MESH, 'dae usd usda usdc usdz 3ds', /^#usda |^PXR-USDC|^\s*<[^]*<COLLADA\b/],
  ['an AMF file', AS_MESH, 'amf', /^\s*(<[^]*)?<amf\b/],
  ['a Draco mesh', AS_MESH, 'drc', /^DRACO[^ -~]/],
  ['a Gmsh mesh', AS_MESH, 'msh', /^\$(MeshFormat|NOD)\s/],
  ['an Abaqus or LS-DYNA deck', AS_MESH, 'inp', /^(\*\*.*[\r\n]+)*\*(heading|node|part|keyword|preprint)\s*[,\r\n]/i],
  ['a finite-element mesh', AS_MESH, 'bdf nas unv cdb ele', /^\s*MeshVersionFormatted\s|^BEGIN BULK\s*$|^NBLOCK,/m],
  ['an OpenFOAM file', AS_MESH, 'foam', /^FoamFile\s*\{/m],
  ['an E57 scan', AS_POINTS, 'e57', /^ASTM-E57/],
  [
    'a PTX scan',
    AS_POINTS,
    'ptx',
    /^(\d+[ \t]*\r?\n){2}((\S+[ \t]+){2}\S+[ \t]*\r?\n){4}((\S+[ \t]+){3}\S+[ \t]*\r?\n){4}/,
  ],
  ["a laser scanner's own file", AS_POINTS, 'rcp rcs fls zfs ptg rxp'],
  ['an Esri grid of heights', AS_POINTS, '', /^ncols\s+\d+\s+nrows\s/i],
  ['GeoJSON', AS_POINTS, 'geojson', /^\s*\{[^]*"type"\s*:\s*"Feature(Collection)?"/],
  [
    'a structure of atoms',
    'Export the positions as CSV.',
    'pdb cif gro',
    /^ITEM: TIMESTEP|^(ATOM {2}|HETATM)[ \d]{5} /m,
  ],
  [
    'a MATLAB MAT file',
    'In MATLAB, save points with writematrix, and a volume with niftiwrite.',
    '',
    /^MATLAB \d\.\d MAT-file/,
  ],
  ['an HDF5 file', AS_ARRAY, 'h5 hdf5 hdf nxs ims dream3d', /^\x89HDF\r\n/],
  ['a NetCDF file', AS_ARRAY, 'nc', /^CDF[^ -~]/],
  ['a Python pickle', AS_ARRAY, 'pkl pickle pth'],
  ['a Parquet or Arrow table', AS_TABLE, 'parquet feather arrow', /^(PAR1|ARROW1)[^ -~]/],
  ['an OpenDocument, Numbers or binary Excel workbook', AS_TABLE, 'ods numbers xlsb'],
  ['a Zeiss TXM scan', AS_VOLUME, 'txm txrm'],
  ['an old Office file, or a workbook with a password', AS_TABLE, '', /^\xd0\xcf.\xe0\xa1\xb1/],
  ['an Amira or Avizo file', AS_VOLUME, 'am', /^# (AmiraMesh|Avizo|HyperSurface) /],
  ['an MRC map', AS_VOLUME, 'mrc ccp4', /^[^]{208}MAP [^ -"]/],
  ['an Analyze header', AS_VOLUME, 'hdr'],
  ["a scanner's or a microscope's own file", AS_VOLUME, 'czi lif nd2 oib isq aim vgl vgi rek dm3 dm4'],
  ['an OpenVDB, binvox or MagicaVoxel volume', AS_VOLUME, 'vdb binvox', /^#binvox |^VOX [^ -~]/],
  ['a GIF, WebP, JPEG 2000 or HEIF picture', AS_SLICES, 'gif webp jp2 j2k heic avif', /^GIF8[79]a|^RIFF[^]{4}WEBP/],
  ['a PBM, PGM or PPM picture', AS_SLICES, 'pbm pgm ppm', /^P[1-6]\r?\n(#.*\r?\n)*\d+ \d+\r?\n/],
  ['a PDF document', AS_TABLE, 'pdf', /^%PDF-/],
  ['G-code', ITS_SOURCE, 'gcode bgcode gco', /^G[01] +(F\d+ +)?X-?[\d.]+ +Y/m],
  [
    'a file of layers for a printer',
    ITS_SOURCE,
    'cli slc svg sl1 sl1s ctb goo pwmx',
    /^\s*(\$\$HEADERSTART|-SLCVER|(<\?xml[^>]*>\s*)?<svg)/,
  ],
  [
    'a Porosheet graph or bundle',
    'Open it in the editor, or with "porosheet run".',
    'porosheet',
    /^\s*\{[^]*"porosheet-graph"/,
  ],
  ['a tar archive', UNPACK, 'tar tgz', /^[^]{257}ustar/],
  [
    'a 7z, RAR, bzip2, xz or Zstandard archive',
    UNPACK,
    '7z rar bz2 xz zst',
    /^(7z\xbc\xaf|Rar!|BZh\d1AY&SY|\xfd7zXZ|\(\xb5\/\xfd)/,
  ],
];

function refusal(found: Foreign | undefined): InputError | undefined {
  return found && new InputError(`This is ${found[0]}, which Porosheet does not read. ${found[1]}`);
}

/** The refusal of a file that starts as one of these formats does. */
export function foreignByContent(bytes: Uint8Array): InputError | undefined {
  const opening = String.fromCharCode(...bytes.subarray(0, 4096));
  return refusal(FOREIGN.find(([, , , pattern]) => pattern?.test(opening)));
}

export function foreignByExtension(extension: string): InputError | undefined {
  return extension.length > 1
    ? refusal(FOREIGN.find(([, , extensions]) => extensions.split(' ').includes(extension.slice(1))))
    : undefined;
}
