import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { THICKEN } from '../../src/nodes/thicken-group.ts';
import { fixture } from '../support/input-files.js';
import { censusOfStl } from '../support/stl-census.js';
import { input, node, output, param, until } from './app.js';
import { cloud, graphOf, linksIn, open, paramsIn, PIPELINE, smallGraph, STANDARD_LINKS, write } from './fixtures.js';

const idsIn = async (app) => (await app.graph()).nodes.map(({ id }) => id);
const placeOf = async (app, id) => (await app.graph()).nodes.find((other) => other.id === id).position;

test('the pipeline can be built from an empty canvas', async (t) => {
  const ply = await cloud('cloud.ply');
  const app = await open(t);
  await app.menu('File', 'New graph');
  await app.titled('');
  await app.drop([ply], await app.onCanvas(0.1, 0.1));
  await app.status('load', 'cached');

  const steps = [
    ['load.data', 'dudf'],
    ['dudf.grid', 'lspia'],
    ['lspia.spline', 'sample'],
    ['sample.grid', 'persistence'],
    ['persistence.diagram', 'cluster'],
    ['cluster.range', 'optimize'],
    ['optimize.c', 'slice'],
  ];
  for (const [socket, type] of steps) {
    await app.drag(output(socket), await app.onCanvas(0.01, 0.02));
    await app.pick(type);
    await app.press('t');
    if (['dudf', 'lspia', 'sample'].includes(type)) await app.set(type, 'size', 40);
  }
  await app.drag(output('lspia.spline'), input('slice.field'));
  await app.click(await app.onCanvas(0.01, 0.02), { count: 2 });
  await app.pick('export');
  await app.press('t');
  await app.drag(output('slice.slices'), `${node('export')} > header`);

  assert.deepEqual(linksIn(await app.graph()), STANDARD_LINKS);
  assert.equal((await app.settled()).export, 'computed');
  assert.equal((await app.facts('cluster')).Range, 'clean');
});

test('a link dropped on the canvas offers only nodes that fit, and a wrong link or a cycle is refused with the reason', async (t) => {
  const app = await open(t);
  const links = linksIn(await app.graph());
  await app.drag(output('persistence.diagram'), await app.onCanvas(0.01, 0.02));
  await app.centre('ps-palette > li');
  const offered = (await app.read('ps-palette > li')).join();
  assert.match(offered, /Cluster/);
  assert.doesNotMatch(offered, /DUDF|LSPIA|Load/);
  await app.press('Escape');

  await app.drag(output('dudf.grid'), input('cluster.diagram'));
  await app.notice(/gives a grid, but the second takes a diagram/);
  await app.drag(output('sample.grid'), input('lspia.grid'));
  await app.notice(/makes a cycle/);
  await app.drag(output('dudf.grid'), output('sample.grid'));
  await app.notice(/both outputs/);
  assert.deepEqual(linksIn(await app.graph()), links);
});

test('every kind of edit is one step of undo, and redo brings it back', async (t) => {
  const app = await open(t);
  const edits = {
    parameter: () => app.set('sample', 'size', 44),
    relink: () => app.drag(output('dudf.grid'), input('persistence.grid')),
    unlink: async () => app.drag(input('slice.c'), await app.onCanvas(0.01, 0.02)),
    move: async () => app.drag(`${node('cluster')} > header`, await app.centre(`${node('cluster')} > footer`)),
    bypass: () => app.press('b'),
    rename: () => app.fill('ps-inspector > input.title', 'Thresholds'),
    delete: () => app.button('Delete', 'ps-inspector'),
    note: () => app.press('n'),
    writing: () => app.page.keyboard.type('a note'),
    tidy: () => app.button('Tidy layout'),
    pin: () => app.select('dudf').then(() => app.button('Pin', 'ps-viewers')),
  };
  const states = [await app.graph()];
  for (const [name, edit] of Object.entries(edits)) {
    await edit();
    assert.notDeepEqual(await app.graph(), states.at(-1), name);
    states.push(await app.graph());
  }
  assert.equal(states.at(-1).notes[0].text, 'a note');
  for (const state of states.toReversed().slice(1)) {
    await app.press('Control+z');
    assert.deepEqual(await app.graph(), state);
  }
  assert.deepEqual(Object.keys(await app.statuses()).sort(), PIPELINE.toSorted());
  for (const state of states.slice(1)) {
    await app.press('Control+Shift+z');
    assert.deepEqual(await app.graph(), state);
  }
});

