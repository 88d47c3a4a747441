import { inShapeOf } from '../../kernels/geometry/arrange.ts';
import { boundsOf, sidesOf } from '../../kernels/geometry/lattice.ts';
import { meshImplicit } from '../../kernels/implicit/mesh.ts';
import { meshSheet } from '../../kernels/meshing/mesh.ts';
import { emptySheet } from '../../kernels/solid/crossing.ts';
import { gridOf } from '../../kernels/spline/sample.ts';
import { part } from '../../kernels/support/progress.ts';
import { defineNode, port } from '../../runtime/node.ts';
import { param } from '../../runtime/params.ts';
import { fieldPort, levelPort, sizeParam } from '../common-params.ts';
import { sheetWarnings } from './sheet-warnings.ts';

export const mesh = defineNode({
  type: 'mesh',
  version: 2,
  title: 'Mesh',
  category: 'Output',
  help: 'The boundary of the sheet as a closed, oriented, manifold mesh. Given the grid that Persistence saw, the mesh has exactly the reported pieces, loops and cavities.',
  converts: true,
  inputs: { field: fieldPort, c: levelPort },
  outputs: { mesh: port(['mesh'], 'The closed surface of the sheet.') },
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
  run({ field, c }, { size, construction }, context) {
    const grid = field.kind === 'implicit' ? field : gridOf(field, size, part(context.progress, 0, 0.3));
    const followed = construction === 'auto' ? (c.construction ?? 'vertex') : construction;
    const sheet =
      grid.kind === 'implicit'
        ? meshImplicit(grid, c.value, followed, context.progress)
        : meshSheet(grid, c.value, followed, part(context.progress, 0.3, 1));
    const triangles = sheet.triangles.length / 3;
    if (triangles === 0) throw emptySheet(c.value, 'grid size');
    for (const warning of sheetWarnings(grid, c.value, Math.max(...grid.shape), 'grid size')) context.warn(...warning);
    const euler = sheet.positions.length / 3 - triangles / 2;
    context.report({ triangles, euler, size: sidesOf(boundsOf(sheet.positions)) });
    return { mesh: inShapeOf(field.provenance, sheet) };
  },
});
