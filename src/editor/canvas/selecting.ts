// Selecting and dragging with the pointer.

import { registry } from '../../nodes/registry.ts';
import type { Position } from '../../runtime/graph/graph.ts';
import { overlap, type Rect, rectsOf } from '../edits/geometry.ts';
import { moveBy, withFramed } from '../edits/nodes.ts';
import { editor } from '../state/editor.ts';
import { gesture } from './gesture.ts';
import type { Area } from './schemes.ts';

/** A press that moves less than this many pixels is a click. */
const SLACK = 4;

const extending = (event: PointerEvent): boolean => event.shiftKey || event.ctrlKey || event.metaKey;

/** A click selects a node, and a drag moves all that is selected, as one edit. */
export function dragCards(area: Area): void {
  let extend = false;
  let held: { id: string; rects: Map<string, Rect> } | undefined;
  area.container.addEventListener('pointerdown', (event) => (extend = extending(event)), { capture: true });

  function pick(id: string): void {
    if (extend) editor.toggle(id);
    else if (!editor.selection.has(id)) editor.select([id]);
    held = { id, rects: rectsOf(editor.graph, registry) };
  }

  /** Whether the held card may go there. */
  function follow(id: string, to: { x: number; y: number }): boolean {
    const from = held?.id === id ? held.rects.get(id) : undefined;
    if (!held || !from) return true;
    const [dx, dy] = [to.x - from.x, to.y - from.y];
    if (!editor.selection.has(id) || (!gesture.drag && Math.hypot(dx, dy) * area.area.transform.k < SLACK))
      return false;
    const moving = withFramed(editor.graph, editor.selection);
    gesture.drag = { offset: [dx, dy], moving };
    for (const [other, { x, y }] of held.rects) {
      if (other !== id && moving.has(other)) void area.translate(other, { x: x + dx, y: y + dy });
    }

    return true;
  }

  function release(id: string): void {
    const { drag } = gesture;
    held = gesture.drag = undefined;
    if (drag) editor.edit(moveBy(editor.graph, editor.selection, drag.offset));
    else if (!extend) editor.select([id]);
  }

  area.addPipe((signal) => {
    if (signal.type === 'nodepicked') pick(signal.data.id);
    if (signal.type === 'nodedragged') release(signal.data.id);
    return signal.type !== 'nodetranslate' || follow(signal.data.id, signal.data.position) ? signal : undefined;
  });
}

/** On the bare canvas, a click selects nothing, and a drag with Shift selects what its frame touches. */
export function selectByFrame({ container, area }: Area, toGraph: (point: Position) => Position): void {
  const frame = Object.assign(document.createElement('div'), { className: 'frame', hidden: true });
  area.content.add(frame);

  function onDown(down: PointerEvent): void {
    if (down.target !== container || down.button !== 0) return;
    const [before, [x0, y0]] = [[...editor.selection], toGraph([down.clientX, down.clientY])];
    const ended = new AbortController();
    const onMove = ({ clientX, clientY }: PointerEvent) => {
      const [x1, y1] = toGraph([clientX, clientY]);
      const box = { x: Math.min(x0, x1), y: Math.min(y0, y1), width: Math.abs(x1 - x0), height: Math.abs(y1 - y0) };
      frame.style.cssText = `left: ${box.x}px; top: ${box.y}px; width: ${box.width}px; height: ${box.height}px`;
      frame.hidden = false;
      const touched = [...rectsOf(editor.graph, registry)].filter(
        ([id, rect]) => overlap(rect, box) && !editor.graph.frames?.some((other) => other.id === id),
      );
      editor.select([...before, ...touched.map(([id]) => id)]);
    };
    const onUp = (up: PointerEvent) => {
      ended.abort();
      frame.hidden = true;
      if (!extending(down) && Math.hypot(up.clientX - down.clientX, up.clientY - down.clientY) < SLACK)
        editor.select([]);
    };
    for (const type of ['pointerup', 'pointercancel'] as const) addEventListener(type, onUp, ended);
    if (!extending(down)) return;
    down.stopImmediatePropagation();
    addEventListener('pointermove', onMove, ended);
  }

  container.addEventListener('pointerdown', onDown, { capture: true });
}
