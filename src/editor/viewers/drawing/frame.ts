// The box around a part, and places and cuts within it.

import { longestSide, vec3 } from '../../../kernels/geometry/lattice.ts';
import type { Box, Field, Vec3 } from '../../../kernels/values.ts';

/** The box that frames a field's sheet. It does not depend on c, so the picture holds still as the wall grows. */
export function sheetFrame({ box, provenance }: Pick<Field, 'box' | 'provenance'>): Box {
  const core = provenance?.surfaceBox;
  if (!core) return box;
  const margin = longestSide(core) / 30;
  return { min: vec3((axis) => core.min[axis] - margin), max: vec3((axis) => core.max[axis] + margin) };
}

export function fractionsIn({ min, max }: Box, place: Vec3): Vec3 {
  return vec3((axis) => (place[axis] - min[axis]) / (max[axis] - min[axis] || 1));
}

export function placeIn({ min, max }: Box, fractions: Vec3): Vec3 {
  return vec3((axis) => min[axis] + fractions[axis] * (max[axis] - min[axis]));
}

/** Takes away what lies beyond a point along each axis that has a side: one axis cuts a plane, three a corner. */
export interface Cut {
  /** In fractions of the part's bounds. */
  readonly at: Vec3;
  /** 1 or −1 for the side that goes, 0 for an axis that does not count. */
  readonly side: Vec3;
}

export const NO_CUT: Cut = { at: [0.5, 0.5, 0.5], side: [0, 0, 0] };
