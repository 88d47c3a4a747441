import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { node, param, until } from './app.js';
import {
  cloud,
  graphOf,
  loadOf,
  open,
  openWithWebgl,
  paramsIn,
  PIPELINE,
  profile,
  run,
  smallGraph,
  write,
} from './fixtures.js';

const from = (id) => PIPELINE.slice(PIPELINE.indexOf(id));

test('a first visit to a plain static host runs the full-size example, legibly, and fetches only its own files', async (t) => {
  const visitor = await profile(t, { isolated: false, webgl: true });
  const app = await visitor.open();
  assert.equal(await app.page.evaluate(() => crossOriginIsolated), false);
  assert.deepEqual(await app.computed(), PIPELINE);
  await app.text('ps-viewers > *', /^1,694$/);
  await app.centre('ps-scene > [aria-label="View along x"]');

  const boxes = await app.page.evaluate(() =>
    deep(':is(ps-canvas, ps-node)').map((view) => view.getBoundingClientRect().toJSON()),
  );
  const [canvas, ...nodes] = boxes;
  for (const box of nodes) {
    assert.ok(box.width > 170, `a node is only ${box.width} pixels wide`);
    assert.ok(box.left > canvas.left && box.right < canvas.right && box.top > canvas.top && box.bottom < canvas.bottom);
  }
  assert.deepEqual(
    app.requests.filter((url) => !url.startsWith(visitor.url) && !/^(blob|data):/.test(url)),
    [],
  );
});

test('an edit recomputes only what follows it, and going back or reloading recomputes nothing expensive', async (t) => {
  const app = await openWithWebgl(t);
  assert.deepEqual(await app.computed(), PIPELINE);
  await app.set('optimize', 'volume', 0.45);
  assert.deepEqual(await app.computed(), from('optimize'));
  await app.set('lspia', 'size', 36);
  assert.deepEqual(await app.computed(), from('lspia'));
  await app.set('lspia', 'size', 40);
  assert.deepEqual(await app.computed(), []);

  await app.stored();
  await app.reload();
  await app.settled();
  assert.equal((await app.facts('optimize'))['Volume ratio'], '0.45');
  // Slices are cheaper to make than to load, so they are made again when a viewer shows them.
  assert.deepEqual(
    (await app.computed()).filter((id) => id !== 'slice'),
    [],
  );
});

test('the cache panel shows the size, and clearing it keeps the work', async (t) => {
  const app = await openWithWebgl(t);
  await app.settled();
  assert.match(await app.stored(), /[kM]B$/);
  await app.button('Cache');
  await app.button('Clear cache');
  await app.text('ps-cache > dd', /^0 bytes$/);
  await app.reload();
  assert.deepEqual(await app.computed(), PIPELINE);
});

for (const isolated of [true, false]) {
  test(`a run can be cancelled and started again, ${isolated ? 'with' : 'without'} shared memory`, async (t) => {
    const endless = smallGraph();
    Object.assign(paramsIn(endless, 'lspia'), { size: 128, tolerance: 1e-9, maxIterations: 100_000 });
    paramsIn(endless, 'dudf').size = 128;
    const app = await openWithWebgl(t, endless, { isolated });
    await app.status('lspia', 'running');
    assert.equal((await app.statuses()).sample, 'queued');
    await app.button('Cancel');
    await app.status('lspia', 'idle');
    assert.equal((await app.statuses()).dudf, 'computed');

    await app.button('Run');
    await app.status('lspia', 'running');
    assert.equal((await app.statuses()).dudf, 'cached');
    await app.select('lspia');
    await app.fill('ps-inspector > ps-param[name="maxIterations"] > input', 20);
    assert.deepEqual(await app.computed(), from('lspia'));
  });
}

test('with Live off, nothing runs until it is asked to', async (t) => {
  const app = await openWithWebgl(t);
  await app.settled();
  await app.click('ps-toolbar > [type="checkbox"]');
  await app.set('sample', 'size', 40);
  await app.saved();
  const statuses = await app.statuses();
  assert.deepEqual(
    from('sample').filter((id) => statuses[id] !== 'idle'),
    [],
  );
  await app.press('Control+Enter');
  assert.deepEqual(await app.computed(), from('sample'));
});

test('a value out of range is named on its node, and a thickness takes the place of V₀', async (t) => {
  const app = await openWithWebgl(t);
  await app.set('dudf', 'size', 2);
  await app.text(`${node('dudf')} > .error`, /Grid size.*from 4 to 2048, not 2/);
  assert.equal((await app.settled()).lspia, 'blocked');
  await app.press('Control+z');
  assert.deepEqual(await app.read(param('dudf', 'size'), 'value'), ['40']);

  await app.set('optimize', 'thickness', 2.5);
  assert.equal((await app.settled()).optimize, 'computed');
  assert.deepEqual(await app.read(param('optimize', 'volume'), 'value'), ['']);
  assert.equal((await app.facts('optimize'))['Wall (2c)'], '2.5 mm');
});

