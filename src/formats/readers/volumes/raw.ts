// Bare samples, whose shape and type the user gives.

import { countOf } from '../../../kernels/geometry/lattice.ts';
import { InputError } from '../../../kernels/support/errors.ts';
import { counted, figure } from '../../../kernels/support/text.ts';
import type { Grid, Vec3 } from '../../../kernels/values.ts';
import { typeNamed } from '../decoding/scalars.ts';
import { SIDES } from '../options.ts';
import type { ReadContext } from '../reader.ts';
import { volumeIn, voxelAxes } from './array.ts';

/** The commonest type of each size in bytes. */
const USUAL_TYPES = new Map([
  [1, 'uint8'],
  [2, 'uint16'],
  [4, 'float32'],
  [8, 'float64'],
]);

/** A cube of so many voxels as a shape, if there is one. */
export function cubeOf(count: number): string | undefined {
  const side = Math.round(Math.cbrt(count));
  return side > 1 && side ** 3 === count ? `${side}x${side}x${side}` : undefined;
}

/** The refusal of bare samples with no shape. It suggests one that fits, from the file's name or its size. */
export function shapeNeeded(name: string, size: number): InputError {
  const named = SIDES.exec(name)?.slice(1).map(Number) ?? [];
  const fits = USUAL_TYPES.has(size / (named[0] * named[1] * named[2]));
  const likely = fits ? named.join('x') : [...USUAL_TYPES.keys()].map((bytes) => cubeOf(size / bytes)).find(Boolean);
  return new InputError(
    `A raw volume does not state its shape. Set Shape (shape) to its voxels along x, y and z${likely ? `: ${likely} would fit` : ', such as 512x512x300'}. If it has a header file, such as .mhd or .nhdr, load that.`,
  );
}

export function readRaw(bytes: Uint8Array, shape: Vec3, context: ReadContext): Grid {
  const { sampleType = 'auto' } = context;
  const size = bytes.length / countOf(shape);
  const name = sampleType === 'auto' ? USUAL_TYPES.get(size) : sampleType;
  const type = name === undefined ? undefined : typeNamed(name.replace(/be$/, ''), !name.endsWith('be'));
  if (type?.size !== size) {
    throw new InputError(
      `The file has ${counted(bytes.length, 'byte')}, which is ${figure(size, 6)} for each of ${shape.join(' × ')} voxels${type ? `, but ${name} takes ${type.size}` : ''}. Correct Shape (shape) or Sample type (sampleType). A file with a header of its own needs an .mhd or .nhdr that skips it.`,
    );
  }
  if (sampleType === 'auto' && size > 1)
    context.warn(
      `Samples of ${size} bytes were taken for little-endian ${name}. Set Sample type (sampleType) to say what they are.`,
    );
  return volumeIn({ bytes, type }, voxelAxes(shape), context);
}
