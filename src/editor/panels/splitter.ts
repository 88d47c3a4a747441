import { css, html, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { prefer, preference } from '../keeping/preferences.ts';
import { Watcher } from '../reactive/watcher.ts';

const LIMITS = { viewers: [0.15, 0.85], inspector: [0.04, 0.8] };

/** The edge between two panes. It sets the share of its parent that the second pane takes. */
@customElement('ps-splitter')
export class Splitter extends Watcher {
  static override styles = css`
    :host {
      position: relative;
      z-index: 3;
      background: var(--border);
    }
    div {
      position: absolute;
      inset: -3px 0;
      cursor: row-resize;
      touch-action: none;
      outline: none;
    }
    div[aria-orientation='vertical'] {
      inset: 0 -3px;
      cursor: col-resize;
    }
    div:is(:hover, :focus-visible) {
      background: color-mix(in srgb, var(--accent) 55%, transparent);
    }
  `;

  @property() pane: 'viewers' | 'inspector' = 'viewers';

  #resize(share: number): void {
    const [least, most] = LIMITS[this.pane];
    prefer({ [this.pane]: Math.min(most, Math.max(least, share)) });
  }

  #onMove(event: PointerEvent): void {
    const box = this.parentElement?.getBoundingClientRect();
    if (!box || !(event.target as Element).hasPointerCapture(event.pointerId)) return;
    const across = this.pane === 'viewers';
    this.#resize(across ? (box.right - event.clientX) / box.width : (box.bottom - event.clientY) / box.height);
  }

  #onKey(event: KeyboardEvent): void {
    const step = { ArrowLeft: 0.02, ArrowUp: 0.02, ArrowRight: -0.02, ArrowDown: -0.02 }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    this.#resize(preference(this.pane) + step);
  }

  #onDown(event: PointerEvent): void {
    event.preventDefault();
    (event.target as Element).setPointerCapture(event.pointerId);
  }

  protected override render(): TemplateResult {
    return html`<div
      role="separator"
      tabindex="0"
      aria-label="Size of the ${this.pane}"
      aria-orientation=${this.pane === 'viewers' ? 'vertical' : 'horizontal'}
      aria-valuenow=${Math.round(100 * preference(this.pane))}
      @pointerdown=${this.#onDown}
      @pointermove=${this.#onMove}
      @keydown=${this.#onKey}
    ></div>`;
  }
}
