// The kernels name the remedies for their warnings, and know no nodes. These are the edits that make them.

import type { FinerLattices } from '../../kernels/verdict/advice.ts';
import type { Sizes } from '../../kernels/verdict/finer-sizes.ts';
import type { Offer } from '../../runtime/graph/offers.ts';

const inserting = (label: string, type: string): Offer => ({ label, set: {}, insert: { type } });

export const OFFERS = {
  solid: { label: 'Thicken the solid', set: { dudf: { distance: 'signed' } } },
  smooth: { label: 'Smooth the points', set: { dudf: { smooth: true } } },
  outliers: inserting('Insert Remove Outliers', 'remove-outliers'),
  tidy: { ...inserting('Insert Tidy Solid', 'tidy'), recount: 'betti' },
  'tidy all': { label: 'Tidy all of it', set: { tidy: { leastPiece: 1, fillCavities: true } }, recount: 'betti' },
  hold: { ...inserting('Hold the topology', 'hold-topology'), settledBy: ['hold-topology'] },
  'one piece': { label: 'Make it one piece', set: { 'hold-topology': { keep: 'one-piece' } }, recount: 'betti' },
} satisfies Record<string, Offer>;

export function samplesOffer(samples: number): Offer {
  const sampled = { size: samples };
  return {
    label: 'Use these samples',
    set: { sample: sampled, grade: sampled, tidy: sampled, mesh: sampled, slice: { resolution: samples } },
  };
}

export function sizesOffer({ grid, control, samples, margin }: Sizes): Offer {
  const controls = { size: control };
  return {
    label: 'Use these sizes',
    set: { dudf: { size: grid, margin }, lspia: controls, 'direct-fit': controls, ...samplesOffer(samples).set },
  };
}

const TYPES_OF = { distance: ['dudf'], control: ['lspia', 'direct-fit'], sample: ['sample'] };
const MOST_OFFERED_SIZE = 600;

export function latticesOffer({ names, size }: FinerLattices): Offer | undefined {
  if (names.length === 0 || size > MOST_OFFERED_SIZE) return undefined;
  const types = names.flatMap((name) => TYPES_OF[name]);
  return { label: `Use a size of ${size}`, set: Object.fromEntries(types.map((type) => [type, { size }])) };
}
