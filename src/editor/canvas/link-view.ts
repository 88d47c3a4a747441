import { css, html, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { type Link, nodeIn, nodeOf, type Position, splitSocket } from '../../runtime/graph/graph.ts';
import { goesRound, lanesOf, linkPath, socketPlace } from '../edits/geometry.ts';
import type { End } from '../edits/wiring.ts';
import { only } from '../reactive/tracked.ts';
import { Watcher } from '../reactive/watcher.ts';
import { editor } from '../state/editor.ts';
import { gesture } from './gesture.ts';
import { kindColour, kindsAt } from './kinds.ts';

function locate({ socket, side }: End): { place: Position; corner: Position } | undefined {
  const [id, port] = splitSocket(socket);
  const node = nodeIn(editor.graph, id);
  if (!node) return undefined;
  const [dx, dy] = gesture.offsetOf(id) ?? [0, 0];
  const corner: Position = [node.position[0] + dx, node.position[1] + dy];
  const [x, y] = socketPlace(editor.graph, editor.types, node, side, port);
  return { place: [corner[0] + x, corner[1] + y], corner };
}

/** A link of the graph, or the one being drawn to the pointer. */
@customElement('ps-link')
export class LinkView extends Watcher {
  static override styles = css`
    svg {
      position: absolute;
      width: 1px;
      height: 1px;
      overflow: visible;
      pointer-events: none;
    }
    path {
      fill: none;
      stroke: currentColor;
      stroke-width: 2;
    }
    .faint {
      opacity: 0.4;
    }
    .grip {
      stroke-width: 12;
      opacity: 0;
      cursor: pointer;
      pointer-events: stroke;
    }
    .grip:hover {
      opacity: 0.15;
    }
    .grip.selected {
      opacity: 0.35;
    }
  `;

  @property({ attribute: false }) link?: Link;
  @property({ attribute: false }) pointer?: Position;

  get #source(): End | undefined {
    return this.link ? { socket: this.link.from, side: 'outputs' } : gesture.wiring?.fixed;
  }

  get #colour(): string {
    return kindColour(this.#source && kindsAt(this.#source).at(0));
  }

  #path(): string | undefined {
    const source = this.#source;
    const start = source && locate(source);
    if (!start) return undefined;
    if (!this.link) {
      const pointer = this.pointer ?? start.place;
      return source.side === 'outputs' ? linkPath(start.place, pointer) : linkPath(pointer, start.place);
    }
    const end = locate({ socket: this.link.to, side: 'inputs' });
    if (!end || gesture.wiring?.lifted === this.link.to) return undefined;
    return linkPath(
      start.place,
      end.place,
      goesRound(start.corner, end.corner) ? end.corner[1] : undefined,
      lanesOf(editor.graph).get(this.link.from),
    );
  }

  #onDown(event: PointerEvent): void {
    event.stopPropagation();
    if (!this.link) return;
    if (event.shiftKey) editor.toggle(this.link.to);
    else editor.select([this.link.to]);
  }

  protected override render(): TemplateResult {
    const path = this.#path() ?? '';
    const { link } = this;
    const selected = link && editor.isSelected(link.to);
    const near = (id: string) => !link || [link.to, nodeOf(link.to), nodeOf(link.from)].includes(id);
    const faint = only(() => editor.selection.size > 0 && ![...editor.selection].some(near));
    return html`<svg aria-hidden="true" style="color: ${this.#colour}; z-index: ${link ? 0 : 4}">
      <path d=${path} class=${faint ? 'faint' : ''} />
      <path d=${this.link ? path : ''} class="grip ${selected ? 'selected' : ''}" @pointerdown=${this.#onDown} />
    </svg>`;
  }
}
