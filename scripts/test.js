// Runs the tests: `npm test`, or some suites of them as `npm test -- node browser e2e package`.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';

/** These change what their process loads or sees, and so get one each. */
const ALONE = /checked-build|read-fuzz|clusters/;

const testsIn = (...folders) =>
  folders.flatMap((folder) =>
    readdirSync(join('test', folder))
      .filter((name) => name.endsWith('.test.js'))
      .map((name) => join('test', folder, name)),
  );
const NODE = ['--import', 'tsx', '--test-reporter=spec'];
const apart = (files) => [...NODE, '--test', '--test-concurrency=1', ...files];
// Loading the source takes seconds, so files share a process.
const together = (files) => [...NODE, 'test/support/batch.js', ...files.filter((file) => !ALONE.test(file))];

const BATCHES = [['solids'], ['nodes'], ['cli'], ['kernels'], ['formats', 'runtime', 'editor', 'layout']].map(
  (folders) => testsIn(...folders),
);
const SUITES = {
  e2e: [together(testsIn('e2e'))],
  // The longest first, so that all cores end together.
  node: BATCHES.map(together).toSpliced(3, 0, apart(BATCHES.flat().filter((file) => ALONE.test(file)))),
  package: [apart(testsIn('package'))],
  browser: [['node_modules/@web/test-runner/dist/bin.js', '--static-logging']],
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SUITES);
const unknown = chosen.find((name) => !Object.hasOwn(SUITES, name));
if (unknown) throw new Error(`There is no suite "${unknown}". Choose from: ${Object.keys(SUITES).join(', ')}.`);
const failed = new Set();

/** Runs the jobs of some suites, so many at once. Each one's output is shown whole, when it ends. */
function run(names, atOnce) {
  const waiting = names
    .filter((name) => chosen.includes(name))
    .flatMap((name) => SUITES[name].map((words) => ({ name, words })));
  async function work() {
    for (let job = waiting.shift(); job; job = waiting.shift()) {
      const [child, output] = [spawn(process.execPath, job.words, { stdio: ['ignore', 'pipe', 'pipe'] }), []];
      for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => output.push(chunk));
      const [status] = await once(child, 'close');
      process.stdout.write(Buffer.concat(output));
      if (status !== 0) failed.add(job.name);
    }
  }
  return Promise.all(Array.from({ length: atOnce }, work));
}

// The node suite fills every core. The others often wait, for a browser or for npm.
await run(['node'], availableParallelism());
await run(['e2e', 'package', 'browser'], 2);
if (failed.size > 0) {
  console.error(`Failed suites: ${[...failed].join(', ')}`);
  process.exitCode = 1;
}
