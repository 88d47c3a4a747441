import { registry as builtIn } from '../nodes/registry.ts';
import { Cache } from '../runtime/cache/cache.ts';
import { folderStore } from '../runtime/cache/folder-store.node.ts';
import { Executor } from '../runtime/executor.ts';
import { runInline, type Runner } from '../runtime/job.ts';
import { type NodeType, type Registry, registryOf } from '../runtime/node.ts';
import type { FileRef } from '../runtime/params.ts';
import { confinedWorker } from '../runtime/pool/confined.node.ts';
import { Pool } from '../runtime/pool/pool.ts';
import { nodeWorkers } from '../runtime/pool/spawn.node.ts';
import { LocalFiles } from './local-files.ts';
import { addressSpace, usableCores, usableMemory } from './machine-limits.ts';

export interface HostOptions {
  /** Keeps results in this folder. Without it they stay in memory. */
  readonly cacheDir?: string;
  /** By default one for each core that may be used, up to 16. */
  readonly threads?: number;
  /** Your own nodes. They run on the calling thread. */
  readonly nodes?: readonly NodeType[];
}

/** An executor with what it needs on Node: workers, a cache folder and local files. */
export class Host {
  readonly registry: Registry;
  readonly files = new LocalFiles();
  /** The paths of the graph files and bundles that were opened. */
  readonly documents = new Set<string>();
  /** The data that a command's graphs name, whether or not it is read from a path. */
  readonly named = new Map<string, FileRef>();
  /** The paths that a command has said it will write. */
  readonly outputs: string[] = [];
  readonly executor: Executor;
  readonly #cache: Cache;
  readonly #pool: Pool;

  constructor(
    { cacheDir, threads = Math.min(16, usableCores()), nodes = [] }: HostOptions,
    onStoreError?: (error: unknown) => void,
  ) {
    if (!Number.isInteger(threads) || threads < 1)
      throw new RangeError(`threads must be a whole number from 1, not ${threads}.`);
    this.registry = registryOf([...builtIn.values(), ...nodes]);
    const [memory, space, script] = [usableMemory(), addressSpace(), new URL('./worker.js', import.meta.url)];
    const workers =
      space === Infinity
        ? { spawn: nodeWorkers(script), threads }
        : { spawn: confinedWorker(script, threads, space), threads: 1 };
    this.#pool = new Pool({ ...workers, memoryBytes: memory / 2 });
    this.#pool.warmUp();
    const store = cacheDir === undefined ? undefined : folderStore(cacheDir);
    this.#cache = new Cache({ store, memoryBytes: Math.min(2 ** 30, memory / 8), onStoreError });
    const runner: Runner = (type, ...rest) => (builtIn.has(type.type) ? this.#pool.run : runInline)(type, ...rest);
    this.executor = new Executor(this.registry, { cache: this.#cache, runner, files: this.files.source });
  }

  async close(): Promise<void> {
    this.executor.cancel();
    this.#pool.close();
    await this.#cache.flush();
  }
}
