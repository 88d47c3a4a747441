// Choosing what to mesh in a scan.

import type { Progress } from '../support/progress.ts';

const BINS = 1024;
const SAMPLES_A_STEP = 2 ** 20;

/** Calls `visit` on stretches of the values short enough to report progress between. */
function inSteps(values: Float32Array, progress: Progress, visit: (from: number, to: number) => void): void {
  for (let from = 0; from < values.length; from += SAMPLES_A_STEP) {
    visit(from, Math.min(values.length, from + SAMPLES_A_STEP));
    progress(from / values.length);
  }
}

export interface Survey {
  readonly least: number;
  readonly greatest: number;
  /** The values in rising order, when there are few enough of them to be labels. */
  readonly labels: readonly number[] | null;
}

const MOST_LABELS = 16;

/** Of the samples that are not `ignored`. */
export function surveyOf(values: Float32Array, progress: Progress, ignored = NaN): Survey {
  const seen = new Set<number>();
  const ends = Float64Array.of(Infinity, -Infinity);
  inSteps(values, progress, (from, to) => {
    let previous = NaN;
    for (let i = from; i < to; i++) {
      const value = values[i];
      if (value === previous || value === ignored) continue;
      previous = value;
      if (value < ends[0]) ends[0] = value;
      if (value > ends[1]) ends[1] = value;
      if (seen.size <= MOST_LABELS) seen.add(value);
    }
  });
  const labels = seen.size <= MOST_LABELS ? [...seen].sort((a, b) => a - b) : null;
  return { least: ends[0], greatest: ends[1], labels };
}

/** Bin i counts the samples nearest to `least + i × width`. */
export interface Histogram {
  readonly least: number;
  readonly width: number;
  readonly counts: Float64Array;
}

/** Of the samples that are not `ignored`. The survey is of the same, and finds more than one value. */
export function histogramOf(
  values: Float32Array,
  { least, greatest }: Survey,
  progress: Progress,
  ignored = NaN,
): Histogram {
  const counts = new Float64Array(BINS + 1);
  const scale = BINS / (greatest - least);
  inSteps(values, progress, (from, to) => {
    for (let i = from; i < to; i++) if (values[i] !== ignored) counts[((values[i] - least) * scale + 0.5) | 0]++;
  });
  return { least, width: (greatest - least) / BINS, counts };
}

/** A level, with the mean and the size of the class below it and of the one above. */
export interface Split {
  readonly level: number;
  readonly means: readonly number[];
  readonly sizes: readonly number[];
  /** The share of the variance that lies between the classes. */
  readonly explained: number;
}

/** Otsu's threshold: the split with the most variance between the two classes, taken half way across any gap. */
export function otsuSplit({ least, width, counts }: Histogram): Split {
  const bins = [...counts.keys()].filter((bin) => counts[bin] > 0);
  const sumOf = (term: (bin: number) => number) => bins.reduce((sum, bin) => sum + term(bin) * counts[bin], 0);
  const total = sumOf(() => 1);
  const mean = sumOf((bin) => bin) / total;
  let [below, moment] = [0, 0];
  let best = { between: -1, bin: 0, below, moment };
  for (let i = 0; i + 1 < bins.length; i++) {
    below += counts[bins[i]];
    moment += counts[bins[i]] * (bins[i] - mean);
    const between = moment ** 2 / (below * (total - below));
    if (between > best.between) best = { between, bin: (bins[i] + bins[i + 1]) / 2, below, moment };
  }
  const sizes = [best.below, total - best.below];
  return {
    level: least + best.bin * width,
    means: [best.moment, -best.moment].map((offset, side) => least + (mean + offset / sizes[side]) * width),
    sizes,
    explained: (best.between * total) / sumOf((bin) => (bin - mean) ** 2),
  };
}

/** 0 where a sample is the label, and 1 elsewhere. */
export function phaseMask(values: Float32Array, label: number, progress: Progress): Float32Array {
  const mask = new Float32Array(values.length);
  const wanted = Math.fround(label);
  inSteps(values, progress, (from, to) => {
    for (let i = from; i < to; i++) mask[i] = values[i] === wanted ? 0 : 1;
  });
  return mask;
}
