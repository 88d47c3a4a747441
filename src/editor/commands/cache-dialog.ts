import { css, html, type TemplateResult } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { byteSize } from '../../runtime/fact-text.ts';
import { cache } from '../state/engine.ts';
import { Dialog } from '../widgets/dialog.ts';

@customElement('ps-cache')
export class CacheDialog extends Dialog {
  static override styles = [
    Dialog.styles,
    css`
      dl {
        display: flex;
        gap: 10px;
        margin: 0;
      }
      dl div {
        flex: 1;
        padding: 10px 14px;
        border-radius: var(--radius);
        background: var(--raised);
      }
      dd {
        margin: 0;
        font-size: 20px;
        font-weight: 600;
      }
    `,
  ];

  protected readonly heading = 'Cache';
  @state() private size?: { memory: number; stored: number };

  override connectedCallback(): void {
    super.connectedCallback();
    void this.#measureAfter(cache.flush());
  }

  async #measureAfter(change: Promise<void>): Promise<void> {
    this.size = undefined;
    await change;
    this.size = await cache.size();
  }

  protected content(): TemplateResult {
    const { size } = this;
    return html`
      <dl>
        <div>
          <dt class="muted">Stored in this browser</dt>
          <dd>${size ? byteSize(size.stored) : '…'}</dd>
        </div>
        <div>
          <dt class="muted">In memory</dt>
          <dd>${size ? byteSize(size.memory) : '…'}</dd>
        </div>
      </dl>
      <p class="muted">
        Results are kept so that going back to an earlier setting costs nothing. When the cache is full, those unused
        for longest go first. Clearing it leaves your graphs and input files alone.
      </p>
      <footer><button @click=${() => this.#measureAfter(cache.clear())}>Clear cache</button></footer>
    `;
  }
}
