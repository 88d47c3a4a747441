// What the solvers work on: a box of voxels, each solid, pore or outside the part.

import { countOf, vec3 } from '../../geometry/lattice.ts';
import { listed } from '../../support/text.ts';
import type { Lattice, Vec3 } from '../../values.ts';

export const Phase = { pore: 0, solid: 1, outside: 2 } as const;

export interface Voxels {
  readonly shape: Vec3;
  /** The first corner of the first voxel, and the sides of each. */
  readonly origin: Vec3;
  readonly steps: Vec3;
  /** The `Phase` of each, x fastest. */
  readonly phases: Uint8Array;
  readonly isPeriodic: boolean;
}

export const AXES = [0, 1, 2] as const;
export const AXIS_NAMES = ['x', 'y', 'z'] as const;

export function stridesOf([nx, ny]: Vec3): Vec3 {
  return [1, nx, nx * ny];
}

/** The middles of the voxels. */
export function centresOf({ shape, origin, steps }: Omit<Voxels, 'phases'>): Lattice {
  const min = vec3((axis) => origin[axis] + steps[axis] / 2);
  return { shape, box: { min, max: vec3((axis) => min[axis] + (shape[axis] - 1) * steps[axis]) } };
}

/** "x", "x and z". */
export function axesText(axes: readonly number[]): string {
  return listed(
    axes.map((axis) => AXIS_NAMES[axis]),
    'and',
  );
}

/** The voxels that belong to the part. Properties are means over these. */
export function insideCount({ phases }: Voxels): number {
  let count = phases.length;
  for (let i = phases.indexOf(Phase.outside); i >= 0 && i < phases.length; i++)
    if (phases[i] === Phase.outside) count--;
  return count;
}

/** The solvers' unit of length, in which a voxel's volume is 1. */
export function unitOf({ steps }: Voxels): number {
  return Math.cbrt(countOf(steps));
}

export function unitSteps(voxels: Voxels): Vec3 {
  return vec3((axis) => voxels.steps[axis] / unitOf(voxels));
}

/** The same box with half as many voxels a side, each as the sample near its middle. That keeps the density unbiased. */
export function coarser(voxels: Voxels): Voxels {
  const shape = vec3((axis) => Math.ceil(voxels.shape[axis] / 2));
  const strides = stridesOf(voxels.shape);
  const [xs, ys, zs] = AXES.map((axis) =>
    Int32Array.from(
      { length: shape[axis] },
      (_, i) => strides[axis] * Math.floor(((i + 0.5) * voxels.shape[axis]) / shape[axis]),
    ),
  );
  const phases = new Uint8Array(countOf(shape));
  let at = 0;
  for (const z of zs)
    for (const y of ys) for (let i = 0; i < xs.length; i++) phases[at++] = voxels.phases[xs[i] + y + z];
  return { ...voxels, shape, steps: vec3((axis) => (voxels.steps[axis] * voxels.shape[axis]) / shape[axis]), phases };
}
