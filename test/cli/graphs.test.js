import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { registry } from '../../src/nodes/registry.ts';
import { graphFromFragment, graphToFragment, openDocument } from '../../src/runtime/documents/bundle.ts';
import { parseGraph } from '../../src/runtime/documents/graph-file.ts';
import { commandLine, library, RIDGE_ERROR, SMALL, TORUS } from '../support/cli.js';
import { assertClose } from '../support/fields.js';
import { root } from '../support/shared.js';

const fixtures = join(root, 'test/fixtures');
const maker = commandLine();
writeFileSync(maker.path('torus.xyz'), TORUS);
const { c } = await maker.json('thicken', 'torus.xyz', ...SMALL, '--out', 'part.slc', '--save-graph', 'graph.json');
const text = readFileSync(maker.path('graph.json'), 'utf8');

function withGraph(change = () => {}) {
  const [cli, graph] = [commandLine(), JSON.parse(text)];
  change(graph);
  writeFileSync(cli.path('graph.json'), JSON.stringify(graph));
  writeFileSync(cli.path('torus.xyz'), TORUS);
  return cli;
}

const factsOf = ({ nodes }, id) => nodes.find((node) => node.id === id).facts;
const rowsOf = (path) => readFileSync(path, 'utf8').trim().split('\n');

test('a link runs as its graph does, and --set changes it', async () => {
  const cli = withGraph();
  const link = `http://127.0.0.1/${graphToFragment(parseGraph(text, registry))}`;
  assert.equal(factsOf(await cli.json('run', link), 'optimize').c, c);
  assert.equal(factsOf(await cli.json('run', link, '--set', 'optimize.thickness=3'), 'optimize').c, 1.5);
});

test('other data never stands in for a missing or changed file, even with the results cached', async () => {
  const cli = withGraph();
  await cli.json('run', 'graph.json');
  writeFileSync(cli.path('torus.xyz'), TORUS.replace('14', '15'));
  await assert.rejects(cli.json('run', 'graph.json'), /needs the file "torus\.xyz".*its hash differs/);
  assert.equal(factsOf(await cli.json('run', 'graph.json', '--set', 'load.file=torus.xyz'), 'load').points, 4000);
  rmSync(cli.path('torus.xyz'));
  await assert.rejects(cli.json('run', 'graph.json'), /needs the file "torus\.xyz"/);
});

test('a faulty graph is refused before anything is computed or written', async () => {
  const relink = (to, from) => (graph) => (graph.links.find((link) => link.to === to).from = from);
  const cases = [
    [relink('lspia.grid', 'sample.grid'), /cycle/],
    [relink('cluster.diagram', 'dudf.grid'), /gives a grid, but the second takes a diagram/],
    [(graph) => (graph.version = 99), /newer version/],
    [(graph) => (graph.nodes[1].type = '\u001b[2Jlater'), /"\uFFFD\[2Jlater" is unknown/],
    [(graph) => (graph.nodes.at(-1).params.file = '../escape.slc'), /export: File/],
  ];
  for (const [change, message] of cases) {
    const cli = withGraph(change);
    await assert.rejects(cli.json('run', 'graph.json', '--out-dir', 'out'), message);
    assert.deepEqual(readdirSync(cli.path('.')), ['graph.json', 'torus.xyz']);
  }
});

test('two exports of one name both get written', async () => {
  const cli = withGraph((graph) => {
    graph.nodes.push({ ...graph.nodes.at(-1), id: 'twin' });
    graph.links.push({ from: 'slice.slices', to: 'twin.data' });
  });
  await cli.json('run', 'graph.json', '--out-dir', 'out');
  assert.deepEqual(readdirSync(cli.path('out')), ['part.slc', 'part.twin.slc']);
});

