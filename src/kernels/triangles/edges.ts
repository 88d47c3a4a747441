// How the triangles of a mesh meet along its edges.

import type { Mesh } from '../values.ts';
import { welded } from './welder.ts';

/** Tells for each edge how many triangles run it one way, and how many the other. One that names a vertex twice does not count. */
function eachEdge(vertices: number, triangles: Uint32Array, visit: (up: number, down: number) => void): void {
  const eachSide = (take: (from: number, to: number) => void): void => {
    for (let at = 0; at < triangles.length; at += 3) {
      const a = triangles[at];
      const b = triangles[at + 1];
      const c = triangles[at + 2];
      if (a === b || b === c || c === a) continue;
      take(a, b);
      take(b, c);
      take(c, a);
    }
  };
  const starts = new Uint32Array(vertices + 1);
  eachSide((from, to) => starts[Math.min(from, to)]++);
  for (let v = 0; v < vertices; v++) starts[v + 1] += starts[v];
  // Under its lower end, each side is twice its upper end, plus one if it runs upward.
  const sides = new Uint32Array(starts[vertices]);
  eachSide((from, to) => (sides[--starts[Math.min(from, to)]] = from < to ? 2 * to + 1 : 2 * from));
  const runs = new Uint32Array(2 * vertices);
  for (let v = 0; v < vertices; v++) {
    for (let i = starts[v]; i < starts[v + 1]; i++) runs[sides[i]]++;
    for (let i = starts[v]; i < starts[v + 1]; i++) {
      if (runs[sides[i]] > 0) visit(runs[sides[i] | 1], runs[sides[i] & ~1]);
      runs[sides[i]] = runs[sides[i] ^ 1] = 0;
    }
  }
}

/**
 * How many edges have an odd number of triangles, and whether each edge is run as often one way as the other.
 * Vertices with the same coordinates count as one.
 */
export function edgeCensus({ positions, triangles }: Mesh): { open: number; oriented: boolean } {
  const { places } = welded(positions);
  const corners = triangles.map((vertex) => places[vertex]);
  const census = { open: 0, oriented: true };
  eachEdge(places.length, corners, (up, down) => {
    census.open += (up + down) & 1;
    census.oriented &&= up === down;
  });
  return census;
}

/** How many sides are not shared with exactly one triangle that runs them the other way. Vertices count by number, as in 3MF. */
export function unpairedSides({ positions, triangles }: Mesh): number {
  let unpaired = 0;
  eachEdge(positions.length / 3, triangles, (up, down) => (unpaired += up === 1 && down === 1 ? 0 : up + down));
  return unpaired;
}
