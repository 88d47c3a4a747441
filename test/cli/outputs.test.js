import assert from 'node:assert/strict';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { identityOf } from '../../src/cli/files/destination.ts';
import { locateData } from '../../src/cli/files/documents.ts';
import { writeWhole } from '../../src/cli/files/file-sink.ts';
import { leadsToOtherServer } from '../../src/cli/files/network-path.ts';
import { writeFile } from '../../src/cli/running/outputs.ts';
import { registry } from '../../src/nodes/registry.ts';
import { MissingFileError } from '../../src/runtime/documents/files.ts';
import { commandLine, library, program } from '../support/cli.js';
import { copyingGraph, withCopyingGraph } from '../support/copying-graph.js';

const { Engine, withParams } = await import(pathToFileURL(library));
const unix = { skip: process.platform === 'win32' && 'links, pipes and modes are those of Unix' };
const sweep = (graph) => ['sweep', graph, '--vary', 'load.size=10,20'];
const textsIn = (cli) =>
  fs
    .readdirSync(cli.path('.'), { withFileTypes: true })
    .map((entry) => [entry.name, entry.isFile() && fs.readFileSync(cli.path(entry.name), 'latin1')]);

async function withEngine(context) {
  const cli = withCopyingGraph();
  const engine = new Engine({ threads: 1 });
  context.after(() => engine.close());
  const graph = await engine.open(cli.path('graph.json'));
  await engine.save(graph, cli.path('x.porosheet'));
  return { cli, engine, graph };
}

test(
  'no command replaces an input or one of its own outputs, under any name, and it refuses before any work',
  unix,
  async (t) => {
    const { cli } = await withEngine(t);
    fs.symlinkSync('x.porosheet', cli.path('link.csv'));
    fs.symlinkSync('.', cli.path('here'));
    fs.symlinkSync('x.stl', cli.path('dangling.stl'));
    fs.symlinkSync('loop.csv', cli.path('loop.csv'));
    fs.linkSync(cli.path('graph.json'), cli.path('hard.csv'));
    fs.writeFileSync(cli.path('other.csv'), '1 2 3\n');
    const before = textsIn(cli);
    const input = /would replace an input/;
    const cases = [
      [[...sweep('x.porosheet'), '--out', 'x.porosheet'], input],
      [[...sweep('x.porosheet'), '--out', 'link.csv'], input],
      [[...sweep('graph.json'), '--out', 'hard.csv'], input],
      [[...sweep('graph.json'), '--out', 'new/../here/torus.csv'], input],
      [
        ['sweep', 'graph.json', '--vary', 'load.file=torus.csv,other.csv', '--shard', '1/2', '--out', 'other.csv'],
        input,
      ],
      [['run', 'x.porosheet', '--set', 'export.file=torus.csv'], input],
      [['thicken', 'torus.csv', '--out', 'x.stl', '--save-graph', 'x.stl'], /x\.stl is named for two outputs/],
      [
        ['thicken', 'torus.csv', '--out', 'here/x.stl', '--out', 'dangling.stl'],
        /here\/x\.stl and dangling\.stl are one file/,
      ],
      [[...sweep('graph.json'), '--out', 'loop.csv'], /links go round in a circle/],
      [[...sweep('graph.json'), '--out', 'torus.csv/t.csv'], /part of the path is not a folder/],
    ];
    for (const [args, message] of cases) await assert.rejects(cli.json(args), message, args.join(' '));
    // Work would have left a cache.
    assert.deepEqual(textsIn(cli), before);
  },
);

test('names that differ by case or accent form are one file where the system takes them so', () => {
  const areOne = (platform) =>
    identityOf({ path: '/\u00e9.STL' }, platform) === identityOf({ path: '/e\u0301.stl' }, platform);
  assert.deepEqual(['linux', 'darwin', 'win32'].map(areOne), [false, true, true]);
});

