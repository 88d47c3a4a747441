import { execFile, spawn } from 'node:child_process';
import { join, resolve } from 'node:path';
import { scratchFolder } from './scratch.js';
import { root } from './shared.js';

export const program = join(resolve(process.env.POROSHEET_DIST ?? join(root, 'dist')), 'cli.js');
export const library = join(program, '../index.js');

/** The built command line, in a folder of its own with a cache of its own. */
export function commandLine() {
  const folder = scratchFolder();
  const options = { cwd: folder, env: { ...process.env, XDG_CACHE_HOME: join(folder, '.cache') } };
  const run = (...args) =>
    new Promise((done) => {
      execFile(process.execPath, [program, ...args.flat()], options, (error, stdout, stderr) =>
        done({ code: error ? error.code : 0, stdout, stderr }),
      );
    });
  return {
    path: (name) => join(folder, name),
    run,
    start: (...args) => spawn(process.execPath, [program, ...args.flat()], options),
    async json(...args) {
      const { code, stdout, stderr } = await run(...args, '--json');
      if (code !== 0) throw new Error(stderr);
      return JSON.parse(stdout);
    },
  };
}

export const GYROID = join(root, 'examples/gyroid.ply');
export const SMALL = ['--grid', '40', '--control', '50', '--samples', '60'];

/** A torus of radii 10 and 4 as text: two loops, which shut at c = 4 and c = 6. */
export const TORUS = Array.from({ length: 4000 }, (_, i) => {
  const [u, v] = [(2 * Math.PI * (i % 100)) / 100, (2 * Math.PI * Math.floor(i / 100)) / 40];
  return `${(10 + 4 * Math.cos(v)) * Math.cos(u)} ${(10 + 4 * Math.cos(v)) * Math.sin(u)} ${4 * Math.sin(v)}\n`;
}).join('');

/** Those levels lie on ridges of the distance, which a grid with steps of 1 can miss by half a square's diagonal. */
export const RIDGE_ERROR = Math.SQRT1_2;
