// Saves the open graph as it changes. A tab writes only to a workspace that it holds the lock on and that nobody has
// changed since it last looked; otherwise it goes on in a copy, so two tabs never overwrite each other.

import { signal } from '@preact/signals-core';
import * as z from 'zod/mini';
import { registry } from '../../nodes/registry.ts';
import { filesOf } from '../../runtime/documents/files.ts';
import { parseGraph, serializeGraph } from '../../runtime/documents/graph-file.ts';
import type { Graph } from '../../runtime/graph/graph.ts';
import { askOnceToLast } from '../keeping/lasting.ts';
import {
  isStored,
  isUnsaved,
  lacksFileOf,
  listWorkspaces,
  releaseFiles,
  saveWorkspace,
  secureFiles,
  type Workspace,
} from '../keeping/library.ts';
import { lockForWriting, markOpen, onPossibleLoss, type Unlock } from '../keeping/tabs.ts';
import { storedValue } from '../keeping/web-storage.ts';
import { follow, tracked } from '../reactive/tracked.ts';
import { notify } from '../widgets/notices.ts';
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

  constructor(id: string, base: string, graph: Graph) {
    [this.id, this.base, this.graph, this.text] = [id, base, graph, serializeGraph(graph)];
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

async function save(work: Work): Promise<void> {
  const { text, graph } = work;
  const record = () => ({ id: work.id, title: graph.title, text, savedAt: Date.now() });
  await take(work);
  if (text === work.base) {
    // The site's data may have been cleared, or a tab that could not see this one may have deleted it.
    if (!(await isStored(work.id))) await saveWorkspace(record(), text);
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

function begin(id: string, base: string, graph: Graph): void {
  const before = open.value;
  saving = saving.then(() => {
    if (before) leave(before);
    releaseFiles(filesOf(graph, registry));
  });
  open.value = new Work(id, base, graph);
  queueSave(open.value);
  editor.open(graph);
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

export const isOpen = (workspace: Workspace): boolean => workspace.id === open.value?.id;

export async function savedWorkspaces(): Promise<Workspace[]> {
  await saving;
  return listWorkspaces();
}

export function reopen({ id, text }: Workspace): void {
  begin(id, text, parseGraph(text, registry));
}

/** Opens a graph in a workspace of its own, or in the one that holds exactly that graph already. */
export async function openAsWorkspace(graph: Graph): Promise<void> {
  const text = serializeGraph(graph);
  const twin = (await savedWorkspaces()).find((workspace) => workspace.text === text);
  begin(twin?.id ?? newId(), twin ? text : '', graph);
}

/** Opens what this tab had before a reload, or else the newest workspace. Returns whether there was any. */
export async function resume(): Promise<boolean> {
  const own = draft.read();
  const last = own ?? (await listWorkspaces()).map(({ id, text }) => ({ id, text, base: text })).at(0);
  if (last) begin(last.id, last.base, parseGraph(last.text, registry));
  return last !== undefined;
}
