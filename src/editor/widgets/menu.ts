import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import type { Position } from '../../runtime/graph/graph.ts';
import { Dialog } from './dialog.ts';

export interface MenuItem {
  readonly label: string;
  readonly detail?: string;
  readonly shortcut?: string;
  readonly disabled?: boolean;
  run(): unknown;
}

@customElement('ps-menu')
export class Menu extends Dialog {
  static override styles = [
    Dialog.styles,
    css`
      dialog {
        width: max-content;
        min-width: 200px;
        max-width: 420px;
      }
      [role='group'] {
        display: grid;
        padding: 4px;
      }
      [role='group'] + [role='group'] {
        border-top: 1px solid var(--border);
      }
      button {
        display: grid;
        grid-template-columns: 1fr auto;
        gap: 0 28px;
        padding: 5px 10px;
        text-align: left;
        white-space: normal;
        outline: none;
      }
      button.quiet:hover:enabled {
        background: none;
      }
      button.quiet:enabled:focus {
        background: color-mix(in srgb, var(--accent) 14%, var(--panel));
      }
      small {
        grid-column: 1 / -1;
      }
      small,
      kbd {
        color: var(--muted);
        font: 12px/1.35 var(--font);
      }
    `,
  ];

  constructor(
    protected readonly heading: string,
    private readonly groups: readonly (readonly MenuItem[])[],
    anchor: Position,
  ) {
    super();
    this.anchor = anchor;
  }

  #onKey(event: KeyboardEvent): void {
    const items = [...this.renderRoot.querySelectorAll<HTMLElement>('button:enabled')];
    const at = items.findIndex((item) => item === event.target);
    const next = { ArrowDown: (at + 1) % items.length, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    items.at(next)?.focus();
  }

  #item(item: MenuItem): TemplateResult {
    const choose = () => this.closeAnd(() => item.run());
    const focus = (event: Event) => (event.currentTarget as HTMLElement).focus();
    return html`<button class="quiet" role="menuitem" ?disabled=${item.disabled} @click=${choose} @pointermove=${focus}>
      <span>${item.label}</span
      ><kbd>${item.shortcut}</kbd>${item.detail ? html`<small>${item.detail}</small>` : nothing}
    </button>`;
  }

  protected content(): TemplateResult {
    const groups = this.groups.filter((group) => group.length > 0);
    return html`<div role="menu" @keydown=${this.#onKey}>
      ${groups.map((group) => html`<div role="group">${group.map((item) => this.#item(item))}</div>`)}
    </div>`;
  }
}
