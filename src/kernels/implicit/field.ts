import { countOf, longestSide, sidesOf, stepsOf, vec3 } from '../geometry/lattice.ts';
import { InputError } from '../support/errors.ts';
import { figure } from '../support/text.ts';
import type { Box, Implicit, Lattice, Term } from '../values.ts';
import { meaningOf, stepFor } from './terms.ts';

/** A bit for each still fits in 512 MiB. */
const MOST_SAMPLES = 2 ** 32;
/** The outermost samples inside a frame lie this many steps from its faces, so that a flat cut has sharp edges. */
const INSET = 1 / 64;
const LEAST_SIZE = 64;

/** Samples at most `step` apart that span a box from face to face, and one more plane beyond each. */
export function latticeAcross(box: Box, step: number): Lattice {
  const sides = sidesOf(box);
  const gaps = vec3((axis) => Math.max(2, Math.ceil(sides[axis] / step - 1e-6)));
  const margins = vec3((axis) => (sides[axis] / (gaps[axis] + 2 * INSET)) * (1 - INSET));
  const shape = vec3((axis) => gaps[axis] + 3);
  if (countOf(shape) > MOST_SAMPLES) {
    throw new InputError(
      `A part of ${sides.map((side) => figure(side)).join(' × ')} mm at a step of ${figure(step, 2)} mm has ${figure(countOf(shape))} samples, more than the limit of ${figure(MOST_SAMPLES)}. Check its unit, or choose larger cells or a thicker wall.`,
    );
  }
  return {
    shape,
    box: { min: vec3((axis) => box.min[axis] - margins[axis]), max: vec3((axis) => box.max[axis] + margins[axis]) },
  };
}

interface Making {
  /** By default, the frame itself. */
  readonly outline?: Term;
  readonly isBounded?: boolean;
  /** By default, one that shows the body's detail. */
  readonly step?: number;
  readonly shapeVolume?: number;
}

export function implicitOf(
  body: Term,
  frame: Box,
  { outline, isBounded = true, step, shapeVolume }: Making = {},
): Implicit {
  const lattice = latticeAcross(frame, Math.min(step ?? stepFor(body), longestSide(frame) / LEAST_SIZE));
  const provenance = {
    surfaceBox: frame,
    points: null,
    steps: { sample: Math.max(...stepsOf(lattice)) },
    ...meaningOf(body),
    ...(shapeVolume !== undefined && { shapeVolume }),
  };
  return {
    kind: 'implicit',
    ...lattice,
    body,
    outline: outline ?? { op: 'box', box: frame },
    frame,
    isBounded,
    provenance,
  };
}
