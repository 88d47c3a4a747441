// 3MF: a zip that holds the mesh as XML.

import { longestSide } from '../../kernels/geometry/lattice.ts';
import type { MeshStream } from '../../kernels/meshing/stream.ts';
import { type Progress, silent } from '../../kernels/support/progress.ts';
import type { Vec3 } from '../../kernels/values.ts';
import { utf8 } from '../encoding.ts';
import { type Content, inBlocks, ITEMS_A_BLOCK } from './content.ts';
import { decimalWriter, OVERSHOOT, putWhole, putWords, wordsOf } from './digits.ts';
import { expectedCounts, KEPT_BYTES, Passes } from './passes.ts';
import { streamedEntry, textEntry, zipPieces } from './zip.ts';

const XML = '<?xml version="1.0" encoding="UTF-8"?>\n';
const MODEL_PATH = '3D/3dmodel.model';
const CONTENT_TYPES = `${XML}<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
</Types>\n`;
const RELATIONSHIPS = `${XML}<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Id="model" Target="/${MODEL_PATH}" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>
</Relationships>\n`;
const OPENING = `${XML}<model unit="millimeter" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02">
<metadata name="Application">Porosheet</metadata>\n<resources><object id="1" type="model"><mesh>\n<vertices>\n`;
const CLOSING = '</triangles>\n</mesh></object></resources>\n<build><item objectid="1"/></build>\n</model>\n';
/** What deflating leaves of the elements of a sheet, and of all else. */
const PACKED_BYTES = { vertex: 10, triangle: 6.8, rest: 1100 };

const [X, Y, Z] = ['<vertex x="', '" y="', '" z="'].map(wordsOf);
const [V1, V2, V3] = ['<triangle v1="', '" v2="', '" v3="'].map(wordsOf);
const END = wordsOf('"/>\n');

function putTriangles(view: DataView, corners: Uint32Array): number {
  let at = 0;
  for (let i = 0; i < corners.length; i += 3) {
    const a = corners[i];
    const b = corners[i + 1];
    const c = corners[i + 2];
    // The format forbids naming a vertex twice, which a loaded mesh may do.
    if (a === b || b === c || c === a) continue;
    at = putWhole(view, putWords(view, at, V1), a);
    at = putWhole(view, putWords(view, at, V2), b);
    at = putWhole(view, putWords(view, at, V3), c);
    at = putWords(view, at, END);
  }
  return at;
}

/** The XML, in pieces that each last only until the next. */
function* modelOf(stream: MeshStream, shift: Vec3, making: Progress, budget: number): Generator<Uint8Array> {
  // As fine as float32, in which readers keep vertices.
  const finest = (longestSide(stream.box) || 1) * 2 ** -24;
  const decimals = Math.min(40, Math.max(0, Math.ceil(-Math.log10(finest))));
  const putDecimal = decimalWriter(decimals);
  const bytes = new Uint8Array(ITEMS_A_BLOCK * 3 * (V1.length + decimals + 25) + OVERSHOOT);
  const view = new DataView(bytes.buffer);
  function putVertices(positions: Float64Array): number {
    let at = 0;
    for (let i = 0; i < positions.length; i += 3) {
      at = putDecimal(view, putWords(view, at, X), positions[i] + shift[0]);
      at = putDecimal(view, putWords(view, at, Y), positions[i + 1] + shift[1]);
      at = putDecimal(view, putWords(view, at, Z), positions[i + 2] + shift[2]);
      at = putWords(view, at, END);
    }
    return at;
  }
  const passes = new Passes(stream, ({ triangles }) => ({ triangles }), making, budget);
  yield utf8(OPENING);
  for (const { positions } of passes.first()) {
    for (const block of inBlocks(positions)) yield bytes.subarray(0, putVertices(block));
  }
  yield utf8('</vertices>\n<triangles>\n');
  for (const { triangles } of passes.again()) {
    for (const block of inBlocks(triangles)) yield bytes.subarray(0, putTriangles(view, block));
  }
  yield utf8(CLOSING);
}

export function threeMfFile(stream: MeshStream, shift: Vec3, budget = KEPT_BYTES): Content {
  const { vertices, triangles } = expectedCounts(stream);
  return {
    size: () => Math.round(vertices * PACKED_BYTES.vertex + triangles * PACKED_BYTES.triangle + PACKED_BYTES.rest),
    pieces: (making = silent) =>
      zipPieces([
        textEntry('[Content_Types].xml', CONTENT_TYPES),
        textEntry('_rels/.rels', RELATIONSHIPS),
        streamedEntry(MODEL_PATH, modelOf(stream, shift, making, budget)),
      ]),
  };
}
