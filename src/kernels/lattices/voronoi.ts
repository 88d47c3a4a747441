// An open-cell foam: the edges of the Voronoi cells of one seed in each unit cube, periodic over `cells` a side.

import { vec3 } from '../geometry/lattice.ts';
import { cross, dot } from '../geometry/vectors.ts';
import type { Progress } from '../support/progress.ts';
import { seededRandom } from '../support/random.ts';
import type { Vec3 } from '../values.ts';
import { repeated } from './struts.ts';

/** A seed keeps to this share of its cube, so that no two all but coincide. */
const JITTER = 0.8;
const NEIGHBOURS = 64;

export function voronoiSeeds(cells: number, seed: number): Vec3[] {
  const random = seededRandom(seed);
  return Array.from({ length: cells ** 3 }, (_, i) =>
    vec3((axis) => (Math.floor(i / cells ** axis) % cells) + 0.5 + JITTER * (random() - 0.5)),
  );
}

/** The part of the line equally far from the origin, a and b that is no nearer to any of the others. */
function edgeBetween(a: Vec3, b: Vec3, others: readonly Vec3[]): Vec3[] {
  const along = cross(a, b);
  const [fromA, fromB] = [cross(b, along), cross(along, a)];
  const centre = vec3((axis) => (dot(a, a) * fromA[axis] + dot(b, b) * fromB[axis]) / (2 * dot(along, along)));
  let [low, high] = [-Infinity, Infinity];
  for (let i = 0; i < others.length && low < high; i++) {
    if (others[i] === a || others[i] === b) continue;
    const rate = dot(along, others[i]);
    const reach = (dot(others[i], others[i]) / 2 - dot(centre, others[i])) / rate;
    if (rate > 0) high = Math.min(high, reach);
    else low = Math.max(low, reach);
  }
  return low < high ? [low, high].map((t) => vec3((axis) => centre[axis] + t * along[axis])) : [];
}

/** The edges in and around the period, as pairs of ends. */
export function voronoiEdges(cells: number, seed: number, progress: Progress): Vec3[] {
  const seeds = voronoiSeeds(cells, seed);
  const isNear = (margin: number) => (place: Vec3) => place.every((x) => -margin < x && x < cells + margin);
  const all = repeated(seeds, cells, Math.ceil(3 / cells)).filter(isNear(3));
  const own = seeds.flatMap((site, i) => {
    progress(i / seeds.length);
    const near = all
      .map((other) => vec3((axis) => other[axis] - site[axis]))
      .filter((offset) => dot(offset, offset) > 0 && dot(offset, offset) < 9)
      .sort((a, b) => dot(a, a) - dot(b, b))
      .slice(0, NEIGHBOURS);
    // Of an edge's three cells, the one that is least in x, then y, lists it.
    const later = near.filter(([x, y, z]) => (x || y || z) > 0);
    return later
      .flatMap((a, k) => later.slice(0, k).flatMap((b) => edgeBetween(a, b, near)))
      .map((end) => vec3((axis) => site[axis] + end[axis]));
  });
  const ends = repeated(own, cells, Math.ceil(2 / cells));
  return ends.filter((end, i) => isNear(1.5)(end) || isNear(1.5)(ends[i ^ 1]));
}
