// The automatic level of a scan. Reconstruction fills what it could not see, such as all outside a circle, with one
// value. That mask is often farther from air than air is from the material, and Otsu's rule would find its edge.

import { countOf, stepsOf, vec3 } from '../geometry/lattice.ts';
import { compactMesh } from '../geometry/parts.ts';
import { part, type Progress } from '../support/progress.ts';
import type { Grid, Mesh } from '../values.ts';
import { type Histogram, histogramOf, otsuSplit, type Split, surveyOf, type Survey } from './threshold.ts';

/** A mask takes at least this share of the scan, and all but the next share of its value is seen from the border. */
const [LEAST_SHARE, ELSEWHERE] = [0.001, 0.05];
/** A mask stands apart from the values: fewer than this share of the nearer class lie on the first quarter of the way. */
const BRIDGE = 0.05;
/** The classes of one Gaussian explain 0.64 of its variance. A valley between them is at most this high, against their peaks. */
const [TWO_CLASSES, VALLEY] = [0.7, 0.9];

export interface Mask {
  readonly value: number;
  /** 1 at each sample of it. */
  readonly samples: Uint8Array;
}

export interface ScanLevel {
  readonly level: number;
  /** Of the samples that the level was chosen from. */
  readonly histogram: Histogram;
  readonly mask?: Mask;
  /** A border that may be a mask, around samples that show no two classes: its value, and the level without it. */
  readonly doubt?: { readonly value: number; readonly level: number };
}

/** The value that fills the most of the grid's twelve edges from end to end. */
function borderValue({ shape, values }: Grid): number | undefined {
  const strides = [1, shape[0], shape[0] * shape[1]];
  const found: number[] = [];
  for (let edge = 0; edge < 12; edge++) {
    const [along, u, v] = vec3((turn) => (edge + turn) % 3);
    const corner = Math.floor(edge / 3);
    const start = (corner & 1) * (shape[u] - 1) * strides[u] + (corner >> 1) * (shape[v] - 1) * strides[v];
    let same = 1;
    while (same < shape[along] && values[start + same * strides[along]] === values[start]) same++;
    if (same === shape[along] && same > 1) found.push(values[start]);
  }
  const edges = (value: number) => found.filter((other) => other === value).length;
  return found.toSorted((a, b) => edges(b) - edges(a))[0];
}

/** Marks the runs of a value that start at the sides of each slice, and counts them. */
function runsFromBorder(
  { shape: [nx, ny, nz], values }: Grid,
  value: number,
  progress: Progress,
): [Uint8Array, count: number] {
  const marks = new Uint8Array(values.length);
  let count = 0;
  const run = (start: number, stride: number, length: number) => {
    for (let i = 0, at = start; i < length && values[at] === value; i++, at += stride) {
      count += 1 - marks[at];
      marks[at] = 1;
    }
  };
  for (let z = 0, slice = 0; z < nz; z++, slice += nx * ny) {
    progress(z / nz);
    for (let y = 0; y < ny; y++) {
      run(slice + y * nx, 1, nx);
      run(slice + y * nx + nx - 1, -1, nx);
    }
    for (let x = 0; x < nx; x++) {
      run(slice + x, nx, ny);
      run(slice + (ny - 1) * nx + x, -nx, ny);
    }
  }
  return [marks, count];
}

function countBetween({ least, width, counts }: Histogram, from: number, to: number): number {
  return counts.reduce(
    (sum, count, bin) => ((least + bin * width - from) * (least + bin * width - to) <= 0 ? sum + count : sum),
    0,
  );
}

/** Air that was clipped at zero, or an edge that fades into it, comes right up to the border's value. */
function standsApart(value: number, histogram: Histogram, { means, sizes }: Split): boolean {
  if (value > means[0] && value < means[1]) return true;
  const near = Math.abs(means[0] - value) < Math.abs(means[1] - value) ? 0 : 1;
  return countBetween(histogram, value, value + (means[near] - value) / 4) < BRIDGE * sizes[near];
}

