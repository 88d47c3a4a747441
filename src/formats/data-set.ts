// Which files belong together, by their names alone: in a folder, in a zip, or dropped on the editor.

import { InputError } from '../kernels/support/errors.ts';
import { counted, listed } from '../kernels/support/text.ts';
import { familyOf } from './input-formats.ts';
import { baseName, groupsOf, innerExtension, seriesOf } from './readers/names.ts';
import { quoted } from './readers/reader.ts';

const CLUTTER = /(^|[/\\])(\.[^./\\]|__MACOSX[/\\]|(thumbs\.db|desktop\.ini|dicomdir|(readme|licen[cs]e)(\.\w+)?)$)/i;
/** These are as often notes on the data beside them. */
const MAYBE_NOTES = ['.txt', '.json', '.csv', '.xlsx'];

/** Sorted so that slice-2 comes before slice-10. */
export function inNaturalOrder<T>(items: readonly T[], nameOf: (item: T) => string): T[] {
  // Intl is slow to start.
  if (items.length < 2) return [...items];
  const { compare } = new Intl.Collator('en', { numeric: true });
  return items.toSorted((a, b) => compare(nameOf(a), nameOf(b)));
}

/** DICOM files are often named by a bare number, or by one with dots in it. */
const isNumbered = (name: string): boolean => /^(\.\d+)?$/.test(innerExtension(name)) && /\d/.test(baseName(name));
const folderOf = (path: string): string => path.slice(0, path.length - baseName(path).length);
/** What a header and its samples share. */
const pairNameOf = (path: string): string => path.toLowerCase().replace(/(\.[a-z]+)?(\.gz)?$/, '');

/** Each data set among some paths, in natural order: the slices of one kind in one folder, a header with its samples, or a file alone. */
export function dataSetsAmong(paths: readonly string[]): string[][] {
  const sorted = inNaturalOrder(paths, String);
  const slices = new Set(sorted.filter((path) => familyOf(path) === 'slice' || isNumbered(path)));
  const kindOf = (path: string) => (isNumbered(path) ? '' : innerExtension(path).slice(0, 3));
  const headers = sorted.filter((path) => familyOf(path) === 'header');
  const rest = sorted.filter((path) => !slices.has(path) && !headers.includes(path));
  const pairs = headers.map((header) => {
    const raws = rest.filter((path) => familyOf(path) === 'raw');
    const namesakes = (raws.length > 0 ? raws : rest).filter((path) => pairNameOf(path) === pairNameOf(header));
    return [header, ...(namesakes.length > 0 || headers.length > 1 ? namesakes : raws)];
  });
  const alone = rest.filter((path) => !pairs.some((pair) => pair.includes(path))).map((path) => [path]);
  return [...groupsOf([...slices], (path) => folderOf(path) + kindOf(path)), ...pairs, ...alone];
}

/** 3 for what is surely data, less for what may be a note or a preview, and 0 for what is not read. */
function rankOf(set: readonly string[]): number {
  const [family, extension] = [familyOf(set[0]), innerExtension(set[0])];
  if (family === 'slice' || isNumbered(set[0])) {
    const isSeries = groupsOf(set, seriesOf)[0].length > 2 || (family !== 'slice' && set.length > 2);
    return isSeries || /^\.(tif|d|ima)/.test(extension) ? 3 : 1;
  }
  return family === undefined ? 0 : MAYBE_NOTES.includes(extension) ? 2 : 3;
}

/** The one data set in a folder or an archive, without the notes, previews and hidden files beside it. */
export function theDataSet(paths: readonly string[], remedy: string): string[] {
  const sets = dataSetsAmong(paths.filter((path) => !CLUTTER.test(path))).map((set) => ({ set, rank: rankOf(set) }));
  if (sets.length === 0) throw new InputError(`It holds no data file. ${remedy}`);
  const best = sets.reduce((most, { rank }) => Math.max(most, rank), 0);
  const found = sets.filter(({ rank }) => rank === best).map(({ set }) => set);
  if (found.length === 1) return found[0];
  const names = found
    .slice(0, 4)
    .map(([first, ...more]) => quoted(first) + (more.length > 0 ? ` with ${counted(more.length, 'more file')}` : ''));
  throw new InputError(
    `It holds ${found.length} data sets, not one: ${listed(found.length > 4 ? [...names, 'others'] : names, 'and')}. ${remedy}`,
  );
}
