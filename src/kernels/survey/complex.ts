// A mesh as a simplicial complex: each vertex, edge and triangle once.

import { boundsOf, longestSide } from '../geometry/lattice.ts';
import { cornersWithStruts } from '../geometry/parts.ts';
import { DisjointSets } from '../support/disjoint-sets.ts';
import type { Progress } from '../support/progress.ts';
import { welded } from '../triangles/welder.ts';
import type { Mesh } from '../values.ts';

/** Ends of a rim that lie within this share of the mesh's size differ by rounding, as in a file of six digits. */
const CRACK = 1e-5;

export interface Complex {
  readonly positions: Float64Array;
  /** The vertices that an edge uses, or that a collapsed triangle leaves. */
  readonly used: Uint8Array;
  /** Three ascending vertices each. A strut, or a triangle that has collapsed, repeats one. */
  readonly corners: Uint32Array;
  /** Calls `visit` with each edge and its triangles, which it must not keep. */
  eachEdge(visit: (low: number, high: number, triangles: Int32Array, count: number) => void): void;
}

function complexOn(positions: Float64Array, given: Uint32Array, progress: Progress): Complex {
  const vertices = positions.length / 3;
  const [corners, used] = [new Uint32Array(given.length), new Uint8Array(vertices)];
  // A triangle is listed at its first vertex, for two edges, and at its second for the third.
  const starts = new Uint32Array(vertices + 1);
  for (let at = 0; at < given.length; at += 3) {
    if (at % 196608 === 0) progress(0);
    const low = Math.min(given[at], given[at + 1], given[at + 2]);
    const high = Math.max(given[at], given[at + 1], given[at + 2]);
    const middle = given[at] + given[at + 1] + given[at + 2] - low - high;
    corners[at] = low;
    corners[at + 1] = middle;
    corners[at + 2] = high;
    used[low] = used[middle] = used[high] = 1;
    starts[low] += 2;
    starts[middle]++;
  }
  for (let vertex = 0; vertex < vertices; vertex++) starts[vertex + 1] += starts[vertex];
  // Each side is named by the corner that it lies opposite.
  const sides = new Uint32Array(corners.length);
  for (let side = sides.length - 1; side >= 0; side--)
    sides[--starts[corners[side % 3 ? side - (side % 3) : side + 1]]] = side;
  const highEndOf = (side: number) => corners[side % 3 === 2 ? side - 1 : side - (side % 3) + 2];

  const eachEdge: Complex['eachEdge'] = (visit) => {
    // For the vertex in hand: the last side to each other vertex, and from each side the one before it.
    const [last, seenAt] = [new Int32Array(vertices).fill(-1), new Int32Array(vertices).fill(-1)];
    let [before, triangles] = [new Int32Array(64), new Int32Array(64)];
    for (let low = 0, edge = 0; low < vertices; low++) {
      if (low % 65536 === 0) progress(low / vertices);
      const [from, count] = [starts[low], starts[low + 1] - starts[low]];
      if (count > before.length) [before, triangles] = [new Int32Array(2 * count), new Int32Array(2 * count)];
      for (let i = 0; i < count; i++) {
        before[i] = last[highEndOf(sides[from + i])];
        last[highEndOf(sides[from + i])] = i;
      }
      for (let i = 0; i < count; i++) {
        const high = highEndOf(sides[from + i]);
        let found = 0;
        // All copies of a triangle are listed in the same order at each edge, so the same one is kept.
        for (let j = last[high]; j >= 0; j = before[j]) {
          const [side, third] = [sides[from + j], corners[sides[from + j]]];
          if (third === low || third === high || seenAt[third] === edge) continue;
          seenAt[third] = edge;
          triangles[found++] = Math.floor(side / 3);
        }
        if (last[high] >= 0 && high !== low) visit(low, high, triangles, found);
        last[high] = -1;
        edge++;
      }
    }
  };
  return { positions, used, corners, eachEdge };
}

/** Joins the vertices on rims and the ends of struts that all but coincide. Null when there are none. */
function mendCracks(complex: Complex): DisjointSets | null {
  const { positions } = complex;
  const loose = new Set<number>();
  complex.eachEdge((low, high, _, count) => count < 2 && loose.add(low).add(high));
  const box = boundsOf(positions);
  const cell = 2 * CRACK * longestSide(box);
  const joined = new DisjointSets(positions.length / 3);
  let isMended = false;
  // Two points within half a cell share one in at least one of eight shifted lattices.
  for (let shift = 0; shift < 8; shift++) {
    const firstIn = new Map<number, number>();
    for (const vertex of loose) {
      let key = 0;
      for (let axis = 0; axis < 3; axis++)
        key =
          key * 2 ** 17 + Math.floor((positions[3 * vertex + axis] - box.min[axis]) / cell + ((shift >> axis) & 1) / 2);
      if (!firstIn.has(key)) firstIn.set(key, vertex);
      if (joined.join(vertex, firstIn.get(key) ?? vertex)) isMended = true;
    }
  }
  return isMended ? joined : null;
}

/** Equal vertices are welded and hairline cracks shut. */
function weld(mesh: Mesh, progress: Progress) {
  const { distinct, places } = welded(mesh.positions, progress);
  const given = cornersWithStruts(mesh).map((vertex) => places[vertex]);
  const exact = complexOn(distinct, given, progress);
  const mended = mendCracks(exact);
  if (!mended) return { complex: exact, corners: given };
  const corners = given.map((vertex) => mended.rootOf(vertex));
  return { complex: complexOn(exact.positions, corners, progress), corners };
}

export function weldedComplex(mesh: Mesh, progress: Progress): Complex {
  return weld(mesh, progress).complex;
}

/** The same triangles as the complex has, facing as they did. */
export function weldedMesh(mesh: Mesh, progress: Progress): Mesh {
  const { complex, corners } = weld(mesh, progress);
  return { kind: 'mesh', positions: complex.positions, triangles: corners.subarray(0, mesh.triangles.length) };
}
