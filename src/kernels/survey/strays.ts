import { boundsOf, longestSide, sidesOf, vec3 } from '../geometry/lattice.ts';
import type { Box, CloudSurvey } from '../values.ts';

const BINS = 64;
/** Points are strays when an empty slab this share of the longest side wide parts them from the rest… */
const LEAST_GAP = 0.25;
/** …and they are no more than this share of all, or a single one. */
const MOST_STRAYS = 0.01;

function histogramOf(positions: Float64Array, axis: number, from: number, width: number): Uint32Array {
  const counts = new Uint32Array(BINS);
  for (let at = axis; at < positions.length; at += 3)
    counts[Math.min(BINS - 1, ((positions[at] - from) / width) | 0)]++;
  return counts;
}

/** The box left when the few points beyond each wide gap are cut off. */
function coreOf(box: Box, distinct: Float64Array): Box {
  const [min, max, sides] = [[...box.min], [...box.max], sidesOf(box)];
  const few = Math.max(1, (MOST_STRAYS * distinct.length) / 3);
  for (let axis = 0; axis < 3; axis++) {
    const width = sides[axis] / BINS;
    if (sides[axis] < LEAST_GAP * longestSide(box)) continue;
    const counts = histogramOf(distinct, axis, box.min[axis], width);
    const binsCut = (inward: Uint32Array): number => {
      let [cut, passed, empty] = [0, 0, 0];
      for (let bin = 0; bin < BINS && passed <= few; bin++) {
        empty = inward[bin] === 0 ? empty + 1 : 0;
        passed += inward[bin];
        if (empty * width >= LEAST_GAP * longestSide(box)) cut = bin + 0.5;
      }
      return cut;
    };
    min[axis] += width * binsCut(counts);
    max[axis] -= width * binsCut(counts.toReversed());
  }
  return { min: vec3((axis) => min[axis]), max: vec3((axis) => max[axis]) };
}

/**
 * The points that stretch a cloud's box. `distinct` has each place once, so that a scanner's thousands of no-returns
 * at the origin are as few as they look.
 */
export function straysOf(positions: Float64Array, distinct: Float64Array): CloudSurvey['strays'] {
  if (distinct.length < 3 * BINS) return null;
  const box = boundsOf(positions);
  const { min, max } = coreOf(box, distinct);
  if (sidesOf({ min, max }).every((side, axis) => side === sidesOf(box)[axis])) return null;
  const outsideBy = (at: number, axis: number) =>
    Math.max(min[axis] - positions[at + axis], positions[at + axis] - max[axis]);
  const [low, high] = [vec3(() => Infinity).slice(), vec3(() => -Infinity).slice()];
  let [count, farthest, most] = [0, 0, 0];
  for (let at = 0; at < positions.length; at += 3) {
    const outside = Math.max(outsideBy(at, 0), outsideBy(at, 1), outsideBy(at, 2));
    if (outside > 0) count++;
    if (outside > most) [farthest, most] = [at, outside];
    for (let axis = 0; axis < 3 && outside <= 0; axis++) {
      low[axis] = Math.min(low[axis], positions[at + axis]);
      high[axis] = Math.max(high[axis], positions[at + axis]);
    }
  }
  if (count === 0) return null;
  const coreSide = Math.max(...vec3((axis) => high[axis] - low[axis]));
  return { count, place: vec3((axis) => positions[farthest + axis]), coreSide };
}
