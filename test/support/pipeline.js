import { cluster, dudf, lspia, optimize, persistence, sample } from '../../src/nodes/all.ts';
import { runNode } from './nodes.js';

/** The standard pipeline up to Cluster, whose outputs, facts and warnings it returns, with the samples. */
export async function rangeOf(surface, [gridSize, controlSize, sampleSize] = [100, 128, 200], settings = {}) {
  const distances = await runNode(dudf, { surface }, { size: gridSize, ...settings });
  const fit = await runNode(lspia, { grid: distances.grid }, { size: controlSize });
  const { grid } = await runNode(sample, { spline: fit.spline }, { size: sampleSize });
  const result = await rangeOfGrid(grid);
  return { ...result, grid, facts: { ...fit.facts, ...result.facts } };
}

/** The same in the paper's proportions and with little margin, and what Optimize c then chooses. */
export async function verdictFor(surface, size, settings = {}) {
  const result = await rangeOf(surface, [size, Math.round(1.28 * size), 2 * size], { margin: 0.06, ...settings });
  return { ...result, chosen: await runNode(optimize, { range: result.range }), said: result.warnings.join(' ') };
}

/** Cluster's range and facts for a grid. */
export async function rangeOfGrid(grid) {
  return runNode(cluster, { diagram: (await runNode(persistence, { grid })).diagram });
}

/** The sampled spline of a surface, at the default sizes. */
export async function fieldOf(surface) {
  const { grid } = await runNode(dudf, { surface });
  const { spline } = await runNode(lspia, { grid });
  return (await runNode(sample, { spline })).grid;
}
