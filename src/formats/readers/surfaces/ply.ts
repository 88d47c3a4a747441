// PLY: a text header that declares elements and their properties, then the elements as text or binary.

import { InputError } from '../../../kernels/support/errors.ts';
import { checkLimit } from '../../../kernels/support/limits.ts';
import { figure } from '../../../kernels/support/text.ts';
import type { Surface } from '../../../kernels/values.ts';
import { viewOf } from '../../encoding.ts';
import { type ScalarType, typeNamed } from '../decoding/scalars.ts';
import { Scanner } from '../decoding/scanner.ts';
import { countFrom, damaged, PROGRESS_MASK, quoted, type ReadContext, requireBytes, TOO_MANY } from '../reader.ts';
import { Faces, NumberList, positionsFor, positionsFrom, surfaceOf } from './surface.ts';

const AXES = ['x', 'y', 'z'];
const ENDS = ['vertex1', 'vertex2'];

interface Property {
  readonly type: ScalarType;
  /** For a list, the type of its length. */
  readonly lengthType?: ScalarType;
  /** The coordinate that it holds, or −1. */
  readonly axis: number;
  readonly holdsCorners: boolean;
  /** Whether it holds an end of an edge, or a list of them. */
  readonly holdsEnds: boolean;
}

interface Element {
  readonly name: string;
  readonly count: number;
  readonly properties: Property[];
}

/** The numbers of the body, in order. */
interface Body {
  begin(item: number, element: Element): void;
  read(type: ScalarType): number;
  end(): void;
}

function propertyOf(words: string[], element: string, little: boolean): Property {
  if (words[0] !== 'list') {
    return {
      type: typeNamed(words[0], little),
      axis: element === 'vertex' ? AXES.indexOf(words[1]) : -1,
      holdsCorners: false,
      holdsEnds: element === 'edge' && ENDS.includes(words[1]),
    };
  }
  const holdsVertices = /^vertex_ind(ex|ices)$/.test(words[3]);
  const [holdsCorners, holdsEnds] = [/^(face|tristrips)$/, /^edge$/].map((name) => holdsVertices && name.test(element));
  return {
    type: typeNamed(words[2], little),
    lengthType: typeNamed(words[1], little),
    axis: -1,
    holdsCorners,
    holdsEnds,
  };
}

function readHeader(scanner: Scanner): { format: string; elements: Element[] } {
  const elements: Element[] = [];
  let format = '';
  while (scanner.nextLine()) {
    const [keyword, ...words] = scanner.words().map((word) => word.toLowerCase());
    const element = elements.at(-1);
    // Stray lines are common and harmless, but a garbled declaration would shift all the data.
    if (/.(element|property)|(element|property)./.test(keyword))
      throw damaged(`The PLY header has the garbled keyword ${quoted(keyword)}`);
    if (keyword === 'format') format = words[0] ?? '';
    else if (keyword === 'element')
      elements.push({ name: words[0], count: countFrom(words[1], 'count of an element'), properties: [] });
    else if (keyword === 'property')
      element?.properties.push(propertyOf(words, element.name, format !== 'binary_big_endian'));
    else if (keyword === 'end_header') {
      if (!/^(ascii|binary_(little|big)_endian)$/.test(format))
        throw damaged(`The PLY header has the unknown format ${quoted(format)}`);
      return { format, elements: elements.filter(({ count, properties }) => count > 0 && properties.length > 0) };
    }
  }
  throw damaged('There is no PLY header that ends in "end_header"');
}

/** The bytes of one binary item whose lists are empty. */
function leastSize(properties: readonly Property[]): number {
  return properties.reduce((sum, { type, lengthType }) => sum + (lengthType ?? type).size, 0);
}

function textBody(scanner: Scanner): Body {
  return {
    begin: (item, { count, name }) =>
      scanner.requireLine(item, count, name === 'vertex' ? 'vertices' : 'items of an element'),
    read: () => scanner.number(),
    end() {
      if (scanner.skipWord()) throw scanner.unexpected('the end of the line');
    },
  };
}

/** Text whose lines do not follow its items, which the format allows. */
function flowingBody(scanner: Scanner): Body {
  return {
    begin() {},
    read() {
      scanner.hasMore();
      return scanner.number();
    },
    end() {},
  };
}

class BinaryBody implements Body {
  readonly view: DataView;
  at: number;
  readonly #context: ReadContext;

  constructor(bytes: Uint8Array, start: number, context: ReadContext) {
    this.view = viewOf(bytes);
    this.at = start;
    this.#context = context;
  }

  begin(item: number): void {
    if ((item & PROGRESS_MASK) === 0) this.#context.progress(this.at / this.view.byteLength);
  }

  read({ get, size, little }: ScalarType): number {
    if (this.at + size > this.view.byteLength) throw damaged('The data ends before the last element of the PLY header');
    this.at += size;
    return get(this.view, this.at - size, little);
  }

  end(): void {}

