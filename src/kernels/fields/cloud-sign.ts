// A cloud has no inside of its own. Its inside is the cavities that its sheet seals.

import { distancesToMesh, distanceToTriangles } from '../distance/triangle-distance.ts';
import { stepsOf } from '../geometry/lattice.ts';
import { meshLevelSet } from '../meshing/mesh.ts';
import { InputError } from '../support/errors.ts';
import { part, type Progress } from '../support/progress.ts';
import { percent } from '../support/text.ts';
import { diagramOf } from '../topology/diagram.ts';
import type { CloudSurvey, Grid, MeshSurvey, Points } from '../values.ts';
import { cloudReading } from '../verdict/cloud-reading.ts';
import { depthsOf } from './basins.ts';

const MOST_LEFT_OUT = 0.01;

/** The signed distance to the surface through a closed cloud, and that surface's survey if the cloud leaves no doubt. */
export function signedFromCloud(
  { positions }: Points,
  unsigned: Grid,
  sampling: CloudSurvey,
  progress: Progress,
): { values: Float32Array; survey?: MeshSurvey } {
  const diagram = diagramOf(unsigned, 'vertex', part(progress, 0, 0.2));
  const { pores, cavities, evidence } = cloudReading(diagram, sampling);
  if (cavities.length === 0) {
    throw new InputError(
      'The points enclose no volume that this grid can show, so there is no solid. Give a closed surface or a finer grid, or thicken it as a sheet.',
    );
  }
  const seeds = [0, ...cavities.map((pair) => diagram.deathSample[pair])];
  const depths = depthsOf(unsigned, seeds, part(progress, 0.2, 0.4));
  const signed = (distances: Float32Array) =>
    distances.map((distance, node) => (depths[node] % 2 ? -distance : distance));
  // The distance to points jumps across zero between them, so it is measured again to the surface traced there.
  const traced = meshLevelSet({ ...unsigned, values: signed(unsigned.values) }, 0, part(progress, 0.4, 0.5));
  const reach = 2 * Math.max(...stepsOf(unsigned), sampling.spacing) + 4 * sampling.scatter;
  const leftOut = distancesToMesh(traced, positions, part(progress, 0.5, 0.6)).filter((distance) => distance > reach);
  if (3 * leftOut.length > MOST_LEFT_OUT * positions.length) {
    throw new InputError(
      `${percent((3 * leftOut.length) / positions.length)} of the points lie on walls that bound no solid, or one too thin for the grid. Give a closed surface or a finer grid, or thicken it as a sheet.`,
    );
  }
  const values = signed(distanceToTriangles(traced, unsigned, part(progress, 0.6, 1)));
  const { leastFeature, pieces } = evidence;
  if (leastFeature === null) return { values };
  const betti = [pieces, pores.length, cavities.length] as const;
  return { values, survey: { kind: 'mesh', betti, closed: true, hasStruts: false, leastHole: null, leastFeature } };
}
