// LAZ records, expanded by laz-perf. It trusts what it is given and cannot say why it failed, so the checks are here.

import { inflateSync } from 'fflate';
import { InputError } from '../../../kernels/support/errors.ts';
import { counted } from '../../../kernels/support/text.ts';
import { latin1, textOf, viewOf } from '../../encoding.ts';
import { damaged, decoding, type ReadContext, requireBytes } from '../reader.ts';
import { positionsFor } from './surface.ts';

const [HEADER_SIZE_AT, RECORD_HEADER, SETTINGS_BYTES] = [94, 54, 40];
const FORMATS = [0, 1, 2, 3, 6, 7, 8];
const VARIABLE_CHUNKS = 0xffffffff;
/** Well above what the coder reaches on points that all coincide. */
const MOST_POINTS_A_BYTE = 1000;
export const FLAGS_AT = 15;
const BATCH = 4096;

export interface LasRecords {
  readonly count: number;
  /** Where the first starts. */
  readonly start: number;
  readonly size: number;
  readonly format: number;
}

interface LazPerf {
  readonly HEAPU8: Uint8Array;
  _malloc(bytes: number): number;
  readonly LASZip: new () => { open(file: number, length: number): void; getPoint(record: number): void };
}

/** Where the compressor's settings start, among the records that follow the header. */
function settingsAt(bytes: Uint8Array, end: number): number {
  const view = viewOf(bytes);
  for (let at = view.getUint16(HEADER_SIZE_AT, true); at + RECORD_HEADER + SETTINGS_BYTES <= end;) {
    if (textOf(bytes, at + 2, at + 16) === 'laszip encoded') return at + RECORD_HEADER;
    at += RECORD_HEADER + view.getUint16(at + 20, true);
  }
  throw damaged('The LAZ header does not say how the points are compressed');
}

function checkChunks(bytes: Uint8Array, { count, start, size, format }: LasRecords): void {
  requireBytes(start + 8, bytes.length, 'the LAZ header');
  const [view, settings] = [viewOf(bytes), settingsAt(bytes, start)];
  const [compressor, coderVersion] = [view.getUint16(settings, true), view.getUint16(settings + 38, true)];
  const table = Number(view.getBigInt64(start, true));
  if (!FORMATS.includes(format) || compressor < 2 || coderVersion < 2 || table < 0) {
    throw new InputError(
      'This kind of LAZ (with waveforms, streamed, or from LASzip 1) is not supported. Convert it to LAS.',
    );
  }
  requireBytes(table + 8, bytes.length, 'the compressed points');
  const [chunkSize, chunks] = [view.getUint32(settings + 12, true), view.getUint32(table + 4, true)];
  // A chunk starts with one record as it is.
  const chunksFit = chunks * size <= table - start && (chunkSize === VARIABLE_CHUNKS || count <= chunks * chunkSize);
  if (!chunksFit || count > MOST_POINTS_A_BYTE * (table - start))
    throw damaged(`The compressed data cannot hold ${counted(count, 'point')}`);
}

/** Each file gets a decoder of its own, so that a damaged one leaves nothing behind. */
async function startDecoder(): Promise<LazPerf> {
  const { start, deflatedWasm } = await import('./laz-perf.generated.ts');
  const wasmBinary = inflateSync(latin1(atob(deflatedWasm)));
  return (await start({ wasmBinary, print() {}, printErr() {} })) as LazPerf;
}

/** Whether a point is marked as deleted, by the flags that follow its x, y, z, intensity and returns. */
export function isWithheld(flags: number, { format }: LasRecords): boolean {
  return (flags & (format < 6 ? 0x80 : 0x04)) !== 0;
}

/** The integer x, y and z of each point that is not withheld. */
export async function expandLaz(bytes: Uint8Array, records: LasRecords, context: ReadContext): Promise<Float64Array> {
  checkChunks(bytes, records);
  const positions = positionsFor(records.count);
  const decoder = await startDecoder();
  const [file, record, reader] = [decoder._malloc(bytes.length), decoder._malloc(2 ** 17), new decoder.LASZip()];
  if (!file)
    throw new InputError('The LAZ file is too large to decode (2 GiB at most). Thin it out, or convert it to LAS.');
  decoder.HEAPU8.set(bytes, file);
  decoding('The compressed cloud', () => reader.open(file, bytes.length));
  let [integers, out] = [new Int32Array(0), 0];
  for (let first = 0; first < records.count; first += BATCH) {
    context.progress(first / records.count);
    decoding('The compressed cloud', () => {
      for (let point = first; point < Math.min(records.count, first + BATCH); point++) {
        reader.getPoint(record);
        // A view loses its length when the decoder's memory grows.
        if (integers.length === 0) integers = new Int32Array(decoder.HEAPU8.buffer as ArrayBuffer, record, 3);
        if (isWithheld(decoder.HEAPU8[record + FLAGS_AT], records)) continue;
        for (let axis = 0; axis < 3; axis++) positions[out++] = integers[axis];
      }
    });
  }
  return positions.subarray(0, out);
}
