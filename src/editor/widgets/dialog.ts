import { css, type CSSResultGroup, html, type TemplateResult } from 'lit';
import type { Position } from '../../runtime/graph/graph.ts';
import { Watcher } from '../reactive/watcher.ts';
import { controlStyles } from './controls.css.ts';
import { iconButton } from './icons.ts';
import { attempt } from './notices.ts';

/** A modal box, gone once closed. Escape or a click outside closes it, and the focus returns to where it was. */
export abstract class Dialog extends Watcher {
  static override styles: CSSResultGroup = [
    controlStyles,
    css`
      dialog {
        width: 460px;
        max-width: calc(100vw - 16px);
        max-height: calc(100vh - 16px);
        padding: 0;
        border: 1px solid var(--border);
        border-radius: 10px;
        background: var(--panel);
        color: var(--text);
        box-shadow: var(--shadow);
        outline: none;
      }
      dialog::backdrop {
        background: #0006;
      }
      dialog.anchored {
        margin: 0;
        border-radius: 8px;
      }
      dialog.anchored::backdrop {
        background: none;
      }
      header {
        display: flex;
        align-items: center;
        justify-content: space-between;
        padding: 14px 12px 0 18px;
      }
      h2 {
        margin: 0;
        font-size: 15px;
        font-weight: 600;
        overflow-wrap: anywhere;
      }
      .body {
        display: grid;
        grid-template-columns: minmax(0, 1fr);
        gap: 12px;
        padding: 10px 18px 18px;
      }
      p {
        margin: 0;
        overflow-wrap: anywhere;
      }
      .muted {
        color: var(--muted);
      }
      form,
      .field {
        display: grid;
        gap: 10px;
      }
      .field {
        gap: 4px;
      }
      [role='alert'] {
        color: var(--error);
      }
      footer {
        display: flex;
        justify-content: flex-end;
        gap: 8px;
      }
      footer button {
        min-height: 30px;
        padding: 0 14px;
      }
    `,
  ];

  /** Keys that are typed right after it is asked for must reach it. */
  protected override readonly yieldsToRun = false;
  /** The point of the window to open at, for menus. Others are centred and have a heading. */
  protected anchor?: Position;
  protected abstract readonly heading: string;
  protected abstract content(): TemplateResult;

  show(): void {
    document.body.append(this);
  }

  close(): void {
    this.renderRoot.querySelector('dialog')?.close();
    this.remove();
  }

  protected closeAnd(action: () => unknown): void {
    this.close();
    attempt(action);
  }

  protected override firstUpdated(): void {
    const dialog = this.renderRoot.querySelector('dialog');
    dialog?.showModal();
    if (!dialog || !this.anchor) return;
    dialog.style.left = `${Math.max(8, Math.min(this.anchor[0], innerWidth - dialog.offsetWidth - 8))}px`;
    dialog.style.top = `${Math.max(8, Math.min(this.anchor[1], innerHeight - dialog.offsetHeight - 8))}px`;
  }

  protected override render(): TemplateResult {
    const closeIfOutside = (event: PointerEvent) => {
      if (event.target !== event.currentTarget) return;
      event.preventDefault();
      this.close();
    };
    const framed = () =>
      html` <header>
          <h2>${this.heading}</h2>
          ${iconButton('close', 'Close', () => this.close())}
        </header>
        <div class="body">${this.content()}</div>`;
    return html`<dialog
      class=${this.anchor ? 'anchored' : ''}
      aria-label=${this.heading}
      @close=${() => this.remove()}
      @pointerdown=${closeIfOutside}
      @keydown=${(event: Event) => event.stopPropagation()}
      @contextmenu=${(event: Event) => this.anchor && event.preventDefault()}
    >
      ${this.anchor ? this.content() : framed()}
    </dialog>`;
  }
}
