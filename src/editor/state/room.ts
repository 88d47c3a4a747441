import type { Rect } from '../edits/geometry.ts';

/** Pixels left clear around a fitted graph, where its links turn. */
export const MARGIN = 20;

let canvas: HTMLElement | undefined;

export function measureRoomOn(element: HTMLElement): void {
  canvas = element;
}

/** The size that a layout should fill. */
export function room(): Pick<Rect, 'width' | 'height'> {
  const { clientWidth = 0, clientHeight = 0 } = canvas ?? {};
  return { width: Math.max(300, clientWidth - 2 * MARGIN), height: Math.max(200, clientHeight - 2 * MARGIN) };
}