function hasTwoClasses(histogram: Histogram, { level, means, explained }: Split): boolean {
  const reach = (means[1] - means[0]) / 5;
  const around = (value: number) => countBetween(histogram, value - reach, value + reach);
  return explained > TWO_CLASSES || around(level) < VALLEY * Math.min(around(means[0]), around(means[1]));
}

/** Otsu's threshold of a grid that is not constant, leaving out a masked border. */
export function scanLevel(grid: Grid, survey: Survey, progress: Progress): ScanLevel {
  const whole = histogramOf(grid.values, survey, part(progress, 0, 0.3));
  const plain = { level: otsuSplit(whole).level, histogram: whole };
  const value = borderValue(grid);
  if (value === undefined || survey.labels?.length === 2) return plain;
  const [samples, masked] = runsFromBorder(grid, value, part(progress, 0.3, 0.5));
  const total = countOf(grid.shape);
  if (masked < LEAST_SHARE * total) return plain;
  // Among labels, a background is one more phase, unless it has the same outline in every slice.
  const perSlice = grid.shape[0] * grid.shape[1];
  if (survey.labels && samples.some((mark, at) => at >= perSlice && mark !== samples[at - perSlice])) return plain;
  const histogram = histogramOf(
    grid.values,
    surveyOf(grid.values, part(progress, 0.5, 0.7), value),
    part(progress, 0.7, 1),
    value,
  );
  const split = otsuSplit(histogram);
  if (!standsApart(value, histogram, split)) return plain;
  const isOnlyAtBorder = masked >= (1 - ELSEWHERE) * (total - split.sizes[0] - split.sizes[1]);
  const isTwofold = hasTwoClasses(histogram, split);
  if (isOnlyAtBorder && isTwofold) return { level: split.level, histogram, mask: { value, samples } };
  const findsTheEdge = countBetween(histogram, value, plain.level) < BRIDGE * (split.sizes[0] + split.sizes[1]);
  return findsTheEdge && (isOnlyAtBorder || isTwofold) ? { ...plain, doubt: { value, level: split.level } } : plain;
}

/** A level set of the grid, left open at the mask as it is at the grid's border. */
export function openAtMask({ positions, triangles }: Mesh, grid: Grid, { samples }: Mask, progress: Progress): Mesh {
  const [steps, [nx, ny]] = [stepsOf(grid), grid.shape];
  const strides = [1, nx, nx * ny];
  // A vertex lies on an edge of the lattice, clear of its ends.
  const atMask = new Uint8Array(positions.length / 3).map((_, vertex) => {
    if (vertex % 65536 === 0) progress((3 * vertex) / positions.length);
    let [low, high] = [0, 0];
    for (let axis = 0; axis < 3; axis++) {
      const place = (positions[3 * vertex + axis] - grid.box.min[axis]) / steps[axis];
      low += Math.floor(place + 1e-3) * strides[axis];
      high += Math.ceil(place - 1e-3) * strides[axis];
    }
    return samples[low] | samples[high];
  });
  const kept = triangles.filter((_, at) => {
    const first = at - (at % 3);
    return !(atMask[triangles[first]] | atMask[triangles[first + 1]] | atMask[triangles[first + 2]]);
  });
  return compactMesh(positions, kept);
}

/** A grid that is at most 0 where the values lie on one side of a level. Masked samples are never there. */
export function sideOf(
  { shape, box, values, precise }: Grid,
  level: number,
  side: 'above' | 'below',
  mask?: Mask,
): Grid {
  const [sign, samples] = [side === 'above' ? -1 : 1, precise ?? values];
  const depthAt = (_: number, i: number) =>
    mask?.samples[i] ? Math.abs(samples[i] - level) : sign * (samples[i] - level);
  return { kind: 'grid', shape, box, values: values.map(depthAt) };
}
