// Every format that is written: its extension, the kinds that it holds, and its writer. A new one is a row of `FORMATS`.

import { longestSide, vec3 } from '../kernels/geometry/lattice.ts';
import { trianglesFor } from '../kernels/geometry/parts.ts';
import { type MeshStream, streamOf } from '../kernels/meshing/stream.ts';
import { standInFor, streamOfSolid } from '../kernels/modelling/mesh.ts';
import type { Specimen, SpecimenMesh } from '../kernels/physics/specimen.ts';
import type { Setup } from '../kernels/printing/stack.ts';
import { simplifiedStream } from '../kernels/simplifying/simplify.ts';
import { InputError } from '../kernels/support/errors.ts';
import { type Progress, silent } from '../kernels/support/progress.ts';
import { counted, extensionOf, figure } from '../kernels/support/text.ts';
import { diagramTable } from '../kernels/topology/diagram-table.ts';
import { unpairedSides } from '../kernels/triangles/edges.ts';
import type { Box, Kind, Points, Slices, Table, ValueOf, Vec3 } from '../kernels/values.ts';
import { splineChunks } from './spline-file.ts';
import { commonLayerFile } from './writers/common-layer.ts';
import { type Content, lengthOf } from './writers/content.ts';
import { csvFile } from './writers/csv.ts';
import { inpFile } from './writers/inp.ts';
import { npyChunks } from './writers/npy.ts';
import { plyFile, pointsPlyFile } from './writers/ply.ts';
import { checkDetail, checkFirmware, type Printer } from './writers/printers.ts';
import { pngZipFile, sl1File } from './writers/resin.ts';
import { slcFile } from './writers/slc.ts';
import { stlFile } from './writers/stl.ts';
import { svgFile } from './writers/svg.ts';
import { threeMfFile } from './writers/three-mf.ts';
import { vtiFile } from './writers/vti.ts';
import { vtuFile } from './writers/vtu.ts';

export type Writable = ValueOf<Exclude<Kind, 'number' | 'implicit'>>;

export interface WriteSettings {
  /** Its extension picks the format. */
  readonly file: string;
  /** Whether a print file keeps the part's coordinates, rather than have its corner at the origin. */
  readonly keepCoordinates: boolean;
  /** For CLI. */
  readonly binary: boolean;
  readonly printer: Printer;
  /** For layer images: how the part is printed. */
  setupFor(slices: Slices): Setup;
  warn(text: string): void;
  /** For a solid, whose mesh is measured before it is written. */
  readonly progress?: Progress;
}

/** A file, and how far the part was moved for it. */
export type Prepared = Content & { readonly shift?: Vec3 };

type Prepare<V> = (value: V, settings: WriteSettings) => Prepared;

/** What sets a format apart for Export's parameters: it has coordinates that can be kept, layer images, or finite elements. */
export type Trait = 'placed' | 'resin' | 'hexahedral';

export interface Format {
  readonly trait?: Trait;
  /** The most usual first. */
  readonly kinds: readonly Writable['kind'][];
  /** Takes only a value of one of those kinds. */
  readonly prepare: Prepare<Writable>;
}

function format<K extends Writable['kind']>(kinds: readonly K[], prepare: Prepare<ValueOf<K>>, trait?: Trait): Format {
  return { kinds, trait, prepare: (value, settings) => prepare(value as ValueOf<K>, settings) };
}

/** Past this many times its own size from the origin, float32 no longer keeps a part's vertices apart. */
const SAFE_REACH = 8;

/** A print file with coordinates, of a part in this box. */
function placed(box: Box, { keepCoordinates, warn }: WriteSettings, write: (shift: Vec3) => Content): Prepared {
  const reach = Math.max(...[...box.min, ...box.max].map(Math.abs));
  if (keepCoordinates && reach > SAFE_REACH * longestSide(box)) {
    warn(
      `The part lies ${figure(reach)} mm from the origin, where print software rounds coordinates by up to ${figure(reach * 2 ** -24, 2)} mm and may merge vertices. Turn off Keep coordinates.`,
    );
  }
  const shift = vec3((axis) => (keepCoordinates ? 0 : 0 - box.min[axis]));
  return { ...write(shift), shift };
}

/** A print format of contours. */
function layered(write: (slices: Slices, shift: Vec3, settings: WriteSettings) => Content): Format {
  return format(
    ['slices'],
    (slices, settings) => placed(slices.box, settings, (shift) => write(slices, shift, settings)),
    'placed',
  );
}

/** The kinds that are written as triangles. */
const MESHED = ['mesh', 'solid'] as const;
type Meshed = ValueOf<(typeof MESHED)[number]>;

/** For the size of a file: about what simplifying leaves of a lattice's triangles. */
const SIMPLIFIED_SHARE = 1 / 8;

