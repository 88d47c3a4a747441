// Works out from a sample of a table how it is written.

import { InputError } from '../../../kernels/support/errors.ts';
import { lineEnd, textOf } from '../../encoding.ts';
import { isNotFinite } from '../decoding/decimal.ts';
import { quoted, type ReadContext } from '../reader.ts';
import { checkStatedUnit, columnsOf, type Outline } from './table-columns.ts';
import { isNumber, type Mark, markOf } from './table-numbers.ts';
import { Rows, SPACE } from './table-rows.ts';
import { shapeAdvice } from './table-volume.ts';

/** In order of preference, where two fit equally well. */
const SEPARATORS = ['\t', ';', '|', ',', ' '];
const [SAMPLE_ROWS, LONGEST_PREAMBLE, SAMPLE_BYTES, PROBES] = [200, 5000, 2 ** 20, 100];

export interface Layout {
  readonly separator: number;
  /** Where the first row of data starts. */
  readonly start: number;
  readonly width: number;
  readonly columns: readonly number[];
  /** The first other column of numbers after those, or else before them. */
  readonly valueColumn: number | undefined;
  /** Undefined when the sample has whole numbers only. */
  readonly mark: Mark | undefined;
  /** The count of points on a line of its own above the data, as in PTS. */
  readonly promised: number;
}

interface Line {
  readonly start: number;
  readonly cells: readonly string[];
  readonly isComment: boolean;
  readonly isData: boolean;
}

