// Saves the open graph as it changes. A tab writes only to a workspace that it holds the lock on and that nobody has
// changed since it last looked; otherwise it goes on in a copy, so two tabs never overwrite each other.
import * as z from 'zod/mini';
import { registry } from '../../nodes/registry.ts';
import { filesOf } from '../../runtime/files.ts';
import { parseGraph, serializeGraph } from '../../runtime/graph-file.ts';
import type { Graph } from '../../runtime/graph.ts';
import { editor } from '../editor.ts';
import { notify } from '../notices.ts';
import { announce, onAnnounce } from '../signal.ts';
import { askOnceToLast } from './lasting.ts';
import {
  isStored,
  isUnsaved,
  lacksFileOf,
  listWorkspaces,
  releaseFiles,
  saveWorkspace,
  secureFiles,
  type Workspace,
} from './library.ts';
import { lockForWriting, markOpen, onPossibleLoss, type Unlock } from './tabs.ts';
import { storedValue } from './web-storage.ts';

/** This tab's own state. It is written at once, so a reload cannot outrun it as it can the database. */
const draft = storedValue('sessionStorage', 'draft', z.object({ id: z.string(), base: z.string(), text: z.string() }));

interface Open {
  id: string;
  /** The text that the database is thought to hold. */
  base: string;
  text: string;
  graph: Graph;
  unlock?: Unlock;
  unmark?: Unlock;
}

let open: Open | undefined;
let saving = Promise.resolve();
let pending = 0;

const newId = (): string => crypto.getRandomValues(new Uint32Array(2)).join('-');

async function take(work: Open): Promise<void> {
  work.unmark ??= await markOpen(work.id);
  work.unlock ??= await lockForWriting(work.id);
}

function leave(work: Open): void {
  work.unlock?.();
  work.unmark?.();
  work.unlock = work.unmark = undefined;
}

function writeDraft(): void {
  if (open) draft.write({ id: open.id, base: open.base, text: open.text });
}

async function save(work: Open): Promise<void> {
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
function queueSave(work: Open, afresh = false): void {
  writeDraft();
  pending++;
  saving = saving.then(async () => {
    await save(work);
    await secureFiles(filesOf(work.graph, registry), afresh);
    pending--;
    announce();
  });
}

function begin(id: string, base: string, graph: Graph): void {
  const before = open;
  saving = saving.then(() => {
    if (before) leave(before);
    releaseFiles(filesOf(graph, registry));
  });
  open = { id, base, graph, text: serializeGraph(graph) };
  queueSave(open);
  editor.open(graph);
}

onAnnounce(() => {
  if (!open || open.graph === editor.document) return;
  open.graph = editor.document;
  open.text = serializeGraph(editor.document);
  queueSave(open);
  askOnceToLast();
});

onPossibleLoss(() => open && queueSave(open, true));

export function saveState(): 'saving' | 'saved' | 'unsaved' {
  if (open && (isUnsaved(open.id) || lacksFileOf(open.text))) return 'unsaved';
  return !open || pending > 0 ? 'saving' : 'saved';
}

export const isOpen = (workspace: Workspace): boolean => workspace.id === open?.id;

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
