import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import fc from 'fast-check';
import { deflateSync, strToU8, unzipSync, zipSync } from 'fflate';
import { InputError } from '../../src/kernels/support/errors.ts';
import { load, noise } from '../../src/nodes/all.ts';
import { registry } from '../../src/nodes/registry.ts';
import { graphFromFragment, graphToFragment, openDocument, packBundle } from '../../src/runtime/documents/bundle.ts';
import { fileRefOf } from '../../src/runtime/documents/files.ts';
import { parseGraph, serializeGraph } from '../../src/runtime/documents/graph-file.ts';
import { GraphBuilder } from '../../src/runtime/graph/builder.ts';
import { pruned } from '../../src/runtime/graph/groups/prune.ts';
import { chain, count, toyRegistry } from '../support/toy-nodes.js';

const bytes = strToU8('0 0 0\n1 1 1\n');
const file = await fileRefOf('two.xyz', bytes);
const builder = new GraphBuilder();
builder.add(load, { params: { file: [file] } });
const loading = builder.build('Two points');
const edited = (change) => JSON.stringify({ ...JSON.parse(serializeGraph(chain())), ...change });

test('a long pipeline that is built in code is set in rows, with no node on another', () => {
  const long = new GraphBuilder();
  let points = long.add(load).data;
  for (let i = 0; i < 11; i++) {
    long.add(noise, { inputs: { points } });
    ({ points } = long.add(noise, { inputs: { points } }));
  }
  const places = long.build().nodes.map(({ position }) => position);
  assert.deepEqual([new Set(places.map(String)).size, new Set(places.map(([x]) => x)).size], [23, 5]);
});

