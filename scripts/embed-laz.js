// Wraps laz-perf and its WebAssembly in one module that runs alike in Node and in a web worker, and fetches nothing.

import { fileURLToPath } from 'node:url';
import { deflateRawSync } from 'node:zlib';
import { generate, packageFile, versionOf } from './generate.js';

const target = fileURLToPath(new URL('../src/formats/readers/surfaces/laz-perf.generated.ts', import.meta.url));

await generate(target, import.meta.url, [versionOf('laz-perf')], () => {
  const { version, license, homepage } = JSON.parse(packageFile('laz-perf/package.json'));
  const glue = String(packageFile('laz-perf/lib/worker/laz-perf.js'));
  const wasm = deflateRawSync(packageFile('laz-perf/lib/worker/laz-perf.wasm'), { level: 9 });
  return [
    `// @ts-nocheck`,
    `/*! laz-perf ${version}, ${license}, ${homepage} */`,
    `// Its loader insists on a web worker's globals, though it has no use for them once it is given the bytes.`,
    `const self = { location: { href: '' } }, importScripts = () => {};`,
    glue.slice(0, glue.lastIndexOf(`if (typeof exports === 'object' &&`)),
    `export const start: (options: object) => Promise<unknown> = createLazPerf;`,
    `export const deflatedWasm: string = '${wasm.toString('base64')}';`,
  ].join('\n');
});