test('a sweep shares upstream work, keeps a failed setting as a row, resumes, and adds up from its shards', async () => {
  const cli = withGraph();
  const sweep = ['sweep', 'graph.json', '--vary', 'optimize.thickness=2,3,=1+1', '--vary', 'lspia.size=40,50'];
  const { settings, failed, computed } = await cli.json(sweep, '--out', 'all.csv');
  assert.deepEqual([settings, failed, computed.dudf, computed.persistence, computed.optimize], [6, 2, 1, 2, 4]);
  const [header, ...rows] = rowsOf(cli.path('all.csv'));
  const column = (name) => rows.map((row) => row.split(',')[header.split(',').indexOf(name)]);
  assert.deepEqual(column('optimize.c'), ['1', '1', '1.5', '1.5', '', '']);
  assert.deepEqual(
    [column('lspia.size')[1], column('optimize.b1')[0], column('optimize.thickness')[5]],
    ['50', '2', "'=1+1"],
  );
  assert.match(rows[5], /must be a number/);

  const parts = [];
  for (const index of [1, 2, 3, 4]) {
    const shard = await cli.json(sweep, '--shard', `${index}/4`, '--out', 'part.csv');
    assert.equal(Math.max(...Object.values(shard.computed)), 0);
    assert.equal(rowsOf(cli.path('part.csv'))[0], header);
    parts.push(rowsOf(cli.path('part.csv')).slice(1));
  }
  assert.deepEqual([parts.map(({ length }) => length), parts.flat().sort()], [[1, 2, 1, 2], rows]);
});

test('persistence writes the reference pairs, and info the shape or the bounds', async () => {
  const cli = withGraph();
  const pairsIn = (path) =>
    rowsOf(path)
      .map((row) =>
        row
          .split(',', 3)
          .map((cell) => (/\d/.test(cell) ? Math.fround(cell) : cell.trim()))
          .join(),
      )
      .sort();
  await cli.json('persistence', join(fixtures, 'fields/flat.npy'), '--construction', 'cell', '--out', 'pairs.csv');
  assert.deepEqual(pairsIn(cli.path('pairs.csv')), pairsIn(join(fixtures, 'fields/flat.cell.csv')));
  assert.deepEqual((await cli.json('info', join(fixtures, 'fields/noise.npy'))).shape, [13, 17, 11]);
  const { points, triangles, bounds } = await cli.json('info', 'torus.xyz');
  assert.deepEqual(
    { points, triangles, bounds },
    {
      points: 4000,
      triangles: 0,
      bounds: [
        [-14, -14, -4],
        [14, 14, 4],
      ],
    },
  );
});

for (const name of ['graph.json', 'bundle.porosheet']) {
  test(`the ${name} of format version 1 opens whole and gives its result`, async () => {
    const path = join(fixtures, 'v1', name);
    const { graph } = await openDocument(readFileSync(path), registry);
    assert.deepEqual(
      [graph.nodes.length, graph.links.length, graph.notes[0].text, graph.pinned],
      [12, 12, 'Two loops.', ['lspia.convergence']],
    );
    assert.deepEqual(graph.comparisons[0].branches, [
      { label: 'verified', node: 'optimize' },
      { label: 'paper', node: 'optimize-2' },
    ]);
    const cli = commandLine();
    const result = await cli.json('run', path);
    assert.deepEqual([factsOf(result, 'cluster').pores, result.files.map((file) => file.path)], [2, ['torus.slc']]);
    assertClose(factsOf(result, 'cluster').cMax1, 4, RIDGE_ERROR);
    assertClose(factsOf(result, 'optimize').volumeRatio, 0.35, 1e-6);
  });
}

for (const name of ['bundle.porosheet', 'link.txt', 'figure.svg', 'figure.png']) {
  test(`the ${name} of format version 2 holds that version's graph`, async () => {
    const read = (own) => readFileSync(join(fixtures, 'v2', own));
    const opened = async (own) => (await openDocument(read(own), registry)).graph;
    const graph = name === 'link.txt' ? graphFromFragment(String(read(name)).trim(), registry) : await opened(name);
    const wanted = await opened('graph.json');
    const outline = ({ title, nodes, links, groups, frames, notes }) => [
      [title, links, frames, notes],
      nodes.map(({ id, type, vary, params }) => [id, type, vary, params.file?.[0].hash]),
      groups.map((group) => [group.id, group.params, group.links]),
    ];
    assert.deepEqual(outline(graph), outline(wanted));
  });
}

test('a figure that was saved again as UTF-16 still opens', async () => {
  const bytes = Buffer.from(`\uFEFF${readFileSync(join(fixtures, 'v2/figure.svg'), 'utf8')}`, 'utf16le');
  assert.equal((await openDocument(bytes, registry)).graph.title, 'A torus, folded and compared');
});

