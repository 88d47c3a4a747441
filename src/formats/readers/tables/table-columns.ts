// Which columns of a table hold x, y and z.

import { InputError } from '../../../kernels/support/errors.ts';
import { columnsIn } from '../options.ts';
import { quoted, type ReadContext } from '../reader.ts';

export const SET_COLUMNS = 'Set Columns (columns) to those of x, y and z, such as 2,3,4.';
const AXIS_NAMES = [/^(x|easting|points 0)$/, /^(y|northing|points 1)$/, /^(z|elevation|points 2)$/];
const FILLER =
  /^(p|pt|pos|position|point|coords?|coordinates?|vertex|centroid|center|centre|location|axis|value|[mcunμ]?m|in|inch|px)$/;
/** Position, normal, colour and intensity together take no more columns than this. */
const MOST_ATTRIBUTES = 12;
/** Headings that name nothing, as programs make them up. */
const PLACEHOLDER = /^(col(umn)?|field|var(iable)?|unnamed|dim|spalte|coord\w*|pos\w*|points?|vert\w*)$/i;
const UNIT_IN_HEADING = /(?:^|[\s_/([])([mcuμ]?m|in)[)\]]?$/;

/** What is known of a table before its columns are chosen. */
export interface Outline {
  /** The cells of each line above the data, nearest first. */
  readonly headings: readonly (readonly string[])[];
  /** The first rows of data. */
  readonly rows: readonly (readonly string[])[];
  readonly width: number;
  /** The columns that hold numbers. */
  readonly numeric: readonly number[];
}

