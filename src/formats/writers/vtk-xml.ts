// The frame of VTK's XML files, with their arrays appended raw.

import { type Content, Packer, sequence } from './content.ts';

type NumberArray = Uint8Array | Int32Array | Float32Array | Float64Array;

function typeOf(array: NumberArray): string {
  return array instanceof Uint8Array
    ? 'UInt8'
    : array instanceof Int32Array
      ? 'Int32'
      : `Float${8 * array.BYTES_PER_ELEMENT}`;
}

/** `body` writes what lies within the file's element, with a function that appends an array and returns its tag. */
export function vtkXmlFile(
  type: string,
  body: (tagOf: (attributes: string, array: NumberArray) => string) => string,
): Content {
  const appended: Uint8Array[] = [];
  const text = body((attributes, array) => {
    const offset = appended.reduce((sum, bytes) => sum + bytes.length, 0);
    appended.push(
      new Packer(4).u32(array.byteLength).bytes,
      new Uint8Array(array.buffer, array.byteOffset, array.byteLength),
    );
    return `<DataArray type="${typeOf(array)}" ${attributes} format="appended" offset="${offset}"/>`;
  });
  return sequence(
    `<?xml version="1.0"?>
<VTKFile type="${type}" version="1.0" byte_order="LittleEndian" header_type="UInt32">
${text}
<AppendedData encoding="raw">
_`,
    ...appended,
    '\n</AppendedData>\n</VTKFile>\n',
  );
}
