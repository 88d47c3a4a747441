import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { setImmediate as tick } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { Pool } from '../../src/runtime/executor/pool/pool.ts';
import { nodeWorkers } from '../../src/runtime/executor/pool/spawn.node.ts';
import { GraphBuilder } from '../../src/runtime/graph/builder.ts';
import { scratchFolder } from '../support/scratch.js';
import { root } from '../support/shared.js';
import { chain, source, spin, toyExecutor, untilRunning } from '../support/toy-nodes.js';

const outfile = join(scratchFolder(), 'worker.mjs');
buildSync({
  entryPoints: [join(root, 'test/support/toy-worker.node.js')],
  outfile,
  bundle: true,
  format: 'esm',
  platform: 'node',
});

function pooled(context, options = {}) {
  const workers = [];
  const spawn = (...hooks) => workers[workers.push(nodeWorkers(pathToFileURL(outfile))(...hooks)) - 1];
  const pool = new Pool({ spawn, threads: 2, memoryBytes: 1e9, ...options });
  context.after(() => pool.close());
  return { ...toyExecutor({ runner: pool.run }), workers };
}

test("workers compute, report a node's failure, and leave cached values as they were", async (context) => {
  const { executor, run } = pooled(context);
  assert.equal(await run(chain(1, 2, 13)), 'computed computed failed');
  assert.equal(executor.state('b').error, 'Unlucky.');
  assert.deepEqual([...(await executor.read('source.points')).positions], [1, 0, 0]);
});

for (const [value, kind] of [
  [1, 'listens'],
  [0, 'never listens'],
]) {
  test(`cancelling a job that ${kind} frees the only worker for the next`, async (context) => {
    const { executor, run } = pooled(context, { threads: 1 });
    const endless = run(chain(1, value, 3, spin));
    await untilRunning(executor, 'a');
    executor.cancel();
    assert.equal(await endless, 'computed idle idle');
    assert.equal(await run(chain()), 'cached computed computed');
  });
}

test('a job whose worker dies is run again, and fails with the cause if that dies too', async (context) => {
  const { executor, run, calls, workers } = pooled(context);
  const running = run(chain(1, 1, 3, spin));
  for (const deaths of [1, 2]) {
    while (calls.length < 1 + deaths) await tick();
    await untilRunning(executor, 'a', 0.5);
    for (const worker of workers.splice(0)) worker.terminate();
  }
  assert.equal(await running, 'computed failed blocked');
  assert.match(executor.state('a').error, /A worker stopped/);
});

test('independent branches run at once, but only within the memory budget', async (context) => {
  const graph = new GraphBuilder();
  for (const value of [1, 2]) graph.add(spin, { inputs: graph.add(source, { params: { value } }) });
  for (const [memoryBytes, expected] of [
    [1e9, ['running', 'running']],
    [200, ['queued', 'running']],
  ]) {
    const { executor } = pooled(context, { memoryBytes });
    executor.setGraph(graph.build());
    await executor.run(['source', 'source-2']);
    const running = executor.run();
    await (memoryBytes > 200 ? Promise.all.bind(Promise) : Promise.any.bind(Promise))(
      ['spin', 'spin-2'].map((id) => untilRunning(executor, id, 0.5)),
    );
    assert.deepEqual(['spin', 'spin-2'].map((id) => executor.state(id).status).sort(), expected);
    executor.cancel();
    await running;
  }
});

test('a file streams in order through a slow sink, and a failing sink ends it', async (context) => {
  const { executor, run } = pooled(context);
  await run(chain(1, 2, 50));
  const log = [];
  const sink = (write) => async () => ({
    write,
    close: async () => log.push('close'),
    discard: async () => log.push('discard'),
  });
  await executor.write(
    'b',
    sink(([byte]) => tick().then(() => log.push(byte))),
  );
  await assert.rejects(
    executor.write(
      'b',
      sink(() => Promise.reject(new Error('Disk full.'))),
    ),
    /Disk full/,
  );
  assert.deepEqual(log, [...Array(50).keys(), 'close', 'discard']);
  assert.equal(await run(chain(1, 2, 4)), 'cached cached computed');
});