test('a PLY dropped on Load comes out as the SLC that the command line writes', async (t) => {
  const [first, own] = await Promise.all([cloud('first.ply'), cloud('my part.PLY', 'P')]);
  const app = await openWithWebgl(t, smallGraph({ type: 'load', params: {} }));
  await app.choose([first], () => app.click(param('load', 'file')));
  await app.status('export', 'computed');

  await app.drop([own], `${node('load')} > header`);
  await app.text(param('load', 'file'), /my part\.PLY/);
  // The file is read before it enters the graph, so Load finds its result in the cache.
  assert.deepEqual(await app.computed(), from('dudf'));
  const slc = readFileSync(await app.download(() => app.button('Download', node('export'))));
  assert.match(slc.toString('latin1', 0, 40), /^-SLCVER 2\.0/);
  await app.centre('ps-scene > canvas[aria-busy="false"]');
  await app.menu('File', 'Workspaces');
  await app.centre('ps-workspaces > img[src^="data:image/png"]');

  const { files } = await run(write('own.json', smallGraph(loadOf(own)), own));
  assert.ok(slc.equals(readFileSync(files[0])));
});

/** Runs in the page. `disk` says how the dialog and its file behave, and `calls` notes what each was asked, once. */
function mockSaveDialog() {
  const note = (call) => window.calls.includes(call) || window.calls.push(call);
  const stream = {
    async write(chunk) {
      note('write');
      if (window.disk === 'full') throw new DOMException('', 'QuotaExceededError');
      window.written = (window.written ?? 0) + chunk.length;
    },
    close: async () => note('close'),
    abort: async () => note('abort'),
  };
  window.showSaveFilePicker = async ({ suggestedName }) => {
    note(suggestedName);
    if (window.disk === 'declined') throw new DOMException('', 'AbortError');
    return { createWritable: async () => stream };
  };
}

test('a file of over 200 MB is written whole into the one that the save dialog gives', async (t) => {
  const nodes = [
    { id: 'level-set', type: 'level-set', params: { samples: 376 } },
    { id: 'export', type: 'export', params: { file: 'large.npy' } },
  ];
  const graph = graphOf('Large', nodes, [{ from: 'level-set.grid', to: 'export.data' }]);
  const app = await open(t, graph, { prepare: (page) => page.evaluateOnNewDocument(mockSaveDialog) });
  await app.page.evaluate(() => (window.calls = []));
  await app.button('Download', node('export'));
  await app.button('Save it');
  await until('the file', () => app.page.evaluate(() => window.calls.includes('close')));
  assert.deepEqual(await app.page.evaluate(() => [window.calls, window.written]), [
    ['large.npy', 'write', 'close'],
    128 + 4 * 376 ** 3,
  ]);
});

test('a very large export shows its size first, goes to a save dialog, and can be cancelled as it is written', async (t) => {
  const graph = smallGraph();
  Object.assign(paramsIn(graph, 'slice'), { layer: 0.002, resolution: 100 });
  paramsIn(graph, 'export').file = 'large.cli';
  const app = await openWithWebgl(t, graph, { prepare: (page) => page.evaluateOnNewDocument(mockSaveDialog) });
  const save = async (disk) => {
    await app.page.evaluate((state) => Object.assign(window, { disk: state, calls: [] }), disk);
    await app.button('Download', node('export'));
    await app.text('ps-confirm > p', /large\.cli will take about [\d.]+ [MG]B/);
    await app.button('Save it');
  };
  const cancel = async () => {
    await until('progress', async () => (await app.read('ps-notices > progress', 'value'))[0] > 0);
    await app.button('Cancel', 'ps-notices');
  };
  const called = (calls) => until(calls, async () => (await app.page.evaluate(() => window.calls.join(' '))) === calls);
  await save('declined');
  await called('large.cli');
  assert.deepEqual(await app.read('ps-notices > span'), []);
  await save('roomy');
  await called('large.cli write');
  await cancel();
  await called('large.cli write abort');
  await save('full');
  await app.notice(/large\.cli was not saved: the disk is full/);
  await called('large.cli write abort');

  // Without a save dialog, as in Firefox, the file goes to the downloads.
  await app.page.evaluate(() => (window.showSaveFilePicker = undefined));
  await save();
  await cancel();

  await app.set('slice', 'layer', 1);
  await app.set('export', 'file', 'small.slc');
  await app.settled();
  assert.match(await app.download(() => app.button('Download', node('export'))), /small\.slc$/);
  assert.deepEqual(await app.read('ps-notices > span'), []);
});

test('the finer sizes that a verdict needs are one click, and one step of undo', async (t) => {
  const app = await openWithWebgl(
    t,
    smallGraph({ type: 'tpms', params: { cellsX: 8, cellsY: 1, cellsZ: 1, points: 6000 } }),
  );
  await app.text('ps-viewers > li', /Try grid \d+/);
  assert.deepEqual(await app.read('ps-viewers > .ok'), []);
  await app.button('Use these sizes', 'ps-viewers');
  await app.text('ps-viewers > .ok', /^Safe wall/);
  const [dudf, sample] = ['dudf', 'sample'].map((id) => app.graph().then((graph) => paramsIn(graph, id)));
  assert.equal((await sample).size, 2 * (await dudf).size);
  await app.press('Control+z');
  await until('the first sizes', async () => paramsIn(await app.graph(), 'sample').size === 48);
});
