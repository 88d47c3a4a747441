import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import {
  appendFileSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { cpuQuota, usableCores } from '../../src/cli/running/machine-limits.ts';
import { Arena } from '../../src/kernels/wasm/arena.ts';
import { library, program, SMALL } from '../support/cli.js';
import { withCopyingGraph } from '../support/copying-graph.js';
import { scratchFolder } from '../support/scratch.js';
import { root } from '../support/shared.js';

const run = promisify(execFile);
const linux = { skip: process.platform !== 'linux' && 'needs Linux' };

/** Runs the batch script once for each id, all at once, in the environment that Slurm gives. `body` stands for the program. */
async function submit(folder, body, ids, words = [], more = {}) {
  const bin = scratchFolder();
  writeFileSync(join(bin, 'porosheet'), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  const env = {
    ...process.env,
    PATH: bin + delimiter + process.env.PATH,
    SLURM_SUBMIT_DIR: folder,
    SLURM_CPUS_PER_TASK: 1,
    SLURM_ARRAY_JOB_ID: 77,
    SLURM_ARRAY_TASK_COUNT: ids.length,
    SLURM_ARRAY_TASK_MIN: Math.min(...ids),
    SLURM_ARRAY_TASK_MAX: Math.max(...ids),
    ...more,
  };
  const script = join(root, 'examples/slurm/sweep.sbatch');
  const tasks = ids.map((id) =>
    run('bash', [script, ...words], { cwd: folder, env: { ...env, SLURM_ARRAY_TASK_ID: id } }),
  );
  return (await Promise.all(tasks)).map(({ stdout }) => stdout.trim());
}

test('the tasks of any Slurm array take each shard once, and the same again when requeued', linux, async () => {
  const shardsOf = (folder, ids, more) => submit(folder, 'echo "$3 $9"', ids, [], more);
  for (const ids of [[1, 2, 3], [0, 1, 2, 3], [1, 3, 5, 7], [10, 11], [1, 3, 5, 6, 9], [0]]) {
    const folder = scratchFolder();
    const shards = await shardsOf(folder, ids);
    assert.deepEqual(
      shards.toSorted((a, b) => a.localeCompare(b)),
      ids.map((_, i) => `${i + 1}/${ids.length} sweep-${i + 1}.csv`),
    );
    assert.deepEqual(await shardsOf(folder, ids.toReversed()), shards.toReversed());
  }
  assert.deepEqual(await shardsOf(scratchFolder(), [2, 5], { SHARDS: 8 }), ['2/8 sweep-2.csv', '5/8 sweep-5.csv']);
});

test('merged shards are the whole table, and a gap, a double or a stale table is refused by name', linux, async () => {
  const cli = withCopyingGraph();
  const words = ['graph.json', '--vary', 'load.size=10,20,a"\nb', '--vary', 'load.unit=mm,cm'];
  await cli.json('sweep', words, '--out', 'whole.csv');
  await submit(cli.path('.'), `exec "${process.execPath}" "${program}" "$@"`, [1, 4, 9], words);
  const merge = (...paths) => cli.json('merge', paths, '--out', 'table.csv');
  const all = readdirSync(cli.path('.')).filter((name) => name.startsWith('sweep-'));
  assert.deepEqual(await merge(...all.toReversed()), { settings: 6, shards: 3, out: 'table.csv' });
  assert.equal(readFileSync(cli.path('table.csv'), 'utf8'), readFileSync(cli.path('whole.csv'), 'utf8'));
  rmSync(cli.path('table.csv'));

  await cli.json('sweep', words, '--shard', '4/4', '--out', 'sweep-4.csv');
  await cli.json('sweep', words, '--set', 'export.file=b.ply', '--shard', '2/3', '--out', 'other.csv');
  for (const end of ['', '.shard.json']) copyFileSync(cli.path(`sweep-2.csv${end}`), cli.path(`edited.csv${end}`));
  appendFileSync(cli.path('edited.csv'), '7\n');
  const [one, two, three] = [1, 2, 3].map((shard) => `sweep-${shard}.csv`);
  const cases = [
    [[one, three], /Of 6 settings, no table has settings 3 and 4\. Run shard 2 of 3,/],
    [
      [one, two, three, 'sweep-4.csv'],
      /Setting 5 is in both sweep-3\.csv \(shard 3\/3\) and sweep-4\.csv \(shard 4\/4\)/,
    ],
    [[one, 'other.csv', three], /from 2 sweeps.*: sweep-1\.csv and sweep-3\.csv; other\.csv/],
    [[one, 'edited.csv', three], /edited\.csv has changed since shard 2\/3 wrote it/],
    [['whole.csv'], /whole\.csv is not known to be a shard/],
  ];
  for (const [paths, message] of cases) await assert.rejects(merge(...paths), message);
  await assert.rejects(cli.json('merge', one, two, three, '--out', one), /would replace an input/);
  assert.equal(existsSync(cli.path('table.csv')), false);
});

test('shards that read different contents under one varied name are not merged', async () => {
  const cli = withCopyingGraph();
  for (const shard of [2, 1]) {
    writeFileSync(cli.path('b.csv'), `${shard} 2 3\n`);
    await cli.json(
      'sweep',
      'graph.json',
      '--vary',
      'load.file=torus.csv,b.csv',
      '--shard',
      `${shard}/2`,
      '--out',
      `${shard}.csv`,
    );
  }
  await assert.rejects(cli.json('merge', '1.csv', '2.csv', '--out', 'table.csv'), /from 2 sweeps/);
});

const limited = (cli, kibibytes, ...words) =>
  run('sh', ['-c', `ulimit -v ${kibibytes}; exec "$@"`, 'sh', process.execPath, ...words], { cwd: cli.path('.') });

test(
  'under ulimit -v the commands and the engine give the same files, and a step too large names the limit',
  linux,
  async () => {
    const cli = withCopyingGraph();
    const thicken = ['thicken', 'torus.csv', ...SMALL, '--no-cache'];
    await cli.json(thicken, '--out', 'free.stl', '--save-graph', 'thicken.json');
    await limited(cli, 8e6, program, ...thicken, '--threads', '12', '--out', 'command.stl');
    const script = `
    import { Engine, withParams } from '${pathToFileURL(library).href}';
    const engine = new Engine({ threads: 2 });
    const graph = await engine.open('thicken.json');
    await engine.run(withParams(graph, 'dudf', { size: 600 })).catch(({ message }) => console.log(message));
    await engine.run(graph);
    await engine.write('export', 'engine.stl');
    await engine.close();`;
    const { stdout } = await limited(cli, 2e6, '--input-type=module', '-e', script);
    assert.match(stdout, /^dudf: .*not enough memory.*ulimit -v of 1\.9 GiB\.$/m);
    assert.throws(() => new Arena(1, 2 ** 29).allocate(2 ** 30), /\(0\.5 GiB under this ulimit -v\)\. Raise/);
    const [free, ...others] = ['free', 'command', 'engine'].map((name) => readFileSync(cli.path(`${name}.stl`)));
    for (const other of others) assert.ok(other.equals(free));
  },
);

test('the least CPU quota above a process counts, in both versions of control groups', () => {
  const machine = (groups, files) => {
    const folder = scratchFolder();
    const all = [
      ['proc/self/cgroup', groups],
      ...Object.entries(files).map(([path, text]) => [`sys/fs/cgroup/${path}`, text]),
    ];
    for (const [path, text] of all) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), `${text}\n`);
    }
    return folder;
  };
  const first = (group, quota) => ({ [`${group}/cpu.cfs_quota_us`]: quota, [`${group}/cpu.cfs_period_us`]: 50000 });
  const cases = [
    ['0::/', { 'cpu.max': '250000 100000' }, 2.5],
    ['0::/job/step', { 'job/cpu.max': '300000 100000', 'job/step/cpu.max': 'max 100000', 'else/cpu.max': '1 2' }, 3],
    ['0::/job', { 'job/cpu.max': 'max 100000' }, Infinity],
    ['5:cpuset:/set\n4:cpu,cpuacct:/job\n0::/', { ...first('cpu,cpuacct/job', 200000), ...first('cpu/set', 1) }, 4],
    ['4:cpuacct,cpu:/docker/1f', first('cpu', 75000), 1.5],
    ['1:cpu:/', first('cpu', -1), Infinity],
  ];
  assert.deepEqual(
    cases.map(([groups, files]) => cpuQuota(machine(groups, files))),
    cases.map((row) => row[2]),
  );
  assert.equal(cpuQuota(scratchFolder()), Infinity);
  assert.equal(usableCores(machine('0::/', { 'cpu.max': '20000 100000' })), 1);
});
