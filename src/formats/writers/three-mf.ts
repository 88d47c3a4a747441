// 3MF: a zip that holds the mesh as XML.

import { boundsOf, longestSide } from '../../kernels/geometry/lattice.ts';
import type { Mesh, Vec3 } from '../../kernels/values.ts';
import { blocks, type Content, sequence } from './content.ts';
import { decimalWriter, putText, putWhole } from './digits.ts';
import { checkZipBytes, zipPieces } from './zip.ts';

const XML = '<?xml version="1.0" encoding="UTF-8"?>\n';
const MODEL_PATH = '3D/3dmodel.model';
const CONTENT_TYPES = `${XML}<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
</Types>\n`;
const RELATIONSHIPS = `${XML}<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Id="model" Target="/${MODEL_PATH}" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>
</Relationships>\n`;
/** What deflating leaves of the XML of a sheet. */
const COMPRESSED_SHARE = 0.17;

/** An empty element for each three values that pass `wanted`. `put` writes one value, in at most `room` bytes. */
function elements(
  count: number,
  [tag, ...attributes]: readonly string[],
  room: number,
  put: (bytes: Uint8Array, at: number, item: number, slot: number) => number,
  wanted: (item: number) => boolean = () => true,
): Content {
  const openings = attributes.map((name, slot) => `${slot === 0 ? `<${tag}` : '"'} ${name}="`);
  const closing = '"/>\n';
  return blocks(count, (from, to) => {
    const bytes = new Uint8Array((to - from) * (openings.join('').length + 3 * room + closing.length));
    let at = 0;
    for (let item = from; item < to; item++) {
      if (!wanted(item)) continue;
      for (let slot = 0; slot < 3; slot++) at = put(bytes, putText(bytes, at, openings[slot]), item, slot);
      at = putText(bytes, at, closing);
    }
    return bytes.subarray(0, at);
  });
}

function modelOf({ positions, triangles: t }: Mesh, shift: Vec3): Content {
  // As fine as float32, in which readers keep vertices.
  const finest = (longestSide(boundsOf(positions)) || 1) * 2 ** -24;
  const decimals = Math.min(40, Math.max(0, Math.ceil(-Math.log10(finest))));
  const putDecimal = decimalWriter(decimals);
  const vertices = elements(positions.length / 3, ['vertex', 'x', 'y', 'z'], decimals + 25, (bytes, at, i, axis) =>
    putDecimal(bytes, at, positions[3 * i + axis] + shift[axis]),
  );
  const triangles = elements(
    t.length / 3,
    ['triangle', 'v1', 'v2', 'v3'],
    10,
    (bytes, at, i, corner) => putWhole(bytes, at, t[3 * i + corner]),
    // The format forbids naming a vertex twice, which a loaded mesh may do.
    (i) => t[3 * i] !== t[3 * i + 1] && t[3 * i + 1] !== t[3 * i + 2] && t[3 * i + 2] !== t[3 * i],
  );
  return sequence(
    `${XML}<model unit="millimeter" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02">\n`,
    '<metadata name="Application">Porosheet</metadata>\n<resources><object id="1" type="model"><mesh>\n<vertices>\n',
    vertices,
    '</vertices>\n<triangles>\n',
    triangles,
    '</triangles>\n</mesh></object></resources>\n<build><item objectid="1"/></build>\n</model>\n',
  );
}

export function threeMfFile(mesh: Mesh, shift: Vec3): Content {
  const model = modelOf(mesh, shift);
  const parts = { '[Content_Types].xml': CONTENT_TYPES, '_rels/.rels': RELATIONSHIPS, [MODEL_PATH]: model };
  return {
    size() {
      const bytes = model.size();
      checkZipBytes(bytes);
      return Math.round(bytes * COMPRESSED_SHARE) + CONTENT_TYPES.length + RELATIONSHIPS.length;
    },
    pieces: () => zipPieces(Object.entries(parts).map(([name, part]) => ({ name, pieces: sequence(part).pieces() }))),
  };
}
