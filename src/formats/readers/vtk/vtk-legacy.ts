// VTK's legacy files, as text or big-endian binary: structured points, and polygonal data.

import { checkLimit } from '../../../kernels/support/limits.ts';
import type { Grid, Surface } from '../../../kernels/values.ts';
import { lineEnd, nextLineAt } from '../../encoding.ts';
import { typeNamed } from '../decoding/scalars.ts';
import { Scanner } from '../decoding/scanner.ts';
import { countFrom, damaged, quoted, type ReadContext, requireBytes, TOO_MANY } from '../reader.ts';
import { doublesOf, type Numbers, numbersFrom } from '../volumes/array.ts';
import { checkDirections } from '../volumes/spacing.ts';
import { type CellKind, type ImageArray, imageGrid, otherDataSet, PolyData } from './vtk-shapes.ts';

const CELL_KINDS = new Map<string, CellKind>([
  ['LINES', 'lines'],
  ['POLYGONS', 'polygons'],
  ['TRIANGLE_STRIPS', 'strips'],
]);
/** Values a point or cell, for the attributes whose keyword fixes them. */
const COMPONENTS = new Map(
  Object.entries({ VECTORS: 3, NORMALS: 3, TENSORS: 9, TENSORS6: 6, GLOBAL_IDS: 1, PEDIGREE_IDS: 1 }),
);

/** Lines of keywords, with arrays between them. */
class Sections {
  readonly isBinary: boolean;
  readonly #scanner: Scanner;

  constructor(bytes: Uint8Array, context: ReadContext) {
    // After the line of the version comes a title, which may be empty.
    this.#scanner = new Scanner(bytes.subarray(nextLineAt(bytes, nextLineAt(bytes, 0))), context.progress);
    const [format] = this.line();
    if (format !== 'ASCII' && format !== 'BINARY')
      throw damaged('The third line of the VTK file is neither ASCII nor BINARY');
    this.isBinary = format === 'BINARY';
  }

  /** The words of the next line, the first in upper case unless it is a name. None at the end of the file. */
  line(isNamed = false): string[] {
    const scanner = this.#scanner;
    const [first, ...words] = scanner.hasMore() ? scanner.words() : [];
    if (first !== 'METADATA') return first === undefined ? [] : [isNamed ? first : first.toUpperCase(), ...words];
    // It ends with an empty line.
    do scanner.at = nextLineAt(scanner.bytes, scanner.at);
    while (lineEnd(scanner.bytes, scanner.at) > scanner.at);
    return this.line(isNamed);
  }

  /** Passes over the next line if it starts with a keyword, and gives its words. */
  optional(keyword: string): string[] | undefined {
    const { at } = this.#scanner;
    const words = this.line();
    if (words[0] === keyword) return words;
    this.#scanner.at = at;
    return undefined;
  }

  array(count: number, typeName: string | undefined): Numbers {
    const scanner = this.#scanner;
    if (!this.isBinary) return numbersFrom(scanner, count);
    const type = typeNamed(typeName?.replace(/^vtkIdType$/i, 'int').replace(/^vtktype/i, ''), false);
    const start = nextLineAt(scanner.bytes, scanner.at);
    requireBytes(count * type.size, scanner.bytes.length - start, 'an array');
    scanner.at = start + count * type.size;
    return { type, bytes: scanner.bytes.subarray(start, scanner.at) };
  }

  /** The arrays of a FIELD. Those of text, which only describe the data, are passed over. */
  field(arrays: string | undefined): { name: string; components: number; numbers: Numbers }[] {
    const found = [];
    for (let left = countFrom(arrays, 'count of arrays'); left > 0; left--) {
      const [name, ...words] = this.line(true);
      const [components, tuples] = [words[0], words[1]].map((word) => countFrom(word, 'size of an array'));
      if (words[2] !== 'string') found.push({ name, components, numbers: this.array(components * tuples, words[2]) });
      else this.#skipTexts(components * tuples);
    }
    return found;
  }

  #skipTexts(count: number): void {
    const scanner = this.#scanner;
    const { bytes } = scanner;
    let at = nextLineAt(bytes, scanner.at);
    // In binary, the top two bits of a text's first byte say whether its length takes one byte or two.
    for (let text = 0; text < count && at < bytes.length; text++) {
      if (!this.isBinary) at = nextLineAt(bytes, at);
      else at += bytes[at] >> 6 === 3 ? 1 + (bytes[at] & 63) : 2 + (((bytes[at] & 63) << 8) | bytes[at + 1]);
    }
    scanner.at = at;
  }
}

const unexpected = (keyword: string) => damaged(`The VTK file has ${quoted(keyword)} where a keyword belongs`);

