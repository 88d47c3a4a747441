// Physical properties against their references, and against their baselines' speed: `npm run bench:properties`.
// `values` or `speed` runs one half. It ends with status 1 if a figure misses its bound.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { npyChunks } from '../src/formats/writers/npy.ts';
import { modulusByCalculix, needsCalculix } from '../test/support/calculix.js';
import { scratchFolder } from '../test/support/scratch.js';
import { root } from '../test/support/shared.js';
import { foam, gyroidSheet, phasesFrom, scanOf, speckle, SURFACES } from '../test/support/voxels.js';
import {
  execute,
  findElectrode,
  megabytes,
  porosheet,
  printHeader,
  printMachine,
  printRow,
  repeat,
  secondsText,
} from './measure.js';

const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';
/** SciPy is stopped on the electrode once it has taken this many times our own time. */
const PATIENCE = Number(process.env.PATIENCE ?? 12);
const CELL = [64, 64, 64];
const folder = scratchFolder();

let saved = 0;
function save(shape, isSolid) {
  const path = join(folder, `${saved++}.npy`);
  writeFileSync(path, Buffer.concat([...npyChunks(scanOf(phasesFrom(shape, isSolid)))]));
  return path;
}

const python = (script, ...args) => execute(PYTHON, ['-B', join(root, 'bench', script), ...args.map(String)]);
const solve = (path, of, ...flags) => porosheet('properties', path, '--no-cache', '--of', of, ...flags);
const solveCell = (path, of, ...flags) => solve(path, of, '--periodic', ...flags);
const iterationsOf = ({ result }) => result.nodes[1].facts.solverIterations;

function verdict(isMet) {
  if (!isMet) process.exitCode = 1;
  return isMet ? 'met' : 'MISSED';
}

function printValue(name, ours, reference, bound, difference = Math.abs(ours / reference - 1)) {
  printRow(
    name,
    ours.toPrecision(6),
    reference.toPrecision(6),
    `${(100 * difference).toFixed(3)}%`,
    `${100 * bound}%`,
    verdict(difference <= bound),
  );
}

/** The sheet |g| ≤ t that has a density. */
function sheetOf(surface, density) {
  const levels = [];
  phasesFrom(CELL, (...place) => levels.push(Math.abs(surface(...place))));
  const level = Float64Array.from(levels).sort()[Math.round(density * levels.length) - 3] + 1e-9;
  return save(CELL, (...place) => Math.abs(surface(...place)) <= level);
}

/** Measured with FANS 0.6.2: the surface, the density, C11, C12, C44 and the conductivity. */
const SHEETS = [
  ['G', 0.30017, 0.159013, 0.071037, 0.050314, 0.205846],
  ['G', 0.1001, 0.045221, 0.022108, 0.012469, 0.064755],
  ['G', 0.49988, 0.320477, 0.128691, 0.108712, 0.368437],
  ['P', 0.29987, 0.144109, 0.080677, 0.064215, 0.207389],
  ['D', 0.30054, 0.172914, 0.063905, 0.044959, 0.206069],
];

const SEEDED = {
  'Foam, 31 × 24 × 19': [[31, 24, 19], foam(0.5, 1, [1, 3, 2])],
  'Foam, 13 × 41 × 17': [[13, 41, 17], foam(-1, 2, [3, 1, 1])],
  'Speckle of 25%, 17 × 12 × 15': [[17, 12, 15], speckle(0.25, 3)],
};

