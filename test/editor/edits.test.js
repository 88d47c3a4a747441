import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import {
  compareNodes,
  isListText,
  endedLists,
  keepBranch,
  listText,
  valuesFromText,
} from '../../src/editor/edits/comparing.ts';
import { duplicate, extract, insert } from '../../src/editor/edits/copying.ts';
import { overlap, rectAround, rectsOf } from '../../src/editor/edits/geometry.ts';
import { History } from '../../src/editor/edits/history.ts';
import { settle, tidy } from '../../src/editor/edits/layout.ts';
import {
  addFrame,
  addNode,
  addNote,
  moveBy,
  paramsOnNode,
  remove,
  toggleBypass,
  withParam,
} from '../../src/editor/edits/nodes.ts';
import { searchNodes, searchTypes } from '../../src/editor/edits/search.ts';
import { connect, socketsFitting } from '../../src/editor/edits/wiring.ts';
import { registry } from '../../src/nodes/registry.ts';
import { THICKEN } from '../../src/nodes/thicken-group.ts';
import { parseGraph, serializeGraph } from '../../src/runtime/documents/graph-file.ts';
import { nodeIn } from '../../src/runtime/graph/graph.ts';
import { typesOf } from '../../src/runtime/graph/groups/types.ts';
import { example, feedsOf, folded, kept, keyOf, listing } from '../support/graphs.js';

const paper = example('paper.json');
const VIEW = { width: 670, height: 500 };

/** The opening graph with a second Cluster and Optimize c, and a third Optimize c, all compared. */
function threeBranches() {
  const { graph } = duplicate(duplicate(paper, new Set(['cluster', 'optimize'])).graph, new Set(['optimize-2']));
  return compareNodes(graph, registry, new Set(['optimize', 'optimize-2', 'optimize-3']));
}

function assertApart(graph, ids) {
  const rects = [...rectsOf(graph, registry)];
  for (const [id, rect] of rects.filter(([other]) => ids?.includes(other) ?? true)) {
    const hidden = rects.find(([other, box]) => other !== id && !ids?.includes(other) && overlap(rect, box));
    assert.equal(hidden, undefined, `${id} overlaps another`);
  }
}

test('a list takes good values once each, keeps the present one on show, and one value ends it', () => {
  const typed = (text) => valuesFromText(registry.get('lspia').params.size, text);
  const lspia = (graph, text) => nodeIn(listing(graph, 'lspia.size', typed(text)), 'lspia');
  const { vary, params } = lspia(paper, ' 32, 64; 128 64');
  assert.deepEqual([vary, params.size, lspia(paper, '32, 64').params.size], [{ size: [32, 64, 128] }, 128, 32]);
  assert.deepEqual(lspia(listing(paper, 'lspia.size', [32, 64]), '128, 128'), nodeIn(paper, 'lspia'));
  assert.throws(() => lspia(paper, '32, big'), /must be a whole number.*"big"/);
  assert.throws(() => lspia(paper, ''), /from 1 to 1000 values, not 0/);
});

test('a field takes a list, but never makes one of a decimal comma or of thousands', () => {
  for (const text of ['32, 64', '32,64,128', '1;2', '0.3 to 0.7 in 9 steps']) assert.ok(isListText(text), text);
  for (const text of ['0,5', '1,000', '1,000,000', '1 000', '64, ', '-3']) assert.ok(!isListText(text), text);
  const { volume } = registry.get('optimize').params;
  for (const text of ['0.3 to 0.7 in 9 steps', '0.1, 0.2, 0.4, 0.8, 0.9'])
    assert.equal(listText(volume, valuesFromText(volume, text)), text);
});

test('keeping one hand-wired branch removes what served only the others', () => {
  const graph = threeBranches();
  assert.equal(serializeGraph(kept(keepBranch(graph, graph.comparisons[0], 'optimize'))), serializeGraph(paper));
});

