// Measures between the vertices of a mesh, which allocate nothing since they run many times for each triangle.

import type { Progress } from '../support/progress.ts';
import type { HalfEdges } from './half-edges.ts';

/** Writes a triangle's unit normal, or zeros if it has none, at `out[at]`. Returns twice its area. */
export function putNormal(p: Float64Array, a: number, b: number, c: number, out: Float64Array, at: number): number {
  const ux = p[3 * b] - p[3 * a];
  const uy = p[3 * b + 1] - p[3 * a + 1];
  const uz = p[3 * b + 2] - p[3 * a + 2];
  const vx = p[3 * c] - p[3 * a];
  const vy = p[3 * c + 1] - p[3 * a + 1];
  const vz = p[3 * c + 2] - p[3 * a + 2];
  const x = uy * vz - uz * vy;
  const y = uz * vx - ux * vz;
  const z = ux * vy - uy * vx;
  const length = Math.sqrt(x * x + y * y + z * z);
  const scale = length > 0 ? 1 / length : 0;
  out[at] = x * scale;
  out[at + 1] = y * scale;
  out[at + 2] = z * scale;
  return length;
}

export function dot(u: Float64Array, i: number, v: Float64Array, j: number): number {
  return u[i] * v[j] + u[i + 1] * v[j + 1] + u[i + 2] * v[j + 2];
}

/** How far vertex `to` lies from vertex `from` along the direction at `directions[at]`. */
export function riseOf(p: Float64Array, from: number, to: number, directions: Float64Array, at: number): number {
  return (
    (p[3 * to] - p[3 * from]) * directions[at] +
    (p[3 * to + 1] - p[3 * from + 1]) * directions[at + 1] +
    (p[3 * to + 2] - p[3 * from + 2]) * directions[at + 2]
  );
}

export function squaredGap(p: Float64Array, a: number, b: number): number {
  const x = p[3 * a] - p[3 * b];
  const y = p[3 * a + 1] - p[3 * b + 1];
  const z = p[3 * a + 2] - p[3 * b + 2];
  return x * x + y * y + z * z;
}

/** From the point at `share` of the way between `from` and `to`, to the segment between `start` and `end`. */
export function squaredGapToSegment(
  p: Float64Array,
  start: number,
  end: number,
  from: number,
  to: number,
  share: number,
): number {
  let along = 0;
  let squaredLength = 0;
  let squaredReach = 0;
  for (let axis = 0; axis < 3; axis++) {
    const offset = p[3 * from + axis] - p[3 * start + axis] + share * (p[3 * to + axis] - p[3 * from + axis]);
    const step = p[3 * end + axis] - p[3 * start + axis];
    along += offset * step;
    squaredLength += step * step;
    squaredReach += offset * offset;
  }
  const foot = Math.min(1, Math.max(0, along / squaredLength));
  return squaredReach - foot * (2 * along - foot * squaredLength);
}

/** Unit normals, weighted by angle so that one on a sharp edge halves it however its faces are divided. */
export function vertexNormals({ positions, corners }: HalfEdges, progress: Progress): Float32Array {
  const [normals, face] = [new Float32Array(positions.length), new Float64Array(3)];
  for (let at = 0; at < corners.length; at += 3) {
    if (at % 2 ** 15 === 0) progress(at / corners.length);
    const sine = putNormal(positions, corners[at], corners[at + 1], corners[at + 2], face, 0);
    for (let k = 0; k < 3; k++) {
      const a = corners[at + k];
      const b = corners[at + ((k + 1) % 3)];
      const c = corners[at + ((k + 2) % 3)];
      const cosine = (squaredGap(positions, a, b) + squaredGap(positions, a, c) - squaredGap(positions, b, c)) / 2;
      const angle = Math.atan2(sine, cosine);
      for (let axis = 0; axis < 3; axis++) normals[3 * a + axis] += angle * face[axis];
    }
  }
  for (let at = 0; at < normals.length; at += 3) {
    const length = Math.sqrt(normals[at] ** 2 + normals[at + 1] ** 2 + normals[at + 2] ** 2) || 1;
    for (let axis = 0; axis < 3; axis++) normals[at + axis] /= length;
  }
  return normals;
}
