import { figure } from '../../kernels/support/text.ts';
import { levelSetField } from '../../kernels/tpms/level-set.ts';
import { defineNode, port } from '../../runtime/node.ts';
import { sizeParam } from '../common-params.ts';
import { blockOf, blockParams } from './block-params.ts';

/** With fewer grid steps a cell, the samples no longer follow the surface. */
const [FEWEST_STEPS, ENOUGH_STEPS] = [8, 16];

export const levelSet = defineNode({
  type: 'level-set',
  version: 2,
  title: 'Level-set Sheet',
  category: 'Source',
  help: 'The usual TPMS sheet |g − level| ≤ t, cut off at the faces of its block, as a field for Persistence and Slice. The field is divided by the mean slope of g, so c is in millimetres and t = slope × c. The wall is thicker than 2c where g is flat, and thinner where it is steep.',
  inputs: {},
  outputs: { grid: port(['grid'], '|g − level| over the mean slope, sampled across the block.') },
  params: { ...blockParams, samples: sizeParam('Samples', 160, 'Grid nodes along the longest side.') },
  facts: { shape: { label: 'Grid' }, slope: { label: 'Slope (t / c)', unit: '1/mm' } },
  memory: ({ samples }) => 4 * samples ** 3,
  run(_, params, context) {
    const { grid, slope } = levelSetField(blockOf(params), params.samples, context.progress);
    const cells = Math.max(params.cellsX, params.cellsY, params.cellsZ);
    if (params.samples - 1 < FEWEST_STEPS * cells) {
      context.warn(
        `The grid has only ${figure((params.samples - 1) / cells, 2)} steps a cell, too few to follow the surface. Raise the samples to ${figure(Math.ceil(ENOUGH_STEPS * cells) + 1)}, or choose fewer cells.`,
        { label: 'Use that many', set: { 'level-set': { samples: Math.ceil(ENOUGH_STEPS * cells) + 1 } } },
      );
    }
    context.report({ shape: grid.shape, slope });
    return { grid };
  },
});
