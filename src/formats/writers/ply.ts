import type { Surface } from '../../kernels/values.ts';
import { type Content, records, sequence } from './content.ts';

/** One word that cannot break the header or pass for a coordinate. */
function propertyName(name: string): string {
  const word = name.toLowerCase().replaceAll(/\W+/g, '_');
  return /^[xyz]?$/.test(word) ? `scalar_${word}` : word;
}

/** Binary PLY of points or a mesh. Coordinates are doubles, so they stay where they are. */
export function plyFile(surface: Surface): Content {
  const { positions } = surface;
  const { triangles, struts, scalar } = surface.kind === 'mesh' ? surface : {};
  const header = [
    'ply',
    'format binary_little_endian 1.0',
    'comment Porosheet, in millimetres',
    `element vertex ${positions.length / 3}`,
    ...['x', 'y', 'z'].map((axis) => `property double ${axis}`),
    ...(scalar ? [`property float ${propertyName(scalar.name)}`] : []),
    ...(triangles ? [`element face ${triangles.length / 3}`, 'property list uchar int vertex_indices'] : []),
    ...(struts ? [`element edge ${struts.length / 2}`, 'property int vertex1', 'property int vertex2'] : []),
    'end_header\n',
  ].join('\n');
  const vertices = records(positions.length / 3, scalar ? 28 : 24, (packer, vertex) => {
    for (let axis = 0; axis < 3; axis++) packer.f64(positions[3 * vertex + axis]);
    if (scalar) packer.f32(scalar.values[vertex]);
  });
  if (!triangles) return sequence(header, vertices);
  const faces = records(triangles.length / 3, 13, (packer, triangle) => {
    packer.u8(3);
    for (let corner = 0; corner < 3; corner++) packer.u32(triangles[3 * triangle + corner]);
  });
  const edges = struts ? records(struts.length, 4, (packer, end) => packer.u32(struts[end])) : '';
  return sequence(header, vertices, faces, edges);
}
