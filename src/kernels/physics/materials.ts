/** Typical figures for the dense material, with Young's modulus in GPa. A print's own may differ by tens of percent. */
export const MATERIALS = {
  unit: { name: 'E = 1, ν = 0.3', young: 1, poisson: 0.3 },
  titanium: { name: 'Titanium (Ti-6Al-4V)', young: 110, poisson: 0.34 },
  steel: { name: 'Stainless steel (316L)', young: 193, poisson: 0.3 },
  aluminium: { name: 'Aluminium (AlSi10Mg)', young: 70, poisson: 0.33 },
  peek: { name: 'PEEK', young: 3.6, poisson: 0.38 },
  pla: { name: 'PLA', young: 3.5, poisson: 0.36 },
  resin: { name: 'Standard resin', young: 2.5, poisson: 0.38 },
} as const;

export interface Material {
  /** In GPa. */
  readonly young: number;
  readonly poisson: number;
}

export interface MaterialChoice {
  readonly material: keyof typeof MATERIALS;
  readonly young: number | null;
  readonly poisson: number | null;
}

/** A named material, with whichever of its figures are given in place of its own. */
export function materialOf({ material, young, poisson }: MaterialChoice): Material {
  return { young: young ?? MATERIALS[material].young, poisson: poisson ?? MATERIALS[material].poisson };
}
