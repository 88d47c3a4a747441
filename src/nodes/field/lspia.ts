import { latticeOver } from '../../kernels/geometry/lattice.ts';
import { fitLspia } from '../../kernels/spline/lspia.ts';
import { figure } from '../../kernels/support/text.ts';
import { defineNode, port } from '../../runtime/node.ts';
import { param } from '../../runtime/params.ts';
import { controlSizeParam, fitErrorFact } from './fitting.ts';

export const lspia = defineNode({
  type: 'lspia',
  version: 1,
  title: 'LSPIA',
  category: 'Field',
  help: 'Fits a smooth cubic B-spline to a grid by least-squares progressive iteration. More controls keep more detail; fewer smooth the wall and make a smaller file.',
  inputs: { grid: port(['grid'], 'The values to fit.') },
  outputs: {
    spline: port(['spline'], 'The fitted field.'),
    convergence: port(['table'], 'How much the step changed in each iteration, over the first step.', 'curve'),
  },
  params: {
    size: controlSizeParam,
    tolerance: param.number({
      label: 'Tolerance',
      default: 1e-5,
      min: 1e-9,
      max: 1,
      advanced: true,
      help: 'Stops when the step changes by less than this share of the first step.',
    }),
    maxIterations: param.integer({
      label: 'Most iterations',
      default: 500,
      min: 1,
      max: 100_000,
      advanced: true,
      help: 'Stops here at the latest, with a warning.',
    }),
  },
  facts: { iterations: { label: 'Iterations', headline: true }, fitError: fitErrorFact },
  memory: ({ size }) => 16 * size ** 3,
  run({ grid }, { size, tolerance, maxIterations }, context) {
    const { shape } = latticeOver(grid.box, size, 4);
    const { spline, error, changes } = fitLspia(grid, shape, tolerance, maxIterations, context.progress);
    const iterations = changes.length + 1;
    context.report({ iterations, fitError: error });
    if (iterations === maxIterations && (changes.at(-1) ?? Infinity) >= tolerance) {
      context.warn(
        `LSPIA has not reached its tolerance after ${figure(iterations)} iterations. Allow more, or raise the tolerance.`,
        { label: 'Allow more', set: { lspia: { maxIterations: Math.min(100_000, 4 * maxIterations) } } },
      );
    }
    const columns = [
      { name: 'iteration', values: Float64Array.from(changes, (_, i) => i + 2) },
      { name: 'change', values: Float64Array.from(changes) },
    ];
    return { spline, convergence: { kind: 'table', plot: 'log-line', columns } };
  },
});
