import { css, html, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { registry } from '../../nodes/registry.ts';
import { feedOf, type GraphNode, nodeIn, nodeOf, paramSocket, splitSocket } from '../../runtime/graph/graph.ts';
import { innermost, nodeAt } from '../../runtime/graph/groups/inside.ts';
import { own, paramsOf, titleOf, withRole } from '../../runtime/node.ts';
import { type FileRef, type Param, paramProblem, type ParamValue, valueLabel } from '../../runtime/params.ts';
import { CompareDialog } from '../actions/compare-dialog.ts';
import { readerAt, useFiles } from '../actions/data-files.ts';
import { setParam } from '../actions/remedying.ts';
import { dataName } from '../edits/adopting.ts';
import { isListText, listText, valuesFromText, withList } from '../edits/comparing.ts';
import { chooseFiles } from '../keeping/inputs.ts';
import { editor } from '../state/editor.ts';
import { icon } from '../widgets/icons.ts';
import { attempt } from '../widgets/notices.ts';
import { ParamField } from '../widgets/param-field.ts';

/** A parameter of a node on the canvas, on that node or in the inspector: its value, its list or its link. */
@customElement('ps-param')
export class ParamControl extends ParamField {
  static override styles = [
    ParamField.styles,
    css`
      :host([listed]) .field > :is(input, button) {
        border-color: var(--accent);
        background: color-mix(in srgb, var(--accent) 12%, var(--panel));
      }
      :host([outer]) .name {
        color: var(--group);
        font-weight: 600;
      }
      output {
        overflow: hidden;
        color: var(--muted);
        text-overflow: ellipsis;
        white-space: nowrap;
      }
    `,
  ];

  @property() node = '';

  get #list(): readonly ParamValue[] | undefined {
    return own(nodeIn(editor.graph, this.node)?.vary ?? {}, this.name);
  }

  /** The node and the parameter that this is in the graph that runs. */
  get #target(): [id: string, name: string] {
    return splitSocket(innermost(editor.document, 'params', editor.flatId(`${this.node}.${this.name}`)));
  }

  /** Asks for the values to compare. */
  compare(): void {
    const node = nodeIn(editor.graph, this.node);
    if (node && this.declared) new CompareDialog(node, this.name, this.declared).show();
  }

  protected override set(value: ParamValue): void {
    attempt(() => setParam(this.node, this.name, value));
  }

  protected override take(declared: Param, text: string): void {
    if (declared.kind !== 'number' || !isListText(text)) return super.take(declared, text);
    attempt(() => editor.edit(withList(editor.graph, registry, this.node, this.name, valuesFromText(declared, text))));
  }

  /** The number that a link brings, which may come from outside an open group. */
  #linked(): TemplateResult | undefined {
    const { shown } = editor.expansion;
    const from = feedOf(shown, paramSocket(...this.#target));
    const source = nodeIn(shown, nodeOf(from ?? ''));
    if (!source) return undefined;
    const constant = withRole(registry.get(source.type)?.params, 'value');
    const text = constant
      ? `= ${JSON.stringify(paramsOf(registry, source)[constant])}`
      : `from ${titleOf(editor.types, source)}`;
    return html`<output title="Linked to ${from}">${text}</output>`;
  }

  #button(declared: Param, text: string, press: () => unknown, invalid = false): TemplateResult {
    return html`<span class="field">
      <button aria-label="${declared.label}: ${text}" aria-invalid=${invalid} @click=${() => attempt(press)}>
        ${icon(this.#list ? 'compare' : 'file', 13)}<span>${text}</span>
      </button>
    </span>`;
  }

  /** Whether another parameter is set in this one's place. */
  #isReplaced(): boolean {
    const [id, name] = this.#target;
    const node = nodeAt(editor.document, id);
    const all = registry.get(node?.type ?? '')?.alternatives ?? [];
    const isSet = (other: string) =>
      (node?.params[other] ?? null) !== null || feedOf(editor.expansion.shown, paramSocket(id, other));
    return all.includes(name) && all.some((other) => other !== name && isSet(other));
  }

  protected override control(declared: Param): unknown {
    const [linked, list] = [this.#linked(), this.#list];
    this.toggleAttribute('listed', !linked && list !== undefined);
    this.toggleAttribute('outer', editor.isOuter('params', `${this.node}.${this.name}`));
    if (linked) return linked;
    const isWrong = (value: ParamValue) => paramProblem(this.name, declared, value) !== null;
    if (list && declared.kind === 'number') return this.typed(declared, list.some(isWrong), listText(declared, list));
    if (list)
      return this.#button(declared, list.map((value) => valueLabel(declared, value)).join(', '), () => this.compare());
    if (declared.kind === 'number' && this.#isReplaced()) return super.control({ ...declared, unset: 'not used' });
    if (declared.kind !== 'files') return super.control(declared);
    const files = isWrong(this.value) ? [] : (this.value as readonly FileRef[]);
    const text = files.length > 1 ? `${dataName(files)} (${files.length} files)` : (files.at(0)?.name ?? 'Choose…');
    const choose = async () => useFiles(readerAt(this.node) ?? '', await chooseFiles());
    return this.#button(declared, text, choose, isWrong(this.value));
  }
}

/** Pressing it does not drag a card that it is on. */
export function paramControl(node: GraphNode, name: string, declared: Param): TemplateResult {
  return html`<ps-param
    node=${node.id}
    name=${name}
    .declared=${declared}
    .value=${paramsOf(editor.types, node)[name]}
    @pointerdown=${(event: Event) => event.stopPropagation()}
  ></ps-param>`;
}
