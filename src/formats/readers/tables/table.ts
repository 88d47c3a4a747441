// Points, or the voxels of a volume, as rows of text: XYZ, CSV, TXT, PTS, ASC.

import { InputError } from '../../../kernels/support/errors.ts';
import { counted, figure } from '../../../kernels/support/text.ts';
import type { Grid, Points } from '../../../kernels/values.ts';
import { lineAt, lineEnd, nextLineAt } from '../../encoding.ts';
import { isNotFinite, parseDecimal } from '../decoding/decimal.ts';
import { PROGRESS_MASK, type ReadContext } from '../reader.ts';
import { pointsOf, positionsFor } from '../surfaces/surface.ts';
import { SET_COLUMNS } from './table-columns.ts';
import { cutShort, numberOrFault } from './table-faults.ts';
import { type Layout, layoutOf } from './table-layout.ts';
import { isNumber } from './table-numbers.ts';
import { Rows } from './table-rows.ts';
import { listedVolume } from './table-volume.ts';
import { valueColumnOf } from './value-column.ts';
import { mayBeVoxels } from './voxel-list.ts';

const SUMMARY_BYTES = 2048;
/** A title, headings and a closing line may outnumber a few points. */
const FEW_LINES = 10;
/** After so many rows, a cloud has more distinct coordinates than any lattice of voxels. */
const TELLING_ROWS = 10_000;

/** Rows of one unusual kind, to be named in one warning. */
class Tally {
  count = 0;
  first = 0;

  add(rows: Rows): void {
    if (this.count++ === 0) this.first = rows.start;
  }

  describe(bytes: Uint8Array): string {
    return `${counted(this.count, 'row')} (${this.count > 1 ? 'the first on ' : ''}line ${lineAt(bytes, this.first)})`;
  }
}

/** How many lines are not empty. */
function mostRows(bytes: Uint8Array, start: number, context: ReadContext): number {
  let count = 0;
  for (let at = start, lines = 0; at < bytes.length; lines++) {
    if ((lines & PROGRESS_MASK) === 0) context.progress((0.1 * at) / bytes.length);
    const end = lineEnd(bytes, at);
    if (end > at) count++;
    at = nextLineAt(bytes, end);
  }
  return count;
}

/** A spreadsheet's closing rows of sums or means. */
function isSummary(rows: Rows): boolean {
  const nearEnd = rows.bytes.length - rows.at < SUMMARY_BYTES;
  return (
    nearEnd &&
    /^((grand |sub)?totals?|sum(me)?|mean|average|median|min(imum)?|max(imum)?|count|std(ev)?):?$/i.test(rows.cell(0))
  );
}

/** The slow way, for a row with more in it than plain numbers. Gives its point, or what else it is. */
function readOddRow(rows: Rows, { columns, mark }: Layout): number[] | 'blank' | 'text' {
  const filled = rows.cells().filter((cell) => cell !== '');
  // Each scan of a PTS file starts with its count.
  if (filled.length === 0 || (rows.width === 1 && /^\d+$/.test(filled[0]) && rows.at < rows.bytes.length))
    return 'blank';
  const cells = columns.map((column) => rows.cell(column));
  if (!cells.some((cell) => isNumber(cell) || isNotFinite(cell))) return 'text';
  if (Math.max(...columns) >= rows.width) throw cutShort(rows, 'third coordinate');
  return cells.map((cell) => numberOrFault(cell, rows, mark));
}

/** Three numbers from each row of data, and what may be a voxel's value. */
function readRows(bytes: Uint8Array, layout: Layout, context: ReadContext) {
  const { columns, width, promised } = layout;
  const positions = positionsFor(mostRows(bytes, layout.start, context));
  const rows = new Rows(bytes, layout.separator, layout.start);
  const mark = (layout.mark ?? '.').charCodeAt(0);
  const [skipped, hidden, ragged] = [new Tally(), new Tally(), new Tally()];
  let values = context.as === 'points' ? undefined : valueColumnOf(bytes, layout, positions.length / 3);
  let out = 0;
  for (let row = 0; rows.next(); row++) {
    if ((row & PROGRESS_MASK) === 0) context.progress(0.1 + (0.9 * rows.at) / bytes.length);
    if (rows.isComment) {
      // In a column of labels, # may be part of the label.
      if (rows.width === width && !columns.includes(0) && columns.every((column) => isNumber(rows.cell(column))))
        hidden.add(rows);
      continue;
    }
    let plain = true;
    for (let axis = 0; axis < 3; axis++) {
      const column = columns[axis];
      const value = column < rows.width ? parseDecimal(bytes, rows.starts[column], rows.ends[column], mark) : NaN;
      positions[out + axis] = value;
      if (Number.isNaN(value)) plain = false;
    }
    const summary = isSummary(rows);
    if (!plain || summary) {
      const odd = summary ? 'text' : readOddRow(rows, layout);
      if (odd === 'text') skipped.add(rows);
      if (typeof odd === 'string') continue;
      positions.set(odd, out);
    }
    if (rows.width !== width) ragged.add(rows);
    values?.add(rows);
    out += 3;
    // The further columns of a cloud are not worth parsing.
    if (out === 3 * TELLING_ROWS && !mayBeVoxels(positions.subarray(0, out))) values = undefined;
  }
  if (promised > out / 3) {
    throw new InputError(
      `The line above the data promises ${figure(promised)} points, but the file holds ${figure(out / 3)}. Copy it again if it is cut short, or else delete that line.`,
    );
  }
  if (skipped.count > Math.max(FEW_LINES, out / 3) && context.as !== 'points' && !context.columns) {
    throw new InputError(
      `This is not a table of points: among ${counted(out / 3, 'row')} of numbers it has ${skipped.describe(bytes)} of text. Export the points alone. To read those rows all the same: ${SET_COLUMNS}`,
    );
  }
  if (skipped.count) context.warn(`Skipped ${skipped.describe(bytes)} of text or totals.`);
  if (hidden.count) context.warn(`Skipped ${hidden.describe(bytes)} whose label starts as a comment does.`);
  if (ragged.count) context.warn(`Check ${ragged.describe(bytes)} with more or fewer columns than the usual ${width}.`);
  return { positions: positions.subarray(0, out), values };
}

export function readTable(bytes: Uint8Array, context: ReadContext): Points | Grid {
  const layout = layoutOf(bytes, context);
  const { positions, values } = readRows(bytes, layout, context);
  return listedVolume(positions, () => values?.all(), context) ?? pointsOf(positions, context);
}
