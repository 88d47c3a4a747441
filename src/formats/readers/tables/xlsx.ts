// A workbook's sheet of points. It is written out as text, so that all the rules for tables apply to it.

import { zipSync } from 'fflate';
import readSheets from 'read-excel-file/universal';
import { InputError } from '../../../kernels/support/errors.ts';
import { figure, listed } from '../../../kernels/support/text.ts';
import type { Grid, Points } from '../../../kernels/values.ts';
import { utf8 } from '../../encoding.ts';
import { walkXml } from '../decoding/xml.ts';
import type { Archive } from '../decoding/zip.ts';
import { damaged, quoted, type ReadContext } from '../reader.ts';
import { readTable } from './table.ts';

const MOST_CELLS = 20_000_000;
const PART = /^xl\/(workbook|styles|sharedStrings|worksheets\/[^/]+|_rels\/workbook)\.xml(\.rels)?$/;

/** The library fills a whole rectangle, which one far cell can make huge. Returns how many cells that takes. */
async function cellsIn(sheet: Uint8Array, context: ReadContext): Promise<number> {
  let [rows, columns] = [0, 1];
  const open = (name: string, { r = '' }: { r?: string }) => {
    if (name !== 'c' && name !== 'row') return;
    rows = Math.max(rows, Number(r.replaceAll(/\D/g, '')));
    const letters = r.match(/\D/g) ?? [];
    columns = Math.max(
      columns,
      letters.reduce((column, letter) => 26 * column + letter.charCodeAt(0) - 64, 0),
    );
  };
  await walkXml(sheet, { open }, context.progress);
  return rows * columns;
}

/** The parts that matter, unpacked within our limits and stored, so that the library starts no workers to inflate them. */
async function storedWorkbook(archive: Archive, context: ReadContext): Promise<ArrayBuffer> {
  const parts = [...archive].filter(([path]) => PART.test(path)).map(([path, unpack]) => [path, unpack()] as const);
  let cells = 0;
  for (const [path, bytes] of parts) if (path.includes('/worksheets/')) cells += await cellsIn(bytes, context);
  if (!(cells <= MOST_CELLS))
    throw new InputError(`The workbook spans over ${figure(MOST_CELLS)} cells. Save its sheet of points as CSV.`);
  return zipSync(Object.fromEntries(parts), { level: 0 }).buffer;
}

function cellText(cell: unknown): string {
  if (cell instanceof Date) return 'date';
  if (typeof cell === 'string') return cell.replaceAll(/[\t\r\n]+/g, ' ');
  return typeof cell === 'number' || typeof cell === 'boolean' ? String(cell) : '';
}

export async function readWorkbook(archive: Archive, context: ReadContext): Promise<Points | Grid> {
  const sheets = await readSheets(await storedWorkbook(archive, context)).catch(() => {
    throw damaged('The workbook cannot be decoded');
  });
  const rowsOfNumbers = ({ data }: (typeof sheets)[number]) =>
    data.filter((row) => row.filter((cell) => /^[-+−]?[.,]?\d/.test(cellText(cell))).length >= 3).length;
  const [chosen, ...others] = sheets
    .filter((sheet) => rowsOfNumbers(sheet) > 0)
    .sort((a, b) => rowsOfNumbers(b) - rowsOfNumbers(a));
  if (!chosen)
    throw new InputError('No sheet of the workbook has a row of three numbers. Give x, y and z a column each.');
  if (others.length > 0) {
    const names = listed(
      others.slice(0, 5).map(({ sheet }) => quoted(sheet)),
      'or',
    );
    context.warn(
      `Only the longest sheet, ${quoted(chosen.sheet)}, was read. To read ${names}, save that sheet by itself.`,
    );
  }
  return readTable(utf8(chosen.data.map((row) => row.map(cellText).join('\t')).join('\n')), context);
}
