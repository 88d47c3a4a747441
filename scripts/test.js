// Runs the tests: `npm test`, or some suites of them as `npm test -- node browser e2e package`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';

const testsIn = (...folders) =>
  folders.flatMap((folder) =>
    readdirSync(join('test', folder))
      .filter((name) => name.endsWith('.test.js'))
      .map((name) => join('test', folder, name)),
  );
const nodeTest = (atOnce, files) => [
  '--import',
  'tsx',
  '--test',
  '--test-reporter=spec',
  `--test-concurrency=${atOnce}`,
  ...files,
];

const SUITES = {
  node: nodeTest(availableParallelism(), testsIn('cli', 'nodes', 'kernels', 'formats', 'runtime', 'editor')),
  browser: ['node_modules/@web/test-runner/dist/bin.js', '--static-logging'],
  e2e: nodeTest(1, testsIn('e2e')),
  package: nodeTest(1, testsIn('package')),
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SUITES);
const unknown = chosen.find((name) => !Object.hasOwn(SUITES, name));
if (unknown) throw new Error(`There is no suite "${unknown}". Choose from: ${Object.keys(SUITES).join(', ')}.`);
const failed = [];

async function inTurn(...names) {
  for (const name of names.filter((one) => chosen.includes(one))) {
    const [status] = await once(spawn(process.execPath, SUITES[name], { stdio: 'inherit' }), 'exit');
    if (status !== 0) failed.push(name);
  }
}

// The node suite fills every core. The others mostly wait for a browser or for npm.
await inTurn('node');
await Promise.all([inTurn('e2e'), inTurn('package', 'browser')]);
if (failed.length > 0) {
  console.error(`Failed suites: ${failed.join(', ')}`);
  process.exitCode = 1;
}
