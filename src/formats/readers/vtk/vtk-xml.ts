// VTK's XML files: image data (.vti) and polygonal data (.vtp).

import { InputError } from '../../../kernels/support/errors.ts';
import { checkLimit, LIMITS } from '../../../kernels/support/limits.ts';
import type { Grid, Surface } from '../../../kernels/values.ts';
import { indexOfText, joined, textOf, utf8 } from '../../encoding.ts';
import { type Attributes, walkXml } from '../decoding/xml.ts';
import { countFrom, damaged, type ReadContext, TOO_MANY } from '../reader.ts';
import { doublesOf } from '../volumes/array.ts';
import { checkDirections } from '../volumes/spacing.ts';
import { type DataArray, numbersOf, type Storage } from './vtk-arrays.ts';
import { type CellKind, imageGrid, otherDataSet, PolyData } from './vtk-shapes.ts';

const CELL_KINDS: Readonly<Record<string, CellKind>> = { Lines: 'lines', Polys: 'polygons', Strips: 'strips' };

interface Element extends DataArray {
  readonly name: string;
  readonly children: Element[];
}

const childrenOf = (parent: Element | undefined, name: string): Element[] =>
  parent?.children.filter((child) => child.name === name) ?? [];
const arraysOf = (piece: Element, section: string): Element[] => childrenOf(childrenOf(piece, section)[0], 'DataArray');
const vectorOf = (text: string): number[] => text.trim().split(/\s+/).map(Number);

/** Raw bytes are not XML, so what is appended is cut off before the rest is parsed. */
function split(bytes: Uint8Array): [xml: Uint8Array, appended: Storage['appended']] {
  const tag = indexOfText(bytes, '<AppendedData');
  if (tag < 0) return [bytes, undefined];
  const start = indexOfText(bytes, '_', tag) + 1 || bytes.length;
  const isRaw = textOf(bytes, tag, Math.min(start, tag + 200)).includes('raw');
  return [joined([bytes.subarray(0, tag), utf8('</VTKFile>')]), { bytes: bytes.subarray(start), isRaw }];
}

async function rootOf(xml: Uint8Array, context: ReadContext): Promise<Element> {
  const path: Element[] = [{ name: '', attributes: {}, text: '', children: [] }];
  const visitor = {
    open(name: string, attributes: Attributes) {
      const element = { name, attributes, text: '', children: [] };
      path[path.length - 1].children.push(element);
      path.push(element);
    },
    close: () => void path.pop(),
    text: (text: string) => void (path[path.length - 1].text += text),
  };
  await walkXml(xml, visitor, context.progress);
  const [root] = childrenOf(path[0], 'VTKFile');
  if (!root) throw damaged('The XML has no VTKFile element');
  return root;
}

function imageIn(image: Element, storage: Storage, context: ReadContext): Grid {
  const [piece, ...others] = childrenOf(image, 'Piece');
  if (!piece) throw damaged('The VTK image has no piece');
  if (others.length > 0)
    throw new InputError('The VTK image is in several pieces. Open it in ParaView, and save it as one .vti.');
  const { WholeExtent = '', Origin = '0 0 0', Spacing = '1 1 1', Direction = '' } = image.attributes;
  const [extent, steps] = [vectorOf(piece.attributes.Extent ?? WholeExtent), vectorOf(Spacing)];
  checkDirections(vectorOf(Direction), context);
  const arrays = ['PointData', 'CellData'].flatMap((section) =>
    arraysOf(piece, section).map((array) => ({
      name: array.attributes.Name ?? '',
      components: countFrom(array.attributes.NumberOfComponents ?? '1', 'count of components'),
      onCells: section === 'CellData',
      isActive: childrenOf(piece, section)[0].attributes.Scalars === array.attributes.Name,
      read: (count: number) => numbersOf(array, count, storage, context),
    })),
  );
  const sizes = [0, 2, 4].map((at) => extent[at + 1] - extent[at] + 1);
  const origin = vectorOf(Origin).map((start, axis) => start + extent[2 * axis] * steps[axis]);
  return imageGrid({ sizes, origin, steps, arrays }, context);
}

function surfaceIn(data: Element, storage: Storage, context: ReadContext): Surface {
  const whole = new PolyData(context);
  const totals = { points: 0, cells: 0 };
  for (const piece of childrenOf(data, 'Piece')) {
    const countOf = (what: string) =>
      countFrom(piece.attributes[`NumberOf${what}`]?.trim() ?? '0', `count of ${what.toLowerCase()}`);
    const read = (section: string, count: number, name?: string) => {
      const array = arraysOf(piece, section).find(({ attributes }) => !name || attributes.Name === name);
      if (!array || !Number.isInteger(count) || count < 0 || count > 3 * LIMITS.triangles)
        throw damaged(`The ${section} of a piece are missing or miscounted`);
      return doublesOf(numbersOf(array, count, storage, context));
    };
    if (countOf('Points') === 0) continue;
    checkLimit('points', (totals.points += countOf('Points')), TOO_MANY);
    whole.addPoints(read('Points', 3 * countOf('Points')));
    for (const [section, kind] of Object.entries(CELL_KINDS)) {
      if (countOf(section) === 0) continue;
      checkLimit('triangles', (totals.cells += countOf(section)), TOO_MANY);
      const ends = read(section, countOf(section), 'offsets');
      whole.addCells(kind, read(section, ends[ends.length - 1], 'connectivity'), ends);
    }
  }
  return whole.surface();
}

export async function readVtkXml(bytes: Uint8Array, context: ReadContext): Promise<Grid | Surface> {
  const [xml, appended] = split(bytes);
  const root = await rootOf(xml, context);
  const { type = '' } = root.attributes;
  if (type !== 'ImageData' && type !== 'PolyData') throw otherDataSet(type);
  const [data] = childrenOf(root, type);
  if (!data) throw damaged(`The file has no ${type} element`);
  return (type === 'ImageData' ? imageIn : surfaceIn)(data, { file: root.attributes, appended }, context);
}
