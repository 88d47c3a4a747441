import { InputError } from '../support/errors.ts';
import { checkLimit } from '../support/limits.ts';
import type { Box, Lattice, Vec3 } from '../values.ts';

/** A vector from its component on each axis. */
export function vec3(component: (axis: number) => number): Vec3 {
  return [component(0), component(1), component(2)];
}

export function sidesOf(box: Box): Vec3 {
  return vec3((axis) => box.max[axis] - box.min[axis]);
}

export function longestSide(box: Box): number {
  return Math.max(...sidesOf(box));
}

export function diagonalOf(box: Box): number {
  return Math.hypot(...sidesOf(box));
}

export function countOf(shape: Vec3): number {
  return shape[0] * shape[1] * shape[2];
}

/** The least box around x, y, z triples. */
export function boundsOf(positions: ArrayLike<number>): Box {
  let [x0, y0, z0, x1, y1, z1] = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  for (let i = 0; i < positions.length; i += 3) {
    if (positions[i] < x0) x0 = positions[i];
    if (positions[i] > x1) x1 = positions[i];
    if (positions[i + 1] < y0) y0 = positions[i + 1];
    if (positions[i + 1] > y1) y1 = positions[i + 1];
    if (positions[i + 2] < z0) z0 = positions[i + 2];
    if (positions[i + 2] > z1) z1 = positions[i + 2];
  }
  return { min: [x0, y0, z0], max: [x1, y1, z1] };
}

/** The least box around some others. */
export function hullOf(...boxes: readonly Box[]): Box {
  return boundsOf(boxes.flatMap(({ min, max }) => [...min, ...max]));
}

/** What two boxes share. Its sides are negative where that is nothing. */
export function overlapOf(a: Box, b: Box): Box {
  return {
    min: vec3((axis) => Math.max(a.min[axis], b.min[axis])),
    max: vec3((axis) => Math.min(a.max[axis], b.max[axis])),
  };
}

export function isSameBox(a: Box, b: Box): boolean {
  return a.min.every((low, axis) => low === b.min[axis] && a.max[axis] === b.max[axis]);
}

export function grownBy({ min, max }: Box, margins: Vec3): Box {
  return { min: vec3((axis) => min[axis] - margins[axis]), max: vec3((axis) => max[axis] + margins[axis]) };
}

export function volumeOf(box: Box): number {
  return countOf(sidesOf(box));
}

/** The paper's margin. */
export const USUAL_MARGIN = 0.2;

/** The domain of a distance field: the surface's box, grown on every side by a share of its longest side. */
export function domainAround(surfaceBox: Box, share = USUAL_MARGIN): Box {
  const side = longestSide(surfaceBox);
  if (!(side > 0)) {
    throw new InputError(
      'The surface has no extent: it is empty, or all its points lie in one place. Give points spread over a surface.',
    );
  }
  if (side < 5e-15 || side > 5e15) {
    throw new InputError(`The surface is ${side} mm across, too extreme to compute with. Scale it to its real size.`);
  }
  const margin = side / (1 / share);
  return grownBy(surfaceBox, [margin, margin, margin]);
}

/** A lattice with `size` nodes along the longest side, and the others in proportion but no fewer than `least`. */
export function latticeOver(box: Box, size: number, least = 2): Lattice {
  const sides = sidesOf(box);
  const shape = vec3((axis) => Math.max(least, Math.round((sides[axis] / longestSide(box)) * (size - 1)) + 1));
  checkLimit('samples', countOf(shape), 'Choose a smaller size.');
  return { shape, box };
}

/** The spacing of nodes on each axis; 0 on an axis with one node. */
export function stepsOf({ shape, box }: Lattice): Vec3 {
  return vec3((axis) => (box.max[axis] - box.min[axis]) / Math.max(1, shape[axis] - 1));
}

/** `shape` nodes of a lattice from the indices `first` on. They may lie beyond it. */
export function latticeFrom(whole: Lattice, first: Vec3, shape: Vec3): Lattice {
  const steps = stepsOf(whole);
  const corner = (indices: Vec3) => vec3((axis) => whole.box.min[axis] + indices[axis] * steps[axis]);
  return { shape, box: { min: corner(first), max: corner(vec3((axis) => first[axis] + shape[axis] - 1)) } };
}

/** The x, y and z indices of a sample. */
export function indicesOf([nx, ny]: Vec3, sample: number): Vec3 {
  return [sample % nx, Math.floor(sample / nx) % ny, Math.floor(sample / (nx * ny))];
}

/** Where a sample lies. */
export function positionOf(lattice: Lattice, sample: number): Vec3 {
  const [indices, steps] = [indicesOf(lattice.shape, sample), stepsOf(lattice)];
  return vec3((axis) => lattice.box.min[axis] + indices[axis] * steps[axis]);
}

/** The words of a row of bits, with a spare one so that any word can be read with its successor. */
export function rowWords(nx: number): number {
  return Math.ceil(nx / 32) + 1;
}
