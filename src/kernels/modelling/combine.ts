// Two operands as one, with the outline that follows from theirs.

import { grownBy, hullOf, overlapOf, sidesOf, stepsOf } from '../geometry/lattice.ts';
import { implicitOf } from '../implicit/field.ts';
import { bodyOf } from '../implicit/program.ts';
import { outlineVolumeOf } from '../implicit/scatter.ts';
import { fixed, grows, stepFor } from '../implicit/terms.ts';
import { InputError } from '../support/errors.ts';
import { part, type Progress } from '../support/progress.ts';
import type { Box, FormulaTerm, Implicit, Solid, Term, Tidying } from '../values.ts';
import { crumbsOnly, finished, isOutlined, isPlaced, type Operand, takenInto, termOf } from './operand.ts';

export type Combination =
  | { readonly op: 'union' | 'intersection' | 'difference' }
  | { readonly op: 'blend'; readonly by: FormulaTerm; readonly from: number; readonly to: number };

/** An operand as a whole, and as a body within an outline. A plain shape is all outline, and a bare field all body. */
interface Side {
  readonly whole: Term;
  readonly body?: Term;
  readonly outline?: Term;
}

function frameOf(a: Implicit, b: Implicit, { op }: Combination): Pick<Implicit, 'frame' | 'isBounded'> {
  if (op === 'difference') return a;
  if (op !== 'intersection') return { frame: hullOf(a.frame, b.frame), isBounded: a.isBounded && b.isBounded };
  if (!a.isBounded || !b.isBounded) return a.isBounded ? a : b;
  const frame = overlapOf(a.frame, b.frame);
  if (sidesOf(frame).some((side) => side <= 0))
    throw new InputError('The two fields do not overlap. Check their places and units.');
  return { frame, isBounded: true };
}

function sideOf(operand: Operand, frame: Box, hold: (term: Term) => Term = (term) => term): Side {
  const { field } = operand;
  const whole = hold(termOf(operand, frame));
  if (!grows(field.body)) return { whole, outline: whole };
  if (!isOutlined(field)) return { whole, body: whole };
  const [body, outline] = [bodyOf(field), field.outline].map((term) => takenInto(frame, operand, term));
  return { whole, body: hold(body), outline };
}

const shared = (a?: Term, b?: Term): Term | undefined => (a && b ? { op: 'intersection', a, b } : (a ?? b));

/** What stands for the outline of a sheet that has none, and leaves all of it in. */
function boxAround({ field, solid }: Operand): Term {
  return { op: 'box', box: solid ? grownBy(solid.bounds, stepsOf(field)) : field.frame };
}

/** A shape that is cut from a part is no pore of it, but another porous part that is cut from it leaves pores. */
function cutOf([a, b]: readonly Side[], how: Combination, operands: readonly Operand[]): Omit<Side, 'whole'> {
  if (how.op === 'intersection') return { body: shared(a.body, b.body), outline: shared(a.outline, b.outline) };
  if (how.op === 'difference') {
    if (!a.body || !a.outline) return {};
    if (b.body) return { body: { ...how, a: a.body, b: b.whole }, outline: a.outline };
    return { body: a.body, outline: { ...how, a: a.outline, b: b.whole } };
  }
  if (!operands.some(({ field }) => isOutlined(field)) || !operands.every(({ field }) => field.isBounded)) return {};
  const [first, second] = [a, b].map(({ outline }, i) => outline ?? boxAround(operands[i]));
  // What a lattice has beyond its outline lies within a shape that is joined to it, and so need not be cut off first.
  const inner = (own: Side, other: Side) => (how.op === 'union' && !other.body && own.body) || own.whole;
  return { body: { ...how, a: inner(a, b), b: inner(b, a) }, outline: { op: 'union', a: first, b: second } };
}

function tidyingOf(a: Operand, b: Operand, { op }: Combination, progress: Progress): Tidying | undefined {
  const tidying = crumbsOnly(a.field.tidying ?? (op === 'difference' ? undefined : b.field.tidying));
  if (!tidying || op !== 'union') return tidying;
  // A body that was joined on purpose is no crumb, however small.
  const pieces = [a, b].map(
    ({ field, c, solid }) => (solid ?? (c === null ? field.kept?.figures : finished(field, c, progress)))?.leastPiece,
  );
  const spared = Math.min(tidying.spared ?? Infinity, ...pieces.map((volume = Infinity) => volume / 2));
  return { ...tidying, spared };
}

/**
 * `level` holds b at a wall of its own. What is taken away must have one, or the part would shrink as c grows. The
 * result is a solid unless something in it still waits for a wall.
 */
export function combined(
  a: Operand,
  b: Operand,
  how: Combination,
  level: number | null,
  progress: Progress,
): { field: Implicit; solid?: Solid } {
  const [aGrows, bGrows, isCut] = [grows(a.field.body), grows(b.field.body), how.op === 'difference'];
  const held = level ?? (bGrows && (aGrows || isCut) ? b.c : null);
  if (isCut && held === null && bGrows && !b.field.provenance.signed)
    throw new InputError('What is taken away has no thickness of its own. Set Wall of b.');
  const hold = (of: Term): Term =>
    held === null ? of : level === null && !isCut ? { op: 'fixed', of, level: held, isWall: true } : fixed(of, held);
  const { frame, isBounded } = frameOf(a.field, b.field, how);
  const sides = [sideOf(a, frame), sideOf(b, frame, hold)];
  const whole: Term = { ...how, a: sides[0].whole, b: sides[1].whole };

  const parts = [a, b].filter((own) => isPlaced(own) && grows(own.field.body));
  const steps = parts.map(({ field }) => Math.min(...stepsOf(field)));
  const step = Math.min(
    ...[a, b].filter((own) => !parts.includes(own)).map(({ field }) => stepFor(field.body)),
    ...steps,
  );
  const along = parts.find((_, i) => 0.98 * steps[i] <= step)?.field;
  const making = { isBounded, step, along, tidying: tidyingOf(a, b, how, part(progress, 0, 0.1)) };
  const { body, outline } = grows(whole) ? cutOf(sides, how, [a, b]) : {};
  const cut = body && outline && implicitOf(body, frame, { ...making, outline });
  const field = cut
    ? { ...cut, provenance: { ...cut.provenance, shapeVolume: outlineVolumeOf(cut, part(progress, 0.1, 0.2)) } }
    : implicitOf(whole, frame, making);

  const leader = aGrows || !grows(whole) ? a : b;
  if (leader.c === null || !isBounded) return { field };
  return { field, solid: finished(field, leader.c, part(progress, 0.2, 1), leader.solid) };
}
