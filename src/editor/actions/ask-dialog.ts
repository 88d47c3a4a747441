import '../widgets/param-field.ts';
import { css, html, type TemplateResult } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { registry } from '../../nodes/registry.ts';
import type { Graph } from '../../runtime/graph/graph.ts';
import { nodeAt } from '../../runtime/graph/groups/inside.ts';
import { withOffer } from '../../runtime/graph/offers.ts';
import { paramsOf } from '../../runtime/node.ts';
import { paramProblem, type ParamValue } from '../../runtime/params.ts';
import { paramsInUse, withParam } from '../edits/nodes.ts';
import type { Remedy } from '../edits/remedies.ts';
import { Dialog } from '../widgets/dialog.ts';

/** Asks for the parameters that answer some questions. */
@customElement('ps-ask')
export class AskDialog extends Dialog {
  static override styles = [
    Dialog.styles,
    css`
      section {
        display: grid;
        gap: 8px;
      }
      section + section {
        padding-top: 10px;
        border-top: 1px solid var(--border);
      }
      .choices {
        display: flex;
        flex-wrap: wrap;
        justify-content: flex-end;
        gap: 4px;
      }
    `,
  ];

  @state() private draft: Graph;
  @state() private problem = '';
  #answer?: Graph;

  constructor(
    protected readonly heading: string,
    graph: Graph,
    private readonly questions: readonly Remedy[],
    private readonly done: (graph: Graph | undefined) => void,
  ) {
    super();
    this.draft = questions.reduce((draft, question) => withOffer(draft, question.node, question, registry), graph);
  }

  /** The graph with the user's answers, or nothing if they give none. */
  static answers(heading: string, graph: Graph, questions: readonly Remedy[]): Promise<Graph | undefined> {
    return new Promise((resolve) => new AskDialog(heading, graph, questions, resolve).show());
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.done(this.#answer);
  }

  #fieldsOf({ node: id, ask = {} }: Remedy) {
    const node = nodeAt(this.draft, id);
    if (!node) return [];
    const [inUse, values] = [new Map(paramsInUse(registry, node)), paramsOf(registry, node)];
    return Object.entries(ask).flatMap(([name, choices], i) => {
      // The first is what the question is about, so no other setting may hide it.
      const declared = i === 0 ? registry.get(node.type)?.params[name] : inUse.get(name);
      return declared ? { id, name, declared, choices, value: values[name] } : [];
    });
  }

  #submit(event: Event): void {
    event.preventDefault();
    const fields = this.questions.flatMap((question) => this.#fieldsOf(question));
    this.problem = fields.map(({ name, declared, value }) => paramProblem(name, declared, value)).find(Boolean) ?? '';
    if (this.problem) return;
    this.#answer = this.draft;
    this.close();
  }

  #question(question: Remedy): TemplateResult {
    const fields = this.#fieldsOf(question).map(({ id, name, declared, choices, value }) => {
      const set = (next: ParamValue) => (this.draft = withParam(this.draft, registry, id, name, next));
      const choice = (option: number) =>
        html`<button
          type="button"
          aria-pressed=${option === value}
          @click=${() => set(option === value ? null : option)}
        >
          ${option}
        </button>`;
      return html`<ps-field name=${name} .declared=${declared} .value=${value} .onSet=${set}></ps-field>
        <div class="choices" role="group" aria-label="Values of ${declared.label}" ?hidden=${choices.length === 0}>
          ${choices.map(choice)}
        </div>`;
    });
    return html`<section>
      <p>${question.warning}</p>
      ${fields}
    </section>`;
  }

  protected content(): TemplateResult {
    // The fields lie in shadow roots, where Enter does not reach the form. By its release they have taken what was typed.
    const onKey = (event: KeyboardEvent) =>
      event.key === 'Enter' && event.composedPath()[0] instanceof HTMLInputElement && this.#submit(event);
    return html`<form @submit=${this.#submit} @keyup=${onKey}>
      ${this.questions.map((question) => this.#question(question))}
      <p role="alert" ?hidden=${!this.problem}>${this.problem}</p>
      <footer>
        <button type="button" @click=${() => this.close()}>Cancel</button>
        <button class="primary" autofocus>Continue</button>
      </footer>
    </form>`;
  }
}
