// A formula enters a term as a table across the frame, which is as fine as the axes that it varies along allow.

import { evaluateOn } from '../formula/evaluate.ts';
import { parseFormula } from '../formula/parse.ts';
import { isSameBox, positionOf, sidesOf, vec3 } from '../geometry/lattice.ts';
import { InputError } from '../support/errors.ts';
import { type Progress, silent } from '../support/progress.ts';
import { extremesOf } from '../support/sorted.ts';
import { figure, placeText } from '../support/text.ts';
import type { Box, CoarseMap, FormulaTerm, Implicit, Lattice, Term } from '../values.ts';
import { programOf } from './program.ts';
import { valuesOn } from './sample.ts';
import { withOperands } from './terms.ts';

const [MOST_NODES, MOST_A_SIDE] = [2 ** 21, 4096];
const LEAST_FACTOR = 1e-3;

/** A formula that has yet to be put in a frame. */
export function formulaTerm(text: string, follows?: Term): FormulaTerm {
  const table = { shape: [0, 0, 0], box: { min: [0, 0, 0], max: [0, 0, 0] }, values: new Float32Array() } as const;
  return { op: 'formula', text, ...(follows && { follows }), ...table };
}

/** A formula's values on a lattice, with u, v and w across `box`. What it follows is taken in the frame of `field`. */
export function formulaOn(
  { text, follows }: FormulaTerm,
  box: Box,
  lattice: Lattice,
  field?: Implicit,
  progress: Progress = silent,
): CoarseMap {
  const formula = parseFormula(text, true);
  if (!follows && formula.some(({ kind }) => kind === 'followed'))
    throw new InputError('The formula has f or t in it, but no field to read them from. Link one to "by".');
  const followed =
    follows &&
    field &&
    valuesOn(
      field,
      programOf(() => follows, 0),
      lattice,
    );
  return {
    shape: lattice.shape,
    box: lattice.box,
    values: evaluateOn(formula, { box, scale: 1, followed }, lattice, progress),
  };
}

export function checkFactors(map: CoarseMap): void {
  const [least] = extremesOf(map.values);
  if (least >= LEAST_FACTOR) return;
  const node = map.values.indexOf(least);
  throw new InputError(
    `The factor is ${figure(map.values[node])} near ${placeText(positionOf(map, node))} mm, which leaves no wall. Keep it above ${LEAST_FACTOR} everywhere.`,
  );
}

function latticeFor({ text }: FormulaTerm, box: Box): Lattice {
  const { axes } = parseFormula(text, true).at(-1) ?? { axes: 0 };
  const used = sidesOf(box).filter((_, axis) => (axes >> axis) & 1);
  const step = (used.reduce((a, b) => a * b, 1) / MOST_NODES) ** (1 / used.length);
  const gapsOn = (axis: number) =>
    (axes >> axis) & 1 ? Math.min(MOST_A_SIDE, Math.ceil(sidesOf(box)[axis] / step)) : 1;
  return { shape: vec3((axis) => gapsOn(axis) + 1), box };
}

/** The term with its formulas tabulated across the field's frame, but for those that have a frame of their own. */
export function inFrameOf(field: Implicit, term: Term): Term {
  if (term.op === 'remap') return term;
  const own = withOperands(term, (operand) => inFrameOf(field, operand));
  const { frame, isBounded } = field;
  if (!('by' in own) || isSameBox(own.by.box, frame)) return own;
  const follows = own.by.follows && inFrameOf(field, own.by.follows);
  const table = formulaOn({ ...own.by, follows }, frame, latticeFor(own.by, frame), field);
  if (own.op === 'grade' && isBounded) checkFactors(table);
  // An endless lattice's frame is only for show, and the factor may well hold in the shape that it is meant for.
  const values = own.op === 'grade' ? table.values.map((factor) => Math.max(LEAST_FACTOR, factor)) : table.values;
  return { ...own, by: { ...own.by, ...table, values } };
}
