// All that the user can ask for by name. Menus, buttons, shortcuts and the help sheet are made from this.

import { registry } from '../../nodes/registry.ts';
import { EMPTY_GRAPH } from '../../runtime/graph/graph.ts';
import { saveBundle, saveGraph } from '../actions/documents.ts';
import { editGroup, groupSelection, selectedGroup, ungroup } from '../actions/grouping.ts';
import { canvas } from '../canvas/canvas.ts';
import { compareNodes } from '../edits/comparing.ts';
import { duplicate } from '../edits/copying.ts';
import { rectsOf } from '../edits/geometry.ts';
import { tidy } from '../edits/layout.ts';
import { addFrame, addNote, remove, toggleBypass } from '../edits/nodes.ts';
import { chooseFiles } from '../keeping/inputs.ts';
import { openAsWorkspace } from '../state/autosave.ts';
import { editor } from '../state/editor.ts';
import { executor } from '../state/engine.ts';
import { room } from '../state/room.ts';
import { keysLabel } from '../widgets/keys.ts';
import type { MenuItem } from '../widgets/menu.ts';
import { CacheDialog } from './cache-dialog.ts';
import { openFiles } from './dropping.ts';
import { LinkDialog } from './link-dialog.ts';
import { ShortcutsDialog } from './shortcuts-dialog.ts';
import { WorkspacesDialog } from './workspaces-dialog.ts';

export interface Command {
  readonly label: string;
  readonly detail?: string;
  /** The first is the one shown. */
  readonly keys?: readonly string[];
  /** Whether its keys work in a field too. */
  readonly anywhere?: boolean;
  enabled?(): boolean;
  run(): unknown;
}

const cardIds = (): string[] => [...rectsOf(editor.graph, registry).keys()];

function showShortcuts(): void {
  const all: Command[] = Object.values(commands);
  const rows = all.flatMap(({ label, keys }) => (keys ? [[label, keysLabel(keys[0])] as const] : []));
  new ShortcutsDialog([...rows, ['Copy, cut, paste', keysLabel('Ctrl+C, X, V')]]).show();
}

export const commands = {
  newGraph: { label: 'New graph', run: () => openAsWorkspace(EMPTY_GRAPH) },
  open: {
    label: 'Open…',
    detail: 'A graph, a bundle, a saved figure or data',
    keys: ['Ctrl+O'],
    anywhere: true,
    run: async () => openFiles(await chooseFiles(), canvas.spot),
  },
  workspaces: {
    label: 'Workspaces…',
    detail: 'Your work, kept in this browser',
    run: () => new WorkspacesDialog().show(),
  },
  save: {
    label: 'Save graph',
    detail: 'A small JSON file that names its data',
    keys: ['Ctrl+S'],
    anywhere: true,
    run: saveGraph,
  },
  bundle: {
    label: 'Save bundle',
    detail: 'The graph with its data in one file',
    keys: ['Ctrl+Shift+S'],
    anywhere: true,
    run: saveBundle,
  },
  link: { label: 'Share a link…', detail: 'The graph inside a web address', run: () => new LinkDialog().show() },
  cache: { label: 'Cache', run: () => new CacheDialog().show() },
  undo: {
    label: 'Undo',
    keys: ['Ctrl+Z'],
    anywhere: true,
    enabled: () => editor.history.canStep(-1),
    run: () => editor.step(-1),
  },
  redo: {
    label: 'Redo',
    keys: ['Ctrl+Shift+Z', 'Ctrl+Y'],
    anywhere: true,
    enabled: () => editor.history.canStep(1),
    run: () => editor.step(1),
  },
  addNode: { label: 'Add node', keys: ['A', 'Shift+A'], run: () => canvas.offerNodes() },
  addNote: { label: 'Add note', keys: ['N'], run: () => canvas.place(addNote(editor.graph, [0, 0]), canvas.spot) },
  addFrame: {
    label: 'Frame',
    keys: ['Shift+F'],
    enabled: () => editor.selectedNodes.length > 0,
    run: () => editor.add(addFrame(editor.graph, editor.selection)),
  },
  group: {
    label: 'Group…',
    keys: ['G', 'Ctrl+G'],
    enabled: () => editor.selectedNodes.length > 0,
    run: groupSelection,
  },
  openGroup: {
    label: 'Open group',
    keys: ['O'],
    enabled: () => selectedGroup() !== undefined,
    run: () => editor.enter([...editor.path, selectedGroup() ?? '']),
  },
  editGroup: {
    label: 'Ports and parameters…',
    enabled: () => selectedGroup() !== undefined,
    run: () => editGroup(editor.flatId(selectedGroup() ?? '')),
  },
  ungroup: {
    label: 'Ungroup',
    keys: ['Shift+G', 'Ctrl+Shift+G'],
    enabled: () => selectedGroup() !== undefined,
    run: () => ungroup(selectedGroup() ?? ''),
  },
  find: { label: 'Find a node', keys: ['Ctrl+F', '/'], run: () => canvas.findNode() },
  selectAll: { label: 'Select all', keys: ['Ctrl+A'], run: () => editor.select(cardIds()) },
  duplicate: {
    label: 'Duplicate',
    keys: ['Ctrl+D', 'Shift+D'],
    enabled: () => cardIds().some((id) => editor.selection.has(id)),
    run: () => canvas.place(duplicate(editor.graph, editor.selection)),
  },
  bypass: {
    label: 'Bypass',
    keys: ['B', 'Ctrl+B'],
    enabled: () => editor.selectedNodes.length > 0,
    run: () => editor.edit(toggleBypass(editor.graph, editor.selection)),
  },
  remove: {
    label: 'Delete',
    keys: ['Delete', 'Backspace'],
    enabled: () => editor.selection.size > 0,
    run: () => editor.edit(remove(editor.graph, editor.selection)),
  },
  compare: {
    label: 'Compare pipelines',
    keys: ['C'],
    enabled: () => editor.selectedNodes.length > 1 && editor.path.length === 0,
    run: () => editor.add({ graph: compareNodes(editor.graph, editor.types, editor.selection), ids: [] }),
  },
  tidy: {
    label: 'Tidy layout',
    keys: ['T'],
    run() {
      editor.edit(tidy(editor.graph, registry, room()));
      canvas.fit();
    },
  },
  fit: { label: 'Fit to view', keys: ['F', 'Home'], run: () => canvas.fit() },
  zoomIn: { label: 'Zoom in', keys: ['+', '='], run: () => canvas.viewport.zoomBy(1.25) },
  zoomOut: { label: 'Zoom out', keys: ['-'], run: () => canvas.viewport.zoomBy(0.8) },
  run: { label: 'Run', keys: ['Ctrl+Enter'], anywhere: true, run: () => executor.run() },
  cancel: {
    label: 'Cancel',
    keys: ['Ctrl+.'],
    anywhere: true,
    enabled: () => executor.isBusy,
    run: () => executor.cancel(),
  },
  help: { label: 'Gestures and shortcuts', keys: ['?'], run: showShortcuts },
} satisfies Record<string, Command>;

export function menuItem(command: Command): MenuItem {
  const { label, detail, keys } = command;
  return {
    label,
    detail,
    shortcut: keys && keysLabel(keys[0]),
    disabled: command.enabled?.() === false,
    run: () => command.run(),
  };
}