function imageIn(sections: Sections, context: ReadContext): Grid {
  const vectors: Record<string, number[]> = { DIMENSIONS: [], ORIGIN: [0, 0, 0], SPACING: [1, 1, 1], DIRECTION: [] };
  const arrays: ImageArray[] = [];
  let [tuples, onCells] = [0, false];
  const add = (name: string, components: number, numbers: Numbers, isActive = false) => {
    if (tuples > 0) arrays.push({ name, components, onCells, isActive, read: () => numbers });
  };
  for (let line = sections.line(); line.length > 0; line = sections.line()) {
    const [keyword, name, type] = [line[0].replace('ASPECT_RATIO', 'SPACING'), line[1], line[2]];
    const fixed = COMPONENTS.get(keyword);
    const bytes = (components: number, count = tuples) => sections.array(components * count, 'unsigned_char');
    if (Object.hasOwn(vectors, keyword)) vectors[keyword] = line.slice(1).map(Number);
    else if (/^(POINT|CELL)_DATA$/.test(keyword))
      [tuples, onCells] = [countFrom(name, 'count of values'), keyword === 'CELL_DATA'];
    else if (keyword === 'FIELD')
      for (const array of sections.field(type)) add(array.name, array.components, array.numbers);
    else if (keyword === 'LOOKUP_TABLE') bytes(4, countFrom(type, 'size of a table'));
    else if (keyword === 'COLOR_SCALARS') {
      const components = countFrom(type, 'count of components');
      const numbers = bytes(components);
      // As text, bytes are written as fractions of 255.
      const restored = () => ({
        ...numbers,
        bytes: new Uint8Array(doublesOf(numbers).map((share) => Math.round(255 * share)).buffer),
      });
      add(name, components, sections.isBinary ? numbers : restored(), true);
    } else if (keyword === 'SCALARS') {
      const components = countFrom(line[3] ?? '1', 'count of components');
      sections.optional('LOOKUP_TABLE');
      add(name, components, sections.array(components * tuples, type), true);
    } else if (fixed) add(name, fixed, sections.array(fixed * tuples, type));
    else throw unexpected(keyword);
  }
  checkDirections(vectors.DIRECTION, context);
  return imageGrid({ sizes: vectors.DIMENSIONS, origin: vectors.ORIGIN, steps: vectors.SPACING, arrays }, context);
}

/** The vertices of all cells, and where each cell ends. Before version 5, each began with its count. */
function cellsIn(sections: Sections, [cells, size]: readonly number[]): [vertices: Float64Array, ends: Float64Array] {
  checkLimit('triangles', cells - 1, TOO_MANY);
  const offsets = sections.optional('OFFSETS');
  if (offsets) {
    const ends = doublesOf(sections.array(cells, offsets[1])).subarray(1);
    return [doublesOf(sections.array(size, sections.optional('CONNECTIVITY')?.[1])), ends];
  }
  const list = doublesOf(sections.array(size, 'int'));
  const ends = new Float64Array(Math.min(cells, size));
  let [at, out] = [0, 0];
  for (let cell = 0; cell < cells; cell++) {
    const count = list[at++];
    if (count >>> 0 !== count || at + count > size) throw damaged('The cells do not fit in their list');
    for (const end = at + count; at < end;) list[out++] = list[at++];
    ends[cell] = out;
  }
  return [list.subarray(0, out), ends];
}

function surfaceIn(sections: Sections, context: ReadContext): Surface {
  const data = new PolyData(context);
  for (let line = sections.line(); line.length > 0 && !/^(POINT|CELL)_DATA$/.test(line[0]); line = sections.line()) {
    const [keyword, ...words] = line;
    const kind = CELL_KINDS.get(keyword);
    if (keyword === 'FIELD') sections.field(words[1]);
    else if (keyword === 'POINTS') {
      const count = countFrom(words[0], 'count of points');
      checkLimit('points', count, TOO_MANY);
      data.addPoints(doublesOf(sections.array(3 * count, words[1])));
    } else if (kind || keyword === 'VERTICES') {
      const cells = cellsIn(
        sections,
        [words[0], words[1]].map((word) => countFrom(word, 'count of cells')),
      );
      if (kind) data.addCells(kind, ...cells);
    } else throw unexpected(keyword);
  }
  return data.surface();
}

export function readLegacyVtk(bytes: Uint8Array, context: ReadContext): Grid | Surface {
  const sections = new Sections(bytes, context);
  const [keyword = '', type = ''] = sections.line();
  if (keyword !== 'DATASET') throw unexpected(keyword);
  if (type.toUpperCase() === 'STRUCTURED_POINTS') return imageIn(sections, context);
  if (type.toUpperCase() === 'POLYDATA') return surfaceIn(sections, context);
  throw otherDataSet(type);
}
