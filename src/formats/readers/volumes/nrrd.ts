// NRRD, with its samples attached or in another file.

import { InputError } from '../../../kernels/support/errors.ts';
import type { Grid } from '../../../kernels/values.ts';
import { LF } from '../../encoding.ts';
import { gunzipped } from '../decoding/inflate.ts';
import { typeNamed } from '../decoding/scalars.ts';
import { countFrom, damaged, quoted, type ReadContext } from '../reader.ts';
import { type Axis, type Numbers, numbersIn, product, volumeIn } from './array.ts';
import { afterSkipping, companionBytes, plainCompanion, TextHeader } from './companion.ts';
import { checkDirections, millimetresIn, spacingOf } from './spacing.ts';

const headerOf = (bytes: Uint8Array) => new TextHeader(bytes, /^([^#:]+):(?!=)(.*)/, /^$/);

export function nrrdCompanion(bytes: Uint8Array): string | undefined {
  return headerOf(bytes).text('datafile');
}

function axesOf(header: TextHeader): Axis[] {
  const [sizes, kinds, directions] = [
    header.sizes('sizes', 'dimension'),
    header.words('kinds'),
    header.words('spacedirections'),
  ];
  const spacings = header.words('spacings');
  return sizes.map((size, axis) => {
    const kind = kinds[axis]?.toLowerCase() ?? 'none';
    if (kind === 'time') return { size, role: 'time' };
    const isApart =
      sizes.length > 3 && (size === 1 || /nan/i.test(spacings[axis] ?? '')) && kinds.length + directions.length === 0;
    const isSpace = /^(domain|space|none|\?\?\?)$/.test(kind) && directions[axis] !== 'none' && !isApart;
    return { size, role: isSpace ? 'space' : 'channel' };
  });
}

function samplesOf(header: TextHeader, count: number, context: ReadContext): Numbers {
  const [encoding, file, endian] = [
    header.text('encoding')?.toLowerCase() ?? '',
    header.text('datafile'),
    header.text('endian'),
  ];
  const type = typeNamed(header.text('type'), endian?.toLowerCase() !== 'big');
  const isPacked = /^gz(ip)?$/.test(encoding);
  let bytes = file === undefined ? header.body : (isPacked ? companionBytes : plainCompanion)(file, context);
  for (
    let lines = countFrom(header.text('lineskip') ?? '0', 'count of lines to skip');
    lines > 0 && bytes.length > 0;
    lines--
  )
    bytes = bytes.subarray(bytes.indexOf(LF) + 1 || bytes.length);
  if (/^(ascii|te?xt)$/.test(encoding)) return numbersIn(bytes, count, context);
  if (!isPacked && encoding !== 'raw')
    throw new InputError(`The NRRD encoding ${quoted(encoding)} is not read. Save the volume as raw or gzip.`);
  if (type.size > 1 && !/^(big|little)$/i.test(endian ?? ''))
    throw damaged('The NRRD header does not give the byte order');
  return {
    type,
    bytes: afterSkipping(isPacked ? gunzipped(bytes, context) : bytes, header.text('byteskip'), count * type.size),
  };
}

export function readNrrd(bytes: Uint8Array, context: ReadContext): Grid {
  const header = headerOf(bytes);
  const axes = axesOf(header);
  const inSpace = (key: string) => header.words(key).filter((_, axis) => axes[axis]?.role === 'space');
  const directions = inSpace('spacedirections').map((vector) => vector.slice(1, -1).split(',').map(Number));
  const steps =
    directions.length > 0 ? directions.map((vector) => Math.hypot(...vector)) : inSpace('spacings').map(Number);
  const units = (directions.length > 0 ? header.words('spaceunits') : inSpace('units')).map((unit) =>
    millimetresIn(unit.replaceAll('"', '')),
  );
  // A patient's space is in millimetres by convention.
  const space = header.text('space') ?? '';
  const isAnatomical = /superior|^(RAS|LAS|LPS)/i.test(space);
  context.stated.spacing = spacingOf(steps, units[0] ? units : isAnatomical ? 1 : undefined);
  const handedness = /^(LAS|left-anterior|3D-left)/i.test(space) ? -1 : 1;
  checkDirections(
    directions.flat().map((entry) => handedness * entry),
    context,
  );
  return volumeIn(samplesOf(header, product(axes.map(({ size }) => size)), context), axes, context);
}
