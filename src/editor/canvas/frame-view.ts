import { css, html, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { registry } from '../../nodes/registry.ts';
import { FRAME, rectsOf } from '../edits/geometry.ts';
import { withFrameTitle } from '../edits/nodes.ts';
import { editor } from '../state/editor.ts';
import { Card } from './card.ts';

/** A titled box behind some nodes. Its top edge drags them all, and the canvas can be reached through the rest. */
@customElement('ps-frame')
export class FrameView extends Card {
  static override styles = [
    Card.styles,
    css`
      :host {
        width: max-content;
        background: color-mix(in srgb, var(--muted) 7%, transparent);
        box-shadow: 0 0 0 1px color-mix(in srgb, var(--muted) 35%, transparent);
      }
      header {
        height: ${FRAME.title}px;
        padding: 3px 6px 0;
        pointer-events: auto;
      }
      input {
        max-width: 75%;
        min-height: 22px;
        padding: 0 5px;
        border-color: transparent;
        background: none;
        font-size: 13px;
        font-weight: 600;
      }
    `,
  ];

  get #title(): string {
    return editor.graph.frames?.find(({ id }) => id === this.item)?.title ?? '';
  }

  protected override firstUpdated(): void {
    if (this.#title === '' && editor.isSelected(this.item)) this.renderRoot.querySelector('input')?.focus();
  }

  protected override render(): TemplateResult {
    const [title, rect] = [this.#title, rectsOf(editor.graph, registry).get(this.item)];
    const rename = (event: Event) =>
      editor.edit(withFrameTitle(editor.graph, this.item, (event.target as HTMLInputElement).value.trim()));
    this.ariaLabel = `Frame ${title}`;
    return html`<div style="width: ${rect?.width}px; height: ${rect?.height}px">
      <header>
        <input
          aria-label="Frame title"
          placeholder="Title"
          size=${Math.max(12, title.length + 2)}
          value=${title}
          .value=${live(title)}
          @change=${rename}
          @pointerdown=${this.keepPress}
          @keyup=${(event: KeyboardEvent) => ['Enter', 'Escape'].includes(event.key) && this.focus()}
        />
      </header>
    </div>`;
  }
}
