import { html, nothing, type TemplateResult } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { registry } from '../../nodes/registry.ts';
import { graphToFragment } from '../../runtime/documents/bundle.ts';
import { filesOf } from '../../runtime/documents/files.ts';
import type { FileRef } from '../../runtime/params.ts';
import { examplesUsing } from '../actions/examples.ts';
import { editor } from '../state/editor.ts';
import { Dialog } from '../widgets/dialog.ts';

@customElement('ps-share-link')
export class LinkDialog extends Dialog {
  protected readonly heading = 'Link to this graph';
  readonly #link = new URL(graphToFragment(editor.document), location.href).href;
  @state() private label = 'Copy link';
  /** The data that whoever opens the link will lack: all but the examples'. */
  @state() private files: readonly FileRef[] = [];

  override connectedCallback(): void {
    super.connectedCallback();
    const unlessBundled = async (file: FileRef) => ((await examplesUsing(file)).length > 0 ? [] : [file]);
    void Promise.all(filesOf(editor.document, registry).map(unlessBundled)).then((own) => (this.files = own.flat()));
  }

  #select(): void {
    this.renderRoot.querySelector('input')?.select();
  }

  async #copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(this.#link);
      this.label = 'Copied';
    } catch {
      this.#select();
      this.label = 'Selected: copy it with the keyboard';
    }
  }

  protected content(): TemplateResult {
    const { files } = this;
    const names = files.length > 3 ? `${files.length} input files` : files.map(({ name }) => name).join(', ');
    return html`
      <p class="muted">
        The link holds the whole graph, and nothing is uploaded. It opens in the editor, and runs with
        <code>porosheet run</code>.
      </p>
      <input readonly aria-label="Link" .value=${this.#link} @focus=${this.#select} />
      ${names ? html`<p>It does not hold ${names}. Send the data too, or save a bundle.</p>` : nothing}
      <footer><button class="primary" autofocus @click=${this.#copy}>${this.label}</button></footer>
    `;
  }
}
