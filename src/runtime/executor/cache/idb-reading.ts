import type { IDBPDatabase, IDBPObjectStore, StoreNames } from 'idb';

/** idb's own `db.get` leaves its transaction's promise unhandled, which rejects when the site's data is cleared. */
export async function readIn<Schema, Name extends StoreNames<Schema>, T>(
  db: IDBPDatabase<Schema>,
  name: Name,
  read: (store: IDBPObjectStore<Schema, [Name], Name>) => Promise<T>,
): Promise<T> {
  const reading = db.transaction(name);
  return (await Promise.all([read(reading.objectStore(name)), reading.done]))[0];
}
