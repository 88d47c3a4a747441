// Going through a mesh more than once, for files whose counts or vertices must come first.

import type { MeshCounts, MeshPiece, MeshStream } from '../../kernels/meshing/stream.ts';
import { InputError } from '../../kernels/support/errors.ts';
import type { Progress } from '../../kernels/support/progress.ts';

export const NO_TRIANGLES = 'The mesh has no triangles, so there is nothing to write. Check the step that made it.';

/** Up to this many bytes of a mesh are kept between passes. A larger one is made again. */
export const KEPT_BYTES = 600e6;

/** For a size, which must not wait for the mesh. */
export function expectedCounts({ counts, estimate }: MeshStream): MeshCounts {
  return counts ?? estimate ?? { vertices: 0, triangles: 0 };
}

/** What a writer needs again of a piece. */
interface Kept {
  readonly positions?: Float32Array | Float64Array;
  readonly triangles: Uint32Array;
}

/** The passes of one writing. Only the first counts as progress in making the mesh; in all, a job can be cancelled. */
export class Passes<Piece extends Kept> {
  readonly #stream: MeshStream;
  readonly #compact: (piece: MeshPiece) => Piece;
  readonly #progress: Progress;
  readonly #budget: number;
  #counts?: MeshCounts;
  #kept?: Piece[];

  constructor(stream: MeshStream, compact: (piece: MeshPiece) => Piece, progress: Progress, budget: number) {
    this.#stream = stream;
    this.#compact = compact;
    this.#progress = progress;
    this.#budget = budget;
  }

  /** The whole pieces, of which it keeps what it can. */
  *first(): Generator<MeshPiece> {
    const kept: Piece[] = [];
    let [vertices, triangles, bytes] = [0, 0, 0];
    for (const piece of this.#stream.pieces(this.#progress)) {
      vertices += piece.positions.length / 3;
      triangles += piece.triangles.length / 3;
      if (bytes <= this.#budget) {
        const compact = this.#compact(piece);
        bytes += compact.triangles.byteLength + (compact.positions?.byteLength ?? 0);
        if (bytes <= this.#budget) kept.push(compact);
        else kept.length = 0;
      }
      yield piece;
    }
    if (!this.#stream.counts && triangles === 0) throw new InputError(NO_TRIANGLES);
    this.#counts = { vertices, triangles };
    this.#kept = bytes <= this.#budget ? kept : undefined;
  }

  /** They take a pass of their own unless the stream knows them. */
  counts(): MeshCounts {
    const known = this.#counts ?? this.#stream.counts;
    if (known) return known;
    for (const pass = this.first(); !pass.next().done;);
    return this.counts();
  }

  /** The compact pieces. */
  *again(): Generator<Piece> {
    if (this.#kept) return yield* this.#kept;
    const progress: Progress = this.#counts ? () => this.#progress(1) : this.#progress;
    for (const piece of this.#stream.pieces(progress)) yield this.#compact(piece);
  }
}
