// Which side of a volume is material.

import { withBody } from '../implicit/field.ts';
import { growingGrids, withOperands } from '../implicit/terms.ts';
import { sideOf } from '../scans/scan-level.ts';
import type { Field, Grid, Scalar, Sublevel, Term } from '../values.ts';

/** What is known of the volumes from files that a field is made of, if any. */
export function materialOf(field: Field): Grid['material'] {
  if (field.kind === 'implicit') return growingGrids(field.body).find(({ material }) => material)?.material;
  return field.material;
}

/** The places where a volume is at least `level`, as f ≤ 0. In a term, what it is combined with stays as it is. */
export function atLeast(field: Field, level: number): Pick<Sublevel, 'field' | 'c'> {
  if (field.kind === 'grid') return { field: sideOf(field, level, 'above'), c: 0 };
  if (field.kind === 'spline')
    return { field: { ...field, controls: field.controls.map((value) => level - value), material: undefined }, c: 0 };
  const turned = (term: Term): Term =>
    term.op === 'grid' && term.material
      ? { ...term, values: term.values.map((value) => level - value), material: undefined }
      : withOperands(term, turned);
  return { field: withBody(field, turned(field.body)), c: 0 };
}

/** What a field and a level stand for. One that was chosen from a diagram is a level of the low values, even in a scan. */
export function sublevelOf(field: Field, { value, construction }: Scalar): Sublevel {
  const isTurned = materialOf(field) === 'high' && !construction;
  return { ...(isTurned ? atLeast(field, value) : { field, c: value }), construction: construction ?? 'vertex' };
}
