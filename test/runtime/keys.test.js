import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { codeHashOf } from '../../scripts/code-hash.js';
import { registry } from '../../src/nodes/registry.ts';
import { planGraph } from '../../src/runtime/executor/plan.ts';
import { EMPTY_GRAPH } from '../../src/runtime/graph/graph.ts';
import { registryOf } from '../../src/runtime/node.ts';
import { root } from '../support/shared.js';

const keyOf = (nodes, links = [], types = registry) =>
  planGraph({ ...EMPTY_GRAPH, nodes, links }, types).get('last').key;

test('a file counts by its bytes and its extension, and not by the rest of its name', () => {
  const loading = (name, digit) =>
    keyOf([{ id: 'last', type: 'load', params: { file: [{ name, hash: digit.repeat(64), size: 1 }] } }]);
  assert.equal(loading('a.csv', '0'), loading('b.CSV', '0'));
  assert.notEqual(loading('a.csv', '0'), loading('a.obj', '0'));
  assert.notEqual(loading('a.csv', '0'), loading('a.csv', '1'));
});

test('among several files, and in a gzip, the whole name counts', () => {
  const loading = (...names) =>
    keyOf([
      { id: 'last', type: 'load', params: { file: names.map((name) => ({ name, hash: '0'.repeat(64), size: 1 })) } },
    ]);
  assert.notEqual(loading('s1.tif', 's2.tif'), loading('s1.tif', 's3.tif'));
  assert.notEqual(loading('a.csv.gz'), loading('a.obj.gz'));
});

test('two outputs of one node give different keys', () => {
  const chain = ['tpms', 'dudf', 'lspia'].map((type) => ({ id: type, type, params: {} }));
  const links = [
    { from: 'tpms.surface', to: 'dudf.surface' },
    { from: 'dudf.grid', to: 'lspia.grid' },
  ];
  const exporting = (from) =>
    keyOf([...chain, { id: 'last', type: 'export', params: {} }], [...links, { from, to: 'last.data' }]);
  assert.notEqual(exporting('lspia.spline'), exporting('lspia.convergence'));
});

test('a change to a kernel changes the key of a built-in node, and a comment does not', async () => {
  const edited = (edit) => [
    {
      name: 'edit',
      setup: (build) =>
        build.onLoad({ filter: /ward\.ts$/ }, ({ path }) => ({
          contents: edit(readFileSync(path, 'utf8')),
          loader: 'ts',
        })),
    },
  ];
  const keyAfter = async (edit) => {
    const code = await codeHashOf(root, edited(edit));
    return keyOf([{ id: 'last', type: 'tpms', params: {} }], [], registryOf([{ ...registry.get('tpms'), code }]));
  };
  const built = keyOf([{ id: 'last', type: 'tpms', params: {} }]);
  assert.equal(await keyAfter((text) => `// A remark.\n${text}`), built, 'the build is older than the source');
  assert.notEqual(await keyAfter((text) => text.replace('clusters > 2', 'clusters > 3')), built);
});
