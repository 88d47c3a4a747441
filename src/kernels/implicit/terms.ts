// What can be told of a term without evaluating it.

import { stepsOf } from '../geometry/lattice.ts';
import type { CellTerm, GridTerm, Implicit, Provenance, Term } from '../values.ts';

export function trimmed({ body, outline }: Implicit): Term {
  return { op: 'intersection', a: body, b: { op: 'fixed', of: outline, level: 0 } };
}

/** The terms that grow with c. */
export function growingLeaves(term: Term): Term[] {
  if ('a' in term) return [term.a, term.b].flatMap(growingLeaves);
  return term.op === 'fixed' || term.op === 'skin' ? [] : [term];
}

export function cellsIn(term: Term): CellTerm[] {
  if (term.op === 'cell') return [term];
  return 'a' in term ? [term.a, term.b].flatMap(cellsIn) : 'of' in term ? cellsIn(term.of) : [];
}

/** Whether it is solid at c = 0 already, and so is thickened rather than given a wall. */
export function isSigned(term: Term): boolean {
  return growingLeaves(term).some((leaf) =>
    leaf.op === 'cell' ? leaf.form === 'network' : leaf.op === 'grid' && leaf.signed,
  );
}

export function growingGrids(term: Term): GridTerm[] {
  return growingLeaves(term).filter((leaf) => leaf.op === 'grid');
}

/** What its values stand for. A grading can be undone only where nothing else grows beside it. */
export function meaningOf(term: Term): Pick<Provenance, 'signed' | 'isUnitless' | 'factor'> {
  const grids = growingGrids(term);
  const factor = growingLeaves(term).length === 1 ? grids.at(0)?.factor : undefined;
  return {
    ...(isSigned(term) && { signed: true }),
    ...(grids.some((grid) => grid.isUnitless) && { isUnitless: true }),
    ...(factor && { factor }),
  };
}

const SAMPLES_A_CELL = 24;

/** The step that shows its detail; infinite for a simple shape, which has none. */
export function stepFor(term: Term): number {
  if (term.op === 'cell') return (Math.min(...term.cell) * Math.min(1, term.ratio)) / SAMPLES_A_CELL;
  if (term.op === 'grid') return Math.min(...stepsOf(term));
  if (term.op === 'skin') return term.thickness / 2;
  return 'a' in term ? Math.min(stepFor(term.a), stepFor(term.b)) : 'of' in term ? stepFor(term.of) : Infinity;
}
