import { listed } from '../kernels/support/text.ts';
import type { Kind } from '../kernels/values.ts';

const KIND_NAMES: Record<Kind, string> = {
  points: 'points',
  mesh: 'a mesh',
  grid: 'a grid',
  spline: 'a spline',
  implicit: 'an implicit field',
  solid: 'a solid',
  diagram: 'a diagram',
  range: 'a range',
  number: 'a number',
  slices: 'slices',
  table: 'a table',
};

export const ALL_KINDS = Object.keys(KIND_NAMES) as Kind[];

/** "points or a mesh". */
export function describeKinds(kinds: readonly Kind[]): string {
  return listed(
    kinds.map((kind) => KIND_NAMES[kind]),
    'or',
  );
}
