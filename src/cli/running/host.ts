import { registry as builtIn } from '../../nodes/registry.ts';
import { Cache } from '../../runtime/executor/cache/cache.ts';
import { folderStore } from '../../runtime/executor/cache/folder-store.node.ts';
import { Executor } from '../../runtime/executor/executor.ts';
import { runInline, type Runner } from '../../runtime/executor/job.ts';
import { type NodeType, type Registry, registryOf } from '../../runtime/node.ts';
import type { FileRef } from '../../runtime/params.ts';
import { LocalFiles } from '../files/local-files.ts';
import { usableMemory } from './machine-limits.ts';
import { startWorkers, type Workers } from './workers.ts';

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
  readonly #workers: Workers;

  constructor(
    { cacheDir, threads, nodes = [] }: HostOptions,
    workers?: Workers,
    onStoreError?: (error: unknown) => void,
  ) {
    this.registry = registryOf([...builtIn.values(), ...nodes]);
    this.#workers = workers ?? startWorkers(threads);
    const store = cacheDir === undefined ? undefined : folderStore(cacheDir);
    this.#cache = new Cache({ store, memoryBytes: Math.min(2 ** 30, usableMemory() / 8), onStoreError });
    const runner: Runner = (type, ...rest) => (builtIn.has(type.type) ? this.#workers.run : runInline)(type, ...rest);
    this.executor = new Executor(this.registry, { cache: this.#cache, runner, files: this.files.source });
  }

  async close(): Promise<void> {
    this.executor.cancel();
    this.#workers.close();
    await this.#cache.flush();
  }
}
