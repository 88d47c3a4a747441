import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { copyFileSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { test } from 'node:test';
import { dist, node, param } from './app.js';
import {
  cloud,
  fragmentOf,
  graphOf,
  loadOf,
  open,
  paramsIn,
  PIPELINE,
  profile,
  run,
  smallGraph,
  write,
} from './fixtures.js';

const EMPTY = graphOf('Empty', []);

async function figuresOf(app) {
  await app.status('export', 'computed');
  const [range, level] = [await app.facts('cluster'), await app.facts('optimize')];
  return [range.Pores, range.cMin, range.cMax1, level.c].map((text) => Number.parseFloat(text));
}

const volumeIn = async (app) => paramsIn(await app.graph(), 'optimize').volume;

test('a graph file, a bundle and a link give the same numbers in a clean profile and on the command line', async (t) => {
  const ply = await cloud('scan.ply');
  const author = await open(t, smallGraph({ type: 'load', params: {} }));
  await author.drop([ply], `${node('load')} > header`);
  const figures = await figuresOf(author);
  const file = await author.download(() => author.menu('File', 'Save graph'));
  const bundle = await author.download(() => author.menu('File', 'Save bundle'));
  await author.menu('File', 'Share a link');
  await author.text('ps-share-link > p', /does not hold scan\.ply/);
  const [link] = await author.read('ps-share-link > input', 'value');
  assert.deepEqual([basename(file), basename(bundle)], ['small.json', 'small.porosheet']);

  const fromBundle = await open(t, EMPTY, { isolated: false });
  await fromBundle.drop([bundle]);
  assert.deepEqual(await figuresOf(fromBundle), figures);
  const again = await fromBundle.download(() => fromBundle.press('Control+s'));
  assert.equal(readFileSync(again, 'utf8'), readFileSync(file, 'utf8'));

  const fromFile = await open(t, EMPTY);
  await fromFile.choose([file, ply], () => fromFile.menu('File', 'Open'));
  assert.deepEqual(await figuresOf(fromFile), figures);

  const fromLink = await (await profile(t)).open({ url: link });
  await fromLink.notice(/needs the file "scan\.ply"/);
  await fromLink.drop([ply]);
  assert.deepEqual(await figuresOf(fromLink), figures);

  copyFileSync(ply, join(dirname(file), 'scan.ply'));
  for (const { nodes } of await Promise.all([run(file), run(bundle), run(link, dirname(ply))])) {
    const { pores, cMin, cMax1 } = nodes.cluster.facts;
    assert.deepEqual(
      [pores, cMin, cMax1, nodes.optimize.facts.c].map((value) => Number(value.toPrecision(4))),
      figures,
    );
  }
});

test('missing data is asked for by name, and other data of that name is refused, the bundled example too', async (t) => {
  const [right, wrong] = await Promise.all([cloud('gyroid.ply'), cloud('gyroid.ply', 'P')]);
  const graph = smallGraph(loadOf(right));
  paramsIn(graph, 'load').file[0].path = 'examples/elsewhere.ply';
  const app = await open(t, graph);
  await app.notice(/needs the file "gyroid\.ply"/);
  await app.choose([wrong], () => app.button('Locate'));
  await app.notice(/is not the "gyroid\.ply" that this graph was made with/);
  await app.button('Dismiss');
  await app.drop([wrong], `${node('load')} > header`);
  await app.notice(/is not the "gyroid\.ply"/);
  assert.equal((await app.settled()).load, 'failed');

  await app.choose([right], () => app.button('Locate'));
  await app.status('export', 'computed');
  assert.deepEqual(await app.read('ps-notices > span'), []);
  assert.ok(!app.requests.some((url) => url.includes('elsewhere')));
  await app.menu('File', 'Share a link');
  await app.text('ps-share-link > p', /does not hold gyroid\.ply/);
  await app.press('Escape');

  await app.set('load', 'size', 20);
  await app.button('Cache');
  await app.button('Clear cache');
  await app.reload();
  await app.set('load', 'size', 21);
  assert.deepEqual(await app.computed(), PIPELINE);
});

test('an unknown node is flagged, and saved again as it came', async (t) => {
  const graph = smallGraph();
  const stranger = { id: 'smooth', type: 'future-smooth', params: { passes: [1, { a: 2 }] }, position: [5, 5] };
  graph.nodes.push(stranger);
  graph.links.push({ from: 'dudf.grid', to: 'smooth.rough' });
  const app = await open(t, graph);
  await app.text(`${node('smooth')} > .error`, /"future-smooth" is unknown/);
  await app.status('export', 'computed');
  const saved = JSON.parse(readFileSync(await app.download(() => app.press('Control+s'))));
  assert.deepEqual(paramsIn(saved, 'smooth'), stranger.params);
  assert.ok(saved.links.some(({ to }) => to === 'smooth.rough'));
});

test('a newer format, a broken file and a broken link are named, and leave the open work untouched', async (t) => {
  const app = await open(t);
  await app.set('optimize', 'volume', 0.45);
  const work = await app.graph();
  const cycle = smallGraph();
  cycle.links[1].from = 'sample.grid';
  const faults = [
    [write('newer.json', { ...smallGraph(), version: 99 }), /newer\.json was not opened.*newer version of Porosheet/],
    [write('cut.json', JSON.stringify(smallGraph()).slice(0, 200)), /not valid JSON/],
    [write('cycle.json', cycle), /makes a cycle/],
    [write('cut.porosheet', 'PK and no more'), /bundle is damaged/],
  ];
  for (const [path, reason] of faults) {
    await app.drop([path]);
    await app.notice(reason);
  }
  await app.page.goto(app.profile.url + fragmentOf(smallGraph()).slice(0, 60));
  await app.notice(/link is cut short/);
  assert.deepEqual(await app.graph(), work);
  await app.press('Control+z');
  assert.equal(await volumeIn(app), 0.4);
});

test('opening a link keeps the earlier work, which can be reopened with its undo', async (t) => {
  const app = await open(t);
  await app.set('optimize', 'volume', 0.45);
  await app.page.goto(app.profile.url + fragmentOf(EMPTY));
  await app.titled('Empty');
  await app.menu('File', 'Workspaces');
  await app.button('Open Small');
  assert.equal(await volumeIn(app), 0.45);
  await app.button('Undo');
  assert.equal(await volumeIn(app), 0.4);
});

test('two tabs never overwrite each other, and work survives a reload and a crash', async (t) => {
  const first = await open(t);
  await first.set('optimize', 'volume', 0.41);
  await first.saved();
  const second = await first.profile.open();
  assert.equal(await volumeIn(second), 0.41);
  await second.set('optimize', 'volume', 0.42);
  await second.notice(/kept in a copy/);
  await second.page.close();

  await first.page.bringToFront();
  await first.set('optimize', 'volume', 0.43);
  await first.reload();
  assert.equal(await volumeIn(first), 0.43);
  await first.saved();
  await first.crash();

  const third = await first.profile.open();
  assert.equal(await volumeIn(third), 0.43);
  await third.menu('File', 'Workspaces');
  await third.button('Open Small');
  assert.equal(await volumeIn(third), 0.42);
});

const STORAGE_FAULTS = {
  unavailable: () => Object.defineProperty(window, 'indexedDB', { value: undefined }),
  full: () => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException('The quota is used up', 'QuotaExceededError');
    };
  },
};

