import { css, html, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { noteSize, SIZES } from '../edits/geometry.ts';
import { withNote } from '../edits/nodes.ts';
import { only } from '../reactive/tracked.ts';
import { editor } from '../state/editor.ts';
import { Card } from './card.ts';

@customElement('ps-note')
export class NoteView extends Card {
  static override styles = [
    Card.styles,
    css`
      :host {
        --edge: color-mix(in srgb, var(--warn) 35%, var(--note));
        width: max-content;
        background: var(--note);
      }
      div {
        display: grid;
        grid-template-columns: 20px minmax(0, 1fr);
      }
      span {
        margin: 10px 7px;
        border-inline: 1px solid color-mix(in srgb, var(--warn) 45%, var(--note));
      }
      textarea {
        padding: 6px 8px 6px 0;
        border: 0;
        background: none;
        line-height: ${SIZES.noteLine}px;
        resize: none;
      }
      textarea:focus-visible {
        outline: none;
      }
    `,
  ];

  #visits = 0;

  get #text(): string {
    return only(() => editor.graph.notes.find(({ id }) => id === this.item)?.text ?? '');
  }

  protected override firstUpdated(): void {
    this.ariaLabel = 'Note';
    if (this.#text === '' && editor.isSelected(this.item)) this.renderRoot.querySelector('textarea')?.focus();
  }

  #onInput(event: InputEvent): void {
    const { value } = event.target as HTMLTextAreaElement;
    editor.edit(withNote(editor.graph, this.item, value), `${this.item} ${this.#visits}`);
  }

  protected override render(): TemplateResult {
    const text = this.#text;
    const { width, height } = noteSize(text);
    return html`<div style="width: ${width}px; height: ${height}px">
      <span></span>
      <textarea
        aria-label="Note"
        placeholder="Write here"
        .value=${live(text)}
        @input=${this.#onInput}
        @focus=${() => this.#visits++}
        @pointerdown=${this.keepPress}
        @keydown=${(event: KeyboardEvent) => event.key === 'Escape' && this.focus()}
      ></textarea>
    </div>`;
  }
}
