// A DICOM series as a volume. Its slices are ordered by where they lie, whatever their files are called.

import { cross, dot } from '../../../kernels/geometry/vectors.ts';
import { InputError } from '../../../kernels/support/errors.ts';
import { counted, figure } from '../../../kernels/support/text.ts';
import type { Grid } from '../../../kernels/values.ts';
import { groupsOf } from '../names.ts';
import { type DataFile, naming, quoted, type ReadContext } from '../reader.ts';
import { checkDirections, spacingOf } from '../volumes/spacing.ts';
import { type Frame, framesOf } from './dicom-frames.ts';
import { CLOSED_UP, gapsIn } from './slice-names.ts';
import { stacked } from './stack.ts';

/** Positions are written with few decimals, so steps that differ by less than this share are even. */
const UNEVEN = 0.1;

interface Ordered {
  readonly frames: readonly Frame[];
  readonly step: number | undefined;
}

/** The images of the largest series that lie in one direction. A scout view may share a series with the slices. */
function mainSeries(frames: readonly Frame[], context: ReadContext): Frame[] {
  const directionOf = (frame: Frame) => frame.numbers('orientation').map((cosine) => Math.round(20 * cosine + 0.123));
  const [main, ...others] = groupsOf(frames, (frame) => `${frame.series} ${directionOf(frame).join()}`);
  // Some exporters give each slice a series of its own.
  if (main.length === 1 && groupsOf(frames, (frame) => directionOf(frame).join()).length === 1) return [...frames];
  if (others.length === 0) return main;
  const both = `${counted(main.length, 'image')} with ${quoted(main[0].name)}, and ${figure(others[0].length)} with ${quoted(others[0][0].name)}`;
  if (others[0].length === main.length)
    throw new InputError(
      `${main[0].name}: The files hold ${others.length + 1} series: ${both}. Give the files of one.`,
    );
  context.warn(
    `The files hold ${others.length + 1} series: ${both}. Only the largest was read: give the files of another to use it.`,
  );
  return main;
}

function byNumber(frames: readonly Frame[], context: ReadContext): Ordered {
  const numberOf = (frame: Frame) => frame.numbers('instance')[0] ?? 0;
  const sorted = frames.toSorted((a, b) => numberOf(a) - numberOf(b));
  if (new Set(frames.map(({ name }) => name)).size > 1) {
    context.warn(
      'The slices do not say where they lie, so they were stacked by their instance numbers, or else as listed. Check the result.',
    );
    const { text, missing } = gapsIn(sorted.map(numberOf), 1, String);
    if (missing > 0) context.warn(`The slices numbered ${text} are missing. ${CLOSED_UP}`);
  }
  return { frames: sorted, step: frames[0].numbers('between')[0] ?? frames[0].numbers('thickness')[0] };
}

function byPosition(frames: readonly Frame[], context: ReadContext): Ordered {
  const given = frames[0].numbers('orientation');
  const orientation = given.length === 6 ? given : [1, 0, 0, 0, 1, 0];
  const normal = cross(orientation.slice(0, 3), orientation.slice(3));
  const placed = frames
    .map((frame) => ({ frame, height: dot(frame.numbers('position'), normal) }))
    .sort((a, b) => a.height - b.height);
  const heights = placed.map(({ height }) => height);
  const steps = heights.slice(1).map((height, i) => height - heights[i]);
  const usual = steps.toSorted((a, b) => a - b)[(steps.length - 1) >> 1];
  const twin = steps.findIndex((step) => step <= 1e-3 * usual);
  if (twin >= 0) {
    throw new InputError(
      `${placed[twin].frame.name}: An image of ${quoted(placed[twin + 1].frame.name)} lies in the same place, as a copy or another time or echo does. Give one image for each place.`,
    );
  }
  const { text, missing } = gapsIn(heights, usual, (height) => figure(height, 6));
  const even = steps.filter((step) => Math.abs(step - usual) <= UNEVEN * usual);
  if (missing > 0) context.warn(`The series lacks ${counted(missing, 'slice')}, at ${text} mm. ${CLOSED_UP}`);
  if (steps.some((step) => Math.abs(step / usual - Math.max(1, Math.round(step / usual))) > UNEVEN))
    context.warn(
      `The slices are unevenly spaced, but were stacked as if ${figure(usual)} mm apart. Resample the series first.`,
    );
  const [first, last] = [placed[0], placed[placed.length - 1]].map(({ frame }) => frame.numbers('position'));
  checkDirections([...orientation, ...last.map((coordinate, axis) => coordinate - first[axis])], context);
  return { frames: placed.map(({ frame }) => frame), step: even.reduce((sum, step) => sum + step, 0) / even.length };
}

export async function readDicomSeries(files: readonly DataFile[], context: ReadContext): Promise<Grid> {
  const found: Frame[][] = [];
  for (const { name, bytes } of files) {
    context.progress(0);
    found.push(await naming(name, () => framesOf(name, bytes, context)));
  }
  if (found.flat().length === 0)
    throw new InputError(
      `${files[0].name}: This DICOM file holds no image: it is a directory or a report, or is cut short. Give the folder of the series.`,
    );
  const blank = files.filter((_, i) => found[i].length === 0);
  if (blank.length > 0)
    context.warn(`Left out ${counted(blank.length, 'DICOM file')} with no image, such as ${quoted(blank[0].name)}.`);
  const series = mainSeries(found.flat(), context);
  const arePlaced = series.length > 1 && series.every((frame) => frame.numbers('position').length === 3);
  const { frames, step } = (arePlaced ? byPosition : byNumber)(series, context);
  const slices = frames.map((frame) => {
    // The spacing of rows comes first.
    const [y, x] = frame.numbers('pixelSpacing');
    return { name: frame.name, slices: [frame], spacing: spacingOf([x, y, step], 1) };
  });
  return stacked(slices, context);
}
