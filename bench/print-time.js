// What Print Check adds to an export, in processor time on one thread: node --import tsx bench/print-time.js [--large]

import { readFileSync } from 'node:fs';
import * as nodes from '../src/nodes/all.ts';
import { fileRefOf } from '../src/runtime/documents/files.ts';
import { runNode } from '../test/support/nodes.js';
import { streamExport } from '../test/support/print-readers.js';

async function filled(cell, shape, mapping = 'straight') {
  const { lattice } = await runNode(nodes.lattice, {}, { cell, mapping });
  const { field, c } = await runNode(nodes.fill, { lattice }, shape);
  return { field, c };
}

async function gyroid() {
  const bytes = new Uint8Array(readFileSync(new URL('../examples/gyroid.ply', import.meta.url)));
  const file = await fileRefOf('gyroid.ply', bytes);
  const { data } = await runNode(nodes.load, {}, { file: [file] }, { [file.hash]: bytes });
  const { grid } = await runNode(nodes.dudf, { surface: data });
  const { spline } = await runNode(nodes.lspia, { grid });
  return { field: spline, c: { kind: 'number', value: 0.5849 } };
}

const PARTS = {
  "The README's gyroid": gyroid,
  "The README's cylinder": () => filled(2, { shape: 'cylinder', width: 20, height: 10 }),
  'A 10 mm sphere': () => filled(2, { shape: 'sphere', width: 10 }),
  ...(process.argv.includes('--large') && {
    'A 75 × 75 × 10 mm box': () => filled(2.5, { shape: 'box', width: 75, depth: 75, height: 10 }),
    'A 75 × 5 mm disc, cells bent round it': () =>
      filled(5, { shape: 'cylinder', width: 75, height: 5 }, 'cylindrical'),
  }),
};

/** The least of three. */
async function seconds(work) {
  const times = [];
  for (let i = 0; i < 3; i++) {
    const start = process.cpuUsage();
    await work();
    const { user, system } = process.cpuUsage(start);
    times.push((user + system) / 1e6);
  }
  return Math.min(...times);
}

console.log('| Part | Without the check | With it | Ratio |\n| --- | --- | --- | --- |');
for (const [name, make] of Object.entries(PARTS)) {
  const { slices } = await runNode(nodes.slice, await make(), { layer: 0.05 });
  const run = (check) => seconds(() => runNode(nodes.exportFile, { data: slices }, { file: 'a.sl1s', check }));
  const writing = await seconds(() => streamExport(slices, { file: 'a.sl1s' }, async () => {}));
  const [without, checked] = [writing + (await run(false)), writing + (await run(true))];
  console.log(`| ${name} | ${without.toFixed(2)} s | ${checked.toFixed(2)} s | ${(checked / without).toFixed(2)} |`);
}
