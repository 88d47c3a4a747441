import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import type { Position } from '../../runtime/graph/graph.ts';
import { Dialog } from './dialog.ts';

export interface Entry {
  readonly title: string;
  /** Beside the title. */
  readonly detail: string;
  readonly help?: string;
  readonly choose: () => unknown;
}

/** A searchable list: of node types to add, or of nodes to go to. */
@customElement('ps-palette')
export class Palette extends Dialog {
  static override styles = [
    Dialog.styles,
    css`
      dialog {
        width: 340px;
      }
      input {
        display: block;
        width: calc(100% - 16px);
        height: 32px;
        margin: 8px;
      }
      ul {
        height: 270px;
        margin: 0;
        padding: 0 4px 4px;
        overflow: auto;
        list-style: none;
      }
      li {
        display: flex;
        justify-content: space-between;
        padding: 5px 12px;
        border-radius: var(--radius);
        cursor: pointer;
      }
      li[aria-selected='true'] {
        background: color-mix(in srgb, var(--accent) 14%, var(--panel));
      }
      p {
        height: 104px;
        padding: 8px 16px;
        overflow: auto;
        border-top: 1px solid var(--border);
      }
      p,
      li span {
        color: var(--muted);
        font-size: 12px;
      }
    `,
  ];

  @state() private query = '';
  @state() private active = 0;

  constructor(
    protected readonly heading: string,
    private readonly search: (query: string) => readonly Entry[],
    anchor: Position,
  ) {
    super();
    this.anchor = anchor;
  }

  #onKey(event: KeyboardEvent, found: readonly Entry[]): void {
    const step = { ArrowDown: 1, ArrowUp: -1, Enter: 0 }[event.key];
    if (step === undefined || found.length === 0) return;
    event.preventDefault();
    this.active = (this.active + step + found.length) % found.length;
    if (step === 0) this.closeAnd(found[this.active].choose);
    else this.renderRoot.querySelector(`#option-${this.active}`)?.scrollIntoView({ block: 'nearest' });
  }

  #onInput(event: InputEvent): void {
    this.query = (event.target as HTMLInputElement).value;
    this.active = 0;
    this.renderRoot.querySelector('ul')?.scrollTo(0, 0);
  }

  protected content(): TemplateResult {
    const found = this.search(this.query);
    const option = (entry: Entry, index: number) =>
      html`<li
        id="option-${index}"
        role="option"
        aria-selected=${index === this.active}
        @pointermove=${() => (this.active = index)}
        @click=${() => this.closeAnd(entry.choose)}
      >
        ${entry.title}<span>${entry.detail}</span>
      </li>`;
    return html`
      <input
        autofocus
        role="combobox"
        aria-label=${this.heading}
        placeholder="${this.heading}…"
        aria-expanded="true"
        aria-controls="options"
        aria-activedescendant=${found.length > 0 ? `option-${this.active}` : nothing}
        spellcheck="false"
        @input=${this.#onInput}
        @keydown=${(event: KeyboardEvent) => this.#onKey(event, found)}
      />
      <ul id="options" role="listbox" aria-label="Nodes" tabindex="-1">
        ${found.map(option)}
      </ul>
      <p>${found.length > 0 ? found[this.active].help : 'No node matches.'}</p>
    `;
  }
}
