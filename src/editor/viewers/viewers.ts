import { html, nothing, type PropertyValues, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import type { Value } from '../../kernels/values.ts';
import { EMPTY_GRAPH, type Graph, nodeIn, nodeOf, type Socket } from '../../runtime/graph/graph.ts';
import { innermost, nodeAt } from '../../runtime/graph/groups/inside.ts';
import { groupOf } from '../../runtime/graph/groups/types.ts';
import type { TrackedExecutor } from '../reactive/tracked-executor.ts';
import { Watcher } from '../reactive/watcher.ts';
import { controlStyles } from '../widgets/controls.css.ts';
import { type Choice, drawComparison } from './comparing/comparison.ts';
import { LISTS_TAB, listsStudy, listsTitle, wiredStudy } from './comparing/study.ts';
import { PALETTES, type Theme } from './drawing/palette.ts';
import type { Size } from './drawing/pen.ts';
import { FigureDialog } from './figures/figure-dialog.ts';
import type { FigureRequest } from './figures/files.ts';
import { outputPane, type Pane, pipelinePanes } from './panes/panes.ts';
import { drawTiles, inRows } from './panes/tiles.ts';
import { TRAITS } from './pipeline/kinds.ts';
import { Outline, type Pipeline } from './pipeline/outline.ts';
import { Results } from './pipeline/results.ts';
import { type Context, holdupOf, subjectOf } from './pipeline/subject.ts';
import { drawSummary, withChosenLevel } from './summary/summary.ts';
import { FIRST_LOOK, type Look } from './view/look.ts';
import { lookFrom, numbersOf } from './view/reopening.ts';
import { viewersStyles } from './viewers.css.ts';

const OVERVIEW = 'Overview';
/** The overview shows as many panes as have this much room. */
const LEAST_PANE: Size = { width: 290, height: 215 };

const PIN = html`<svg viewBox="0 0 14 14" aria-hidden="true">
  <path d="M4.5 1.5h5M5.3 1.5v4L3 8.5h8l-2.3-3v-4M7 8.5V13" />
</svg>`;

const tabOf = (comparison: { id: string }) => `comparison ${comparison.id}`;

/** Shows a graph's results. Fires `graph-edit`, with the changed graph as `detail.graph`, and `remedy`. */
@customElement('ps-viewers')
export class Viewers extends Watcher {
  static override styles = [controlStyles, viewersStyles];

  @property({ attribute: false }) executor?: TrackedExecutor;
  @property({ attribute: false }) graph: Graph = EMPTY_GRAPH;
  /** The node whose outputs and pipeline to show. Inside a group it is "outer/inner". */
  @property({ attribute: false }) selected?: string;
  /** The use of a group that is open. With nothing selected, the pipeline is the one through it. */
  @property({ attribute: false }) opened = '';
  @property() theme: Theme = 'light';
  @state() private look: Look = FIRST_LOOK;
  @state() private tab = OVERVIEW;
  @state() private choice: Choice = {};
  @state() private room: Size = { width: 0, height: 0 };

  readonly #results = new Results(this);
  /** The keys of unstored results that the user has asked to see. */
  readonly #asked = new Set<string | undefined>();
  readonly #observer = new ResizeObserver(([{ contentRect }]) => {
    // A drawing may bring warnings that change the room again, which must not happen while sizes are being told.
    setTimeout(() => (this.room = { width: contentRect.width, height: contentRect.height }));
  });
  #outline = new Outline(EMPTY_GRAPH);

  /** The results that were on show when the preview began. */
  #previewed?: string;
  /** The node that a reopened figure was saved from. */
  #reopened?: string;

  constructor() {
    super();
    this.addEventListener('look', (event) => {
      event.stopPropagation();
      this.look = { ...this.look, ...(event as CustomEvent<Partial<Look>>).detail };
    });
    this.addEventListener('figure', (event) => {
      const request = (event as CustomEvent<FigureRequest>).detail;
      request.graph = this.#graphFor(request);
    });
  }

  /** The graph that gives a figure and opens on it. A previewed wall becomes its own, where a parameter decides that. */
  #graphFor({ pane, plot }: FigureRequest): Graph {
    const [context, pipeline, { preview }] = [this.#context(), this.#pipeline, this.look];
    const isCompared = this.renderRoot.querySelector('[aria-label="Comparison"].summary') !== null;
    const own = isCompared ? undefined : this.#panesOf(context, pipeline).find(({ title }) => title === pane);
    const applied =
      own && pipeline && preview !== undefined
        ? withChosenLevel(context, subjectOf(context, pipeline), preview)
        : undefined;
    const look = numbersOf(applied ? { ...this.look, preview: undefined } : this.look);
    const node = this.#attended || undefined;
    return { ...(applied ?? this.graph), view: { tab: own?.id ?? this.tab, show: this.choice.show, plot, node, look } };
  }

  override connectedCallback(): void {
    super.connectedCallback();

    void this.updateComplete.then(() => this.#observer.observe(this.renderRoot.querySelector('.panes') ?? this));
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();

    this.#observer.disconnect();
  }

  protected override willUpdate(changed: PropertyValues<this>): void {
    if (this.selected !== undefined || this.opened) this.#reopened = undefined;
    if (changed.has('graph')) this.#follow(this.#outline);
    // A preview stands for a level not yet chosen, so it ends when another is.
    const level = this.#pipeline?.level;
    const showing = level === undefined ? undefined : this.#results.read(this.#outline.originOf(level));
    const basis = showing?.stale ? this.#previewed : `${level} ${this.executor?.state(nodeOf(level ?? '')).key}`;
    if (basis !== (this.#previewed ?? basis) && (this.look.preview !== undefined || this.#isPlaceMarked))
      this.look = { ...this.look, preview: undefined, ...(this.#isPlaceMarked && { mark: undefined }) };
    this.#previewed = basis;
  }

  /** Looks afresh at a graph that is no edit of the last, and turns to a comparison that is new. */
  #follow(last: Outline): void {
    const [{ graph }, before] = [this, last.document];
    const isAnother =
      before === EMPTY_GRAPH ||
      (graph.title !== before.title && !graph.nodes.some((node) => before.nodes.includes(node)));
    if (isAnother) {
      const { look, show, node } = graph.view ?? {};
      [this.look, this.tab, this.choice] = [lookFrom(look), OVERVIEW, { show }];
      [this.#previewed, this.#reopened] = [undefined, node];
    }
    this.#outline = new Outline(graph);
    const known = isAnother ? [] : before.comparisons.map(tabOf);
    const hasNewList = this.#outline.expansion.lists.length > (isAnother ? 0 : last.expansion.lists.length);
    const fresh = hasNewList ? LISTS_TAB : graph.comparisons.map(tabOf).find((tab) => !known.includes(tab));
    this.tab = (isAnother ? graph.view?.tab : undefined) ?? fresh ?? this.tab;
  }

  protected override updated(): void {
    const { mark } = this.look;
    const isMarked = (value: Value) => (value.kind === 'range' ? value.diagram : value) === mark?.diagram;
    if (mark?.diagram && !this.#results.shown.some(isMarked)) this.look = { ...this.look, mark: undefined };
  }

  /** Whether a place is marked that no diagram's pair stands for, and that another wall may not have. */
  get #isPlaceMarked(): boolean {
    return this.look.mark !== undefined && !this.look.mark.diagram;
  }

  /** The node or the use of a group whose pipeline is on show. */
  get #attended(): string {
    const reopened = this.#reopened && nodeAt(this.graph, this.#reopened) && this.#reopened;
    return this.selected ?? (reopened || this.opened);
  }

  /** The outputs of the selected node. Those of a group are its nodes', less mere samples of what the sheet shows. */
  get #focus(): { readonly id?: string; readonly sockets: readonly Socket[] } {
    const [outline, id = ''] = [this.#outline, this.selected ?? this.#reopened];
    const isTrade = (socket: Socket) => Number(outline.portAt(socket)?.role === 'trade');
    const tradesFirst = (sockets: Socket[]) => sockets.sort((a, b) => isTrade(b) - isTrade(a));
    if (nodeIn(outline.graph, id)) return { id, sockets: tradesFirst(outline.outputsOf(id)) };
    const ports = Object.keys(groupOf(this.graph, nodeAt(this.graph, id))?.outputs ?? {});
    const sockets = ports.map((port) => innermost(this.graph, 'outputs', `${id}.${port}`));
    return {
      id: outline.inOrder(sockets.map(nodeOf)).at(-1),
      sockets: tradesFirst(sockets.filter((socket) => !outline.feedAs(nodeOf(socket), 'sampled'))),
    };
  }

  get #pipeline(): Pipeline | undefined {
    const [outline, group] = [this.#outline, this.#attended];
    const within = outline.expansion.shown.nodes.filter(({ id }) => id.startsWith(`${group}/`)).map(({ id }) => id);
    return outline.pipelineThrough(this.#focus.id ?? outline.inOrder(within).at(-1));
  }

  #fire(type: string, detail: unknown): void {
    this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
  }

  readonly #edit = (graph: Graph, gesture?: string): void => this.#fire('graph-edit', { graph, gesture });

  #context(): Context {
    const outline = this.#outline;
    const stateOf = (id: string) => this.executor?.state(id) ?? { status: 'idle' as const };
    const makerOf = (socket: Socket) => nodeOf(outline.originOf(socket));
    return {
      outline,
      look: this.look,
      palette: PALETTES[this.theme],
      plot: this.graph.view?.plot,
      edit: this.#edit,
      apply: (remedy) => this.#fire('remedy', remedy),
      stateOf,
      read: (socket) => this.#results.read(outline.originOf(socket)),
      mayRead: (socket) => {
        const { status, key, report } = stateOf(makerOf(socket));
        const isCostly =
          outline.typeOf(makerOf(socket))?.memoryOnly &&
          Object.values(report?.kinds ?? {}).some((kind) => !TRAITS[kind].isQuick);
        if (status === 'computed') this.#asked.add(key);
        return !isCostly || this.#asked.has(key) || outline.graph.pinned.includes(socket.replace(/@[^.]*/, ''));
      },
      ask: (socket) => {
        this.#asked.add(stateOf(makerOf(socket)).key);
        this.#results.retry();
      },
    };
  }

  /** In order of their claim to room: the first of the pipeline, the selected outputs, the pinned, and the rest. */
  #panesOf(context: Context, pipeline: Pipeline | undefined): Pane[] {
    const own = pipeline ? pipelinePanes(context, pipeline) : [];
    const [focus, { shown }] = [this.#focus, this.#outline.expansion];
    const last =
      focus.id === undefined && own.length === 0 ? this.#outline.outputsOf(shown.nodes.at(-1)?.id ?? '') : [];
    const sockets = [...focus.sockets, ...last, ...shown.pinned];
    const others = [...new Set(sockets)].filter((socket) => !own.some((pane) => pane.socket === socket));
    const [lead, ...rest] = own;
    const wanted = (pane: Pane) => others.length > 0 && sockets.includes(pane.socket ?? '');
    return [
      ...(lead ? [lead] : []),
      ...others.map((socket) => outputPane(context, socket)),
      ...rest.filter(wanted),
      ...rest.filter((pane) => !wanted(pane)),
    ];
  }

  #pinButton({ socket, title }: Pane): unknown {
    if (socket === undefined) return nothing;
    const { graph } = this;
    const { pinned } = this.#outline.graph;
    const isPinned = pinned.includes(socket);
    const toggle = () =>
      this.#edit({
        ...graph,
        pinned: isPinned ? graph.pinned.filter((_, i) => pinned[i] !== socket) : [...graph.pinned, socket],
      });
    return html`<button
      class="quiet"
      aria-pressed=${isPinned}
      aria-label="Pin ${title}"
      title="Keep this in view"
      @click=${toggle}
    >
      ${PIN}
    </button>`;
  }

  #drawPanes(panes: readonly Pane[]): TemplateResult {
    if (panes.length === 0)
      return html`<p class="empty">Results show here. Add a node, or drop a file on the canvas.</p>`;
    const { width, height } = this.room;
    const [most, tallest] = [width / LEAST_PANE.width, height / LEAST_PANE.height].map((fit) =>
      Math.max(1, Math.floor(fit)),
    );
    const shown = panes.slice(0, most * tallest);
    const squarest = Math.round(Math.sqrt((shown.length * width) / height / 1.25)) || 1;
    const columns = Math.min(most, Math.max(squarest, Math.ceil(shown.length / tallest)));
    const tiles = shown.map((pane) => ({
      id: pane.id,
      content: pane.draw({ title: pane.title, actions: this.#pinButton(pane) }),
    }));
    const rows = inRows(tiles, columns);
    return drawTiles(
      rows,
      rows.map((_, row) => (row === 0 ? 1.25 : 1)),
    );
  }

  protected override render(): TemplateResult {
    const [context, pipeline] = [this.#context(), this.#pipeline];
    const [panes, { outline }] = [this.#panesOf(context, pipeline), context];
    const tabs = [
      { id: OVERVIEW, title: OVERVIEW },
      ...(outline.expansion.lists.length > 0 ? [{ id: LISTS_TAB, title: `Compare: ${listsTitle(outline)}` }] : []),
      ...this.graph.comparisons.map((comparison) => ({
        id: tabOf(comparison),
        title: `Compare: ${comparison.title}`,
      })),
      ...panes,
    ];
    const current = tabs.find(({ id }) => id === this.tab)?.id ?? OVERVIEW;
    const comparison = outline.graph.comparisons.find((other) => tabOf(other) === current);
    const study = current === LISTS_TAB ? listsStudy(context) : comparison && wiredStudy(context, comparison);
    const choose = (change: Choice) => (this.choice = { ...this.choice, ...change });
    const compared = study && drawComparison(context, study, this.room, this.choice, choose);
    const ends = study?.cases.flatMap(({ last }) => last) ?? (pipeline ? [pipeline.end] : []);
    const holdup = ends.map((end) => holdupOf(context, end)).find((found) => found && !found.failed);
    const tabButton = ({ id, title }: { id: string; title: string }) =>
      html`<button aria-current=${id === current} title=${title} @click=${() => (this.tab = id)}>${title}</button>`;
    return html`
      <header>
        <nav aria-label="Views">${tabs.map(tabButton)}<span class="status" role="status">${holdup?.text}</span></nav>
        <button
          class="quiet"
          title="The size, type and background of saved figures"
          @click=${() => new FigureDialog().show()}
        >
          Figures…
        </button>
      </header>
      ${compared?.top ?? (pipeline && drawSummary(context, pipeline))}
      <div class="panes">
        ${this.room.width === 0 ? nothing : (compared?.panes ?? this.#drawPanes(panes.filter(({ id }) => current === OVERVIEW || id === current)))}
      </div>
    `;
  }
}
