// The six ways that a part can stand on a platform.

import { sidesOf } from '../geometry/lattice.ts';
import type { Slices, Vec3 } from '../values.ts';

/** An axis of the part, and whether it is followed forward. */
export interface Direction {
  readonly axis: number;
  readonly sign: number;
}

const along = (axis: number, sign = 1): Direction => ({ axis, sign });

/** The printer's x, y and z in the part, by the direction that is up. Each is a turn, never a mirror image. */
export const POSES = {
  z: [along(0), along(1), along(2)],
  '-z': [along(0), along(1, -1), along(2, -1)],
  x: [along(2, -1), along(1), along(0)],
  '-x': [along(2), along(1), along(0, -1)],
  y: [along(0), along(2, -1), along(1)],
  '-y': [along(0), along(2), along(1, -1)],
} as const;

export type Up = keyof typeof POSES;

export const UPS = Object.keys(POSES) as readonly Up[];

export function layerCount({ box, areas, layerHeight }: Slices, up: Up): number {
  const { axis } = POSES[up][2];
  return axis === 2 ? areas.length : Math.max(1, Math.round(sidesOf(box)[axis] / layerHeight));
}

/** The coordinate, on the axis that is up, at which a layer is cut. */
export function cutPlace({ box, layerHeight }: Slices, up: Up, layer: number): number {
  const { axis, sign } = POSES[up][2];
  return (sign > 0 ? box.min : box.max)[axis] + sign * (layer + 0.5) * layerHeight;
}

/** The part's sides along the printer's axes, its height in whole layers. */
export function standingSides(slices: Slices, up: Up): Vec3 {
  const [sides, [x, y]] = [sidesOf(slices.box), POSES[up]];
  return [sides[x.axis], sides[y.axis], layerCount(slices, up) * slices.layerHeight];
}
