import { tidied } from '../../kernels/solid/tidy.ts';
import { gridOf } from '../../kernels/spline/sample.ts';
import { InputError } from '../../kernels/support/errors.ts';
import { part } from '../../kernels/support/progress.ts';
import { figure } from '../../kernels/support/text.ts';
import { defineNode, port } from '../../runtime/node.ts';
import { param } from '../../runtime/params.ts';
import { fieldPort, levelPort } from '../common-params.ts';
import { samplesParam } from './samples-param.ts';

export const tidy = defineNode({
  type: 'tidy',
  version: 1,
  title: 'Tidy Solid',
  category: 'Field',
  help: 'Removes floating pieces, which fall off in the printer, and fills sealed cavities, which trap resin or powder. What counts as connected follows the construction that c was chosen with.',
  inputs: { field: fieldPort, c: levelPort },
  outputs: { grid: port(['grid'], 'The tidied field. It holds for this c only.') },
  params: {
    leastPiece: param.number({
      label: 'Least piece',
      default: 1,
      min: 0,
      max: 1,
      help: "Pieces with less than this share of the largest one's volume go. 1 keeps the largest alone; 0 keeps all.",
    }),
    fillCavities: param.flag({
      label: 'Fill cavities',
      default: true,
      help: 'Makes solid each void that has no way out.',
    }),
    size: samplesParam,
  },
  facts: {
    piecesRemoved: { label: 'Pieces removed' },
    cavitiesFilled: { label: 'Cavities filled' },
    pieces: { label: 'Pieces left' },
  },
  memory: ({ size }) => 14 * size ** 3,
  run({ field, c }, params, context) {
    const sampled = gridOf(field, params.size, part(context.progress, 0, 0.2), c.value);
    const { grid, cavities, pieces, kept } = tidied(
      sampled,
      c.value,
      c.construction ?? 'vertex',
      params,
      part(context.progress, 0.2, 1),
    );
    if (kept === 0) throw new InputError(`Nothing is solid at c = ${figure(c.value)} mm. Choose a greater c.`);
    context.report({ piecesRemoved: pieces, cavitiesFilled: cavities, pieces: kept });
    return { grid };
  },
});
