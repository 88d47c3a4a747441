// ITK's MetaImage: an .mhd header with a data file, or an .mha with both.

import type { Grid } from '../../../kernels/values.ts';
import { gunzipped, unzlibbed } from '../decoding/inflate.ts';
import { typeNamed } from '../decoding/scalars.ts';
import { countFrom, damaged, type ReadContext } from '../reader.ts';
import { type Numbers, numbersIn, product, volumeIn, voxelAxes } from './array.ts';
import { afterSkipping, companionBytes, plainCompanion, TextHeader } from './companion.ts';
import { checkDirections, spacingOf } from './spacing.ts';

const headerOf = (bytes: Uint8Array) => new TextHeader(bytes, /^(\w+)\s*[=:](.*)/, /^ElementDataFile\b/i);

export function metaImageCompanion(bytes: Uint8Array): string | undefined {
  const file = headerOf(bytes).text('elementdatafile');
  return file?.toUpperCase() === 'LOCAL' ? undefined : file;
}

function samplesOf(header: TextHeader, count: number, context: ReadContext): Numbers {
  const isOn = (key: string) => /^[t1]/i.test(header.text(key) ?? '');
  // Its "long" has four bytes.
  const name = header
    .text('elementtype')
    ?.replace(/^MET_|_ARRAY$/gi, '')
    .replace(/^(U?)LONG$/i, '$1int');
  const type = typeNamed(name, !isOn('binarydatabyteordermsb') && !isOn('elementbyteordermsb'));
  const file = header.text('elementdatafile');
  if (!file) throw damaged('The MetaImage header does not end with ElementDataFile');
  const isPacked = isOn('compresseddata');
  const bytes =
    file.toUpperCase() === 'LOCAL' ? header.body : (isPacked ? companionBytes : plainCompanion)(file, context);
  if (header.text('binarydata') && !isOn('binarydata')) return numbersIn(bytes, count, context);
  const size = count * type.size;
  if (!isPacked) return { type, bytes: afterSkipping(bytes, header.text('headersize'), size) };
  return { type, bytes: bytes[0] === 0x1f ? gunzipped(bytes, context) : unzlibbed(bytes, size, context) };
}

export function readMetaImage(bytes: Uint8Array, context: ReadContext): Grid {
  const header = headerOf(bytes);
  const sizes = header.sizes('dimsize', 'ndims');
  const channels = countFrom(header.text('elementnumberofchannels') ?? '1', 'count of channels');
  const numbers = (...keys: string[]) => header.words(keys.find((key) => header.text(key)) ?? '').map(Number);
  context.stated.spacing = spacingOf(numbers('elementspacing', 'elementsize'), undefined);
  checkDirections(numbers('transformmatrix', 'orientation', 'rotation'), context);
  return volumeIn(samplesOf(header, channels * product(sizes), context), voxelAxes(sizes, channels), context);
}
