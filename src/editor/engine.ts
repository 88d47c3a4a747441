import { registry } from '../nodes/registry.ts';
import { Cache } from '../runtime/cache/cache.ts';
import { idbStore } from '../runtime/cache/idb-store.ts';
import { Executor } from '../runtime/executor.ts';
import type { Graph } from '../runtime/graph.ts';
import { Pool } from '../runtime/pool/pool.ts';
import { browserWorkers } from '../runtime/pool/spawn.browser.ts';
import type { NodeState } from '../runtime/task.ts';
import { expansionOf } from './expansion.ts';
import { inputFiles } from './keeping/inputs.ts';
import { storageFault } from './keeping/storage-fault.ts';
import { notify } from './notices.ts';
import { followRun } from './pacing.ts';
import { announce, releaseDrawing } from './signal.ts';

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
export const executor = new Executor(registry, services);

/** Runs some nodes of a graph that is not yet the open one. Their results stay in the cache. */
export async function tryOut(graph: Graph, ids: readonly string[]): Promise<(id: string) => NodeState> {
  const trial = new Executor(registry, services);
  trial.setGraph(expansionOf(graph).shown);
  await trial.run(ids);
  return (id) => trial.state(id);
}

followRun(executor, () => {
  releaseDrawing();
  announce();
});
