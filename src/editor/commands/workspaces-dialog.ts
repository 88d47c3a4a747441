import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { messageOf } from '../../kernels/support/errors.ts';
import { registry } from '../../nodes/registry.ts';
import { filesOf } from '../../runtime/documents/files.ts';
import { saveBundle } from '../actions/documents.ts';
import { askToLast, lasting } from '../keeping/lasting.ts';
import { deleteWorkspace, type Workspace } from '../keeping/library.ts';
import { onPossibleLoss, openWorkspaces } from '../keeping/tabs.ts';
import { isOpen, reopen, savedWorkspaces } from '../state/autosave.ts';
import { editor } from '../state/editor.ts';
import { Dialog } from '../widgets/dialog.ts';

@customElement('ps-workspaces')
export class WorkspacesDialog extends Dialog {
  static override styles = [
    Dialog.styles,
    css`
      dialog {
        width: 540px;
      }
      ul {
        max-height: 45vh;
        margin: 0;
        padding: 0;
        overflow: auto;
      }
      li {
        display: flex;
        align-items: center;
        gap: 6px;
        padding: 7px 0;
        border-top: 1px solid var(--border);
      }
      li div {
        flex: 1;
        min-width: 0;
        overflow: hidden;
        text-overflow: ellipsis;
        white-space: nowrap;
      }
      small {
        display: block;
      }
      li span {
        padding: 0 10px;
      }
      section {
        display: grid;
        gap: 8px;
        padding: 10px 12px;
        border-left: 3px solid var(--warn);
        border-radius: var(--radius);
        background: var(--raised);
      }
      .danger {
        color: var(--error);
      }
    `,
  ];

  protected readonly heading = 'Workspaces';
  @state() private workspaces: readonly Workspace[] = [];
  @state() private inTabs: ReadonlySet<string> = new Set();
  /** The workspace whose deletion waits for a second click. */
  @state() private doomed?: string;
  /** Shown here, since a notice would lie behind the dialog. */
  @state() private refusal = '';
  #stop?: () => void;

  override connectedCallback(): void {
    super.connectedCallback();
    this.#stop = onPossibleLoss(() => void this.#refresh());
    void this.#refresh();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#stop?.();
  }

  async #refresh(): Promise<void> {
    [this.workspaces, this.inTabs] = [await savedWorkspaces(), await openWorkspaces()];
  }

  async #try(action: () => Promise<void>): Promise<void> {
    this.refusal = await action().then(() => '', messageOf);
    await this.#refresh();
  }

  async #delete(workspace: Workspace): Promise<void> {
    if (this.doomed !== workspace.id) return void (this.doomed = workspace.id);
    this.doomed = undefined;
    const undoable = editor.history.all.flatMap((graph) => filesOf(graph, registry));
    await deleteWorkspace(workspace, new Set(undoable.map(({ hash }) => hash)));
  }

  async #ask(): Promise<void> {
    await askToLast();
    if (lasting.value === 'granted') return;
    throw new Error(
      isSecureContext
        ? 'The browser refused. Some agree once the page is bookmarked, or allowed in their site settings.'
        : 'A page served over plain HTTP cannot ask. Open the editor by HTTPS or on localhost.',
    );
  }

  #risk(): TemplateResult {
    return html`<section>
      <p>
        The browser ${lasting.value === 'refused' ? 'refused' : 'has not granted'} lasting storage. It may clear all
        this when the disk runs low or after long disuse, and a private window does when it closes. A bundle on your
        disk is safe from that.
      </p>
      <footer>
        <button @click=${() => this.#try(() => this.#ask())}>Ask for lasting storage</button>
        <button class="primary" @click=${() => this.#try(saveBundle)}>Save bundle</button>
      </footer>
    </section>`;
  }

  #row(workspace: Workspace): TemplateResult {
    const { id, savedAt } = workspace;
    const title = workspace.title || 'Untitled';
    const open = () => this.closeAnd(() => reopen(workspace));
    const remove = html`<button
      class=${this.doomed === id ? 'danger' : 'quiet'}
      aria-label="Delete ${title}"
      @click=${() => this.#try(() => this.#delete(workspace))}
    >
      ${this.doomed === id ? 'Delete for good?' : 'Delete'}
    </button>`;
    const actions = html`${this.inTabs.has(id) ? html`<span class="muted">In another tab</span>` : remove}
      <button aria-label="Open ${title}" @click=${open}>Open</button>`;
    const when = new Date(savedAt).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
    return html`<li>
      <div>${title}<small class="muted">${when}</small></div>
      ${isOpen(workspace) ? html`<span class="muted">Open now</span>` : actions}
    </li>`;
  }

  protected content(): TemplateResult {
    return html`<p class="muted">Each graph you open or change is kept in this browser, with its input files.</p>
      <ul>
        ${this.workspaces.map((workspace) => this.#row(workspace))}
      </ul>
      ${lasting.value === 'granted' ? nothing : this.#risk()}
      ${this.refusal && html`<p class="danger" role="alert">${this.refusal}</p>`}`;
  }
}
