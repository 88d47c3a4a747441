// Two changes to Node's bundles that shorten the start of each thread.

import { readFileSync, writeFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';

/**
 * esbuild cuts shared code into a chunk for each set of importers, and Node takes milliseconds for each chunk. So each
 * of our modules that is loaded on demand is made to import all the nodes, which then stay in one piece.
 */
export const nodesInOneChunk = {
  name: 'nodes in one chunk',
  setup(build) {
    const root = build.initialOptions.absWorkingDir;
    const namespace = 'on-demand';
    build.onResolve({ filter: /^\..*\.ts$/ }, ({ kind, path, resolveDir }) =>
      kind === 'dynamic-import' ? { path: relative(root, resolve(resolveDir, path)), namespace } : undefined,
    );
    build.onLoad({ filter: /./, namespace }, ({ path }) => ({
      contents: `import './src/nodes/registry.ts'; export * from ${JSON.stringify(`./${path}`)};`,
      resolveDir: root,
    }));
  },
};

/** esbuild leaves regular expressions as written, and one letter beyond ASCII makes V8 hold a whole file in two bytes a letter. */
export function escapeToAscii(path) {
  const escaped = (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(path, readFileSync(path, 'utf8').replaceAll(/[\u0080-\uffff]/g, escaped));
}
