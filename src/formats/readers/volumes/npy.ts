// NumPy's array file: a signature, a Python dictionary that describes the array, then its numbers.

import { vec3 } from '../../../kernels/geometry/lattice.ts';
import { InputError } from '../../../kernels/support/errors.ts';
import type { Grid, Points } from '../../../kernels/values.ts';
import { textOf, viewOf } from '../../encoding.ts';
import { type ScalarType, scalarType } from '../decoding/scalars.ts';
import { countFrom, damaged, quoted, type ReadContext, requireBytes } from '../reader.ts';
import { pointsOf, positionsFrom } from '../surfaces/surface.ts';
import { product, stridedVolume } from './array.ts';

interface StoredArray {
  readonly view: DataView;
  readonly type: ScalarType;
  readonly offset: number;
  readonly shape: readonly number[];
  /** Bytes from one item to the next, along each axis. */
  readonly strides: readonly number[];
}

function arrayIn(bytes: Uint8Array): StoredArray {
  requireBytes(12, bytes.length, 'an NPY header');
  const view = viewOf(bytes);
  const [start, length] = bytes[6] === 1 ? [10, view.getUint16(8, true)] : [12, view.getUint32(8, true)];
  requireBytes(length, bytes.length - start, 'the NPY header');
  const header = textOf(bytes, start, start + Math.min(length, 65536)).replaceAll('"', "'");
  const [descr, order, sides] = [
    /'descr': *('[^']*'|\[)/,
    /'fortran_order': *(True|False)/,
    /'shape': *\(([^)]*)\)/,
  ].map((pattern) => pattern.exec(header)?.[1]);
  if (!descr || !order || sides === undefined) throw damaged('The NPY header does not describe an array');
  const type = scalarType(descr.replaceAll(/['<>|=]/g, '').replace('b1', 'u1'), !descr.includes('>'));
  if (!type) {
    const held = descr === '[' ? 'records' : `items of type ${quoted(descr.slice(1, -1))}`;
    throw new InputError(`The array holds ${held}, not real numbers. Save a plain array of integers or floats.`);
  }
  const shape = (sides.match(/[^\s,L]+/g) ?? []).map((side) => countFrom(side, 'side of the array'));
  if (shape.length > 32) throw damaged(`The array has ${shape.length} axes`);
  const offset = start + length;
  requireBytes(product(shape) * type.size, bytes.length - offset, `an array of ${shape.join(' × ')}`);
  const strides = shape.map(
    (_, axis) => type.size * product(order === 'True' ? shape.slice(0, axis) : shape.slice(axis + 1)),
  );
  return { view, type, offset, shape, strides };
}

function pointsIn({ view, type, offset, shape, strides }: StoredArray, context: ReadContext): Points {
  const across = shape[0] === 3 && shape[1] !== 3 && !(shape[1] > 3 && shape[1] < 10) ? 0 : 1;
  if (shape.length !== 2 || shape[across] < 3) {
    throw new InputError(
      `An array of shape (${shape.join(', ')}) is not a list of points. Save N × 3, or set Read as (as) to volume.`,
    );
  }
  const axes = [0, 1, 2].map((axis) => ({
    type,
    offset: offset + axis * strides[across],
    stride: strides[1 - across],
  }));
  return pointsOf(positionsFrom(view, axes, shape[1 - across], context), context);
}

function gridIn(array: StoredArray, context: ReadContext): Grid {
  // Axes of length one beyond the third are channels or batches.
  const axes = [...array.shape.keys()].filter((axis) => array.shape.length <= 3 || array.shape[axis] !== 1).reverse();
  if (axes.length > 3 || array.shape.length === 0) {
    throw new InputError(
      `An array of shape (${array.shape.join(', ')}) is neither points nor a volume. Save N × 3, or one value a voxel.`,
    );
  }
  const shape = vec3((axis) => array.shape[axes[axis]] ?? 1);
  const strides = vec3((axis) => array.strides[axes[axis]] ?? 0);
  const bytes = new Uint8Array(array.view.buffer, array.view.byteOffset, array.view.byteLength).subarray(array.offset);
  return stridedVolume({ bytes, type: array.type }, shape, strides, context);
}

/** An N × 3 array as points, any other as a volume of shape (z, y, x), unless `as` says otherwise. */
export function readNpy(bytes: Uint8Array, context: ReadContext): Points | Grid {
  const array = arrayIn(bytes);
  const { shape } = array;
  const { as = 'auto' } = context;
  const maybePoints = as === 'auto' && shape.length === 2;
  if (as === 'points' || (maybePoints && shape[1] === 3)) return pointsIn(array, context);
  if (maybePoints && (shape[0] === 3 || (shape[1] > 3 && shape[1] < 10 && shape[0] > 3 * shape[1]))) {
    context.warn(
      `The ${shape.join(' × ')} array was read as an image. If it lists points, set Read as (as) to points.`,
    );
  }
  return gridIn(array, context);
}
