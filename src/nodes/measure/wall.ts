import { countOf, stepsOf } from '../../kernels/geometry/lattice.ts';
import { isInMillimetres } from '../../kernels/geometry/meaning.ts';
import { histogramOf, summaryOf } from '../../kernels/measures/histogram.ts';
import { wallOf } from '../../kernels/measures/wall.ts';
import { blocksIn, estimateText, gridWithin, redistanced } from '../../kernels/modelling/blocks.ts';
import { materialOf } from '../../kernels/modelling/scan.ts';
import { boundaryOf } from '../../kernels/modelling/surface.ts';
import { LIMITS } from '../../kernels/support/limits.ts';
import { part } from '../../kernels/support/progress.ts';
import { figure, percent } from '../../kernels/support/text.ts';
import { defineNode, port } from '../../runtime/node.ts';
import { sampledIn, samplesParam, solidInputs } from '../solid-ports.ts';

/** Across fewer grid steps than this, a wall is read too thin. */
const FEWEST_STEPS = 2;
/** Seams and freshly closed pinholes read far from the rest of the wall, on less than this share of its area. */
const OUTLYING_SHARE = 0.002;
/** Where less of the surface is wall, that is scraps between rims, which read up to 40% too thin. */
const LEAST_WALL_SHARE = 0.1;

export const wall = defineNode({
  type: 'wall',
  version: 2,
  title: 'Wall Thickness',
  category: 'Measure',
  help: 'Measures the real wall, straight through it along the normal of its mid-surface. Between sample points it is thinner than 2c. Rims, where the wall ends, are left out.',
  inputs: solidInputs,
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
  run(inputs, { size }, context) {
    const [solid, pulse] = [sampledIn(inputs, size, context), () => context.progress(0)];
    const { field, c, construction } = solid;
    const isWhole =
      countOf(field.shape) <= LIMITS.samples && boundaryOf(solid, pulse).counts.triangles <= LIMITS.triangles;
    const blocks = isWhole ? [field.box] : blocksIn(solid);
    if (!isWhole) context.warn(estimateText(field, blocks));
    const grids = blocks.flatMap((box) => gridWithin(solid, box, pulse) ?? []);
    // The gauge finds the middle of a wall where the field is least, which grey values do not tell.
    const isGrey = !isInMillimetres(field) && (!inputs.field || materialOf(inputs.field) === 'high');
    const measured = wallOf(
      isGrey ? grids.map((grid) => redistanced(grid, c, pulse)) : grids,
      c,
      construction,
      part(context.progress, 0.05, 1),
    );
    const { mean, least, greatest, deviation, total } = summaryOf(measured);
    const share = total / measured.weights.reduce((a, b) => a + b);
    if (share < LEAST_WALL_SHARE) {
      context.warn(
        `Only ${percent(share)} of the surface is a wall, and the rest is rims, struts or blocks. The figures are for that part alone, and may be too thin.`,
      );
    }
    const step = Math.max(...stepsOf(field));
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