test('a graph with any text in it survives its file and its link', () => {
  const property = fc.property(fc.string({ unit: 'binary' }), (text) => {
    const graph = {
      ...chain(),
      title: text,
      notes: [{ id: 'note', text: `${text}[\n 1,\n 2\n ]`, position: [3, -4] }],
      pinned: ['a.points'],
    };
    assert.deepEqual(parseGraph(serializeGraph(graph), toyRegistry), graph);
    assert.deepEqual(graphFromFragment(`https://example.org/${graphToFragment(graph)}`, toyRegistry), graph);
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test('changing one parameter changes one line, whatever the order of the links', () => {
  const changed = chain(1, 9);
  const [before, after] = [chain(), { ...changed, links: changed.links.toReversed() }].map((graph) =>
    serializeGraph(graph).split('\n'),
  );
  assert.deepEqual(
    after.filter((line, i) => line !== before[i]).map((line) => line.trim()),
    ['"value": 9'],
  );
});

test('an unknown node keeps its parameters and links', () => {
  const graph = chain(1, 2, 3, { ...count, type: 'later', outputs: { points: { kinds: ['points'] } } });
  graph.nodes[1].params.shape = { nested: [1, 2] };
  assert.deepEqual(parseGraph(serializeGraph(graph), toyRegistry), graph);
});

test('a broken graph is refused with its cause', () => {
  const { nodes, links } = chain();
  const cases = [
    ['', /not valid JSON/],
    ['[]', /not a Porosheet graph/],
    [edited({ version: 3, nodes: 7 }), /newer version/],
    [edited({ nodes: [{ id: 'a' }] }), /nodes\.0\.type/],
    [edited({ nodes: [{ id: '../a', type: 'add' }] }), /nodes\.0\.id/],
    [edited({ nodes: [...nodes, nodes[0]] }), /"source" twice/],
    [edited({ links: [links[1], { from: 'b.points', to: 'a.points' }] }), /cycle/],
    [edited({ links: [...links, { from: 'source.points', to: 'b.points' }] }), /Two links lead into b\.points/],
    [edited({ links: [{ from: 'gone.points', to: 'a.points' }] }), /no node "gone"/],
    [edited({ links: [{ from: 'source.constructor', to: 'a.points' }] }), /"constructor" is not among the outputs/],
    [
      edited({ nodes: nodes.with(1, { id: 'a', type: 'count' }), links: [{ from: 'a.count', to: 'b.points' }] }),
      /gives a number, but the second takes points/,
    ],
  ];
  for (const [text, message] of cases) assert.throws(() => parseGraph(text, toyRegistry), message);
});

test('a graph saved with a byte-order mark or as UTF-16 opens the same', async () => {
  for (const encoding of ['utf8', 'utf16le']) {
    assert.deepEqual(
      (await openDocument(Buffer.from(`\uFEFF${serializeGraph(loading)}`, encoding), registry)).graph,
      loading,
    );
  }
});

test('a bundle gives back its data, and nothing that the graph does not name', async () => {
  const entries = { ...unzipSync(packBundle(loading, [{ file, bytes }])), '../outside.txt': bytes };
  assert.deepEqual(await openDocument(zipSync(entries), registry), {
    graph: loading,
    files: new Map([[file.hash, bytes]]),
  });
  await assert.rejects(
    openDocument(zipSync({ ...entries, [`data/${file.hash}`]: strToU8('other') }), registry),
    /does not match its hash/,
  );
});

test('a bundle or link that would unpack past its bound is refused', async () => {
  const spaces = new Uint8Array(2 ** 24).fill(32);
  const bomb = zipSync({ 'graph.json': spaces });
  await assert.rejects(openDocument(bomb, registry), /limit/);
  // The same, with a directory that understates its size.
  new DataView(bomb.buffer).setUint32(Buffer.from(bomb).lastIndexOf('PK\x01\x02') + 24, 100, true);
  await assert.rejects(openDocument(bomb, registry), InputError);
  assert.throws(
    () => graphFromFragment(`#graph=${Buffer.from(deflateSync(spaces)).toString('base64url')}`, registry),
    /unpacks to more than/,
  );
});

test('a cut or mutated graph or bundle opens or fails clearly', async () => {
  const documents = [packBundle(loading, [{ file, bytes }]), strToU8(serializeGraph(loading))];
  const property = fc.asyncProperty(
    fc.constantFrom(...documents),
    fc.nat(),
    fc.nat(255),
    fc.boolean(),
    async (whole, place, byte, cut) => {
      const damaged = cut ? whole.slice(0, place % whole.length) : whole.with(place % whole.length, byte);
      const opened = await openDocument(damaged, registry).catch((error) => error);
      assert.ok(opened instanceof InputError || Array.isArray(opened.graph?.nodes), opened.stack);
    },
  );
  await fc.assert(property, { seed: 2, numRuns: 500 });
});

test('keys that version 1 ignored take on no meaning when it is migrated', () => {
  const { nodes } = chain();
  const later = { nodes: nodes.with(1, { ...nodes[1], vary: { value: [1, 2] } }), groups: 7, frames: 'some', view: [] };
  assert.deepEqual(parseGraph(edited({ ...later, version: 1 }), toyRegistry), chain());
  assert.deepEqual(parseGraph(edited({ nodes: later.nodes }), toyRegistry).nodes[1].vary, { value: [1, 2] });
});

test('a broken group is refused with its cause', () => {
  const use = (id, group) => ({ id, type: `group:${group}` });
  const group = (id, more) => ({ id, title: id, nodes: [{ id: 'a', type: 'add' }], ...more });
  const doubling = Array.from({ length: 40 }, (_, i) =>
    group(`g${i}`, { nodes: [use('a', `g${i + 1}`), use('b', `g${i + 1}`)] }),
  );
  const cases = [
    [[group('g0', { nodes: [use('a', 'g1')] }), group('g1', { nodes: [use('a', 'g0')] })], /would contain itself/],
    [doubling, /more than 2000 nodes/],
    [[group('g0'), group('g0')], /"g0" twice/],
    [[group('g0', { outputs: { out: 'a.nothing' } })], /a\.nothing among its outputs/],
    [[group('g0', { inputs: { one: ['a.points'], two: ['a.points'] } })], /already fed/],
    [[group('g0', { params: { value: 'gone.value' } })], /gone\.value among its params/],
    [[group('g0', { links: [{ from: 'a.points', to: 'a.points' }] })], /cycle/],
    [
      [group('g0', { nodes: [{ id: 'a', type: 'add', vary: { value: [1, 2] } }] })],
      /list belongs on the node that uses/,
    ],
  ];
  for (const [groups, message] of cases) {
    assert.throws(() => parseGraph(edited({ nodes: [use('use', 'g0')], links: [], groups }), toyRegistry), message);
  }
});

test('groups of unknown nodes keep their parameters, lists and links', () => {
  const text = readFileSync(new URL('../fixtures/v2/graph.json', import.meta.url), 'utf8');
  assert.equal(serializeGraph(pruned(parseGraph(text, toyRegistry))), serializeGraph(parseGraph(text, registry)));
});
