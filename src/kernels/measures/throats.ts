// The throats of a solid: a loop of it shuts when the solid is grown by half the width of its narrowest place.

import { countOf, indicesOf, stepsOf } from '../geometry/lattice.ts';
import { isDistance } from '../geometry/meaning.ts';
import { outlineProgram } from '../implicit/program.ts';
import { valuesOn } from '../implicit/sample.ts';
import { blocksIn, gridWithin, redistanced } from '../modelling/blocks.ts';
import type { Sampled } from '../modelling/surface.ts';
import { part, type Progress } from '../support/progress.ts';
import { persistencePairs } from '../topology/persistence.ts';
import type { Box, Pairs } from '../values.ts';

/** The most samples that a diagram is taken of. */
export const MOST_WHOLE = 16e6;
/** A pair belongs to the cut when it lies within this many steps of it. */
export const CUT_STEPS = 2.5;

/** The diameters, for a field that is a distance. `counts` picks the loops by the sample at which they shut. */
export function throatsIn(pairs: Pairs, c: number, counts: (sample: number) => boolean = () => true): Float64Array {
  const { dimension, birth, death, deathSample } = pairs;
  const isOpen = (pair: number) => dimension[pair] === 1 && birth[pair] <= c && c < death[pair];
  return death.filter((_, pair) => isOpen(pair) && counts(deathSample[pair])).map((level) => 2 * (level - c));
}

/** Loops along a cut or a block's face are slivers of pores, and count only where there are no others. */
export function throatsOf(solid: Sampled, progress: Progress): { widths: Float64Array; blocks?: Box[] } {
  const { field, c, construction } = solid;
  const blocks = countOf(field.shape) > MOST_WHOLE ? blocksIn(solid) : undefined;
  const found = (blocks ?? [field.box]).flatMap((box, i, { length }) => {
    const own = part(progress, i / length, (i + 1) / length);
    const samples = gridWithin(solid, box, part(own, 0, 0.1));
    if (!samples) return [];
    const grid = isDistance(field) ? samples : redistanced(samples, c, part(own, 0.1, 0.7));
    const pairs = persistencePairs(grid, construction, part(own, 0.7, 1));
    const depths = field.kind === 'implicit' ? valuesOn(field, outlineProgram, grid) : undefined;
    const isOffFaces = (index: number, axis: number) => Math.min(index, grid.shape[axis] - 1 - index) > CUT_STEPS;
    const isInner = (sample: number) =>
      (!depths || -depths[sample] > CUT_STEPS * Math.max(...stepsOf(grid))) &&
      (!blocks || indicesOf(grid.shape, sample).every(isOffFaces));
    return { inner: [...throatsIn(pairs, c, isInner)], all: [...throatsIn(pairs, c)] };
  });
  const inner = found.flatMap((own) => own.inner);
  return { widths: Float64Array.from(inner.length > 0 ? inner : found.flatMap((own) => own.all)), blocks };
}
