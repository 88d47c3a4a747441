import { stepsOf } from '../../kernels/geometry/lattice.ts';
import { histogramOf, summaryOf } from '../../kernels/measures/histogram.ts';
import { wallOf } from '../../kernels/measures/wall.ts';
import { gridOf } from '../../kernels/spline/sample.ts';
import { part } from '../../kernels/support/progress.ts';
import { figure } from '../../kernels/support/text.ts';
import { defineNode, port } from '../../runtime/node.ts';
import { fieldPort, levelPort } from '../common-params.ts';
import { samplesParam } from '../field/samples-param.ts';

/** Across fewer grid steps than this, a wall is read too thin. */
const FEWEST_STEPS = 2;
/** Seams and freshly closed pinholes read far from the rest of the wall, on less than this share of its area. */
const OUTLYING_SHARE = 0.002;

export const wall = defineNode({
  type: 'wall',
  version: 2,
  title: 'Wall Thickness',
  category: 'Measure',
  help: 'Measures the real wall, straight through it along the normal of its mid-surface. Between sample points it is thinner than 2c. Rims, where the wall ends, are left out.',
  inputs: { field: fieldPort, c: levelPort },
  outputs: {
    mesh: port(['mesh'], 'The sheet, coloured by its thickness.'),
    histogram: port(
      ['table'],
      'The area of the surface at each thickness. The outer bars also hold what lies beyond them, up to 0.2% each.',
    ),
  },
  params: { size: samplesParam },
  facts: {
    wallMean: { label: 'Mean wall', unit: 'mm' },
    wallLeast: { label: 'Least wall', unit: 'mm' },
    wallGreatest: { label: 'Greatest wall', unit: 'mm' },
    wallDeviation: { label: 'Deviation of the wall', unit: 'mm' },
  },
  memory: ({ size }) => 40 * size ** 3,
  run({ field, c }, { size }, context) {
    const grid = gridOf(field, size, part(context.progress, 0, 0.05), c.value);
    const measured = wallOf(grid, c.value, c.construction ?? 'vertex', part(context.progress, 0.05, 1));
    const { mean, least, greatest, deviation } = summaryOf(measured);
    const step = Math.max(...stepsOf(grid));
    if (mean < FEWEST_STEPS * step) {
      context.warn(
        `The wall is under ${FEWEST_STEPS} grid steps of ${figure(step)} mm, too thin to measure well. Use more samples.`,
      );
    }
    context.report({ wallMean: mean, wallLeast: least, wallGreatest: greatest, wallDeviation: deviation });
    return {
      mesh: { ...measured.mesh, scalar: { name: 'Wall', unit: 'mm', values: measured.values } },
      histogram: histogramOf(measured, { name: 'wall', unit: 'mm' }, { name: 'area', unit: 'mm²' }, OUTLYING_SHARE),
    };
  },
});
