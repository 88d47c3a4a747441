import { thinnedAtRandom, thinnedToSpacing } from '../../kernels/cleaning/thin.ts';
import { defineNode, port } from '../../runtime/node.ts';
import { param, type ParamValues } from '../../runtime/params.ts';
import { seedParam } from '../common-params.ts';

const atRandom = ({ method }: ParamValues): boolean => method === 'random';

export const thin = defineNode({
  type: 'thin',
  version: 1,
  title: 'Thin Out',
  category: 'Surface',
  help: 'Keeps fewer points: to lighten a dense scan, or to see how sparse a cloud may be.',
  inputs: { points: port(['points'], 'The cloud.') },
  outputs: { points: port(['points'], 'Some of its points, unmoved.') },
  params: {
    method: param.choice({
      label: 'Method',
      default: 'random',
      options: { random: 'A random share', spacing: 'To a spacing' },
      help: 'A random share leaves wide gaps here and there, which raise cMin. A spacing leaves an even cloud.',
    }),
    share: param.number({
      label: 'Share kept',
      default: 0.5,
      min: 1e-6,
      max: 1,
      when: atRandom,
      help: 'The fraction of the points that stay.',
    }),
    spacing: param.number({
      label: 'Spacing',
      default: 0.5,
      min: 1e-9,
      max: 1e9,
      unit: 'mm',
      when: (params) => !atRandom(params),
      help: 'No two points that stay are nearer than this.',
    }),
    seed: { ...seedParam, when: atRandom },
  },
  facts: { points: { label: 'Points' } },
  run({ points }, params, context) {
    const positions = atRandom(params)
      ? thinnedAtRandom(
          points.positions,
          Math.max(1, Math.round((params.share * points.positions.length) / 3)),
          params.seed,
        )
      : thinnedToSpacing(points.positions, params.spacing, context.progress);
    context.report({ points: positions.length / 3 });
    return { points: { ...points, positions } };
  },
});
