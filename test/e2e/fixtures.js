// A small job for the browser tests, and the command line to check the editor against.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { after, before } from 'node:test';
import { promisify } from 'node:util';
import { deflateRawSync } from 'node:zlib';
import { dist, launch } from './app.js';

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

/** Starts a browser for one test file. Each test gets clean profiles, and fails if a page throws. */
export function useBrowser(options = { webgl: false }) {
  let browser;
  before(async () => (browser = await launch(options)));
  after(() => browser?.close());

  const folder = () => mkdtempSync(join(browser.scratch, 'files-'));

  /** Writes text or JSON into a new folder, or beside another file. */
  function write(name, content, beside) {
    const path = join(beside ? dirname(beside) : folder(), name);
    writeFileSync(path, typeof content === 'string' ? content : JSON.stringify(content));
    return path;
  }

  /** `porosheet run`. Its nodes come back by id. */
  async function run(source, cwd) {
    const out = folder();
    const words = [join(dist, 'cli.js'), 'run', source, '--json', '--no-cache', '--out-dir', out];
    const { nodes, files } = JSON.parse((await promisify(execFile)(process.execPath, words, { cwd })).stdout);
    return { nodes: Object.fromEntries(nodes.map((node) => [node.id, node])), files: files.map(({ path }) => path) };
  }

  /** `porosheet sweep`. Its rows come back by their headings. */
  async function sweep(source) {
    const out = join(folder(), 'table.csv');
    await promisify(execFile)(process.execPath, [join(dist, 'cli.js'), 'sweep', source, '--no-cache', '--out', out]);
    const [names, ...rows] = readFileSync(out, 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.split(','));
    return rows.map((row) => Object.fromEntries(names.map((name, i) => [name, row[i]])));
  }

  /** Writes a PLY cloud of a surface. */
  async function cloud(name, surface = 'G') {
    const nodes = [
      { id: 'tpms', type: 'tpms', params: { surface, cellsX: 2, cellsY: 2, cellsZ: 2, points: 6000 } },
      { id: 'export', type: 'export', params: { file: name } },
    ];
    return (await run(write('cloud.json', graphOf('', nodes, [{ from: 'tpms.surface', to: 'export.data' }])))).files[0];
  }

  async function profile(context, settings) {
    const made = await browser.profile(settings);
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
  async function open(context, graph = smallGraph(), { isolated, ...tab } = {}) {
    return (await profile(context, { isolated })).open({ fragment: fragmentOf(graph), ...tab });
  }

  return { write, run, sweep, cloud, profile, open };
}
