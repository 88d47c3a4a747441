// Nodes travel through the clipboard as the text of a graph file, so they can go between tabs or into a message.

import { registry } from '../../nodes/registry.ts';
import { parseGraph, serializeGraph } from '../../runtime/documents/graph-file.ts';
import { canvas } from '../canvas/canvas.ts';
import { extract, insert } from '../edits/copying.ts';
import { isPiledUp, tidy } from '../edits/layout.ts';
import { remove, withFramed } from '../edits/nodes.ts';
import { editor } from '../state/editor.ts';
import { room } from '../state/room.ts';

export function copy(event: ClipboardEvent): void {
  const part = extract(editor.graph, editor.selection);
  if (part.nodes.length + part.notes.length === 0) return;
  event.preventDefault();
  event.clipboardData?.setData('text/plain', serializeGraph(part));
  if (event.type === 'cut') editor.edit(remove(editor.graph, withFramed(editor.graph, editor.selection)));
}

export function paste(event: ClipboardEvent): void {
  const text = event.clipboardData?.getData('text/plain');
  if (!text) return;
  event.preventDefault();
  const part = parseGraph(text, registry);
  const arranged = isPiledUp(part) ? tidy(part, registry, room()) : part;
  canvas.place(insert(editor.graph, arranged), canvas.spot);
}
