// Parameters that several nodes declare alike.

import { type NumberParam, param } from '../runtime/params.ts';

/** A count of nodes along the longest side of a lattice. */
export function sizeParam(label: string, size: number, help: string): NumberParam<number> {
  return param.integer({ label, default: size, min: 4, max: 2048, help });
}

export const seedParam = param.integer({
  label: 'Seed',
  default: 1,
  min: 0,
  max: 2 ** 31 - 1,
  advanced: true,
  help: 'The same seed gives the same result.',
});
