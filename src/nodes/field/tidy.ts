import { settled } from '../../kernels/modelling/settle.ts';
import { defineNode, port } from '../../runtime/node.ts';
import { param } from '../../runtime/params.ts';
import { reported, sampledIn, samplesParam, SOLID_FACTS, solidInputs, solidOutput } from '../solid-ports.ts';
import { OFFERS } from '../topology/offers.ts';

export const tidy = defineNode({
  type: 'tidy',
  version: 1,
  title: 'Tidy Solid',
  category: 'Field',
  help: 'Removes floating pieces, which fall off in the printer, and fills sealed cavities, which trap resin or powder. What counts as connected follows the construction that c was chosen with.',
  inputs: solidInputs,
  outputs: {
    solid: solidOutput('The tidied part.'),
    grid: {
      ...port(['grid'], 'Its field. It holds for this c only.'),
      standIn: 'implicit' as const,
      isSuperseded: true,
    },
  },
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
    ...SOLID_FACTS,
  },
  memory: ({ size }) => 14 * size ** 3,
  run(inputs, { leastPiece, fillCavities, size }, context) {
    // Loose pieces and cavities are what it is there for, and so no news.
    const given = sampledIn(inputs, size, { ...context, warn: (text, offer) => offer ?? context.warn(text) });
    const solid = reported(settled(given, context.progress, { leastPiece, fillCavities }), {
      ...context,
      warn: (text, offer) => context.warn(text, { ...OFFERS['tidy all'], place: offer?.place }),
    });
    context.report({ piecesRemoved: solid.crumbs, cavitiesFilled: solid.cavitiesFilled, pieces: solid.betti[0] });
    return { solid, grid: solid.field };
  },
});
