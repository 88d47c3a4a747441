import { registry } from '../../nodes/registry.ts';
import { Cache } from '../../runtime/executor/cache/cache.ts';
import { idbStore } from '../../runtime/executor/cache/idb-store.ts';
import { Executor } from '../../runtime/executor/executor.ts';
import { Pool } from '../../runtime/executor/pool/pool.ts';
import { browserWorkers } from '../../runtime/executor/pool/spawn.browser.ts';
import type { NodeState } from '../../runtime/executor/task.ts';
import type { Graph } from '../../runtime/graph/graph.ts';
import { expansionOf } from '../edits/expansion.ts';
import { inputFiles } from '../keeping/inputs.ts';
import { storageFault } from '../keeping/storage-fault.ts';
import { TrackedExecutor } from '../reactive/tracked-executor.ts';
import { dismiss, notify } from '../widgets/notices.ts';

/** Only Chromium tells, and it rounds down. */
const gigabytes = (navigator as { deviceMemory?: number }).deviceMemory ?? 4;

const pool = new Pool({
  spawn: browserWorkers(new URL('./worker.js', import.meta.url)),
  threads: navigator.hardwareConcurrency || 2,
  memoryBytes: (gigabytes / 2) * 2 ** 30,
});
pool.warmUp();

let warned = false;

function onStoreError(error: unknown): void {
  const text = `The browser is not keeping some results: ${storageFault(error)}. A reload will compute them again.`;
  if (!warned) notify({ text, tone: 'warn' });
  warned = true;
}

export const cache = new Cache({ store: idbStore(), onStoreError });
const services = { cache, runner: pool.run, files: inputFiles };
export const executor = new TrackedExecutor(registry, services);

/**
 * Runs some nodes of a graph that is not yet the open one, and says so if that takes a while. Their results stay in the
 * cache. Rejects if the user cancels.
 */
export async function tryOut(graph: Graph, ids: readonly string[], text: string): Promise<(id: string) => NodeState> {
  const [trial, abort] = [new Executor(registry, services), new AbortController()];
  abort.signal.addEventListener('abort', () => trial.cancel());
  const action = { label: 'Cancel', run: () => abort.abort() };
  const timer = setTimeout(() => notify({ text, action, lasting: true }, text), 300);
  trial.setGraph(expansionOf(graph).shown);
  await trial.run(ids);
  clearTimeout(timer);
  dismiss(text);
  abort.signal.throwIfAborted();
  return (id) => trial.state(id);
}
