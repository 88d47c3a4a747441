// Finds triangles that pass through one another, as the two sides of a wall or a gap may when it is under the tolerance.

import { boundsOf, longestSide } from '../geometry/lattice.ts';
import { part, type Progress } from '../support/progress.ts';
import type { Mesh } from '../values.ts';
import { putNormal, riseOf } from './geometry.ts';

const AXIS_BITS = 10;
/** Within this share of the mesh's size, a vertex is in a plane and not beyond it. */
const IN_PLANE = 1e-10;

/** The triangles along a Z-order curve, on which neighbours in the list are near in space. */
function spatialOrder({ positions, triangles }: Mesh, progress: Progress): Uint32Array {
  const box = boundsOf(positions);
  const scale = (2 ** AXIS_BITS - 1) / longestSide(box);
  const codes = new Uint32Array(triangles.length / 3).map((_, triangle) => {
    if (triangle % 2 ** 15 === 0) progress((1.5 * triangle) / triangles.length);
    let code = 0;
    for (let axis = 0; axis < 3; axis++) {
      let sum = 0;
      for (let k = 0; k < 3; k++) sum += positions[3 * triangles[3 * triangle + k] + axis] - box.min[axis];
      const cell = Math.floor((sum / 3) * scale);
      for (let bit = 0; bit < AXIS_BITS; bit++) code |= ((cell >> bit) & 1) << (3 * bit + axis);
    }
    return code;
  });
  // A radix sort, since the built-in one cannot be cancelled.
  let [order, sorted] = [codes.map((_, triangle) => triangle), new Uint32Array(codes.length)];
  for (let digit = 0; digit < 3; digit++, [order, sorted] = [sorted, order]) {
    const digitOf = (triangle: number) => (codes[triangle] >> (AXIS_BITS * digit)) % 2 ** AXIS_BITS;
    const starts = new Uint32Array(2 ** AXIS_BITS + 1);
    for (let triangle = 0; triangle < codes.length; triangle++) starts[digitOf(triangle) + 1]++;
    for (let value = 1; value < starts.length; value++) starts[value] += starts[value - 1];
    for (let i = 0; i < order.length; i++) {
      if (i % 2 ** 18 === 0) progress(0.5 + (digit + i / order.length) / 6);
      sorted[starts[digitOf(order[i])]++] = order[i];
    }
  }
  return order;
}

/** The least and the greatest corner of each node of a binary tree. Node n has children 2n and 2n + 1. */
function boxTree(
  { positions, triangles }: Mesh,
  order: Uint32Array,
  firstLeaf: number,
  progress: Progress,
): Float32Array {
  const { min } = boundsOf(positions);
  const boxes = new Float32Array(12 * firstLeaf);
  for (let node = 2 * firstLeaf - 1; node > 0; node--) {
    if (node % 2 ** 16 === 0) progress(1 - node / (2 * firstLeaf));
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      if (node < firstLeaf) {
        low = Math.min(boxes[12 * node + axis], boxes[12 * node + 6 + axis]);
        high = Math.max(boxes[12 * node + 3 + axis], boxes[12 * node + 9 + axis]);
      } else if (node - firstLeaf < order.length) {
        for (let k = 0; k < 3; k++) {
          const place = positions[3 * triangles[3 * order[node - firstLeaf] + k] + axis] - min[axis];
          low = Math.min(low, place);
          high = Math.max(high, place);
        }
      }
      // Rounding keeps the order of numbers, so boxes that meet still do.
      boxes[6 * node + axis] = low;
      boxes[6 * node + 3 + axis] = high;
    }
  }
  return boxes;
}

/** The test whether a side of one triangle goes through another. */
function piercingIn({ positions: p, triangles }: Mesh): (piercer: number, pierced: number) => boolean {
  const margin = IN_PLANE * longestSide(boundsOf(p));
  const [normal, heights] = [new Float64Array(3), new Float64Array(3)];
  const passesLeft = (from: number, to: number, a: number, b: number) => {
    putNormal(p, from, a, b, normal, 0);
    return riseOf(p, from, to, normal, 0) <= 0;
  };
  return (piercer, pierced) => {
    const a = triangles[3 * pierced];
    const b = triangles[3 * pierced + 1];
    const c = triangles[3 * pierced + 2];
    putNormal(p, a, b, c, normal, 0);
    for (let k = 0; k < 3; k++) {
      const vertex = triangles[3 * piercer + k];
      heights[k] = vertex === b || vertex === c ? 0 : riseOf(p, a, vertex, normal, 0);
    }
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3 && heights[i] > margin; j++) {
        if (heights[j] >= -margin) continue;
        const above = triangles[3 * piercer + i];
        const below = triangles[3 * piercer + j];
        if (passesLeft(above, below, a, b) && passesLeft(above, below, b, c) && passesLeft(above, below, c, a))
          return true;
      }
    }
    return false;
  };
}

/** The triangles that cross another. Two that are both `excused` do not count. */
export function crossingTriangles(mesh: Mesh, excused: Uint8Array, progress: Progress): number[] {
  const order = spatialOrder(mesh, part(progress, 0, 0.1));
  const firstLeaf = 2 ** Math.ceil(Math.log2(order.length));
  const boxes = boxTree(mesh, order, firstLeaf, part(progress, 0.1, 0.2));
  const pierces = piercingIn(mesh);
  const crossing = new Set<number>();
  const compare = (one: number, other: number): void => {
    for (let axis = 0; axis < 3; axis++) {
      if (boxes[6 * one + axis] > boxes[6 * other + 3 + axis]) return;
      if (boxes[6 * other + axis] > boxes[6 * one + 3 + axis]) return;
    }
    if (one < firstLeaf) {
      compare(2 * one, 2 * other);
      compare(2 * one, 2 * other + 1);
      if (one !== other) compare(2 * one + 1, 2 * other);
      compare(2 * one + 1, 2 * other + 1);
    } else if (one !== other) {
      const s = order[one - firstLeaf];
      const t = order[other - firstLeaf];
      if (!(excused[s] && excused[t]) && (pierces(s, t) || pierces(t, s))) crossing.add(s).add(t);
    } else if (one % 1024 === 0) progress(0.2 + (0.8 * (one - firstLeaf)) / order.length);
  };
  compare(1, 1);
  return [...crossing];
}
