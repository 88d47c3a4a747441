// How binary formats begin. This is kept apart from their readers, which are loaded only for a file that needs them.

import { startsWith, viewOf } from './encoding.ts';

export const NPY_SIGNATURE = '\x93NUMPY';
export const PNG_SIGNATURE = '\x89PNG\r\n\x1a\n';

export const BINARY_STL = { COUNT_AT: 80, HEADER_BYTES: 84, TRIANGLE_BYTES: 50 };

/** Binary STL has no signature, and its header may say anything, "solid" included. Its length gives it away. */
export function fitsBinaryStl(bytes: Uint8Array): boolean {
  const { COUNT_AT, HEADER_BYTES, TRIANGLE_BYTES } = BINARY_STL;
  return (
    bytes.length > HEADER_BYTES &&
    bytes.length === HEADER_BYTES + TRIANGLE_BYTES * viewOf(bytes).getUint32(COUNT_AT, true)
  );
}

/** After a file header of 14 bytes comes an image header of 40 or more, which starts with its own length. */
export function isBmp(bytes: Uint8Array): boolean {
  return (
    bytes.length >= 14 + 40 &&
    startsWith(bytes, ['BM']) &&
    [40, 52, 56, 108, 124].includes(viewOf(bytes).getUint32(14, true))
  );
}

const DICOM_PREAMBLE = 128;

export const hasPreamble = (bytes: Uint8Array): boolean => startsWith(bytes.subarray(DICOM_PREAMBLE), ['DICM']);
export const namesItsType = (bytes: Uint8Array): boolean => /^[A-Z]{2}$/.test(String.fromCharCode(bytes[4], bytes[5]));

/** Old files have no preamble, and start with one of the first elements of group 8. */
export function isDicom(bytes: Uint8Array): boolean {
  const isBare =
    bytes.length > DICOM_PREAMBLE &&
    bytes[0] === 8 &&
    bytes[1] === 0 &&
    [0, 1, 5, 8, 0x12, 0x16].includes(bytes[2]) &&
    bytes[3] === 0;
  return (
    hasPreamble(bytes) || (isBare && (namesItsType(bytes) || (bytes[4] > 0 && bytes[5] + bytes[6] + bytes[7] === 0)))
  );
}

/** "n+1" or "n+2" for one file, "ni1" or "ni2" for a pair. */
export function niftiMagicOf(bytes: Uint8Array): string | undefined {
  return [344, 4]
    .map((at) => String.fromCharCode(...bytes.subarray(at, at + 4)))
    .find((magic, i) => [`n+${i + 1}\0`, `ni${i + 1}\0`].includes(magic));
}
