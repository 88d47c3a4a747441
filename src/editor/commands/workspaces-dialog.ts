import { css, html, nothing, svg, type TemplateResult } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { messageOf } from '../../kernels/support/errors.ts';
import { counted } from '../../kernels/support/text.ts';
import { registry } from '../../nodes/registry.ts';
import { filesOf } from '../../runtime/documents/files.ts';
import { saveBundle } from '../actions/documents.ts';
import { rectAround, rectsOf } from '../edits/geometry.ts';
import { askToLast, lasting } from '../keeping/lasting.ts';
import { amendWorkspace, deleteWorkspace, emptyBin, isUnsaved } from '../keeping/library.ts';
import { type Described, described } from '../keeping/namesakes.ts';
import { onPossibleLoss, openWorkspaces } from '../keeping/tabs.ts';
import { isOpen, rename, reopen, savedWorkspaces } from '../state/autosave.ts';
import { editor } from '../state/editor.ts';
import { ConfirmDialog } from '../widgets/confirm-dialog.ts';
import { Dialog } from '../widgets/dialog.ts';
import { textField } from '../widgets/text-field.ts';

/** The part, or where none has been drawn, the layout of the nodes. */
function pictureOf({ picture, graph }: Described): TemplateResult {
  if (picture) return html`<img class="picture" alt="" src=${picture} />`;
  const rects = graph ? [...rectsOf(graph, registry).values()] : [];
  const all = rectAround(rects);
  return html`<svg class="picture" aria-hidden="true" viewBox="${all.x} ${all.y} ${all.width} ${all.height}">
    ${rects.map(({ x, y, width, height }) => svg`<rect x=${x} y=${y} width=${width} height=${height} rx="16" />`)}
  </svg>`;
}

@customElement('ps-workspaces')
export class WorkspacesDialog extends Dialog {
  static override styles = [
    Dialog.styles,
    css`
      dialog {
        width: 640px;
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
      }
      li b,
      small {
        display: block;
        overflow: hidden;
        text-overflow: ellipsis;
        white-space: nowrap;
      }
      li b {
        font-weight: 600;
      }
      li input {
        width: 100%;
      }
      li span {
        padding: 0 10px;
      }
      li > :last-child {
        min-width: 72px;
        padding: 0;
        text-align: center;
      }
      .picture {
        flex: none;
        width: 64px;
        height: 64px;
        margin-right: 6px;
        border-radius: var(--radius);
        background: var(--raised);
      }
      svg.picture {
        padding: 8px;
        fill: color-mix(in srgb, var(--muted) 45%, transparent);
      }
      .deleted > :is(.picture, div) {
        opacity: 0.45;
      }
      .bin {
        align-items: center;
      }
      .bin p {
        flex: 1;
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
  @state() private workspaces: readonly Described[] = [];
  @state() private inTabs: ReadonlySet<string> = new Set();
  /** The rows that have been on show. One that is deleted keeps its place, so that no other comes under the pointer. */
  readonly #listed = new Set<string>();
  @state() private showsBin = false;
  @state() private renaming?: string;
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
    [this.workspaces, this.inTabs] = [described(await savedWorkspaces()), await openWorkspaces()];
    for (const { id, isDeleted } of this.workspaces) if (!isDeleted) this.#listed.add(id);
  }

  async #try(action: () => Promise<void>): Promise<void> {
    this.refusal = await action().then(() => '', messageOf);
    await this.#refresh();
  }

  protected override updated(changed: Map<string, unknown>): void {
    if (changed.has('renaming')) this.renderRoot.querySelector('input')?.select();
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

  #actions(workspace: Described): TemplateResult {
    const { id, name } = workspace;
    const button = (label: string, style: string, act: () => unknown) =>
      html`<button class=${style} aria-label="${label} ${name}" @click=${act}>${label}</button>`;
    if (workspace.isDeleted) {
      const restore = () => this.#try(() => amendWorkspace(id, { isDeleted: false }));
      return html`<span class="muted" role="status">Deleted</span>${button('Restore', '', restore)}`;
    }
    const renamer = button('Rename', 'quiet', () => (this.renaming = id));
    if (isOpen(workspace)) return html`${renamer}<span class="muted">Open now</span>`;
    const open = button('Open', '', () => this.closeAnd(() => reopen(workspace)));
    if (this.inTabs.has(id)) return html`<span class="muted">In another tab</span>${open}`;
    return html`${renamer}${button('Delete', 'quiet', () => this.#try(() => deleteWorkspace(workspace)))}${open}`;
  }

  #row(workspace: Described): TemplateResult {
    const { id, name, savedAt, marks } = workspace;
    const when = new Date(savedAt).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
    const retitle = (title: string) => {
      this.renaming = undefined;
      void this.#try(() => rename(workspace, title));
    };
    return html`<li class=${workspace.isDeleted ? 'deleted' : ''}>
      ${pictureOf(workspace)}
      <div @focusout=${() => (this.renaming = undefined)}>
        ${this.renaming === id ? textField('Name', workspace.title, 'Untitled', retitle) : html`<b>${name}</b>`}
        <small title=${marks.join('\n')}>${marks.join(' · ')}</small>
        <small class="muted">${isUnsaved(id) ? 'Not saved: it lasts until this tab closes' : when}</small>
      </div>
      ${this.#actions(workspace)}
    </li>`;
  }

  /** It is there even when empty, since the dialog would move under the pointer if it grew. */
  #bin(): TemplateResult {
    const deleted = this.workspaces.filter(({ isDeleted }) => isDeleted);
    const count = counted(deleted.length, 'deleted workspace');
    const run = () => {
      const undoable = editor.history.all.flatMap((graph) => filesOf(graph, registry));
      return this.#try(() => emptyBin(new Set(undoable.map(({ hash }) => hash))));
    };
    const text = `This erases ${count}, and the input files that no other uses. It cannot be undone.`;
    const confirm = () => new ConfirmDialog('Empty the bin?', text, { label: 'Erase for good', run }).show();
    return html`<footer class="bin">
      <p class="muted">${deleted.length > 0 ? `The bin holds ${count}.` : 'The bin is empty.'}</p>
      <button
        class="quiet"
        ?hidden=${deleted.every((workspace) => this.#isShown(workspace))}
        @click=${() => (this.showsBin = true)}
      >
        Show deleted
      </button>
      <button class="quiet" ?disabled=${deleted.length === 0} @click=${confirm}>Empty the bin…</button>
    </footer>`;
  }

  #isShown({ id, isDeleted }: Described): boolean {
    return !isDeleted || this.showsBin || this.#listed.has(id);
  }

  protected content(): TemplateResult {
    return html`<p class="muted">Each graph you open or change is kept in this browser, with its input files.</p>
      <ul>
        ${this.workspaces.filter((workspace) => this.#isShown(workspace)).map((workspace) => this.#row(workspace))}
      </ul>
      ${this.#bin()} ${lasting.value === 'granted' ? nothing : this.#risk()}
      ${this.refusal && html`<p class="danger" role="alert">${this.refusal}</p>`}`;
  }
}
