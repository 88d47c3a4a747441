import { css, html, nothing } from 'lit';
import { customElement } from 'lit/decorators.js';
import { registry } from '../../nodes/registry.ts';
import { nodeAt, usesOf } from '../../runtime/graph/groups/inside.ts';
import { editGroup } from '../actions/grouping.ts';
import { nameOf } from '../edits/uses.ts';
import { Watcher } from '../reactive/watcher.ts';
import { editor } from '../state/editor.ts';
import { controlStyles } from '../widgets/controls.css.ts';

/** Above the canvas while a group is open: the way back out, and what an edit here reaches. */
@customElement('ps-trail')
export class Trail extends Watcher {
  static override styles = [
    controlStyles,
    css`
      nav {
        display: flex;
        align-items: center;
        gap: 2px;
        padding: 3px 8px;
        overflow: hidden;
        border-bottom: 1px solid var(--border);
        background: color-mix(in srgb, var(--group) 10%, var(--panel));
        font-size: 12px;
        white-space: nowrap;
      }
      b {
        padding: 0 8px;
      }
      span {
        flex: 1;
        overflow: hidden;
        color: var(--muted);
        text-overflow: ellipsis;
      }
    `,
  ];

  protected override render(): unknown {
    const { document, path } = editor;
    const nodes = path.flatMap((_, i) => nodeAt(document, path.slice(0, i + 1).join('/')) ?? []);
    const last = nodes.at(-1);
    if (!last) return nothing;
    const titles = ['Whole graph', ...nodes.map((node) => nameOf(document, registry, node))];
    const step = (title: string, depth: number) =>
      html`<button class="quiet" @click=${() => editor.enter(path.slice(0, depth), [path[depth]])}>${title}</button>›`;
    const uses = usesOf(document, last);
    return html`<nav aria-label="Open group">
      ${titles.slice(0, -1).map(step)}<b>${titles.at(-1)}</b>
      <span>${uses > 1 ? `Edits apply to its ${uses} uses, except to the violet parameters` : ''}</span>
      <button @click=${() => editGroup(path.join('/'))}>Ports and parameters…</button>
    </nav>`;
  }
}
