import { withoutOutliers } from '../../kernels/cleaning/outliers.ts';
import { percent } from '../../kernels/support/text.ts';
import { defineNode, port } from '../../runtime/node.ts';
import { param } from '../../runtime/params.ts';

const MANY = 0.1;

export const removeOutliers = defineNode({
  type: 'remove-outliers',
  version: 1,
  title: 'Remove Outliers',
  category: 'Surface',
  help: 'Drops points that lie off the surface formed by their neighbours. One stray point in a pore is enough to shut it early.',
  inputs: { points: port(['points'], 'The cloud.') },
  outputs: { points: port(['points'], 'The points that lie on the surface, unmoved.') },
  params: {
    tolerance: param.number({
      label: 'Tolerance',
      default: 4,
      min: 1,
      max: 100,
      help: 'How far off a point may lie, in standard deviations of its neighbours about their own surface. Lower removes more.',
    }),
    neighbours: param.integer({
      label: 'Neighbours',
      default: 12,
      min: 10,
      max: 200,
      advanced: true,
      help: 'The points in each local patch of surface. Use more for a dense, noisy scan or for strays in clumps.',
    }),
  },
  facts: { points: { label: 'Points' }, outliers: { label: 'Outliers removed' } },
  run({ points }, { tolerance, neighbours }, context) {
    const count = points.positions.length / 3;
    const positions = withoutOutliers(points.positions, neighbours, tolerance, context.progress);
    const outliers = count - positions.length / 3;
    if (outliers > MANY * count) {
      context.warn(
        `${percent(outliers / count)} of the points were removed as outliers. If that tore the surface, raise the tolerance.`,
      );
    }
    context.report({ points: count - outliers, outliers });
    return { points: { ...points, positions } };
  },
});
