import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate as tick } from 'node:timers/promises';
import fc from 'fast-check';
import { Cache } from '../../src/runtime/executor/cache/cache.ts';
import { isCancellation } from '../../src/runtime/executor/executor.ts';
import { perform, runInline, WorkerDiedError } from '../../src/runtime/executor/job.ts';
import { GraphBuilder } from '../../src/runtime/graph/builder.ts';
import { withParams } from '../../src/runtime/graph/graph.ts';
import { registryOf } from '../../src/runtime/node.ts';
import { add, chain, source, toyExecutor } from '../support/toy-nodes.js';

const sumAt = async (executor, id) => (await executor.read(`${id}.points`)).positions[0];

function mapStore() {
  const entries = new Map();
  const reads = [];
  return {
    entries,
    reads,
    get: async (name) => (reads.push(name), entries.get(name)?.slice()),
    put: async (name, bytes) => void entries.set(name, bytes),
  };
}

/** A runner that ignores cancellation, and holds each job until the test lets it go. */
function heldRunner() {
  const held = [];
  const runner = (type, job, hooks) =>
    new Promise((resolve, reject) => {
      hooks.progress(0);
      held.push({
        hooks,
        value: job.params.value,
        finish: () => resolve(perform(type, structuredClone(job), hooks)),
        fail: reject,
      });
    });
  const drain = async () => {
    for (await tick(); held.length > 0; await tick()) held.shift().finish();
  };
  return { held, runner, drain };
}

test('a change recomputes only what lies downstream, and going back recomputes nothing', async () => {
  const { executor, run } = toyExecutor();
  assert.equal(await run(chain(1, 2, 3)), 'computed computed computed');
  assert.equal(await run(chain(1, 5, 3)), 'cached computed computed');
  assert.equal(await sumAt(executor, 'b'), 9);
  assert.equal(await run(chain(1, 2, 3)), 'cached cached cached');
  assert.equal(await sumAt(executor, 'b'), 6);
});

test('titles, positions and ids do not count, so equal branches share one computation', async () => {
  const graph = new GraphBuilder();
  for (const title of ['left', 'right']) graph.add(add, { title, inputs: graph.add(source), params: { value: 4 } });
  const { executor, calls, run } = toyExecutor();
  await run(graph.build());
  assert.deepEqual([calls, await sumAt(executor, 'add-2')], [['source 1', 'add 4'], 5]);
  const moved = graph.build().nodes.map((node) => ({ ...node, position: [9, 9] }));
  assert.equal(executor.setGraph({ ...graph.build(), nodes: moved }), false);
});

test('neither a node nor a reader can change a cached value', async () => {
  const { executor, run } = toyExecutor();
  await run(chain());
  (await executor.read('source.points')).positions[0] = 99;
  assert.deepEqual([await sumAt(executor, 'source'), await sumAt(executor, 'a')], [1, 3]);
});

test('a stored result is served without loading its ancestors', async () => {
  const store = mapStore();
  await toyExecutor({ cache: new Cache({ store }) }).run(chain());
  const { executor, calls } = toyExecutor({ cache: new Cache({ store }) });
  executor.setGraph(chain());
  store.reads.length = 0;
  assert.equal(await sumAt(executor, 'b'), 6);
  assert.deepEqual([calls, store.reads], [[], [`${executor.state('b').key}.points`]]);
});

test('a new node version retires its results and those after it', async () => {
  const store = mapStore();
  await toyExecutor({ cache: new Cache({ store }) }).run(chain());
  const registry = registryOf([source, { ...add, version: 2 }]);
  assert.equal(await toyExecutor({ cache: new Cache({ store }), registry }).run(chain()), 'cached computed computed');
});

test('a value kept in memory only is made again when, and only when, something needs it', async () => {
  const [store, registry] = [mapStore(), registryOf([{ ...source, memoryOnly: true }, add])];
  const fresh = () => toyExecutor({ cache: new Cache({ store }), registry });
  await fresh().run(chain());
  assert.equal(await fresh().run(chain(1, 2, 7)), 'cached cached computed');
  assert.equal(await fresh().run(chain(1, 8, 7)), 'computed computed computed');
});

test('a damaged entry, a failing store and a full memory each cost only a recomputation', async () => {
  const store = mapStore();
  await toyExecutor({ cache: new Cache({ store }) }).run(chain());
  for (const bytes of store.entries.values()) bytes[bytes.length - 9] ^= 1;
  const errors = [];
  const broken = { get: () => Promise.reject(new Error('gone')), put: () => Promise.reject(new Error('full')) };
  for (const options of [
    { store },
    { store: broken, onStoreError: (error) => errors.push(error.message) },
    { memoryBytes: 1 },
  ]) {
    const { executor, run } = toyExecutor({ cache: new Cache(options) });
    assert.equal(await run(chain()), 'computed computed computed');
    assert.deepEqual([await sumAt(executor, 'a'), await sumAt(executor, 'b')], [3, 6]);
  }
  assert.equal(errors[0], 'full');
});

