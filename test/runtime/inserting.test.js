import assert from 'node:assert/strict';
import { test } from 'node:test';
import { adopted } from '../../src/editor/edits/adopting.ts';
import { addGroup } from '../../src/editor/edits/copying.ts';
import { portNames } from '../../src/editor/edits/geometry.ts';
import { addNode, remove } from '../../src/editor/edits/nodes.ts';
import { conversionFor, kindsIn, remedyFor, withoutIdleConverters } from '../../src/editor/edits/remedies.ts';
import { connect, socketsFitting } from '../../src/editor/edits/wiring.ts';
import { warningsAt } from '../../src/kernels/thickness/warnings.ts';
import { registry } from '../../src/nodes/registry.ts';
import { THICKEN } from '../../src/nodes/thicken-group.ts';
import { OFFERS } from '../../src/nodes/topology/offers.ts';
import { EMPTY_GRAPH, nodeIn, withParams } from '../../src/runtime/graph/graph.ts';
import { flatten } from '../../src/runtime/graph/groups/flatten.ts';
import { withOffer } from '../../src/runtime/graph/offers.ts';
import { port, registryOf } from '../../src/runtime/node.ts';
import { example, feedsOf, folded, kept, keysOf } from '../support/graphs.js';

const paper = example('paper.json');
const mend = {
  type: 'mend',
  inputs: {
    range: port(['range'], ''),
    field: port(['spline', 'grid'], '', 'field'),
    c: port(['number'], '', 'level'),
  },
  outputs: { field: port(['grid'], ''), c: port(['number'], ''), places: port(['mesh'], '') },
  params: {},
};
const types = registryOf([...registry.values(), mend]);
const inserted = (graph, id, type) => withOffer(graph, id, { label: '', set: {}, insert: { type } }, types);
const loaded = (graph, kind) => kindsIn(graph, registry, () => ({ report: { kinds: { data: kind } } }));
const converted = (graph, id, kind = 'points') =>
  kept(withOffer(graph, id, conversionFor(graph, registry, id, loaded(graph, kind)), registry));
const named = (graph, file) => withParams(graph, 'export', { file });

test('a node that takes a range, a field and c goes after the level, and takes over all that makes the sheet', () => {
  const graph = converted(named(paper, 'part.stl'), 'export');
  for (const asker of ['cluster', 'optimize']) {
    const mended = inserted(graph, asker, 'mend');
    assert.deepEqual(feedsOf(mended, 'mend'), { range: 'cluster.range', field: 'sample.grid', c: 'optimize.c' });
    for (const id of ['slice', 'mesh']) assert.deepEqual(feedsOf(mended, id), { field: 'mend.field', c: 'mend.c' });
    assert.deepEqual(feedsOf(mended, 'persistence'), { grid: 'sample.grid' });
    assert.equal(inserted(mended, asker, 'mend'), mended);
  }
  const measured = inserted(example('printer-limits.json'), 'safe-range/cluster', 'mend');
  assert.deepEqual(feedsOf(measured, 'throats'), { range: 'safe-range/cluster.range', c: 'mend.c' });
  assert.equal(feedsOf(measured, 'wall-curve').field, 'safe-range/sample.grid');
  assert.deepEqual(feedsOf(inserted(example('filled-shape.json'), 'thicken/cluster', 'mend'), 'slice'), {
    field: 'tidy.grid',
    c: 'mend.c',
  });
});

test('an insertion wires the same however the nodes around it are folded', () => {
  const last = (socket) => socket.split('/').at(-1);
  const wires = (graph) =>
    flatten(graph)
      .links.map(({ from, to }) => `${last(from)} ${last(to)}`)
      .sort();
  const ids = paper.nodes.map(({ id }) => id);
  for (const [asker, type] of [
    ['cluster', 'mend'],
    ['load', 'remove-outliers'],
  ]) {
    for (let from = 0; from < ids.length; from++) {
      for (let to = from + 1; to <= ids.length; to++) {
        const part = ids.slice(from, to);
        const graph = kept(
          inserted(folded(paper, 'Part', ...part), part.includes(asker) ? `part/${asker}` : asker, type),
        );
        assert.deepEqual(wires(graph), wires(inserted(paper, asker, type)), `${type} with ${part.join()} folded`);
      }
    }
  }
  assert.deepEqual(feedsOf(inserted(paper, 'load', 'remove-outliers'), 'dudf'), { surface: 'remove-outliers.points' });
});

