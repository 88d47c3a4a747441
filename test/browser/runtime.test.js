import { expect } from 'chai';
import { Cache } from '../../src/runtime/executor/cache/cache.ts';
import { idbStore } from '../../src/runtime/executor/cache/idb-store.ts';
import { Pool } from '../../src/runtime/executor/pool/pool.ts';
import { browserWorkers } from '../../src/runtime/executor/pool/spawn.browser.ts';
import { canShareMemory } from '../../src/runtime/executor/pool/stop-flag.ts';
import { chain, spin, toyExecutor, untilRunning } from '../support/toy-nodes.js';

const spawn = browserWorkers(new URL('../support/toy-worker.browser.js', import.meta.url));
const freshName = () => `test-${crypto.randomUUID()}`;

describe('the runtime in a browser', () => {
  it('computes in workers, and a new executor finds the results in IndexedDB', async () => {
    const [pool, name] = [new Pool({ spawn, threads: 2, memoryBytes: 1e9 }), freshName()];
    const fresh = () => toyExecutor({ runner: pool.run, cache: new Cache({ store: idbStore(name) }) });
    expect(await fresh().run(chain())).to.equal('computed computed computed');
    const { executor, run } = fresh();
    expect(await run(chain(1, 2, 9))).to.equal('cached cached computed');
    expect((await executor.read('b.points')).positions[0]).to.equal(12);
    pool.close();
  });

  it('stops a busy worker without shared memory, and without waiting for the browser to kill it', async () => {
    expect(canShareMemory).to.equal(false);
    let heard;
    const stopped = new Promise((resolve) => (heard = resolve));
    const unkillable = (onMessage, onDeath) => {
      const listen = (message) => (message.is === 'failed' ? heard(message.message) : onMessage(message));
      return { ...spawn(listen, onDeath), terminate() {} };
    };
    const { executor, run } = toyExecutor({
      runner: new Pool({ spawn: unkillable, threads: 1, memoryBytes: 1e9 }).run,
    });
    const endless = run(chain(1, 1, 3, spin));
    await untilRunning(executor, 'a', 0.5);
    executor.cancel();
    expect(await stopped).to.equal('Cancelled.');
    expect(await endless).to.equal('computed idle idle');
  });

  it('keeps IndexedDB within its bound, least recently used first out', async () => {
    const store = idbStore(freshName(), 400);
    const later = () => new Promise((resolve) => setTimeout(resolve, 3));
    for (const name of 'abcd') await store.put(name, new Uint8Array(100)).then(later);
    await store.get('a').then(later);
    await store.put('e', new Uint8Array(100));
    expect([await store.get('b'), (await store.get('a')).length, await store.size()]).to.deep.equal([
      undefined,
      100,
      400,
    ]);
    await store.clear();
    expect(await store.size()).to.equal(0);
  });

  it('goes on when the database is deleted under it', async () => {
    const name = freshName();
    const store = idbStore(name);
    await store.put('a', Uint8Array.of(1));
    await new Promise((resolve) => indexedDB.deleteDatabase(name).addEventListener('success', resolve));
    await store.put('b', Uint8Array.of(2));
    expect([await store.get('a'), [...(await store.get('b'))]]).to.deep.equal([undefined, [2]]);
  });
});