test('a list with decimal commas is refused, and an edit that ends a list is known to', () => {
  const typed = (text) => valuesFromText(registry.get('optimize').params.thickness, text);
  for (const text of ['1,5, 2,5', '1,5; 2,5', '1,5', '1,000, 2,000', '0,3 to 0,7 in 3 steps'])
    assert.throws(() => typed(text), /could be one number or several/, text);
  assert.deepEqual(
    [typed('1,5,2'), typed('1.5,2.5, 3')],
    [
      [1, 5, 2],
      [1.5, 2.5, 3],
    ],
  );
  const listed = listing(paper, 'optimize.volume', [0.4, 0.5]);
  const ended = (graph) => endedLists(listed, graph, registry);
  assert.deepEqual(ended(withParam(listed, registry, 'optimize', 'thickness', 1)), ['Volume ratio V₀']);
  assert.deepEqual(ended(folded(listed, 'Wall', 'optimize')), []);
});

test('what follows only a branch that goes moves over to the one that is kept', () => {
  const keeping = (ids, ends) => {
    const graph = compareNodes(duplicate(paper, new Set(ids)).graph, registry, new Set(ends));
    const result = kept(keepBranch(graph, graph.comparisons[0], ends[1]));
    assert.equal(result.nodes.length, paper.nodes.length);
    assert.equal(keyOf(result, 'export'), keyOf(paper, 'export'));
    return result;
  };
  assert.deepEqual(feedsOf(keeping(['cluster'], ['cluster', 'cluster-2']), 'optimize'), { range: 'cluster-2.range' });
  assert.equal(feedsOf(keeping(['cluster', 'optimize'], ['cluster', 'cluster-2']), 'slice').c, 'optimize-2.c');
});

test('a node shows whatever is set', () => {
  const shown = (graph) => paramsOnNode(graph, registry, nodeIn(graph, 'optimize')).map(([name]) => name);
  assert.deepEqual(shown(paper), ['volume', 'thickness']);
  assert.deepEqual(shown(withParam(paper, registry, 'optimize', 'porosity', 0.7)), ['volume', 'porosity', 'thickness']);
});

test('a frame holds its nodes, and no others, through a move and a tidy, and goes with the last of them', () => {
  const items = ['lspia', 'persistence', 'note'];
  const { graph } = addFrame(paper, new Set(items));
  assert.deepEqual(
    nodeIn(moveBy(graph, ['frame'], [5, 0]), 'lspia').position[0],
    nodeIn(paper, 'lspia').position[0] + 5,
  );
  const rects = rectsOf(tidy(graph, registry, VIEW), registry);
  for (const [id, rect] of rects) assert.equal(overlap(rects.get('frame'), rect), [...items, 'frame'].includes(id), id);
  assert.equal(kept(remove(graph, new Set(items))).frames, undefined);
});

test('a node is found by its title or a parameter, inside groups too', () => {
  const graph = folded(folded(paper, 'Fit', 'dudf', 'lspia'), 'Field', 'fit', 'sample');
  for (const query of ['lsp', 'control grid'])
    assert.equal(searchNodes(graph, registry, query)[0].id, 'field/fit/lspia');
});

test('a selection is compared by the ends of its pipelines', () => {
  const { graph, ids } = duplicate(paper, new Set(['cluster', 'optimize']));
  const { comparisons } = compareNodes(graph, registry, new Set(['dudf', 'cluster', 'optimize', ...ids]));
  assert.deepEqual(
    comparisons[0].branches.map(({ node }) => node),
    ['optimize', 'optimize-2'],
  );
  assert.throws(() => compareNodes(paper, registry, new Set(['dudf', 'slice'])), /one pipeline/);
});

test('a duplicate shares the result of its original, and a pasted copy keeps only its inner links', () => {
  const chosen = new Set(['lspia', 'sample']);
  assert.equal(keyOf(duplicate(paper, chosen).graph, 'sample-2'), keyOf(paper, 'sample'));
  const { graph } = insert(paper, extract(paper, chosen));
  assert.deepEqual(graph.links.slice(paper.links.length), [{ from: 'lspia-2.spline', to: 'sample-2.spline' }]);
});

test('removing a node removes its links, pins and branches, and a comparison left with one branch', () => {
  const graph = { ...threeBranches(), pinned: ['optimize-3.c', 'dudf.grid'] };
  const fewer = kept(remove(graph, new Set(['optimize-3'])));
  assert.deepEqual([fewer.pinned, fewer.comparisons[0].branches.length], [['dudf.grid'], 2]);
  assert.ok(!JSON.stringify(fewer.links).includes('optimize-3'));
  assert.deepEqual(kept(remove(fewer, new Set(['optimize-2']))).comparisons, []);
});

