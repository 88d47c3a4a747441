import { boundsOf, sidesOf } from '../../kernels/geometry/lattice.ts';
import { meshed } from '../../kernels/modelling/mesh.ts';
import { settled } from '../../kernels/modelling/settle.ts';
import { emptySheet } from '../../kernels/solid/crossing.ts';
import { defineNode, port } from '../../runtime/node.ts';
import { param } from '../../runtime/params.ts';
import { sizeParam } from '../common-params.ts';
import { sampledIn, solidInputs, warnOfSolid } from '../solid-ports.ts';
import { sheetWarnings } from './sheet-warnings.ts';

export const mesh = defineNode({
  type: 'mesh',
  version: 2,
  title: 'Mesh',
  category: 'Output',
  help: 'The boundary of a solid as a closed, oriented, manifold mesh, with exactly its pieces, loops and cavities. The same holds for the grid that Persistence saw. A mesh that is too large to hold is made while it is simplified, measured or written.',
  converts: true,
  inputs: solidInputs,
  outputs: { mesh: { ...port(['mesh'], 'The closed surface of the sheet.'), standIn: 'solid' as const } },
  params: {
    size: sizeParam(
      'Grid size',
      200,
      'Samples along the longest side of a spline. A grid is meshed as it is, and a part at its own step.',
    ),
    construction: param.choice({
      label: 'Construction',
      default: 'auto',
      options: { auto: 'As c was chosen', vertex: 'Vertex (6-connected)', cell: 'Cell (26-connected)' },
      advanced: true,
      help: 'Whether solid samples that touch only diagonally are joined (cell) or not (vertex). By default as in the diagram that c came from, and otherwise vertex.',
    }),
  },
  facts: {
    triangles: { label: 'Triangles' },
    euler: { label: 'Euler characteristic' },
    size: { label: 'Size', unit: 'mm' },
  },
  memoryOnly: true,
  memory: ({ size }) => 20 * size ** 3,
  run(inputs, { size, construction }, context) {
    let sampled = sampledIn(inputs, size, context);
    // Nothing before this has counted the pieces of a bare term.
    if (sampled.field.kind === 'implicit' && !('kind' in sampled))
      warnOfSolid((sampled = settled(sampled, () => context.progress(0))), context);
    const { field, c } = sampled;
    const sheet = meshed(
      construction === 'auto' ? sampled : { ...sampled, construction },
      context.warn,
      context.progress,
    );
    const { vertices, triangles, box } =
      sheet.kind === 'solid'
        ? sheet.surface
        : {
            vertices: sheet.positions.length / 3,
            triangles: sheet.triangles.length / 3,
            box: boundsOf(sheet.positions),
          };
    if (triangles === 0) throw emptySheet(inputs.c?.value ?? c, 'grid size');
    for (const warning of sheetWarnings(field, c, Math.max(...field.shape), 'grid size')) context.warn(...warning);
    context.report({ triangles, euler: vertices - triangles / 2, size: sidesOf(box) });
    return { mesh: sheet };
  },
});
