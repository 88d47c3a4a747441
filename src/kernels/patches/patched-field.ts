// The distance to patches. The verdict on the bare points comes first: it says which holes are pinholes and may be
// covered, and it needs the pinholes that the patches then take away.

import { distanceToPoints } from '../distance/point-distance.ts';
import { distanceToTriangles } from '../distance/triangle-distance.ts';
import { cellsOf, nearestAt } from '../geometry/coarse-map.ts';
import { countOf, latticeOver, stepsOf } from '../geometry/lattice.ts';
import { fitLspia } from '../spline/lspia.ts';
import { gridOf } from '../spline/sample.ts';
import { part, type Progress } from '../support/progress.ts';
import { diagramOf } from '../topology/diagram.ts';
import type { CloudSurvey, Diagram, Grid, PointVerdict } from '../values.ts';
import { pointReading } from '../verdict/cloud-reading.ts';
import { CONTROLS_A_NODE, SAMPLES_A_NODE } from '../verdict/finer-sizes.ts';
import { coarsestStep } from '../verdict/grain.ts';
import { type PatchScale, patchesOf } from './patches.ts';

/** LSPIA's defaults. */
const [TOLERANCE, MOST_ITERATIONS] = [1e-5, 500];
/** The points are judged on at most this many nodes: a little more than the finest sizes that Cluster offers. */
export const MOST_JUDGED_NODES = 13e6;

function withinBudget(positions: Float64Array, grid: Grid, progress: Progress): Grid {
  const share = Math.cbrt(MOST_JUDGED_NODES / countOf(grid.shape));
  if (share >= 1) return grid;
  const lattice = latticeOver(grid.box, Math.floor(share * Math.max(...grid.shape)));
  const provenance = grid.provenance && { ...grid.provenance, steps: { distance: Math.max(...stepsOf(lattice)) } };
  return { ...grid, ...lattice, values: distanceToPoints(positions, lattice, progress), provenance };
}

/** The verdict's bounds hold for a fitted field. On the bare grid it takes the grid's own steps for scan lines. */
function fittedDiagram(grid: Grid, progress: Progress): Diagram {
  const size = Math.max(...grid.shape);
  const controls = latticeOver(grid.box, Math.round(CONTROLS_A_NODE * size), 4).shape;
  const { spline } = fitLspia(grid, controls, TOLERANCE, MOST_ITERATIONS, part(progress, 0, 0.3));
  return diagramOf(gridOf(spline, SAMPLES_A_NODE * size, part(progress, 0.3, 0.4)), 'vertex', part(progress, 0.4, 1));
}

function judged(diagram: Diagram, survey: CloudSurvey): { verdict: PointVerdict; scale: PatchScale } {
  const { birth, death, birthSample, deathSample } = diagram;
  const { pores, bridges, isSound, evidence, unit, tail, along } = pointReading(diagram, survey);
  const units = cellsOf(survey.local, diagram, unit.at);
  const narrowest = pores.reduce(
    (least, pair) => Math.min(least, death[pair] / unit.at(Math.max(0, deathSample[pair]))),
    Infinity,
  );
  // A grid misses the middle of a hole, and so reads its radius low.
  const missed = coarsestStep(diagram) / 2 / unit.typical;
  const hole = Math.min((tail.ceiling + tail.leastSeen) / 2 + missed, (tail.ceiling + narrowest) / 2);
  const hasContacts = bridges.some((pair) => birth[pair] <= (hole + missed) * unit.at(birthSample[pair]));
  return {
    verdict: { pores: pores.length, isSound, evidence, units, along, ceiling: tail.ceiling },
    scale: {
      unitAt: nearestAt(units),
      hole,
      edge: 2 * along,
      hasContacts,
      isSkeleton: survey.lines === 'other' && !unit.inLines,
    },
  };
}

/** From a cloud and the distance to its points. The survey that comes back holds their verdict. */
export function patchedField(
  positions: Float64Array,
  toPoints: Grid,
  survey: CloudSurvey,
  progress: Progress,
): { values: Float32Array; survey: CloudSurvey } {
  const grid = withinBudget(positions, toPoints, part(progress, 0, 0.05));
  const { verdict, scale } = judged(fittedDiagram(grid, part(progress, 0.05, 0.4)), survey);
  const patches = patchesOf(positions, scale, part(progress, 0.4, 0.6));
  const isBare = patches.triangles.length === 0 && !patches.struts?.length;
  const values = isBare ? toPoints.values : distanceToTriangles(patches, toPoints, part(progress, 0.6, 1));
  // Some points are no corner of any patch.
  for (let node = 0; node < values.length; node++) values[node] = Math.min(values[node], toPoints.values[node]);
  return { values, survey: { ...survey, patched: verdict } };
}
