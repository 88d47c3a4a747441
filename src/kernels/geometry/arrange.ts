// Moving surfaces, and putting them together.

import { InputError } from '../support/errors.ts';
import { checkLimit } from '../support/limits.ts';
import type { Box, Mesh, Surface, Vec3 } from '../values.ts';
import { vec3 } from './lattice.ts';
import { meshOf } from './parts.ts';

export interface Placement {
  /** The point that is scaled and turned about, and where it goes. */
  readonly from: Vec3;
  readonly to: Vec3;
  readonly scale: Vec3;
  /** Degrees about x, then y, then z, by the right-hand rule. */
  readonly turn: Vec3;
}

export function centreOf({ min, max }: Box): Vec3 {
  return vec3((axis) => (min[axis] + max[axis]) / 2);
}

/** A surface that was made from something, with that one's shape, if it fills one. `factor` scales the volume. */
export function inShapeOf<S extends Surface>(source: { shapeVolume?: number } | undefined, surface: S, factor = 1): S {
  return source?.shapeVolume ? { ...surface, shapeVolume: source.shapeVolume * factor } : surface;
}

/** Exact for quarter turns, so that flat faces stay flat. */
function cosineOf(degrees: number): number {
  const cosine = Math.cos((degrees * Math.PI) / 180);
  return degrees % 90 === 0 ? Math.round(cosine) : cosine;
}

function turned(vector: Vec3, turn: Vec3): Vec3 {
  return turn.reduce((v, degrees, about): Vec3 => {
    const [i, j] = [(about + 1) % 3, (about + 2) % 3];
    const [cos, sin] = [cosineOf(degrees), cosineOf(degrees - 90)];
    return vec3((axis) => (axis === i ? cos * v[i] - sin * v[j] : axis === j ? sin * v[i] + cos * v[j] : v[axis]));
  }, vector);
}

/** Where the unit vectors along x, y and z go. */
export function axesOf({ scale, turn }: Placement): Vec3[] {
  return scale.map((factor, along) =>
    turned(
      vec3((axis) => (axis === along ? factor : 0)),
      turn,
    ),
  );
}

/** A surface scaled, turned and moved. A mirrored mesh still faces outward. */
export function placed(surface: Surface, placement: Placement): Surface {
  const [{ from, to, scale }, [x, y, z]] = [placement, axesOf(placement)];
  const p = surface.positions;
  const positions = new Float64Array(p.length);
  for (let at = 0; at < p.length; at += 3) {
    for (let axis = 0; axis < 3; axis++) {
      positions[at + axis] =
        to[axis] + x[axis] * (p[at] - from[0]) + y[axis] * (p[at + 1] - from[1]) + z[axis] * (p[at + 2] - from[2]);
    }
  }
  const growth = scale[0] * scale[1] * scale[2];
  const moved: Surface =
    surface.kind === 'points'
      ? { kind: 'points', positions }
      : meshOf(positions, growth < 0 ? surface.triangles.toReversed() : surface.triangles, surface.struts);
  return inShapeOf(surface, moved, Math.abs(growth));
}

/** One array after another. */
export function joined<T extends Float64Array | Float32Array | Uint32Array>(
  Type: new (length: number) => T,
  arrays: readonly ArrayLike<number>[],
): T {
  const all = new Type(arrays.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const array of arrays) {
    all.set(array, at);
    at += array.length;
  }
  return all;
}

/** Two clouds, or two meshes, as one. Nothing is welded or removed. */
export function merged(first: Mesh, second: Mesh): Mesh;
export function merged(first: Surface, second: Surface): Surface;
export function merged(first: Surface, second: Surface): Surface {
  if (first.kind !== second.kind) {
    throw new InputError('Points and a mesh cannot be merged. Turn the mesh into points with Sample Surface first.');
  }
  checkLimit('points', (first.positions.length + second.positions.length) / 3, 'Merge smaller surfaces.');
  const positions = joined(Float64Array, [first.positions, second.positions]);
  if (first.kind === 'points' || second.kind === 'points') return { kind: 'points', positions };
  checkLimit('triangles', (first.triangles.length + second.triangles.length) / 3, 'Merge smaller surfaces.');
  const both = (own: ArrayLike<number> = [], others: ArrayLike<number> = []): Uint32Array => {
    const ends = new Uint32Array(own.length + others.length);
    ends.set(own);
    for (let at = 0; at < others.length; at++) ends[own.length + at] = others[at] + first.positions.length / 3;
    return ends;
  };
  return meshOf(positions, both(first.triangles, second.triangles), both(first.struts, second.struts));
}
