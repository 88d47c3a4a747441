import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { classMap } from 'lit/directives/class-map.js';
import { keyed } from 'lit/directives/keyed.js';
import { registry } from '../../nodes/registry.ts';
import { byteSize } from '../../runtime/fact-text.ts';
import { feedOf, type GraphNode, nodeIn, paramOfPort, paramSocket } from '../../runtime/graph/graph.ts';
import { groupOf } from '../../runtime/graph/groups/types.ts';
import { describeKinds } from '../../runtime/kinds.ts';
import { isNeeded, type Port, type NodeType, titleOf } from '../../runtime/node.ts';
import type { Param } from '../../runtime/params.ts';
import { readerAt } from '../actions/data-files.ts';
import { exportFile, exportSize } from '../actions/exporting.ts';
import { remedyButtons } from '../actions/remedying.ts';
import { portNames, type Side } from '../edits/geometry.ts';
import { paramsOnNode, writersIn } from '../edits/nodes.ts';
import { type End, portOf } from '../edits/wiring.ts';
import { editor } from '../state/editor.ts';
import { executor } from '../state/engine.ts';
import { drawnState, type DrawnState, remedyIn, statusText } from '../state/node-state.ts';
import { icon, iconButton } from '../widgets/icons.ts';
import { isOnField } from '../widgets/keys.ts';
import { attempt } from '../widgets/notices.ts';
import { Card } from './card.ts';
import { gesture } from './gesture.ts';
import { kindColour, kindsAt, kindsBackground } from './kinds.ts';
import { nodeStyles } from './node-view.css.ts';
import { paramControl } from './param-control.ts';

/** A node has the colour of what it makes, or failing that of what it takes. */
function hueOf(type: NodeType | undefined): string {
  if (!type) return 'var(--error)';
  return kindColour([...Object.values(type.outputs), ...Object.values(type.inputs)].at(0)?.kinds[0]);
}

/** Makes an element a socket that links can be drawn from, and returns the way to undo that. */
export type SocketMounter = (element: HTMLElement, end: End) => () => void;

@customElement('ps-node')
export class NodeView extends Card {
  static override styles = [Card.styles, nodeStyles];

  @property({ attribute: false }) mountSocket?: SocketMounter;
  readonly #sockets = new Map<HTMLElement, (() => void) | undefined>();

  constructor() {
    super();
    this.addEventListener('dblclick', (event) => isOnField(event) || this.#open());
    for (const type of ['dragover', 'dragleave', 'drop']) {
      this.addEventListener(type, () => {
        const takesFiles = readerAt(this.item) !== undefined;
        this.toggleAttribute('receiving', takesFiles && type === 'dragover');
      });
    }
  }

  /** Goes inside, if it is a group. */
  #open(): void {
    editor.enter([...editor.path, this.item]);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#syncSockets();
  }

  protected override updated(): void {
    super.updated();
    this.#syncSockets();
  }

  #syncSockets(): void {
    for (const [element, unmount] of this.#sockets) {
      if (element.isConnected) continue;
      unmount?.();
      this.#sockets.delete(element);
    }
    for (const element of this.isConnected ? this.renderRoot.querySelectorAll<HTMLElement>('.socket') : []) {
      const end = { socket: element.dataset.socket ?? '', side: element.dataset.side as Side };
      if (!this.#sockets.has(element)) this.#sockets.set(element, this.mountSocket?.(element, end));
    }
  }

