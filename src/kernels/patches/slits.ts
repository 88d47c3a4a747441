// An empty ball cannot tell a pinhole from a slit between two rims. What lies around it can: a pinhole has surface all
// round, and a slit is open at both ends.

import { squaredApart } from '../clouds/point-tree.ts';
import type { Progress } from '../support/progress.ts';

/** Triangles that leave an edge within 45° of each other are one layer, and not its two sides. The cosine. */
const SAME_SIDE = Math.SQRT1_2;
/** The two sides of a gap are parts of their own if each runs on for this many points without meeting the other. */
const SIDE_POINTS = 60;

type EdgeTest = (a: number, b: number) => boolean;

/** Triangles that can be taken away and put back. */
class Sheet {
  readonly isGone: Uint8Array;
  readonly #positions: Float64Array;
  readonly #triangles: Uint32Array;
  readonly #isLong: EdgeTest;
  /** The triangles at point p are `members` from `starts[p]` up to `starts[p + 1]`. */
  readonly #starts: Uint32Array;
  readonly #members: Uint32Array;

  constructor(positions: Float64Array, triangles: Uint32Array, isLong: EdgeTest) {
    const [starts, members] = [new Uint32Array(positions.length / 3 + 1), new Uint32Array(triangles.length)];
    for (let at = 0; at < triangles.length; at++) starts[triangles[at]]++;
    for (let point = 1; point < starts.length; point++) starts[point] += starts[point - 1];
    for (let at = 0; at < triangles.length; at++) members[--starts[triangles[at]]] = at / 3;
    [this.#positions, this.#triangles, this.#starts, this.#members] = [positions, triangles, starts, members];
    this.#isLong = isLong;
    this.isGone = new Uint8Array(triangles.length / 3);
  }

  /** The triangles at two of a triangle's corners, which include all that share an edge with it. */
  around(triangle: number): number[] {
    return [...this.#at(this.#triangles[3 * triangle]), ...this.#at(this.#triangles[3 * triangle + 1])];
  }

  /** Whether the triangles lead from a point to many others before they lead to `other`. */
  spreadsWithout(start: number, other: number): boolean {
    const reached = new Set([start]);
    for (const point of reached) {
      for (const triangle of this.#at(point)) {
        for (let corner = 0; corner < 3 && !this.isGone[triangle]; corner++)
          reached.add(this.#triangles[3 * triangle + corner]);
      }
      if (reached.has(other)) return false;
      if (reached.size >= SIDE_POINTS) return true;
    }
    return false;
  }

  /** How many of a triangle's edges are long and have nothing on their other side. */
  openEdges(triangle: number): number {
    let count = 0;
    for (let corner = 0; corner < 3; corner++) {
      const a = this.#triangles[3 * triangle + corner];
      const b = this.#triangles[3 * triangle + ((corner + 1) % 3)];
      const c = this.#triangles[3 * triangle + ((corner + 2) % 3)];
      if (this.#isLong(a, b) && this.#isOpen(a, b, c)) count++;
    }
    return count;
  }

  /** Takes triangles away until none has such an edge, and lists them in that order. */
  peel(progress: Progress): number[] {
    const [gone, waiting]: number[][] = [[], []];
    for (let next = 0; next < this.isGone.length; next++) {
      if (next % 4096 === 0) progress(next / this.isGone.length);
      for (let triangle: number | undefined = next; triangle !== undefined; triangle = waiting.pop()) {
        if (this.isGone[triangle] || this.openEdges(triangle) === 0) continue;
        this.isGone[triangle] = 1;
        gone.push(triangle);
        waiting.push(...this.around(triangle));
      }
    }
    return gone;
  }

  #at(point: number): Uint32Array {
    return this.#members.subarray(this.#starts[point], this.#starts[point + 1]);
  }

  #isOpen(a: number, b: number, c: number): boolean {
    for (let at = this.#starts[a]; at < this.#starts[a + 1]; at++) {
      const triangle = this.#members[at];
      const p = this.#triangles[3 * triangle];
      const q = this.#triangles[3 * triangle + 1];
      const r = this.#triangles[3 * triangle + 2];
      if (this.isGone[triangle] || (p !== b && q !== b && r !== b)) continue;
      const d = p + q + r - a - b;
      if (d === c) continue;
      if (this.#across(a, b, c, d) < SAME_SIDE * Math.sqrt(this.#across(a, b, c, c) * this.#across(a, b, d, d)))
        return false;
    }
    return true;
  }

  /** The dot product of the perpendiculars from the line ab to p and to q. */
  #across(a: number, b: number, p: number, q: number): number {
    return this.#dot(a, p, q) - (this.#dot(a, p, b) * this.#dot(a, q, b)) / this.#dot(a, b, b);
  }

  /** The dot product of the vectors from a to p and to q. */
  #dot(a: number, p: number, q: number): number {
    const points = this.#positions;
    return (squaredApart(points, a, p) + squaredApart(points, a, q) - squaredApart(points, p, q)) / 2;
  }
}

/** The triangles without those that span a slit by long edges. */
export function withSlitsOpen(
  positions: Float64Array,
  triangles: Uint32Array,
  isLong: EdgeTest,
  progress: Progress,
): Uint32Array {
  const sheet = new Sheet(positions, triangles, isLong);
  // Dead ends are filled again from their far end. What stays empty runs through.
  const peeled = sheet.peel(progress);
  for (const triangle of peeled.toReversed()) if (sheet.openEdges(triangle) < 2) sheet.isGone[triangle] = 0;
  // So does the gap behind a few points on a ragged rim, but a slit has a whole sheet on either side.
  const spansSlit = (triangle: number) => {
    const [a, b, c] = triangles.subarray(3 * triangle, 3 * triangle + 3);
    return [b, c].some((other) => sheet.spreadsWithout(a, other) && sheet.spreadsWithout(other, a));
  };
  const slits = new Set(peeled.filter((triangle) => sheet.isGone[triangle] && spansSlit(triangle)));
  for (const triangle of slits) for (const near of sheet.around(triangle)) if (sheet.isGone[near]) slits.add(near);
  return triangles.filter((_, at) => !slits.has((at / 3) | 0));
}
