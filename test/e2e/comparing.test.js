import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { decode } from 'fast-png';
import { node, param, until } from './app.js';
import { cloud, graphOf, open, PIPELINE, run, smallGraph, sweep, write } from './fixtures.js';

test('two lists give their product in one table, with shared work done once, as sweep does', async (t) => {
  // Counts the jobs that reach the workers.
  const prepare = (page) =>
    page.evaluateOnNewDocument(() => {
      const { postMessage } = Worker.prototype;
      window.jobs = {};
      Worker.prototype.postMessage = function (message, ...rest) {
        if (message.is === 'job') jobs[message.type] = (jobs[message.type] ?? 0) + 1;
        postMessage.call(this, message, ...rest);
      };
    });
  const app = await open(t, smallGraph(), { prepare });
  await app.settled();
  await app.click(`${node('lspia')} > ps-param[name="size"] > .name`, { button: 'right' });
  await app.centre('ps-compare > input');
  await app.page.keyboard.type('32, 2\n');
  await app.text('ps-compare > [role="alert"]', /from 4 to 2048, not 2/);
  await app.fill('ps-compare > input', '32, 40, 48');
  await app.settled();
  await app.set('optimize', 'volume', '0.4, 0.5');
  assert.deepEqual(Object.keys(await app.settled()), PIPELINE);
  const { tpms, dudf, lspia, persistence, optimize } = await app.page.evaluate(() => window.jobs);
  assert.deepEqual([tpms, dudf, lspia, persistence, optimize], [1, 1, 3, 3, 6]);
  assert.deepEqual(await app.read('ps-node > header > b'), ['×3', '×3', '×3', '×3', '×6', '×6', '×6']);

  const tableNow = () =>
    until(
      'six full rows',
      async () => (await app.table()).filter((row) => Number(row['Time (s)'])).length === 6 && app.table(),
    );
  const before = await tableNow();
  assert.deepEqual(
    before.map((row) => [row['Control grid'], row['Volume ratio V₀']].map(Number)),
    [32, 40, 48].flatMap((size) => [0.4, 0.5].map((volume) => [size, volume])),
  );
  await app.set('dudf', 'size', 44);
  await app.settled();
  const rows = await tableNow();
  rows.forEach((row, i) => assert.notEqual(row['c (mm)'], before[i]['c (mm)']));
  const swept = await sweep(await app.download(() => app.press('Control+s')));
  assert.deepEqual(
    rows.map((row) => Number(row['c (mm)'])),
    swept.map((row) => Number(Number(row['optimize.c']).toPrecision(4))),
  );

  await app.click('ps-viewers > tbody tr:nth-child(6) > td');
  await app.text('ps-viewers > h3', /^Control grid 48, Volume ratio V₀ 0\.5$/);
  assert.match(await app.download(() => app.button('Download', node('export'))), /sheet-48-0\.5\.slc$/);
  await app.click(await app.onCanvas(0.01, 0.02));
  await app.button('Keep only 48');
  assert.deepEqual([await app.read(param('lspia', 'size'), 'value'), (await app.table()).length], [['48'], 2]);
});