/** The axis that a heading such as "X", "pos_y" or "Z [mm]" names, or −1. */
function axisOf(heading: string): number {
  const words = heading
    .normalize('NFKC')
    .replaceAll(/\(.*?\)|\[.*?\]/g, ' ')
    .replaceAll(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .toLowerCase()
    .split(/[^\p{L}\d]+/u);
  const name = words.filter((word) => word !== '' && !FILLER.test(word)).join(' ');
  return AXIS_NAMES.findIndex((pattern) => pattern.test(name));
}

/** Whether a column looks like row numbers: whole and rising, in steps of one or beside fractions. */
function countsRows({ rows }: Outline, column: number): boolean {
  if (rows.length < 2 || !rows.every((row) => /^\d+$/.test(row[column]))) return false;
  const steps = rows.slice(1).map((row, i) => Number(row[column]) - Number(rows[i][column]));
  const besideFractions = rows.some((row) => /[.,]/.test(row[column + 1]));
  return steps.every((step) => step === 1 || (step > 0 && besideFractions));
}

/** A heading line lined up with the data: R leaves out the heading of its row names. */
function aligned(outline: Outline, heading: readonly string[]): readonly string[] {
  const hasRowNames = heading.length === outline.width - 1 && (outline.numeric[0] > 0 || countsRows(outline, 0));
  return hasRowNames ? ['', ...heading] : heading;
}

function chosenColumns(outline: Outline, names: readonly string[]): number[] {
  const headings = outline.headings.map((heading) => aligned(outline, heading).map((cell) => cell.toLowerCase()));
  return names.map((name) => {
    const named = headings.map((heading) => heading.indexOf(name.toLowerCase())).find((place) => place >= 0);
    const column = /^\d+$/.test(name) ? Number(name) - 1 : (named ?? -1);
    if (column >= 0 && column < outline.width) return column;
    throw new InputError(`The table has ${outline.width} columns, and none is ${quoted(name)}. ${SET_COLUMNS}`);
  });
}

function namedColumns(outline: Outline, blankSeparated: boolean): number[] | undefined {
  for (const heading of outline.headings) {
    const axes = aligned(outline, heading).map(axisOf);
    const columns = [0, 1, 2].map((axis) => axes.indexOf(axis));
    if (columns.includes(-1)) continue;
    if (columns.some((column, axis) => axes.lastIndexOf(axis) !== column)) {
      throw new InputError(`More than one column is named as the same coordinate. ${SET_COLUMNS}`);
    }
    if (axes.length <= outline.width || (!blankSeparated && Math.max(...columns) < outline.width)) return columns;
    // Headings of several words: only their order can be trusted.
    if (outline.numeric.length > 3)
      throw new InputError(`The headings do not line up with the columns. ${SET_COLUMNS}`);
    return columns.map((column) => outline.numeric[columns.filter((other) => other < column).length]);
  }
  return undefined;
}

/** Whether rows with no headings are more likely rows of an image than points. */
function holdsOnlyValues({ headings, rows, numeric, width }: Outline): boolean {
  if (numeric.length <= 3 || headings.some(({ length }) => length === width)) return false;
  const distinct = (columns: readonly number[]) =>
    new Set(rows.flatMap((row) => columns.map((column) => row[column]))).size;
  const places = new Set(
    rows.map((row) =>
      numeric
        .slice(0, 3)
        .map((column) => row[column])
        .join(' '),
    ),
  ).size;
  const areLabels = rows.length >= 16 && distinct(numeric) <= 4 && 2 * places < rows.length;
  const areWhole = rows.every((row) => numeric.every((column) => /^-?\d+$/.test(row[column])));
  return areLabels || numeric.length > (areWhole ? 1 : 2) * MOST_ATTRIBUTES;
}

/** The columns of x, y and z: those the user chose, else those so named, else the first three that hold numbers. */
export function columnsOf(
  outline: Outline,
  blankSeparated: boolean,
  context: ReadContext,
  valuesAdvice: () => string,
): number[] {
  const chosen = columnsIn(context.columns ?? '');
  if (chosen.length > 0) return chosenColumns(outline, chosen);
  const named = namedColumns(outline, blankSeparated);
  if (named) return named;
  const heading = outline.headings.find(({ length }) => length === outline.width);
  // pandas and R leave the heading of their row numbers empty.
  const hasIndex = outline.numeric.length > 3 && heading?.[0] === '' && heading[1] !== '' && countsRows(outline, 0);
  const numeric = outline.numeric.slice(hasIndex ? 1 : 0);
  if (outline.rows.length === 3 && numeric.length > MOST_ATTRIBUTES) {
    throw new InputError(
      `The table has 3 rows of ${numeric.length} numbers, as if x, y and z each had a row. Transpose it, so that each point has one. If they are three points: ${SET_COLUMNS}`,
    );
  }
  if (context.as !== 'points' && holdsOnlyValues(outline)) {
    throw new InputError(
      `The rows have ${numeric.length} numbers each and no headings, like those of an image, not of points. ${valuesAdvice()} If they are points: ${SET_COLUMNS}`,
    );
  }
  const columns = numeric.slice(0, 3);
  if (numeric.length > 3 && countsRows(outline, columns[0])) {
    const doubt = `Column ${columns[0] + 1} could be x or could number the rows, and no heading says which.`;
    // Columns in threes are most likely points with colours or normals.
    if (numeric.length % 3 !== 0) throw new InputError(`${doubt} ${SET_COLUMNS}`);
    context.warn(`${doubt} It was taken for x. If that is wrong: ${SET_COLUMNS}`);
  }
  if (!heading && context.as !== 'points' && (columns[2] - columns[0] > 2 || numeric.length > MOST_ATTRIBUTES)) {
    context.warn(
      `Of ${outline.width} columns with no headings, ${columns.map((column) => column + 1).join(', ')} were taken for x, y and z. If that is wrong: ${SET_COLUMNS}`,
    );
  }
  // With blanks between them, a title's words can pass for headings.
  const namesOther = (cell = '') =>
    !blankSeparated && axisOf(cell) < 0 && (cell.match(/\p{L}{3,}/gu) ?? []).some((word) => !PLACEHOLDER.test(word));
  const inDoubt =
    numeric.length > 3 ||
    columns.some((column) => namesOther(heading?.[column])) ||
    heading?.some((cell, column) => axisOf(cell) >= 0 && columns[axisOf(cell)] !== column);
  if (heading && inDoubt) {
    const taken = columns.map((column) => quoted(heading[column])).join(', ');
    context.warn(`The headings do not name x, y and z, so ${taken} were taken. If that is wrong: ${SET_COLUMNS}`);
  }
  return columns;
}

/** Warns when the headings of the coordinates end in a unit, as "x (µm)" does, and it is not the one that will be applied. */
export function checkStatedUnit(outline: Outline, columns: readonly number[], context: ReadContext): void {
  const { unit } = context;
  for (const heading of outline.headings) {
    const cells = aligned(outline, heading);
    const [stated, ...others] = columns.map((column) =>
      UNIT_IN_HEADING.exec(cells[column]?.normalize('NFKC') ?? '')?.[1].replace('μ', 'u'),
    );
    if (!unit || !stated || stated === unit || others.some((other) => other !== stated)) continue;
    context.warn(
      `The headings give lengths in ${stated}, but they were read as ${unit}. Set Unit (unit) to ${stated}.`,
    );
    return;
  }
}
