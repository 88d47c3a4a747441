import type { Sizes } from '../../kernels/verdict/finer-sizes.ts';
import type { Offer } from '../../runtime/offers.ts';

export const SOLID_OFFER: Offer = { label: 'Thicken the solid', set: { dudf: { distance: 'signed' } } };

export const SMOOTH_OFFER: Offer = { label: 'Smooth the points', set: { dudf: { smooth: true } } };

export const ONE_PIECE_OFFER: Offer = { label: 'Make it one piece', set: { 'hold-topology': { keep: 'one-piece' } } };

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
