// Tables that hold a volume: a list of its voxels, or just its values.

import { countOf } from '../../../kernels/geometry/lattice.ts';
import { InputError } from '../../../kernels/support/errors.ts';
import { checkLimit } from '../../../kernels/support/limits.ts';
import { counted, figure } from '../../../kernels/support/text.ts';
import type { Grid, Vec3 } from '../../../kernels/values.ts';
import { Scanner } from '../decoding/scanner.ts';
import type { ReadContext } from '../reader.ts';
import { numbersIn, volumeIn, voxelAxes } from '../volumes/array.ts';
import { cubeOf } from '../volumes/raw.ts';
import { gridOn, latticeThrough, samplesOn } from './voxel-list.ts';

/** A block with fewer nodes along a side is more likely the nodes of a small lattice than a scan. */
const FEWEST_PLANES = 4;
/** Points on a surface take few of the nodes around them; the voxels of a solid take more than this share. */
const SOLID_SHARE = 0.2;
const [SPACE, SEPARATORS] = [32, [44, 59, 124]];

/** The rows as a volume if they list one, or if the user says so. `values` are those of the column after x, y and z. */
export function listedVolume(
  positions: Float64Array,
  values: () => Float64Array | undefined,
  context: ReadContext,
): Grid | undefined {
  const { as = 'auto' } = context;
  const lattice = as === 'points' ? undefined : latticeThrough(positions);
  const rows = positions.length / 3;
  if (as === 'volume') {
    if (!lattice) {
      throw new InputError(
        'The rows do not lie on an even lattice, so they are not the voxels of a volume. Set Read as (as) to points, or Shape (shape) if the table holds only values.',
      );
    }
    checkLimit('samples', countOf(lattice.shape), 'Crop the volume, or bin its voxels.');
    const { samples, listed } = samplesOn(lattice, positions, values(), context);
    if (listed < rows)
      context.warn(`${counted(rows - listed, 'row')} name a voxel again, and the last value of each was kept.`);
    return gridOn(lattice, samples, context);
  }
  if (!lattice || Math.min(...lattice.shape) < FEWEST_PLANES || rows < SOLID_SHARE * countOf(lattice.shape))
    return undefined;
  const size = lattice.shape.join(' × ');
  const column = rows === countOf(lattice.shape) ? values() : undefined;
  const filled = column?.some((value) => value !== column[0])
    ? samplesOn(lattice, positions, column, context)
    : undefined;
  if (filled?.listed === rows) {
    context.warn(
      `The rows fill a lattice of ${size}, so they were read as voxels, with the next column for their values. Set Read as (as) to say which they are.`,
    );
    return gridOn(lattice, filled.samples, context);
  }
  context.warn(
    `The ${figure(rows)} points crowd a lattice of ${size}, as the voxels of a solid do. Set Read as (as) to volume if they are, or else to points.`,
  );
  return undefined;
}

const withBlanks = (text: Uint8Array): Uint8Array =>
  Uint8Array.from(text, (byte) => (SEPARATORS.includes(byte) ? SPACE : byte));

function countWords(text: Uint8Array, context: ReadContext): number {
  const scanner = new Scanner(text, context.progress);
  let count = 0;
  while (scanner.hasMore() && scanner.skipWord()) count++;
  return count;
}

/** What to do about a table that is only values. */
export function shapeAdvice(text: Uint8Array, context: ReadContext): string {
  const cube = cubeOf(countWords(withBlanks(text), context));
  return `If they are the values of a volume, set Shape (shape) to its voxels along x, y and z${cube ? `: ${cube} would fit` : ''}.`;
}

/** All the numbers of a text, with x fastest. */
export function readValues(text: Uint8Array, shape: Vec3, context: ReadContext): Grid {
  const plain = withBlanks(text);
  const count = countWords(plain, context);
  if (count !== countOf(shape)) {
    throw new InputError(
      `The table has ${counted(count, 'value')}, but ${shape.join(' × ')} voxels need ${figure(countOf(shape))}. Correct Shape (shape), put # in front of any headings, and write decimals with a point.`,
    );
  }
  return volumeIn(numbersIn(plain, count, context), voxelAxes(shape), context);
}
