// A wall that varies in space: the solid at c becomes f ≤ factor · c.

import { productOf } from '../geometry/coarse-map.ts';
import { surfaceBoxOf } from '../geometry/meaning.ts';
import { implicitOf, withBody } from '../implicit/field.ts';
import { checkFactors, formulaOn } from '../implicit/formulas.ts';
import type { Progress } from '../support/progress.ts';
import { extremesOf } from '../support/sorted.ts';
import type { FormulaTerm, Grid, Implicit } from '../values.ts';

interface Graded<F> {
  readonly field: F;
  /** The least and the greatest. */
  readonly factors: readonly [number, number];
}

/** The grid over the factor. Its provenance keeps the factors, so that the verdict can turn levels back into distances. */
export function gradedGrid(grid: Grid, by: FormulaTerm, progress: Progress): Graded<Grid> {
  const { shape, box, provenance, material } = grid;
  const map = formulaOn(
    by,
    surfaceBoxOf(grid),
    grid,
    by.follows && implicitOf(by.follows, surfaceBoxOf(grid)),
    progress,
  );
  checkFactors(map);
  const known = provenance && { provenance: { ...provenance, factor: productOf(map, provenance.factor) } };
  const [{ values }, factors] = [map, extremesOf(map.values)];
  for (let i = 0; i < values.length; i++) values[i] = grid.values[i] / values[i];
  return { field: { kind: 'grid', shape, box, values, ...known, ...(material && { material }) }, factors };
}

/** It keeps its outline and its samples. An endless lattice stays so, and is graded across the shape that it fills. */
export function gradedTerm(field: Implicit, by: FormulaTerm): Graded<Implicit> {
  const graded = withBody(field, { op: 'grade', of: field.body, by });
  return { field: graded, factors: extremesOf(('by' in graded.body ? graded.body.by : by).values) };
}
