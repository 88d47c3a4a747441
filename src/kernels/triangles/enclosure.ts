import { boundsOf, sidesOf } from '../geometry/lattice.ts';
import { InputError } from '../support/errors.ts';
import { counted } from '../support/text.ts';
import type { Mesh } from '../values.ts';
import { edgeCensus } from './edges.ts';

/** The triangles over each square of a grid in x and y. */
function columnsOf({ positions, triangles }: Mesh) {
  const box = boundsOf(positions);
  const sides = sidesOf(box);
  const count = triangles.length / 3;
  let size = Math.min(1024, Math.ceil(Math.sqrt(count)));
  const squareAt = (coordinate: number, axis: number): number =>
    Math.max(0, Math.min(size - 1, Math.floor(((coordinate - box.min[axis]) / sides[axis]) * size) || 0));
  const edgeOf = (pick: typeof Math.min, t: number, axis: number): number => {
    const at = (corner: number) => positions[3 * triangles[3 * t + corner] + axis];
    return squareAt(pick(at(0), at(1), at(2)), axis);
  };
  const entries = (): number => {
    const span = (t: number, axis: number) => edgeOf(Math.max, t, axis) - edgeOf(Math.min, t, axis) + 1;
    let sum = 0;
    for (let t = 0; t < count; t++) sum += span(t, 0) * span(t, 1);
    return sum;
  };
  // Long slivers, as in the fans of CAD files, each cover many squares.
  while (entries() > 32 * count) size = Math.ceil(size / 2);
  const eachEntry = (visit: (square: number, t: number) => void): void => {
    for (let t = 0; t < count; t++) {
      const [left, right, top] = [edgeOf(Math.min, t, 0), edgeOf(Math.max, t, 0), edgeOf(Math.max, t, 1)];
      for (let y = edgeOf(Math.min, t, 1); y <= top; y++) for (let x = left; x <= right; x++) visit(y * size + x, t);
    }
  };
  const starts = new Uint32Array(size * size + 1);
  eachEntry((square) => starts[square]++);
  for (let square = 0; square < size * size; square++) starts[square + 1] += starts[square];
  const members = new Uint32Array(starts[size * size]);
  eachEntry((square, t) => (members[--starts[square]] = t));
  return (x: number, y: number): Uint32Array => {
    const square = squareAt(y, 1) * size + squareAt(x, 0);
    return members.subarray(starts[square], starts[square + 1]);
  };
}

/**
 * ±1 when the edge between two addresses, seen from above, crosses the half line from (x, y) toward +x.
 * Both triangles of an edge compute it from the same end, so a ray through an edge or a vertex counts exactly once.
 */
function edgeCrossing(p: Float64Array, from: number, to: number, x: number, y: number): number {
  const rises = p[to + 1] > y;
  if (p[from + 1] > y === rises) return 0;
  const [low, high] = [rises ? from : to, rises ? to : from];
  const across = p[low] + ((y - p[low + 1]) / (p[high + 1] - p[low + 1])) * (p[high] - p[low]);
  return x < across ? (rises ? 1 : -1) : 0;
}

/** The height of a triangle over (x, y), kept within its own span where it is seen nearly edge on. */
function heightAt(p: Float64Array, a: number, b: number, c: number, x: number, y: number): number {
  const weight = (i: number, j: number) => Math.abs((p[i] - x) * (p[j + 1] - y) - (p[j] - x) * (p[i + 1] - y));
  const [wa, wb, wc] = [weight(b, c), weight(c, a), weight(a, b)];
  return wa + wb + wc > 0 ? (wa * p[a + 2] + wb * p[b + 2] + wc * p[c + 2]) / (wa + wb + wc) : p[a + 2];
}

/**
 * Tells whether a point lies in a closed mesh, by the triangles above it: their winding number, so that overlapping
 * shells unite, or their parity when they do not agree on which side is out. Throws for an open mesh.
 */
export function enclosureOf(mesh: Mesh): (x: number, y: number, z: number) => boolean {
  const { positions: p, triangles } = mesh;
  const { open, oriented } = edgeCensus(mesh);
  if (open > 0) {
    throw new InputError(
      `The shape is not closed, so it has no inside: it is open along ${counted(open, 'edge')}. Fill its holes in a mesh editor.`,
    );
  }
  const columnAt = columnsOf(mesh);
  return (x, y, z) => {
    let winding = 0;
    for (const t of columnAt(x, y)) {
      const [a, b, c] = [3 * triangles[3 * t], 3 * triangles[3 * t + 1], 3 * triangles[3 * t + 2]];
      const turn = edgeCrossing(p, a, b, x, y) + edgeCrossing(p, b, c, x, y) + edgeCrossing(p, c, a, x, y);
      if (turn !== 0 && heightAt(p, a, b, c, x, y) > z) winding += turn;
    }
    return oriented ? winding !== 0 : winding % 2 !== 0;
  };
}
