// Points in JSON: a list of them, alone or under a key, or a list for each axis. Faces and struts may come with them.

import { InputError } from '../../../kernels/support/errors.ts';
import { figure } from '../../../kernels/support/text.ts';
import type { Surface } from '../../../kernels/values.ts';
import { textOf } from '../../encoding.ts';
import { PROGRESS_MASK, quoted, type ReadContext } from '../reader.ts';
import { Faces, NumberList, positionsFor, surfaceOf } from './surface.ts';

const MOST_BYTES = 2 ** 28;
const KEYS = {
  points: ['points', 'vertices', 'verts', 'positions', 'coordinates', 'coords', 'xyz', 'nodes', 'data'],
  faces: ['faces', 'triangles', 'indices', 'cells'],
  struts: ['struts', 'edges', 'beams', 'lines'],
};
const EXPECTED = 'Give a list of [x, y, z] or of {"x": …, "y": …, "z": …}, alone or under the key "points".';
/** A graph of Porosheet's own has nodes too, and says what it is. */
const GRAPH_MARK = /"porosheet-graph"|"links"\s*:/;

const isList = (value: unknown): value is unknown[] => Array.isArray(value);
const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !isList(value);

/** Whether the text of a .json file is data to load, rather than a graph to open. */
export function isJsonData(text: string): boolean {
  const names = [...KEYS.points.filter((key) => key !== 'nodes'), ...KEYS.struts, 'x'];
  return (
    !GRAPH_MARK.test(text) &&
    new RegExp(`^\\s*\\[\\s*[[{\\d-]|:\\s*\\[\\s*\\[|"(${names.join('|')})"\\s*:`, 'i').test(text)
  );
}

/** The value under the first of some keys, in any letter case. */
function under(record: unknown, keys: readonly string[]): unknown {
  if (!isRecord(record)) return undefined;
  for (const key of keys) {
    const found = key in record ? key : Object.keys(record).find((name) => name.toLowerCase() === key);
    if (found !== undefined) return record[found];
  }
  return undefined;
}

function parsed(bytes: Uint8Array): unknown {
  if (bytes.length > MOST_BYTES)
    throw new InputError(`JSON is read up to ${MOST_BYTES / 2 ** 20} MiB. Save the points as CSV, PLY or NPY.`);
  // Python writes these words, which JSON lacks.
  const text = textOf(bytes, 0, bytes.length)
    .replaceAll(/-?\bInfinity\b|\bNaN\b/g, 'null')
    .trim();
  // JSON Lines has a value on each line.
  for (const form of [() => text, () => `[${text.replaceAll(/(?<=[\]}]),?\s*[\r\n]\s*/g, ',')}]`]) {
    try {
      return JSON.parse(form());
    } catch {}
  }
  throw new InputError(
    'The text is not valid JSON. Take out any comments, code fences or commas before a closing bracket, and save it as UTF-8. If it is cut short, copy it again.',
  );
}

/** A flat list cut into rows; a list of rows as it is. */
function inRows(list: unknown[], width: number): unknown[] {
  if (typeof list[0] !== 'number') return list;
  if (list.length % width !== 0)
    throw new InputError(
      `A flat list of ${figure(list.length)} numbers does not come in sets of ${width}. ${EXPECTED}`,
    );
  return Array.from({ length: list.length / width }, (_, row) => list.slice(width * row, width * (row + 1)));
}

function pointListIn(root: unknown): unknown[] {
  const tables = isRecord(root)
    ? Object.values(root).filter((value) => isList(value) && typeof value[0] === 'object')
    : [];
  const held = under(root, KEYS.points) ?? (tables.length === 1 ? tables[0] : root);
  if (isList(held)) return inRows(held, 3);
  // pandas keys each column by its row numbers.
  const [x, y, z] = ['x', 'y', 'z']
    .map((axis) => under(held, [axis]))
    .map((column) => (isRecord(column) ? Object.values(column) : column));
  if (!isList(x) || !isList(y) || !isList(z)) throw new InputError(`The JSON holds no list of points. ${EXPECTED}`);
  if (x.length !== y.length || x.length !== z.length)
    throw new InputError('The lists of x, y and z differ in length. Check what was exported.');
  return x.map((_, i) => [x[i], y[i], z[i]]);
}

function positionsIn(root: unknown, context: ReadContext): Float64Array {
  const list = pointListIn(root);
  const positions = positionsFor(list.length);
  const headings = under(root, ['columns']);
  const named = isList(headings)
    ? ['x', 'y', 'z'].map((axis) =>
        headings.findIndex((name) => typeof name === 'string' && name.toLowerCase() === axis),
      )
    : [-1];
  const columns = named.includes(-1) ? [0, 1, 2] : named;
  if (isList(list[0]) && list[0].length > 3 && columns !== named) {
    if (list.length === 3 || list[0].length > 12)
      throw new InputError(
        `The JSON holds ${figure(list.length)} lists of ${figure(list[0].length)} values, which are not points. ${EXPECTED}`,
      );
    context.warn(`Each point has ${list[0].length} values. The first three were taken for x, y and z.`);
  }
  list.forEach((item, i) => {
    if ((i & PROGRESS_MASK) === 0) context.progress(i / list.length);
    const point = under(item, ['position', 'pos', 'point', 'xyz', 'coordinates']) ?? item;
    for (let axis = 0; axis < 3; axis++) {
      const value = isList(point) ? point[columns[axis]] : under(point, ['xyz'[axis]]);
      const number = typeof value === 'string' && value.trim() !== '' ? Number(value) : value;
      if (value !== null && (typeof number !== 'number' || Number.isNaN(number)))
        throw new InputError(`Item ${figure(i + 1)} of the list has no number for ${'xyz'[axis]}. ${EXPECTED}`);
      positions[3 * i + axis] = typeof number === 'number' ? number : NaN;
    }
  });
  return positions;
}

/** Lists of vertex numbers, which count from 0. */
function indexListsIn(root: unknown, keys: readonly string[], width: number, vertices: number): number[][] {
  const list = under(root, keys);
  return (isList(list) ? inRows(list, width) : []).map((item, i) => {
    const isVertex = (vertex: unknown): vertex is number =>
      typeof vertex === 'number' && vertex >>> 0 === vertex && vertex < vertices;
    if (isList(item) && item.length >= width && item.every(isVertex)) return item;
    throw new InputError(
      `Item ${figure(i + 1)} of the ${keys[0]}, ${quoted(JSON.stringify(item))}, is not a list of vertex numbers. Count them from 0 to ${figure(vertices - 1)}.`,
    );
  });
}

export function readJson(bytes: Uint8Array, context: ReadContext): Surface {
  const root = parsed(bytes);
  const positions = positionsIn(root, context);
  const [faces, struts] = [new Faces(), new NumberList(Uint32Array)];
  for (const corners of indexListsIn(root, KEYS.faces, 3, positions.length / 3)) faces.add(corners);
  for (const ends of indexListsIn(root, KEYS.struts, 2, positions.length / 3)) struts.pushLinks(ends);
  return surfaceOf(positions, faces.triangulate(positions, context), context, struts.values);
}
