import { countOf, grownBy, latticeFrom, longestSide, sidesOf, stepsOf, vec3 } from '../geometry/lattice.ts';
import { InputError } from '../support/errors.ts';
import { figure } from '../support/text.ts';
import type { Box, Implicit, Lattice, Term, Tidying } from '../values.ts';
import { inFrameOf } from './formulas.ts';
import { meaningOf, stepFor } from './terms.ts';

/** A bit for each still fits in 512 MiB. */
export const MOST_SAMPLES = 2 ** 32;
/** The outermost samples inside a frame lie this many steps from its faces, so that a flat cut has sharp edges. */
export const INSET = 1 / 64;
const LEAST_SIZE = 64;

/** Samples at most `step` apart that span a box from face to face, and one more plane beyond each. */
export function latticeAcross(box: Box, step: number): Lattice {
  const sides = sidesOf(box);
  const gaps = vec3((axis) => Math.max(2, Math.ceil(sides[axis] / step - 1e-6)));
  const margins = vec3((axis) => (sides[axis] / (gaps[axis] + 2 * INSET)) * (1 - INSET));
  return { shape: vec3((axis) => gaps[axis] + 3), box: grownBy(box, margins) };
}

/** The samples of a lattice that lie in a box, and one more plane beyond each face. */
function latticeAlong(whole: Lattice, { min, max }: Box): Lattice {
  const indexOf = (axis: number, at: number) => (at - whole.box.min[axis]) / stepsOf(whole)[axis];
  const first = vec3((axis) => Math.floor(indexOf(axis, min[axis]) - INSET / 2));
  const shape = vec3((axis) => Math.ceil(indexOf(axis, max[axis]) + INSET / 2) - first[axis] + 1);
  return latticeFrom(whole, first, shape);
}

interface Making {
  /** By default, the frame itself. */
  readonly outline?: Term;
  readonly isBounded?: boolean;
  /** By default, one that shows the body's detail. */
  readonly step?: number;
  /** In place of a step: a lattice to go on with, so that what was settled on it is read exactly. */
  readonly along?: Lattice;
  readonly shapeVolume?: number;
  readonly tidying?: Tidying;
}

/** The field with another body, in the same outline. It keeps its samples unless it is given a step. */
export function withBody(field: Implicit, body: Term, step?: number): Implicit {
  const { shapeVolume } = field.provenance;
  return implicitOf(body, field.frame, { ...field, shapeVolume, step, along: step ? undefined : field });
}

export function implicitOf(body: Term, frame: Box, making: Making = {}): Implicit {
  const { outline = { op: 'box', box: frame }, isBounded = true, along, shapeVolume, tidying } = making;
  const step = Math.min(making.step ?? stepFor(body), longestSide(frame) / LEAST_SIZE);
  const lattice = along ? latticeAlong(along, frame) : latticeAcross(frame, step);
  const sample = Math.max(...stepsOf(lattice));
  if (countOf(lattice.shape) > MOST_SAMPLES) {
    throw new InputError(
      `A part of ${sidesOf(frame)
        .map((side) => figure(side))
        .join(
          ' × ',
        )} mm at a step of ${figure(sample, 2)} mm has ${figure(countOf(lattice.shape))} samples, more than the limit of ${figure(MOST_SAMPLES)}. Check its unit, or choose larger cells or a thicker wall.`,
    );
  }
  const provenance = { surfaceBox: frame, points: null, steps: { sample }, ...(shapeVolume && { shapeVolume }) };
  const draft = { kind: 'implicit', ...lattice, body, outline, frame, isBounded, provenance } as const;
  const framed = inFrameOf(draft, body);
  return {
    ...draft,
    body: framed,
    outline: inFrameOf(draft, outline),
    ...(tidying && { tidying }),
    provenance: { ...provenance, ...meaningOf(framed) },
  };
}
