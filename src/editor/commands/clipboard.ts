// Nodes travel through the clipboard as the text of a graph file, so they can go between tabs or into a message.

import { InputError } from '../../kernels/support/errors.ts';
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

function checkIsGraph(text: string): void {
  if (!text.includes('"porosheet-graph"')) {
    throw new InputError(
      'The clipboard holds text, not nodes. Copy some nodes first. To load data, drop its file; for a note, press N.',
    );
  }
  try {
    JSON.parse(text.trim());
  } catch {
    throw new InputError('The pasted nodes are cut short, or have other text around them. Copy them again.');
  }
}

export function paste(event: ClipboardEvent): void {
  const text = event.clipboardData?.getData('text/plain');
  if (!text) return;
  event.preventDefault();
  checkIsGraph(text);
  const part = parseGraph(text, registry);
  const arranged = isPiledUp(part) ? tidy(part, registry, room()) : part;
  canvas.place(insert(editor.graph, arranged), canvas.spot);
}
