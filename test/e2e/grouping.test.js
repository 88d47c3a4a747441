import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { duplicate } from '../../src/editor/edits/copying.ts';
import { registry } from '../../src/nodes/registry.ts';
import { parseGraph, serializeGraph } from '../../src/runtime/documents/graph-file.ts';
import { nodeAt } from '../../src/runtime/graph/groups/inside.ts';
import { folded } from '../support/graphs.js';
import { input, node, output, param, until } from './app.js';
import { fragmentOf, graphOf, open, PIPELINE, run, smallGraph } from './fixtures.js';

const drawn = async (app) => Object.keys(await app.settled()).sort();

async function group(app, name, ids, ticked = []) {
  await app.select(...ids);
  await app.press('g');
  await app.centre('ps-group > input');
  await app.page.keyboard.type(name);
  for (const box of ticked) await app.click(`ps-group > [name="${box}"]`);
  await app.button('Done');
}

test('a nested group is cached as if flat, runs from the command line, and can be pasted into another graph', async (t) => {
  const app = await open(t);
  await app.settled();
  await group(app, 'Fit', ['dudf', 'lspia'], ['params dudf.margin']);
  await group(app, 'Wall', ['fit', 'sample', 'persistence', 'cluster', 'optimize']);
  assert.deepEqual(await drawn(app), ['export', 'load', 'slice', 'wall']);
  await app.press('Control+Enter');
  assert.deepEqual(await app.computed(), []);

  await app.click(`${node('wall')} > header > span`, { count: 2 });
  await app.button('Open Fit', node('fit'));
  await app.text('ps-trail > nav', /Whole graph.*Wall.*Fit/);
  await app.set('lspia', 'size', 36);
  assert.deepEqual(await app.computed(), ['lspia']);
  await app.button('Whole graph', 'ps-trail');
  await app.set('wall', 'volume', 0.45);
  await app.settled();
  const { c } = await app.facts('wall');

  const flat = smallGraph();
  [flat.nodes[2].params.size, flat.nodes[6].params.volume] = [36, 0.45];
  const saved = await app.download(() => app.press('Control+s'));
  const [folded, plain] = await Promise.all([run(saved), run(fragmentOf(flat))]);
  assert.deepEqual(folded.nodes['wall/fit/lspia'].facts, plain.nodes.lspia.facts);
  assert.ok(readFileSync(folded.files[0]).equals(readFileSync(plain.files[0])));
  assert.equal(Number.parseFloat(c), Number(plain.nodes.optimize.facts.c.toPrecision(4)));

  await app.select('load', 'wall');
  await app.press('Control+c');
  await app.menu('File', 'New graph');
  await app.titled('');
  await app.click(await app.onCanvas(0.1, 0.1));
  await app.press('Control+v');
  assert.deepEqual(await app.settled(), { load: 'cached', wall: 'cached' });

  await app.press('Control+f');
  await app.pick('lspia');
  await app.text('ps-inspector > code', /^wall\/fit\/lspia$/);
  for (const key of ['Escape', 'Escape', 'Shift+G']) await app.press(key);
  assert.deepEqual(await drawn(app), ['cluster', 'dudf', 'lspia', 'optimize', 'persistence', 'sample']);
  assert.deepEqual(await app.read(param('lspia', 'size'), 'value'), ['36']);
});

test('the open use of a group is the one on show and the one that changes, and a folded Export downloads', async (t) => {
  const small = parseGraph(JSON.stringify(smallGraph()), registry);
  const wall = folded(folded(small, 'Print', 'slice', 'export'), 'Wall', ...PIPELINE.slice(1, 7));
  const app = await open(t, JSON.parse(serializeGraph(duplicate(wall, new Set(['wall'])).graph)));
  assert.match(await app.download(() => app.button('Download', node('print'))), /sheet\.slc$/);
  await app.button('Open Wall', node('wall-2'));
  await app.press('t');
  await app.set('optimize', 'volume', 0.35);
  await app.text('ps-viewers > dl', /35\.0% solid/);
  await app.click('ps-thickness > input');
  await app.button('Apply', 'ps-viewers');
  const targets = async () => {
    const graph = await app.graph();
    return ['wall', 'wall-2'].map((id) => nodeAt(graph, `${id}/optimize`).params.volume);
  };
  assert.deepEqual(await targets(), [0.4, null]);
  await app.press('Control+z');
  await app.set('optimize', 'thickness', 1.5);
  await app.text('ps-viewers > dl', /Wall on show ?1\.5 mm/);
  await app.text('ps-viewers > li', /not the part that Download writes to sheet\.slc/);

  await app.button('Ports and parameters');
  await app.click('ps-group > [name="params optimize.volume"]');
  await app.text('ps-group > [role=alert]', /Wall \(wall\) has another value/);
  assert.deepEqual(await app.read('ps-group > [name="params optimize.volume"]', 'checked'), [true]);
  await app.press('Escape');
  await app.drag(input('dudf.surface'), await app.onCanvas(0.01, 0.02));
  await app.pick('transform');
  await app.press('t');
  await app.select('optimize');
  await app.press('Delete');
  await app.notice(/also removed the link from Wall \(wall\) to Print/);
  await app.button('Undo', 'ps-notices');
  await app.button('Whole graph', 'ps-trail');
  assert.deepEqual(
    Object.values(await app.settled()).filter((status) => !/cached|computed/.test(status)),
    [],
  );
});

test('one Number drives the three grids of Thicken, and a frame moves its nodes', async (t) => {
  const app = await open(
    t,
    graphOf('Linked', [smallGraph().nodes[0], { id: 'number', type: 'number', params: { value: 36 } }]),
  );
  await app.press('a');
  await app.pick('thicken');
  await app.press('t');
  for (const name of ['grid', 'control', 'samples'])
    await app.drag(output('number.value'), input(`thicken.params.${name}`));
  await app.drag(output('load.surface'), input('thicken.surface'));
  await app.set('number', 'value', 32);
  assert.equal((await app.settled()).thicken, 'computed');
  assert.deepEqual(await app.read(`${node('thicken')} > output`), ['= 32', '= 32', '= 32']);
  await app.button('Open Thicken');
  assert.equal((await app.facts('sample')).Grid, '32 × 32 × 32');
  await app.button('Whole graph', 'ps-trail');

  await app.select('load', 'number');
  await app.press('Shift+F');
  await until('the title to take the focus', async () => (await app.read('ps-frame > input:focus')).length > 0);
  await app.page.keyboard.type('Inputs\n');
  await app.press('t');
  const places = async () => (await app.graph()).nodes.map(({ position }) => position[0]);
  const [before, [x, y]] = [await places(), await app.centre('ps-frame > header')];
  await app.drag([x + 60, y], [x + 100, y]);
  const [load, number, thicken] = (await places()).map((at, i) => at - before[i]);
  assert.ok(load > 20);
  assert.deepEqual([number, thicken, (await app.graph()).frames[0].title], [load, 0, 'Inputs']);
});
