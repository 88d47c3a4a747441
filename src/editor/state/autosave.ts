// Saves the open graph as it changes. A tab writes only to a workspace that it holds the lock on and that nobody has
// changed since it last looked; otherwise it goes on in a copy, so two tabs never overwrite each other. A tab with
// no changes of its own takes up those of the others.

import { signal } from '@preact/signals-core';
import * as z from 'zod/mini';
import { registry } from '../../nodes/registry.ts';
import { filesOf } from '../../runtime/documents/files.ts';
import { parseGraph, serializeGraph } from '../../runtime/documents/graph-file.ts';
import type { Graph } from '../../runtime/graph/graph.ts';
import { History } from '../edits/history.ts';
import { askOnceToLast } from '../keeping/lasting.ts';
import {
  amendWorkspace,
  fault,
  isUnsaved,
  lacksFileOf,
  listWorkspaces,
  releaseFiles,
  saveWorkspace,
  secureFiles,
  storedWorkspace,
  type Workspace,
} from '../keeping/library.ts';
import { lockForWriting, markOpen, onPossibleLoss, type Unlock } from '../keeping/tabs.ts';
import { historyOf, stepsOf } from '../keeping/undo.ts';
import { storedValue } from '../keeping/web-storage.ts';
import { follow, tracked } from '../reactive/tracked.ts';
import { attempt, dismiss, notify } from '../widgets/notices.ts';
import { editor } from './editor.ts';

/** This tab's own state. It is written at once, so a reload cannot outrun it as it can the database. */
const draft = storedValue('sessionStorage', 'draft', z.object({ id: z.string(), base: z.string(), text: z.string() }));

/** A workspace that this tab has open. */
class Work {
  @tracked id: string;
  @tracked text: string;
  /** The text that the database is thought to hold. */
  base: string;
  graph: Graph;
  unlock?: Unlock;
  unmark?: Unlock;

  constructor(
    id: string,
    base: string,
    readonly history: History<Graph>,
  ) {
    [this.id, this.base, this.graph, this.text] = [id, base, history.present, serializeGraph(history.present)];
  }
}

const open = signal<Work>();
const pending = signal(0);
let saving = Promise.resolve();

const newId = (): string => crypto.getRandomValues(new Uint32Array(2)).join('-');

async function take(work: Work): Promise<void> {
  work.unmark ??= await markOpen(work.id);
  work.unlock ??= await lockForWriting(work.id);
}

function leave(work: Work): void {
  work.unlock?.();
  work.unmark?.();
  work.unlock = work.unmark = undefined;
}

function writeDraft(): void {
  const work = open.value;
  if (work) draft.write({ id: work.id, base: work.base, text: work.text });
}

/** Takes up what another tab has saved, as a step that can be undone. */
function catchUp(work: Work, { text }: Workspace): void {
  if (work !== open.value || work.text !== work.base) return;
  const graph = parseGraph(text, registry);
  work.base = text;
  editor.editDocument(graph);
  notify({ text: 'This workspace was changed in another tab, and is now as it was left there.' });
}

async function save(work: Work): Promise<void> {
  const [{ text, graph }, steps] = [work, stepsOf(work.history)];
  const record = () => ({ id: work.id, title: graph.title, text, ...steps, savedAt: Date.now() });
  await take(work);
  if (text === work.base && !isUnsaved(work.id)) {
    const stored = await storedWorkspace(work.id);
    if (stored && stored.text !== text) attempt(() => catchUp(work, stored));
    // The site's data may have been cleared, or a tab that could not see this one may have deleted it.
    else if (!stored || stored.isDeleted) await saveWorkspace(record(), text);
    return;
  }
  if (!work.unlock || !(await saveWorkspace(record(), work.base))) {
    leave(work);
    work.id = newId();
    await take(work);
    await saveWorkspace(record(), '');
    notify({ text: 'Another tab has this workspace, so your changes here are kept in a copy of it.' });
  }
  if (!isUnsaved(work.id)) work.base = text;
  writeDraft();
}

/** `afresh` also tries the files that the database has refused, which is too slow for every edit. */
function queueSave(work: Work, afresh = false): void {
  writeDraft();
  pending.value++;
  saving = saving.then(async () => {
    await save(work);
    await secureFiles(filesOf(work.graph, registry), afresh);
    pending.value--;
  });
}

function begin(id: string, base: string, history: History<Graph>): void {
  const before = open.value;
  saving = saving.then(() => {
    if (before) leave(before);
    releaseFiles(filesOf(history.present, registry));
  });
  open.value = new Work(id, base, history);
  queueSave(open.value);
  editor.open(history);
}

function saveEdit(graph: Graph): void {
  const work = open.value;
  if (!work || work.graph === graph) return;
  [work.graph, work.text] = [graph, serializeGraph(graph)];
  queueSave(work);
  askOnceToLast();
}

follow(() => editor.document, saveEdit);
onPossibleLoss(() => open.value && queueSave(open.value, true));

export function saveState(): 'saving' | 'saved' | 'unsaved' {
  const work = open.value;
  if (work && (isUnsaved(work.id) || lacksFileOf(work.text))) return 'unsaved';
  return !work || pending.value > 0 ? 'saving' : 'saved';
}

function warnOfFault(reason: string | undefined): void {
  if (reason === undefined) return dismiss('unsaved');
  const text = `The browser is not keeping your work: ${reason}. Save a bundle before you close this tab.`;
  notify({ text, tone: 'warn', lasting: true }, 'unsaved');
}

follow(() => (saveState() === 'unsaved' ? fault.value : undefined), warnOfFault);

/** Keeps a picture of the open workspace's part, to tell it by. */
export function keepPicture(picture: string): void {
  const work = open.value;
  saving = saving.then(() => work?.unlock && amendWorkspace(work.id, { picture }));
}

export const isOpen = (workspace: Workspace): boolean => workspace.id === open.value?.id;

export async function savedWorkspaces(): Promise<Workspace[]> {
  await saving;
  return listWorkspaces();
}

export function reopen(workspace: Workspace): void {
  begin(workspace.id, workspace.base ?? workspace.text, historyOf(workspace));
}

/** Gives a workspace's graph another title. */
export async function rename(workspace: Workspace, title: string): Promise<void> {
  if (isOpen(workspace)) return editor.editDocument({ ...editor.document, title });
  const { id, savedAt, text, base = text, past = [] } = workspace;
  const renamed = serializeGraph({ ...parseGraph(text, registry), title });
  await saveWorkspace({ id, title, text: renamed, past: [...past, text], future: [], savedAt }, base);
}

/** Opens a graph in a workspace of its own, or in the one that holds exactly that graph already. */
export async function openAsWorkspace(graph: Graph): Promise<void> {
  const text = serializeGraph(graph);
  const twin = (await savedWorkspaces()).find((workspace) => workspace.text === text && !workspace.isDeleted);
  if (twin) reopen(twin);
  else begin(newId(), '', new History(graph));
}

/** Opens the workspace that this tab had before a reload, or else the newest. Returns whether there was any. */
export async function resume(): Promise<boolean> {
  const own = draft.read();
  const stored = own ? await storedWorkspace(own.id) : (await listWorkspaces()).find(({ isDeleted }) => !isDeleted);
  if (stored && (!own || [own.base, stored.text].includes(own.text))) reopen(stored);
  else if (own) {
    // The reload came before the database had taken the last edit.
    const past = stored ? [...(stored.past ?? []), stored.text] : [];
    begin(own.id, own.base, historyOf({ text: own.text, past }));
  }
  return (stored ?? own) !== undefined;
}
