// Thins a stream through a window that rises in z. What lies near its top is handed on to the next, and thinned again.

import type { MeshPiece, MeshStream } from '../meshing/stream.ts';
import { part, type Progress } from '../support/progress.ts';
import { withArena } from '../wasm/arena.ts';
import { Draft, START, sumOf } from './draft.ts';

/** The most of a window's new triangles that the next one holds too, unless they are one piece. */
const OVERLAP = 0.7;

/** The least and the greatest z of a piece's triangles, whose vertices are numbered from those of the piece `before`. */
function heightsOf(piece: MeshPiece, before: Float64Array, firstVertex: number): [number, number] {
  const { positions, triangles } = piece;
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < triangles.length; i++) {
    const at = 3 * (triangles[i] - firstVertex) + 2;
    const z = at < 0 ? before[before.length + at] : positions[at];
    if (z < low) low = z;
    if (z > high) high = z;
  }
  return [low, high];
}

/** A piece for each window of at least `least` new triangles, and a bound on its deviation. */
export function* thinnedPieces(
  source: MeshStream,
  tolerance: number,
  least: number,
  progress: Progress,
): Generator<{ piece: MeshPiece; deviation: number }> {
  const window: (MeshPiece & { top: number })[] = [];
  const total = (source.counts ?? source.estimate)?.triangles ?? Infinity;
  let [handover, written, floor, reached] = [START, 0, -Infinity, 0];

  const thinUpTo = (ceiling: number) =>
    withArena((arena) => {
      const fresh = sumOf(window.slice(handover.pieces), 'triangles');
      const step = part(progress, reached, Math.min(1, reached + fresh / total));
      const draft = new Draft(arena, window, source.box, tolerance, part(step, 0, 0.1), handover);
      draft.thin(floor, ceiling, part(step, 0.1, 1));
      // All older pieces go, so that no vertex that is given out now is needed after the next piece.
      let dropped = window.length - 1;
      while (dropped > handover.pieces && sumOf(window.slice(dropped - 1), 'triangles') <= OVERLAP * fresh) dropped--;
      floor = Math.max(floor, ...window.splice(0, dropped).map(({ top }) => top));
      const { piece, deviation } = draft.settle(ceiling < Infinity ? Math.min(floor, ceiling) : ceiling, written, step);
      handover = draft.handoverAfter(dropped);
      written += piece.positions.length / 3;
      reached = Math.min(1, reached + fresh / total);
      return { piece, deviation };
    });

  for (const piece of source.pieces(() => progress(reached))) {
    progress(reached);
    const before = window.at(-1)?.positions ?? piece.positions;
    const [bottom, top] = heightsOf(piece, before, handover.firstVertex + sumOf(window, 'positions'));
    const fresh = window.slice(handover.pieces).filter(({ triangles }) => triangles.length > 0);
    if (bottom < Infinity && fresh.length > 1 && sumOf(fresh, 'triangles') >= least) yield thinUpTo(bottom);
    window.push({ ...piece, top });
  }
  if (sumOf(window, 'triangles') > 0) yield thinUpTo(Infinity);
}
