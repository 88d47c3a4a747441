import { css, html, LitElement, svg, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { type MinimapExtra, MinimapPlugin } from 'rete-minimap-plugin';
import type { Schemes } from './schemes.ts';

const MINIMAP_RATIO = 1.4;

/** Left alone, the plugin has the page laid out three times for each node that is added. So it draws once a frame. */
export function minimapPlugin(): MinimapPlugin<Schemes> {
  const plugin = new MinimapPlugin<Schemes>({ ratio: MINIMAP_RATIO, minDistance: 600 });
  const render = Reflect.get(plugin, 'render') as () => void;
  let frame = 0;
  Reflect.set(plugin, 'render', () => {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(() => render.call(plugin));
  });
  return plugin;
}

/** Lengths are fractions of the map's width. */
type MinimapData = Extract<MinimapExtra, { type: 'render' }>['data'];
type Box = MinimapData['viewport'];

const holds = (outer: Box, { left, top, width, height }: Box): boolean =>
  left >= outer.left &&
  top >= outer.top &&
  left + width <= outer.left + outer.width &&
  top + height <= outer.top + outer.height;

/** Shown while some of the graph is out of view. Press or drag to go there. */
@customElement('ps-minimap')
export class Minimap extends LitElement {
  static override styles = css`
    div {
      position: absolute;
      right: 10px;
      bottom: 10px;
      z-index: 2;
      padding: 8px;
      overflow: hidden;
      border: 1px solid var(--border);
      border-radius: var(--radius);
      background: color-mix(in srgb, var(--panel) 90%, transparent);
      cursor: pointer;
    }
    svg {
      display: block;
      width: 132px;
      overflow: visible;
    }
    rect {
      fill: var(--muted);
      opacity: 0.55;
    }
    rect.view {
      fill: color-mix(in srgb, var(--accent) 10%, transparent);
      stroke: var(--accent);
      opacity: 1;
      vector-effect: non-scaling-stroke;
    }
  `;

  @property({ attribute: false }) map?: MinimapData;

  #onPointer(event: PointerEvent): void {
    const frame = event.currentTarget as Element;
    if (event.type === 'pointerdown') frame.setPointerCapture(event.pointerId);
    const box = frame.querySelector('svg')?.getBoundingClientRect();
    if (!box || !frame.hasPointerCapture(event.pointerId)) return;
    event.stopPropagation();
    this.map?.point((event.clientX - box.left) / box.width, (event.clientY - box.top) / box.width);
  }

  protected override render(): TemplateResult | undefined {
    const { map } = this;
    if (!map || map.nodes.every((node) => holds(map.viewport, node))) return undefined;
    const rect = ({ left, top, width, height }: Box, name = '') =>
      svg`<rect class=${name} x=${left} y=${top} width=${width} height=${height} rx="0.012" />`;
    return html`<div role="img" aria-label="Minimap" @pointerdown=${this.#onPointer} @pointermove=${this.#onPointer}>
      <svg viewBox="0 0 1 ${1 / MINIMAP_RATIO}">
        ${map.nodes.map((node) => rect(node))}${rect(map.viewport, 'view')}
      </svg>
    </div>`;
  }
}
