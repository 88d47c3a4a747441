import { type DBSchema, type IDBPDatabase, openDB } from 'idb';
import type { Store } from './cache.ts';
import { overflowOf, totalBytes, type Usage } from './eviction.ts';
import { readIn } from './idb-reading.ts';

interface Schema extends DBSchema {
  entries: { key: string; value: Uint8Array<ArrayBuffer> | Blob };
  usage: { key: string; value: Usage };
}

/** A private window of Chromium takes no value over 127 MiB, but a blob of any size. */
const MOST_PLAIN_BYTES = 2 ** 26;

/** A store in IndexedDB. It has a database to itself, so that evicting or clearing it cannot touch a user's work. */
export function idbStore(database = 'porosheet-cache', mostBytes = 2 ** 30): Store {
  let opening: Promise<IDBPDatabase<Schema>> | undefined;

  // Known here, so that a miss does not wait for the database. What another tab stores later is just computed again.
  let names: Promise<Set<string>> | undefined;

  async function open(): Promise<IDBPDatabase<Schema>> {
    opening ??= openDB<Schema>(database, 1, {
      upgrade(db) {
        db.createObjectStore('entries');
        db.createObjectStore('usage', { keyPath: 'name' });
      },
      blocking() {
        void opening?.then((db) => db.close());
        opening = undefined;
      },
      terminated: () => (opening = undefined),
    });
    return opening;
  }

  async function trimTo(bytes: number): Promise<void> {
    const db = await open();
    const evicted = overflowOf(await readIn(db, 'usage', (store) => store.getAll()), bytes).map(({ name }) => name);
    if (evicted.length === 0) return;
    const change = db.transaction(['entries', 'usage'], 'readwrite');
    const removals = evicted.flatMap((name) => [
      change.objectStore('entries').delete(name),
      change.objectStore('usage').delete(name),
    ]);
    await Promise.all([...removals, change.done]);
  }

  async function write(name: string, bytes: Uint8Array<ArrayBuffer>): Promise<void> {
    const change = (await open()).transaction(['entries', 'usage'], 'readwrite', { durability: 'relaxed' });
    const usage = { name, bytes: bytes.length, usedAt: Date.now() };
    await Promise.all([
      change.objectStore('entries').put(bytes.length > MOST_PLAIN_BYTES ? new Blob([bytes]) : bytes, name),
      change.objectStore('usage').put(usage),
      change.done,
    ]);
  }

  const size = async () => totalBytes(await readIn(await open(), 'usage', (store) => store.getAll()));

  return {
    async get(name) {
      names ??= open().then(async (db) => new Set(await readIn(db, 'usage', (store) => store.getAllKeys())));
      if (!(await names).has(name)) return undefined;
      const db = await open();
      const entry = await readIn(db, 'entries', (store) => store.get(name));
      const bytes = entry instanceof Blob ? new Uint8Array(await entry.arrayBuffer()) : entry;
      if (bytes) db.put('usage', { name, bytes: bytes.length, usedAt: Date.now() }).catch(() => {});
      return bytes;
    },
    async put(name, bytes) {
      if (bytes.length > mostBytes / 4) return;
      try {
        await write(name, bytes);
      } catch {
        // The browser's quota may be below ours, and the user's own work needs room in it too.
        await trimTo((await size()) / 2);
        await write(name, bytes);
      }
      (await names)?.add(name);
      await trimTo(mostBytes);
    },
    size,
    clear: () => trimTo(-1),
  };
}
