import { css, html, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { registry } from '../../nodes/registry.ts';
import { type Graph, type GraphNode, nodeIn, type Position } from '../../runtime/graph/graph.ts';
import { splitPath } from '../../runtime/graph/groups/inside.ts';
import { describeKinds } from '../../runtime/kinds.ts';
import type { NodeType } from '../../runtime/node.ts';
import { sameValue } from '../../runtime/params.ts';
import { linked } from '../actions/remedying.ts';
import { rectAround, rectsOf, SIZES } from '../edits/geometry.ts';
import { settle } from '../edits/layout.ts';
import type { Grown } from '../edits/nodes.ts';
import { type Found, searchNodes } from '../edits/search.ts';
import { type End, linkBetween, portOf, typesFitting } from '../edits/wiring.ts';
import { follow, only } from '../reactive/tracked.ts';
import { Watcher } from '../reactive/watcher.ts';
import { editor } from '../state/editor.ts';
import { measureRoomOn } from '../state/room.ts';
import { isOnField } from '../widgets/keys.ts';
import { type Entry, Palette } from '../widgets/palette.ts';
import { addableTypes, addType, offerTypes } from './adding.ts';
import { Card } from './card.ts';
import { kindsAt } from './kinds.ts';
import { Scene } from './scene.ts';
import { dragCards, selectByFrame } from './selecting.ts';
import { Viewport } from './viewport.ts';

/** The node or note that an event happened on. */
export function cardOf(event: Event): string | undefined {
  return event.composedPath().find((target) => target instanceof Card)?.item;
}

/** What is on the canvas. Each workspace has a history of its own. */
interface Shown {
  readonly graph: Graph;
  readonly history: object;
  readonly path: string;
}

@customElement('ps-canvas')
class Canvas extends Watcher {
  static override styles = css`
    :host {
      position: relative;
      display: block;
    }
    .area {
      position: absolute;
      inset: 0;
      isolation: isolate;
      overflow: clip !important;
      background-image: radial-gradient(color-mix(in srgb, var(--muted) 20%, transparent) 1px, transparent 1.3px);
      outline: none;
      user-select: none;
    }
    div:has(> rete-root > :is(ps-node, ps-note)) {
      z-index: 1;
    }
    div:has(> rete-root > [status='failed']) {
      z-index: 2;
    }
    div:has(> rete-root > ps-frame) {
      pointer-events: none;
    }
    div:has(> rete-root > [selected]:not(ps-frame)) {
      z-index: 3;
    }
    .frame {
      position: absolute;
      z-index: 4;
      border: 1px solid var(--accent);
      background: color-mix(in srgb, var(--accent) 10%, transparent);
    }
    p {
      position: absolute;
      inset: 42% 20px auto;
      margin: 0;
      color: var(--muted);
      text-align: center;
      pointer-events: none;
    }
    b {
      display: block;
      color: var(--text);
      font-size: 15px;
      font-weight: 600;
    }
  `;

  readonly #area = Object.assign(document.createElement('div'), { className: 'area', tabIndex: -1 });
  readonly #scene = new Scene(this.#area, {
    nodeUnderPointer: () => this.#cardAt(this.#pointer),
    offerNodesFor: (end) => this.#offerNodesFor(end),
  });
  readonly viewport = new Viewport(this.#scene.area);
  #fitting?: Promise<void>;
  #pointer: Position = [0, 0];
  #shown: Partial<Shown> = {};

  constructor() {
    super();
    measureRoomOn(this);
    dragCards(this.#scene.area);
    selectByFrame(this.#scene.area, (point) => this.viewport.toGraph(point));
    follow(
      () => ({ graph: editor.graph, history: editor.history, path: editor.path.join('/') }),
      (next) => this.#show(next),
    );
    new ResizeObserver(() => this.viewport.fitted && this.fit()).observe(this);
    for (const type of ['pointermove', 'pointerup'] as const) {
      window.addEventListener(type, (event) => (this.#pointer = [event.clientX, event.clientY]), { capture: true });
    }
    // Taking the focus first commits what is being typed, before the selection changes under it.
    this.addEventListener('pointerdown', (event) => isOnField(event) || this.focus(), { capture: true });
    this.#area.addEventListener('dblclick', (event) => event.target === this.#area && this.offerNodes());
    this.#area.addEventListener('keyup', (event) => event.key === 'Tab' && this.reveal([cardOf(event) ?? '']));
  }

  /** Where in the window new things go: at the pointer if that is over the canvas, or else near its middle. */
  get spot(): Position {
    const { left, top, right, bottom } = this.getBoundingClientRect();
    const [x, y] = this.#pointer;
    const inside = x > left && x < right && y > top && y < bottom;
    return inside ? this.#pointer : [(left + right - SIZES.width) / 2, (2 * top + bottom) / 3];
  }

  override focus(): void {
    this.#area.focus({ preventScroll: true });
    // Text left selected elsewhere would be copied in place of the nodes.
    getSelection()?.removeAllRanges();
  }

  fit(): void {
    this.#fitting = this.viewport.fit(rectAround([...rectsOf(editor.graph, registry).values()]));
  }

  /** Takes new nodes or notes into the graph, clear of the others and in view, with their corner at a point of the window. */
  place(grown: Grown, at?: Position): void {
    this.viewport.fitted = false;
    editor.add(settle(grown, registry, at && this.viewport.toGraph(at)));
    this.reveal(grown.ids);
    this.focus();
  }

  offerNodes(at = this.spot): void {
    offerTypes('Add a node', [...addableTypes().values()], at, (type) => this.place(addType(type, [0, 0]), at));
  }

  /** Lists the nodes, those inside groups too, and goes to the one that is chosen. */
  findNode(): void {
    const { left, top, width } = this.getBoundingClientRect();
    const entryOf = ({ id, title, type }: Found): Entry => ({
      title,
      detail: id,
      help: type?.help,
      choose: async () => {
        const [path, last] = splitPath(id);
        editor.enter(path, [last]);
        await this.#fitting;
        const rect = rectsOf(editor.graph, registry).get(last);
        if (rect) await this.viewport.centreOn(rect);
        this.focus();
      },
    });
    const search = (query: string) => searchNodes(editor.document, registry, query).map(entryOf);
    new Palette('Find a node', search, [left + width / 2 - 170, top + 12]).show();
  }

  #offerNodesFor(end: End): void {
    const [port, at] = [portOf(editor.graph, registry, end), this.spot];
    if (!port || at !== this.#pointer) return;
    const kinds = kindsAt(end);
    const types = typesFitting(addableTypes(), { ...port, kinds }, end.side);
    const add = (type: NodeType) => {
      const [x, y] = this.viewport.toGraph(at);
      const corner: Position = [x - (end.side === 'inputs' ? SIZES.width : 0), y - SIZES.header - SIZES.port / 2];
      const { graph, ids } = addType(type, corner);
      const link = linkBetween(end, `${ids[0]}.${types.get(type)}`);
      this.place({ graph: linked(graph, link), ids });
    };

    const heading = `Nodes that ${end.side === 'inputs' ? 'give' : 'take'} ${describeKinds(kinds)}`;
    offerTypes(heading, [...types.keys()], at, add);
  }

  #cardAt([x, y]: Position): string | undefined {
    const element = this.shadowRoot?.elementFromPoint(x, y);
    return element instanceof Card ? element.item : undefined;
  }

  reveal(ids: readonly string[]): void {
    const rects = [...rectsOf(editor.graph, registry)].filter(([id]) => ids.includes(id));
    if (rects.length > 0) this.viewport.reveal(rectAround(rects.map(([, rect]) => rect)));
  }

  #show({ graph, history, path }: Shown): void {
    const shown = this.#shown;
    this.#shown = { graph, history, path };
    this.#scene.draw(graph);
    const hasMoved = ({ id, position }: GraphNode) => !sameValue(nodeIn(graph, id)?.position ?? position, position);
    const isLaidOutAnew = graph.nodes.length !== shown.graph?.nodes.length && shown.graph?.nodes.some(hasMoved);
    const added = graph.nodes.map(({ id }) => id).filter((id) => !nodeIn(shown.graph ?? graph, id));
    const isOutgrown = this.viewport.fitted && (isLaidOutAnew || added.length > 0);
    if (history !== shown.history || path !== shown.path || isOutgrown) this.fit();
    else this.reveal(added);
  }

  protected override render(): TemplateResult {
    const empty = only(() => editor.graph.nodes.length + editor.graph.notes.length === 0);

    return html`${this.#area}
      <p ?hidden=${!empty}><b>An empty graph</b>Drop a data file here, or double-click to add a node.</p>`;
  }
}

export const canvas = new Canvas();
