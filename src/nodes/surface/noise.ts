import { withNoise } from '../../kernels/cleaning/noise.ts';
import { LIMITS } from '../../kernels/support/limits.ts';
import { defineNode, port } from '../../runtime/node.ts';
import { param } from '../../runtime/params.ts';
import { seedParam } from '../common-params.ts';

export const noise = defineNode({
  type: 'noise',
  version: 1,
  title: 'Add Noise',
  category: 'Surface',
  help: 'Spoils a cloud as a scanner would, to see how much the safe range can take.',
  inputs: { points: port(['points'], 'The cloud.') },
  outputs: { points: port(['points'], 'The moved points, then the strays.') },
  params: {
    deviation: param.number({
      label: 'Deviation',
      default: 0.1,
      min: 0,
      max: 1e9,
      unit: 'mm',
      help: 'The standard deviation of the Gaussian shift on each axis.',
    }),
    strays: param.integer({
      label: 'Stray points',
      default: 0,
      min: 0,
      max: LIMITS.points,
      help: "How many points to add anywhere in the cloud's bounding box.",
    }),
    seed: seedParam,
  },
  facts: { points: { label: 'Points' } },
  run({ points }, { deviation, strays, seed }, context) {
    const positions = withNoise(points.positions, deviation, strays, seed, context.progress);
    context.report({ points: positions.length / 3 });
    return { points: { ...points, positions } };
  },
});
