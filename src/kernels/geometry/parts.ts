// A mesh's triangles and struts, apart and together.

import { InputError } from '../support/errors.ts';
import { counted } from '../support/text.ts';
import type { Mesh } from '../values.ts';
import { keptPoints } from './kept-points.ts';

const NONE = new Uint32Array();

export function strutCount({ struts }: Mesh): number {
  return (struts?.length ?? 0) / 2;
}

/** A mesh that has `struts` only if there are any. */
export function meshOf(positions: Float64Array, triangles: Uint32Array, struts?: Uint32Array): Mesh {
  return { kind: 'mesh', positions, triangles, ...(struts?.length ? { struts } : {}) };
}

export const noMesh = (): Mesh => meshOf(new Float64Array(), new Uint32Array());

/** The same with only the vertices that a triangle or a strut uses, in their order. */
export function compactMesh(positions: Float64Array, triangles: Uint32Array, struts: Uint32Array = NONE): Mesh {
  const used = new Uint8Array(positions.length / 3);
  for (const ends of [triangles, struts]) for (let at = 0; at < ends.length; at++) used[ends[at]] = 1;
  if (!used.includes(0)) return meshOf(positions, triangles, struts);
  const renamed = new Uint32Array(used.length);
  for (let v = 1; v < used.length; v++) renamed[v] = renamed[v - 1] + used[v - 1];
  const rename = (v: number) => renamed[v];
  return meshOf(
    keptPoints(positions, (v) => used[v] === 1),
    triangles.map(rename),
    struts.map(rename),
  );
}

/** For a `user` that knows only triangles: the mesh without its struts, and a warning if it had any. */
export function trianglesFor(user: string, mesh: Mesh, warn: (text: string) => void): Mesh {
  if (strutCount(mesh) === 0) return mesh;
  const struts = counted(strutCount(mesh), 'strut');
  const remedy = 'Struts have no thickness until DUDF and the nodes after it give them one.';
  if (mesh.triangles.length === 0)
    throw new InputError(`${user} takes triangles, and the mesh has only ${struts}. ${remedy}`);
  warn(`${user} takes only triangles, and leaves out ${struts}. ${remedy}`);
  return compactMesh(mesh.positions, mesh.triangles);
}

/** The triangles, then each strut as a triangle with two corners in one place. */
export function cornersWithStruts({ triangles, struts }: Mesh): Uint32Array {
  if (!struts) return triangles;
  const corners = new Uint32Array(triangles.length + 1.5 * struts.length);
  corners.set(triangles);
  for (let end = 0, at = triangles.length; end < struts.length; end += 2, at += 3) {
    corners[at] = struts[end];
    corners[at + 1] = corners[at + 2] = struts[end + 1];
  }
  return corners;
}
