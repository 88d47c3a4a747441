// The faults of one row, each named by its line.

import { InputError } from '../../../kernels/support/errors.ts';
import { lineAt } from '../../encoding.ts';
import { isNotFinite } from '../decoding/decimal.ts';
import { quoted } from '../reader.ts';
import { isNumber, type Mark, numberIn, SET_MARK } from './table-numbers.ts';
import type { Rows } from './table-rows.ts';

const REMEDY = 'Correct that line, or put # in front of it.';

const fault = ({ bytes, start }: Rows, text: string) => new InputError(`Line ${lineAt(bytes, start)} ${text}`);

export function cutShort(rows: Rows, missing: string): InputError {
  return fault(rows, `ends before its ${missing}, as if cut short. ${REMEDY}`);
}

/** A cell's number however it is spelled, or NaN for a gap. Throws for anything else. */
export function numberOrFault(cell: string, rows: Rows, mark: Mark | undefined): number {
  const value = mark || !cell.includes(',') ? numberIn(cell, mark ?? '.') : NaN;
  if (!Number.isNaN(value) || cell === '' || isNotFinite(cell)) return value;
  if (!isNumber(cell)) throw fault(rows, `has ${quoted(cell)} where a number belongs. ${REMEDY}`);
  throw fault(
    rows,
    `has ${quoted(cell)}, which does not fit the decimal ${mark === ',' ? 'comma' : 'point'}. Use one mark throughout. ${SET_MARK}`,
  );
}
