// An empty ball cannot tell a pinhole from a slit between two rims, or from the inside of a corner in one. What lies
// around it can: a pinhole has surface all round, and a slit is open at both ends.
import { squaredApart } from '../cleaning/point-tree.ts';
import { part, type Progress } from '../progress.ts';

/** Triangles that leave an edge within 45° of each other are one layer, and not its two sides. The cosine. */
const SAME_SIDE = Math.SQRT1_2;

/** A test of the edge from a to b, in the triangle abc. */
type EdgeTest = (a: number, b: number, c: number) => boolean;

/** Triangles that can be taken away and put back. */
class Sheet {
  readonly isGone: Uint8Array;
  readonly #positions: Float64Array;
  readonly #triangles: Uint32Array;
  /** The triangles at point p are `members` from `starts[p]` up to `starts[p + 1]`. */
  readonly #starts: Uint32Array;
  readonly #members: Uint32Array;

  constructor(positions: Float64Array, triangles: Uint32Array) {
    const [starts, members] = [new Uint32Array(positions.length / 3 + 1), new Uint32Array(triangles.length)];
    for (let at = 0; at < triangles.length; at++) starts[triangles[at]]++;
    for (let point = 1; point < starts.length; point++) starts[point] += starts[point - 1];
    for (let at = 0; at < triangles.length; at++) members[--starts[triangles[at]]] = at / 3;
    [this.#positions, this.#triangles, this.#starts, this.#members] = [positions, triangles, starts, members];
    this.isGone = new Uint8Array(triangles.length / 3);
  }

  /** The dot product of the vectors from a to p and to q. */
  dot(a: number, p: number, q: number): number {
    const points = this.#positions;
    return (squaredApart(points, a, p) + squaredApart(points, a, q) - squaredApart(points, p, q)) / 2;
  }

  /** How many of a triangle's edges pass a test and have nothing on their other side. */
  openEdges(triangle: number, test: EdgeTest): number {
    let count = 0;
    for (let corner = 0; corner < 3; corner++) {
      const a = this.#triangles[3 * triangle + corner];
      const b = this.#triangles[3 * triangle + ((corner + 1) % 3)];
      const c = this.#triangles[3 * triangle + ((corner + 2) % 3)];
      if (test(a, b, c) && this.#isOpen(a, b, c)) count++;
    }
    return count;
  }

  /** Takes triangles away until no open edge passes the test, and lists them in that order. */
  peel(test: EdgeTest, progress: Progress): number[] {
    const [gone, waiting]: number[][] = [[], []];
    for (let next = 0; next < this.isGone.length; next++) {
      if (next % 4096 === 0) progress(next / this.isGone.length);
      for (let triangle: number | undefined = next; triangle !== undefined; triangle = waiting.pop()) {
        if (this.isGone[triangle] || this.openEdges(triangle, test) === 0) continue;
        this.isGone[triangle] = 1;
        gone.push(triangle);
        // Any two corners touch all three edges.
        for (const point of this.#triangles.subarray(3 * triangle, 3 * triangle + 2))
          waiting.push(...this.#members.subarray(this.#starts[point], this.#starts[point + 1]));
      }
    }
    return gone;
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
    return this.dot(a, p, q) - (this.dot(a, p, b) * this.dot(a, q, b)) / this.dot(a, b, b);
  }
}

/** The triangles without those that span a slit or round off a rim by long edges. */
export function withinRims(
  positions: Float64Array,
  triangles: Uint32Array,
  isLong: EdgeTest,
  progress: Progress,
): Uint32Array {
  const sheet = new Sheet(positions, triangles);
  // Dead ends are filled again from their far end, since a bay would shut into a pinhole. What stays empty runs through.
  for (const triangle of sheet.peel(isLong, part(progress, 0, 0.5)).toReversed())
    if (sheet.openEdges(triangle, isLong) < 2) sheet.isGone[triangle] = 0;
  // Behind an edge that faces an obtuse angle, the gap only narrows.
  sheet.peel((a, b, c) => isLong(a, b, c) && sheet.dot(c, a, b) < 0, part(progress, 0.5, 1));
  const kept = new Uint32Array(triangles.length);
  let length = 0;
  for (let at = 0; at < triangles.length; at++) if (!sheet.isGone[(at / 3) | 0]) kept[length++] = triangles[at];
  return kept.subarray(0, length);
}
