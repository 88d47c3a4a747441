// Slices, from one file or many, as a volume. The first slice is z = 0, and its first row is y = 0.

import { InputError } from '../../../kernels/support/errors.ts';
import type { Grid } from '../../../kernels/values.ts';
import { groupsOf, seriesOf } from '../names.ts';
import { naming, quoted, type ReadContext, type Spacing } from '../reader.ts';
import { Volume } from '../volumes/volume.ts';
import { sliceNameWarnings } from './slice-names.ts';

/** Takes `count` samples that start at a pixel. */
export type RowSink = (samples: Float64Array, count: number, x: number, y: number) => void;

/** An image that is decoded only when it is read, so that the whole stack is measured first. */
export interface Slice {
  readonly width: number;
  readonly height: number;
  read(sink: RowSink): void;
}

export interface Slices {
  readonly slices: readonly Slice[];
  readonly spacing?: Spacing;
}

export interface SliceFile extends Slices {
  readonly name: string;
}

const sizeOf = ({ width, height }: Slice): string => `${width} × ${height}`;

/** The files' slices in the order given. */
export async function stacked(files: readonly SliceFile[], context: ReadContext): Promise<Grid> {
  const [first] = files[0].slices;
  for (const { name, slices } of files) {
    const odd = slices.find((slice) => sizeOf(slice) !== sizeOf(first));
    if (!odd) continue;
    throw new InputError(
      `${name}: A page has ${sizeOf(odd)} pixels, but the stack's first has ${sizeOf(first)}. Give slices of one size.`,
    );
  }
  const { width, height } = first;
  const depth = files.reduce((sum, { slices }) => sum + slices.length, 0);
  const volume = await naming(files[0].name, () => new Volume([width, height, depth], context));
  let z = 0;
  const store: RowSink = (samples, count, x, y) => {
    if (y % 256 === 0) context.progress((z + y / height) / depth);
    volume.set(samples, count, (z * height + y) * width + x);
  };
  for (const { name, slices } of files) {
    await naming(name, () => {
      for (const slice of slices) {
        slice.read(store);
        z++;
      }
    });
  }
  const [{ spacing }, ...others] = files.filter((file) => file.spacing).concat({ name: '', slices: [] });
  if (others.some((other) => other.spacing && String(other.spacing.steps) !== String(spacing?.steps)))
    context.warn(
      "The slices state different voxel sizes, and the first one's is used. Check that they are of one scan.",
    );
  context.stated.spacing = spacing;
  return volume.grid();
}

/** The same for files that only their names put in order. A scanner's preview has another name and size, and is left out. */
export function stackedByName(files: readonly SliceFile[], context: ReadContext): Promise<Grid> {
  const [series] = groupsOf(files, ({ name }) => seriesOf(name));
  const isPreview = ({ name, slices }: SliceFile) =>
    2 * series.length > files.length &&
    seriesOf(name) !== seriesOf(series[0].name) &&
    sizeOf(slices[0]) !== sizeOf(series[0].slices[0]);
  for (const { name } of files.filter(isPreview).slice(0, 3))
    context.warn(`${quoted(name)} was left out: it differs from the slices in name and size.`);
  const kept = files.filter((file) => !isPreview(file));
  for (const warning of sliceNameWarnings(kept.map(({ name }) => name))) context.warn(warning);
  return stacked(kept, context);
}
