import assert from 'node:assert/strict';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, watch, writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { commandLine, GYROID, RIDGE_ERROR, SMALL, TORUS } from '../support/cli.js';
import { assertClose, gridFrom } from '../support/fields.js';
import { npy } from '../support/input-files.js';
import { readSlc } from '../support/print-readers.js';
import { needsShared, sharedPath } from '../support/shared.js';

const computedIn = ({ nodes }) => nodes.filter(({ status }) => status === 'computed').map(({ id }) => id);

function withTorus() {
  const cli = commandLine();
  writeFileSync(cli.path('torus.xyz'), TORUS);
  return { ...cli, torus: ['thicken', 'torus.xyz', ...SMALL] };
}

test("the paper's gyroid is thickened to 60% and written as closed contours", needsShared('reference'), async () => {
  const cli = commandLine();
  const result = await cli.json('thicken', sharedPath('reference/clouds/g6.ply'), '--volume', '0.6', '--out', 'g6.slc');
  assertClose(result.c, 0.02, 0.0005);
  assertClose(result.volumeRatio, 0.6, 1e-6);
  assert.deepEqual(
    [result.points, result.pores, result.betti, result.layers, result.warnings],
    [73320, 1694, [1, 1694, 0], 148, []],
  );
  assert.deepEqual(computedIn(result), 'load dudf lspia sample persistence cluster optimize slice export'.split(' '));
  const { layers } = readSlc(readFileSync(cli.path('g6.slc')));
  assert.equal(layers.length, 148);
  for (const loop of layers.flatMap(({ loops }) => loops)) assert.deepEqual(loop.slice(0, 2), loop.slice(-2));
});

test('results are the same bytes for any number of threads', async () => {
  const cli = commandLine();
  const names = ['slc', 'csv', 'spline'];
  const written = async (threads) => {
    await cli.json(
      'thicken',
      GYROID,
      '--samples',
      '120',
      '--no-cache',
      '--threads',
      threads,
      names.flatMap((name) => ['--out', `${threads}.${name}`]),
    );
    return names.map((name) => readFileSync(cli.path(`${threads}.${name}`)));
  };
  assert.deepEqual(await written('5'), await written('1'));
  assert.ok(!readdirSync(cli.path('.')).includes('.cache'));
});

test('a later process reuses the cache, even with damaged entries in it', async () => {
  const cli = withTorus();
  const first = await cli.json(cli.torus);
  assertClose(first.cMax1, 4, RIDGE_ERROR);
  assertClose(first.cMax2, 6, RIDGE_ERROR);
  assert.deepEqual(computedIn(await cli.json(cli.torus)), []);
  assert.deepEqual(computedIn(await cli.json(cli.torus, '--volume', '0.3')), ['optimize', 'slice']);
  for (const name of readdirSync(cli.path('.cache/porosheet')))
    writeFileSync(cli.path(`.cache/porosheet/${name}`), 'cut');
  const again = await cli.json(cli.torus);
  assert.deepEqual([again.c, computedIn(again).length], [first.c, 8]);
});

test('two processes share one cache, and an unusable cache only warns', async () => {
  const cli = withTorus();
  const [a, b] = await Promise.all([cli.json(cli.torus), cli.json(cli.torus)]);
  const { code, stdout, stderr } = await cli.run(cli.torus, '--cache-dir', 'torus.xyz/cache', '--json');
  assert.deepEqual([code, b.c, JSON.parse(stdout).c], [0, a.c, a.c]);
  assert.match(stderr, /cache .* cannot be written/);
});

test('a saved graph, bundle and spline each give the same result', async () => {
  const cli = withTorus();
  const { c } = await cli.json(
    cli.torus,
    '--unit',
    'cm',
    '--out',
    'a.spline',
    '--out',
    'a.STL',
    '--save-graph',
    'graphs/a.json',
  );
  await cli.json(cli.torus, '--unit', 'cm', '--save-graph', 'a.porosheet');
  for (const [runner, source] of [
    [cli, 'graphs/a.json'],
    [commandLine(), cli.path('a.porosheet')],
  ]) {
    const { nodes } = await runner.json('run', source, '--no-cache', '--out-dir', 'again');
    assert.equal(nodes.find(({ id }) => id === 'optimize').facts.c, c);
  }
  assert.deepEqual(readFileSync(cli.path('again/a.STL')), readFileSync(cli.path('a.STL')));
  assert.equal((await cli.json('thicken', 'a.spline', ...SMALL)).c, c);
});

test('a scan enters by its isosurface', async () => {
  const cli = commandLine();
  const ball = gridFrom([24, 24, 24], (x, y, z) => Math.hypot(x - 0.5, y - 0.5, z - 0.5));
  writeFileSync(cli.path('ball.npy'), npy('<f4', [24, 24, 24], Buffer.from(ball.values.buffer)));
  const result = await cli.json('thicken', 'ball.npy', ...SMALL, '--set', 'isosurface.level=0.4');
  assert.deepEqual([result.pores, result.cMax1, result.betti], [0, null, [1, 0, 1]]);
});

