import { familyOf, innerExtension } from '../../formats/data-set.ts';
import { readData } from '../../formats/read.ts';
import { shapeIn } from '../../formats/readers/raw.ts';
import type { Data } from '../../formats/readers/reader.ts';
import { columnsIn } from '../../formats/readers/table-columns.ts';
import { sidesOf } from '../../kernels/geometry/lattice.ts';
import { extentOf, scaled } from '../../kernels/geometry/scale.ts';
import { InputError } from '../../kernels/support/errors.ts';
import { counted, figure } from '../../kernels/support/text.ts';
import { compactMesh, strutCount } from '../../kernels/triangles/parts.ts';
import type { Mesh } from '../../kernels/values.ts';
import { RemediableError } from '../../runtime/job.ts';
import { defineNode, port, type RunContext } from '../../runtime/node.ts';
import { param, type ParamValues } from '../../runtime/params.ts';
import { beamDiameter } from './beams.ts';
import { withVoxelSize } from './voxel-size.ts';

const MILLIMETRES = { mm: 1, um: 0.001, cm: 10, m: 1000, in: 25.4 };
/** In mm. Few parts are printed outside this, so a file that is may well be in another unit. */
const USUAL_SIZES = [3, 1000];
const SCANS = ['slice', 'volume', 'header', 'raw'];
const WITH_STRUTS = ['.obj', '.ply', '.3mf', '.vtp', '.vtk', '.json'];

/** Shows a parameter if a file's name has one of these families or extensions, or does not tell what it holds. */
const shownFor =
  (...kinds: string[]) =>
  ({ file }: ParamValues): boolean =>
    typeof file === 'object' &&
    file !== null &&
    file.some(({ name }) => {
      const family = familyOf(name);
      return !family || kinds.includes(family) || kinds.includes(innerExtension(name));
    });

/** A table may list voxels too, but most are points. */
const isScan = (params: ParamValues): boolean =>
  shownFor(...SCANS)(params) || (shownFor('table')(params) && (params.as === 'volume' || params.shape !== ''));

const voxelParam = (label: string, unset: string, help: string, advanced: boolean) =>
  param.optionalNumber({ label, unset, help, advanced, min: 1e-9, max: 1e9, when: isScan });

function factsOf(data: Data) {
  if (data.kind === 'grid' || data.kind === 'spline') return { shape: data.shape };
  const parts = data.kind === 'mesh' && { triangles: data.triangles.length / 3, struts: strutCount(data) || undefined };
  return { points: data.positions.length / 3, ...parts };
}

function keptParts(mesh: Mesh, keep: 'auto' | 'both' | 'struts' | 'triangles', warn: RunContext['warn']): Mesh {
  const [triangles, struts] = [mesh.triangles.length / 3, strutCount(mesh)];
  if (keep === 'auto' && triangles > 0 && struts > 0) {
    warn(
      `The file has ${counted(struts, 'strut')} and also ${counted(triangles, 'triangle')}. Both get a wall, so a solid body among them becomes a hollow shell. Set Keep (keep) to struts, triangles or both.`,
      { label: 'Keep only the struts', set: { load: { keep: 'struts' } } },
    );
  }
  if (keep === 'auto' || keep === 'both') return mesh;
  if ({ struts, triangles }[keep] === 0)
    throw new RemediableError(`The file has no ${keep}. Set Keep (keep) to both.`, {
      label: 'Keep both',
      set: { load: { keep: 'both' } },
    });
  return keep === 'struts'
    ? compactMesh(mesh.positions, new Uint32Array(), mesh.struts)
    : compactMesh(mesh.positions, mesh.triangles);
}

