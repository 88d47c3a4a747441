// A speck or a cavity smaller than the tolerance can end up on the other side of a wall without ever crossing it.

import { boundsOf } from '../geometry/lattice.ts';
import { DisjointSets } from '../support/disjoint-sets.ts';
import { part, type Progress } from '../support/progress.ts';
import { putNormal, riseOf } from './geometry.ts';
import type { HalfEdges } from './half-edges.ts';

/** Whether a triangle covers a vertex, seen from above. Of two that share a side through it, just one does. */
function covers(p: Float64Array, triangles: Uint32Array, first: number, vertex: number): boolean {
  let isInside = false;
  for (let k = 0; k < 3; k++) {
    const a = 3 * Math.min(triangles[first + k], triangles[first + ((k + 1) % 3)]);
    const b = 3 * Math.max(triangles[first + k], triangles[first + ((k + 1) % 3)]);
    const y = p[3 * vertex + 1];
    if (p[a + 1] <= y === p[b + 1] <= y) continue;
    if (p[a] + ((y - p[a + 1]) / (p[b + 1] - p[a + 1])) * (p[b] - p[a]) > p[3 * vertex]) isInside = !isInside;
  }
  return isInside;
}

/** For each probe, 1 if an odd number of the triangles of other shells lie straight above it. */
function paritiesOf(
  p: Float64Array,
  triangles: Uint32Array,
  probes: readonly number[],
  shells: DisjointSets,
  progress: Progress,
): Uint8Array {
  const { min, max } = boundsOf(p);
  const side = Math.ceil(Math.sqrt(probes.length));
  const cellOf = (vertex: number, axis: number) =>
    Math.min(side - 1, Math.floor((side * (p[3 * vertex + axis] - min[axis])) / (max[axis] - min[axis] || 1)));
  const cells = Array.from({ length: side * side }, (): number[] => []);
  probes.forEach((vertex, probe) => cells[side * cellOf(vertex, 1) + cellOf(vertex, 0)].push(probe));
  const [parities, normal] = [new Uint8Array(probes.length), new Float64Array(3)];
  for (let first = 0; first < triangles.length; first += 3) {
    if (first % 2 ** 14 === 0) progress(first / triangles.length);
    const a = triangles[first];
    const b = triangles[first + 1];
    const c = triangles[first + 2];
    const right = Math.max(cellOf(a, 0), cellOf(b, 0), cellOf(c, 0));
    const top = Math.max(cellOf(a, 1), cellOf(b, 1), cellOf(c, 1));
    for (let y = Math.min(cellOf(a, 1), cellOf(b, 1), cellOf(c, 1)); y <= top; y++) {
      for (let x = Math.min(cellOf(a, 0), cellOf(b, 0), cellOf(c, 0)); x <= right; x++) {
        for (const probe of cells[side * y + x]) {
          const vertex = probes[probe];
          if (!covers(p, triangles, first, vertex) || shells.rootOf(vertex) === shells.rootOf(a)) continue;
          const z = p[3 * vertex + 2];
          putNormal(p, a, b, c, normal, 0);
          // An upright triangle has no height of its own at a point, so its corners decide where they can.
          if (z > Math.max(p[3 * a + 2], p[3 * b + 2], p[3 * c + 2])) continue;
          const isUnderAll = z < Math.min(p[3 * a + 2], p[3 * b + 2], p[3 * c + 2]);
          if (isUnderAll || riseOf(p, a, vertex, normal, 0) * normal[2] < 0) parities[probe] ^= 1;
        }
      }
    }
  }
  return parities;
}

/** A vertex of each shell that is inside the others in a closed mesh and outside in its `remainder`, or the reverse. */
export function displacedShells(
  { positions, corners }: HalfEdges,
  remainder: Uint32Array,
  progress: Progress,
): number[] {
  const shells = new DisjointSets(positions.length / 3);
  for (let first = 0; first < corners.length; first += 3) {
    if (first % 2 ** 18 === 0) progress((0.2 * first) / corners.length);
    shells.join(corners[first], corners[first + 1]);
    shells.join(corners[first], corners[first + 2]);
  }
  const probeOf = new Map<number, number>();
  for (let first = 0; first < remainder.length; first += 3)
    probeOf.set(shells.rootOf(remainder[first]), remainder[first]);
  const probes = [...probeOf.values()];
  if (probes.length === 1) return [];
  const before = paritiesOf(positions, corners, probes, shells, part(progress, 0.2, 0.9));
  const after = paritiesOf(positions, remainder, probes, shells, part(progress, 0.9, 1));
  return probes.filter((_, probe) => before[probe] !== after[probe]);
}

/** The triangles whose boxes come within `reach` of any of a few vertices. */
export function trianglesNear(
  p: Float64Array,
  triangles: Uint32Array,
  vertices: readonly number[],
  reach: number,
  progress: Progress,
): number[] {
  const near = new Set<number>();
  vertices.forEach((vertex, done) => {
    progress(done / vertices.length);
    for (let first = 0; first < triangles.length; first += 3) {
      let axis = 0;
      for (; axis < 3; axis++) {
        const a = p[3 * triangles[first] + axis] - p[3 * vertex + axis];
        const b = p[3 * triangles[first + 1] + axis] - p[3 * vertex + axis];
        const c = p[3 * triangles[first + 2] + axis] - p[3 * vertex + axis];
        if (Math.min(a, b, c) > reach || Math.max(a, b, c) < -reach) break;
      }
      if (axis === 3) near.add(first / 3);
    }
  });
  return [...near];
}
