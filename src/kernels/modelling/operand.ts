// Any field or solid as a term, for the operations to work on.

import { grownBy, isSameBox, sidesOf, stepsOf, vec3, volumeOf } from '../geometry/lattice.ts';
import { isDistance, isInMillimetres } from '../geometry/meaning.ts';
import { implicitOf, INSET, withBody } from '../implicit/field.ts';
import { wholeOf } from '../implicit/program.ts';
import { fixed, grows, operandsOf, scaleOf, stepAt, trimmed } from '../implicit/terms.ts';
import { stepInValues } from '../solid/crossing.ts';
import { gridOf } from '../spline/sample.ts';
import type { Progress } from '../support/progress.ts';
import type { Box, Field, Grid, GridTerm, Implicit, Solid, Term, Tidying } from '../values.ts';
import { settled } from './settle.ts';

/** A spline is taken at this many samples a control, as the standard sizes take it. */
const SAMPLES_A_CONTROL = 200 / 128;
/** A piece is a crumb under this share of the largest. */
export const CRUMB_SHARE = 0.01;
const IN_PLACE = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0];

export interface Operand {
  readonly field: Implicit;
  /** Null for a field whose wall is yet to be chosen. */
  readonly c: number | null;
  readonly solid?: Solid;
}

function leafOf(grid: Grid): GridTerm {
  const { shape, box, values, material, provenance: { signed, factor } = {} } = grid;
  const isUnitless = isInMillimetres(grid) ? undefined : true;
  const bound = isDistance(grid) ? undefined : 2 * values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return { op: 'grid', shape, box, values, signed, isUnitless, factor, bound, material };
}

/** Any field as an implicit one. A grid or a spline ends at its own box. */
export function asImplicit(field: Field, progress: Progress): Implicit {
  if (field.kind === 'implicit') return field;
  const grid = gridOf(field, Math.round(SAMPLES_A_CONTROL * Math.max(...field.shape)), progress);
  return implicitOf(leafOf(grid), grid.box);
}

export function operandOf(value: Field | Solid, progress: Progress): Operand {
  if (value.kind !== 'solid') {
    const field = asImplicit(value, progress);
    return { field, c: grows(field.body) ? null : 0 };
  }
  const { field, c } = value;
  if (field.kind === 'implicit') return { field: { ...field, isBounded: true }, c, solid: value };
  // Grey values would outweigh the lengths of whatever they meet, so they are brought to about a millimetre in one.
  const slope = isInMillimetres(field) ? null : stepInValues(field, c) / Math.max(...stepsOf(field));
  const leaf: GridTerm = slope
    ? {
        ...leafOf({ ...field, values: field.values.map((own) => (own - c) / slope) }),
        signed: true,
        material: undefined,
      }
    : leafOf(field);
  const frame = grownBy(
    field.box,
    vec3((axis) => INSET * stepsOf(field)[axis]),
  );
  return { field: implicitOf(leaf, frame, { along: field, tidying: value.tidying }), c: slope ? 0 : c, solid: value };
}

/** Whether it was cut to a shape of its own, which its porosity is measured against. */
export const isOutlined = ({ provenance }: Implicit): boolean => provenance.shapeVolume !== undefined;

/** Whether it is a part, whose lattice stays where it is in any other frame. */
export const isPlaced = ({ field, solid }: Operand): boolean => solid !== undefined || field.tidying !== undefined;

/** One of an operand's terms, for use in another frame. */
export function takenInto(frame: Box, operand: Operand, term: Term): Term {
  const own = operand.field.frame;
  const stays = !isPlaced(operand) || isSameBox(own, frame);
  return stays ? term : { op: 'remap', of: term, frame: own, inward: IN_PLACE, scale: 1 };
}

/** All of an operand as one term. An endless lattice goes on beyond its frame. */
export function termOf(operand: Operand, frame: Box): Term {
  const { field } = operand;
  if (!isPlaced(operand) && !isOutlined(field)) return field.body;
  const whole = takenInto(frame, operand, wholeOf(field));
  return grows(whole) ? whole : fixed(whole);
}

/** The values that a grading or a blend follows: a field's own, or about the signed distance to a solid. */
export function followedTerm(value: Field | Solid, progress: Progress): Term {
  const operand = operandOf(value, progress);
  const { frame, isBounded } = operand.field;
  const term = fixed(termOf(operand, frame), operand.c ?? 0);
  return isBounded ? { op: 'remap', of: term, frame, inward: IN_PLACE, scale: 1 } : term;
}

/** What an operation takes over from a part: its crumbs go, but the halves that it is cut into and new hollows stay. */
export function crumbsOnly(tidying: Tidying | undefined): Tidying | undefined {
  return tidying && { ...tidying, leastPiece: Math.min(CRUMB_SHARE, tidying.leastPiece), fillCavities: false };
}

/** The steps across a box and across a round shape, beside a lattice and by themselves, and the samples that they may take. */
const SHAPE_DETAIL = { cut: { box: 3, round: 8, samples: 2 ** 24 }, alone: { box: 8, round: 48, samples: 2 ** 22 } };

function stepAcross(term: Term, detail: { box: number; round: number }): number {
  if (term.op === 'box') return Math.min(...sidesOf(term.box)) / detail.box;
  if (term.op === 'cylinder' || term.op === 'sphere')
    return Math.min(sidesOf(term.box)[0] / detail.round, sidesOf(term.box)[2] / detail.box);
  return scaleOf(term) * Math.min(...operandsOf(term).map((own) => stepAcross(own, detail)));
}

/** The solid of an operation's result, on samples that are close enough for its thinnest wall and its smallest shape. */
export function finished(field: Implicit, c: number, progress: Progress, from?: Pick<Solid, 'construction'>): Solid {
  const { body, frame } = field;
  const detail = SHAPE_DETAIL[grows(body) ? 'cut' : 'alone'];
  const forShapes = Math.max(stepAcross(trimmed(field), detail), Math.cbrt(volumeOf(frame) / detail.samples));
  const step = Math.min(stepAt(body, c), forShapes);
  const isFine = step > 0.98 * Math.min(...stepsOf(field));
  const fine = isFine ? field : withBody(field, body, step);
  return settled({ field: fine, c, construction: from?.construction ?? 'vertex' }, progress);
}
