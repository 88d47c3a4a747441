// Binary PLY. Coordinates are doubles, so they stay where they are.

import type { MeshCounts, MeshPiece, MeshStream } from '../../kernels/meshing/stream.ts';
import { silent } from '../../kernels/support/progress.ts';
import type { Mesh, Points } from '../../kernels/values.ts';
import { type Content, records, sequence } from './content.ts';
import { expectedCounts, KEPT_BYTES, Passes } from './passes.ts';

/** What only a held mesh has. */
type Extras = Pick<Mesh, 'scalar' | 'struts'>;

const FACE_BYTES = 13;
const vertexBytes = ({ scalar }: Extras): number => (scalar ? 28 : 24);

/** One word that cannot break the header or pass for a coordinate. */
function propertyName(name: string): string {
  const word = name.toLowerCase().replaceAll(/\W+/g, '_');
  return /^[xyz]?$/.test(word) ? `scalar_${word}` : word;
}

function headerOf({ vertices, triangles }: Partial<MeshCounts>, { scalar, struts }: Extras): Content {
  const lines = [
    'ply',
    'format binary_little_endian 1.0',
    'comment Porosheet, in millimetres',
    `element vertex ${vertices}`,
    ...['x', 'y', 'z'].map((axis) => `property double ${axis}`),
    ...(scalar ? [`property float ${propertyName(scalar.name)}`] : []),
    ...(triangles === undefined ? [] : [`element face ${triangles}`, 'property list uchar int vertex_indices']),
    ...(struts ? [`element edge ${struts.length / 2}`, 'property int vertex1', 'property int vertex2'] : []),
    'end_header\n',
  ];
  return sequence(lines.join('\n'));
}

function verticesOf(positions: Float64Array, first: number, extras: Extras): Content {
  return records(positions.length / 3, vertexBytes(extras), (packer, vertex) => {
    for (let axis = 0; axis < 3; axis++) packer.f64(positions[3 * vertex + axis]);
    if (extras.scalar) packer.f32(extras.scalar.values[first + vertex]);
  });
}

function facesOf(triangles: Uint32Array): Content {
  return records(triangles.length / 3, FACE_BYTES, (packer, triangle) => {
    packer.u8(3);
    for (let corner = 0; corner < 3; corner++) packer.u32(triangles[3 * triangle + corner]);
  });
}

export function pointsPlyFile({ positions }: Points): Content {
  return sequence(headerOf({ vertices: positions.length / 3 }, {}), verticesOf(positions, 0, {}));
}

export function plyFile(stream: MeshStream, extras: Extras = {}, budget = KEPT_BYTES): Content {
  const { struts = new Uint32Array() } = extras;
  const edges = records(struts.length, 4, (packer, end) => packer.u32(struts[end]));
  const expected = expectedCounts(stream);
  const bodyBytes = expected.vertices * vertexBytes(extras) + expected.triangles * FACE_BYTES + edges.size();
  return {
    size: () => headerOf(expected, extras).size() + bodyBytes,
    *pieces(making = silent) {
      // With the counts known, vertices are written as they are made, and need no keeping.
      const compact = (piece: MeshPiece) => (stream.counts ? { ...piece, positions: new Float64Array() } : piece);
      const passes = new Passes(stream, compact, making, budget);
      yield* headerOf(passes.counts(), extras).pieces();
      let first = 0;
      for (const { positions } of stream.counts ? passes.first() : passes.again()) {
        yield* verticesOf(positions, first, extras).pieces();
        first += positions.length / 3;
      }
      for (const { triangles } of passes.again()) yield* facesOf(triangles).pieces();
      yield* edges.pieces();
    },
  };
}
