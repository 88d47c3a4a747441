// The scale of a cloud's sampling, as the diagram shows it: the distance at which neighbours join into loops.

import { greatestIn } from '../geometry/coarse-map.ts';
import { medianOf } from '../support/sorted.ts';
import type { CloudSurvey, Diagram } from '../values.ts';
import { coarsestStep, distancesOf, grainOf, LINE_LAG } from './grain.ts';
import { pairsWhere } from './stretches.ts';

/** However dense the points, loops on a grid are born at about this share of its step. */
const GRID_BIRTH = 0.25;
/** Among even points they are born at this share of the spacing, and among random ones by the second. */
const [EVEN_BIRTH, LATEST_BIRTH] = [0.45, 0.7];
/** The map of spacings varies by this share on an even cloud. */
const MAP_NOISE = 0.2;
/** Quantiles are taken over at most this many. */
const MOST_LOOPS = 16_000;
const FEWEST_LINES = 8;
const BINS_AN_OCTAVE = 64;

export interface SamplingUnit {
  /** The typical birth of a loop. */
  readonly typical: number;
  /** The same at the place of a sample. */
  readonly at: (sample: number) => number;
  /** Nine loops in ten are born within this many local units. */
  readonly spread: number;
  /** Whether the points lie in lines that are farther apart than the points along them. */
  readonly inLines: boolean;
}

/** A quantile of positive values, by weight and to within a bin. */
function weightedQuantile(valueOf: (i: number) => number, weights: Float64Array, share: number): number {
  const bins = new Float64Array(32 * BINS_AN_OCTAVE);
  const middle = bins.length / 2;
  let total = 0;
  for (let i = 0; i < weights.length; i++) {
    bins[Math.max(0, Math.min(bins.length - 1, Math.round(middle + BINS_AN_OCTAVE * Math.log2(valueOf(i)))))] +=
      weights[i];
    total += weights[i];
  }
  let left = share * total;
  return total > 0 ? 2 ** ((bins.findIndex((weight) => (left -= weight) <= 0) - middle) / BINS_AN_OCTAVE) : 1;
}

export function samplingUnit(diagram: Diagram, all: readonly number[], survey?: CloudSurvey): SamplingUnit {
  const stride = Math.ceil(all.length / MOST_LOOPS);
  const loops = Array.from({ length: all.length && all.length / stride }, (_, i) => all[i * stride]);
  const { birthSample } = diagram;
  const { born, dies } = distancesOf(diagram);
  const step = coarsestStep(diagram);
  const least = GRID_BIRTH * step;
  // Each loop counts by how long it lasts, so that the ripples of a thick wall, which last no time, do not.
  const weights = new Float64Array(loops.length);
  for (let i = 0; i < loops.length; i++)
    weights[i] = Math.log(Math.max(least / 2, dies[loops[i]]) / Math.max(least / 2, born[loops[i]]));
  const birthIn = (unit: number, i: number) => Math.max(least / 2, born[loops[i]]) / unit;
  let typical =
    least *
    Math.max(
      1,
      weightedQuantile((i) => birthIn(least, i), weights, 0.5),
    );
  let at: SamplingUnit['at'] = () => typical;
  let inLines = false;

  if (survey?.lines === 'rows') {
    // Rows join at half their gap, however early the loops along a closed row are born.
    const halves = survey.local.values.map((gap) => Math.hypot(gap / 2, least));
    [typical, at] = [Math.hypot(survey.spacing / 2, least), greatestIn({ ...survey.local, values: halves }, diagram)];
  } else if (survey) {
    const expected = (spacing: number, share: number) => Math.hypot(share * spacing, least);
    const latest = Math.max(expected(survey.spacing, LATEST_BIRTH), survey.lines ? LINE_LAG * grainOf(diagram) : 0);
    // Scan lines are still apart at that distance. A skeleton is whole by then, and its later loops are contacts.
    const pieces = pairsWhere(diagram, 0, (pair) => dies[pair] > latest && dies[pair] < Infinity);
    const apart = Float64Array.from(pieces, (pair) => dies[pair]).sort();
    // Closed lines, as around a tube, are loops from the start, but only one each.
    const closedLines = () => all.filter((pair) => born[pair] < latest && dies[pair] > 2 * latest).length;
    inLines =
      apart.length >= FEWEST_LINES &&
      (typical > latest || (survey.lines !== null && closedLines() <= 2 * apart.length));
    typical = inLines ? Math.min(Math.max(typical, medianOf(apart)), 2 * medianOf(apart)) : Math.min(typical, latest);
    if (!inLines) {
      const births = survey.local.values.map((spacing) => expected(spacing, EVEN_BIRTH) / least);
      const birthAt = greatestIn({ ...survey.local, values: births }, diagram);
      const usual = weightedQuantile((i) => birthAt(birthSample[loops[i]]), weights, 0.5);
      // Differences within the map's noise are dropped, and greater ones are kept nearly whole.
      const units = births.map((birth) => {
        const log = Math.log(birth / usual);
        return Math.max(least, typical * Math.exp(Math.abs(log) > MAP_NOISE ? log - MAP_NOISE ** 2 / log : 0));
      });
      if (loops.length > 0) at = greatestIn({ ...survey.local, values: units }, diagram);
    }
  }
  const spread = weightedQuantile((i) => birthIn(at(birthSample[loops[i]]), i), weights, 0.9);
  return { typical, at, spread: Math.max(1, Math.min(1.5, spread)), inLines };
}
