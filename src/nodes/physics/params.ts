// The ports and parameters that the nodes for physical properties declare alike.

import { MATERIALS, type MaterialChoice } from '../../kernels/physics/materials.ts';
import { AXES, AXIS_NAMES } from '../../kernels/physics/voxels/voxels.ts';
import { optionalPort } from '../../runtime/node.ts';
import { param, type ParamValues } from '../../runtime/params.ts';
import { solidInputs } from '../solid-ports.ts';

const ANY_VALUE = { min: -1e30, max: 1e30 };
const ALONG = { x: 'Along x', y: 'Along y', z: 'Along z' };

export const sampleInputs = {
  solid: solidInputs.solid,
  field: { ...solidInputs.field, help: 'Or a labelled scan, or a field whose solid is f ≤ c.' },
  c: optionalPort(['number'], 'The level, for a field. A scan needs none.', 'level'),
};

export const samplingParams = {
  boundary: param.choice({
    label: 'Boundary',
    default: 'auto',
    options: { auto: 'Automatic', periodic: 'Periodic cell', finite: 'Finite sample' },
    help: 'Whether the sample repeats without end, or ends at its faces. Left automatic, only a straight Lattice is periodic.',
  }),
  size: param.optionalNumber({
    label: 'Voxels',
    min: 2,
    max: 1024,
    integer: true,
    unset: 'automatic',
    help: "Voxels along the longest side of a field: left empty, from 64 to 128 as its detail asks. A scan's own are used.",
  }),
  flatFaces: param.flag({
    label: 'Flat faces',
    default: true,
    advanced: true,
    help: 'Cuts a finite sheet off at the box of its surface, as a specimen is ground flat. Otherwise platens meet only the tips of its round rims.',
  }),
};

export const sampleParams = {
  ...samplingParams,
  phase: param.optionalNumber({
    label: 'Phase',
    ...ANY_VALUE,
    unset: 'all but 0',
    advanced: true,
    help: 'For a labelled scan: the label of the solid. All others are pore.',
  }),
  threshold: param.optionalNumber({
    label: 'Threshold',
    ...ANY_VALUE,
    unset: 'none',
    advanced: true,
    help: 'For a grey scan: the least value that is solid.',
  }),
};

export const materialParams = {
  material: param.choice<MaterialChoice['material']>({
    label: 'Material',
    isShared: true,
    default: 'unit',
    options: Object.fromEntries(Object.entries(MATERIALS).map(([key, { name }]) => [key, name])) as Record<
      MaterialChoice['material'],
      string
    >,
    help: "The dense solid, by typical figures. With E = 1, a modulus is a share of the solid's own.",
  }),
  young: param.optionalNumber({
    label: "Young's modulus",
    isShared: true,
    unit: 'GPa',
    min: 1e-12,
    max: 1e15,
    unset: "the material's",
    advanced: true,
    help: 'E of the dense solid.',
  }),
  poisson: param.optionalNumber({
    label: "Poisson's ratio",
    isShared: true,
    min: -0.9,
    max: 0.45,
    unset: "the material's",
    advanced: true,
    help: 'ν of the dense solid. Above 0.45 these elements would lock, and give far too stiff a result.',
  }),
};

export const platenParams = {
  platens: param.choice({
    label: 'Platens',
    default: 'sliding',
    options: { sliding: 'Sliding', bonded: 'Bonded' },
    advanced: true,
    when: ({ boundary }: ParamValues) => boundary !== 'periodic',
    help: 'Whether the ends of a finite sample may spread on the platens, or are held by them.',
  }),
  strain: param.number({
    label: 'Strain',
    default: 0.001,
    min: 1e-9,
    max: 1,
    advanced: true,
    help: 'The share of its length by which the sample is pressed. Stresses are in proportion to it.',
  }),
};

export const axisParam = (help: string) => param.choice({ label: 'Direction', default: 'z', options: ALONG, help });

export const axesParam = param.choice({
  label: 'Direction',
  default: 'all',
  options: { all: 'All three', ...ALONG },
  help: 'The axes to solve along. A finite sample takes a solve for each.',
});

export const picturesParam = param.flag({
  label: 'Pictures',
  default: true,
  advanced: true,
  help: 'Makes the coloured meshes, and the figures that are read from them. Without it they are empty.',
});

export function axesOf(name: 'all' | (typeof AXIS_NAMES)[number]): readonly number[] {
  return name === 'all' ? AXES : [AXIS_NAMES.indexOf(name)];
}

/** A solver takes up to about this for each voxel. */
export const solverMemory = ({ size }: { size: number | null }): number => 300 * (size ?? 128) ** 3;
