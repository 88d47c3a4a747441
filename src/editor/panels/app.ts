import './inspector.ts';
import './notice-list.ts';
import './splitter.ts';
import './toolbar.ts';
import './trail.ts';
import '../viewers/viewers.ts';
import { css, html, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import type { Graph } from '../../runtime/graph/graph.ts';
import { applyRemedy } from '../actions/remedying.ts';
import { canvas } from '../canvas/canvas.ts';
import type { Remedy } from '../edits/remedies.ts';
import { preference, theme } from '../keeping/preferences.ts';
import { Watcher } from '../reactive/watcher.ts';
import { keepPicture } from '../state/autosave.ts';
import { editor } from '../state/editor.ts';
import { executor } from '../state/engine.ts';
import { attempt } from '../widgets/notices.ts';
import { thumbnailOf } from '../widgets/thumbnail.ts';

/** The window: the toolbar, the canvas over the inspector, and the viewers beside them. */
@customElement('ps-app')
export class App extends Watcher {
  static override styles = css`
    :host {
      display: grid;
      grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
      height: 100%;
    }
    main {
      display: grid;
      grid-template: minmax(0, 1fr) / minmax(0, 1fr) 1px var(--viewers);
    }
    .bench {
      display: grid;
      grid-template: minmax(0, 1fr) 1px var(--inspector) / minmax(0, 1fr);
    }
    .stage {
      display: grid;
      grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
    }
    .stage,
    .sheet,
    .viewers {
      position: relative;
    }
    ps-canvas,
    ps-viewers {
      position: absolute;
      inset: 0;
    }
    ps-notices {
      position: absolute;
      inset: auto 12px 12px;
      z-index: 2;
    }
  `;

  protected override updated(): void {
    document.title = [editor.document.title, 'Porosheet'].filter(Boolean).join(' · ');
  }

  protected override render(): TemplateResult {
    const onEdit = ({ detail }: CustomEvent<{ graph: Graph; gesture?: string }>) =>
      attempt(() => editor.editDocument(detail.graph, detail.gesture));
    const onRemedy = ({ detail }: CustomEvent<Remedy>) => attempt(() => applyRemedy(detail));
    const selected = editor.selectedNodes.length === 1 ? editor.flatId(editor.selectedNodes[0].id) : undefined;
    // Each workspace gets fresh viewers, so that none shows the results of another while its own are computed.
    return html`
      <ps-toolbar role="banner"></ps-toolbar>
      <main style="--viewers: ${100 * preference('viewers')}%; --inspector: ${100 * preference('inspector')}%">
        <div class="bench">
          <div class="stage" role="region" aria-label="Graph">
            <ps-trail></ps-trail>
            <div class="sheet">${canvas}</div>
            <ps-notices></ps-notices>
          </div>
          <ps-splitter pane="inspector"></ps-splitter>
          <ps-inspector role="region" aria-label="Inspector"></ps-inspector>
        </div>
        <ps-splitter pane="viewers"></ps-splitter>
        <div class="viewers" role="region" aria-label="Viewers">
          ${keyed(
            editor.history,
            html`<ps-viewers
              .executor=${executor}
              .graph=${editor.document}
              .selected=${selected}
              .opened=${editor.path.join('/')}
              .theme=${theme()}
              @graph-edit=${onEdit}
              @remedy=${onRemedy}
              @sheet-drawn=${({ detail }: CustomEvent<ImageBitmap>) => keepPicture(thumbnailOf(detail))}
            ></ps-viewers>`,
          )}
        </div>
      </main>
    `;
  }
}
