// The user's graphs and input files, in a database apart from the cache, so that nothing ever evicts them.

import { type DBSchema, type IDBPDatabase, openDB } from 'idb';
import { InputError } from '../../kernels/support/errors.ts';
import { idbStore } from '../../runtime/executor/cache/idb-store.ts';
import type { FileRef } from '../../runtime/params.ts';
import { TrackedMap } from '../reactive/tracked.ts';
import { dismiss, notify } from '../widgets/notices.ts';
import { askOnceToLast } from './lasting.ts';
import { isFull, storageFault } from './storage-fault.ts';
import { ifUnused, tellOfLoss } from './tabs.ts';

export interface Workspace {
  readonly id: string;
  readonly title: string;
  /** The graph file. */
  readonly text: string;
  readonly savedAt: number;
}

interface Schema extends DBSchema {
  workspaces: { key: string; value: Workspace };
  files: { key: string; value: Blob };
}

// What the database has not taken is held for as long as the page lives.
const unsaved = { workspaces: new TrackedMap<string, Workspace>(), files: new TrackedMap<string, Blob>() };
/** The files that the open workspace has used. A blob stays readable even if another tab deletes its record. */
const inHand = new Map<string, Blob>();
const results = idbStore();
let opening: Promise<IDBPDatabase<Schema>> | undefined;
let warned = false;

/** While the browser is clearing the site's data, opening fails for a moment. */
const [REOPENINGS, REOPEN_AFTER_MS] = [8, 250];

function reconnect(): void {
  opening = connect(REOPENINGS);
  tellOfLoss();
}

async function connect(retries: number): Promise<IDBPDatabase<Schema>> {
  try {
    return await openDB<Schema>('porosheet-work', 1, {
      upgrade(db) {
        db.createObjectStore('workspaces', { keyPath: 'id' });
        db.createObjectStore('files');
      },
      blocking: () => void opening?.then((db) => db.close()).then(reconnect),
      terminated: reconnect,
    });
  } catch (error) {
    if (retries === 0) throw error;
    await new Promise((resolve) => setTimeout(resolve, REOPEN_AFTER_MS));
    return connect(retries - 1);
  }
}

async function withDatabase<T>(use: (db: IDBPDatabase<Schema>) => Promise<T>): Promise<T | undefined> {
  try {
    opening ??= connect(0);
    const db = await opening;
    return await use(db).catch(async (error: unknown) => {
      if (!isFull(error)) throw error;
      // The cache shares the quota, and can be made again.
      await results.clear();
      return use(db);
    });
  } catch (error) {
    const text = `The browser is not keeping your work: ${storageFault(error)}. Save a bundle before you close this tab.`;
    if (!warned) notify({ text, tone: 'warn', lasting: true });
    warned = true;
    return undefined;
  }
}

/** Whether the database failed to take the latest state of a workspace. */
export const isUnsaved = (id: string): boolean => unsaved.workspaces.all.has(id);

/** Whether it failed to take an input file that a graph file names. */
export const lacksFileOf = (text: string): boolean => [...unsaved.files.all.keys()].some((hash) => text.includes(hash));

/** Newest first. */
export async function listWorkspaces(): Promise<Workspace[]> {
  const stored = (await withDatabase((db) => db.getAll('workspaces'))) ?? [];
  const all = [...stored.filter(({ id }) => !unsaved.workspaces.all.has(id)), ...unsaved.workspaces.all.values()];
  return all.sort((a, b) => b.savedAt - a.savedAt);
}

export async function isStored(id: string): Promise<boolean> {
  return (await withDatabase((db) => db.count('workspaces', id))) === 1;
}

/** Saves a workspace, unless the stored one is no longer the text it was based on. Returns false in that case. */
export async function saveWorkspace(workspace: Workspace, base: string): Promise<boolean> {
  const saved = await withDatabase(async (db) => {
    const { store, done } = db.transaction('workspaces', 'readwrite');
    const write = async (): Promise<boolean> => {
      const stored = (await store.get(workspace.id))?.text ?? base;
      if (stored !== base && stored !== workspace.text) return false;
      await store.put(workspace);
      return true;
    };
    return (await Promise.all([write(), done]))[0];
  });
  if (saved === undefined) unsaved.workspaces.set(workspace.id, workspace);
  else unsaved.workspaces.delete(workspace.id);
  return saved ?? true;
}

/** In one transaction, so that no tab can save a use of a file between the look and the deletion. */
async function erase(db: IDBPDatabase<Schema>, id: string, inUse: ReadonlySet<string>): Promise<void> {
  const change = db.transaction(['workspaces', 'files'], 'readwrite');
  const [workspaces, files] = [change.objectStore('workspaces'), change.objectStore('files')];
  const remove = async (): Promise<void> => {
    await workspaces.delete(id);
    const others = [...(await workspaces.getAll()), ...unsaved.workspaces.all.values()];
    for (const hash of await files.getAllKeys()) {
      if (!inUse.has(hash) && !others.some(({ text }) => text.includes(hash))) await files.delete(hash);
    }
  };
  await Promise.all([remove(), change.done]);
}

/** Deletes a workspace that no tab has open, and each input file that neither another workspace nor `inUse` names. */
export async function deleteWorkspace({ id, title }: Workspace, inUse: ReadonlySet<string>): Promise<void> {
  const isDeleted = await ifUnused(id, async () => {
    unsaved.workspaces.delete(id);
    await withDatabase((db) => erase(db, id, inUse));
  });
  if (!isDeleted) throw new InputError(`"${title || 'Untitled'}" is open in another tab. Close it there first.`);
  tellOfLoss();
}

export async function saveFile(hash: string, blob: Blob): Promise<void> {
  askOnceToLast();
  inHand.set(hash, blob);
  if (await withDatabase((db) => db.put('files', blob, hash))) unsaved.files.delete(hash);
  else unsaved.files.set(hash, blob);
  dismiss('cleared');
}

export async function savedFile(hash: string): Promise<Blob | undefined> {
  return unsaved.files.all.get(hash) ?? (await withDatabase((db) => db.get('files', hash))) ?? inHand.get(hash);
}

async function restoreFile({ hash, name }: FileRef, blob: Blob): Promise<void> {
  // Clearing the site's data also takes what is behind a blob that came from the database.
  if (
    await blob
      .slice(0, 1)
      .arrayBuffer()
      .catch(() => undefined)
  )
    return saveFile(hash, blob);
  const text = `"${name}" was cleared from the browser's storage. Drop it here again.`;
  if (!unsaved.files.all.has(hash)) notify({ text, tone: 'warn', lasting: true }, 'cleared');
  unsaved.files.set(hash, blob);
}

/** Takes the open graph's files in hand, and stores again any that has gone from the database. */
export async function secureFiles(files: readonly FileRef[], retryRefused: boolean): Promise<void> {
  if (files.length === 0) return;
  const stored = new Set(await withDatabase((db) => db.getAllKeys('files')));
  for (const file of files) {
    const { hash } = file;
    const blob = inHand.get(hash) ?? (stored.has(hash) ? await savedFile(hash) : unsaved.files.all.get(hash));
    if (!blob) continue;
    inHand.set(hash, blob);
    if (!stored.has(hash) && (retryRefused || !unsaved.files.all.has(hash))) await restoreFile(file, blob);
  }
}

export function releaseFiles(except: readonly FileRef[]): void {
  const kept = new Set(except.map(({ hash }) => hash));
  for (const hash of inHand.keys()) if (!kept.has(hash)) inHand.delete(hash);
}
