// What a mesh must be before it is simplified, and still be afterwards.

import { boundsOf } from '../geometry/lattice.ts';
import { InputError } from '../support/errors.ts';
import { part, type Progress } from '../support/progress.ts';
import { placeText } from '../support/text.ts';
import { weldedMesh } from '../survey/complex.ts';
import { surveyMesh } from '../survey/mesh.ts';
import { Welder } from '../triangles/welder.ts';
import type { Mesh } from '../values.ts';
import { type HalfEdges, halfEdgesOf, NONE } from './half-edges.ts';

const REMEDY = 'Export it as it is, or pass it through DUDF and Mesh first, which give a manifold sheet.';

function placeOf({ positions }: Mesh, vertex: number): string {
  return placeText(positions.subarray(3 * vertex, 3 * vertex + 3));
}

function withoutCollapsed({ positions, triangles }: Mesh): Mesh {
  const kept = new Uint32Array(triangles.length);
  let length = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [triangles[at], triangles[at + 1], triangles[at + 2]];
    if (a === b || b === c || c === a) continue;
    for (let k = 0; k < 3; k++) kept[length++] = triangles[at + k];
  }
  return { kind: 'mesh', positions, triangles: kept.subarray(0, length) };
}

/** The mesh's half-edges, after welding unless it is closed as it is; and its triangles in the welded numbering. */
export function manifoldOf(mesh: Mesh, progress: Progress): { linked: HalfEdges; triangles: Uint32Array } {
  const given = halfEdgesOf(mesh, part(progress, 0, 0.5));
  if (typeof given !== 'number' && !given.twins.includes(NONE)) return { linked: given, triangles: mesh.triangles };
  const welded = weldedMesh(mesh, part(progress, 0.5, 0.5));
  const linked = halfEdgesOf(withoutCollapsed(welded), part(progress, 0.5, 1));
  if (typeof linked === 'number') {
    throw new InputError(
      `The mesh cannot be simplified, since it is not manifold at ${placeOf(welded, linked)}: sheets meet there, or triangles face opposite ways. ${REMEDY}`,
    );
  }
  if (linked.corners.length === 0)
    throw new InputError(
      'The mesh has no triangle with three distinct corners to simplify. Check the step that made it.',
    );
  return { linked, triangles: welded.triangles };
}

/** A vertex that an STL reader would weld to another, with the mesh placed at the origin as Export places it. */
function weldedInFloat32({ positions: p }: Mesh, progress: Progress): number {
  const [x, y, z] = boundsOf(p).min;
  const welder = new Welder();
  for (let at = 0; at < p.length; at += 3) {
    if (at % 2 ** 15 === 0) progress(at / p.length);
    const vertex = welder.vertexAt(Math.fround(p[at] - x), Math.fround(p[at + 1] - y), Math.fround(p[at + 2] - z));
    if (3 * vertex !== at) return vertex;
  }
  return NONE;
}

/** Throws unless the result is an oriented manifold, also in float32, with the topology of the original. */
export function checkSoundness(result: Mesh, original: Mesh, progress: Progress): void {
  const doubled = weldedInFloat32(result, part(progress, 0, 0.05));
  if (doubled !== NONE) {
    throw new InputError(
      `The mesh cannot be simplified, since it touches itself at ${placeOf(result, doubled)}, and would not be manifold in an STL file. ${REMEDY}`,
    );
  }
  const linked = halfEdgesOf(result, part(progress, 0.05, 0.1));
  if (typeof linked === 'number')
    throw new InputError(`The simplified mesh is not manifold at ${placeOf(result, linked)}. Try another tolerance.`);
  const [before, after] = [surveyMesh(original, part(progress, 0.1, 0.9)), surveyMesh(result, part(progress, 0.9, 1))];
  if (before.betti.join() !== after.betti.join()) {
    throw new InputError(
      `Simplifying would change the mesh's pieces, loops and cavities from ${before.betti.join(', ')} to ${after.betti.join(', ')}. ${REMEDY}`,
    );
  }
}
