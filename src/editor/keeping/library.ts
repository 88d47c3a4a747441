// The user's graphs and input files, in a database apart from the cache, so that nothing ever evicts them.

import { signal } from '@preact/signals-core';
import { type DBSchema, type IDBPDatabase, openDB } from 'idb';
import { InputError } from '../../kernels/support/errors.ts';
import { readIn } from '../../runtime/executor/cache/idb-reading.ts';
import { idbStore } from '../../runtime/executor/cache/idb-store.ts';
import type { FileRef } from '../../runtime/params.ts';
import { TrackedMap } from '../reactive/tracked.ts';
import { dismiss, notify } from '../widgets/notices.ts';
import { askOnceToLast } from './lasting.ts';
import { isFull, storageFault } from './storage-fault.ts';
import { ifUnused, tellOfLoss } from './tabs.ts';
import type { Steps } from './undo.ts';

export interface Workspace extends Steps {
  readonly id: string;
  readonly title: string;
  /** The graph file. */
  readonly text: string;
  readonly savedAt: number;
  readonly createdAt?: number;
  /** Its part as it was last drawn, as a data address. */
  readonly picture?: string;
  /** It can be restored until the bin is emptied. */
  readonly isDeleted?: boolean;
  /** Only while the database refuses it: the text that the database holds instead. */
  readonly base?: string;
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

/** Why the database last failed. */
export const fault = signal<string>();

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
    fault.value = storageFault(error);
    return undefined;
  }
}

/** Whether the database failed to take the latest state of a workspace. */
export const isUnsaved = (id: string): boolean => unsaved.workspaces.all.has(id);

/** Whether it failed to take an input file that a graph file names. */
export const lacksFileOf = (text: string): boolean => [...unsaved.files.all.keys()].some((hash) => text.includes(hash));

/** Newest first, the deleted too. */
export async function listWorkspaces(): Promise<Workspace[]> {
  const stored = (await withDatabase((db) => readIn(db, 'workspaces', (store) => store.getAll()))) ?? [];
  const all = [...stored.filter(({ id }) => !unsaved.workspaces.all.has(id)), ...unsaved.workspaces.all.values()];
  return all.sort((a, b) => b.savedAt - a.savedAt);
}

export async function storedWorkspace(id: string): Promise<Workspace | undefined> {
  return withDatabase((db) => readIn(db, 'workspaces', (store) => store.get(id)));
}

/** Reads and writes a record in one transaction. Gives whether `change` gave one, or nothing if the database failed. */
function rewrite(id: string, change: (stored?: Workspace) => Workspace | undefined): Promise<boolean | undefined> {
  return withDatabase(async (db) => {
    const { store, done } = db.transaction('workspaces', 'readwrite');
    const write = async (): Promise<boolean> => {
      const next = change(await store.get(id));
      if (next) await store.put(next);
      return next !== undefined;
    };
    return (await Promise.all([write(), done]))[0];
  });
}

/** Saves a workspace, unless the stored one is no longer the text it was based on. Returns false in that case. */
export async function saveWorkspace(workspace: Workspace, base: string): Promise<boolean> {
  const saved = await rewrite(workspace.id, (stored) => {
    if (stored && stored.text !== base && stored.text !== workspace.text) return undefined;
    const createdAt = stored?.createdAt ?? (stored ?? workspace).savedAt;
    return { ...stored, ...workspace, createdAt, isDeleted: false, base: undefined };
  });
  if (saved === undefined) unsaved.workspaces.set(workspace.id, { ...workspace, base });
  else unsaved.workspaces.delete(workspace.id);
  return saved ?? true;
}

/** Changes what is kept beside a workspace's graph. */
export async function amendWorkspace(id: string, change: Pick<Workspace, 'picture' | 'isDeleted'>): Promise<void> {
  const held = unsaved.workspaces.all.get(id);
  if (held) unsaved.workspaces.set(id, { ...held, ...change });
  await rewrite(id, (stored) => stored && { ...stored, ...change });
}

/** Puts a workspace that no tab has open into the bin. */
export async function deleteWorkspace({ id, title, text, savedAt }: Workspace): Promise<void> {
  const isDeleted = await ifUnused(id, async () => {
    // A full database may refuse even this mark, and emptying the bin is the way to make room.
    if ((await rewrite(id, (stored) => stored && { ...stored, isDeleted: true })) === undefined || isUnsaved(id))
      unsaved.workspaces.set(id, {
        id,
        title,
        text,
        savedAt,
        base: text,
        ...unsaved.workspaces.all.get(id),
        isDeleted: true,
      });
  });
  if (!isDeleted) throw new InputError(`"${title || 'Untitled'}" is open in another tab. Close it there first.`);
  tellOfLoss();
}

/** In one transaction, so that no tab can save a use of a file between the look and the deletion. */
async function erase(db: IDBPDatabase<Schema>, refused: readonly string[], inUse: ReadonlySet<string>): Promise<void> {
  const change = db.transaction(['workspaces', 'files'], 'readwrite');
  const [workspaces, files] = [change.objectStore('workspaces'), change.objectStore('files')];
  const remove = async (): Promise<void> => {
    for (const { id, isDeleted } of await workspaces.getAll())
      if (isDeleted || refused.includes(id)) await workspaces.delete(id);
    const others = [...(await workspaces.getAll()), ...unsaved.workspaces.all.values()];
    const texts = others.flatMap(({ text, past = [], future = [] }) => [text, ...past, ...future]);
    const named = new Set(texts.flatMap((text) => text.match(/\b[\da-f]{64}\b/g) ?? []));
    for (const hash of await files.getAllKeys()) if (!inUse.has(hash) && !named.has(hash)) await files.delete(hash);
  };
  await Promise.all([remove(), change.done]);
}

/** Erases the deleted workspaces, and each input file that neither another workspace, its undo nor `inUse` names. */
export async function emptyBin(inUse: ReadonlySet<string>): Promise<void> {
  const refused = [...unsaved.workspaces.all.values()].flatMap(({ id, isDeleted }) => (isDeleted ? id : []));
  for (const id of refused) unsaved.workspaces.delete(id);
  await withDatabase((db) => erase(db, refused, inUse));
  tellOfLoss();
}

/** Makes a file readable without storing it, for as long as the workspace is open. */
export function holdFile(hash: string, blob: Blob): void {
  inHand.set(hash, blob);
  if (unsaved.files.all.has(hash)) unsaved.files.set(hash, blob);
}

export async function saveFile(hash: string, blob: Blob): Promise<void> {
  askOnceToLast();
  holdFile(hash, blob);
  if (await withDatabase((db) => db.put('files', blob, hash))) unsaved.files.delete(hash);
  else unsaved.files.set(hash, blob);
  dismiss('cleared');
}

export async function savedFile(hash: string): Promise<Blob | undefined> {
  return (
    unsaved.files.all.get(hash) ??
    (await withDatabase((db) => readIn(db, 'files', (store) => store.get(hash)))) ??
    inHand.get(hash)
  );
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
  const stored = new Set(await withDatabase((db) => readIn(db, 'files', (store) => store.getAllKeys())));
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
