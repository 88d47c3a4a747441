import { LIMITS } from '../../kernels/support/limits.ts';
import { latticeOfBlock, meshOfBlock, pointsOfBlock } from '../../kernels/tpms/block.ts';
import { defineNode, port } from '../../runtime/node.ts';
import { param, type ParamValues } from '../../runtime/params.ts';
import { seedParam } from '../common-params.ts';
import { SURFACE_FACTS, surfaceFacts } from '../surface/facts.ts';
import { blockOf, blockParams } from './block-params.ts';

const givesPoints = ({ output }: ParamValues): boolean => output === 'points';

export const tpms = defineNode({
  type: 'tpms',
  version: 2,
  title: 'TPMS',
  category: 'Source',
  help: 'A block of a triply periodic minimal surface, or of your own formula, as evenly spaced points or as a mesh.',
  keywords: 'scaffold lattice',
  inputs: {},
  outputs: { surface: port(['points', 'mesh'], 'The surface, with no thickness.') },
  params: {
    ...blockParams,
    output: param.choice({
      label: 'Output',
      default: 'points',
      options: { points: 'Points', mesh: 'Mesh' },
      help: 'Points stand in for a scan. A mesh has no gaps between samples, so it allows a thinner and more even wall.',
    }),
    points: param.integer({
      label: 'Points',
      default: 20_000,
      min: 1,
      max: LIMITS.points,
      when: givesPoints,
      help: 'How many points to spread over the surface.',
    }),
    seed: { ...seedParam, when: givesPoints },
    resolution: param.optionalNumber({
      label: 'Resolution',
      min: 4,
      max: 512,
      integer: true,
      unset: 'automatic',
      advanced: true,
      help: 'Steps a cell in which the surface is traced. Left empty it is 16, or more to make 64 along the block. Raise it for a smoother mesh, or a formula with fine detail.',
    }),
  },
  facts: SURFACE_FACTS,
  memory: (params) => (givesPoints(params) ? 1000 * Math.min(params.points, 3e6) : 0) + 2 ** 27,
  run(_, params, context) {
    const block = blockOf(params);
    const lattice = latticeOfBlock(block, params.resolution);
    const surface = givesPoints(params)
      ? {
          kind: 'points' as const,
          positions: pointsOfBlock(block, lattice, params.points, params.seed, context.progress),
        }
      : meshOfBlock(block, lattice, context.progress);
    context.report(surfaceFacts(surface));
    return { surface };
  },
});
