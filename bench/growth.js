// How time and memory grow with the points and with the samples: `npm run bench:growth`.

import { join } from 'node:path';
import { Engine, GraphBuilder, nodes, writeDataFile } from '../dist/index.js';
import { scratchFolder } from '../test/support/scratch.js';
import {
  GYROID,
  GYROID_SIDE,
  median,
  megabytes,
  porosheet,
  printHeader,
  printMachine,
  printRow,
  repeat,
  secondsText,
} from './measure.js';

const folder = scratchFolder();

async function gyroid(points) {
  const [engine, graph, path] = [new Engine(), new GraphBuilder(), join(folder, `${points}.ply`)];
  const { surface } = graph.add(nodes.tpms, { params: { cellsX: 6, cellsY: 6, cellsZ: 6, size: GYROID_SIDE, points } });
  await engine.run(graph.build());
  await writeDataFile(path, await engine.read(surface));
  await engine.close();
  return path;
}

const cases = [
  ['73,000 points, 200³', GYROID],
  ['730,000 points, 200³', await gyroid(730_000), '--samples', '200'],
  ['73,000 points, 430³', GYROID, '--samples', '430'],
  ['73,000 points, 512³', GYROID, '--samples', '512'],
];

printMachine();
printHeader('Input', 'DUDF', 'Persistence', 'Whole job', 'Peak memory', 'Pores');
for (const [label, ...args] of cases) {
  const { runs, seconds, bytes, result } = repeat(3, () =>
    porosheet('thicken', ...args, '--no-cache', '--volume', '0.6', '--out', join(folder, 'g.slc')),
  );
  const timeOf = (id) =>
    secondsText(median(runs.map((run) => run.result.nodes.find((node) => node.id === id).ms)) / 1000);
  printRow(label, timeOf('dudf'), timeOf('persistence'), secondsText(seconds), megabytes(bytes), result.pores);
}
