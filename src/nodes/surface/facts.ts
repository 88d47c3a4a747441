import { boundsOf, sidesOf } from '../../kernels/geometry/lattice.ts';
import { strutCount } from '../../kernels/geometry/parts.ts';
import type { Surface } from '../../kernels/values.ts';

/** What each node that makes or changes a surface reports of it. */
export const SURFACE_FACTS = {
  points: { label: 'Points' },
  triangles: { label: 'Triangles' },
  struts: { label: 'Struts' },
  size: { label: 'Size', unit: 'mm' },
};

export function surfaceFacts(surface: Surface) {
  const size = sidesOf(boundsOf(surface.positions));
  return surface.kind === 'mesh'
    ? { triangles: surface.triangles.length / 3, struts: strutCount(surface) || undefined, size }
    : { points: surface.positions.length / 3, size };
}
