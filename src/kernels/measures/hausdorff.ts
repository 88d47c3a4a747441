import { distancesToMesh } from '../distance/triangle-distance.ts';
import { part, type Progress } from '../support/progress.ts';
import { sampleSurface } from '../triangles/sample.ts';
import type { Mesh } from '../values.ts';
import { summaryOf } from './histogram.ts';
import { vertexAreas } from './mesh-measures.ts';

/** A mesh with fewer vertices is also measured from this many points on its faces. */
const FEWEST_SAMPLES = 20_000;

/** How far one mesh lies from another: at each vertex, at most, and on average over its area. */
export function deviationOf(from: Mesh, to: Mesh, progress: Progress) {
  const weights = vertexAreas(from);
  const coarse = weights.length < FEWEST_SAMPLES;
  const distances = distancesToMesh(to, from.positions, part(progress, 0, coarse ? 0.3 : 1));
  // A vertex that no triangle uses is no part of the surface.
  const values = distances.map((distance, vertex) => (weights[vertex] > 0 ? distance : NaN));
  const { greatest, mean, total: area } = summaryOf({ values, weights });
  if (!coarse) return { values, greatest, mean, area };
  const samples = sampleSurface(from, FEWEST_SAMPLES, 1, part(progress, 0.3, 0.6));
  const faces = summaryOf({ values: distancesToMesh(to, samples, part(progress, 0.6, 1)) });
  return { values, greatest: Math.max(greatest, faces.greatest), mean: faces.mean, area };
}