  #ends(node: GraphNode, side: Side): End[] {
    return portNames(editor.graph, editor.types, node, side).map((name) => ({ socket: `${node.id}.${name}`, side }));
  }

  /** A socket with its name. That of a parameter has none, and shows only while it is of use. */
  #port(end: End | undefined): unknown {
    if (!end) return nothing;
    const { socket, side } = end;
    const name = socket.slice(this.item.length + 1);
    const [port, kinds, { wiring }] = [portOf(editor.graph, registry, end), kindsAt(end), gesture];
    const held = wiring?.fixed.side === side && wiring.fixed.socket === socket;
    const fit = wiring?.fixed.side !== side && wiring?.fitting.has(socket) === true;
    const isParam = paramOfPort(name) !== undefined;
    const isLinked = (other: string) => feedOf(editor.graph, `${this.item}.${other}`) !== undefined;
    const isOptional = side === 'inputs' && !!port && port.role !== 'solid' && !isNeeded(port, isLinked);
    const classes = {
      port: true,
      [side]: true,
      optional: isOptional,
      param: isParam,
      linked: isParam && feedOf(editor.graph, socket) !== undefined,
      outer: editor.isOuter(side, socket),
      fit,
      unfit: !!wiring && !fit && !held,
    };
    const help =
      port &&
      `${side === 'inputs' ? 'Takes' : 'Gives'} ${describeKinds(port.kinds)}${isOptional ? ', optionally' : ''}. ${port.help}`;
    const kind = kinds.length > 3 ? 'any' : kinds.join('/');
    return keyed(
      socket,
      html`<div class=${classMap(classes)} title=${help ?? nothing}>
        <span
          class="socket"
          @pointerdown=${(event: PointerEvent) => event.button > 0 && event.stopImmediatePropagation()}
          data-socket=${socket}
          data-side=${side}
          style="--kinds: ${kindsBackground(kinds)}"
        ></span>
        <span class="label" ?hidden=${isParam}>${name}${kind === name ? nothing : html`<i>${kind}</i>`}</span>
      </div>`,
    );
  }

  /** One of several, as a group may have, goes by its file's name. */
  #download(writer: string, isOnly: boolean): TemplateResult {
    const id = editor.flatId(writer);
    const [size, name] = [exportSize(id), isOnly ? undefined : executor.fileNameOf(id)];
    // For most formats the size is estimated from a few layers.
    const about = size === undefined ? '' : ` ≈ ${byteSize(Number(size.toPrecision(2)))}`;
    return html`<div class="download">
      <button
        class="primary"
        ?disabled=${size === undefined}
        @pointerdown=${this.keepPress}
        @click=${() => attempt(() => exportFile(id))}
      >
        ${icon('download', 13)} <span>${name ?? 'Download'}${about}</span>
      </button>
    </div>`;
  }

  #param(node: GraphNode, name: string, declared: Param): TemplateResult {
    return html`<div class="setting">
      ${declared.kind === 'number' ? this.#port({ socket: paramSocket(node.id, name), side: 'inputs' }) : nothing}
      ${paramControl(node, name, declared)}
    </div>`;
  }

  #error(state: DrawnState): TemplateResult {
    const button = remedyButtons([remedyIn(state)]);
    return html`<p class="error" @pointerdown=${this.keepPress}><span>${state.error}</span>${button}</p>`;
  }

  #status(state: DrawnState, unlinked: boolean): TemplateResult {
    const { warnings } = state;
    return html`<footer title=${state.error ?? nothing}>
        ${unlinked ? 'Needs an input' : statusText(state)}
        ${state.status === 'running' ? html`<progress aria-label="Progress" .value=${state.progress}></progress>` : nothing}
        ${warnings.length > 0 ? html`<span class="warnings" title=${warnings.join('\n')}>${icon('alert', 13)}${warnings.length}</span>` : nothing}
      </footer>
      ${state.status === 'failed' && !unlinked ? this.#error(state) : nothing}`;
  }

  protected override render(): TemplateResult | undefined {
    const { graph } = editor;
    const node = nodeIn(graph, this.item);
    if (!node) return undefined;
    const { types } = editor;
    const [type, state] = [types.get(node.type), drawnState(node.id)];
    const [inputs, outputs] = [this.#ends(node, 'inputs'), this.#ends(node, 'outputs')];
    const isFed = (name: string) =>
      [feedOf(graph, `${node.id}.${name}`), feedOf(editor.expansion.shown, editor.flatId(`${node.id}.${name}`))].some(
        Boolean,
      );
    const isOpen = ([name, input]: [string, Port]) => isNeeded(input, isFed) && !isFed(name);
    // A node that is still being wired has not gone wrong.
    const unlinked = state.status === 'failed' && Object.entries(type?.inputs ?? {}).some(isOpen);
    this.setAttribute('status', unlinked ? 'unlinked' : state.status);
    this.toggleAttribute('repeated', state.runs > 1);
    this.ariaLabel = titleOf(types, node);
    const rows = Array.from({ length: Math.max(inputs.length, outputs.length) }, (_, row) => row);
    const writers = writersIn(graph, types, node);
    const isGroup = groupOf(graph, node) !== undefined;
    return html`
      <header title=${type?.help ?? nothing} style="--hue: ${isGroup ? 'var(--group)' : hueOf(type)}">
        <span>${titleOf(types, node)}</span
        ><small
          >${[node.type, titleOf(types, node).toLowerCase().replaceAll(' ', '-')].includes(node.id) ? '' : node.id}</small
        >
        ${state.runs > 1 ? html`<b title="It runs for each of ${state.runs} settings">×${state.runs}</b>` : nothing}
        ${isGroup ? html`<span class="opener" @pointerdown=${this.keepPress}>${iconButton('open', `Open ${titleOf(types, node)}`, () => this.#open())}</span>` : nothing}
      </header>
      ${rows.map((row) => html`<div class="row">${this.#port(inputs[row])}${this.#port(outputs[row])}</div>`)}
      <div class="params">
        ${paramsOnNode(graph, types, node).map(([name, declared]) => this.#param(node, name, declared))}
      </div>
      ${writers.map((writer) => this.#download(writer, writers.length === 1))} ${this.#status(state, unlinked)}
    `;
  }
}
