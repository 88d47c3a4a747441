import { boundsOf, longestSide } from '../geometry/lattice.ts';
import { meshOf } from '../geometry/parts.ts';
import type { MeshStream } from '../meshing/stream.ts';
import { InputError } from '../support/errors.ts';
import { part, type Progress, silent } from '../support/progress.ts';
import { figure, placeText } from '../support/text.ts';
import { weldedMesh } from '../survey/complex.ts';
import { Welder } from '../triangles/welder.ts';
import type { Box, Mesh } from '../values.ts';
import { withArena } from '../wasm/arena.ts';
import { Draft, ROUNDING } from './draft.ts';
import { Kind } from './layout.ts';
import { thinnedPieces } from './window.ts';

const REMEDY = 'Export it as it is, or pass it through DUDF and Mesh first, which give a manifold sheet.';
const WINDOW_TRIANGLES = 4_000_000;

export interface Simplified {
  readonly mesh: Mesh;
  /** A bound on the distance from either mesh to the other, in mm. */
  readonly deviation: number;
}

function checkTolerance(box: Box, tolerance: number): void {
  const size = longestSide(box);
  if (tolerance >= 2 * ROUNDING * size && tolerance > 0 && tolerance < Infinity) return;
  throw new InputError(
    `A tolerance of ${figure(tolerance)} mm cannot be checked on a mesh ${figure(size)} mm across. Give one of ${figure(3 * ROUNDING * size, 2)} mm or more.`,
  );
}

function placeOf({ positions }: Mesh, vertex: number): string {
  return placeText(positions.subarray(3 * vertex, 3 * vertex + 3));
}

/** Throws if an STL reader would weld two vertices, with the mesh placed at the origin as Export places it. */
function checkInFloat32(mesh: Mesh, progress: Progress): void {
  const [p, [x, y, z], welder] = [mesh.positions, boundsOf(mesh.positions).min, new Welder()];
  for (let at = 0; at < p.length; at += 3) {
    if (at % 2 ** 15 === 0) progress(at / p.length);
    const vertex = welder.vertexAt(Math.fround(p[at] - x), Math.fround(p[at + 1] - y), Math.fround(p[at + 2] - z));
    if (3 * vertex === at) continue;
    throw new InputError(
      `The mesh cannot be simplified, since it touches itself at ${placeOf(mesh, vertex)}, and would not be manifold in an STL file. ${REMEDY}`,
    );
  }
}

/** Before it is welded, a mesh is thinned only if it is closed as it is. */
function thinned(mesh: Mesh, box: Box, tolerance: number, isWelded: boolean, progress: Progress): Simplified {
  const result = withArena((arena) => {
    const draft = new Draft(arena, [mesh], box, tolerance, part(progress, 0, 0.05));
    const fault = draft.kinds.findIndex((kind) => (kind & (isWelded ? Kind.Broken : Kind.Rim)) > 0);
    if (fault >= 0 && !isWelded) return undefined;
    if (fault >= 0) {
      throw new InputError(
        `The mesh cannot be simplified, since it is not manifold at ${placeOf(mesh, fault)}: sheets meet there, or triangles face opposite ways. ${REMEDY}`,
      );
    }
    if (draft.triangleCount === 0)
      throw new InputError(
        'The mesh has no triangle with three distinct corners to simplify. Check the step that made it.',
      );
    draft.thin(-Infinity, Infinity, part(progress, 0.05, 1));
    const { piece, deviation } = draft.settle(Infinity, 0, progress);
    return { mesh: meshOf(piece.positions, piece.triangles), deviation };
  });
  return result ?? thinned(weldedMesh(mesh, part(progress, 0.05, 0.1)), box, tolerance, true, part(progress, 0.1, 1));
}

/**
 * A mesh of fewer triangles, within `tolerance` both ways. It has the same topology and volume, and crosses itself only
 * where the given one does.
 */
export function simplified(mesh: Mesh, tolerance: number, progress: Progress = silent): Simplified {
  if (mesh.triangles.length === 0 || mesh.struts?.length)
    throw new InputError('Only a mesh of triangles, without struts, can be simplified. Give the output of Mesh.');
  const box = boundsOf(mesh.positions);
  checkTolerance(box, tolerance);
  const result = thinned(mesh, box, tolerance, false, part(progress, 0, 0.97));
  checkInFloat32(result.mesh, part(progress, 0.97, 1));
  return result;
}

/** The same for a closed, oriented manifold in slabs. `deviation` is known once the pieces have been gone through. */
export function simplifiedStream(
  source: MeshStream,
  tolerance: number,
  windowTriangles = WINDOW_TRIANGLES,
): MeshStream & { readonly deviation: number } {
  checkTolerance(source.box, tolerance);
  const stream = {
    box: source.box,
    deviation: 0,
    *pieces(progress: Progress) {
      for (const { piece, deviation } of thinnedPieces(source, tolerance, windowTriangles, progress)) {
        stream.deviation = Math.max(stream.deviation, deviation);
        yield piece;
      }
    },
  };
  return stream;
}
