// The wall and the cost of DUDF with and without patches, on the reference gyroid in ../shared.
import { dudf, wall } from '../src/nodes/all.ts';
import { level, referenceCloud } from '../test/support/design.js';
import { wallAlongNormals } from '../test/support/gyroid-wall.js';
import { runNode } from '../test/support/nodes.js';
import { rangeOf } from '../test/support/pipeline.js';

const surface = await referenceCloud('g6');
const shown = (...values) => values.map((value) => value.toFixed(2)).join(', ');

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
  console.log(`${patches ? 'Patches' : 'Points'}: cMin ${range.cMin.toFixed(4)}, cMax1 ${range.cMax1.toFixed(4)}`);
  console.log(`  CPU seconds of DUDF, and up to Cluster: ${shown(alone, whole)}`);
  for (const c of [0.01, 0.0154, 0.02].filter((value) => 1.01 * value > range.cMin)) {
    const { facts } = await runNode(wall, { field: grid, c: level(c) });
    const { mean, least } = wallAlongNormals(grid, c, 100_000);
    const gauged = shown(facts.wallMean / (2 * c), facts.wallLeast / (2 * c));
    console.log(`  c = ${c}: mean and least wall over 2c ${gauged}; along the true normals ${shown(mean, least)}`);
  }
}