function printValues() {
  printHeader('Case', 'Porosheet', 'Reference', 'Difference', 'Bound', '');
  for (const [surface, density, ...references] of SHEETS) {
    const { stiffness, conductivity } = solveCell(sheetOf(SURFACES[surface], density), 'stiffness,conductivity').result;
    const ours = { C11: stiffness[0][0], C12: stiffness[0][1], C44: stiffness[3][3], conductivity: conductivity[0][0] };
    Object.entries(ours).forEach(([name, value], i) =>
      printValue(`${surface} at ${density}, ${name}`, value, references[i], 0.005),
    );
  }
  for (const [name, sample] of Object.entries(SEEDED)) {
    const path = save(...sample);
    const [ours, theirs] = [solveCell(path, 'stiffness').result.stiffness, python('homogenize.py', path).result];
    const differences = theirs.flatMap((row, i) =>
      row.map((value, j) => Math.abs(ours[i][j] - value) / Math.sqrt(row[i] * theirs[j][j])),
    );
    printValue(`${name}: C11, and the worst entry`, ours[0][0], theirs[0][0], 0.005, Math.max(...differences));
  }
  const flowOf = (path) =>
    solveCell(path, 'permeability', '--axis', 'x', '--voxel', String(1 / 64)).result.permeability[0][0];
  const gyroid = save(CELL, gyroidSheet);
  printValue('G at 0.30017, diffusivity', solveCell(gyroid, 'diffusivity').result.diffusivity[0][0], 0.405, 0.005);
  printValue('G at 0.30017, k/L²', flowOf(gyroid), 1.725e-3, 0.005);
  for (const [surface, reference] of Object.entries({ P: 3.23e-3, G: 2.22e-3, D: 1.38e-3 }))
    printValue(
      `A labyrinth of ${surface}, k/L²`,
      flowOf(save(CELL, (...place) => SURFACES[surface](...place) > 0)),
      reference,
      0.005,
    );
  for (const [share, drag] of Object.entries({ 0.125: 4.292, 0.216: 7.442 })) {
    const radius = Math.cbrt((3 * Number(share)) / 4 / Math.PI);
    const sphere = save(CELL, (x, y, z) => Math.hypot(x - 0.5, y - 0.5, z - 0.5) < radius);
    printValue(`Spheres at ${share}, drag`, 1 / (6 * Math.PI * radius * flowOf(sphere)), drag, 0.03);
  }
  const duct = solve(
    save([4, 64, 64], () => false),
    'permeability',
    '--axis',
    'x',
  ).result.permeability[0][0];
  printValue('Square duct, k/a²', duct / 64 ** 2, 0.0351443, 0.005);
  if (needsCalculix.skip) return console.log(needsCalculix.skip);
  const deck = join(folder, 'gyroid.inp');
  const { modulus } = solve(save([24, 24, 24], gyroidSheet), 'stiffness', '--axis', 'z', '--out', deck).result;
  printValue('G on 24³ between platens, against CalculiX', modulus[2], modulusByCalculix(deck, 2), 0.01);
}

function printSpeeds() {
  printHeader('Job', 'Iterations', 'Time', 'Peak memory', 'Against', 'Floor', '');
  const row = (name, run, against, floor, isMet) =>
    printRow(name, iterationsOf(run), secondsText(run.seconds), megabytes(run.bytes), against, floor, verdict(isMet));
  const [small, large] = [64, 128].map((side) => save([side, side, side], gyroidSheet));
  const baseline = repeat(3, () => python('homogenize.py', small)).seconds;
  const stiffness = repeat(5, () => solveCell(small, 'stiffness'));
  const gain = baseline / stiffness.seconds;
  row('Stiffness, 64³', stiffness, `${gain.toFixed(1)}× homogenize.py's ${secondsText(baseline)}`, '4×', gain >= 4);
  for (const [name, path, of, most, bytes] of [
    ['Stiffness, 128³', large, 'stiffness', 12, 600e6],
    ['Diffusivity, 64³', small, 'diffusivity', 2],
    ['Permeability, 64³', small, 'permeability', 2],
  ]) {
    const run = repeat(3, () => solveCell(path, of));
    const ratio = run.seconds / stiffness.seconds;
    row(
      name,
      run,
      `${ratio.toFixed(1)} times the first`,
      `${most} times${bytes ? `, ${megabytes(bytes)}` : ''}`,
      ratio <= most && !(run.bytes > bytes),
    );
  }
  const electrode = findElectrode();
  if (!electrode) return;
  const run = solve(electrode, 'diffusivity', '--axis', 'z');
  const tortuosity = run.result.tortuosity[2];
  const scipy = python('tortuosity.py', electrode, tortuosity, PATIENCE * run.seconds).result;
  const against = `${scipy.isDone ? '' : 'over '}${(scipy.seconds / run.seconds).toFixed(1)}× SciPy, at ${scipy.tortuosity.toFixed(4)} after ${scipy.iterations} iterations and ${secondsText(scipy.seconds)}`;
  const isMet = scipy.seconds >= 5 * run.seconds && run.bytes < 1.5e9 && Math.abs(tortuosity / 2.077 - 1) < 0.02;
  row(`Electrode, 256³: tortuosity ${tortuosity.toFixed(4)}`, run, against, '5×, 1,500 MB, 2.077 ± 2%', isMet);
}

printMachine();
if (process.argv[2] !== 'speed') printValues();
if (process.argv[2] !== 'values') printSpeeds();
