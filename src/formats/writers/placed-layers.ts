// What the contour formats share.

import { vec3 } from '../../kernels/geometry/lattice.ts';
import { contoursOf, leastGap, loopsOf } from '../../kernels/slicing/contours.ts';
import type { Box, Slices, Vec3 } from '../../kernels/values.ts';
import { type Content, series } from './content.ts';

export interface Loop {
  /** x and y of each point; the last repeats the first. */
  readonly points: Float64Array;
  readonly isHole: boolean;
}

/** A layer in the file's coordinates. */
export interface Layer {
  readonly index: number;
  readonly bottom: number;
  readonly top: number;
  readonly loops: readonly Loop[];
}

/** The box of the stack of layers, moved by `shift`. */
export function stackBox({ box, areas, layerHeight }: Slices, shift: Vec3): Box {
  const min = vec3((axis) => box.min[axis] + shift[axis]);
  return { min, max: [box.max[0] + shift[0], box.max[1] + shift[1], min[2] + areas.length * layerHeight] };
}

/** Writes lengths with enough decimals that loops stay apart and layers even. */
export function lengthWriter(slices: Slices): (length: number) => string {
  const finest = Math.min(leastGap(slices) / 4, slices.layerHeight / 1000);
  const decimals = Math.max(3, Math.ceil(-Math.log10(finest)));
  return (length) => length.toFixed(decimals);
}

/** "x,y" of each point, joined. */
export function pointList(points: Float64Array, write: (length: number) => string, separator: string): string {
  const pairs: string[] = [];
  for (let i = 0; i < points.length; i += 2) pairs.push(`${write(points[i])},${write(points[i + 1])}`);
  return pairs.join(separator);
}

/** The bytes of a layer of float32 points, in a format with headers of the given lengths. */
export function packedLength({ loops }: Layer, layerHeader: number, loopHeader: number): number {
  return loops.reduce((sum, { points }) => sum + loopHeader + 4 * points.length, layerHeader);
}

/** Each layer, traced, moved by `shift` and encoded. */
export function encodedLayers(slices: Slices, shift: Vec3, encode: (layer: Layer) => Uint8Array): Content {
  const floor = (index: number) => slices.box.min[2] + shift[2] + index * slices.layerHeight;
  return series(slices.areas.length, function* (indices) {
    let done = 0;
    for (const contours of contoursOf(slices, indices)) {
      for (let i = 0; i < contours.points.length; i++) contours.points[i] += shift[i & 1];
      const loops = loopsOf(contours).map((points, loop) => ({ points, isHole: contours.areas[loop] < 0 }));
      const index = indices[done++];
      yield encode({ index, bottom: floor(index), top: floor(index + 1), loops });
    }
  });
}
