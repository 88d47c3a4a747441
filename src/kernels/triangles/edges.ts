import type { Mesh } from '../values.ts';
import { welded } from './welder.ts';

/**
 * How many edges have an odd number of triangles, and whether each edge is run as often one way as the other.
 * Vertices with the same coordinates count as one.
 */
export function edgeCensus({ positions, triangles }: Mesh): { open: number; oriented: boolean } {
  const { places } = welded(positions);
  const eachEdge = (visit: (low: number, high: number, forward: number) => void): void => {
    for (let corner = 0; corner < triangles.length; corner++) {
      const a = places[triangles[corner]];
      const b = places[triangles[corner % 3 === 2 ? corner - 2 : corner + 1]];
      if (a < b) visit(a, b, 1);
      else if (b < a) visit(b, a, 0);
    }
  };
  const starts = new Uint32Array(places.length + 1);
  eachEdge((low) => starts[low]++);
  for (let v = 0; v < places.length; v++) starts[v + 1] += starts[v];
  const ends = new Uint32Array(starts[places.length]);
  eachEdge((low, high, forward) => (ends[--starts[low]] = 2 * high + forward));
  const balance = new Int32Array(places.length);
  let [open, oriented] = [0, true];
  for (let v = 0; v < places.length; v++) {
    for (let i = starts[v]; i < starts[v + 1]; i++) balance[ends[i] >>> 1] += ends[i] & 1 ? 1 : -1;
    for (let i = starts[v]; i < starts[v + 1]; i++) {
      open += balance[ends[i] >>> 1] & 1;
      oriented &&= balance[ends[i] >>> 1] === 0;
      balance[ends[i] >>> 1] = 0;
    }
  }
  return { open, oriented };
}
