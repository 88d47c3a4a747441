// The Point Cloud Library's PCD: a text header, then points as text, as records, or field by field under LZF.

import { InputError } from '../../../kernels/support/errors.ts';
import { checkLimit } from '../../../kernels/support/limits.ts';
import { counted } from '../../../kernels/support/text.ts';
import type { Points } from '../../../kernels/values.ts';
import { viewOf } from '../../encoding.ts';
import { scalarType } from '../decoding/scalars.ts';
import { Scanner } from '../decoding/scanner.ts';
import { countFrom, damaged, quoted, type ReadContext, requireBytes, TOO_MANY } from '../reader.ts';
import { pointsOf, positionsFor, positionsFrom } from './surface.ts';

/** Three bytes of LZF give at most 264. */
const LZF_MOST_GAIN = 88;

interface Field {
  readonly axis: number;
  readonly code: string;
  readonly count: number;
  readonly bytes: number;
}

function readHeader(scanner: Scanner): { fields: Field[]; points: number; storage: string } {
  const header = new Map<string, string[]>();
  while (!header.has('data')) {
    if (!scanner.nextLine() || header.size > 100) throw damaged('There is no PCD header that ends in a DATA line');
    const [keyword, ...words] = scanner.words().map((word) => word.toLowerCase());
    header.set(keyword, words);
  }
  const entry = (keyword: string, place = 0) => header.get(keyword)?.[place];
  const fields = (header.get('fields') ?? header.get('columns') ?? []).map((name, place) => {
    const size = countFrom(entry('size', place) ?? '4', 'size of a field');
    const count = countFrom(entry('count', place) ?? '1', 'count of a field');
    return {
      axis: count ? ['x', 'y', 'z'].indexOf(name) : -1,
      code: `${entry('type', place) ?? 'f'}${size}`,
      count,
      bytes: size * count,
    };
  });
  if (![0, 1, 2].every((axis) => fields.some((field) => field.axis === axis))) {
    throw new InputError('The PCD header has no fields x, y and z. Export the points with their coordinates.');
  }
  const points = header.has('points')
    ? countFrom(entry('points'), 'count of points')
    : countFrom(entry('width'), 'width') * countFrom(entry('height') ?? '1', 'height');
  return { fields, points, storage: entry('data') ?? '' };
}

function readText(scanner: Scanner, fields: readonly Field[], points: number, context: ReadContext): Float64Array {
  requireBytes(2 * points * fields.length, scanner.bytes.length - scanner.at, counted(points, 'point'));
  const positions = positionsFor(points);
  for (let point = 0; point < points; point++) {
    scanner.requireLine(point, points, 'points');
    for (const { axis, count } of fields) {
      if (axis >= 0) positions[3 * point + axis] = scanner.number();
      for (let i = axis >= 0 ? 1 : 0; i < count; i++) if (!scanner.skipWord()) throw scanner.unexpected('a number');
    }
  }
  if (scanner.nextLine()) context.warn('The file holds more lines than its header declares; the rest was left out.');
  return positions;
}

/** The first `length` bytes that LZF data stands for: runs of literals, and copies of earlier output. */
function expandLzf(packed: Uint8Array, length: number, context: ReadContext): Uint8Array {
  const bytes = new Uint8Array(length);
  for (let at = 0, out = 0, reported = 0; out < length;) {
    if (out >= reported) {
      context.progress(out / length);
      reported += 2 ** 20;
    }
    const control = packed[at++];
    if (control < 32) for (let i = 0; i <= control; i++) bytes[out++] = packed[at++];
    else {
      const run = 2 + (control >> 5) + (control >> 5 === 7 ? packed[at++] : 0);
      const back = 1 + ((control & 31) << 8) + packed[at++];
      if (back > out) throw damaged('The compressed points refer to data before their start');
      for (let i = 0; i < run; i++, out++) bytes[out] = bytes[out - back];
    }
    if (at > packed.length) throw damaged('The compressed points end early');
  }
  return bytes;
}

const bytesOf = (fields: readonly Field[]): number => fields.reduce((sum, field) => sum + field.bytes, 0);

function expandFields(body: Uint8Array, fields: readonly Field[], points: number, context: ReadContext): Uint8Array {
  requireBytes(8, body.length, 'the sizes of the compressed points');
  const [packed, expanded] = [0, 4].map((at) => viewOf(body).getUint32(at, true));
  requireBytes(packed, body.length - 8, 'the compressed points');
  if (expanded !== points * bytesOf(fields) || expanded > LZF_MOST_GAIN * packed) {
    throw damaged(`The compressed data cannot hold ${counted(points, 'point')}`);
  }
  checkLimit('points', points, TOO_MANY);
  const wanted = fields.slice(0, fields.findLastIndex(({ axis }) => axis >= 0) + 1);
  return expandLzf(body.subarray(8, 8 + packed), points * bytesOf(wanted), context);
}

export function readPcd(bytes: Uint8Array, context: ReadContext): Points {
  const scanner = new Scanner(bytes, context.progress);
  const { fields, points, storage } = readHeader(scanner);
  if (storage === 'ascii') return pointsOf(readText(scanner, fields, points, context), context);
  const compressed = storage === 'binary_compressed';
  if (!compressed && storage !== 'binary') throw damaged(`The PCD header has the unknown storage ${quoted(storage)}`);
  const axes = [0, 1, 2].map((axis) => {
    const place = fields.findIndex((field) => field.axis === axis);
    const [type, before] = [scalarType(fields[place].code, true), bytesOf(fields.slice(0, place))];
    if (!type) throw damaged(`A coordinate has the unknown type ${quoted(fields[place].code)}`);
    return {
      type,
      offset: compressed ? before * points : before,
      stride: compressed ? fields[place].bytes : bytesOf(fields),
    };
  });
  let body = bytes.subarray(scanner.bodyStart());
  if (compressed) body = expandFields(body, fields, points, context);
  else requireBytes(points * bytesOf(fields), body.length, counted(points, 'point'));
  return pointsOf(positionsFrom(viewOf(body), axes, points, context), context);
}