test('a setting of prepare-scan crops a scan first', async () => {
  const cli = commandLine();
  const balls = gridFrom([24, 24, 24], (x, y, z) => -Math.hypot(x - 0.5, y - 0.5, Math.abs(z - 0.5) - 0.25));
  writeFileSync(cli.path('balls.npy'), npy('<f4', [24, 24, 24], Buffer.from(balls.values.buffer)));
  const flags = ['thicken', 'balls.npy', ...SMALL, '--solid', '--set', 'isosurface.level=-0.16'];
  const [whole, half] = [await cli.json(flags), await cli.json(flags, '--set', 'prepare-scan.fromZ=12')];
  assert.deepEqual([whole.betti[0], half.betti[0]], [2, 1]);
});

test('--hold-topology meets a wall that would shut a pore, and only its own warnings are given', async () => {
  const cli = withTorus();
  const flags = [...cli.torus, '--thickness', '9', '--set', 'optimize.leastPore=2'];
  const [plain, held] = [await cli.json(flags), await cli.json(flags, '--hold-topology', '--out', 'held.stl')];
  assert.deepEqual([plain.held, plain.betti, held.betti, held.thickness], [null, [1, 1, 0], [1, 2, 1], 9]);
  assert.match(plain.warnings.join(), /closes 1 of 2 pores/);
  assert.doesNotMatch(held.warnings.join(), /closes|outside the allowed/);
  assert.equal(held.nodes.find(({ id }) => id === 'mesh').facts.euler, 0);
  assert.match((await cli.run(flags, '--hold-topology', '--out', 'a.spline')).stderr, /cannot hold the repairs/);
});

test("a scan's phase becomes a solid in one piece, cut flat at the scan's border", async () => {
  const cli = commandLine();
  const phaseAt = (x, y, z) => (Math.hypot(x - 0.5, y - 0.5, z - 0.25) < 0.13 ? 0 : z < 0.5 ? 7 : 3);
  const { values } = gridFrom([24, 24, 24], (x, y, z) =>
    Math.hypot(x - 0.5, y - 0.5, z - 0.8) < 0.06 ? 7 : phaseAt(x, y, z),
  );
  writeFileSync(cli.path('scan.npy'), npy('<f4', [24, 24, 24], Buffer.from(values.buffer)));
  const flags = ['thicken', 'scan.npy', ...SMALL, '--set', 'isosurface.phase=7', '--solid'];
  assert.deepEqual((await cli.json(flags)).betti, [2, 0, 1]);
  const { betti, held, size } = await cli.json(flags, '--hold-topology');
  assert.deepEqual([betti, held.piecesRemoved, held.cavitiesFilled], [[1, 0, 0], 1, 1]);
  [23, 23, 11.5].forEach((side, axis) => assertClose(size[axis], side, 0.5));
});

test('bad input ends with its cause, a non-zero status and no stack trace', async () => {
  const cli = withTorus();
  writeFileSync(cli.path('empty.ply'), '');
  writeFileSync(cli.path('one.xyz'), '1 2 3\n');
  writeFileSync(cli.path('in.csv'), TORUS);
  mkdirSync(cli.path('folder.slc'));
  const cases = [
    [['thicken', 'empty.ply'], /empty\.ply: The file is empty/],
    [['thicken', 'one.xyz'], /no extent/],
    [['thicken', 'absent.ply'], /Cannot read absent\.ply: there is no such file/],
    [[...cli.torus, '--volume', '60'], /volume\) must be a number from 0 to 1/],
    [[...cli.torus, '--volume', 'half'], /must be a number/],
    [[...cli.torus, '--volume', '0.5', '--thickness', '1'], /cannot be used with/],
    [[...cli.torus, '--grid', '2000'], /more than the limit/],
    [[...cli.torus, '--out', 'a.docx'], /names no format/],
    [[...cli.torus, '--out', 'folder.slc'], /is a folder/],
    [[...cli.torus, '--set', 'lspia.sise=3'], /no parameter "sise"/],
    [['thicken', 'in.csv', '--out', 'in.csv'], /would replace an input/],
  ];
  for (const [args, message] of cases) {
    const { code, stdout, stderr } = await cli.run(args);
    assert.match(stderr, message);
    assert.doesNotMatch(stderr, /^\s+at /m);
    assert.deepEqual([code, stdout], [1, '']);
  }
});

test('an interrupted export leaves the earlier file, and no half of a new one', async () => {
  const cli = withTorus();
  mkdirSync(cli.path('out'));
  writeFileSync(cli.path('out/part.zip'), 'earlier');
  const watcher = watch(cli.path('out'));
  const child = cli.start(cli.torus, '--layer', '0.002', '--out', 'out/part.zip', '--set', 'export.check=false');
  await once(watcher, 'change');
  watcher.close();
  child.kill('SIGINT');
  await once(child, 'exit');
  assert.deepEqual(
    [readdirSync(cli.path('out')), readFileSync(cli.path('out/part.zip'), 'utf8')],
    [['part.zip'], 'earlier'],
  );
});