test('a range gives a plot of any figure, a click on a point shows that part, and the saved plot reopens the study', async (t) => {
  const app = await open(t);
  await app.set('optimize', 'volume', '0.3 to 0.5 in 5 steps');
  await app.settled();
  await app.click('ps-plot > select');
  await app.page.keyboard.type('Porosity\n');
  await app.centre('ps-plot > [aria-label="Porosity against Volume ratio V₀"] > svg');
  await app.click(
    await app.page.evaluate(() => {
      const [figure] = deep('ps-plot > svg');
      const { left, top } = figure.getBoundingClientRect();
      return [left + figure.scale('x').apply(0.45), top + figure.scale('y').apply(0.55)];
    }),
  );
  await app.text('ps-viewers > h3', /^Volume ratio V₀ 0\.45$/);

  await app.button('Figures', 'ps-viewers');
  await app.fill('ps-figures > [name="width"] > input', 85);
  await app.fill('ps-figures > [name="height"] > input', 60);
  await app.button('Done');
  const svg = await app.download(() => app.button('Save the plot as SVG'));
  assert.match(readFileSync(svg, 'utf8'), /^<svg[^>]* width="85mm" height="60mm"/);
  assert.equal(Number((await run(svg)).nodes.optimize.facts.volumeRatio.toFixed(3)), 0.45);
  await app.menu('File', 'New graph');
  await app.titled('');
  await app.drop([svg]);
  await app.centre('ps-plot > [aria-label="Porosity against Volume ratio V₀"] > svg');
  assert.deepEqual(await app.read(param('optimize', 'volume'), 'value'), ['0.3 to 0.5 in 5 steps']);
});

test('a PNG has the size, resolution and background that were asked for, and is a graph when dropped', async (t) => {
  const app = await open(t);
  await app.button('Use the dark theme');
  await app.button('Figures', 'ps-viewers');
  for (const [name, value] of Object.entries({ width: 50.8, height: 25.4, dpi: 300 }))
    await app.fill(`ps-figures > [name="${name}"] > input`, value);
  const cornerWith = async (background) => {
    await app.click('ps-figures > select');
    await app.page.keyboard.type(`${background}\n`);
    await app.button('Done');
    const path = await app.download(() => app.button('Save the layer as PNG'));
    const { width, height, resolution, data } = decode(readFileSync(path), { checkCrc: true });
    assert.deepEqual([width, height, Math.round(resolution.x * 0.0254)], [600, 300, 300]);
    return [path, [...data.subarray(0, 4)]];
  };
  assert.deepEqual((await cornerWith('White'))[1], [255, 255, 255, 255]);
  await app.button('Figures', 'ps-viewers');
  const [png, corner] = await cornerWith('Clear');
  assert.equal(corner[3], 0);
  await app.menu('File', 'New graph');
  await app.titled('');
  await app.drop([png]);
  await app.titled('Small');
});

test('pipelines wired by hand are compared from a selection, and the comparison can be removed', async (t) => {
  const app = await open(t);
  await app.select('cluster', 'optimize');
  await app.button('Compare pipelines');
  await app.notice(/one pipeline/);

  await app.press('Control+d');
  await app.press('t');
  await app.set('optimize-2', 'volume', 0.5);
  await app.select('optimize', 'optimize-2');
  await app.press('c');
  await app.text('ps-viewers > table', /Optimize c: Volume ratio.*optimize ?0\.40*.*optimize-2 ?0\.50*/);
  const compared = await app.graph();
  assert.deepEqual(
    compared.comparisons[0].branches.map((branch) => branch.node),
    ['optimize', 'optimize-2'],
  );

  await app.button('Remove comparison');
  assert.deepEqual(await app.graph(), { ...compared, comparisons: [] });
});

test('files are tried before they join a list, and an edit that ends a list says so', async (t) => {
  const [first, second] = [await cloud('first.ply'), await cloud('second.ply', 'P')];
  const app = await open(t, graphOf('Files', [{ id: 'load', type: 'load', params: {} }]));
  await app.drop([first], `${node('load')} > header`);
  await app.status('load', 'cached');
  await app.select('load');
  await app.button('Compare File', 'ps-inspector');
  await app.choose([write('cut.stl', 'solid cut\nfacet normal'), second], () => app.button('Add files', 'ps-compare'));
  await app.text('ps-compare > [role="alert"]', /^cut\.stl was not added/);
  assert.deepEqual(await app.read('ps-compare > .choice'), ['first.ply', 'second.ply']);
  await app.button('Compare', 'ps-compare');
  await app.drop([second], `${node('load')} > header`);
  await app.notice(/ended the comparison of File/);
});
