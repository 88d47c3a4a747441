import assert from 'node:assert/strict';
import { test } from 'node:test';
import { adopted, dataName } from '../../src/editor/edits/adopting.ts';
import { withoutDataSettings } from '../../src/editor/edits/data-settings.ts';
import { History } from '../../src/editor/edits/history.ts';
import { withParam } from '../../src/editor/edits/nodes.ts';
import { described } from '../../src/editor/keeping/namesakes.ts';
import { historyOf, stepsOf } from '../../src/editor/keeping/undo.ts';
import { registry } from '../../src/nodes/registry.ts';
import { serializeGraph } from '../../src/runtime/documents/graph-file.ts';
import { nodeAt } from '../../src/runtime/graph/groups/inside.ts';
import { example, folded } from '../support/graphs.js';

const paper = example('paper.json');

test("a scan's voxel size, crop and grey levels are its own, in groups too, and its smoothing is not", () => {
  const transport = withoutDataSettings(example('scan-transport.json'), registry, 'load');
  assert.deepEqual(transport.labels, ['Stated voxel size', 'From x', 'From y', 'From z', 'To x', 'To y', 'Threshold']);
  assert.equal(nodeAt(transport.graph, 'prepare-scan').params.smooth, 1.2);
  const levelled = withParam(example('noisy-scan.json'), registry, 'isosurface', 'level', 90);
  const { graph } = withoutDataSettings(folded(levelled, 'Scan', 'prepare-scan', 'isosurface'), registry, 'load');
  assert.equal(nodeAt(graph, 'scan/isosurface').params.level, null);
  assert.deepEqual(withoutDataSettings(paper, registry, 'load'), { graph: paper, labels: [] });
});

test('slices go by the name of their folder, or by what comes before their numbers', () => {
  const slices = (name, folder) => [1, 2].map((n) => ({ name: name + n + '.tif', path: folder && `${folder}/${n}` }));
  assert.deepEqual(
    [slices('s', 'femur 2.5'), slices('bone_000'), slices(''), [{ name: 'a.hdr', path: 'f/a.hdr' }, {}]].map(dataName),
    ['femur 2.5', 'bone', '1.tif', 'a.hdr'],
  );
  const femur = adopted(paper, registry, paper.nodes[0].params.file, slices('s', 'femur 2.5'), [paper]);
  assert.deepEqual([femur.title, femur.nodes.at(-1).params.file], ['femur 2.5', 'femur 2.5.slc']);
  assert.equal(adopted(femur, registry, slices('s', 'femur 2.5'), [{ name: 'hip.stl' }], []).title, 'hip');
});

test('the nearest steps of undo are kept, within bounds, and a damaged one is passed over', () => {
  const titled = (count, title) => Array.from({ length: count }, (_, i) => ({ ...paper, title: title(i) }));
  const { past, future } = stepsOf(new History(paper, titled(70, String), titled(2, String)));
  const history = historyOf({ text: serializeGraph(paper), past: ['{', ...past], future });
  const [undone, redone] = history.sides.map((side) => side.map(({ title }) => title));
  assert.deepEqual([undone.length, undone.at(-1), history.present.title, redone], [50, '69', paper.title, ['0', '1']]);
  assert.equal(
    stepsOf(
      new History(
        paper,
        titled(9, () => 'x'.repeat(200_000)),
      ),
    ).past.length,
    2,
  );
});

test('namesakes are numbered by age and marked by how they differ, beside one that cannot be read', () => {
  const stored = (volume, createdAt) => ({
    title: 'Gyroid',
    text: serializeGraph(withParam(paper, registry, 'optimize', 'volume', volume)),
    createdAt,
  });
  const { label } = registry.get('optimize').params.volume;
  assert.deepEqual(
    described([stored(0.3, 2), stored(0.4, 1), { title: '', text: '{', savedAt: 3 }]).map(({ name, marks }) => [
      name,
      ...marks,
    ]),
    [['Gyroid (2)', 'gyroid.ply', `${label} 0.3`], ['Gyroid', 'gyroid.ply', `${label} 0.4`], ['Untitled']],
  );
});
