// The images of one DICOM file. dicom-parser finds the elements, and the pixels are read here.

import dicomParser, { type DataSet } from 'dicom-parser';
import { InputError } from '../../../kernels/support/errors.ts';
import { viewOf } from '../../encoding.ts';
import { hasPreamble, namesItsType } from '../../signatures.ts';
import { copyRun, scalarType } from '../decoding/scalars.ts';
import { damaged, decoding, type ReadContext, requireBytes } from '../reader.ts';
import { channelAmong } from '../volumes/volume.ts';
import type { RowSink, Slice } from './stack.ts';

const TAGS = {
  syntax: 'x00020010',
  thickness: 'x00180050',
  between: 'x00180088',
  series: 'x0020000e',
  instance: 'x00200013',
  position: 'x00200032',
  orientation: 'x00200037',
  channels: 'x00280002',
  planar: 'x00280006',
  frames: 'x00280008',
  rows: 'x00280010',
  columns: 'x00280011',
  pixelSpacing: 'x00280030',
  bits: 'x00280100',
  bitsStored: 'x00280101',
  highBit: 'x00280102',
  signed: 'x00280103',
  intercept: 'x00281052',
  slope: 'x00281053',
  sharedGroups: 'x52009229',
  frameGroups: 'x52009230',
  pixels: 'x7fe00010',
};
/** In a file of many frames, these sequences hold measures, position, orientation and rescaling. */
const MACROS = ['x00289110', 'x00209113', 'x00209116', 'x00289145'];
const [IMPLICIT, EXPLICIT, BIG_ENDIAN] = ['1.2.840.10008.1.2', '1.2.840.10008.1.2.1', '1.2.840.10008.1.2.2'];
const MOST_FRAMES = 100_000;

export interface Frame extends Slice {
  /** Of its file. */
  readonly name: string;
  readonly series: string;
  /** The numbers in an element; none when it is absent or holds anything else. */
  numbers(tag: keyof typeof TAGS): number[];
}

function dataSetOf(bytes: Uint8Array): [DataSet, syntax: string] {
  const { parseDicom, readPart10Header } = dicomParser;
  const bare = namesItsType(bytes) ? EXPLICIT : IMPLICIT;
  const syntax = hasPreamble(bytes)
    ? decoding('The DICOM header', () => readPart10Header(bytes).string(TAGS.syntax))
    : bare;
  if (syntax === undefined) throw damaged('The DICOM header does not say how the file is coded');
  if (![IMPLICIT, EXPLICIT, BIG_ENDIAN].includes(syntax)) {
    throw new InputError(
      'This DICOM file is compressed, and only uncompressed ones are read. Convert the series, for example with gdcmconv --raw, or export it as NRRD or NIfTI.',
    );
  }
  return [decoding('The DICOM file', () => parseDicom(bytes, { TransferSyntaxUID: syntax })), syntax];
}

/** A reader of each frame's pixels, with the bits that are not part of a sample taken off. */
function pixelsOf(set: DataSet, bytes: Uint8Array, little: boolean, frames: number, context: ReadContext) {
  const short = (tag: keyof typeof TAGS) => decoding('The DICOM header', () => set.uint16(TAGS[tag]));
  const [width = 0, height = 0, bits = 0, channels = 1] = (['columns', 'rows', 'bits', 'channels'] as const).map(short);
  const stored = short('bitsStored') ?? bits;
  const spare = (short('highBit') ?? stored - 1) + 1 - stored;
  const type = bits <= 32 ? scalarType(`u${bits / 8}`, little) : undefined;
  if (!type) throw new InputError(`DICOM samples of ${bits} bits are not read. Export the series as NRRD or NIfTI.`);
  const frameBytes = width * height * channels * type.size;
  if (!(frameBytes > 0 && stored > 0 && spare >= 0 && stored + spare <= bits))
    throw damaged('The DICOM header does not describe an image');
  const { dataOffset, length } = set.elements[TAGS.pixels];
  requireBytes(
    frames * frameBytes,
    Math.min(length, bytes.length - dataOffset),
    `${frames} × ${width} × ${height} pixels`,
  );
  const [isSigned, isPlanar] = [short('signed') === 1, short('planar') === 1];
  const stride = isPlanar ? type.size : channels * type.size;
  const read = (frame: number, slope: number, intercept: number, sink: RowSink): void => {
    const start =
      dataOffset +
      frame * frameBytes +
      channelAmong(channels, context) * (isPlanar ? frameBytes / channels : type.size);
    const [view, samples] = [viewOf(bytes), new Float64Array(width)];
    for (let y = 0; y < height; y++) {
      copyRun(view, { type, offset: start + y * width * stride, stride }, width, samples);
      for (let x = 0; x < width; x++) {
        const raised = samples[x] << (32 - stored - spare);
        samples[x] = slope * (isSigned ? raised >> (32 - stored) : raised >>> (32 - stored)) + intercept;
      }
      sink(samples, width, 0, y);
    }
  };
  return { width, height, read };
}

/** None for a file without pixels, such as a directory or a report. */
export function framesOf(name: string, bytes: Uint8Array, context: ReadContext): Frame[] {
  const [set, syntax] = dataSetOf(bytes);
  if (!set.elements[TAGS.pixels]) {
    if (set.elements[TAGS.rows]) throw damaged('The DICOM image has no pixels of whole numbers');
    return [];
  }
  const textIn = (holder: DataSet, tag: string) => decoding('The DICOM header', () => holder.string(tag));
  const itemOf = (holder: DataSet | undefined, tag: string, index = 0) =>
    holder?.elements[tag]?.items?.[index]?.dataSet;
  const count = Number(textIn(set, TAGS.frames) ?? 1);
  if (!Number.isInteger(count) || count < 1 || count > MOST_FRAMES)
    throw damaged('The DICOM header does not count its frames');
  const { width, height, read } = pixelsOf(set, bytes, syntax !== BIG_ENDIAN, count, context);
  return Array.from({ length: count }, (_, frame) => {
    const groups = [itemOf(set, TAGS.frameGroups, frame), itemOf(set, TAGS.sharedGroups)];
    const holders = groups.flatMap((group) => MACROS.flatMap((macro) => itemOf(group, macro) ?? []));
    const numbers: Frame['numbers'] = (tag) => {
      // The file's own position is that of its first frame only.
      const holder = [...holders, ...(tag === 'position' && count > 1 ? [] : [set])].find(
        ({ elements }) => elements[TAGS[tag]],
      );
      const values = (holder && textIn(holder, TAGS[tag]))?.split('\\').map(Number) ?? [];
      return values.every(Number.isFinite) ? values : [];
    };
    const series = textIn(set, TAGS.series) ?? '';
    return {
      name,
      series,
      width,
      height,
      numbers,
      read: (sink) => read(frame, numbers('slope')[0] || 1, numbers('intercept')[0] ?? 0, sink),
    };
  });
}
