// A lattice in a shape: the wall that gives a porosity, the part without its crumbs, and its topology and range.

import { countOf, volumeOf } from '../geometry/lattice.ts';
import { implicitOf, MOST_SAMPLES } from '../implicit/field.ts';
import { ceilingOf, floorOf } from '../implicit/program.ts';
import { surveyShare } from '../implicit/scatter.ts';
import { cellsIn, fixed, grows, isSigned, stepAt, stepFor, STEPS_ACROSS } from '../implicit/terms.ts';
import { CRUMB_SHARE, type Operand, termOf } from '../modelling/operand.ts';
import { porosityOf, settledIfAny } from '../modelling/settle.ts';
import { levelOfShare, shareAtLevel } from '../solid/quantiles.ts';
import { InputError } from '../support/errors.ts';
import { part, type Progress } from '../support/progress.ts';
import { figure, percent } from '../support/text.ts';
import type { Implicit, Solid, Term } from '../values.ts';
import { type PartRange, partRange } from './inner-range.ts';

type Part = Solid<Implicit>;

export interface FillSettings {
  /** One of the two. */
  readonly target: { readonly porosity: number } | { readonly thickness: number };
  readonly skin: number;
  readonly hasOpenEnds: boolean;
  /** Null for one that shows the wall. */
  readonly step: number | null;
}

export interface Filled {
  readonly solid: Part;
  readonly range: PartRange;
}

/** A porosity that is this near to its target is taken. */
const NEAR_ENOUGH = 0.002;
const MOST_TRIES = 10;
/** A lattice that loses these shares of its material as crumbs is ragged, and has fallen apart. */
const [RAGGED, FALLEN_APART] = [0.2, 0.5];
/** A network is sampled at most this many times as finely as its cells ask. */
const MOST_REFINEMENT = 8 / 3;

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

/** A network's struts are as wide as round ones of its volume and area would be. Its area is the rate of its growth. */
function networkStep({ body, frame }: Implicit, quantiles: Float32Array, c: number): number {
  if (!cellsIn(body).some(({ form }) => form === 'network')) return Infinity;
  const usual = stepFor(body);
  const area = (shareAtLevel(quantiles, c + usual / 4) - shareAtLevel(quantiles, c - usual / 4)) / (usual / 2);
  const finest = Math.max(usual / MOST_REFINEMENT, 1.05 * Math.cbrt(volumeOf(frame) / MOST_SAMPLES));
  return Math.max(finest, (4 * shareAtLevel(quantiles, c)) / area / STEPS_ACROSS.network || 0);
}

/**
 * The finished part that comes nearest to a porosity. Crumbs take material with them, which a thicker wall makes up
 * for; but where the lattice falls apart the porosity jumps, and then this ends at the thinnest wall that holds.
 */
function nearestPart(porosity: number, quantiles: Float32Array, first: number, cut: (c: number) => Part | null) {
  const holds = (solid: Part | null): solid is Part => solid !== null && solid.crumbShare < FALLEN_APART;
  const missOf = (solid: Part | null) => {
    const miss = solid ? Math.abs(porosityOf(solid) - porosity) : 2;
    // A ragged part is taken only if it meets the target.
    return miss + Number(!holds(solid) || (miss > NEAR_ENOUGH && solid.crumbShare > RAGGED));
  };
  let [c, thin, thick] = [first, first, Infinity];
  let best: Part | null = null;
  for (let tries = 0; tries < MOST_TRIES && missOf(best) > NEAR_ENOUGH; tries++) {
    const solid = cut(c);
    if (missOf(solid) < missOf(best)) best = solid;
    if (holds(solid) && porosityOf(solid) < porosity) thick = c;
    else thin = c;
    if (thick === thin) break;
    const share = shareAtLevel(quantiles, c);
    const loss = share * (solid?.crumbShare ?? 1);
    const onward = Math.max(1 - porosity + loss, share + NEAR_ENOUGH * 2 ** (tries - 1));
    c = thick < Infinity ? (thin + thick) / 2 : levelOfShare(quantiles, Math.min(onward, (1 + share) / 2));
  }
  return best;
}

export function filled(
  lattice: Operand,
  shape: Operand,
  { target, skin, hasOpenEnds, step }: FillSettings,
  progress: Progress,
): Filled {
  const { frame, isBounded } = shape.field;
  if (!isBounded)
    throw new InputError('A lattice has no end, so it is no shape to fill. Link a Shape or a closed mesh.');
  const [inner, outline] = [
    termOf(lattice, frame),
    shape.solid ? fixed(termOf(shape, frame), shape.c ?? 0) : termOf(shape, frame),
  ];
  if (!grows(inner))
    throw new InputError('What is linked to "lattice" is a plain shape, with no wall to choose. Link a Lattice.');
  if ('thickness' in target && target.thickness <= 0 && !isSigned(inner))
    throw new InputError(`Thickness must be above 0, not ${figure(target.thickness)}. Only a network can be thinned.`);
  const skinned: Term =
    skin > 0 ? { op: 'union', a: inner, b: { op: 'skin', of: outline, thickness: skin, hasOpenEnds } } : inner;
  const draft = implicitOf(skinned, frame, { outline, step: Infinity });
  const { quantiles, shapeVolume } = surveyShare(draft, part(progress, 0, 0.05));
  const first = 'porosity' in target ? levelFor(target.porosity, quantiles, draft) : target.thickness / 2;
  const cell = Math.max(0, ...cellsIn(inner).map((own) => countOf(own.cell)));
  const field = implicitOf(draft.body, frame, {
    outline: draft.outline,
    shapeVolume,
    step: step ?? Math.min(stepAt(draft.body, first), networkStep(draft, quantiles, first)),
    tidying: { leastPiece: CRUMB_SHARE, cell, fillCavities: false },
  });

  let tries = 0;
  const cut = (c: number) =>
    settledIfAny({ field, c, construction: 'vertex' }, part(progress, tries++ > 0 ? 0.75 : 0.05, 0.75));
  const solid = 'porosity' in target ? nearestPart(target.porosity, quantiles, first, cut) : cut(first);
  if (!solid)
    throw new InputError(
      `Nothing of the lattice is solid within the shape at a wall of ${figure(2 * first)} mm. Choose a thicker wall or smaller cells.`,
    );
  return { solid, range: partRange(field, solid, part(progress, 0.75, 1), quantiles) };
}
