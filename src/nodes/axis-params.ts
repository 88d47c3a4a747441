import { vec3 } from '../kernels/geometry/lattice.ts';
import type { Vec3 } from '../kernels/values.ts';

type Axis = 'X' | 'Y' | 'Z';
const AXES = ['X', 'Y', 'Z'] as const;

/** The parameters `nameX`, `nameY` and `nameZ`, each declared from its lower-case axis. */
export function axisParams<Name extends string, P>(name: Name, declare: (axis: string) => P) {
  const entries = AXES.map((axis) => [name + axis, declare(axis.toLowerCase())]);
  return Object.fromEntries(entries) as Record<`${Name}${Axis}`, P>;
}

/** Their values as a vector, with `fallback` for any that is empty. */
export function axisValues<Name extends string>(
  params: NoInfer<Readonly<Record<`${Name}${Axis}`, number | null>>>,
  name: Name,
  fallback: Vec3 = [0, 0, 0],
): Vec3 {
  return vec3((axis) => params[`${name}${AXES[axis]}`] ?? fallback[axis]);
}
