// A NAME.wasm.ts is AssemblyScript. Each that no other imports is compiled to NAME.generated.ts: its bytes and signatures.
// With `--checked`, those that assert invariants get a second module in which the assertions trap, for the tests.

import { readdirSync, readFileSync } from 'node:fs';
import { posix, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { generate, versionOf } from './generate.js';

const kernels = fileURLToPath(new URL('../src/kernels/', import.meta.url));
const FLAGS =
  '-O3 --disableWarning 112 --runtime stub --use abort= --enable simd,threads --importMemory --sharedMemory';
const isChecked = process.argv.includes('--checked');
const MEMORY = '--initialMemory 1 --maximumMemory 65536 --noExportMemory';

const textOf = (file) => readFileSync(kernels + file, 'utf8');

/** A file and all that it imports. */
function filesOf(file) {
  const imported = [...textOf(file).matchAll(/from '(\.[^']+)'/g)].map(([, path]) => path);
  return [file, ...imported.flatMap((path) => filesOf(posix.join(posix.dirname(file), `${path}.ts`)))];
}

function signatures(declarations) {
  return [...declarations.matchAll(/^export declare function (\w+\(.*\): \w+);$/gm)].map(([, line]) => `  ${line};`);
}

// In place of @inline, which is not TypeScript and would stop the linter.
async function inlined(bytes) {
  const { default: binaryen } = await import('assemblyscript/binaryen');
  const module = binaryen.readBinary(bytes);
  const { SIMD128, Atomics, BulkMemory, BulkMemoryOpt, MutableGlobals, SignExt, NontrappingFPToInt } =
    binaryen.Features;
  module.setFeatures(SIMD128 | Atomics | BulkMemory | BulkMemoryOpt | MutableGlobals | SignExt | NontrappingFPToInt);
  binaryen.setAlwaysInlineMaxSize(150);
  module.runPasses(['inlining-optimizing']);
  return module.emitBinary();
}

async function compile(file) {
  const { default: asc } = await import('assemblyscript/asc');
  const written = new Map();
  const flags = `${FLAGS} ${MEMORY}${isChecked ? '' : ' --noAssert'} --bindings raw -o out.wasm`.split(' ');
  const { error } = await asc.main([file, '--baseDir', kernels, ...flags], {
    stderr: process.stderr,
    writeFile: (name, contents) => void written.set(name, contents),
  });
  if (error) throw new Error(`${file} does not compile.`);
  return [
    `import { WasmModule } from '${'../'.repeat(file.split('/').length - 1)}wasm/module.ts';`,
    `export interface Exports {`,
    ...signatures(written.get('out.d.ts').replaceAll(/^\s*export function/gm, 'export declare function')),
    `}`,
    `const bytes = '${Buffer.from(await inlined(written.get('out.wasm'))).toString('base64')}';`,
    `export default new WasmModule<Exports>(bytes);`,
  ].join('\n');
}

const sources = readdirSync(kernels, { recursive: true })
  .filter((path) => path.endsWith('.wasm.ts'))
  .map((path) => path.replaceAll(sep, '/'));
const parts = new Set(sources.flatMap((file) => filesOf(file).slice(1)));

for (const file of sources.filter((source) => !parts.has(source))) {
  const target = kernels + file.replace('.wasm.ts', isChecked ? '.checked.generated.ts' : '.generated.ts');
  const files = filesOf(file);
  if (isChecked && !files.some((own) => textOf(own).includes('assert('))) continue;
  const ingredients = [versionOf('assemblyscript'), isChecked, ...files, ...files.map(textOf)];
  await generate(target, import.meta.url, ingredients, () => compile(file)).catch((error) => {
    console.error(error.message);
    process.exitCode = 1;
  });
}
