import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { addGroup, duplicate, extract, insert } from '../../src/editor/edits/copying.ts';
import { fold, toggleExposure } from '../../src/editor/edits/grouping.ts';
import { addNode, remove, toggleBypass, withParam } from '../../src/editor/edits/nodes.ts';
import { connect } from '../../src/editor/edits/wiring.ts';
import { registry } from '../../src/nodes/registry.ts';
import { THICKEN } from '../../src/nodes/thicken-group.ts';
import { EMPTY_GRAPH, withParams } from '../../src/runtime/graph/graph.ts';
import { flatten, unfold } from '../../src/runtime/graph/groups/flatten.ts';
import { levelAt, withLevel } from '../../src/runtime/graph/groups/inside.ts';
import { restructured } from '../../src/runtime/graph/groups/restructure.ts';
import { withOffer } from '../../src/runtime/graph/offers.ts';
import { example, feedsOf, folded, kept, keyOf, keysOf, listing, planOf } from '../support/graphs.js';

const paper = example('paper.json');
const twice = kept(duplicate(folded(paper, 'Fit', 'dudf', 'lspia'), new Set(['fit'])).graph);
const sizeAt = (graph, id) => planOf(kept(graph)).get(id).params.size;
const within = (graph, path, edit) => kept(withLevel(graph, path, edit(levelAt(graph, path))));

test('folding and unfolding, at any depth, change neither a key nor what is pinned or compared', () => {
  const { graph: numbered } = addNode(paper, registry.get('number'), [0, 0], { value: 64 });
  const linked = connect(numbered, registry, { from: 'number.value', to: 'sample.params.size' });
  const starts = [
    listing(linked, 'lspia.size', [32, 64]),
    example('union-of-balls.json'),
    example('filled-shape.json'),
  ];
  const pathsIn = (graph, path = []) => [
    path,
    ...levelAt(graph, path).nodes.flatMap(({ id, type }) =>
      type.startsWith('group:') ? pathsIn(graph, [...path, id]) : [],
    ),
  ];
  let folds = 0;
  const step = (graph, [where, bits, isFold]) => {
    const paths = pathsIn(graph);
    const path = paths[where % paths.length];
    const { nodes } = levelAt(graph, path);
    const ids = nodes.filter((_, i) => (bits >> i) & 1).map(({ id }) => id);
    if (ids.length === 0) return graph;
    try {
      const edit = (level) => (isFold ? fold(level, registry, new Set(ids), 'Part') : unfold(level, ids[0])).graph;
      const next = kept(restructured(graph, path, edit));
      folds += Number(isFold);
      return next;
    } catch (error) {
      assert.match(error.message, /would feed itself/);
      return graph;
    }
  };
  const viewed = (graph) => {
    const { pinned, comparisons } = flatten(graph);
    const ids = [
      ...pinned.map((socket) => socket.split('.')[0]),
      ...comparisons.flatMap(({ branches }) => branches.map(({ node }) => node)),
    ];
    return ids.map((id) => keyOf(graph, id));
  };
  const steps = fc.array(fc.tuple(fc.nat(20), fc.nat(1023), fc.constantFrom(true, true, false)), {
    minLength: 2,
    maxLength: 6,
  });
  const property = fc.property(fc.constantFrom(...starts), steps, (start, chosen) => {
    const graph = chosen.reduce(step, start);
    assert.deepEqual(keysOf(graph), keysOf(start));
    assert.deepEqual(viewed(graph), viewed(start));
  });
  fc.assert(property, { seed: 1, numRuns: 50, unbiased: true });
  assert.ok(folds > 25, `only ${folds} folds were tried`);
});

test('Thicken computes what the opening graph does', () => {
  const { graph } = addGroup(extract(paper, new Set(['load'])), registry, THICKEN, [0, 0]);
  const wired = withParams(connect(graph, registry, { from: 'load.data', to: 'thicken.surface' }), 'thicken', {
    volume: 0.6,
  });
  assert.equal(keyOf(kept(wired), 'thicken/optimize'), keyOf(paper, 'optimize'));
  const { volume, thickness } = planOf(withParam(wired, registry, 'thicken', 'thickness', 1)).get(
    'thicken/optimize',
  ).params;
  assert.deepEqual([volume, thickness], [null, 1]);
});

test("an edit inside a group reaches every use, but the group's own parameters and lists belong to one", () => {
  const shared = within(twice, ['fit'], (level) => withParams(level, 'lspia', { size: 50 }));
  assert.deepEqual([sizeAt(shared, 'fit/lspia'), sizeAt(shared, 'fit-2/lspia')], [50, 50]);
  const own = within(toggleExposure(twice, 'fit', 'params', 'lspia.size'), ['fit'], (level) =>
    withParams(level, 'lspia', { size: 50 }),
  );
  assert.deepEqual([sizeAt(own, 'fit/lspia'), sizeAt(own, 'fit-2/lspia')], [50, 128]);
  assert.equal(sizeAt(toggleExposure(own, 'fit', 'params', 'lspia.size'), 'fit/lspia'), 50);
  const compared = within(twice, ['fit-2'], (level) => listing(level, 'dudf.size', [30, 40]));
  assert.deepEqual(
    ['fit/dudf', 'fit-2/dudf', 'fit-2/dudf@40'].map((id) => sizeAt(compared, id)),
    [100, 30, 40],
  );
});

test('an offer changes the nodes of its own pipeline inside a group, and no other use of that group', () => {
  const graph = withOffer(twice, 'cluster', { label: '', set: { dudf: { size: 150 }, sample: { size: 300 } } });
  assert.deepEqual(
    ['fit/dudf', 'fit-2/dudf', 'sample'].map((id) => sizeAt(graph, id)),
    [150, 100, 300],
  );
});

test('a pasted group shares an equal one, and leaves another of its name as it is', () => {
  const nested = kept(folded(twice, 'Outer', 'fit', 'sample'));
  const part = kept(extract(nested, new Set(['load', 'outer'])));
  assert.equal(keyOf(kept(insert(EMPTY_GRAPH, part).graph), 'outer/sample'), keyOf(paper, 'sample'));
  assert.equal(kept(insert(nested, part).graph).groups.length, 2);
  const other = within(nested, ['fit-2'], (level) => withParams(level, 'lspia', { size: 50 }));
  const pasted = insert(other, part).graph;
  assert.deepEqual([sizeAt(pasted, 'outer/fit/lspia'), sizeAt(pasted, 'outer-2/fit/lspia')], [50, 128]);
});

test('deleting a node inside a group takes its ports and their links, and the last use takes the group', () => {
  const graph = within({ ...twice, pinned: ['fit/lspia.convergence'] }, ['fit'], (level) =>
    remove(level, new Set(['lspia'])),
  );
  assert.deepEqual([graph.groups[0].outputs, graph.pinned, feedsOf(graph, 'sample')], [{}, [], {}]);
  assert.equal(kept(remove(twice, new Set(['fit', 'fit-2']))).groups, undefined);
});

test('a bypassed group passes its input on, and a parameter that a group lacks is named', () => {
  const graph = example('printer-limits.json');
  const bypassed = toggleBypass(folded(graph, 'Clean', 'remove-outliers'), new Set(['clean']));
  assert.equal(keyOf(bypassed, 'optimize'), keyOf(toggleBypass(graph, new Set(['remove-outliers'])), 'optimize'));
  assert.match(planOf(withParams(twice, 'fit', { sise: 3 })).get('fit').reason, /has no parameter "sise"/);
});
