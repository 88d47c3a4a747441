import { longestSide } from '../geometry/lattice.ts';
import { checkSolid, emptySheet } from '../solid/crossing.ts';
import { InputError } from '../support/errors.ts';
import { checkLimit } from '../support/limits.ts';
import { part, type Progress, silent } from '../support/progress.ts';
import { figure } from '../support/text.ts';
import type { Field, Slices } from '../values.ts';
import { type Contours, type Cut, cutHeight, Tracer } from './contours.ts';

const BISECTIONS = 12;

const hasSolid = ({ ends }: Contours) => ends.length > 0;

/** Heights close enough that no sheet hides between them: a grid's planes, or two to each span of a spline. */
function searchHeights({ kind, shape, box }: Field): number[] {
  const gaps = kind === 'spline' ? 2 * (shape[2] - 3) : shape[2] - 1;
  return Array.from({ length: gaps + 1 }, (_, i) => box.min[2] + (i / gaps) * (box.max[2] - box.min[2]));
}

/** Where the sheet begins, going along the heights in their order. Null when it never does. */
function firstSolid(tracer: Tracer, heights: readonly number[], progress: Progress): number | null {
  let empty = 0;
  for (const solid of tracer.trace(heights, hasSolid)) {
    if (solid) break;
    progress(++empty / heights.length);
  }
  if (empty === heights.length) return null;
  if (empty === 0) return heights[0];
  let [outside, inside] = [heights[empty - 1], heights[empty]];
  for (let i = 0; i < BISECTIONS; i++) {
    const middle = (outside + inside) / 2;
    const [solid] = tracer.trace([middle], hasSolid);
    [outside, inside] = solid ? [outside, middle] : [middle, inside];
    progress(1);
  }
  return inside;
}

/**
 * Finds the sheet's bounds, and the area of each layer. Its height is rounded to whole layers of the given height.
 * Given none, they are about as far apart as the samples, or closer in a flat sheet, and add up to its height exactly.
 */
export function sliceSheet(cut: Cut, givenHeight: number | null, progress: Progress = silent): Slices {
  checkSolid(cut.field);
  // Samples far closer than the field's own detail would not move the bounds.
  const enough = Math.max(512, 4 * (Math.max(...cut.field.shape) - 1)) + 1;
  const scout = new Tracer({ ...cut, resolution: Math.min(cut.resolution, enough) });
  const heights = searchHeights(cut.field);
  const bottom = firstSolid(scout, heights, part(progress, 0, 0.1));
  if (bottom === null) throw emptySheet(cut.c, 'resolution');
  const top = firstSolid(scout, heights.reverse(), part(progress, 0.1, 0.2)) ?? bottom;
  const wanted = givenHeight ?? longestSide(cut.field.box) / (cut.resolution - 1);
  // In only a few layers, a flat part would miss its volume by over 1%.
  const fewest = givenHeight === null && top > bottom ? Math.ceil(cut.resolution / 2) : 1;
  const layers = Math.max(fewest, Math.round((top - bottom) / wanted));
  const layerHeight = givenHeight ?? ((top - bottom) / layers || wanted);
  checkLimit('layers', layers, 'Choose a greater layer height.');

  const min: [number, number, number] = [Infinity, Infinity, bottom];
  const max: [number, number, number] = [-Infinity, -Infinity, top];
  const box = { min, max };
  const cuts = Array.from({ length: layers }, (_, layer) => cutHeight({ box, layerHeight }, layer));
  const measured = new Tracer(cut).trace(cuts, ({ areas, bounds }) => {
    for (const axis of [0, 1]) {
      min[axis] = Math.min(min[axis], bounds[axis]);
      max[axis] = Math.max(max[axis], bounds[2 + axis]);
    }
    return areas.reduce((sum, area) => sum + area, 0);
  });
  const areas = new Float64Array(layers);
  let done = 0;
  for (const area of measured) {
    areas[done++] = area;
    progress(0.2 + (0.8 * done) / layers);
  }
  if (cuts[0] > top || min[0] > max[0]) {
    throw new InputError(
      `Layers of ${figure(layerHeight)} mm miss the sheet, which is ${figure(top - bottom)} mm tall. Choose a smaller layer height.`,
    );
  }
  return { kind: 'slices', ...cut, box, layerHeight, areas };
}

/** The volume that the layers add up to. */
export function slicedVolume({ areas, layerHeight }: Slices): number {
  return layerHeight * areas.reduce((sum, area) => sum + area, 0);
}