test('a failure stays on its node and its descendants, and is tried again by the next run', async () => {
  const { executor, calls, run } = toyExecutor();
  assert.equal(await run(chain(1, 13)), 'computed failed blocked');
  assert.equal(executor.state('a').error, 'Unlucky.');
  await executor.run();
  assert.deepEqual(calls, ['source 1', 'add 13', 'add 13']);
});

test('a node that cannot run says why', async () => {
  const { executor, run } = toyExecutor();
  const graph = chain();
  const cases = [
    [chain(1, 101), /Value \(value\) must be a number from 0 to 100, not 101/],
    [withParams(graph, 'a', { constructor: 1 }), /no parameter "constructor"/],
    [{ ...graph, links: graph.links.slice(1) }, /Nothing is linked to the input "points"/],
    [{ ...graph, nodes: graph.nodes.with(1, { ...graph.nodes[1], type: 'later' }) }, /"later" is unknown/],
  ];
  for (const [broken, message] of cases) {
    assert.match(await run(broken), / failed blocked$/);
    assert.match(executor.state('a').error, message);
  }
});

test('a bypassed node passes its input on', async () => {
  const { executor, run } = toyExecutor();
  const graph = chain();
  assert.equal(
    await run({ ...graph, nodes: graph.nodes.with(1, { ...graph.nodes[1], bypass: true }) }),
    'computed bypassed computed',
  );
  assert.deepEqual([await sumAt(executor, 'a'), await sumAt(executor, 'b')], [1, 4]);
});

for (const outcome of ['success', 'failure']) {
  test(`a stale ${outcome} does not replace the newer result`, async () => {
    const { held, runner, drain } = heldRunner();
    const { executor, run, statuses } = toyExecutor({ runner });
    const first = run(chain(1));
    const reading = executor.read('b.points').catch(isCancellation);
    await tick();
    const stale = held.shift();
    const second = run(chain(10));
    assert.ok(stale.hooks.signal.aborted);
    await drain();
    await second;
    if (outcome === 'success') stale.finish();
    else stale.fail(new Error('Late.'));
    await first;
    assert.deepEqual(
      [statuses(), await sumAt(executor, 'b'), await reading, held.length],
      ['computed computed computed', 15, true, 0],
    );
  });
}

test('a change downstream leaves the running step alone', async () => {
  const { held, runner, drain } = heldRunner();
  const { calls, run } = toyExecutor({ runner });
  const runs = [run(chain(1, 2, 3))];
  await tick();
  runs.push(run(chain(1, 2, 4)));
  assert.ok(!held[0].hooks.signal.aborted);
  await drain();
  await Promise.all(runs);
  assert.deepEqual(calls, ['source 1', 'add 2', 'add 4']);
});

test('after any mix of edits, cancels and late jobs, the last run gives the last graph', async () => {
  const action = fc.tuple(fc.constantFrom('edit', 'cancel', 'finish', 'finish', 'wait'), fc.nat(2), fc.nat(2));
  const property = fc.asyncProperty(fc.array(action, { minLength: 10, maxLength: 30 }), async (actions) => {
    const { held, runner, drain } = heldRunner();
    const { executor, run } = toyExecutor({ runner });
    const runs = [];
    let values = [0, 0];
    for (const [kind, a, b] of actions) {
      if (kind === 'edit') runs.push(run(chain(...(values = [a, b]))));
      if (kind === 'cancel') executor.cancel();
      if (kind === 'finish') held.splice(a % held.length, 1)[0]?.finish();
      if (b > 0) await tick();
    }
    const last = run(chain(...values));
    await drain();
    await Promise.all(runs);
    assert.match(await last, /^((computed|cached) ?){3}$/);
    assert.equal(executor.state('b').report.facts.sum, values[0] + values[1] + 3);
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

test('a job lost with its worker is tried once more, and a half-written file is discarded', async () => {
  let attempts = 0;
  const runner = (type, job, hooks) =>
    attempts++ % 2 === 0 ? Promise.reject(new WorkerDiedError('Lost.')) : runInline(type, job, hooks);
  const { executor, run } = toyExecutor({ runner });
  assert.equal(await run(chain()), 'computed computed computed');
  const log = [];
  await executor.write('b', async () => ({
    write: async ([byte]) => log.push(byte),
    close: async () => log.push('close'),
    discard: async () => log.push('discard'),
  }));
  assert.deepEqual(log, ['discard', 0, 1, 2, 'close']);
});