test('a scan gets an Isosurface, which goes again for points', () => {
  const graph = converted(paper, 'dudf', 'grid');
  assert.deepEqual(
    [feedsOf(graph, 'isosurface'), feedsOf(graph, 'dudf')],
    [{ grid: 'load.data' }, { surface: 'isosurface.mesh' }],
  );
  assert.deepEqual(keysOf(withoutIdleConverters(graph, registry, 'load.data', 'points')), keysOf(paper));
  assert.equal(conversionFor(paper, registry, 'dudf', loaded(paper, 'mesh')), undefined);
});

test('an STL gets a Mesh of the samples that were checked, and an SLC the Slice that is there', () => {
  const graph = converted(named(paper, 'part.stl'), 'export');
  assert.deepEqual(
    [feedsOf(graph, 'mesh'), feedsOf(graph, 'export')],
    [{ field: 'sample.grid', c: 'optimize.c' }, { data: 'mesh.mesh' }],
  );
  const back = converted(named(graph, 'part.slc'), 'export');
  assert.deepEqual([back.nodes.length, feedsOf(back, 'export')], [graph.nodes.length, { data: 'slice.slices' }]);
  const tidied = converted(named(example('filled-shape.json'), 'part.3mf'), 'export');
  assert.equal(feedsOf(tidied, feedsOf(tidied, 'export').data.split('.')[0]).field, 'tidy.grid');
  const hopeless = named(paper, 'part.npy');
  assert.equal(remedyFor(hopeless, registry, 'export', () => ({})).label, 'Name it part.slc');
});

test('a node that is there is used again only if it makes the same sheet', () => {
  const graph = example('filled-shape.json');
  const untidy = {
    ...graph,
    links: graph.links.map((link) => (link.to === 'porosity.field' ? { ...link, from: 'thicken.field' } : link)),
  };
  const meshed = converted(named(untidy, 'part.stl'), 'export');
  assert.equal(feedsOf(meshed, feedsOf(meshed, 'export').data.split('.')[0]).field, 'tidy.grid');
});

test("other data takes an example's title, note and file name, and leaves the user's own", () => {
  const [old, next] = [paper.nodes[0].params.file, [{ name: 'bone.nii.gz' }]];
  const words = ({ title, notes, nodes }) => [title, notes.length, nodes.at(-1).params.file];
  assert.deepEqual(words(adopted(paper, registry, old, next, [paper])), ['bone', 0, 'bone.slc']);
  const own = { ...named(paper, 'mine.slc'), title: 'Mine', notes: [{ ...paper.notes[0], text: 'My note' }] };
  assert.deepEqual(words(adopted(own, registry, old, next, [paper])), ['Mine', 1, 'mine.slc']);
  assert.equal(
    words(adopted(named(paper, 'gyroid.stl'), registry, old, [{ name: 'hip.stl' }], []))[2],
    'hip-sheet.stl',
  );
});

test('the warnings about pieces, cavities and strays each offer their node', () => {
  const range = { pores: 1, diagram: { shape: [9, 9, 9], box: { min: [0, 0, 0], max: [1, 1, 1] } } };
  const warnings = warningsAt(range, 1, { betti: [2, 1, 3] });
  assert.deepEqual(
    warnings.map(({ remedy }) => OFFERS[remedy].insert.type),
    ['tidy', 'tidy'],
  );
  const tidied = withOffer(paper, 'optimize', OFFERS.tidy, registry);
  assert.deepEqual(
    [feedsOf(tidied, 'tidy'), feedsOf(tidied, 'slice')],
    [
      { field: 'sample.grid', c: 'optimize.c' },
      { field: 'tidy.grid', c: 'optimize.c' },
    ],
  );
  const cleaned = withOffer(paper, 'cluster', OFFERS.outliers, registry);
  assert.deepEqual(
    [feedsOf(cleaned, 'remove-outliers'), feedsOf(cleaned, 'dudf')],
    [{ points: 'load.data' }, { surface: 'remove-outliers.points' }],
  );
});

