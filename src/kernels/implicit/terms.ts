// What can be told of a term without evaluating it.

import { productOf } from '../geometry/coarse-map.ts';
import { stepsOf, vec3 } from '../geometry/lattice.ts';
import { extremesOf } from '../support/sorted.ts';
import type { CellTerm, CoarseMap, GridTerm, Implicit, Meaning, Term } from '../values.ts';

export const fixed = (of: Term, level = 0): Term => ({ op: 'fixed', of, level });

export function trimmed({ body, outline }: Pick<Implicit, 'body' | 'outline'>): Term {
  return { op: 'intersection', a: body, b: fixed(outline) };
}

/** The term with each of its operands changed. */
export function withOperands(term: Term, change: (operand: Term) => Term): Term {
  if ('a' in term) return { ...term, a: change(term.a), b: change(term.b) };
  return 'of' in term ? { ...term, of: change(term.of) } : term;
}

export const operandsOf = (term: Term): Term[] => ('a' in term ? [term.a, term.b] : 'of' in term ? [term.of] : []);

export const scaleOf = (term: Term): number => (term.op === 'remap' ? term.scale : 1);

/** The terms that grow with c. */
export function growingLeaves(term: Term): Term[] {
  if (term.op === 'fixed' || term.op === 'skin') return [];
  return 'a' in term || 'of' in term ? operandsOf(term).flatMap(growingLeaves) : [term];
}

export const grows = (term: Term): boolean => growingLeaves(term).length > 0;

/** With their cells at the size that they have in the whole. */
export function cellsIn(term: Term): CellTerm[] {
  if (term.op === 'cell') return [term];
  return operandsOf(term)
    .flatMap(cellsIn)
    .map((own) => ({ ...own, cell: vec3((axis) => scaleOf(term) * own.cell[axis]) }));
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

/** The least and the greatest factor that it is graded by. */
export function factorsIn(term: Term): [least: number, greatest: number] {
  const inner = operandsOf(term).filter(grows).flatMap(factorsIn);
  const [least, greatest] = inner.length > 0 ? extremesOf(inner) : [1, 1];
  const [low, high] = term.op === 'grade' ? extremesOf(term.by.values) : [1, 1];
  return [least * low, greatest * high];
}

/** A grading can be undone only where nothing else grows beside it, and where it has not been moved. */
function factorOf(term: Term): CoarseMap | undefined {
  if (term.op === 'grid') return term.factor;
  const growing = operandsOf(term).filter(grows);
  const inner = growing.length === 1 ? factorOf(growing[0]) : undefined;
  if (term.op === 'grade') return productOf(term.by, inner);
  if (!inner || term.op !== 'remap' || term.inward.every((entry, i) => entry === Number(i % 5 === 0))) return inner;
  return { ...inner, values: inner.values.slice().fill(extremesOf(inner.values)[0]) };
}

/** What its values stand for. */
export function meaningOf(term: Term): Meaning {
  const factor = factorOf(term);
  return {
    ...(isSigned(term) && { signed: true }),
    ...(growingGrids(term).some((grid) => grid.isUnitless) && { isUnitless: true }),
    ...(factor && { factor }),
  };
}

const SAMPLES_A_CELL = 24;

/** The step that shows its detail; infinite for a simple shape, which has none. */
export function stepFor(term: Term): number {
  if (term.op === 'cell') return (Math.min(...term.cell) * Math.min(1, term.ratio)) / SAMPLES_A_CELL;
  if (term.op === 'grid') return Math.min(...stepsOf(term));
  if (term.op === 'skin') return term.thickness / 2;
  return Math.min(...operandsOf(term).map(stepFor)) * scaleOf(term);
}

/** A sheet is whole from √3 steps on. A strut's contours lack about 1.5% of its area at 6 steps across. */
export const STEPS_ACROSS = { sheet: 2.3, struts: 6, network: 6 };

/** The step that shows its walls at c too. A network's do not follow from c. */
export function stepAt(term: Term, c: number): number {
  const wall = 2 * c * factorsIn(term)[0];
  const walls = cellsIn(term).map(({ form }) => (form === 'network' || c <= 0 ? Infinity : wall / STEPS_ACROSS[form]));
  return Math.min(stepFor(term), ...walls);
}
