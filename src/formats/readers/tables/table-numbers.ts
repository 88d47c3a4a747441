// Numbers as spreadsheets and people write them.

import { InputError } from '../../../kernels/support/errors.ts';
import { quoted } from '../reader.ts';

export type Mark = '.' | ',';

const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const GROUPED = {
  '.': /^[+-]?[1-9]\d{0,2}((,\d\d)*,\d{3}|([,\s'’]\d{3})+)(\.\d*)?$/,
  ',': /^[+-]?[1-9]\d{0,2}([.\s'’]\d{3})+(,\d*)?$/,
};

/** A cell's value with a decimal mark, or NaN. Takes grouped thousands, a typographic minus and Fortran's exponent. */
export function numberIn(cell: string, mark: Mark): number {
  const text = cell
    .normalize('NFKC')
    .replace(/^'/, '')
    .replaceAll(/[−–]/g, '-')
    .replace(/(?<=[\d.])d(?=[+-]?\d)/i, 'e');
  if (GROUPED[mark].test(text))
    return Number(text.replaceAll(mark === '.' ? /[,\s'’]/g : /[.\s'’]/g, '').replace(',', '.'));
  if (mark === '.') return PLAIN.test(text) ? Number(text) : NaN;
  const pointed = text.replace(/,(?=\d)/, '.');
  return !text.includes('.') && PLAIN.test(pointed) ? Number(pointed) : NaN;
}

export function isNumber(cell: string): boolean {
  return !Number.isNaN(numberIn(cell, '.')) || !Number.isNaN(numberIn(cell, ','));
}

export const SET_MARK = 'Set Decimal mark (decimal) to point or comma.';

/** The decimal mark that some cells show; undefined when none has a mark. Throws when they could mean either. */
export function markOf(cells: readonly string[], separator: string): Mark | undefined {
  const marked = cells.filter((cell) => /[.,]/.test(cell) && isNumber(cell));
  const points = marked.filter((cell) => Number.isNaN(numberIn(cell, ','))).length;
  const commas = marked.filter((cell) => Number.isNaN(numberIn(cell, '.'))).length;
  if (points + commas > 0) return points >= commas ? '.' : ',';
  if (marked.length === 0) return undefined;
  // All are like 1.234 or 1,234. Semicolons are the separator of those who write decimal commas.
  const usual = separator === ';' ? ',' : '.';
  const doubtful = marked.find((cell) => !cell.includes(usual));
  if (doubtful === undefined) return usual;
  throw new InputError(`In ${quoted(doubtful)} the mark could start the decimals or group the thousands. ${SET_MARK}`);
}
