import { distanceField } from '../../kernels/fields/distance-field.ts';
import { stepsOf, USUAL_MARGIN } from '../../kernels/geometry/lattice.ts';
import { MOST_JUDGED_NODES } from '../../kernels/patches/patched-field.ts';
import { defineNode, port } from '../../runtime/node.ts';
import { param } from '../../runtime/params.ts';
import { sizeParam } from '../common-params.ts';

export const dudf = defineNode({
  type: 'dudf',
  version: 1,
  title: 'DUDF',
  category: 'Field',
  help: "The discrete unsigned distance field: the exact distance from each node of a grid to the nearest point, or to the nearest triangle or strut of a mesh. It also takes a mesh's topology or a cloud's spacing, which Cluster checks the solid against.",
  inputs: {
    surface: port(
      ['points', 'mesh'],
      'A scan needs an Isosurface node first, and a saved spline goes straight to Sample.',
    ),
  },
  outputs: { grid: port(['grid'], 'Distances to the surface.') },
  params: {
    size: sizeParam('Grid size', 100, 'Grid nodes along the longest side.'),
    distance: param.choice({
      label: 'Distance',
      default: 'unsigned',
      options: { unsigned: 'Unsigned', signed: 'Signed' },
      help: 'Unsigned makes a sheet around the surface. Signed is negative inside a closed surface, so that the solid itself is thickened by 2c, or thinned where c is negative.',
    }),
    patches: param.flag({
      label: 'Patches',
      advanced: true,
      default: false,
      help: 'Measures a cloud to small triangles between its points, so that the wall is even and can be thinner. They cover pinholes and leave pores and rims as they are. It takes longer, and does nothing to a mesh.',
    }),
    smooth: param.flag({
      label: 'Smooth',
      advanced: true,
      default: false,
      help: 'For a noisy cloud: first moves each point to the middle of its 16 nearest. Rims draw back by about a spacing, and the pore count is an estimate.',
    }),
    margin: param.number({
      label: 'Margin',
      default: USUAL_MARGIN,
      min: 0.001,
      max: 10,
      advanced: true,
      help: 'The room on every side of the surface, as a share of its longest side. It must hold half the wall; more than that only spends samples.',
    }),
  },
  facts: { shape: { label: 'Grid' }, step: { label: 'Spacing', unit: 'mm' } },
  memory: ({ size, distance, patches }) =>
    (distance === 'signed' ? 32 : 8) * size ** 3 + (patches ? 160 * Math.min(size ** 3, MOST_JUDGED_NODES) : 0),
  run({ surface }, { size, distance, patches, smooth, margin }, context) {
    const grid = distanceField(
      surface,
      { size, margin, signed: distance === 'signed', patches, smooth },
      context.progress,
    );
    context.report({ shape: grid.shape, step: Math.max(...stepsOf(grid)) });
    return { grid };
  },
});
