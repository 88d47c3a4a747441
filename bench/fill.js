// Filled parts at real size, timed against the README's job: `npm run bench:fill`.

import { join } from 'node:path';
import { scratchFolder } from '../test/support/scratch.js';
import { GYROID, megabytes, porosheet, printHeader, printMachine, printRow, repeat, secondsText } from './measure.js';

const folder = scratchFolder();
const timeOfUnit = () =>
  repeat(5, () => porosheet('thicken', GYROID, '--no-cache', '--volume', '0.6', '--out', join(folder, 'g.slc')))
    .seconds;

const fill = (...args) => ['fill', ...args, '--porosity', '0.75'];
const cases = [
  ['40 mm cube, 2 mm cells', fill('box:40,40,40', '--cell', '2')],
  ['86 mm cube, 2 mm cells: ten times the volume', fill('box:86,86,86', '--cell', '2')],
  [
    '75 mm cube, 2.5 mm cells, to SL1S at 0.05 mm',
    fill('box:75,75,75', '--cell', '2.5', '--layer', '0.05', '--out', join(folder, 'cube.sl1s')),
    1,
  ],
  [
    '40 mm cube, 2 mm cells, to 3MF within 0.02 mm',
    fill('box:40,40,40', '--cell', '2', '--tolerance', '0.02', '--out', join(folder, 'cube.3mf')),
    1,
  ],
  [
    "The README's gyroid, to STL within 0.05 mm",
    ['thicken', GYROID, '--volume', '0.6', '--tolerance', '0.05', '--out', join(folder, 'g.stl')],
  ],
];

printMachine();
printHeader('Part', 'Range', 'Pores', 'Images', 'Time', 'Units', 'Peak memory');
for (const [label, args, runs = 3] of cases) {
  // The machine's speed drifts, so the unit is taken beside each part.
  const unit = timeOfUnit();
  const { seconds, bytes, result } = repeat(runs, () => porosheet(...[args, '--no-cache'].flat()));
  const count = (value) => value.toLocaleString('en-US');
  const images = result.print?.betti.map(count).join(' / ') ?? '';
  printRow(
    label,
    result.status,
    count(result.pores),
    images,
    secondsText(seconds),
    (seconds / unit).toFixed(1),
    megabytes(bytes),
  );
}
