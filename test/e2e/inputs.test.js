import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { written } from '../support/data-sets.js';
import { until } from './app.js';
import { graphOf, openWithWebgl, write } from './fixtures.js';

const [SCANS, SURFACES] = [written('scans'), written('surfaces')];
const EMPTY = graphOf('Empty', [{ id: 'number', type: 'number', params: {} }]);

/** Drops files, and returns the one Load node that they make, once it has run. */
async function dropped(app, paths) {
  const before = (await app.graph()).nodes.length;
  await app.drop(paths);
  const { nodes } = await until('a new node', async () => (await app.graph()).nodes.length > before && app.graph());
  assert.equal(nodes.length, before + 1);
  await app.status(nodes.at(-1).id, 'computed');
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
