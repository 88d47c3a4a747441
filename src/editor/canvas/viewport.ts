import { Drag } from 'rete-area-plugin';
import type { Position } from '../../runtime/graph/graph.ts';
import type { Rect } from '../edits/geometry.ts';
import { MARGIN } from '../state/room.ts';
import type { Area } from './schemes.ts';

const ZOOM = { least: 0.1, readable: 0.9, fitted: 1.25, most: 2.5 };
const DOTS = 22;

/** Which part of the graph the canvas shows. */
export class Viewport {
  /** Whether the view is still as `fit` left it, and so should follow the size of the canvas. */
  fitted = true;

  constructor(private readonly plugin: Area) {
    plugin.area.setDragHandler(new Drag({ down: ({ button }) => button < 2, move: () => true }));
    plugin.addPipe((signal) => {
      if (signal.type === 'translated' || signal.type === 'zoomed') this.#moved();
      if (signal.type !== 'zoom') return signal;
      const zoom = Math.min(ZOOM.most, Math.max(ZOOM.least, signal.data.zoom));
      return signal.data.source === 'dblclick' ? undefined : { ...signal, data: { ...signal.data, zoom } };
    });
  }

  /** From a point of the window to a point of the graph. */
  toGraph([clientX, clientY]: Position): Position {
    const { left, top } = this.plugin.container.getBoundingClientRect();
    const { x, y, k } = this.plugin.area.transform;
    return [Math.round((clientX - left - x) / k), Math.round((clientY - top - y) / k)];
  }

  async fit(rect: Rect): Promise<void> {
    const { clientWidth, clientHeight } = this.plugin.container;
    const largest = rect.width > 0 ? ZOOM.fitted : 1;
    const fitting = Math.min((clientWidth - 2 * MARGIN) / rect.width, (clientHeight - 2 * MARGIN) / rect.height);
    await this.centreOn(rect, Math.max(ZOOM.least, Math.min(largest, fitting || 1)));
    this.fitted = true;
  }

  /** Pans no further than it takes to bring a box into view. */
  reveal(rect: Rect): void {
    const { x, y, k } = this.plugin.area.transform;
    const shift = (start: number, size: number, room: number): number => {
      if (start >= 0 && start + size <= room) return 0;
      return Math.max(MARGIN - start, Math.min(0, room - MARGIN - start - size));
    };
    const dx = shift(x + k * rect.x, k * rect.width, this.plugin.container.clientWidth);
    const dy = shift(y + k * rect.y, k * rect.height, this.plugin.container.clientHeight);
    if (dx || dy) void this.plugin.area.translate(x + dx, y + dy);
  }

  /** Brings a box to the middle, by default large enough to read. */
  async centreOn(rect: Rect, k = Math.max(this.plugin.area.transform.k, ZOOM.readable)): Promise<void> {
    const { container, area } = this.plugin;
    await area.zoom(k);
    await area.translate(
      Math.round(container.clientWidth / 2 - k * (rect.x + rect.width / 2)),
      Math.round(container.clientHeight / 2 - k * (rect.y + rect.height / 2)),
    );
  }

  zoomBy(factor: number): void {
    const { container, area } = this.plugin;
    const { x, y, k } = area.transform;
    void area.zoom(
      k * factor,
      (x - container.clientWidth / 2) * (factor - 1),
      (y - container.clientHeight / 2) * (factor - 1),
    );
  }

  #moved(): void {
    const { x, y, k } = this.plugin.area.transform;
    const spacing = DOTS * k * (k < 0.5 ? 4 : 1);
    this.fitted = false;
    Object.assign(this.plugin.container.style, {
      backgroundPosition: `${x}px ${y}px`,
      backgroundSize: `${spacing}px ${spacing}px`,
    });
  }
}
