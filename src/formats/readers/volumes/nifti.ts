// NIfTI-1 and NIfTI-2, in one file or as a .hdr with its .img. nifti-reader-js reads the header.

import { NIFTI1, NIFTI2 } from 'nifti-reader-js';
import { InputError } from '../../../kernels/support/errors.ts';
import type { Grid } from '../../../kernels/values.ts';
import { niftiMagicOf } from '../../signatures.ts';
import { scalarType } from '../decoding/scalars.ts';
import { damaged, decoding, type ReadContext, requireBytes } from '../reader.ts';
import { type Axis, type Rescale, volumeIn } from './array.ts';
import { plainCompanion } from './companion.ts';
import { checkDirections, spacingOf } from './spacing.ts';

/** By the code of the data type: a sample's type, and how many of them a voxel has. */
const TYPES = new Map<number, readonly [code: string, channels?: number]>([
  [2, ['u1']],
  [4, ['i2']],
  [8, ['i4']],
  [16, ['f4']],
  [64, ['f8']],
  [128, ['u1', 3]],
  [256, ['i1']],
  [512, ['u2']],
  [768, ['u4']],
  [1024, ['i8']],
  [1280, ['u8']],
  [2304, ['u1', 4]],
]);
/** By the code of the unit. */
const MILLIMETRES = [undefined, 1000, 1, 0.001];
const [FIRST_HEADER, SECOND_HEADER] = [348, 540];

export function niftiCompanion(bytes: Uint8Array, name: string): string | undefined {
  return niftiMagicOf(bytes)?.[1] === 'i'
    ? name.replace(/\.hdr$/i, (ending) => (ending === '.HDR' ? '.IMG' : '.img'))
    : undefined;
}

export function readNifti(bytes: Uint8Array, context: ReadContext): Grid {
  const magic = niftiMagicOf(bytes) ?? '';
  const [header, headerBytes] = magic[2] === '1' ? [new NIFTI1(), FIRST_HEADER] : [new NIFTI2(), SECOND_HEADER];
  requireBytes(headerBytes, bytes.length, 'a NIfTI header');
  // Followed by zeros, which say that there are no extensions to read.
  const alone = new Uint8Array(headerBytes + 4);
  alone.set(bytes.subarray(0, headerBytes));
  decoding('The NIfTI header', () => header.readHeader(alone.buffer));
  const { dims, pixDims, vox_offset: start, scl_slope: slope, scl_inter: intercept } = header;
  const [code = '', channels = 1] = TYPES.get(header.datatypeCode) ?? [];
  const type = scalarType(code, header.littleEndian);
  if (!type)
    throw new InputError(
      `The NIfTI data type ${header.datatypeCode} is not read. Save the volume as integers or floats.`,
    );
  const sizes = dims.slice(1, 1 + dims[0]);
  const isPair = magic[1] === 'i';
  if (
    dims[0] < 1 ||
    dims[0] > 7 ||
    sizes.some((size) => size < 1) ||
    !Number.isInteger(start) ||
    start < (isPair ? 0 : headerBytes)
  )
    throw damaged('The NIfTI header does not describe an array');

  context.stated.spacing = spacingOf(pixDims.slice(1, 1 + Math.min(3, dims[0])), MILLIMETRES[header.xyzt_units & 7]);
  const columns = [0, 1, 2].flatMap((axis) => header.affine.slice(0, 3).map((row) => row[axis]));
  // Without a matrix there is a rotation, and a sign for the last axis.
  const turned = header.qform_code > 0 ? [1, 0, 0, 0, 1, 0, 0, 0, pixDims[0] || 1] : [];
  checkDirections(header.sform_code >= Math.max(1, header.qform_code) ? columns : turned, context);
  const axes = sizes.map((size, axis): Axis => ({ size, role: axis < 3 ? 'space' : axis === 3 ? 'time' : 'channel' }));
  const isScaled = channels === 1 && Number.isFinite(slope) && slope !== 0;
  const rescale: Rescale | undefined = isScaled ? [slope, intercept || 0] : undefined;
  const samples = (isPair ? plainCompanion('*.img', context) : bytes).subarray(start);
  return volumeIn({ type, bytes: samples }, [{ size: channels, role: 'channel' }, ...axes], context, rescale);
}
