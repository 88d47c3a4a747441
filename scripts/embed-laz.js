// Wraps laz-perf and its WebAssembly in one module that runs alike in Node and in a web worker, and fetches nothing.

import { existsSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { deflateRawSync } from 'node:zlib';

const source = (file) => new URL(`../node_modules/laz-perf/${file}`, import.meta.url);
const target = fileURLToPath(new URL('../src/formats/readers/surfaces/laz-perf.generated.ts', import.meta.url));
const changed = Math.max(...[source('package.json'), new URL(import.meta.url)].map((file) => statSync(file).mtimeMs));

if (!existsSync(target) || statSync(target).mtimeMs <= changed) {
  const { version, license, homepage } = JSON.parse(readFileSync(source('package.json'), 'utf8'));
  const glue = readFileSync(source('lib/worker/laz-perf.js'), 'utf8');
  const wasm = deflateRawSync(readFileSync(source('lib/worker/laz-perf.wasm')), { level: 9 });
  const text = [
    `// @ts-nocheck`,
    `/*! laz-perf ${version}, ${license}, ${homepage} */`,
    `// Its loader insists on a web worker's globals, though it has no use for them once it is given the bytes.`,
    `const self = { location: { href: '' } }, importScripts = () => {};`,
    glue.slice(0, glue.lastIndexOf(`if (typeof exports === 'object' &&`)),
    `export const start: (options: object) => Promise<unknown> = createLazPerf;`,
    `export const deflatedWasm: string = '${wasm.toString('base64')}';`,
  ];
  writeFileSync(`${target}.${process.pid}`, text.join('\n'));
  renameSync(`${target}.${process.pid}`, target);
}
