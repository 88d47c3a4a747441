import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { root } from '../support/shared.js';
import { node, output, param, until } from './app.js';
import { fragmentOf, loadOf, open, paramsIn, PIPELINE, profile, smallGraph, write } from './fixtures.js';

/** A scan of 24³ with no voxel size: a ring labelled 2 in a block labelled 1, in air. */
function labelledScan() {
  const labels = Array.from({ length: 24 ** 3 }, (_, i) => {
    const [x, y, z] = [i % 24, Math.floor(i / 24) % 24, Math.floor(i / 576)].map((at) => at - 11.5);
    return Math.hypot(Math.hypot(x, y) - 7, z) < 3 ? 2 : Number(z < 0);
  });
  return write(
    'ring.nrrd',
    `NRRD0004\ntype: uint8\ndimension: 3\nsizes: 24 24 24\nencoding: ascii\n\n${labels.join(' ')}\n`,
  );
}

/** The opening example, at small sizes. */
function smallExample() {
  const graph = JSON.parse(readFileSync(`${root}examples/paper.json`, 'utf8'));
  for (const { id, params } of smallGraph().nodes.slice(1)) Object.assign(paramsIn(graph, id), params);
  return graph;
}

test('a scan dropped on the example becomes an STL, with no node failing on the way', async (t) => {
  const app = await open(t, smallExample());
  await app.settled();
  const [example, failures] = [await app.graph(), await app.watchFailures()];
  await app.drop([labelledScan()], `${node('load')} > header`);
  await app.text('ps-ask > p', /values are 0, 1, 2/);
  await app.button('2', 'ps-ask');
  await app.fill('ps-ask > [name="voxel"] > input', 0.5);
  await app.status('isosurface', 'computed');
  const graph = await app.graph();
  assert.deepEqual([graph.title, graph.notes, paramsIn(graph, 'export').file], ['ring', [], 'ring.slc']);
  assert.deepEqual([paramsIn(graph, 'isosurface').phase, paramsIn(graph, 'load').voxel], [2, 0.5]);

  await app.set('optimize', 'thickness', 1);
  await app.set('export', 'file', 'ring.stl');
  assert.equal((await app.settled()).mesh, 'computed');
  const stl = readFileSync(await app.download(() => app.button('Download', node('export'))));
  const triangles = stl.readUInt32LE(80);
  const xs = Array.from({ length: triangles }, (_, i) => stl.readFloatLE(96 + 50 * i));
  assert.equal(stl.length, 84 + 50 * triangles);
  // The ring is 20 voxels across, and half the wall lies outside it all round.
  assert.ok(Math.abs(xs.reduce((a, b) => Math.max(a, b)) - 11) < 0.3);
  assert.deepEqual(await failures(), []);

  for (let step = 0; step < 3; step++) await app.press('Control+z');
  assert.deepEqual(await app.graph(), example);
});

test('a failure is told once beside its remedy, and Export is named for what is linked to it', async (t) => {
  const scan = labelledScan();
  const app = await open(t, smallGraph(loadOf(scan)));
  await app.notice(/needs the file/);
  await app.drop([scan]);
  await app.status('dudf', 'failed');
  await app.button('Insert Isosurface', 'ps-viewers');
  await app.button('2', 'ps-ask');
  await app.button('Continue');
  await app.status('export', 'computed');

  await app.set('isosurface', 'phase', 7);
  await app.button('Choose the surface', node('isosurface'));
  await app.button('2', 'ps-ask');
  await app.button('Continue');
  await app.status('isosurface', 'cached');

  await app.drag(output('isosurface.mesh'), await app.onCanvas(0.01, 0.02));
  await app.pick('stl');
  assert.deepEqual(
    [(await app.settled())['export-2'], await app.read(param('export-2', 'file'), 'value')],
    ['computed', ['sheet.stl']],
  );
});

test('a part 1 mm across is asked for its unit, and Run stays in view at 200%', async (t) => {
  const app = await open(t, smallGraph({ type: 'load', params: {} }));
  const points = Array.from({ length: 400 }, (_, i) => `${(i % 20) / 19} ${Math.floor(i / 20) / 19} ${(i % 3) / 50}\n`);
  await app.drop([write('tiny.xyz', points.join(''))], `${node('load')} > header`);
  await app.text('ps-ask > p', /1 mm across/);
  await app.click('ps-ask > select');
  await app.page.keyboard.type('Inches\n');
  await app.button('Continue');
  await until('the unit', async () => paramsIn(await app.graph(), 'load').unit === 'in');
  assert.deepEqual(Object.keys(await app.settled()), PIPELINE);
  assert.deepEqual(await app.read('ps-viewers > li.question'), []);

  await app.page.setViewport({ width: 683, height: 384 });
  const boxes = await app.page.evaluate(() =>
    deep('ps-toolbar > button').map((button) => button.getBoundingClientRect().toJSON()),
  );
  assert.deepEqual(
    boxes.filter(({ right, bottom }) => right > 683 || bottom > 44),
    [],
  );
});

test('in a small window the toolbar is one row, and a node that the editor adds is in view', async (t) => {
  const app = await (await profile(t)).open({ fragment: fragmentOf(smallGraph()), width: 1024, height: 640 });
  await app.set('export', 'file', 'part.stl');
  await app.settled();
  const [canvas, mesh] = await app.page.evaluate(
    (paths) => paths.map((path) => deep(path)[0].getBoundingClientRect().toJSON()),
    ['ps-canvas', node('mesh')],
  );
  assert.ok(mesh.bottom <= canvas.bottom && mesh.right <= canvas.right);
  assert.deepEqual(
    [await app.read('[aria-label="Minimap"]'), await app.read('ps-toolbar', 'offsetHeight')],
    [[], [44]],
  );
});
