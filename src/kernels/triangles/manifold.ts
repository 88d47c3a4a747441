import type { Mesh } from '../values.ts';

/**
 * How many sides of triangles are not shared with exactly one other triangle that runs them the opposite way.
 * Vertices count by their number, as in 3MF, and a triangle that names one twice does not count.
 */
export function unpairedSides({ positions, triangles }: Mesh): number {
  const eachSide = (visit: (from: number, to: number) => void): void => {
    for (let at = 0; at < triangles.length; at += 3) {
      const a = triangles[at];
      const b = triangles[at + 1];
      const c = triangles[at + 2];
      if (a === b || b === c || c === a) continue;
      visit(a, b);
      visit(b, c);
      visit(c, a);
    }
  };
  const vertices = positions.length / 3;
  const starts = new Uint32Array(vertices + 1);
  eachSide((from, to) => starts[Math.min(from, to)]++);
  for (let v = 0; v < vertices; v++) starts[v + 1] += starts[v];
  // Under its lower end, each side is twice its upper end, plus one if it runs upward.
  const sides = new Uint32Array(starts[vertices]);
  eachSide((from, to) => (sides[--starts[Math.min(from, to)]] = from < to ? 2 * to + 1 : 2 * from));
  const runs = new Uint32Array(2 * vertices);
  let unpaired = 0;
  for (let v = 0; v < vertices; v++) {
    for (let i = starts[v]; i < starts[v + 1]; i++) runs[sides[i]]++;
    for (let i = starts[v]; i < starts[v + 1]; i++) if (runs[sides[i]] !== 1 || runs[sides[i] ^ 1] !== 1) unpaired++;
    for (let i = starts[v]; i < starts[v + 1]; i++) runs[sides[i]] = 0;
  }
  return unpaired;
}
