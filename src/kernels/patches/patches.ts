// Small triangles and segments between neighbouring points. They need not make a clean mesh: only distances are taken.

import { thinnedToSpacing } from '../cleaning/thin.ts';
import { inTreeOrder, squaredApart } from '../clouds/point-tree.ts';
import type { AtPlace } from '../geometry/coarse-map.ts';
import { part, type Progress } from '../support/progress.ts';
import type { Mesh } from '../values.ts';
import { fansOf } from './fans.ts';
import { withSlitsOpen } from './slits.ts';

export interface PatchScale {
  /** The distance at which neighbours join around a place. The rest are in this unit. */
  readonly unitAt: AtPlace;
  /** The radius of the widest hole to cover. */
  readonly hole: number;
  /** The longest edge that is sure to run along the surface, and not across a gap. */
  readonly edge: number;
  /** Whether rims come so close that triangles would join them. */
  readonly hasContacts: boolean;
  /** Whether the points lie along struts, whose corners triangles would web. */
  readonly isSkeleton: boolean;
}

/**
 * Points nearer than this many units to a corner are not made corners, so that a point's neighbours reach past its
 * twins and its own scan line. A skeleton loses little more than twins, to keep its joints.
 */
const [THINNING, SKELETON_THINNING] = [0.7, 0.1];

export function patchesOf(cloud: Float64Array, scale: PatchScale, progress: Progress): Mesh {
  const { unitAt, hole, edge, hasContacts, isSkeleton } = scale;
  const thinning = isSkeleton ? SKELETON_THINNING : THINNING;
  const corners = thinnedToSpacing(cloud, (x, y, z) => thinning * unitAt(x, y, z), part(progress, 0, 0.3));
  const order = inTreeOrder(corners, part(progress, 0.3, 0.4));
  const { positions } = order;
  const units = new Float64Array(positions.length / 3).map((_, i) =>
    unitAt(positions[3 * i], positions[3 * i + 1], positions[3 * i + 2]),
  );
  const radii = units.map((unit) => hole * unit);
  const fans = fansOf(order, radii, isSkeleton, part(progress, 0.4, 0.8));
  const isLong = (a: number, b: number) => squaredApart(positions, a, b) > (edge * Math.max(units[a], units[b])) ** 2;
  const triangles = hasContacts
    ? withSlitsOpen(positions, fans.triangles, isLong, part(progress, 0.8, 1))
    : fans.triangles;

  const isCorner = new Uint8Array(units.length);
  for (let at = 0; at < triangles.length; at++) isCorner[triangles[at]] = 1;
  const struts: number[] = [];
  fans.links.forEach((other, at) => {
    const point = at >> 1;
    if (other >= 0 && !isCorner[point] && !isLong(point, other)) struts.push(point, other);
  });
  return { kind: 'mesh', positions, triangles, struts: Uint32Array.from(struts) };
}
