import { sidesOf, vec3 } from '../../kernels/geometry/lattice.ts';
import { binned, blur } from '../../kernels/scans/scan-filters.ts';
import { InputError } from '../../kernels/support/errors.ts';
import { part } from '../../kernels/support/progress.ts';
import type { Vec3 } from '../../kernels/values.ts';
import { defineNode, port } from '../../runtime/node.ts';
import { param } from '../../runtime/params.ts';
import { axisParams, axisValues } from '../axis-params.ts';
import { examineScan, histogramTable } from './scan-view.ts';

const cropParams = <Name extends string>(name: Name, label: string, end: string) =>
  axisParams(name, (axis) =>
    param.optionalNumber({
      label: `${label} ${axis}`,
      min: 0,
      max: 1e9,
      integer: true,
      unset: `the ${end}`,
      help: `The ${end} voxel to keep along ${axis}, counted from 0.`,
    }),
  );

function croppedShape(whole: Vec3, first: Vec3, last: Vec3, bin: number): Vec3 {
  return vec3((axis) => {
    const size = Math.floor((last[axis] - first[axis] + 1) / bin);
    if (size >= 2 && last[axis] < whole[axis]) return size;
    const asked = `Voxels ${first[axis]} to ${last[axis]} along ${'xyz'[axis]}`;
    throw new InputError(
      last[axis] < whole[axis]
        ? `${asked}${bin > 1 ? `, in bins of ${bin},` : ''} leave fewer than two samples. Keep more of the scan.`
        : `${asked} reach past the scan, whose last is ${whole[axis] - 1}. Choose voxels within it.`,
    );
  });
}

export const prepareScan = defineNode({
  type: 'prepare-scan',
  version: 1,
  title: 'Prepare Scan',
  category: 'Surface',
  help: 'Crops a scan, averages its voxels in bins and smooths it, in that order, so that noise does not become pores. Its histogram marks the level that Isosurface will choose. A masked border keeps its value and is not mixed into the rest.',
  inputs: { grid: port(['grid'], 'A scan.') },
  outputs: {
    grid: port(['grid'], 'What is kept, in the same place.'),
    histogram: port(['table'], 'How many of its voxels have each value, without a masked border.'),
  },
  params: {
    ...cropParams('from', 'From', 'first'),
    ...cropParams('to', 'To', 'last'),
    bin: param.integer({
      label: 'Bin',
      default: 1,
      min: 1,
      max: 64,
      help: 'Averages blocks of this many voxels along each axis. What is left over at the far sides is dropped.',
    }),
    smooth: param.number({
      label: 'Smooth',
      default: 0,
      min: 0,
      max: 20,
      unit: 'voxels',
      help: "The standard deviation of a Gaussian blur, in binned voxels. About 1 takes out a scan's grain; it also takes out features of that size.",
    }),
  },
  facts: { shape: { label: 'Grid' }, size: { label: 'Size', unit: 'mm' }, level: { label: 'Automatic level' } },
  run({ grid }, params, context) {
    const { bin, smooth } = params;
    const first = axisValues(params, 'from');
    const shape = croppedShape(
      grid.shape,
      first,
      axisValues(
        params,
        'to',
        vec3((axis) => grid.shape[axis] - 1),
      ),
      bin,
    );
    const { mask, survey } = examineScan(grid, part(context.progress, 0, 0.2));
    const mixes = bin > 1 || smooth > 0;
    if (mixes && (survey.labels?.length ?? 0) - (mask ? 1 : 0) > 2) {
      context.warn(
        'The scan looks labelled, and the mean of two labels can pass for a third. Bin and smooth only grey or two-valued scans.',
      );
    }
    if (mask) for (let i = 0; i < mask.samples.length; i++) if (mask.samples[i]) grid.values[i] = NaN;
    const prepared = binned(grid, first, shape, bin, part(context.progress, 0.2, 0.35));
    if (smooth > 0) blur(prepared, smooth, part(context.progress, 0.35, 0.8));
    const { values } = prepared;
    if (mask) for (let i = 0; i < values.length; i++) if (Number.isNaN(values[i])) values[i] = mask.value;
    const { level, histogram } = examineScan(prepared, part(context.progress, 0.8, 1));
    context.report({ shape, size: sidesOf(prepared.box), level });
    return { grid: { ...prepared, material: 'high' }, histogram: histogramTable(histogram, level) };
  },
});
