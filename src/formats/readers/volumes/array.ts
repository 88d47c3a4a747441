// Volumes that are stored as one array of numbers.

import { countOf, vec3 } from '../../../kernels/geometry/lattice.ts';
import { InputError } from '../../../kernels/support/errors.ts';
import { counted } from '../../../kernels/support/text.ts';
import type { Grid, Vec3 } from '../../../kernels/values.ts';
import { viewOf } from '../../encoding.ts';
import { copyRun, DOUBLE, type ScalarType } from '../decoding/scalars.ts';
import { Scanner } from '../decoding/scanner.ts';
import { PROGRESS_MASK, type ReadContext, requireBytes } from '../reader.ts';
import { channelAmong, Volume, warnOfTimes } from './volume.ts';

/** Binary numbers, one after another. */
export interface Numbers {
  readonly bytes: Uint8Array;
  readonly type: ScalarType;
}

export interface Axis {
  readonly size: number;
  readonly role: 'space' | 'channel' | 'time';
}

/** A stored value v stands for slope × v + intercept. */
export type Rescale = readonly [slope: number, intercept: number];

export const product = (sides: readonly number[]): number => sides.reduce((all, side) => all * side, 1);

/** The axes of an array that has the channels of each voxel together, and x fastest. */
export function voxelAxes(sizes: readonly number[], channels = 1): Axis[] {
  const axes = sizes.map((size, axis): Axis => ({ size, role: axis < 3 ? 'space' : 'time' }));
  return [{ size: channels, role: 'channel' }, ...axes];
}

/** The next `count` numbers of a text, however they are spread over its lines. */
export function numbersFrom(scanner: Scanner, count: number): Numbers {
  requireBytes(2 * count - 1, scanner.bytes.length - scanner.at, counted(count, 'number'));
  const numbers = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    if (!scanner.hasMore()) scanner.requireLine(i, count, 'numbers');
    numbers[i] = scanner.number();
  }
  return { bytes: new Uint8Array(numbers.buffer), type: DOUBLE };
}

/** A text of just so many numbers, with a warning if there are more. */
export function numbersIn(text: Uint8Array, count: number, context: ReadContext): Numbers {
  const scanner = new Scanner(text, context.progress);
  const numbers = numbersFrom(scanner, count);
  if (scanner.hasMore()) context.warn(MORE_DATA);
  return numbers;
}

export function doublesOf({ bytes, type }: Numbers): Float64Array {
  const doubles = new Float64Array(Math.floor(bytes.length / type.size));
  copyRun(viewOf(bytes), { type, offset: 0, stride: type.size }, doubles.length, doubles);
  return doubles;
}

/** `strides` are the bytes from one sample to the next along x, y and z. */
export function stridedVolume(
  { bytes, type }: Numbers,
  shape: Vec3,
  strides: Vec3,
  context: ReadContext,
  rescale?: Rescale,
): Grid {
  const [view, volume] = [viewOf(bytes), new Volume(shape, context)];
  const block = new Float64Array(Math.min(shape[0], PROGRESS_MASK));
  for (let done = 0, blocks = 0; done < countOf(shape); blocks++) {
    if (blocks % 256 === 0) context.progress(done / countOf(shape));
    const [x, row] = [done % shape[0], Math.floor(done / shape[0])];
    const offset = x * strides[0] + (row % shape[1]) * strides[1] + Math.floor(row / shape[1]) * strides[2];
    const count = Math.min(block.length, shape[0] - x);
    copyRun(view, { type, offset, stride: strides[0] }, count, block);
    if (rescale) for (let i = 0; i < count; i++) block[i] = rescale[0] * block[i] + rescale[1];
    volume.set(block, count, done);
    done += count;
  }
  return volume.grid();
}

const MORE_DATA =
  'The file holds more data than its header declares; the rest was left out. Check its sizes and its type.';

/** One channel, at the first time, of an array whose axes are listed fastest first. */
export function volumeIn(
  { bytes, type }: Numbers,
  axes: readonly Axis[],
  context: ReadContext,
  rescale?: Rescale,
): Grid {
  const sizes = axes.map(({ size }) => size);
  const needed = product(sizes) * type.size;
  if (!(needed > 0)) throw new InputError('The volume holds no samples. Check what was exported.');
  requireBytes(needed, bytes.length, `an array of ${sizes.filter((size) => size > 1).join(' × ') || 1}`);
  // A few bytes may be a closing line end.
  if (bytes.length > needed + 2) context.warn(MORE_DATA);
  const strided = axes.map((axis, i) => ({ ...axis, stride: type.size * product(sizes.slice(0, i)) }));
  const space = strided.filter(({ role }) => role === 'space');
  const channels = strided.find(({ role, size }) => role === 'channel' && size > 1);
  if (space.length > 3)
    throw new InputError(
      `The array has ${space.length} axes, and does not say which are in space. Save one value a voxel.`,
    );
  warnOfTimes(
    product(strided.filter((axis) => axis.role !== 'space' && axis !== channels).map(({ size }) => size)),
    context,
  );
  const start = channels ? channelAmong(channels.size, context) * channels.stride : 0;
  const [shape, strides] = [vec3((axis) => space[axis]?.size ?? 1), vec3((axis) => space[axis]?.stride ?? 0)];
  return stridedVolume({ bytes: bytes.subarray(start), type }, shape, strides, context, rescale);
}
