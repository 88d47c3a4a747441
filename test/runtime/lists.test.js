import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { addNode } from '../../src/editor/edits/nodes.ts';
import { connect } from '../../src/editor/edits/wiring.ts';
import { registry } from '../../src/nodes/registry.ts';
import { filesOf } from '../../src/runtime/documents/files.ts';
import { planGraph } from '../../src/runtime/executor/plan.ts';
import { expand } from '../../src/runtime/graph/expand.ts';
import { withParams } from '../../src/runtime/graph/graph.ts';
import { rangeFromText } from '../../src/runtime/graph/lists.ts';
import { registryOf } from '../../src/runtime/node.ts';
import { example, folded, kept, keyOf, keysOf, listing, planOf } from '../support/graphs.js';
import { chain, count, toyExecutor, toyRegistry } from '../support/toy-nodes.js';

const paper = example('paper.json');

test('each setting computes what typing its values would, and no node is copied for a list that does not reach it', () => {
  const LISTS = {
    'dudf.size': [40, 100],
    'lspia.size': [32, 64, 96],
    'cluster.rule': ['paper', 'verified'],
    'optimize.volume': [0.25, 0.5],
    'slice.layer': [0.1, null],
  };
  const property = fc.property(fc.subarray(Object.keys(LISTS)), (targets) => {
    const graph = kept(targets.reduce((drawn, target) => listing(drawn, target, LISTS[target]), paper));
    const { settings, lists, idIn, copiesOf, graph: flat } = expand(graph, registry);
    const plan = planGraph(flat, registry);
    const countOf = (some) => some.reduce((product, target) => product * LISTS[target].length, 1);
    assert.equal(settings.length, countOf(targets));
    assert.equal(copiesOf('sample').length, countOf(targets.filter((target) => target.endsWith('.size'))));
    assert.equal(new Set([...plan.values()].map(({ key }) => key)).size, flat.nodes.length);
    for (const picks of settings) {
      const typed = lists.reduce(
        (plain, { node, name, values }, i) => withParams(plain, node, { [name]: values[picks[i]] }),
        paper,
      );
      assert.equal(plan.get(idIn('slice', picks)).key, planGraph(typed, registry).get('slice').key);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 12 });
});

test('the value on show keeps the ids, each setting has a file of its own, and a value that is set ends the list', () => {
  const graph = listing(listing(paper, 'lspia.size', [64, 128]), 'optimize.thickness', [1, 1.25]);
  const exports = expand(graph, registry).graph.nodes.filter(({ type }) => type === 'export');
  assert.deepEqual(Object.fromEntries(exports.map(({ id, params }) => [id, params.file])), {
    export: 'gyroid-128-1.slc',
    'export@64@1': 'gyroid-64-1.slc',
    'export@64@1_25': 'gyroid-64-1.25.slc',
    'export@128@1_25': 'gyroid-128-1.25.slc',
  });
  assert.equal(planOf(graph).get('optimize@64@1_25').params.volume, null);
  assert.equal(expand(withParams(graph, 'lspia', { size: 50 }), registry).count, 2);
});

test('too many settings leave only the one on show, and the files of a list are among the data', () => {
  const many = Array.from({ length: 11 }, (_, i) => 40 + i);
  const { count: settings, graph } = expand(listing(listing(paper, 'dudf.size', many), 'lspia.size', many), registry);
  assert.deepEqual([settings, graph.nodes.length], [121, paper.nodes.length]);
  const files = ['a', 'b'].map((digit) => ({ name: `${digit}.ply`, hash: digit.repeat(64), size: 1 }));
  const compared = listing(
    paper,
    'load.file',
    files.map((file) => [file]),
  );
  assert.deepEqual(filesOf(kept(folded(compared, 'Data', 'load')), registry), files);
});

test('a range has both its ends and round steps', () => {
  const [volume, size] = [registry.get('optimize').params.volume, registry.get('dudf').params.size];
  assert.deepEqual(rangeFromText(volume, '0.3 to 0.7 in 9 steps'), [0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6, 0.65, 0.7]);
  assert.deepEqual(rangeFromText(volume, '-0.1 to 0.2 in 4'), [-0.1, 0, 0.1, 0.2]);
  assert.deepEqual(rangeFromText(size, '6 to 4 in 7 steps'), [6, 5, 4]);
  assert.equal(rangeFromText(size, 'six to 4 in 7'), undefined);
  assert.throws(() => rangeFromText(size, '1 to 2 in 1 step'), /from 2 to 1000 steps, not 1/);
});

test('a Number that drives three grids is as if its value were typed in each, also as a list', () => {
  const grids = ['dudf', 'lspia', 'sample'];
  const { graph } = addNode(paper, registry.get('number'), [0, 0], { value: 77 });
  const linked = kept(
    grids.reduce((g, id) => connect(g, registry, { from: 'number.value', to: `${id}.params.size` }), graph),
  );
  const typed = (size) =>
    keyOf(
      grids.reduce((g, id) => withParams(g, id, { size }), paper),
      'slice',
    );
  assert.equal(keyOf(linked, 'slice'), typed(77));
  const both = keysOf(listing(linked, 'number.value', [40, 50]));
  assert.ok(both.has(typed(40)) && both.has(typed(50)));
  assert.match(planOf(withParams(linked, 'number', { value: 2.5 })).get('dudf').reason, /whole number from 4/);
  assert.throws(() => connect(linked, registry, { from: 'optimize.c', to: 'dudf.params.margin' }), /cycle/);
  assert.throws(
    () => connect(linked, registry, { from: 'number.value', to: 'dudf.params.distance' }),
    /not among the inputs/,
  );
});

test('a computed number reaches a parameter when it is ready, and is checked then', async () => {
  const tenfold = { ...count, run: ({ points }) => ({ count: { kind: 'number', value: 10 * points.positions[0] } }) };
  const { executor, run } = toyExecutor({ registry: registryOf(new Map(toyRegistry).set('count', tenfold).values()) });
  const graphOf = (first) => {
    const graph = chain(first, 2, 3);
    graph.nodes.push({ id: 'count', type: 'count', params: {} });
    graph.links.push({ from: 'source.points', to: 'count.points' }, { from: 'count.count', to: 'b.params.value' });
    return graph;
  };
  for (const first of [4, 5]) {
    await run(graphOf(first));
    assert.equal(executor.state('b').report.facts.sum, first + 2 + 10 * first);
  }
  await run(graphOf(11));
  assert.match(executor.state('b').error, /from 0 to 100, not 110.*its link/);
});
