// A mesh that is made a piece at a time, so that it need never be held whole.

import { joined } from '../geometry/arrange.ts';
import { boundsOf } from '../geometry/lattice.ts';
import type { Progress } from '../support/progress.ts';
import type { Box, Mesh } from '../values.ts';

/** Vertices are numbered on from those of the pieces before. A triangle names only those of its own piece and the last. */
export type MeshPiece = Pick<Mesh, 'positions' | 'triangles'>;

export interface MeshCounts {
  readonly vertices: number;
  readonly triangles: number;
}

export interface MeshStream {
  /** No vertex lies outside it. */
  readonly box: Box;
  /** Where they are known before the pieces are made. */
  readonly counts?: MeshCounts;
  /** Where they are not: about how many, for the size of a file. */
  readonly estimate?: MeshCounts;
  /** The same pieces at each call, rising in z when there are several. They may be kept, but not changed. */
  pieces(progress: Progress): Iterable<MeshPiece>;
}

export function streamOf(mesh: Mesh): MeshStream {
  const counts = { vertices: mesh.positions.length / 3, triangles: mesh.triangles.length / 3 };
  return { box: boundsOf(mesh.positions), counts, pieces: () => [mesh] };
}

export function collected(stream: MeshStream, progress: Progress): Mesh {
  const pieces = [...stream.pieces(progress)];
  const positions = joined(
    Float64Array,
    pieces.map((own) => own.positions),
  );
  return {
    kind: 'mesh',
    positions,
    triangles: joined(
      Uint32Array,
      pieces.map((own) => own.triangles),
    ),
  };
}
