import { gridOf } from '../../kernels/spline/sample.ts';
import { defineNode, port } from '../../runtime/node.ts';
import { sizeParam } from '../common-params.ts';

export const sample = defineNode({
  type: 'sample',
  version: 1,
  title: 'Sample',
  category: 'Field',
  help: 'Evaluates a spline on a grid. The thickness range is read from this grid, and holds for it.',
  inputs: {
    spline: port(
      ['spline', 'implicit', 'solid'],
      'The field to sample. A lattice or a part is taken at its own step.',
      'sampled',
    ),
  },
  outputs: { grid: port(['grid'], 'Its values.') },
  params: { size: sizeParam('Samples', 200, 'Samples along the longest side.') },
  facts: { shape: { label: 'Grid' } },
  memoryOnly: true,
  memory: ({ size }) => 8 * size ** 3,
  run({ spline }, { size }, context) {
    const grid = gridOf(spline.kind === 'solid' ? spline.field : spline, size, context.progress);
    context.report({ shape: grid.shape });
    return { grid };
  },
});
