// The one pass that makes a solid of f ≤ c: it removes the crumbs, fills the cavities, and measures what is left.

import { countOf, grownBy, indicesOf, latticeFrom, overlapOf, stepsOf, vec3, volumeOf } from '../geometry/lattice.ts';
import { solidVolumeOf } from '../implicit/scatter.ts';
import { paddedShape } from '../meshing/mesh.ts';
import { bettiOf, type Bits, extentOf, flipParts, largestOf, type Part } from '../solid/bits.ts';
import { InputError } from '../support/errors.ts';
import { part, type Progress } from '../support/progress.ts';
import { figure } from '../support/text.ts';
import type { Box, Grid, Implicit, Solid, Sublevel, Tidying } from '../values.ts';
import { measured, planesOf, type Sampled } from './surface.ts';

const AS_IT_IS: Tidying = { leastPiece: 0, fillCavities: false };

const sumOf = (sizes: readonly number[]): number => sizes.reduce((a, b) => a + b, 0);

/** A copy of a grid, and the way to mirror one of its samples about c, so that the rest of the surface stays. */
function mirroring(grid: Grid, c: number) {
  const copy = { ...grid, values: grid.values.slice(), ...(grid.precise && { precise: grid.precise.slice() }) };
  // Far enough from c that float32 cannot round a sample back across it.
  const leastGap = Math.max(Math.abs(c) * 2 ** -22, 2 ** -126);
  const flipped = (padded: number): void => {
    const [x, y, z] = indicesOf(paddedShape({ shape: grid.shape, pad: 1 }), padded);
    const i = x - 1 + grid.shape[0] * (y - 1 + grid.shape[1] * (z - 1));
    const gap = Math.max(Math.abs(copy.values[i] - c), leastGap);
    copy.values[i] = (copy.precise ?? copy.values)[i] <= c ? c + gap : c - gap;
    if (copy.precise) copy.precise[i] = copy.values[i];
  };
  return { copy, flipped };
}

function crumbTest(field: Grid | Implicit, { leastPiece, cell = 0, spared = Infinity }: Tidying) {
  const shapeVolume = field.provenance?.shapeVolume ?? volumeOf(field.box);
  return (parts: readonly Part[]) => {
    const [largest, aCell] = [largestOf(parts), (sumOf(parts.map(({ size }) => size)) * cell) / shapeVolume];
    const most = Math.min(largest, spared / countOf(stepsOf(field)));
    return ({ size }: Part) => size < most && (size < leastPiece * largest || size <= aCell);
  };
}

/** Its surface lies up to a step beyond the outermost samples. */
function boundsWithin(field: Implicit, bits: Bits): Box {
  const { min, max } = extentOf(bits);
  const { box } = latticeFrom(
    field,
    min,
    vec3((axis) => max[axis] - min[axis] + 1),
  );
  return overlapOf(
    field.frame,
    grownBy(
      box,
      vec3((axis) => stepsOf(field)[axis] / 2),
    ),
  );
}

/** Null when nothing is solid. A field that has been settled at this level is not gone through again. */
export function settledIfAny<F extends Grid | Implicit>(
  sublevel: Sublevel<F>,
  progress: Progress,
  given?: Tidying,
): Solid<F> | null;
export function settledIfAny({ field, c, construction }: Sampled, progress: Progress, given?: Tidying): Solid | null {
  const [kept, own] = field.kind === 'implicit' ? [field.kept?.c === c ? field.kept : undefined, field.tidying] : [];
  const tidying = given ?? own;
  const solid = { kind: 'solid', field, c, ...(tidying && { tidying }) } as const;
  if (kept?.figures.construction === construction && tidying === own) return { ...solid, ...kept.figures };

  const planes = planesOf({ field, c, construction }, part(progress, 0, 0.35));
  const bits = { shape: paddedShape(planes), bits: kept ? planes.bits.slice() : planes.bits };
  const { copy, flipped } = field.kind === 'grid' && tidying ? mirroring(field, c) : {};
  // Cavities first: a piece loose in one becomes part of the wall around it.
  const cavitiesFilled = tidying?.fillCavities
    ? flipParts(bits, construction, 'cavities', { choose: () => () => true, flipped }, part(progress, 0.35, 0.45)).gone
        .length
    : 0;
  const choose = crumbTest(field, tidying ?? AS_IT_IS);
  const { gone, left } = flipParts(bits, construction, 'pieces', { choose, flipped }, part(progress, 0.45, 0.65));
  if (left.length === 0) return null;
  const counts = {
    construction,
    betti: bettiOf(bits, construction, part(progress, 0.65, 0.85)),
    leastPiece: left.reduce((a, b) => Math.min(a, b)) * countOf(stepsOf(field)),
    crumbs: gone.length,
    crumbShare: sumOf(gone) / (sumOf(gone) + sumOf(left)),
    cavitiesFilled,
  };
  const measuring = part(progress, 0.85, 1);
  if (field.kind === 'grid') {
    // What the surface knew of its own topology no longer holds once pieces or cavities are gone.
    const provenance = field.provenance && { provenance: { ...field.provenance, survey: undefined } };
    const grid = copy && cavitiesFilled + gone.length > 0 ? { ...copy, ...provenance } : field;
    const { volume, box } = measured({ field: grid, c, construction }, measuring);
    return { ...solid, field: grid, ...counts, volume, bounds: box };
  }
  const { shape, box } = field;
  const mask = { shape, box, c, bits: bits.bits, isFilled: cavitiesFilled > 0 || kept?.isFilled === true };
  const unmeasured = { ...counts, bounds: boundsWithin(field, bits), volume: NaN };
  const tidied = { ...field, ...(tidying && { tidying }), kept: { ...mask, figures: unmeasured } };
  const figures = { ...unmeasured, volume: solidVolumeOf(tidied, c, measuring) };
  return { ...solid, field: { ...tidied, kept: { ...mask, figures } }, ...figures };
}

export function settled<F extends Grid | Implicit>(
  sublevel: Sublevel<F>,
  progress: Progress,
  tidying?: Tidying,
): Solid<F> {
  const solid = settledIfAny(sublevel, progress, tidying);
  if (solid) return solid;
  throw new InputError(
    `Nothing is solid at c = ${figure(sublevel.c)}, so the part is empty. Choose a greater c or more samples, or check where its shapes lie.`,
  );
}

/** The volume that its porosity is measured against: that of its outline, or else of its own box. */
export function envelopeOf({ field, bounds }: Solid): number {
  return field.provenance?.shapeVolume ?? volumeOf(bounds);
}

export function porosityOf(solid: Solid): number {
  return Math.max(0, 1 - solid.volume / envelopeOf(solid));
}
