// Thins a stream through a window that rises in z. What lies near its top is handed on to the next, and thinned again.

import type { MeshPiece, MeshStream } from '../meshing/stream.ts';
import { part, type Progress } from '../support/progress.ts';
import { withArena } from '../wasm/arena.ts';
import { Draft } from './draft.ts';
import { NONE, Vertex } from './layout.ts';

/** The share of a window's new triangles that the next one holds too. */
const OVERLAP = 0.6;

/** Thinned triangles that wait for the next window, on records of their own. Anchors count from that window's first. */
interface Remainder {
  readonly vertices: Int32Array;
  /** For each record, the vertex of the source that it still is, or NONE. */
  readonly homes: Int32Array;
  readonly triangles: Int32Array;
}

const sumOf = (pieces: readonly MeshPiece[], key: keyof MeshPiece) =>
  pieces.reduce((sum, piece) => sum + piece[key].length / 3, 0);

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

function takeOver(draft: Draft, { vertices, homes, triangles }: Remainder): void {
  const slots = homes.map((home, i) => (home === NONE ? draft.kinds.length + i : home));
  for (let word = 0; word < vertices.length; word++)
    draft.vertices[Vertex.Words * slots[Math.floor(word / Vertex.Words)] + (word % Vertex.Words)] = vertices[word];
  draft.triangles.set(
    triangles.map((word, i) => (i % 4 === 3 ? word : slots[word])),
    4 * draft.triangleCount,
  );
  draft.triangleCount += triangles.length / 4;
}

/** Gives out the triangles under a height, with new vertices numbered from `first`, and packs the others to the front. */
export function settle(draft: Draft, height: number, first: number, progress: Progress): MeshPiece {
  const { vertices, triangles: all, triangleCount } = draft;
  const [triangles, fresh, level] = [new Uint32Array(3 * triangleCount), [] as number[], draft.levelOf(height)];
  let length = (draft.triangleCount = 0);
  for (let at = 0; at < 4 * triangleCount; at += 4) {
    if (at % 2 ** 18 === 0) progress(1);
    if (Math.max(draft.heightOf(all[at]), draft.heightOf(all[at + 1]), draft.heightOf(all[at + 2])) >= level) {
      all.copyWithin(4 * draft.triangleCount++, at, at + 4);
      continue;
    }
    for (let k = 0; k < 3; k++) {
      const word = Vertex.Words * all[at + k] + Vertex.Number;
      if (vertices[word] === NONE) vertices[word] = first + fresh.push(all[at + k]) - 1;
      triangles[length++] = vertices[word];
    }
  }
  const positions = new Float64Array(3 * fresh.length);
  fresh.forEach((vertex, i) => draft.putPosition(vertex, positions, 3 * i));
  return { positions, triangles: triangles.slice(0, length) };
}

/** What is left in a draft, for a window that starts `dropped` vertices later. */
function remainderOf(draft: Draft, dropped: number): Remainder {
  const numbers = new Int32Array(draft.vertices.length / Vertex.Words);
  const slots: number[] = [];
  const triangles = draft.triangles
    .slice(0, 4 * draft.triangleCount)
    .map((word, i) => (i % 4 === 3 ? word : (numbers[word] ||= slots.push(word)) - 1));
  const vertices = new Int32Array(Vertex.Words * slots.length);
  const homes = Int32Array.from(slots, (slot, i) => {
    for (let word = 0; word < Vertex.Words; word++)
      vertices[Vertex.Words * i + word] = draft.vertices[Vertex.Words * slot + word];
    const anchor = (vertices[Vertex.Words * i + Vertex.Anchor] -= dropped);
    return anchor >= 0 && anchor === slot - dropped ? anchor : NONE;
  });
  return { vertices, homes, triangles };
}

/** A piece for each window of at least `least` new triangles, and a bound on its deviation. */
export function* thinnedPieces(
  source: MeshStream,
  tolerance: number,
  least: number,
  progress: Progress,
): Generator<{ piece: MeshPiece; deviation: number }> {
  const window: (MeshPiece & { top: number })[] = [];
  let remainder: Remainder = { vertices: new Int32Array(), homes: new Int32Array(), triangles: new Int32Array() };
  let [done, firstVertex, written, floor, reached] = [0, 0, 0, -Infinity, 0];

  const thinUpTo = (ceiling: number) =>
    withArena((arena) => {
      const fresh = sumOf(window.slice(done), 'triangles');
      const from = reached;
      const step = part(progress, from, (reached = Math.min(1, from + fresh / (source.counts?.triangles || Infinity))));
      const spare = { spareVertices: remainder.homes.length, spareTriangles: remainder.triangles.length / 4 };
      const setting = { box: source.box, tolerance, isCut: true, firstVertex, ...spare };
      const draft = new Draft(arena, [...window], done, setting, part(step, 0, 0.1));
      takeOver(draft, remainder);
      const deviation = draft.thin(floor, ceiling, part(step, 0.1, 1));
      // All older pieces go, so that no vertex that is given out now is needed after the next piece.
      let kept = window.length - 1;
      while (kept > done && sumOf(window.slice(kept - 1), 'triangles') <= OVERLAP * fresh) kept--;
      const dropped = window.splice(0, kept);
      floor = Math.max(floor, ...dropped.map(({ top }) => top));
      const piece = settle(draft, ceiling < Infinity ? Math.min(floor, ceiling) : ceiling, written, step);
      remainder = remainderOf(draft, sumOf(dropped, 'positions'));
      firstVertex += sumOf(dropped, 'positions');
      written += piece.positions.length / 3;
      done = window.length;
      return { piece, deviation };
    });

  for (const piece of source.pieces(() => progress(reached))) {
    const before = window.at(-1)?.positions ?? piece.positions;
    const [bottom, top] = heightsOf(piece, before, firstVertex + sumOf(window, 'positions'));
    const fresh = window.slice(done).filter(({ triangles }) => triangles.length > 0);
    if (bottom < Infinity && fresh.length > 1 && sumOf(fresh, 'triangles') >= least) yield thinUpTo(bottom);
    window.push({ ...piece, top });
  }
  if (sumOf(window, 'triangles') > 0) yield thinUpTo(Infinity);
}
