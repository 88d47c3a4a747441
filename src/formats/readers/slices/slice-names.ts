// What the names of a stack's files say about its order, and about what it lacks.

import { counted, listed } from '../../../kernels/support/text.ts';
import { groupsOf, NUMBER, seriesOf, stemOf } from '../names.ts';
import { quoted } from '../reader.ts';

/** What stands before the number of a channel or a time, as microscopes name their files. */
const OTHER_AXIS = /(^|[^a-z])(c|ch|channel|t|time)[_ -]?$/i;
const MOST_GAPS = 4;

/** Names the stretches that are missing between rising numbers, and counts them. */
export function gapsIn(
  numbers: readonly number[],
  step: number,
  nameOf: (number: number) => string,
): { text: string; missing: number } {
  const gaps = numbers
    .slice(1)
    .flatMap((next, i) => (next - numbers[i] > 1.5 * step ? [[numbers[i] + step, next - step]] : []));
  const names = gaps
    .slice(0, MOST_GAPS)
    .map(([from, to]) => (to - from < step / 2 ? nameOf(from) : `${nameOf(from)} to ${nameOf(to)}`));
  return {
    text: listed(gaps.length > MOST_GAPS ? [...names, 'others'] : names, 'and'),
    missing: gaps.reduce((sum, [from, to]) => sum + Math.round((to - from) / step) + 1, 0),
  };
}

export const CLOSED_UP =
  'The rest were closed up, so the part is too short and has a seam. Supply them, or load an unbroken stretch.';

function seriesWarnings(stems: readonly string[]): string[] {
  const fields = stems.map((stem) => stem.match(NUMBER) ?? []);
  const counter = fields[0].findIndex(
    (_, field) => new Set(fields.map((numbers) => Number(numbers[field]))).size === stems.length,
  );
  if (counter < 0) {
    return [
      `No one number in the names counts the slices, as in ${quoted(stems[0])} and ${quoted(stems[1])}. If the files hold several channels, times or scans, they are now mixed: give those of one.`,
    ];
  }
  const warnings: string[] = [];
  if (OTHER_AXIS.test(stems[0].split(NUMBER)[counter]))
    warnings.push(
      `The names, such as ${quoted(stems[0])}, seem to count channels or times, but the files were stacked as slices. If so, give one.`,
    );
  const numbers = fields.map((texts) => Number(texts[counter]));
  const turn = numbers.findIndex((number, i) => i > 1 && number > numbers[i - 1] !== numbers[1] > numbers[0]);
  if (turn >= 0) {
    warnings.push(
      `The slices are not in the order of their numbers: ${quoted(stems[turn])} follows ${quoted(stems[turn - 1])}. Choose the files again to sort them.`,
    );
  }
  const rising = numbers.toSorted((a, b) => a - b);
  const step = rising.reduce((least, number, i) => (i > 0 ? Math.min(least, number - rising[i - 1]) : least), Infinity);
  const digits = fields[numbers.indexOf(rising[0])][counter].length;
  const nameOf = (number: number) => {
    let field = 0;
    return stems[0].replaceAll(NUMBER, (text) =>
      field++ === counter ? String(Number(number.toPrecision(12))).padStart(digits, '0') : text,
    );
  };
  const { text, missing } = gapsIn(rising, step, nameOf);
  if (missing > 0)
    warnings.push(`${text} ${missing > 1 ? 'are' : 'is'} missing (${counted(missing, 'slice')}). ${CLOSED_UP}`);
  return warnings;
}

export function sliceNameWarnings(names: readonly string[]): string[] {
  const [main, ...others] = groupsOf(names.map(stemOf), seriesOf);
  if (main.length < 2) return [];
  const strangers = counted(others.flat().length, 'file');
  const mixed = others
    .slice(0, 1)
    .map(
      ([stem]) =>
        `The stack includes ${strangers} not named like ${quoted(main[0])}, such as ${quoted(stem)}. Give only the slices of one scan.`,
    );
  return [...mixed, ...seriesWarnings(main)];
}
