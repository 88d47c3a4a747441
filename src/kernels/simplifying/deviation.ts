// How far one mesh strays from another that is meant to lie close, a slab at a time so that large ones fit in memory.

import { distancesToMesh } from '../distance/triangle-distance.ts';
import { boundsOf, longestSide, sidesOf } from '../geometry/lattice.ts';
import { part, type Progress } from '../support/progress.ts';
import type { Mesh } from '../values.ts';
import { NONE } from './half-edges.ts';

const [SLAB_TRIANGLES, BATCH_SAMPLES] = [2 ** 20, 2 ** 21];

export interface Straying {
  /** The greatest distance found. Past the tolerance it may be overstated, up to Infinity. */
  readonly greatest: number;
  /** The triangles that have a point beyond the tolerance. */
  readonly beyond: readonly number[];
}

/** For each triangle, the first and the last slab that it comes within `reach` of. */
function slabRanges({ positions, triangles }: Mesh, axis: number, slabOf: (at: number) => number, reach: number) {
  const ranges = new Uint16Array((2 * triangles.length) / 3);
  for (let triangle = 0; 2 * triangle < ranges.length; triangle++) {
    const a = positions[3 * triangles[3 * triangle] + axis];
    const b = positions[3 * triangles[3 * triangle + 1] + axis];
    const c = positions[3 * triangles[3 * triangle + 2] + axis];
    ranges[2 * triangle] = slabOf(Math.min(a, b, c) - reach);
    ranges[2 * triangle + 1] = slabOf(Math.max(a, b, c) + reach);
  }
  return ranges;
}

function trianglesIn(ranges: Uint16Array, slab: number): number[] {
  const chosen = [];
  for (let at = 0; at < ranges.length; at += 2) if (ranges[at] <= slab && slab <= ranges[at + 1]) chosen.push(at / 2);
  return chosen;
}

function pieceOf({ positions, triangles }: Mesh, chosen: readonly number[]): Mesh {
  const corners = new Float64Array(9 * chosen.length);
  for (let at = 0; at < 3 * chosen.length; at++) {
    const vertex = triangles[3 * chosen[(at / 3) | 0] + (at % 3)];
    for (let axis = 0; axis < 3; axis++) corners[3 * at + axis] = positions[3 * vertex + axis];
  }
  return { kind: 'mesh', positions: corners, triangles: new Uint32Array(3 * chosen.length).map((_, at) => at) };
}

/**
 * Measures from a lattice of points on each triangle of `from`, which includes its corners and divides each side into
 * `divisionsOf(triangle)` parts. A vertex is measured once, as a point of the first triangle that has it.
 */
export function strayingOf(
  from: Mesh,
  to: Mesh,
  tolerance: number,
  divisionsOf: (triangle: number) => number,
  progress: Progress,
  slabs = Math.ceil(to.triangles.length / 3 / SLAB_TRIANGLES),
): Straying {
  const box = boundsOf(from.positions);
  const axis = sidesOf(box).indexOf(longestSide(box));
  const [start, scale] = [box.min[axis], slabs / longestSide(box)];
  const slabOf = (at: number) => Math.max(0, Math.min(slabs - 1, Math.floor((at - start) * scale)));
  // Twice the tolerance, so that rounding cannot leave the nearest triangle out.
  const [sources, targets] = [
    slabRanges(from, axis, slabOf, 1e-6 * tolerance),
    slabRanges(to, axis, slabOf, 2 * tolerance),
  ];
  const { positions, triangles } = from;
  const [samples, owners] = [new Float64Array(3 * BATCH_SAMPLES), new Uint32Array(BATCH_SAMPLES)];
  const isMeasured = new Uint8Array(positions.length / 3);
  const beyond = new Set<number>();
  let greatest = 0;
  for (let slab = 0; slab < slabs; slab++) {
    const target = pieceOf(to, trianglesIn(targets, slab));
    const chosen = trianglesIn(sources, slab);
    let [count, done] = [0, 0];
    const measure = (upTo: number) => {
      const step = part(progress, (slab + done) / slabs, (slab + upTo) / slabs);
      const points = samples.subarray(0, 3 * count);
      const distances = target.triangles.length
        ? distancesToMesh(target, points, step)
        : new Float32Array(count).fill(Infinity);
      for (let i = 0; i < count; i++) {
        greatest = Math.max(greatest, distances[i]);
        if (!(distances[i] <= tolerance)) beyond.add(owners[i]);
      }
      [count, done] = [0, upTo];
    };
    for (let index = 0; index < chosen.length; index++) {
      const triangle = chosen[index];
      const parts = divisionsOf(triangle);
      const a = 3 * triangles[3 * triangle];
      const b = 3 * triangles[3 * triangle + 1];
      const c = 3 * triangles[3 * triangle + 2];
      for (let i = 0; i <= parts; i++) {
        for (let j = 0; i + j <= parts; j++) {
          const vertex = i === parts ? b : j === parts ? c : i + j === 0 ? a : NONE;
          if (vertex !== NONE && isMeasured[vertex / 3]) continue;
          for (let k = 0; k < 3; k++) {
            const corner = positions[a + k];
            samples[3 * count + k] =
              corner + (i * (positions[b + k] - corner) + j * (positions[c + k] - corner)) / parts;
          }
          if (slabOf(samples[3 * count + axis]) !== slab) continue;
          if (vertex !== NONE) isMeasured[vertex / 3] = 1;
          owners[count++] = triangle;
          if (count === BATCH_SAMPLES) measure(index / chosen.length);
        }
      }
    }
    if (count > 0) measure(1);
  }
  return { greatest, beyond: [...beyond] };
}
