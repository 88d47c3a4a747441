// The real wall of the README's gyroid, with and without DUDF's patches, and what the patches cost.

import { readDataFile } from '../src/index.ts';
import { dudf, wall } from '../src/nodes/all.ts';
import { level } from '../test/support/design.js';
import { wallAlongNormals } from '../test/support/gyroid-wall.js';
import { runNode } from '../test/support/nodes.js';
import { rangeOf } from '../test/support/pipeline.js';
import { GYROID, GYROID_SIDE } from './measure.js';

/** In mm: a wall that needs patches, the cMin of the bare points, the README's wall, and one near cTouch. */
const LEVELS = [0.3, 0.427, 0.585, 0.85];

// The gyroid's equation is known in the unit cube, so the work is done there.
const { value: cloud } = await readDataFile(GYROID);
const surface = { ...cloud, positions: cloud.positions.map((value) => value / GYROID_SIDE) };
const shown = (...values) => values.map((value) => value.toFixed(2)).join(', ');
const inMm = (c) => `${(GYROID_SIDE * c).toFixed(3)} mm`;

async function cpuSeconds(work) {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

for (const patches of [true, false]) {
  const { grid, range } = await rangeOf(surface, undefined, { patches });
  const alone = await cpuSeconds(() => runNode(dudf, { surface }, { patches }));
  const whole = await cpuSeconds(() => rangeOf(surface, undefined, { patches }));
  console.log(`${patches ? 'Patches' : 'Points'}: cMin ${inMm(range.cMin)}, cMax1 ${inMm(range.cMax1)}`);
  console.log(`  CPU seconds of DUDF, and up to Cluster: ${shown(alone, whole)}`);
  for (const c of LEVELS.map((mm) => mm / GYROID_SIDE).filter((value) => value >= range.cMin)) {
    const { facts } = await runNode(wall, { field: grid, c: level(c) });
    const { mean, least } = wallAlongNormals(grid, c, 100_000);
    const gauged = shown(facts.wallMean / (2 * c), facts.wallLeast / (2 * c));
    console.log(
      `  c = ${inMm(c)}: mean and least wall over 2c ${gauged}; along the true normals ${shown(mean, least)}`,
    );
  }
}
