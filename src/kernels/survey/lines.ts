// Points that lie in lines: the rows of a parametric grid, the sweeps of a scanner, or struts.

import type { PointTree } from '../clouds/point-tree.ts';

/** Directions within 14° count as one. */
const PARALLEL = 0.97;

/** The cosine, without its sign, between the line from a to b and that from c to d. */
function alignment({ positions: p }: PointTree, a: number, b: number, c: number, d: number): number {
  let [dot, first, second] = [0, 0, 0];
  for (let axis = 0; axis < 3; axis++) {
    const [u, v] = [p[3 * b + axis] - p[3 * a + axis], p[3 * d + axis] - p[3 * c + axis]];
    dot += u * v;
    first += u * u;
    second += v * v;
  }
  return Math.abs(dot) / Math.sqrt(first * second);
}

/** Whether a point is in line with its two nearest. */
export function isInLine(tree: PointTree, point: number): boolean {
  tree.search(point);
  return alignment(tree, point, tree.nearest[1], point, tree.nearest[2]) > PARALLEL;
}

/** The distance to the nearest point off a point's own line, if that lies on a line beside it; otherwise null. */
export function gapBeside(tree: PointTree, point: number): number | null {
  tree.search(point);
  const next = tree.nearest[1];
  const rank = tree.nearest.findIndex((near, i) => i > 1 && alignment(tree, point, next, point, near) < Math.SQRT1_2);
  if (rank < 0) return null;
  const [beside, gap] = [tree.nearest[rank], Math.sqrt(tree.squared[rank])];
  tree.search(beside);
  return alignment(tree, point, next, beside, tree.nearest[1]) > PARALLEL ? gap : null;
}