test('the engine keeps its inputs, and still saves a graph in place and writes a file again', async (t) => {
  const { cli, engine, graph } = await withEngine(t);
  await engine.run(graph);
  const before = textsIn(cli);
  for (const name of ['torus.csv', 'graph.json', 'x.porosheet'])
    await assert.rejects(engine.write('export', cli.path(name)), /would replace an input/);
  await assert.rejects(engine.save(graph, cli.path('torus.csv')), /would replace an input/);
  assert.deepEqual(textsIn(cli), before);

  await engine.write('export', cli.path('a.ply'));
  await engine.addFile(cli.path('a.ply'));
  await engine.write('export', cli.path('a.ply'));
  await assert.rejects(engine.save(graph, cli.path('a.ply')), /two outputs/);
  await engine.save(withParams(graph, 'load', { size: 5 }), cli.path('graph.json'));
  assert.equal((await engine.open(cli.path('graph.json'))).nodes[0].params.size, 5);

  fs.writeFileSync(cli.path('torus.csv'), '1 2 3\n');
  await assert.rejects(engine.save(graph, cli.path('x.porosheet')), /has changed since it was read/);
});

test('links stay links, and a replaced file keeps its mode and owner', unix, async () => {
  const { path } = commandLine();
  fs.mkdirSync(path('deep/er'), { recursive: true });
  fs.writeFileSync(path('deep/real'), 'old');
  if (process.getuid() === 0) fs.chownSync(path('deep/real'), 1234, 4321);
  fs.chmodSync(path('deep/real'), 0o664);
  const { mode, uid, gid } = fs.statSync(path('deep/real'));
  const links = { folder: 'deep/er', chain: 'folder/../real', first: 'chain', dangling: 'new/file' };
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, path(name));
  for (const name of ['first', 'dangling']) await writeWhole(path(name), name);
  assert.deepEqual(
    Object.keys(links).map((name) => fs.readlinkSync(path(name))),
    Object.values(links),
  );
  assert.deepEqual(
    ['deep/real', 'new/file'].map((name) => fs.readFileSync(path(name), 'utf8')),
    ['first', 'dangling'],
  );
  const now = fs.statSync(path('deep/real'));
  assert.deepEqual([now.mode, now.uid, now.gid], [mode, uid, gid]);
});

test('a read-only file is not replaced', unix, async () => {
  const { path } = commandLine();
  fs.chmodSync(path('.'), 0o777);
  fs.writeFileSync(path('kept'), 'old', { mode: 0o444 });
  if (process.geteuid() === 0) {
    // Root may write anything, and `access` goes by the real user.
    const script = `import { writeWhole } from './src/cli/files/file-sink.ts'; process.setuid(65534); await writeWhole(process.argv[1], 'new');`;
    const words = ['--import', 'tsx', '--input-type=module', '-e', script, path('kept')];
    assert.match(spawnSync(process.execPath, words, { encoding: 'utf8' }).stderr, /kept: permission is denied/);
  } else await assert.rejects(writeWhole(path('kept'), 'new'), /permission is denied/);
  assert.equal(fs.readFileSync(path('kept'), 'utf8'), 'old');
});

test('a named pipe gets the whole file and stays a pipe', unix, async (t) => {
  const cli = withCopyingGraph('copy.csv');
  await cli.json('run', 'graph.json', '--out-dir', 'plain');
  const plain = fs.readFileSync(cli.path('plain/copy.csv'));
  assert.ok(plain.length > 65536, 'more than a pipe holds');
  execFileSync('mkfifo', [cli.path('copy.csv')]);
  const reader = spawn('cat', [cli.path('copy.csv')]);
  const piped = buffer(reader.stdout);
  t.after(() => reader.kill());
  const { files } = await cli.json('run', 'graph.json');
  assert.ok(fs.statSync(cli.path('copy.csv')).isFIFO());
  assert.deepEqual([await piped, files[0].bytes], [plain, plain.length]);
});