test('stored shards merge into their whole table', async () => {
  const cli = commandLine();
  const shards = [2, 1].map((index) => join(fixtures, `v2/sweep-${index}.csv`));
  await cli.json('merge', shards, '--out', 'all.csv');
  assert.deepEqual(
    rowsOf(cli.path('all.csv')).map((row) => row.split(',', 3).join()),
    ['setting,wall.control,wall.volume', '1,32,0.3', '2,32,0.4', '3,48,0.3', '4,48,0.4'],
  );
});

test('the graph of format version 2 opens whole, and run, sweep and the library agree on it', async () => {
  const [cli, path] = [commandLine(), join(fixtures, 'v2/graph.json')];
  const { graph } = await openDocument(readFileSync(path), registry);
  assert.deepEqual(
    [graph.groups.map(({ title }) => title), graph.frames[0].title, graph.pinned, graph.view.tab],
    [['Fit', 'Wall'], 'Output', ['wall/fit/lspia.convergence'], 'lists'],
  );
  const { settings, computed } = await cli.json('sweep', path, '--out', 'all.csv');
  assert.deepEqual(
    [settings, computed['wall/fit/dudf'], computed['wall/persistence'], computed['wall/optimize']],
    [4, 1, 2, 4],
  );
  const [header, ...rows] = rowsOf(cli.path('all.csv')).map((row) => row.split(','));
  const column = (name) => rows.map((row) => Number(row[header.indexOf(name)]));
  assert.deepEqual(
    [column('wall.control'), column('wall.volume'), column('wall/cluster.pores')],
    [
      [32, 32, 48, 48],
      [0.3, 0.4, 0.3, 0.4],
      [2, 2, 2, 2],
    ],
  );

  const result = await cli.json('run', path);
  assert.deepEqual(
    result.files.map((file) => file.path).sort(),
    ['32-0.3', '32-0.4', '48-0.3', '48-0.4'].map((mark) => `torus-${mark}.slc`),
  );
  assert.deepEqual(
    ['', '@32@0_4', '@48@0_3', '@48@0_4'].map((mark) => factsOf(result, `wall/optimize${mark}`).c),
    column('wall/optimize.c'),
  );

  const narrowed = ['--set', 'wall/fit/lspia.size=48', '--vary', 'wall/optimize.volume=0.3 to 0.4 in 3 steps'];
  const shard = await cli.json('sweep', path, narrowed, '--out', 'some.csv');
  assert.deepEqual([shard.settings, shard.computed['wall/persistence'], shard.computed['wall/optimize']], [3, 0, 1]);
  await assert.rejects(withGraph().json('sweep', 'graph.json', '--out', 'none.csv'), /no list of values.*--vary/);

  const { Engine } = await import(pathToFileURL(library));
  const engine = new Engine({ threads: 1 });
  await engine.run(await engine.open(path));
  const { value } = await engine.read('wall.c');
  await engine.close();
  assert.equal(value, column('wall/optimize.c')[0]);
});

test("the editor's server is on loopback, checks Host, and serves only the app and its graph", async (context) => {
  const server = withGraph().start('edit', 'graph.json', '--port', '0', '--json');
  context.after(() => server.kill());
  const url = new URL(JSON.parse((await once(server.stdout, 'data'))[0]).url);
  assert.equal(url.hostname, '127.0.0.1');
  assert.match(await (await fetch(url)).text(), /name="porosheet-open"/);
  const opened = await openDocument(
    new Uint8Array(await (await fetch(new URL('opened.porosheet', url))).arrayBuffer()),
    registry,
  );
  assert.equal(String(Buffer.from([...opened.files.values()][0])), TORUS);

  const statusOf = async (options) => (await once(get(url, options), 'response'))[0].resume().statusCode;
  for (const path of ['/../cli.js', '/%2e%2e/cli.js', '/torus.xyz', '/examples/'])
    assert.equal(await statusOf({ path }), 404);
  for (const host of ['example.org', 'localhost.example.org']) assert.equal(await statusOf({ headers: { host } }), 403);
  assert.equal(await statusOf({ method: 'POST' }), 405);
});
