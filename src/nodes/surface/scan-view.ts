// What Prepare Scan and Isosurface both show of a scan.

import { type ScanLevel, scanLevel } from '../../kernels/scans/scan-level.ts';
import { type Histogram, type Survey, surveyOf } from '../../kernels/scans/threshold.ts';
import { InputError } from '../../kernels/support/errors.ts';
import { part, type Progress } from '../../kernels/support/progress.ts';
import { figure } from '../../kernels/support/text.ts';
import type { Grid, Table } from '../../kernels/values.ts';

const BARS = 64;

/** A scan's values and its automatic level. */
export function examineScan(grid: Grid, progress: Progress): ScanLevel & { readonly survey: Survey } {
  const survey = surveyOf(grid.values, part(progress, 0, 0.3));
  if (survey.least === survey.greatest)
    throw new InputError(`Every sample of the grid is ${figure(survey.least)}, so it has no surface. Check the scan.`);
  return { survey, ...scanLevel(grid, survey, part(progress, 0.3, 1)) };
}

/** The histogram to draw, with a level marked on it. */
export function histogramTable({ least, width, counts }: Histogram, level: number | null): Table {
  const span = width * (counts.length - 1);
  // Whole numbers get bars of a whole width, or some bars would hold more of them than others.
  const isWhole =
    span >= 1 &&
    counts.every((count, bin) => count === 0 || Math.abs(bin * width - Math.round(bin * width)) <= 0.51 * width);
  const bar = isWhole ? Math.ceil(span / BARS) : span / BARS;
  const [start, bars] = isWhole ? [least - 0.5, Math.floor((span + 0.5) / bar) + 1] : [least, BARS];
  const amounts = new Float64Array(bars);
  counts.forEach(
    (count, bin) => (amounts[Math.min(bars - 1, Math.floor((least + bin * width - start) / bar))] += count),
  );
  return {
    kind: 'table',
    columns: [
      { name: 'value', values: amounts.map((_, i) => start + (i + 0.5) * bar) },
      { name: 'voxels', values: amounts },
    ],
    plot: 'histogram',
    ...(level !== null && { mark: { name: 'level', at: level } }),
  };
}
