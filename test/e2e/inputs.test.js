import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { written } from '../support/data-sets.js';
import { node, param, until } from './app.js';
import { graphOf, loadOf, open, openWithWebgl, paramsIn, smallGraph, write } from './fixtures.js';

const [SCANS, SURFACES] = [written('scans'), written('surfaces')];
const EMPTY = graphOf('Empty', [{ id: 'number', type: 'number', params: {} }]);

/** Drops files, and returns the one Load node that they make, once it has run. */
async function dropped(app, paths) {
  const before = (await app.graph()).nodes.length;
  await app.drop(paths);
  const { nodes } = await until('a new node', async () => (await app.graph()).nodes.length > before && app.graph());
  assert.equal(nodes.length, before + 1);
  // The files are read before they enter the graph.
  await app.status(nodes.at(-1).id, 'cached');
  return nodes.at(-1);
}

test('a dropped folder, slices, a header with its data, a workbook and JSON each make one Load', async (t) => {
  const app = await openWithWebgl(t, EMPTY);
  const within = (folder) => readdirSync(folder).map((name) => join(folder, name));
  for (const [paths, names, fact] of [
    [[SCANS['png-16']], 's9.png s10.png s11.png'],
    [within(SCANS['lossy-jpeg']), 's9.jpg s10.jpg s11.jpg'],
    [within(SCANS['sized-dicom-implicit']), 'IM0 IM1 IM2'],
    [within(SCANS['sized-nifti-pair']), 'scan.hdr scan.img'],
    [[SURFACES['points.xlsx']], 'points.xlsx', ['Points', '4']],
    [[SURFACES['struts.vtp']], 'struts.vtp', ['Struts', '3']],
    [
      [
        write('points.json', {
          points: [
            [0, 0, 0],
            [1, 2, 3],
          ],
        }),
      ],
      'points.json',
      ['Points', '2'],
    ],
  ]) {
    const { id, params } = await dropped(app, paths);
    const [label, value] = fact ?? ['Grid', '7 × 5 × 3'];
    assert.deepEqual([params.file.map(({ name }) => name).join(' '), (await app.facts(id))[label]], [names, value]);
    await app.press('Delete');
  }
});

test('one click takes the voxel size that a scan states', async (t) => {
  const app = await openWithWebgl(t, EMPTY);
  const { id } = await dropped(app, [SCANS['sized-scaled.nii.gz']]);
  await app.select(id);
  await app.button('Use 20 × 30 × 40 µm', 'ps-inspector');
  await app.text('ps-inspector > dd', /^0\.12 × 0\.12 × 0\.08 mm$/);
  assert.deepEqual(await app.read('ps-inspector > button.offer'), []);
});

test('a file is tried before it is taken, wherever it is dropped, and brings its own settings', async (t) => {
  const rows = Array.from({ length: 400 }, (_, i) => `${i % 20} ${Math.floor(i / 20)} ${(i % 3) / 3}\n`);
  const plate = write('plate.xyz', rows.join(''));
  const { nodes, links } = smallGraph(loadOf(plate));
  const app = await open(t, graphOf('plate', nodes.slice(0, 2), links.slice(0, 1)));
  const onLoad = `${node('load')} > header`;
  await app.drop([plate], onLoad);
  await app.status('dudf', 'computed');
  const before = await app.graph();

  const cut = new Uint8Array(84 + 50 * 3).fill(200, 80, 81);
  for (const [file, target, reason] of [
    [write('part.step', 'ISO-10303-21;\n'), onLoad, /part\.step.*a STEP file.*Nothing was changed/],
    [write('paper.pdf', '%PDF-1.7\n'), undefined, /paper\.pdf.*Nothing was changed/],
    [write('cut.stl', cut), onLoad, /cut\.stl.*Nothing was changed/],
  ]) {
    await app.drop([file], target);
    await app.notice(reason);
  }
  for (const close of [() => app.press('Escape'), () => app.button('Cancel', 'ps-ask')]) {
    await app.drop([SCANS['png-16']], onLoad);
    await app.text('ps-ask > p', /no voxel size/);
    await close();
  }
  await app.page.evaluate(() => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', 'Dear all');
    document.dispatchEvent(new ClipboardEvent('paste', { clipboardData }));
  });
  await app.notice(/^The clipboard holds text, not nodes/);
  assert.deepEqual(await app.graph(), before);

  await app.drop([SCANS['sized-scaled.nii.gz']], onLoad);
  await app.button('Continue');
  await until('the stated size', async () => paramsIn(await app.graph(), 'load').statedVoxel);
  await app.drop([SCANS['png-16']], onLoad);
  await app.click('ps-ask > select');
  await app.page.keyboard.type('Micrometres\n');
  await app.fill('ps-ask > [name="voxel"] > input', 20);
  await app.titled('png-16');
  await app.text(param('load', 'file'), /^png-16 \(3 files\)$/);

  await app.drop([plate]);
  await app.notice(/"plate\.xyz" takes the place of "png-16".*Unit and Voxel size/);
  assert.equal((await app.facts('load')).Size, '19 × 19 × 0.6667 mm');
  await app.titled('plate');
  await app.button('Keep both');
  await app.centre(node('load-2'));
  assert.equal(paramsIn(await app.graph(), 'load').voxel, 20);

  await app.drop(
    [
      write(
        'bare.raw',
        Uint8Array.from({ length: 64 }, (_, i) => i),
      ),
    ],
    onLoad,
  );
  await app.text('ps-ask > p', /does not state its shape/);
  await app.fill('ps-ask > [name="shape"] > input', '4x4x4');
  await app.text('ps-ask > p', /no voxel size/);
  await app.button('Continue');
  await app.text(param('load', 'file'), /bare\.raw/);
  assert.equal((await app.facts('load')).Grid, '4 × 4 × 4');
});
