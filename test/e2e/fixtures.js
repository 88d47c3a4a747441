// A small job for the browser tests, and the command line to check the editor against.

import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { after } from 'node:test';
import { promisify } from 'node:util';
import { deflateRawSync } from 'node:zlib';
import { scratchFolder } from '../support/scratch.js';
import { dist, launch, SOFTWARE_PAINTING } from './app.js';

export const PIPELINE = ['load', 'dudf', 'lspia', 'sample', 'persistence', 'cluster', 'optimize', 'slice', 'export'];

const LINKS = [
  ['load.data', 'dudf.surface'],
  ['dudf.grid', 'lspia.grid'],
  ['lspia.spline', 'sample.spline'],
  ['sample.grid', 'persistence.grid'],
  ['persistence.diagram', 'cluster.diagram'],
  ['cluster.range', 'optimize.range'],
  ['lspia.spline', 'slice.field'],
  ['optimize.c', 'slice.c'],
  ['slice.slices', 'export.data'],
].map(([from, to]) => ({ from, to }));

export const graphOf = (title, nodes, links = []) => ({ format: 'porosheet-graph', version: 1, title, nodes, links });

/** The standard pipeline at a small size. It has no positions, so the editor lays it out. */
export function smallGraph(source = { type: 'tpms', params: { cellsX: 2, cellsY: 2, cellsZ: 2, points: 6000 } }) {
  const params = {
    dudf: { size: 40 },
    lspia: { size: 40 },
    sample: { size: 48 },
    optimize: { volume: 0.4 },
    slice: { resolution: 48 },
  };
  const nodes = PIPELINE.map((id) => ({ id, type: id, params: params[id] ?? {}, ...(id === 'load' && source) }));
  const from = source.type === 'load' ? 'load.data' : 'load.surface';
  return graphOf('Small', nodes, structuredClone(LINKS).with(0, { ...LINKS[0], from }));
}

export function loadOf(path) {
  const bytes = readFileSync(path);
  const file = [{ name: basename(path), hash: createHash('sha256').update(bytes).digest('hex'), size: bytes.length }];
  return { type: 'load', params: { file } };
}

export const fragmentOf = (graph) => `#graph=${deflateRawSync(JSON.stringify(graph)).toString('base64url')}`;

export const paramsIn = (graph, id) => graph.nodes.find((node) => node.id === id).params;

export const linksIn = (graph) => graph.links.map(({ from, to }) => `${from} ${to}`).sort();

export const STANDARD_LINKS = linksIn({ links: LINKS });

/** By their options. Each starts when a test first needs it, and serves all test files of the process. */
const browsers = new Map();
const clouds = new Map();

after(async () => {
  for (const browser of browsers.values()) await (await browser).close();
});

/** Each profile would otherwise start a second renderer, for a page that never comes. */
const FLAGS = [...SOFTWARE_PAINTING, '--disable-features=SpareRendererForSitePerProcess'];

/** Writes text, bytes or JSON into a new folder, or beside another file. */
export function write(name, content, beside) {
  const path = join(beside ? dirname(beside) : scratchFolder(), name);
  writeFileSync(path, typeof content === 'string' || content instanceof Uint8Array ? content : JSON.stringify(content));
  return path;
}

/** `porosheet run`. Its nodes come back by id. */
export async function run(source, cwd) {
  const out = scratchFolder();
  const words = [join(dist, 'cli.js'), 'run', source, '--json', '--no-cache', '--out-dir', out];
  const { nodes, files } = JSON.parse((await promisify(execFile)(process.execPath, words, { cwd })).stdout);
  return { nodes: Object.fromEntries(nodes.map((node) => [node.id, node])), files: files.map(({ path }) => path) };
}

/** `porosheet sweep`. Its rows come back by their headings. */
export async function sweep(source) {
  const out = join(scratchFolder(), 'table.csv');
  await promisify(execFile)(process.execPath, [join(dist, 'cli.js'), 'sweep', source, '--no-cache', '--out', out]);
  const [names, ...rows] = readFileSync(out, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return rows.map((row) => Object.fromEntries(names.map((name, i) => [name, row[i]])));
}

async function writeCloud(surface) {
  const nodes = [
    { id: 'tpms', type: 'tpms', params: { surface, cellsX: 2, cellsY: 2, cellsZ: 2, points: 6000 } },
    { id: 'export', type: 'export', params: { file: 'cloud.ply' } },
  ];
  return (await run(write('cloud.json', graphOf('', nodes, [{ from: 'tpms.surface', to: 'export.data' }])))).files[0];
}

/** A PLY cloud of a surface, alone in a folder. */
export async function cloud(name, surface = 'G') {
  if (!clouds.has(surface)) clouds.set(surface, writeCloud(surface));
  const path = join(scratchFolder(), name);
  copyFileSync(await clouds.get(surface), path);
  return path;
}

/** A clean profile for one test, which fails if a page throws. Emulated WebGL is slow, so it has to be asked for. */
export async function profile(context, { isolated, webgl = false, firefox = false } = {}) {
  const key = `${webgl} ${firefox}`;
  if (!browsers.has(key)) browsers.set(key, launch({ webgl, firefox, flags: FLAGS }));
  const made = await (await browsers.get(key)).profile({ isolated });
  context.after(async () => {
    await made.close();
    assert.deepEqual(
      made.tabs.flatMap(({ errors }) => errors),
      [],
    );
  });
  return made;
}

/** A tab in a clean profile, opened on a link to a graph. */
export async function open(context, graph = smallGraph(), options = {}) {
  return (await profile(context, options)).open({ fragment: fragmentOf(graph), prepare: options.prepare });
}

export const openWithWebgl = (context, graph, options) => open(context, graph, { ...options, webgl: true });
