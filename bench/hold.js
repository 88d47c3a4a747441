// Hold Topology against the plain job, and on a real scan: `npm run bench:hold`.

import { join } from 'node:path';
import { readDataFile, writeDataFile } from '../src/index.ts';
import { boundsOf, countOf, sidesOf } from '../src/kernels/geometry/lattice.ts';
import { enclosedVolume } from '../src/kernels/measures/mesh-measures.ts';
import { percent } from '../src/kernels/support/text.ts';
import { surveyMesh } from '../src/kernels/survey/mesh.ts';
import { prepareScan } from '../src/nodes/all.ts';
import { runNode } from '../test/support/nodes.js';
import { scratchFolder } from '../test/support/scratch.js';
import {
  findElectrode,
  GYROID,
  megabytes,
  porosheet,
  printHeader,
  printMachine,
  printRow,
  repeat,
  secondsText,
} from './measure.js';

const CROP = 128;
const folder = scratchFolder();
const stl = join(folder, 'part.stl');
const thicken = (input, ...flags) => porosheet('thicken', input, '--no-cache', '--out', stl, ...flags);

/** The shells, the genus and the volume ratio of the file that was written. */
async function written() {
  const { value } = await readDataFile(stl);
  const [shells, loops] = surveyMesh(value).betti;
  return [shells, loops / 2, percent(enclosedVolume(value) / countOf(sidesOf(boundsOf(value.positions))))];
}

printMachine();
printHeader('Volume', 'Shells', 'Genus', 'Volume of the STL', 'Changed', 'Time', 'Over the plain job', 'Peak memory');
for (const volume of ['0.25', '0.92']) {
  const plain = repeat(5, () => thicken(GYROID, '--volume', volume));
  const { seconds, bytes, result } = repeat(5, () => thicken(GYROID, '--volume', volume, '--hold-topology'));
  const ratio = `${(seconds / plain.seconds).toFixed(1)}×`;
  printRow(volume, ...(await written()), percent(result.held.changed), secondsText(seconds), ratio, megabytes(bytes));
}

const electrode = findElectrode();
if (electrode) {
  const crop = join(folder, 'crop.npy');
  const to = { toX: CROP - 1, toY: CROP - 1, toZ: CROP - 1 };
  await writeDataFile(crop, (await runNode(prepareScan, { grid: (await readDataFile(electrode)).value }, to)).grid);
  printHeader('Phase', 'Own loops', 'Shells', 'Genus', 'Removed', 'Joined', 'Filled', 'Changed', 'Time', 'Peak memory');
  for (const phase of [0, 85, 170]) {
    const { seconds, bytes, result } = thicken(
      crop,
      '--set',
      `isosurface.phase=${phase}`,
      '--solid',
      '--hold-topology',
    );
    const { piecesRemoved, piecesJoined, cavitiesFilled, changed } = result.held;
    const deeds = [piecesRemoved, piecesJoined, cavitiesFilled, percent(changed)];
    printRow(phase, result.pores, ...(await written()).slice(0, 2), ...deeds, secondsText(seconds), megabytes(bytes));
  }
}
