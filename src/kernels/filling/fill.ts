// A lattice in a shape: the wall that gives a porosity, the part without its crumbs, and its topology and range.

import { termOf } from '../fields/combine.ts';
import { countOf, stepsOf } from '../geometry/lattice.ts';
import { implicitOf } from '../implicit/field.ts';
import { ceilingOf, floorOf } from '../implicit/program.ts';
import { solidBits } from '../implicit/sample.ts';
import { cellsIn, growingLeaves, isSigned, stepFor } from '../implicit/terms.ts';
import { Census } from '../solid/census.ts';
import { levelOfShare, shareAtLevel } from '../solid/quantiles.ts';
import { InputError } from '../support/errors.ts';
import { part, type Progress } from '../support/progress.ts';
import { figure, percent } from '../support/text.ts';
import type { Implicit, Range, Term } from '../values.ts';
import { removeCrumbs } from './crumbs.ts';
import { innerRange } from './inner-range.ts';
import { surveyShare } from './solid-share.ts';

export interface FillSettings {
  /** One of the two. */
  readonly target: { readonly porosity: number } | { readonly thickness: number };
  readonly skin: number;
  readonly hasOpenEnds: boolean;
  /** Null for one that shows the wall. */
  readonly step: number | null;
}

export interface Filled {
  readonly field: Implicit;
  readonly c: number;
  readonly range: Range & Required<Pick<Range, 'part'>>;
  readonly porosity: number;
  readonly crumbs: number;
}

/** A sheet is whole from √3 steps on. A strut's mesh lacks about 2% of its volume at 6 steps across. */
const STEPS_ACROSS = { sheet: 2.3, struts: 6 };
/** Crumbs that hold this share of the shape are made up for by a thicker wall. */
const NOTABLE_LOSS = 0.002;
/** A piece is a crumb under this share of the largest, or if it has no more solid than a cell. */
const CRUMB_SHARE = 0.01;

function levelFor(porosity: number, quantiles: Float32Array, field: Implicit): number {
  const [least, most] = [floorOf(field) / 2, 0.999 * ceilingOf(field)].map((c) => shareAtLevel(quantiles, c));
  if (least < 1 - porosity && 1 - porosity < most) return levelOfShare(quantiles, 1 - porosity);
  if (porosity === 0 || porosity === 1)
    throw new InputError(
      `A porosity of ${porosity} leaves no ${porosity ? 'solid' : 'pores'}. Choose one between 0 and 1, such as 0.7.`,
    );
  const remedy =
    1 - porosity <= least
      ? 'the skin and other solid parts alone fill more. Choose a lower porosity or a thinner skin'
      : 'the lattice cannot fill that much. Choose a higher porosity';
  throw new InputError(
    `A porosity of ${percent(porosity)} is out of reach, as it must lie between ${percent(1 - most)} and ${percent(1 - least)}: ${remedy}.`,
  );
}

function stepAt(body: Term, c: number): number {
  const walls = cellsIn(body).map(({ form }) =>
    form === 'network' || c <= 0 ? Infinity : (2 * c) / STEPS_ACROSS[form],
  );
  return Math.min(stepFor(body), ...walls);
}

export function filled(
  lattice: Implicit,
  shape: Implicit,
  { target, skin, hasOpenEnds, step }: FillSettings,
  progress: Progress,
): Filled {
  if (!shape.isBounded)
    throw new InputError('A lattice has no end, so it is no shape to fill. Link a Shape or a closed mesh.');
  const [inner, outline] = [termOf(lattice), termOf(shape)];
  if (growingLeaves(inner).length === 0)
    throw new InputError('What is linked to "lattice" is a plain shape, with no wall to choose. Link a Lattice.');
  if ('thickness' in target && target.thickness <= 0 && !isSigned(inner))
    throw new InputError(`Thickness must be above 0, not ${figure(target.thickness)}. Only a network can be thinned.`);
  const body: Term =
    skin > 0 ? { op: 'union', a: inner, b: { op: 'skin', of: outline, thickness: skin, hasOpenEnds } } : inner;
  const draft = implicitOf(body, shape.frame, { outline, step: Infinity });
  const { quantiles, shapeVolume } = surveyShare(draft, part(progress, 0, 0.05));
  const levelWith = (loss: number) =>
    'porosity' in target ? levelFor(target.porosity - loss, quantiles, draft) : target.thickness / 2;
  const field = implicitOf(body, shape.frame, { outline, shapeVolume, step: step ?? stepAt(body, levelWith(0)) });
  const sampleVolume = countOf(stepsOf(field));
  const cellVolume = Math.max(0, ...cellsIn(inner).map(({ cell }) => countOf(cell)));

  const cut = (c: number, cutting: Progress) => {
    const bits = solidBits(field, c, part(cutting, 0, 0.6));
    const aCell = (shareAtLevel(quantiles, c) * cellVolume) / sampleVolume;
    const isCrumb = (samples: number, largest: number) => samples <= Math.max(aCell, CRUMB_SHARE * largest);
    const { crumbs, samples } = removeCrumbs(bits, field.shape, isCrumb, part(cutting, 0.6, 1));
    return { c, bits, crumbs, loss: (samples * sampleVolume) / shapeVolume };
  };
  let taken = cut(levelWith(0), part(progress, 0.05, 0.55));
  if ('porosity' in target && taken.loss > NOTABLE_LOSS) taken = cut(levelWith(taken.loss), part(progress, 0.55, 0.55));
  const { c, bits, crumbs, loss } = taken;
  const census = new Census(field.shape[0], field.shape[1]);
  census.add(bits, part(progress, 0.55, 0.75));
  const betti = census.finish();
  if (betti[0] === 0)
    throw new InputError(
      `Nothing of the lattice is solid within the shape at a wall of ${figure(2 * c)} mm. Choose a thicker wall or smaller cells.`,
    );

  const { range, isWhole } = innerRange(field, inner, skin, part(progress, 0.75, 1));
  return {
    field: { ...field, kept: { c, bits } },
    c,
    range: { ...range, part: { c, betti, quantiles, isWhole } },
    porosity: 1 - shareAtLevel(quantiles, c) + loss,
    crumbs,
  };
}
