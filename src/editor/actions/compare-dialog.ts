import { css, html, type TemplateResult } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { messageOf } from '../../kernels/support/errors.ts';
import { registry } from '../../nodes/registry.ts';
import { type GraphNode, splitSocket } from '../../runtime/graph/graph.ts';
import { innermost } from '../../runtime/graph/groups/inside.ts';
import { own, paramsOf, titleOf } from '../../runtime/node.ts';
import { acceptedBy, type FileRef, type Param, type ParamValue, valueLabel } from '../../runtime/params.ts';
import { dataName } from '../edits/adopting.ts';
import { listText, valuesFromText, withList } from '../edits/comparing.ts';
import { withParam } from '../edits/nodes.ts';
import { chooseFiles, holdInputs } from '../keeping/inputs.ts';
import { secureFiles } from '../keeping/library.ts';
import { editor } from '../state/editor.ts';
import { tryOut } from '../state/engine.ts';
import { Dialog } from '../widgets/dialog.ts';
import { dataSetsOf } from './data-files.ts';

/** Asks for the values of one parameter to compare. */
@customElement('ps-compare')
export class CompareDialog extends Dialog {
  static override styles = [
    Dialog.styles,
    css`
      .field input {
        height: 32px;
      }
      .choice {
        display: flex;
        gap: 8px;
        overflow-wrap: anywhere;
      }
      textarea {
        padding: 6px 8px;
        font-family: var(--mono);
        resize: vertical;
      }
    `,
  ];

  protected readonly heading: string;
  readonly #current: readonly ParamValue[];
  @state() private problem = '';
  /** The values to tick, for a parameter that is not typed. */
  @state() private offered: readonly ParamValue[];

  constructor(
    private readonly node: GraphNode,
    private readonly name: string,
    private readonly declared: Param,
  ) {
    super();
    this.heading = `Compare ${declared.label} of ${titleOf(editor.types, node)}`;
    this.#current = own(node.vary ?? {}, name) ?? [paramsOf(editor.types, node)[name]];
    if (declared.kind === 'choice') this.offered = Object.keys(declared.options);
    else if (declared.kind === 'flag') this.offered = [false, true];
    else this.offered = this.#current.filter((value) => (value as readonly FileRef[] | null)?.length);
  }

  /** Why the node cannot read some data with its settings, which all values of a list share. */
  async #refusalOf(set: readonly FileRef[]): Promise<string | undefined> {
    const [reader, name] = splitSocket(
      innermost(editor.document, 'params', editor.flatId(`${this.node.id}.${this.name}`)),
    );
    const graph = withParam(editor.document, registry, reader, name, set);
    return (await tryOut(graph, [reader], `Reading ${dataName(set)}…`))(reader).error;
  }

  async #addFiles(): Promise<void> {
    try {
      const refusals: string[] = [];
      for (const set of dataSetsOf(await holdInputs(await chooseFiles()))) {
        const refusal = await this.#refusalOf(set);
        if (refusal === undefined) await secureFiles(set, true);
        if (refusal === undefined) this.offered = [...this.offered, set];
        else refusals.push(`${dataName(set)} was not added. ${refusal}`);
      }
      this.problem = refusals.slice(0, 3).join(' ');
    } catch (error) {
      this.problem = messageOf(error);
    }
  }

  #submit(event: SubmitEvent): void {
    event.preventDefault();
    const form = new FormData(event.target as HTMLFormElement);
    const typed = form.get('values');
    try {
      const values =
        typeof typed === 'string'
          ? valuesFromText(this.declared, typed)
          : form.getAll('offered').map((index) => this.offered[Number(index)]);
      editor.edit(withList(editor.graph, registry, this.node.id, this.name, values));
      this.close();
    } catch (error) {
      this.problem = messageOf(error);
    }
  }

  #values(): TemplateResult {
    const { declared } = this;
    const typed = this.#current.filter((value) => typeof value !== 'object');
    if (declared.kind === 'number') {
      return html`<label class="field"
        >Values${declared.unit && ` in ${declared.unit}`}, with commas between them, or a range such as 0.3 to 0.7 in 9
        steps
        <input
          name="values"
          autofocus
          autocomplete="off"
          .value=${listText(declared, typed)}
          @focus=${(event: Event) => (event.target as HTMLInputElement).select()}
        />
        <span class="muted">Each is ${acceptedBy({ ...declared, unset: undefined })}.</span></label
      >`;
    }
    if (declared.kind === 'text') {
      return html`<label class="field"
        >Values, one a line
        <textarea name="values" rows="4" autofocus spellcheck="false" .value=${`${typed.join('\n')}\n`}></textarea>
      </label>`;
    }
    const choice = (value: ParamValue, index: number) =>
      html`<label class="choice"
        ><input
          type="checkbox"
          name="offered"
          value=${index}
          ?autofocus=${index === 0}
          ?checked=${declared.kind === 'files' || (this.offered.length <= 3 && this.#current.length < 2) || this.#current.includes(value)}
        />${valueLabel(declared, value)}</label
      >`;
    return html`${this.offered.map(choice)}
      <button type="button" ?hidden=${declared.kind !== 'files'} @click=${this.#addFiles}>Add files…</button>`;
  }

  protected content(): TemplateResult {
    return html`<form @submit=${this.#submit}>
      <p class="muted">
        This node and those after it run for each value. Everything before it is computed once. One value alone ends the
        comparison.
      </p>
      ${this.#values()}
      <p role="alert" ?hidden=${!this.problem}>${this.problem}</p>
      <footer>
        <button type="button" @click=${() => this.close()}>Cancel</button><button class="primary">Compare</button>
      </footer>
    </form>`;
  }
}
