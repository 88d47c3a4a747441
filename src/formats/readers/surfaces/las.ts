// ASPRS LAS 1.0 to 1.4. Every point record starts with x, y and z as integers, which the header scales and shifts.

import { vec3 } from '../../../kernels/geometry/lattice.ts';
import { counted, figure } from '../../../kernels/support/text.ts';
import type { Points } from '../../../kernels/values.ts';
import { viewOf } from '../../encoding.ts';
import { damaged, PROGRESS_MASK, type ReadContext, requireBytes } from '../reader.ts';
import { expandLaz, FLAGS_AT, isWithheld, type LasRecords } from './laz.ts';
import { pointsOf, positionsFor } from './surface.ts';

const AT = {
  minor: 25,
  start: 96,
  format: 104,
  size: 105,
  count: 107,
  scale: 131,
  shift: 155,
  bounds: 179,
  waveforms: 227,
  extended: 235,
  longCount: 247,
};
const [SHORTEST_HEADER, LONG_HEADER, SHORTEST_RECORD] = [227, 375, 20];
const COMPRESSED = 0xc0;

function recordsOf(view: DataView): LasRecords {
  requireBytes(SHORTEST_HEADER, view.byteLength, 'a LAS header');
  const isLong = view.getUint8(AT.minor) >= 4;
  const headerBytes = isLong ? LONG_HEADER : SHORTEST_HEADER;
  requireBytes(headerBytes, view.byteLength, 'a LAS header');
  const count = (isLong && Number(view.getBigUint64(AT.longCount, true))) || view.getUint32(AT.count, true);
  const [start, size] = [view.getUint32(AT.start, true), view.getUint16(AT.size, true)];
  if (start < headerBytes || size < SHORTEST_RECORD) throw damaged('The LAS header does not describe point records');
  return { count, start, size, format: view.getUint8(AT.format) & ~COMPRESSED };
}

/** How many records lie before the end of the file, or before what the header says follows them. */
function recordsHeld(view: DataView, { start, size }: LasRecords): number {
  const minor = view.getUint8(AT.minor);
  const fields = [AT.waveforms, AT.extended].filter(
    (at, i) => minor >= 3 + i && at + 8 <= Math.min(start, view.byteLength),
  );
  const ends = fields.map((at) => Number(view.getBigUint64(at, true))).filter((end) => end >= start);
  return Math.floor((Math.min(view.byteLength, ...ends) - start) / size);
}

function plainIntegers(view: DataView, records: LasRecords, context: ReadContext): Float64Array {
  const { count, start, size } = records;
  requireBytes(count * size, view.byteLength - start, counted(count, 'point'));
  const held = recordsHeld(view, records);
  if (held > count) {
    context.warn(
      `The file holds ${counted(held, 'record')}, but its header declares ${figure(count)}; the rest was left out. Repair the count, or export it again.`,
    );
  }
  const positions = positionsFor(count);
  let out = 0;
  for (let point = 0, at = start; point < count; point++, at += size) {
    if ((point & PROGRESS_MASK) === 0) context.progress(point / count);
    if (isWithheld(view.getUint8(at + FLAGS_AT), records)) continue;
    for (let axis = 0; axis < 3; axis++) positions[out++] = view.getInt32(at + 4 * axis, true);
  }
  return positions.subarray(0, out);
}

/** Reads LAS, and LAZ, which is LAS with its records compressed. */
export async function readLas(bytes: Uint8Array, context: ReadContext): Promise<Points> {
  const view = viewOf(bytes);
  const records = recordsOf(view);
  const compressed = records.count > 0 && (bytes[AT.format] & COMPRESSED) !== 0;
  const positions = compressed ? await expandLaz(bytes, records, context) : plainIntegers(view, records, context);
  const withheld = records.count - positions.length / 3;
  if (withheld > 0) context.warn(`Left out ${counted(withheld, 'point')} flagged as withheld.`);
  const doubles = (at: number, stride: number) => vec3((axis) => view.getFloat64(at + stride * axis, true));
  const [scale, shift, max, min] = [
    doubles(AT.scale, 8),
    doubles(AT.shift, 8),
    doubles(AT.bounds, 16),
    doubles(AT.bounds + 8, 16),
  ];
  let strays = 0;
  for (let at = 0; at < positions.length; at += 3) {
    let outside = false;
    for (let axis = 0; axis < 3; axis++) {
      const value = (positions[at + axis] = positions[at + axis] * scale[axis] + shift[axis]);
      outside ||= value < min[axis] - 2 * scale[axis] || value > max[axis] + 2 * scale[axis];
    }
    if (outside) strays++;
  }
  // LAZ has no checksum, and one wrong byte scatters all the points after it.
  if (strays && max.some((high, axis) => high > min[axis])) {
    context.warn(`The bounds in the header leave out ${counted(strays, 'point')}. The file may be damaged.`);
  }
  return pointsOf(positions, context);
}