  /** The positions in an element of fixed size, with no visit to its other properties. */
  positions({ count, properties }: Element): Float64Array {
    const stride = leastSize(properties);
    requireBytes(count * stride, this.view.byteLength - this.at, `${figure(count)} vertices`);
    const runs = AXES.map((_, axis) => {
      const place = properties.findIndex((property) => property.axis === axis);
      return { type: properties[place].type, offset: this.at + leastSize(properties.slice(0, place)), stride };
    });
    this.at += count * stride;
    return positionsFrom(this.view, runs, count, this.#context);
  }
}

/** −1 starts a new strip. */
function readStrips(body: Body, type: ScalarType, length: number, faces: Faces): void {
  let strip: number[] = [];
  for (let i = 0; i <= length; i++) {
    const vertex = i < length ? body.read(type) : -1;
    if (vertex >= 0) strip.push(vertex);
    else {
      faces.addStrip(strip);
      strip = [];
    }
  }
}

interface Shapes {
  positions: Float64Array;
  readonly faces: Faces;
  readonly struts: NumberList<Uint32Array>;
}

function readElement(body: Body, element: Element, { positions, faces, struts }: Shapes): void {
  const ends: number[] = [];
  for (let item = 0; item < element.count; item++) {
    body.begin(item, element);
    for (const { type, lengthType, axis, holdsCorners, holdsEnds } of element.properties) {
      const value = body.read(lengthType ?? type);
      if (axis >= 0) positions[3 * item + axis] = value;
      else if (holdsEnds)
        for (let i = 0; i < (lengthType ? value : 1); i++) ends.push(lengthType ? body.read(type) : value);
      else if (!lengthType) continue;
      else if (!holdsCorners) for (let i = 0; i < value; i++) body.read(type);
      else if (element.name === 'tristrips') readStrips(body, type, value, faces);
      else {
        faces.open(value);
        for (let i = 0; i < value; i++) faces.corner(body.read(type));
      }
    }
    body.end();
    if (ends.length === 0) continue;
    if (ends.some((vertex) => vertex >>> 0 !== vertex)) throw damaged('An edge names a vertex that cannot exist');
    struts.pushLinks(ends.splice(0));
  }
}

function readBody(body: Body, elements: readonly Element[], vertices: Element): Shapes {
  const packed = body instanceof BinaryBody && vertices.properties.every(({ lengthType }) => !lengthType);
  const shapes = {
    positions: positionsFor(packed ? 0 : vertices.count),
    faces: new Faces(),
    struts: new NumberList(Uint32Array),
  };
  for (const element of elements) {
    if (element === vertices && packed) shapes.positions = body.positions(element);
    else readElement(body, element, shapes);
  }
  return shapes;
}

/** A line for each item, or else numbers in any layout, if there are just as many as the header declares. */
function readText(scanner: Scanner, elements: readonly Element[], vertices: Element): Shapes {
  const start = scanner.at;
  try {
    return readBody(textBody(scanner), elements, vertices);
  } catch (fault) {
    if (!(fault instanceof InputError)) throw fault;
    let lines = 0;
    for (scanner.at = start; scanner.nextLine();) lines++;
    if (lines === elements.reduce((sum, { count }) => sum + count, 0)) throw fault;
    scanner.at = start;
    try {
      const shapes = readBody(flowingBody(scanner), elements, vertices);
      if (!scanner.hasMore()) return shapes;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    throw fault;
  }
}

export function readPly(bytes: Uint8Array, context: ReadContext): Surface {
  const scanner = new Scanner(bytes, context.progress);
  const { format, elements } = readHeader(scanner);
  const [text, start] = [format === 'ascii', scanner.bodyStart()];
  const [vertices, ...more] = elements.filter(({ name }) => name === 'vertex');
  if (more.length > 0) throw damaged('The PLY header declares its vertices twice');
  if (!vertices || !AXES.every((_, axis) => vertices.properties.some((property) => property.axis === axis))) {
    throw new InputError('The file holds no vertices with x, y and z. Check what was exported.');
  }
  let needed = text ? -1 : 0;
  for (const { name, count, properties } of elements) {
    if (name === 'face') checkLimit('triangles', count, TOO_MANY);
    needed += count * (text ? 2 * properties.length : leastSize(properties));
  }
  requireBytes(needed, bytes.length - start, `the ${figure(vertices.count)} vertices and all else in the header`);

  const binary = text ? undefined : new BinaryBody(bytes, start, context);
  const { positions, faces, struts } = binary
    ? readBody(binary, elements, vertices)
    : readText(scanner, elements, vertices);
  // A few bytes may be a closing line end; more than that means wrong counts, or a transfer in text mode.
  if (binary ? bytes.length - binary.at > 2 : scanner.nextLine()) {
    context.warn('The file holds more data than its PLY header declares; the rest was left out.');
  }
  return surfaceOf(positions, faces.triangulate(positions, context), context, struts.values);
}
