// Timing in fresh processes, and tables of the results.

import { spawnSync } from 'node:child_process';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { needsShared, root, sharedPath } from '../test/support/shared.js';

export { GYROID } from '../test/support/cli.js';
/** That cloud, the README's, has 6 × 6 × 6 cells in a cube of this many mm. */
export const GYROID_SIDE = 30;

/** The path of TauFactor's scan of an electrode. Without the file this gives null, and says how to get it. */
export function findElectrode() {
  const path = 'formats/electrode.tiff';
  if (!needsShared(path).skip) return sharedPath(path);
  console.log(
    `\nThe electrode is skipped. To include it, copy docs/notebooks/electrode.tiff from github.com/tldr-group/taufactor to ${sharedPath(path)}.`,
  );
  return null;
}

const PRINT_PEAK = new URL('./print-peak.js', import.meta.url).href;

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function execute(program, args, options) {
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync(program, args, { encoding: 'utf8', ...options });
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed:\n${error?.message ?? stderr}`);
  return { result: JSON.parse(stdout), stderr, seconds: (performance.now() - start) / 1000 };
}

/** Runs the built command line. Returns its JSON, its time from start to exit, and its peak memory. */
export function porosheet(...args) {
  const { stderr, ...run } = execute(process.execPath, [
    '--import',
    PRINT_PEAK,
    join(root, 'dist/cli.js'),
    ...args,
    '--json',
  ]);
  return { ...run, bytes: 1024 * Number(stderr.trim().split('\n').at(-1)) };
}

/** The last of several runs, with the median time and the greatest memory of them all. */
export function repeat(times, run) {
  const runs = Array.from({ length: times }, run);
  return {
    ...runs.at(-1),
    runs,
    seconds: median(runs.map(({ seconds }) => seconds)),
    bytes: Math.max(...runs.map(({ bytes }) => bytes)),
  };
}

export const secondsText = (seconds) =>
  seconds < 1 ? `${Math.round(1000 * seconds)} ms` : `${seconds.toPrecision(seconds < 100 ? 3 : 4)} s`;
export const megabytes = (bytes) => `${Math.round(bytes / 1e6).toLocaleString('en-US')} MB`;
export const printRow = (...cells) => console.log(`| ${cells.join(' | ')} |`);

export function printHeader(...names) {
  console.log();
  printRow(...names);
  printRow(...names.map(() => '---'));
}

export function printMachine() {
  console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.versions.node}`);
}