for (const [fault, install] of Object.entries(STORAGE_FAULTS)) {
  test(`with IndexedDB ${fault}, the editor says so and still works`, async (t) => {
    const ply = await cloud('scan.ply');
    const prepare = (page) => page.evaluateOnNewDocument(install);
    const app = await open(t, smallGraph({ type: 'load', params: {} }), { prepare });
    await app.notice(/not keeping your work/);
    await app.drop([ply], `${node('load')} > header`);
    await app.status('export', 'computed');
    await app.text('ps-toolbar > .save', /Not saved/);

    await app.menu('File', 'New graph');
    await app.titled('');
    await app.menu('File', 'Workspaces');
    await app.button('Open Small');
    const bundle = await app.download(() => app.menu('File', 'Save bundle'));
    assert.ok(readFileSync(bundle).includes(readFileSync(ply)));
  });
}

test('porosheet edit opens its graph with the data, and a reload keeps the edits made since', async (t) => {
  const ply = await cloud('scan.ply');
  const words = [
    join(dist, 'cli.js'),
    'edit',
    write('served.json', smallGraph(loadOf(ply)), ply),
    '--port',
    '0',
    '--json',
  ];
  const server = spawn(process.execPath, words, { stdio: ['ignore', 'pipe', 'inherit'] });
  t.after(() => server.kill());
  const { value: printed } = await server.stdout[Symbol.asyncIterator]().next();
  const app = await (await profile(t)).open(JSON.parse(printed));
  assert.deepEqual(await app.computed(), PIPELINE);
  await app.set('optimize', 'volume', 0.45);
  await app.reload();
  assert.deepEqual(await app.read(param('optimize', 'volume'), 'value'), ['0.45']);
});
