// Hashes all that a built-in node's cached result depends on, so that no result outlives the code that made it.

import { createHash } from 'node:crypto';
import { join } from 'node:path';
import * as esbuild from 'esbuild';
import { writeWhole } from './generate.js';

/** The nodes with their kernels and libraries, and the code that stores a result. Comments do not count. */
export async function codeHashOf(root, plugins = []) {
  const contents = ['nodes/all', 'runtime/executor/job', 'runtime/executor/cache/codec'].map(
    (name) => `export * from './${name}.ts';`,
  );
  const { outputFiles } = await esbuild.build({
    stdin: { contents: contents.join('\n'), resolveDir: join(root, 'src') },
    absWorkingDir: root,
    bundle: true,
    format: 'esm',
    platform: 'node',
    minifyWhitespace: true,
    write: false,
    logLevel: 'error',
    plugins,
  });
  return createHash('sha256').update(outputFiles[0].contents).digest('hex');
}

export async function writeCodeHash(root) {
  const target = join(root, 'src/nodes/code-hash.generated.ts');
  writeWhole(target, `export const CODE_HASH: string = '${await codeHashOf(root)}';\n`);
}
