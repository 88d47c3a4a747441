// Ports and parameters that several nodes declare alike.

import { port } from '../runtime/node.ts';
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

export const fieldPort = port(['spline', 'grid', 'implicit'], 'The field f, whose sheet is the solid f ≤ c.', 'field');
export const levelPort = port(['number'], 'The level c. The wall is about 2c.', 'level');
