import { sidesOf, vec3 } from '../geometry/lattice.ts';
import { isDistance, isInMillimetres } from '../geometry/meaning.ts';
import { implicitOf } from '../implicit/field.ts';
import { growingLeaves, trimmed } from '../implicit/terms.ts';
import { gridOf } from '../spline/sample.ts';
import { InputError } from '../support/errors.ts';
import type { Progress } from '../support/progress.ts';
import type { Box, Field, Implicit, Term } from '../values.ts';

/** A spline is taken at this many samples a control, as the standard sizes take it. */
const SAMPLES_A_CONTROL = 200 / 128;

/** Any field as an implicit one. A grid or a spline ends at its own box. */
export function asImplicit(field: Field, progress: Progress): Implicit {
  if (field.kind === 'implicit') return field;
  const { shape, box, values } = gridOf(field, Math.round(SAMPLES_A_CONTROL * Math.max(...field.shape)), progress);
  const { signed, factor } = field.provenance ?? {};
  const isUnitless = isInMillimetres(field) ? undefined : true;
  const bound = isDistance(field) ? undefined : 2 * values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return implicitOf({ op: 'grid', shape, box, values, signed, isUnitless, factor, bound }, box);
}

/** Its term within another frame. A filled part keeps its outline. */
export function termOf(field: Implicit): Term {
  return field.provenance.shapeVolume === undefined ? field.body : trimmed(field);
}

export type Combination =
  | { readonly op: 'union' | 'intersection' | 'difference' }
  | { readonly op: 'blend'; readonly axis: number; readonly from: number; readonly to: number };

function frameOf(a: Implicit, b: Implicit, { op }: Combination): Pick<Implicit, 'frame' | 'isBounded'> {
  const spanned = (low: typeof Math.min, high: typeof Math.min): Box => ({
    min: vec3((axis) => low(a.frame.min[axis], b.frame.min[axis])),
    max: vec3((axis) => high(a.frame.max[axis], b.frame.max[axis])),
  });
  if (op === 'difference') return a;
  if (op !== 'intersection') return { frame: spanned(Math.min, Math.max), isBounded: a.isBounded && b.isBounded };
  if (!a.isBounded || !b.isBounded) return a.isBounded ? a : b;
  const frame = spanned(Math.max, Math.min);
  if (sidesOf(frame).some((side) => side <= 0))
    throw new InputError('The two fields do not overlap. Check their places and units.');
  return { frame, isBounded: true };
}

/** `level` holds b at a wall of its own. What is taken away must have one, or the part would shrink as c grows. */
export function combined(a: Implicit, b: Implicit, how: Combination, level: number | null): Implicit {
  if (how.op === 'difference' && level === null && growingLeaves(b.body).length > 0 && !b.provenance.signed)
    throw new InputError('What is taken away has no thickness of its own. Set Wall of b.');
  const second: Term = level === null ? termOf(b) : { op: 'fixed', of: termOf(b), level };
  const { frame, isBounded } = frameOf(a, b, how);
  return implicitOf({ ...how, a: termOf(a), b: second }, frame, { isBounded });
}
