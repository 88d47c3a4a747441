// Builds the command line, the library and the editor. `--out DIR` builds elsewhere; `--only node|editor` builds a part.

import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import * as esbuild from 'esbuild';
import './build-wasm.js';
import { writeCodeHash } from './code-hash.js';
import './embed-font.js';
import './embed-laz.js';
import { licencesOf } from './licences.js';
import { escapeToAscii, nodesInOneChunk } from './quick-start.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const { values } = parseArgs({ options: { out: { type: 'string' }, only: { type: 'string' } } });
const out = resolve(values.out ?? join(root, 'dist'));
const common = { absWorkingDir: root, bundle: true, format: 'esm', target: 'es2022', logLevel: 'warning' };

// These enter through generated files, so the bundler does not see their packages.
const inputs = ['node_modules/inter-ui', 'node_modules/laz-perf'];

async function build(options) {
  const { metafile } = await esbuild.build({ ...common, ...options, metafile: true });
  inputs.push(...Object.keys(metafile.inputs));
  return Object.keys(metafile.outputs).map((path) => resolve(root, path));
}

if (process.exitCode) process.exit();
await writeCodeHash(root);
if (!values.out && !values.only) rmSync(out, { recursive: true, force: true });

if (values.only !== 'editor') {
  const bundles = await build({
    platform: 'node',
    entryPoints: { cli: 'src/cli/main.ts', index: 'src/index.ts', worker: 'src/cli/worker.ts' },
    outdir: out,
    splitting: true,
    plugins: [nodesInOneChunk],
    // Every worker parses the nodes before it can start. Names stay, for stack traces.
    minifyWhitespace: true,
    minifySyntax: true,
    // Bundled CommonJS packages ask for Node's own modules through `require`.
    banner: { js: `const require = process.getBuiltinModule('module').createRequire(import.meta.url);` },
  });
  for (const path of bundles) escapeToAscii(path);
}

if (values.only !== 'node') {
  await build({
    entryPoints: ['main.ts', 'worker.ts', 'viewers/render/render-worker.ts', 'styles.css'].map(
      (name) => `src/editor/${name}`,
    ),
    entryNames: '[name]',
    outdir: join(out, 'editor'),
    minify: true,
    splitting: true,
  });
  for (const name of ['index.html', 'icon.svg']) cpSync(join(root, 'src/editor', name), join(out, 'editor', name));
}

cpSync(join(root, 'examples'), join(out, 'editor/examples'), { recursive: true });
writeFileSync(join(out, 'editor/licences.txt'), licencesOf(root, inputs));
