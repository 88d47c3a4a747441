import type { Column, Table } from '../../kernels/values.ts';
import { type Content, lines, sequence } from './content.ts';

const PLAIN_NUMBER = /^-?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
/** Where a formula could start. Some spreadsheets also begin a cell after a semicolon, a tab or a quoted line break. */
const FORMULA_START = /(^|[;\t\r\n])(?=[ "]*[=+\-@＝＋－＠])|^(?=[\t\r\n])/g;

function textCell(text: string): string {
  if (PLAIN_NUMBER.test(text)) return text;
  const inert = text.replaceAll(FORMULA_START, "$1'");
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

function cellOf(value: number | string | undefined): string {
  if (typeof value === 'string') return textCell(value);
  if (value === undefined || Number.isNaN(value)) return '';
  return Number.isFinite(value) ? String(value) : value > 0 ? 'inf' : '-inf';
}

function headerOf({ name, unit }: Column): string {
  return textCell(unit ? `${name} (${unit})` : name);
}

export function rowCount({ columns }: Table): number {
  return Math.max(0, ...columns.map(({ values }) => values.length));
}

/** A table as CSV. Numbers read back exactly, and no text can act as a formula. */
export function csvFile(table: Table): Content {
  const { columns } = table;
  const rowAt = (row: number) => `${columns.map(({ values }) => cellOf(values[row])).join(',')}\n`;
  return sequence(`${columns.map(headerOf).join(',')}\n`, lines(rowCount(table), rowAt));
}

/** The text of `csvFile`. */
export function csvOf(table: Table): string {
  const decoder = new TextDecoder();
  return Array.from(csvFile(table).pieces(), (piece) => decoder.decode(piece)).join('');
}
