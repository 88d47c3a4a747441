import { batch } from '@preact/signals-core';
import { listed } from '../../kernels/support/text.ts';
import { registry } from '../../nodes/registry.ts';
import { parseGraph, serializeGraph } from '../../runtime/documents/graph-file.ts';
import type { Expansion } from '../../runtime/graph/expand.ts';
import { EMPTY_GRAPH, type Graph, type GraphNode, nodeIn } from '../../runtime/graph/graph.ts';
import { type Exposure, levelAt, nodeAt, outerName } from '../../runtime/graph/groups/inside.ts';
import { pruned } from '../../runtime/graph/groups/prune.ts';
import { groupOf, typesOf } from '../../runtime/graph/groups/types.ts';
import type { Registry } from '../../runtime/node.ts';
import type { FileRef } from '../../runtime/params.ts';
import { endedLists } from '../edits/comparing.ts';
import { expansionOf } from '../edits/expansion.ts';
import { History } from '../edits/history.ts';
import type { Grown } from '../edits/nodes.ts';
import { lossesIn, withEditedLevel } from '../edits/uses.ts';
import { preference } from '../keeping/preferences.ts';
import { holdDrawing } from '../reactive/pacing.ts';
import { only, tracked } from '../reactive/tracked.ts';
import { dismiss, notify } from '../widgets/notices.ts';
import { executor } from './engine.ts';

/** The open graph, its history and the selection. Every change to the graph passes through here to the executor. */
class Editor {
  @tracked history = new History(EMPTY_GRAPH);
  /** The group nodes that have been opened, each within the last. */
  @tracked path: readonly string[] = [];
  /** Nodes, notes and frames by id, links by the input they feed. */
  @tracked selection: ReadonlySet<string> = new Set();
  /** What the canvas shows: the document, or the inside of a group. */
  @tracked graph = EMPTY_GRAPH;

  /** The whole graph, as it is saved. */
  get document(): Graph {
    return this.history.present;
  }

  get expansion(): Expansion {
    return expansionOf(this.document);
  }

  /** The built-in types and the document's groups. */
  get types(): Registry {
    return typesOf(this.document, registry);
  }

  /** What the executor calls a node or a socket of the canvas. */
  flatId(id: string): string {
    return [...this.path, id].join('/');
  }

  /** Whether a port or parameter on the canvas is one of the open group's own. */
  isOuter(side: Exposure, inner: string): boolean {
    const group = this.path.length > 0 ? groupOf(this.document, nodeAt(this.document, this.path.join('/'))) : undefined;
    return group !== undefined && outerName(group, side, inner) !== undefined;
  }

  isSelected(id: string): boolean {
    return only(() => this.selection.has(id));
  }

  /** In the order they were selected. */
  get selectedNodes(): GraphNode[] {
    return [...this.selection].flatMap((id) => nodeIn(this.graph, id) ?? []);
  }

  get missingFiles(): FileRef[] {
    const files = this.expansion.graph.nodes.flatMap(({ id }) => executor.state(id).missingFile ?? []);
    return [...new Map(files.map((file) => [file.hash, file])).values()];
  }

  open(history: History<Graph>): void {
    batch(() => {
      dismiss('refusal');
      this.history = history;
      [this.graph, this.path, this.selection] = [history.present, [], new Set()];
      executor.setGraph(this.expansion.graph);
    });
    // Even with nothing new in it, it may have come with a file that was missing.
    if (preference('live')) void executor.run();
  }

  /** Changes what the canvas shows, as one step. */
  edit(graph: Graph, gesture?: string): void {
    this.editDocument(withEditedLevel(this.document, registry, this.path, graph), gesture);
  }

  /** Makes one step that can be undone. Throws, and changes nothing, if the result could not be opened again. */
  editDocument(edited: Graph, gesture?: string): void {
    const graph = pruned(edited);
    const text = serializeGraph(graph);
    if (text === serializeGraph(this.document)) return;
    parseGraph(text, registry);
    const [ended, action] = [endedLists(this.document, graph, registry), { label: 'Undo', run: () => this.step(-1) }];
    this.#showAfter(() => this.history.push(graph, gesture));
    if (ended.length > 0) notify({ text: `That ended the comparison of ${listed(ended, 'and')}.`, action }, 'refusal');
    const losses = lossesIn(edited, graph, registry);
    if (losses.length === 0) return;
    const told = losses.length > 4 ? [...losses.slice(0, 3), `${losses.length - 3} more`] : losses;
    const warning = `Outside the group, this also removed ${listed(told, 'and')}.`;
    notify({ text: warning, tone: 'warn', lasting: true, action }, 'refusal');
  }

  add({ graph, ids }: Grown): void {
    this.edit(graph);
    this.select(ids);
  }

  step(by: -1 | 1): void {
    this.#showAfter(() => this.history.step(by));
  }

  /** Shows the inside of a group, or with an empty path the whole graph. */
  enter(path: readonly string[], selected: Iterable<string> = []): void {
    const level = levelAt(this.document, path);
    if (!level) return;
    batch(() => ([this.graph, this.path, this.selection] = [level, path, new Set(selected)]));
  }

  select(ids: Iterable<string>): void {
    this.selection = new Set(ids);
  }

  toggle(id: string): void {
    const others = [...this.selection].filter((other) => other !== id);
    this.select(this.selection.has(id) ? others : [...others, id]);
  }

  /** Moves in the history. Nothing hears of it until the canvas, the selection and the executor agree with it. */
  #showAfter(move: () => void): void {
    batch(() => {
      dismiss('refusal');
      move();
      while (!levelAt(this.document, this.path)) this.path = this.path.slice(0, -1);
      this.graph = levelAt(this.document, this.path) ?? this.document;
      const { nodes, notes, links, frames = [] } = this.graph;
      const present = new Set([...[...nodes, ...notes, ...frames].map(({ id }) => id), ...links.map(({ to }) => to)]);
      const selected = [...this.selection].filter((id) => present.has(id));
      if (selected.length < this.selection.size) this.selection = new Set(selected);
      if (executor.setGraph(this.expansion.graph) && preference('live')) {
        void executor.run();
        holdDrawing();
      }
    });
  }
}

export const editor = new Editor();
