// The figures that Fill reports as Cluster and Optimize c do.

export const VERDICT_FACTS = {
  status: { label: 'Range' },
  pores: { label: 'Pores', headline: true },
  cMin: { label: 'cMin', unit: 'mm', headline: true },
  cMax1: { label: 'cMax1', unit: 'mm', headline: true },
  cMax2: { label: 'cMax2', unit: 'mm', headline: true },
  cTouch: { label: 'Walls touch at c', unit: 'mm' },
  pinholesLeft: { label: 'Pinholes left at cMin' },
  certainty: { label: 'Certainty', headline: true },
  leastFeature: { label: 'Least feature', unit: 'mm' },
  isCounted: { label: 'Counted on the mesh' },
  bridges: { label: 'Loops where rims touch' },
  thinnest: { label: 'Thinnest wall', unit: 'mm' },
  thickest: { label: 'Thickest wall', unit: 'mm' },
  solid: { label: 'Of a solid' },
  isWhole: { label: 'From the whole part' },
};

export const WALL_FACTS = {
  c: { label: 'c', unit: 'mm', headline: true },
  thickness: { label: 'Wall (2c)', unit: 'mm', headline: true },
  volumeRatio: { label: 'Volume ratio', headline: true },
  porosity: { label: 'Porosity' },
  betti: { label: 'Pieces, loops, cavities', parts: ['b0', 'b1', 'b2'] },
};

export const CHOICE_FACTS = {
  ...WALL_FACTS,
  betaBar: { label: 'β̄' },
  pinholesLeft: { label: 'Pinholes left' },
  poresClosed: { label: 'Pores closed' },
  limit: { label: 'Held by' },
};