export const load = defineNode({
  type: 'load',
  version: 2,
  title: 'Load',
  category: 'Source',
  help: 'Reads points (PLY, PCD, LAS, LAZ, NPY, JSON, XYZ, CSV, xlsx), a mesh or struts (STL, OBJ, OFF, PLY, 3MF, VTP), a scan (TIFF, PNG, BMP, JPEG, DICOM, NRRD, NIfTI, MHD, VTI, NPY, raw) or a saved spline, also from a zip or a gzip, and turns its lengths into millimetres.',
  inputs: {},
  outputs: { data: port(['points', 'mesh', 'grid', 'spline'], 'What the file holds, in millimetres.') },
  params: {
    file: param.files({
      label: 'File',
      help: 'One file, a header with its data file, or the slices of a scan from the bottom up.',
    }),
    unit: param.choice({
      label: 'Unit',
      default: 'mm',
      options: { mm: 'Millimetres', um: 'Micrometres', cm: 'Centimetres', m: 'Metres', in: 'Inches' },
      when: ({ size }) => size === null,
      help: 'The unit of the coordinates, or of the voxel size. A spline or 3MF file states its own.',
    }),
    size: param.optionalNumber({
      label: 'Scale to',
      unit: 'mm',
      min: 1e-6,
      max: 1e6,
      unset: 'keep the size',
      help: 'Scales the data about the origin so that its longest side has this length, whatever the unit.',
    }),
    statedVoxel: param.flag({
      label: 'Stated voxel size',
      default: false,
      advanced: true,
      when: isScan,
      help: 'Takes the voxel size that the file states, along each axis for which none is set here.',
    }),
    voxel: {
      ...voxelParam('Voxel size', '1', "The spacing of a volume's samples, in the chosen unit.", false),
      when: (params: ParamValues) => isScan(params) && !(params.statedVoxel === true && params.voxel === null),
    },
    voxelY: voxelParam(
      'Voxel size in y',
      'as in x',
      'The spacing of rows, where it differs from the voxel size.',
      true,
    ),
    voxelZ: voxelParam(
      'Voxel size in z',
      'as in x',
      'The spacing of slices, where it differs from the voxel size.',
      true,
    ),
    shape: param.text({
      label: 'Shape',
      default: '',
      check: shapeIn,
      advanced: true,
      when: shownFor('raw', 'table'),
      help: 'For a raw volume, or a table that holds only its values: the voxels along x, y and z, such as 512x512x300. In the file, x runs fastest.',
    }),
    sampleType: param.choice({
      label: 'Sample type',
      default: 'auto',
      options: {
        auto: 'Tell by the size',
        uint8: 'uint8',
        int8: 'int8',
        uint16: 'uint16',
        int16: 'int16',
        uint32: 'uint32',
        int32: 'int32',
        float32: 'float32',
        float64: 'float64',
        uint16be: 'uint16, big-endian',
        int16be: 'int16, big-endian',
        uint32be: 'uint32, big-endian',
        int32be: 'int32, big-endian',
        float32be: 'float32, big-endian',
        float64be: 'float64, big-endian',
      },
      advanced: true,
      when: shownFor('raw'),
      help: "The type of a raw volume's samples. By the size, 1, 2, 4 and 8 bytes a voxel are uint8, uint16, float32 and float64.",
    }),
    channel: param.optionalNumber({
      label: 'Channel',
      min: 1,
      max: 1e6,
      integer: true,
      unset: 'the first',
      advanced: true,
      when: isScan,
      help: 'Which channel or colour of a scan to read, from 1.',
    }),
    bin: param.integer({
      label: 'Bin on reading',
      default: 1,
      min: 1,
      max: 16,
      advanced: true,
      when: isScan,
      help: "Averages blocks of this many voxels along each axis as they are read, for a scan that is too large to hold. The voxel size stays the file's.",
    }),
    keep: param.choice({
      label: 'Keep',
      default: 'auto',
      options: { auto: 'Whatever there is', both: 'Struts and triangles', struts: 'Struts', triangles: 'Triangles' },
      advanced: true,
      when: shownFor(...WITH_STRUTS),
      help: 'What to take from a file that has both, such as a lattice in a solid frame.',
    }),
    as: param.choice({
      label: 'Read as',
      default: 'auto',
      options: { auto: 'Tell by its shape', points: 'Points', volume: 'Volume' },
      advanced: true,
      when: shownFor('.npy', 'table', ...WITH_STRUTS),
      help: 'What an NPY array or a table holds. By their shape, an array of N × 3 is points and any other a volume; a table is points unless it gives a value for each voxel of a block. As points, a file of lines gives its vertices.',
    }),
    decimal: param.choice({
      label: 'Decimal mark',
      default: 'auto',
      options: { auto: 'Tell from the numbers', point: 'Point (1.5)', comma: 'Comma (1,5)' },
      advanced: true,
      when: shownFor('table'),
      help: 'The decimal mark of a table, for one whose numbers could be read either way.',
    }),
    columns: param.text({
      label: 'Columns',
      default: '',
      check: columnsIn,
      advanced: true,
      when: shownFor('table'),
      help: "A table's x, y and z columns, by heading or by number from 1, such as 2,3,4. When empty: those headed x, y and z, or else the first three that hold numbers.",
    }),
  },
  facts: {
    points: { label: 'Points' },
    triangles: { label: 'Triangles' },
    struts: { label: 'Struts' },
    beam: { label: 'Beam diameter', unit: 'mm' },
    shape: { label: 'Grid' },
    voxel: { label: 'Voxel size', unit: 'mm' },
    statedVoxel: { label: 'Stated voxel size', unit: 'mm' },
    size: { label: 'Size', unit: 'mm' },
  },
  memory: ({ file }) => 4 * file.reduce((sum, { size }) => sum + size, 0),
  async run(_, { file, unit, size, statedVoxel, voxel, voxelY, voxelZ, keep, channel, ...options }, context) {
    const files = file.map((ref) => ({ name: ref.name, bytes: context.bytesOf(ref) }));
    const { warnings, spacing, inMillimetres, beams, ...read } = await readData(files, {
      ...options,
      channel: channel ?? undefined,
      unit: size === null ? unit : undefined,
      progress: context.progress,
    });
    for (const warning of warnings) context.warn(warning);
    const hasOwnUnit = read.value.kind === 'spline' || inMillimetres;
    if (hasOwnUnit && unit !== 'mm' && size === null) {
      context.warn('The file states its own unit, so Unit was not applied. To resize it, set Scale to (size).', {
        label: 'Scale it…',
        set: {},
        ask: { size: [] },
      });
    }
    const unitLength = hasOwnUnit ? 1 : MILLIMETRES[unit];
    const settings = { given: [voxel, voxelY, voxelZ], statedVoxel, unitLength, isScaled: size !== null };
    const [value, steps] =
      read.value.kind === 'grid'
        ? withVoxelSize(read.value, spacing, settings, context.warn)
        : [read.value.kind === 'mesh' ? keptParts(read.value, keep, context.warn) : read.value];

    const sides = sidesOf(extentOf(value));
    const factor = size === null ? unitLength : size / Math.max(...sides);
    if (!Number.isFinite(factor * Math.max(...sides))) {
      throw new InputError(
        `${file[0].name}: The data is ${Math.max(...sides)} across, which cannot be scaled to millimetres. Give data that spreads over a surface.`,
      );
    }
    const longest = Math.max(...sides);
    const isUnusual = longest < USUAL_SIZES[0] || longest > USUAL_SIZES[1];
    if (isUnusual && value.kind !== 'grid' && !hasOwnUnit && unit === 'mm' && size === null) {
      context.ask(
        `The file states no unit. Read as millimetres, the part is ${figure(longest, 3)} mm across. Is that right?`,
        {
          label: 'Set its unit…',
          set: {},
          ask: { unit: [], size: [] },
        },
      );
    }
    const hasBeams = beams && value.kind === 'mesh' && value.struts;
    context.report({
      ...factsOf(value),
      beam: hasBeams ? beamDiameter(beams[0] * factor, beams[1] * factor, context.warn) : undefined,
      voxel: steps?.map((step) => step * factor),
      statedVoxel: spacing?.basis === 'mm' ? spacing.steps.filter((step) => step !== undefined) : undefined,
      size: sides.map((side) => side * factor),
    });
    return { data: factor === 1 ? value : scaled(value, factor) };
  },
});
