// The parameters of Load. Each shows only for the files that it could matter to.

import { type Family, familyOf } from '../../formats/input-formats.ts';
import { columnsIn, shapeIn } from '../../formats/readers/options.ts';
import { param, type ParamValues } from '../../runtime/params.ts';

/** Shows a parameter if a file's name has one of these families, or does not tell what it holds. */
const shownFor =
  (...families: Family[]) =>
  ({ file }: ParamValues): boolean =>
    typeof file === 'object' &&
    file !== null &&
    file.some(({ name }) => {
      const family = familyOf(name);
      return !family || families.includes(family);
    });

/** A table may list voxels too, but most are points. */
const isScan = (params: ParamValues): boolean =>
  shownFor('slice', 'volume', 'header', 'array', 'mixed', 'raw')(params) ||
  (shownFor('table')(params) && (params.as === 'volume' || params.shape !== ''));

const voxelParam = (label: string, unset: string, help: string, advanced: boolean) =>
  param.optionalNumber({ label, unset, help, advanced, min: 1e-9, max: 1e9, when: isScan });

export const loadParams = {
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
  voxelY: voxelParam('Voxel size in y', 'as in x', 'The spacing of rows, where it differs from the voxel size.', true),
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
    when: shownFor('lattice', 'mixed'),
    help: 'What to take from a file that has both, such as a lattice in a solid frame.',
  }),
  as: param.choice({
    label: 'Read as',
    default: 'auto',
    options: { auto: 'Tell by its shape', points: 'Points', volume: 'Volume' },
    advanced: true,
    when: shownFor('array', 'table', 'lattice', 'mixed'),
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
};