test('what went into a stream is not sent again when a worker is lost', unix, async () => {
  const retrying = {
    write: async (_, open) => {
      for (const _ of [1, 2]) {
        const sink = await open();
        await sink.write(new Uint8Array(3));
        await sink.close();
      }
      return { facts: {} };
    },
  };
  const { path } = commandLine();
  assert.equal((await writeFile(retrying, 'export', path('file'), {})).bytes, 3);
  const descriptor = fs.openSync(path('stream'), 'w');
  await assert.rejects(writeFile(retrying, 'export', `/dev/fd/${descriptor}`, {}), /is incomplete/);
  assert.equal(fs.fstatSync(descriptor).size, 3);
});

test('/dev/stdout carries the table alone, after what its file already holds', unix, async () => {
  const cli = withCopyingGraph();
  await cli.json(sweep('graph.json'), '--out', 'table.csv');
  const table = fs.readFileSync(cli.path('table.csv'), 'utf8');
  fs.symlinkSync('/dev/fd/1', cli.path('stdout'));
  const words = [...sweep('graph.json'), '--no-cache', '--out', 'stdout'];
  assert.deepEqual(await cli.run(words), { code: 0, stdout: table, stderr: 'Wrote stdout: 2 settings, 0 failed.\n' });
  const stdio = ['ignore', fs.openSync(cli.path('table.csv'), 'a'), 'ignore'];
  execFileSync(process.execPath, [program, ...words], { cwd: cli.path('.'), stdio });
  assert.equal(fs.readFileSync(cli.path('table.csv'), 'utf8'), table + table);
});

test('an export that fails does not hand its name, and so its earlier file, to a namesake', async () => {
  const cli = withCopyingGraph();
  const graph = copyingGraph();
  graph.nodes.push({ ...graph.nodes[0], id: 'load2' }, { ...graph.nodes[1], id: 'twin' });
  graph.links.push({ from: 'load2.data', to: 'twin.data' });
  fs.writeFileSync(cli.path('graph.json'), JSON.stringify(graph));
  fs.writeFileSync(cli.path('broken.ply'), 'ply\n');
  fs.writeFileSync(cli.path('copy.ply'), 'earlier');
  const { code, stdout } = await cli.run('run', 'graph.json', '--set', 'load.file=broken.ply', '--json');
  assert.deepEqual([code, JSON.parse(stdout).files.map(({ path }) => path)], [1, ['copy.twin.ply']]);
  assert.equal(fs.readFileSync(cli.path('copy.ply'), 'utf8'), 'earlier');
});

test("on Windows a graph's path to another server is never looked at", async (t) => {
  const foreign = [
    '//server/share/a',
    '\\\\server\\share\\a',
    '/\\server/share/a',
    '\\\\?\\UNC\\server\\share\\a',
    '//./pipe/a',
    '\\??\\UNC\\server\\a',
    '//home/other/a',
  ];
  const local = ['a', '../../a', './a', '/./a', 'D:/scans/a', '/scans/a', '//HOME/work/scans/a'];
  const isForeign = (path) => leadsToOtherServer(path, ['\\\\home\\work\\graphs', 'C:\\work']);
  assert.deepEqual([...foreign, ...local].filter(isForeign), foreign);

  const platform = Object.getOwnPropertyDescriptor(process, 'platform');
  t.after(() => Object.defineProperty(process, 'platform', platform));
  Object.defineProperty(process, 'platform', { value: 'win32' });
  const asked = [];
  const files = {
    locate: async (file) => {
      asked.push(file.path);
      throw new MissingFileError(file);
    },
  };
  const locate = (path) => {
    const graph = copyingGraph();
    graph.nodes[0].params.file[0].path = path;
    return locateData({ graph, folders: ['C:\\work'] }, { registry, files });
  };
  await assert.rejects(locate(foreign[0]), /network path \/\/server\/share\/a, which is not followed/);
  await assert.rejects(locate('../a'), /needs the file/);
  assert.deepEqual(asked, [undefined, '../a']);
});
