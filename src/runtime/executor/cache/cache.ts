import type { Value } from '../../../kernels/values.ts';
import type { Report } from '../../node.ts';
import { byteSizeOf } from '../arrays.ts';
import type { Result } from '../job.ts';
import { decodeEntry, encodeEntry } from './codec.ts';

/** Bytes that outlive the process or page. A store bounds its own size, and any of its calls may fail. */
export interface Store {
  get(name: string): Promise<Uint8Array<ArrayBuffer> | undefined>;
  put(name: string, bytes: Uint8Array<ArrayBuffer>): Promise<void>;
  size(): Promise<number>;
  clear(): Promise<void>;
}

export interface CacheOptions {
  readonly store?: Store;
  readonly memoryBytes?: number;
  /** Hears of a store that cannot be written. The cache goes on from memory. */
  readonly onStoreError?: (error: unknown) => void;
}

const ENTRY_OVERHEAD = 1024;

/** Results by key: in memory, least recently used first out, in front of an optional store. */
export class Cache {
  readonly #options: CacheOptions;
  readonly #memory = new Map<string, { item: unknown; bytes: number }>();
  readonly #writes = new Set<Promise<void>>();
  #bytes = 0;

  constructor(options: CacheOptions = {}) {
    this.#options = options;
  }

  report(key: string): Promise<Report | undefined> {
    return this.#get(key) as Promise<Report | undefined>;
  }

  /** The cache's own value: copy it before anything can change it. */
  value(key: string, port: string): Promise<Value | undefined> {
    return this.#get(`${key}.${port}`) as Promise<Value | undefined>;
  }

  put(key: string, { outputs, report }: Result, memoryOnly = false): void {
    const values = Object.entries(outputs).map(([port, value]): [string, unknown] => [`${key}.${port}`, value]);
    this.#remember([...values, [key, report]]);
    const write = this.#save([...(memoryOnly ? [] : values), [key, report]]).finally(() => this.#writes.delete(write));
    this.#writes.add(write);
  }

  /** Resolves when all that was put has reached the store. */
  async flush(): Promise<void> {
    await Promise.all(this.#writes);
  }

  async size(): Promise<{ memory: number; stored: number }> {
    return { memory: this.#bytes, stored: (await this.#options.store?.size().catch(() => 0)) ?? 0 };
  }

  async clear(): Promise<void> {
    await this.flush();
    this.#memory.clear();
    this.#bytes = 0;
    await this.#options.store?.clear().catch((error: unknown) => this.#options.onStoreError?.(error));
  }

  async #get(name: string): Promise<unknown> {
    const stored = this.#memory.has(name) ? undefined : await this.#load(name);
    const item = this.#memory.get(name)?.item ?? stored;
    if (item !== undefined) this.#remember([[name, item]]);
    return item;
  }

  async #load(name: string): Promise<unknown> {
    try {
      const bytes = await this.#options.store?.get(name);
      return bytes && decodeEntry(bytes);
    } catch {
      // Unreadable or damaged is as good as absent: the result is computed again and replaces it.
      return undefined;
    }
  }

  async #save(entries: [string, unknown][]): Promise<void> {
    const { store, onStoreError } = this.#options;
    if (!store) return;
    // Lets the next node start before this thread spends time on encoding.
    await new Promise((resolve) => setTimeout(resolve));
    try {
      for (const [name, item] of entries) await store.put(name, encodeEntry(item));
    } catch (error) {
      onStoreError?.(error);
    }
  }

  // The newest entries stay even when they alone are over the budget: something is about to use them.
  #remember(entries: [string, unknown][]): void {
    for (const [name, item] of entries) {
      const bytes = byteSizeOf(item) + ENTRY_OVERHEAD;
      this.#forget(name);
      this.#memory.set(name, { item, bytes });
      this.#bytes += bytes;
    }
    for (const name of this.#memory.keys()) {
      if (this.#bytes <= (this.#options.memoryBytes ?? 2 ** 30) || name === entries[0][0]) break;
      this.#forget(name);
    }
  }

  #forget(name: string): void {
    this.#bytes -= this.#memory.get(name)?.bytes ?? 0;
    this.#memory.delete(name);
  }
}
