// The distance to patches. The verdict on the bare points comes first: it says which holes are pinholes and may be
// covered, and it needs the pinholes that the patches then take away.
import { countOf, latticeOver, positionOf } from '../lattice.ts';
import { part, type Progress } from '../progress.ts';
import { fitLspia } from '../spline/lspia.ts';
import { gridOf } from '../spline/sample.ts';
import { cellsOf, nearestAt } from '../survey/coarse-map.ts';
import { diagramOf } from '../topology/diagram.ts';
import { distanceToTriangles } from '../triangles/distance.ts';
import type { CloudSurvey, Diagram, Grid, PointVerdict } from '../values.ts';
import { pointReading } from '../verdict/cloud-reading.ts';
import { CONTROLS_A_NODE, MOST_SAMPLES, SAMPLES_A_NODE } from '../verdict/finer-sizes.ts';
import { coarsestStep } from '../verdict/grain.ts';
import { patchesOf } from './patches.ts';

const [TOLERANCE, MOST_ITERATIONS] = [1e-5, 500];

/** The verdict's bounds hold for a fitted field. On the bare grid it takes the grid's own steps for scan lines. */
function fittedDiagram(grid: Grid, progress: Progress): Diagram {
  const size = Math.max(...grid.shape);
  const samples = Math.min(SAMPLES_A_NODE, Math.cbrt(MOST_SAMPLES / countOf(grid.shape)));
  if (samples < CONTROLS_A_NODE) return diagramOf(grid, 'vertex', progress);
  const controls = latticeOver(grid.box, Math.round(CONTROLS_A_NODE * size), 4).shape;
  const { spline } = fitLspia(grid, controls, TOLERANCE, MOST_ITERATIONS, part(progress, 0, 0.3));
  const sampled = gridOf(spline, Math.round(samples * size), part(progress, 0.3, 0.4));
  return diagramOf(sampled, 'vertex', part(progress, 0.4, 1));
}

/** From a cloud and the distance to its points. */
export function patchedField(
  positions: Float64Array,
  toPoints: Grid,
  survey: CloudSurvey,
  progress: Progress,
): { values: Float32Array; survey: CloudSurvey } {
  const diagram = fittedDiagram(toPoints, part(progress, 0, 0.4));
  const { pores, bridges, isSound, evidence, unit, tail, along } = pointReading(diagram, survey);
  const units = cellsOf(survey.local, diagram, unit.at);
  const verdict: PointVerdict = { pores: pores.length, isSound, evidence, units, along, ceiling: tail.ceiling };
  const narrowest = pores.reduce(
    (least, pair) => Math.min(least, diagram.death[pair] / unit.at(Math.max(0, diagram.deathSample[pair]))),
    Infinity,
  );
  // A grid misses the middle of a hole, and so reads its radius low.
  const missed = coarsestStep(diagram) / 2 / unit.typical;
  const hole = Math.min((tail.ceiling + tail.leastSeen) / 2 + missed, (tail.ceiling + narrowest) / 2);
  const spanned = bridges.filter((pair) => diagram.birth[pair] <= (hole + missed) * unit.at(diagram.birthSample[pair]));
  const scale = {
    unitAt: nearestAt(units),
    hole,
    contacts: spanned.map((pair) => positionOf(diagram, diagram.birthSample[pair])),
    edge: 2 * along,
    isSkeleton: survey.lines === 'other' && !unit.inLines,
  };
  const patches = patchesOf(positions, scale, part(progress, 0.4, 0.6));
  const isBare = patches.triangles.length === 0 && !patches.struts?.length;
  const values = isBare ? toPoints.values : distanceToTriangles(patches, toPoints, part(progress, 0.6, 1));
  for (let node = 0; node < values.length; node++) values[node] = Math.min(values[node], toPoints.values[node]);
  return { values, survey: { ...survey, patched: verdict } };
}
