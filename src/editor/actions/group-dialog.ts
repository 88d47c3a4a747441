import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { messageOf } from '../../kernels/support/errors.ts';
import { registry } from '../../nodes/registry.ts';
import { feedOf, type Graph, type GraphNode, type Group, paramSocket } from '../../runtime/graph/graph.ts';
import { type Exposure, nodeAt, outerName, splitPath } from '../../runtime/graph/groups/inside.ts';
import { groupOf, typesOf } from '../../runtime/graph/groups/types.ts';
import { titleOf } from '../../runtime/node.ts';
import { sameValue } from '../../runtime/params.ts';
import { toggleExposure } from '../edits/grouping.ts';
import { paramsInUse } from '../edits/nodes.ts';
import { objectionTo } from '../edits/uses.ts';
import { editor } from '../state/editor.ts';
import { Dialog } from '../widgets/dialog.ts';

/** The graph with the group under a title, and a node that uses it. */
type Draft = (title: string) => { readonly graph: Graph; readonly id: string };

/** Names a group, and chooses the ports and parameters on its outside. */
@customElement('ps-group')
export class GroupDialog extends Dialog {
  static override styles = [
    Dialog.styles,
    css`
      dialog {
        width: 620px;
      }
      .nodes {
        max-height: 52vh;
        overflow: auto;
      }
      fieldset {
        display: flex;
        flex-wrap: wrap;
        gap: 2px 14px;
        margin: 0;
        padding: 2px 0 8px;
        border: 0;
        border-top: 1px solid var(--border);
      }
      legend {
        padding: 0 8px 0 0;
        font-weight: 600;
      }
      fieldset label {
        display: flex;
        align-items: center;
        gap: 3px;
      }
    `,
  ];

  /** The boxes that have been clicked, in order. */
  @state() private toggled: readonly (readonly [Exposure, string])[] = [];
  @state() private problem = '';
  readonly #first: ReturnType<Draft>;

  constructor(
    protected readonly heading: string,
    private readonly name: string,
    private readonly draft: Draft,
  ) {
    super();
    this.#first = draft(name);
  }

  #chosen({ graph, id }: ReturnType<Draft>): Graph {
    return this.toggled.reduce((result, [side, inner]) => toggleExposure(result, id, side, inner), graph);
  }

  #submit(event: SubmitEvent): void {
    event.preventDefault();
    try {
      const named = this.draft((new FormData(event.target as HTMLFormElement).get('name') as string).trim() || 'Group');
      const [path, id] = splitPath(named.id);
      editor.editDocument(this.#chosen(named));
      if (sameValue(path, editor.path)) editor.select([id]);
      this.close();
    } catch (error) {
      this.problem = messageOf(error);
    }
  }

  #toggle(graph: Graph, side: Exposure, inner: string, label: string): void {
    const objection = objectionTo(graph, registry, this.#first.id, side, inner);
    this.problem = objection ? `"${label}" stays ticked. ${objection}` : '';
    if (objection) this.requestUpdate();
    else this.toggled = [...this.toggled, [side, inner]];
  }

  #choices(graph: Graph, group: Group, node: GraphNode): TemplateResult {
    const types = typesOf(graph, registry);
    const box = (side: Exposure, name: string, label: string) => {
      const inner = `${node.id}.${name}`;
      if (side !== 'outputs' && feedOf(group, side === 'params' ? paramSocket(node.id, name) : inner)) return nothing;
      return html`<label>
        <input
          type="checkbox"
          name="${side} ${inner}"
          .checked=${live(outerName(group, side, inner) !== undefined)}
          @change=${() => this.#toggle(graph, side, inner, label)}
        />${label}${side === 'params' ? nothing : html` <span class="muted">${side.slice(0, -1)}</span>`}
      </label>`;
    };
    const type = types.get(node.type);
    return html`<fieldset>
      <legend>${titleOf(types, node)}</legend>
      ${(['inputs', 'outputs'] as const).map((side) => Object.keys(type?.[side] ?? {}).map((name) => box(side, name, name)))}
      ${paramsInUse(types, node).map(([name, { label }]) => box('params', name, label))}
    </fieldset>`;
  }

  protected content(): TemplateResult {
    const graph = this.#chosen(this.#first);
    const group = groupOf(graph, nodeAt(graph, this.#first.id));
    return html`<form @submit=${this.#submit}>
      <label class="field"
        >Name<input name="name" autofocus autocomplete="off" placeholder="Group" .value=${this.name}
      /></label>
      <p class="muted">
        Tick what shows on the folded node. Each use of the group has its own values of the ticked parameters.
      </p>
      <div class="nodes">${group?.nodes.map((node) => this.#choices(graph, group, node))}</div>
      <p role="alert" ?hidden=${!this.problem}>${this.problem}</p>
      <footer>
        <button type="button" @click=${() => this.close()}>Cancel</button><button class="primary">Done</button>
      </footer>
    </form>`;
  }
}
