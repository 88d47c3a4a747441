import { latticeOver } from '../../kernels/geometry/lattice.ts';
import { fitDirectly } from '../../kernels/spline/direct-fit.ts';
import { defineNode, port } from '../../runtime/node.ts';
import { controlSizeParam, fitErrorFact } from './fitting.ts';

export const directFit = defineNode({
  type: 'direct-fit',
  version: 1,
  title: 'Direct Fit',
  category: 'Field',
  help: 'Solves for the least-squares spline that LSPIA tends to. With more controls than samples it interpolates exactly, and so smooths less than LSPIA. It is unstable, and refused, when the two counts are within about a tenth of each other.',
  inputs: { grid: port(['grid'], 'The values to fit.') },
  outputs: { spline: port(['spline'], 'The fitted field.') },
  params: { size: controlSizeParam },
  facts: { fitError: fitErrorFact },
  memory: ({ size }) => 8 * size ** 3,
  run({ grid }, { size }, context) {
    const { spline, error } = fitDirectly(grid, latticeOver(grid.box, size, 4).shape, context.progress);
    context.report({ fitError: error });
    return { spline };
  },
});
