import type { Sizes } from '../../kernels/verdict/finer-sizes.ts';
import type { Offer } from '../../runtime/offers.ts';

export const SOLID_OFFER: Offer = { label: 'Thicken the solid', set: { dudf: { distance: 'signed' } } };

export function sizesOffer({ grid, control, samples, margin }: Sizes): Offer {
  const [controls, sampled] = [{ size: control }, { size: samples }];
  return {
    label: 'Use these sizes',
    set: {
      dudf: { size: grid, margin },
      lspia: controls,
      'direct-fit': controls,
      sample: sampled,
      grade: sampled,
      tidy: sampled,
      mesh: sampled,
      slice: { resolution: samples },
    },
  };
}
