// A loop that is born late crosses either a gap between rims, or a neck that happens to hold no point.
//
// Rims are where the surface was cut off, so a patch that is fitted across a gap pokes out of the points around it.
// One across a neck stays among them.

import { Patch } from '../clouds/patch.ts';
import { positionOf, vec3 } from '../geometry/lattice.ts';
import { dot } from '../geometry/vectors.ts';
import type { Box, CloudSurvey, Diagram, Vec3 } from '../values.ts';

const FITTED = 16;
/** In half-widths of the crossing: how far the points around it reach, and how well they must lie on one patch. */
const [AROUND, SMOOTH] = [10, 1 / 3];
/** The patch must be inside by this many times its scatter, and by this share of the half-width. */
const [SURE, LEAST_DEPTH] = [2, 0.1];
const MOST_STEPS = 200;
/** The points travel with every field that is made from them, and are all read for each loop. */
const [MOST_POINTS, MOST_READ] = [500_000, 2e8];

const minus = (a: Vec3, b: Vec3) => vec3((axis) => a[axis] - b[axis]);

/** Gilbert's walk toward a place within the convex hull of some points. It ends where a plane parts the two. */
function isAmong(points: readonly Vec3[], place: Vec3): boolean {
  let walker = points[0];
  for (let step = 0; step < MOST_STEPS; step++) {
    const toward = minus(place, walker);
    const farthest = points.reduce((a, b) => (dot(b, toward) > dot(a, toward) ? b : a));
    if (dot(farthest, toward) < dot(place, toward)) return false;
    const [from, way] = [walker, minus(farthest, walker)];
    const share = Math.min(1, dot(toward, way) / dot(way, way) || 0);
    walker = vec3((axis) => from[axis] + share * way[axis]);
  }
  return true;
}

/** Whether the surface of a cloud runs on through a place that lies `half` from the nearest points. */
function isNeck(cloud: Float32Array, [x, y, z]: Vec3, half: number): boolean {
  const around: Vec3[] = [];
  for (let i = 0; i < cloud.length; i += 3) {
    const [dx, dy, dz] = [(cloud[i] - x) / half, (cloud[i + 1] - y) / half, (cloud[i + 2] - z) / half];
    if (dx * dx + dy * dy + dz * dz < AROUND ** 2) around.push([dx, dy, dz]);
  }
  if (around.length < FITTED) return false;
  const nearest = around.sort((a, b) => dot(a, a) - dot(b, b)).slice(0, FITTED);
  const patch = new Patch(Float64Array.from([...nearest.flat(), 0, 0, 0]));
  patch.fit(Uint32Array.from(nearest.keys()), Math.hypot(...nearest[FITTED - 1]));
  const depth = Math.max(SURE * patch.scatter, LEAST_DEPTH);
  return patch.scatter < SMOOTH && [-depth, depth].every((height) => isAmong(around, patch.placeOver(FITTED, height)));
}

export function keptForNecks(positions: Float64Array, { min }: Box): Pick<CloudSurvey, 'points'> {
  if (positions.length > 3 * MOST_POINTS) return {};
  const points = new Float32Array(positions.length);
  for (let i = 0; i < points.length; i++) points[i] = positions[i] - min[i % 3];
  return { points };
}

/** Those of some loops that are born in a neck. `born` is in distances. */
export function necksAmong(diagram: Diagram, loops: readonly number[], born: Float64Array): number[] {
  const { survey, surfaceBox } = diagram.provenance ?? {};
  const points = survey?.kind === 'cloud' && !survey.lines && survey.points;
  if (!points || !surfaceBox || (loops.length * points.length) / 3 > MOST_READ) return [];
  const placeOf = (pair: number) => minus(positionOf(diagram, diagram.birthSample[pair]), surfaceBox.min);
  return loops.filter((pair) => isNeck(points, placeOf(pair), born[pair]));
}