test('several nodes are selected with a frame, then moved, copied, pasted, duplicated and deleted together', async (t) => {
  const app = await open(t);
  await app.settled();
  const corner = await app.onCanvas(0.005, 0.005);
  await app.holding(['Shift'], () => app.drag(corner, `${node('dudf')} > header`));
  await app.text('ps-inspector > h2', /^2 nodes selected$/);

  const before = [await placeOf(app, 'load'), await placeOf(app, 'dudf')];
  const [x, y] = await app.centre(`${node('dudf')} > header`);
  await app.drag([x, y], [x - 12, y]);
  const after = [await placeOf(app, 'load'), await placeOf(app, 'dudf')];
  assert.ok(after[1][0] < before[1][0]);
  assert.equal(after[0][0] - before[0][0], after[1][0] - before[1][0]);

  await app.press('Control+c');
  await app.press('Control+v');
  assert.deepEqual(await idsIn(app), [...PIPELINE, 'load-2', 'dudf-2']);
  assert.ok(linksIn(await app.graph()).includes('load-2.surface dudf-2.surface'));
  await app.centre('ps-minimap > svg');
  await app.press('Delete');
  await app.press('f');
  await until('the minimap to go', async () => (await app.read('ps-minimap > svg')).length === 0);

  await app.select('lspia', 'sample');
  await app.press('Control+d');
  const copied = linksIn(await app.graph()).filter((link) => link.includes('-2'));
  assert.deepEqual(copied, ['dudf.grid lspia-2.grid', 'lspia-2.spline sample-2.spline']);
});

test('nodes can be added, wired, set and moved with the keyboard alone', async (t) => {
  const app = await open(t, graphOf('Keys', [smallGraph().nodes[0]]));
  const tabTo = (selector) =>
    until(`the focus to reach ${selector}`, async () => {
      await app.press('Tab');
      return (await app.read(`${selector}:focus`)).length > 0;
    });
  await app.press('a');
  await app.pick('dudf');
  await tabTo(param('dudf', 'size'));
  await app.page.keyboard.type('20');
  await app.press('ArrowUp');
  await tabTo('ps-inspector > select[aria-label="Input surface"]');
  await app.page.keyboard.type('l');
  await app.status('dudf', 'computed');
  assert.equal(paramsIn(await app.graph(), 'dudf').size, 21);

  const [x, y] = await placeOf(app, 'load');
  await tabTo(node('load'));
  await app.press('Enter');
  await app.press('ArrowRight');
  assert.deepEqual(await placeOf(app, 'load'), [x + 10, y]);
});

test('dropped TIFFs make one Load node, in natural name order', async (t) => {
  const app = await open(t, graphOf('Empty', []));
  const slice = fixture('input/slice-0.tif');
  await app.drop(['s10.tif', 's2.TIF', 's1.tiff'].map((name) => write(name, slice)));
  await app.centre(node('load'));
  const graph = await app.graph();
  assert.equal(graph.nodes.length, 1);
  assert.deepEqual(
    paramsIn(graph, 'load').file.map(({ name }) => name),
    ['s1.tiff', 's2.TIF', 's10.tif'],
  );
});

test('markup in a title, a note or a file name stays text', async (t) => {
  const markup = '<img src=x onerror=alert(1)><b>';
  const graph = { ...smallGraph(), title: markup, notes: [{ id: 'note', text: markup }] };
  const app = await open(t, graph);
  await app.select('dudf');
  await app.fill('ps-inspector > input.title', markup);
  assert.deepEqual(await app.read(`${node('dudf')} > header > span`), [markup]);
  assert.deepEqual(await app.read('ps-note > textarea', 'value'), [markup]);

  await app.drop([write(`${markup}.ply`, 'ply')]);
  assert.ok((await app.notice(/\.ply/)).includes(markup));
  await app.drop([write(`${markup}.raw`, '\0'.repeat(8))]);
  assert.ok((await app.text(`${node('load-2')} > .error`)).includes(markup));
  await app.menu('File', 'Workspaces');
  assert.ok((await app.text('ps-workspaces > li')).includes(markup));
  assert.deepEqual(await app.read('img[src="x"]'), []);
});

test("a sheet's field goes to an STL as the sheet on show, and its solid with one wire", async (t) => {
  const sizes = { grid: 40, control: 40, samples: 48, volume: 0.4 };
  const nodes = [
    { id: 'tpms', type: 'tpms', params: { cellsX: 2, cellsY: 2, cellsZ: 2, points: 6000 } },
    { id: 'thicken', type: 'group:thicken', params: sizes },
    { id: 'export', type: 'export', params: {} },
  ];
  const graph = graphOf('Sheet', nodes, [{ from: 'tpms.surface', to: 'thicken.surface' }]);
  const app = await open(t, { ...graph, version: 2, groups: [THICKEN] });
  await app.status('thicken', 'computed');
  const pores = Number(await app.text('ps-viewers > dl > strong', /^\d+$/));
  const downloaded = async () => {
    await app.settled();
    return censusOfStl(readFileSync(await app.download(() => app.button('Download', node('export')))));
  };
  await app.drag(output('thicken.field'), input('export.data'));
  await app.set('export', 'file', 'part.stl');
  await app.status('mesh', 'computed');
  const sheet = await downloaded();
  assert.deepEqual(sheet.betti, [1, pores, 0]);
  await app.drag(output('thicken.solid'), input('export.data'));
  assert.ok(linksIn(await app.graph()).includes('thicken.solid export.data'));
  assert.equal((await downloaded()).volume, sheet.volume);
});
