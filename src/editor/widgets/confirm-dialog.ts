import { html, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { Dialog } from './dialog.ts';

@customElement('ps-confirm')
export class ConfirmDialog extends Dialog {
  constructor(
    protected readonly heading: string,
    private readonly text: string,
    private readonly action: { readonly label: string; run(): unknown },
  ) {
    super();
  }

  protected content(): TemplateResult {
    // The second click of a double one was not aimed at this.
    const confirm = ({ detail }: MouseEvent) => detail < 2 && this.closeAnd(() => this.action.run());
    return html`<p>${this.text}</p>
      <footer>
        <button @click=${() => this.close()}>Cancel</button>
        <button class="primary" autofocus @click=${confirm}>${this.action.label}</button>
      </footer>`;
  }
}