test('a Number that only sets a parameter is never taken for c', () => {
  const { graph } = addNode(remove(paper, new Set(['optimize', 'slice', 'export'])), registry.get('number'), [0, 0]);
  const sized = connect(graph, registry, { from: 'number.value', to: 'sample.params.size' });
  assert.equal(inserted(sized, 'cluster', 'mend'), sized);
});

/** A graph of nodes that are named by their types, and links as "from>to". */
function wired(...links) {
  const ends = links.map((link) => link.split('>'));
  const ids = new Set(ends.flat().map((socket) => socket.split('.')[0]));
  const start = [...ids].reduce(
    (graph, id) =>
      (id === 'thicken' ? addGroup(graph, registry, THICKEN, [0, 0]) : addNode(graph, registry.get(id), [0, 0])).graph,
    EMPTY_GRAPH,
  );
  return ends.reduce((graph, [from, to]) => connect(graph, registry, { from, to }), start);
}

test('a field that is exported as an STL gets the Mesh of its sheet, though its c comes after it', () => {
  const graph = flatten(
    converted(named(wired('tpms.surface>thicken.surface', 'thicken.field>export.data'), 'part.stl'), 'export'),
  );
  assert.deepEqual(feedsOf(graph, 'mesh'), { field: 'thicken/sample.grid', c: 'thicken/optimize.c' });
  assert.deepEqual(feedsOf(graph, 'export'), { data: 'mesh.mesh' });
});

test('where a solid is passed on, an inserted node takes and gives that one wire', () => {
  const part = ['lattice.lattice>fill.lattice', 'fill.solid>combine.a', 'shape.solid>combine.b'];
  const sliced = converted(wired(...part, 'combine.solid>export.data'), 'export');
  assert.deepEqual(feedsOf(sliced, 'slice'), { solid: 'combine.solid' });
  assert.deepEqual(feedsOf(converted(named(sliced, 'part.stl'), 'export'), 'mesh'), { solid: 'combine.solid' });
  const tidied = inserted(sliced, 'combine', 'tidy');
  assert.deepEqual(
    [feedsOf(tidied, 'tidy'), feedsOf(tidied, 'slice')],
    [{ solid: 'combine.solid' }, { solid: 'tidy.solid' }],
  );

  const chosen = wired(part[0], 'fill.range>optimize.range', 'fill.solid>mesh.solid', 'optimize.c>mesh.c');
  const held = inserted(chosen, 'optimize', 'hold-topology');
  assert.deepEqual(feedsOf(held, 'hold-topology'), { field: 'fill.field', range: 'fill.range', c: 'optimize.c' });
  assert.deepEqual(feedsOf(held, 'mesh'), { solid: 'hold-topology.solid', c: 'hold-topology.c' });
});

test('a solid that is linked takes the place of a field and its c, and only the ports in use show', () => {
  const shown = (graph, id, side) => portNames(graph, registry, nodeIn(graph, id), side);
  const old = wired('fill.field>slice.field', 'fill.c>slice.c');
  assert.deepEqual(
    [shown(old, 'slice', 'inputs'), shown(old, 'fill', 'outputs')],
    [
      ['field', 'c'],
      ['solid', 'field', 'c', 'range'],
    ],
  );
  assert.ok(socketsFitting(old, registry, { socket: 'fill.solid', side: 'outputs' }).includes('slice.solid'));
  const graph = connect(old, registry, { from: 'fill.solid', to: 'slice.solid' });
  assert.deepEqual(feedsOf(graph, 'slice'), { solid: 'fill.solid' });
  assert.deepEqual(
    [shown(graph, 'slice', 'inputs'), shown(graph, 'fill', 'outputs')],
    [
      ['solid', 'c'],
      ['solid', 'range'],
    ],
  );
});