/** Dashes and words such as "none" do not count here: labels and units have them too. */
const holdsValue = (cell = ''): boolean =>
  isNumber(cell) || cell === 'NA' || (/nan|inf|#/i.test(cell) && isNotFinite(cell));

/** Several numbers in one cell show that the separator is the wrong one. */
const holdsMany = (cell: string): boolean => /\s/.test(cell) && !isNumber(cell) && cell.split(/\s+/).every(isNumber);

function sampleOf(bytes: Uint8Array, separator: string) {
  const rows = new Rows(bytes, separator.charCodeAt(0));
  const lines: Line[] = [];
  const byWidth = new Map<number, Line[]>();
  let data: Line[] = [];
  while (data.length < SAMPLE_ROWS && lines.length < LONGEST_PREAMBLE && rows.at < SAMPLE_BYTES && rows.next()) {
    const { start, isComment, width } = rows;
    const cells = rows.cells();
    const isData =
      !isComment && width >= 3 && cells.filter(holdsValue).length >= 3 && !cells.slice(0, 3).some(holdsMany);
    lines.push({ start, cells, isComment, isData });
    if (!isData) continue;
    const alike = byWidth.get(width) ?? [];
    byWidth.set(width, alike);
    if (alike.push(lines[lines.length - 1]) >= data.length) data = alike;
  }
  return { separator, lines, data };
}

/** The words of a heading line, less the units and the label that blanks would make columns of. */
function headingOf({ cells }: Line, separator: string): readonly string[] {
  if (separator !== ' ' && cells.length > 1) return cells;
  const line = cells.join(' ').replaceAll(/\s[([].{0,40}?[)\]]|^\w+:\s/g, ' ');
  return line.trim().split(/\s*[,;]\s*|\s+/);
}

/** Cells from rows all through the file, since its first rows may hold whole numbers only. */
function probe(bytes: Uint8Array, separator: number, start: number, columns: readonly number[]): string[] {
  const rows = new Rows(bytes, separator, start);
  const cells: string[] = [];
  for (let i = 0; i < PROBES; i++) {
    const place = start + Math.floor(((bytes.length - start) * i) / PROBES);
    if (place > rows.at) rows.at = lineEnd(bytes, place);
    if (rows.next() && !rows.isComment) cells.push(...columns.map((column) => rows.cell(column)));
  }
  return cells;
}

/** Decimal commas between commas give whole numbers in up to six cells: "1,5,-2,25,3,0". */
function refuseSplitDecimals(data: readonly Line[], outline: Outline, context: ReadContext): void {
  const whole = data.every(({ cells }) => cells.every((cell) => /^-?\d+$/.test(cell)));
  if (!whole || context.decimal === 'point') return;
  const headed = outline.headings.some(({ length }) => length === outline.width);
  const paired =
    outline.width === 6 && outline.rows.every((row) => [1, 3, 5].every((column) => !row[column].startsWith('-')));
  if ((headed || !paired) && data.every(({ cells }) => cells.length === outline.width)) return;
  throw new InputError(
    `In ${quoted(outline.rows[0].join(','))} a comma could part the columns or start the decimals. Save the table with semicolons between its columns, or set Decimal mark (decimal) to point if these are whole numbers.`,
  );
}

/** pandas heads columns that have no names with 0, 1, 2, and its index with nothing. */
function isNumberedHeading({ cells }: Line, rows: readonly Line[]): boolean {
  const names = cells[0] === '' ? cells.slice(1) : cells;
  const fractional = (row: Line) => row.cells === cells || row.cells.some((cell) => /[.,]/.test(cell));
  const unlikeData = cells[0] === '' || rows.every(fractional);
  return rows.length > 1 && names.every((cell, column) => cell === String(column)) && unlikeData;
}

export function layoutOf(bytes: Uint8Array, context: ReadContext): Layout {
  const samples = SEPARATORS.map((separator) => sampleOf(bytes, separator));
  const { separator, lines, data } = samples.reduce((best, sample) =>
    sample.data.length > best.data.length ? sample : best,
  );
  if (data.length === 0) {
    const last = lines.findLast(({ isComment }) => !isComment);
    const example = last && quoted(textOf(bytes, last.start, Math.min(lineEnd(bytes, last.start), last.start + 200)));
    const areValues = last?.cells.length === 1 && isNumber(last.cells[0]);
    throw new InputError(
      `The file holds no points: no row has three numbers${example ? ` (one reads ${example})` : ''}. Give x, y and z on each row, with blanks, tabs, commas or semicolons between them.${areValues ? ` ${shapeAdvice(bytes, context)}` : ''}`,
    );
  }
  const width = data[0].cells.length;
  const numeric = [...data[0].cells.keys()].filter(
    (column) => 2 * data.filter(({ cells }) => holdsValue(cells[column])).length >= data.length,
  );
  if (numeric.length < 3)
    throw new InputError('The rows hold their numbers in different columns. Give x, y and z a column each.');
  // A first row with a fault or a gap in it is still data, so that this is reported.
  const beginsData = ({ cells, isComment }: Line) => {
    const leading = numeric.slice(0, 3).map((column) => cells[column]);
    const values = leading.filter(holdsValue).length;
    if (cells.length !== width) return !isComment && values === 3;
    const gaps = leading.filter((cell) => cell === '' || isNotFinite(cell)).length;
    return (!isComment || numeric[0] > 0) && (values >= 2 || (values === 1 && gaps === 2));
  };
  let first = lines.findIndex((line) => line === data[0] || beginsData(line));
  if (lines[first] === data[0] && isNumberedHeading(data[0], data)) {
    context.warn('The first row counts 0, 1, 2 and was taken for the headings, not for a point.');
    data.shift();
    first++;
  }
  const preamble = lines.slice(0, first).filter(({ cells }) => cells.some((cell) => cell !== ''));
  const headings = preamble.map((line) => headingOf(line, separator)).reverse();
  const outline = { headings, rows: data.map(({ cells }) => cells), width, numeric };
  if (separator === ',')
    refuseSplitDecimals(
      lines.filter(({ isData }) => isData),
      outline,
      context,
    );

  const [code, { start }] = [separator.charCodeAt(0), lines[first]];
  const columns = columnsOf(outline, code === SPACE, context, () => shapeAdvice(bytes, context));
  const others = numeric.filter((column) => !columns.includes(column));
  const isIndex = (column: number) =>
    outline.rows.every((row, i) => Number(row[column]) - Number(outline.rows[0][column]) === i);
  const valueColumn =
    others.find((column) => column > Math.max(...columns)) ?? others.findLast((column) => !isIndex(column));
  checkStatedUnit(outline, columns, context);
  const cells = outline.rows.flatMap((row) => columns.map((column) => row[column]));
  const stated = ({ auto: undefined, point: '.', comma: ',' } as const)[context.decimal ?? 'auto'];
  const mark = stated ?? markOf([...cells, ...probe(bytes, code, start, columns)], separator);
  const above =
    preamble
      .findLast(({ isComment }) => !isComment)
      ?.cells.join(' ')
      .trim() ?? '';
  return {
    separator: code,
    start,
    width,
    columns,
    valueColumn,
    mark,
    promised: /^\d+$/.test(above) ? Number(above) : 0,
  };
}
