import assert from 'node:assert/strict';
import { test } from 'node:test';
import { addGroup, duplicate } from '../../src/editor/edits/copying.ts';
import { toggleExposure } from '../../src/editor/edits/grouping.ts';
import { addNode, remove, withParam, writersIn } from '../../src/editor/edits/nodes.ts';
import { lossesIn, objectionTo, withEditedLevel } from '../../src/editor/edits/uses.ts';
import { connect } from '../../src/editor/edits/wiring.ts';
import { registry } from '../../src/nodes/registry.ts';
import { nodeIn, withParams } from '../../src/runtime/graph/graph.ts';
import { levelAt, nodeAt } from '../../src/runtime/graph/groups/inside.ts';
import { pruned } from '../../src/runtime/graph/groups/prune.ts';
import { example, feedsOf, folded, kept, keyOf, listing } from '../support/graphs.js';

const paper = example('paper.json');
const once = kept(folded(paper, 'Wall', 'dudf', 'lspia', 'sample', 'persistence', 'cluster', 'optimize'));
const twice = kept(duplicate(once, new Set(['wall'])).graph);
const edited = (graph, path, edit) => withEditedLevel(graph, registry, path, edit(levelAt(graph, path)));
const fed = (type, port, to) => (level) =>
  connect(addNode(level, registry.get(type), [0, 0]).graph, registry, { from: `${type}.${port}`, to });
const thick = (id) => (level) => withParam(level, registry, id, 'thickness', 1);

function targetsAt(graph, id) {
  const { volume, thickness } = nodeAt(kept(graph), id).params;
  return [volume, thickness];
}

test('a target that is typed or listed in one use leaves the others as they were, at any depth', () => {
  const unticked = toggleExposure(twice, 'wall', 'params', 'optimize.volume');
  const nested = kept(duplicate(folded(once, 'Outer', 'wall'), new Set(['outer'])).graph);
  for (const { graph, path, other } of [
    { graph: twice, path: ['wall-2'], other: 'wall' },
    { graph: unticked, path: ['wall-2'], other: 'wall' },
    { graph: nested, path: ['outer-2', 'wall'], other: 'outer/wall' },
  ]) {
    for (const edit of [thick('optimize'), (level) => listing(level, 'optimize.thickness', [1, 2])]) {
      const result = edited(graph, path, edit);
      assert.deepEqual(targetsAt(result, [...path, 'optimize'].join('/')), [null, 1]);
      assert.equal(keyOf(kept(result), `${other}/optimize`), keyOf(paper, 'optimize'));
    }
  }
});

test('a use that is added later has one target, whether the first was typed or applied', () => {
  for (const graph of [edited(once, ['wall'], thick('optimize')), thick('wall/optimize')(once)]) {
    const added = addGroup(graph, registry, graph.groups[0], [0, 0]).graph;
    assert.equal(targetsAt(added, 'wall-2/optimize').filter((value) => value !== null).length, 1);
  }
});

test('a link inside a group that would give another use two targets is refused', () => {
  assert.throws(
    () => edited(twice, ['wall-2'], fed('number', 'value', 'optimize.params.thickness')),
    /Wall \(wall\) would then have .* and Thickness/,
  );
});

test("nodes put in front of a group's input take it over, with the links of every use", () => {
  const one = kept(edited(twice, ['wall-2'], fed('transform', 'surface', 'dudf.surface')));
  const two = edited(one, ['wall'], fed('thin', 'points', 'transform.surface'));
  assert.deepEqual(lossesIn(two, pruned(two), registry), []);
  for (const use of ['wall', 'wall-2']) assert.deepEqual(feedsOf(kept(two), `${use}/thin`), { points: 'load.data' });
});

test('what uses lose with a port or a parameter is named', () => {
  const losses = (graph, edit) => {
    const result = edited(graph, ['wall'], edit);
    return lossesIn(result, pruned(result), registry);
  };
  assert.deepEqual(
    losses(twice, fed('tpms', 'surface', 'dudf.surface')).sort((a, b) => a.length - b.length),
    ['the link from Load to Wall (wall)', 'the link from Load to Wall (wall-2)'],
  );
  assert.deepEqual(
    losses(listing(twice, 'wall-2.volume', [0.3, 0.4]), (level) => remove(level, new Set(['optimize']))),
    ['the link from Wall (wall) to Slice', 'a list of values on Wall (wall-2)'],
  );
  assert.equal(losses(twice, fed('number', 'value', 'optimize.params.volume')).length, 2);
});

test('what any use has linked, compared or set otherwise cannot be unticked', () => {
  const objection = (graph, side = 'params', inner = 'optimize.volume') =>
    objectionTo(graph, registry, 'wall-2', side, inner);
  assert.equal(objection(twice), undefined);
  assert.match(objection(withParams(twice, 'wall', { volume: 0.3 })), /Wall \(wall\) has another value/);
  assert.match(objection(listing(twice, 'wall.volume', [0.6, 0.3])), /compared on Wall \(wall\)/);
  assert.match(objection(fed('number', 'value', 'wall.params.volume')(twice)), /linked on Wall \(wall\)/);
  assert.match(objection(twice, 'outputs', 'optimize.c'), /linked on Wall \(wall\)/);
  assert.match(objection(folded(twice, 'Outer', 'wall'), 'outputs', 'optimize.c'), /group Outer shows it/);
});

test('a group stands for the files that are written inside it', () => {
  const graph = folded(folded(paper, 'Save', 'export'), 'Print', 'slice', 'save');
  assert.deepEqual(writersIn(graph, registry, nodeIn(graph, 'print')), ['print/save/export']);
});