test('the sockets offered for a link are of its kind and make no cycle', () => {
  const offered = socketsFitting(paper, registry, { socket: 'lspia.grid', side: 'inputs' });
  assert.deepEqual(offered, ['load.data', 'dudf.grid']);
});

test('tidy wraps the pipeline into rows for a square view, and keeps one row for a wide one', () => {
  const rows = (view) => new Set(tidy(paper, registry, view).nodes.map(({ position }) => position[1])).size;
  assert.deepEqual([rows(VIEW), rows({ width: 3000, height: 500 })], [3, 1]);
  const large = tidy(paper, registry, { width: 950, height: 730 });
  assert.equal(new Set(large.nodes.map(({ position }) => position[0])).size, 3);
  const { width, height } = rectAround([...rectsOf(tidy(paper, registry, VIEW), registry).values()]);
  assert.ok(Math.min(VIEW.width / width, VIEW.height / height) > 0.9);
});

test('after any edits the graph opens again as it is, and nothing that was added or tidied hides anything', () => {
  const types = [...registry.values()];
  const pick = (list, n) => list[n % list.length];
  const some = (graph, n) =>
    new Set([...graph.nodes, ...graph.notes].filter((_, i) => (n >> (i % 12)) & 1).map(({ id }) => id));
  const placed = (grown) => {
    const { graph, ids } = settle(grown, registry, [100, 100]);
    assertApart(graph, ids);
    return graph;
  };
  const edits = [
    (graph, n) => placed(addNode(graph, pick(types, n), [0, 0])),
    (graph) => placed(addNote(graph, [0, 0])),
    (graph, n) => placed(duplicate(graph, some(graph, n))),
    (graph, n) => placed(insert(graph, extract(paper, some(paper, n)))),
    (graph, n) => remove(graph, some(graph, n & (n >> 3))),
    (graph, n) => toggleBypass(graph, some(graph, n)),
    (graph) => (nodeIn(graph, 'slice') ? listing(graph, 'slice.resolution', [20, 30]) : graph),
    (graph, n) => {
      const to = pick(graph.links, n)?.to;
      const from = to && pick(socketsFitting(graph, registry, { socket: to, side: 'inputs' }), n);
      return from ? connect(graph, registry, { from, to }) : graph;
    },
  ];
  const steps = fc.array(fc.tuple(fc.constantFrom(...edits), fc.nat(4095)), { maxLength: 6 });
  const property = fc.property(steps, (chosen) => {
    const graph = tidy(
      chosen.reduce((current, [edit, n]) => edit(current, n), paper),
      registry,
      VIEW,
    );
    assertApart(graph);
    const text = serializeGraph(graph);
    assert.equal(serializeGraph(parseGraph(text, registry)), text);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test('history joins the steps of one gesture, and a new edit ends what could be redone', () => {
  const history = new History('');
  for (const [text, gesture] of [['a', 'typing'], ['ab', 'typing'], ['ab!']]) history.push(text, gesture);
  assert.deepEqual(history.all, ['', 'ab', 'ab!']);
  history.step(-1);
  history.push('abc', 'typing');
  assert.deepEqual([history.all, history.canStep(1)], [['', 'ab', 'abc'], false]);
});

test('the palette puts each node first for its own title, and finds nodes by their choices and help', () => {
  const found = (query) => searchTypes(registry.values(), query).map(({ type }) => type);
  for (const { type, title } of registry.values()) assert.equal(found(title)[0], type);
  assert.equal(found('stl')[0], 'export');
  assert.equal(found('pore size')[0], 'throats');
  assert.equal(found('lattice')[0], 'lattice');
  assert.ok(found('scaffold').includes('fill'));
  assert.equal(searchTypes(typesOf({ groups: [THICKEN] }, registry).values(), 'thicken')[0].title, 'Thicken');
  assert.ok(found('gyroid').includes('tpms'));
  assert.ok(found('TIFF').includes('load'));
  assert.deepEqual(found('no such thing at all'), []);
});

test('a node of a new category is listed after the others', () => {
  const novel = { ...registry.get('dudf'), type: 'novel', category: 'Novel' };
  assert.equal(searchTypes([novel, ...registry.values()], '').at(-1), novel);
});
