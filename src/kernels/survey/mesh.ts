// The Betti numbers of a mesh over Z/2, whether or not it is a manifold.

import { boundsOf, diagonalOf } from '../geometry/lattice.ts';
import { DisjointSets } from '../support/disjoint-sets.ts';
import { type Progress, silent } from '../support/progress.ts';
import type { Mesh, MeshSurvey } from '../values.ts';
import { type Complex, weldedComplex } from './complex.ts';

/** The sum over Z/2 of two ascending lists. */
function sumOf(a: readonly number[], b: readonly number[]): number[] {
  const sum: number[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    const [x, y] = [a[i] ?? Infinity, b[j] ?? Infinity];
    if (x <= y) i++;
    if (y <= x) j++;
    if (x !== y) sum.push(Math.min(x, y));
  }
  return sum;
}

function rankOf(rows: readonly number[][], progress: Progress): number {
  const byLast = new Map<number, number[]>();
  rows.forEach((row, i) => {
    if (i % 1024 === 0) progress(1);
    for (let other; (other = byLast.get(row[row.length - 1]));) row = sumOf(row, other);
    if (row.length > 0) byLast.set(row[row.length - 1], row);
  });
  return byLast.size;
}

/** The diagonal of the box around the smallest rim that is not the only one of its piece. */
function leastHoleOf({ positions }: Complex, rim: readonly number[], pieces: DisjointSets): number | null {
  const rims = new DisjointSets(positions.length / 3);
  for (let i = 0; i < rim.length; i += 2) rims.join(rim[i], rim[i + 1]);
  const places = new Map<number, number[]>();
  for (const vertex of rim) {
    const own = places.get(rims.rootOf(vertex)) ?? [];
    own.push(...positions.subarray(3 * vertex, 3 * vertex + 3));
    places.set(rims.rootOf(vertex), own);
  }
  const widths = Array.from(places, ([root, own]) => ({ root, width: diagonalOf(boundsOf(own)) }));
  const leastIn = new Map<number, number>();
  for (const { root, width } of widths.sort((a, b) => a.width - b.width)) {
    const least = leastIn.get(pieces.rootOf(root));
    if (least !== undefined) return Math.min(least, width);
    leastIn.set(pieces.rootOf(root), width);
  }
  return null;
}

/**
 * Pieces come by union-find, and loops from Euler's formula. A cavity is a set of triangles with an even number at
 * every edge: an edge with two ties them together, one with a single triangle rules it out, and the few edges with more
 * leave a small linear system.
 */
export function surveyMesh(mesh: Mesh, progress: Progress = silent): MeshSurvey {
  const complex = weldedComplex(mesh, progress);
  const pieces = new DisjointSets(complex.used.length);
  // Triangle t is member t + 1, and member 0 stands for all that are ruled out.
  const patches = new DisjointSets(complex.corners.length / 3 + 1);
  const vertices = complex.used.reduce((sum, used) => sum + used, 0);
  const junctions: number[][] = [];
  const rim: number[] = [];
  let [pieceCount, edges, sides, ties, struts] = [vertices, 0, 0, 0, 0];
  complex.eachEdge((low, high, triangles, count) => {
    edges++;
    sides += count;
    if (pieces.join(low, high)) pieceCount--;
    if (count === 0) struts++;
    else if (count > 2) junctions.push(Array.from(triangles.subarray(0, count)));
    else if (patches.join(triangles[0] + 1, count === 2 ? triangles[1] + 1 : 0)) ties++;
    if (count === 1) rim.push(low, high);
  });
  const rows = junctions.map((triangles) =>
    triangles
      .map((triangle) => patches.rootOf(triangle + 1))
      .reduce((row: number[], patch) => (patch === 0 ? row : sumOf(row, [patch])), []),
  );
  const faces = sides / 3;
  const cavities = faces - ties - rankOf(rows, progress);
  return {
    kind: 'mesh',
    betti: [pieceCount, pieceCount + cavities - (vertices - edges + faces), cavities],
    closed: rim.length === 0 && struts === 0 && cavities > 0 && junctions.every(({ length }) => length % 2 === 0),
    hasStruts: struts > 0,
    leastHole: leastHoleOf(complex, rim, pieces),
  };
}