/** The one place where a value becomes the triangles of a file. */
function meshStreamOf(value: Meshed, { warn, progress = silent }: WriteSettings): MeshStream {
  if (value.kind === 'mesh') return streamOf(value);
  const solid = standInFor(value, warn, progress);
  const [stream, { tolerance, vertices, triangles }] = [streamOfSolid(solid), solid.surface];
  const estimate = {
    vertices: Math.round(SIMPLIFIED_SHARE * vertices),
    triangles: Math.round(SIMPLIFIED_SHARE * triangles),
  };
  return tolerance ? { ...simplifiedStream(stream, tolerance), estimate } : stream;
}

/** A print format of triangles. `check` sees only a mesh that is held. */
function faceted(
  write: (stream: MeshStream, shift: Vec3) => Content,
  check?: (mesh: ValueOf<'mesh'>, settings: WriteSettings) => void,
): Format {
  return format(
    MESHED,
    (value, settings) => {
      const user = `A ${extensionOf(settings.file)} file`;
      const part = value.kind === 'mesh' ? trianglesFor(user, value, settings.warn) : value;
      const stream = meshStreamOf(part, settings);
      const file = placed(stream.box, settings, (shift) => write(stream, shift));
      if (part.kind === 'mesh') check?.(part, settings);
      return file;
    },
    'placed',
  );
}

const threeMf = faceted(threeMfFile, (mesh, { warn }) => {
  const unpaired = unpairedSides(mesh);
  if (unpaired === 0) return;
  warn(
    `A 3MF model must be closed and manifold, and this mesh is not along ${counted(unpaired, 'side')} of its triangles, so print software may refuse it. Give it a wall first, or write .ply or .stl.`,
  );
});

const ply = format([...MESHED, 'points'], (value, settings) =>
  value.kind === 'points'
    ? pointsPlyFile(value)
    : plyFile(meshStreamOf(value, settings), value.kind === 'mesh' ? value : {}),
);

const THICKEST_RESIN_LAYER = 0.1;

const pngZip = format(
  ['slices'],
  (slices, { printer, setupFor, warn }) => {
    checkDetail(slices, printer, warn);
    return pngZipFile(slices, printer, setupFor(slices));
  },
  'resin',
);

const sl1 = format(
  ['slices'],
  (slices, { file, printer, setupFor, warn }) => {
    checkDetail(slices, printer, warn);
    checkFirmware(slices, printer);
    if (slices.layerHeight > THICKEST_RESIN_LAYER) {
      warn(
        `Layers of ${figure(slices.layerHeight)} mm are thicker than resin is usually cured (0.025 to ${THICKEST_RESIN_LAYER} mm). Set the layer height, for example to 0.05 mm.`,
      );
    }
    return sl1File(slices, printer, setupFor(slices), file.slice(0, file.lastIndexOf('.')));
  },
  'resin',
);

/** For writers that only copy the value, so that counting their bytes is cheap. */
function contentOf(pieces: () => Iterable<Uint8Array>): Content {
  return { size: () => lengthOf(pieces()), pieces };
}

function pointTable({ positions }: Points): Table {
  const columnAt = (axis: number) => positions.filter((_, i) => i % 3 === axis);
  return { kind: 'table', columns: ['x', 'y', 'z'].map((name, axis) => ({ name, values: columnAt(axis) })) };
}

function hexahedral(write: (specimen: Specimen) => Content): Format {
  return format(
    ['mesh'],
    ({ specimen }: SpecimenMesh, { file }) => {
      if (specimen) return write(specimen);
      throw new InputError(
        `A ${extensionOf(file)} file holds hexahedra, and this mesh has only triangles. Wire the solid to Hex Mesh, and that to Export. For a scan, use porosheet properties --out.`,
      );
    },
    'hexahedral',
  );
}

export const FORMATS = new Map<string, Format>([
  ['.slc', layered(slcFile)],
  ['.cli', layered((slices, shift, { binary }) => commonLayerFile(slices, shift, binary))],
  ['.svg', layered(svgFile)],
  ['.zip', pngZip],
  ['.sl1', sl1],
  ['.sl1s', sl1],
  ['.stl', faceted(stlFile)],
  ['.3mf', threeMf],
  ['.ply', ply],
  ['.inp', hexahedral(inpFile)],
  ['.vtu', hexahedral(vtuFile)],
  ['.spline', format(['spline'], (spline) => contentOf(() => splineChunks(spline)))],
  ['.npy', format(['grid'], (grid) => contentOf(() => npyChunks(grid)))],
  ['.vti', format(['grid'], vtiFile)],
  [
    '.csv',
    format(['range', 'diagram', 'table', 'points'], (value) =>
      csvFile(value.kind === 'table' ? value : value.kind === 'points' ? pointTable(value) : diagramTable(value)),
    ),
  ],
]);
