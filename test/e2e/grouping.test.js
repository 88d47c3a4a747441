import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { input, node, output, param, until } from './app.js';
import { fragmentOf, graphOf, open, run, smallGraph } from './fixtures.js';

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
