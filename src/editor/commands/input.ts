// Keys, the clipboard, dropped files and the context menu, for the whole page.

import { nodeIn, type Position } from '../../runtime/graph/graph.ts';
import { CompareDialog } from '../actions/compare-dialog.ts';
import { canvas, cardOf } from '../canvas/canvas.ts';
import { gesture } from '../canvas/gesture.ts';
import { ParamControl } from '../canvas/param-control.ts';
import { moveBy, paramsOnNode } from '../edits/nodes.ts';
import { editor } from '../state/editor.ts';
import { isOnDraft, isOnField, keysOf } from '../widgets/keys.ts';
import { Menu, type MenuItem } from '../widgets/menu.ts';
import { attempt } from '../widgets/notices.ts';
import { copy, paste } from './clipboard.ts';
import { type Command, commands, menuItem } from './commands.ts';
import { droppedFiles, openFiles } from './dropping.ts';

const NUDGES: Partial<Record<string, Position>> = {
  ArrowLeft: [-10, 0],
  ArrowRight: [10, 0],
  ArrowUp: [0, -10],
  ArrowDown: [0, 10],
};

const isWithin = (event: Event, selector: string): boolean =>
  event.composedPath().some((target) => target instanceof Element && target.matches(selector));

/** Whether keys are free to act on the graph. */
const isForGraph = (event: Event): boolean => !isOnField(event) && !isWithin(event, 'ps-viewers, dialog');

function onKey(event: KeyboardEvent): void {
  if (event.defaultPrevented || event.isComposing || gesture.drag) return;
  const keys = keysOf(event);
  if (gesture.wiring) {
    if (keys === 'Escape') gesture.wiring = undefined;
    return;
  }
  const all: Command[] = Object.values(commands);
  const command = all.find((candidate) => candidate.keys?.includes(keys));
  if (command && (command.anywhere || isForGraph(event))) {
    if (isOnDraft(event)) {
      // Undo belongs to the field while it is typed in. The others act on what has been typed.
      if (command === commands.undo || command === commands.redo) return;
      event.composedPath()[0].dispatchEvent(new Event('change'));
    }
    event.preventDefault();
    if (command.enabled?.() !== false) attempt(() => command.run());
  }
  if (!isForGraph(event)) return;
  const nudge = isWithin(event, 'ps-canvas') ? NUDGES[keys] : undefined;
  if (nudge) editor.edit(moveBy(editor.graph, editor.selection, nudge), `nudge ${[...editor.selection].join()}`);
  if (keys !== 'Escape') return;
  if (editor.selection.size > 0) editor.select([]);
  else editor.enter(editor.path.slice(0, -1), editor.path.slice(-1));
}

function compareItems(id: string | undefined): MenuItem[] {
  const node = nodeIn(editor.graph, id);
  if (!node) return [];
  return paramsOnNode(editor.graph, editor.types, node).map(([name, declared]) => ({
    label: `Compare ${declared.label}…`,
    run: () => new CompareDialog(node, name, declared).show(),
  }));
}

function onContextMenu(event: MouseEvent): void {
  event.preventDefault();
  const at: Position = [event.clientX, event.clientY];
  const id = cardOf(event);
  const param = event.composedPath().find((target) => target instanceof ParamControl);
  if (param) return param.compare();
  if (id !== undefined && !editor.selection.has(id)) editor.select([id]);
  if (id === undefined && !isWithin(event, 'ps-link')) {
    const add = { ...menuItem(commands.addNode), run: () => canvas.offerNodes(at) };
    const arrange = [commands.find, commands.selectAll, commands.tidy, commands.fit].map(menuItem);
    return new Menu('Canvas', [[add, menuItem(commands.addNote)], arrange], at).show();
  }
  const edits = [commands.compare, commands.duplicate, commands.bypass, commands.remove].map(menuItem);
  const groups = [commands.openGroup, commands.editGroup, commands.ungroup, commands.group, commands.addFrame].map(
    menuItem,
  );
  const single = editor.selection.size === 1 ? id : undefined;
  new Menu(
    'Selection',
    [compareItems(single), ...[groups, edits].map((items) => items.filter(({ disabled }) => !disabled))],
    at,
  ).show();
}

function onDrop(event: DragEvent): void {
  const { dataTransfer } = event;
  if (!dataTransfer?.files.length) return;
  event.preventDefault();
  const at: Position = isWithin(event, 'ps-canvas') ? [event.clientX, event.clientY] : canvas.spot;
  const onNode = cardOf(event);
  attempt(async () => openFiles(await droppedFiles(dataTransfer), at, onNode));
}

export function listenToInput(): void {
  addEventListener('keydown', onKey);
  addEventListener('dragover', (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault());
  addEventListener('drop', onDrop);
  canvas.addEventListener('contextmenu', (event) => isWithin(event, 'textarea') || onContextMenu(event));
  for (const type of ['copy', 'cut'] as const) {
    document.addEventListener(
      type,
      (event) => isForGraph(event) && !getSelection()?.toString() && attempt(() => copy(event)),
    );
  }
  document.addEventListener('paste', (event) => isForGraph(event) && attempt(() => paste(event)));
}
