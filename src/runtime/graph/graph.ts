// The graph document: plain data, and the one truth that the editor draws and the executor runs.

import type { ParamValue, ParamValues } from '../params.ts';

export type Position = readonly [number, number];

/** "node.port". */
export type Socket = string;

export interface GraphNode {
  /** Letters, digits, "_" and "-". */
  readonly id: string;
  readonly type: string;
  readonly title?: string;
  /** By name. One that is left out has its default. */
  readonly params: ParamValues;
  /** The values to compare, by parameter. The one that is also in `params` is the one on show. */
  readonly vary?: Readonly<Record<string, readonly ParamValue[]>>;
  readonly position: Position;
  /** Passes its input through in place of running. */
  readonly bypass?: boolean;
}

export interface Link {
  readonly from: Socket;
  readonly to: Socket;
}

export interface Note {
  readonly id: string;
  readonly text: string;
  readonly position: Position;
}

/** Pipelines shown side by side. A branch is a node and all that lies upstream of it. */
export interface Comparison {
  readonly id: string;
  readonly title: string;
  readonly branches: readonly { readonly label: string; readonly node: string }[];
}

/** A titled box around some nodes and notes. */
export interface Frame {
  readonly id: string;
  readonly title: string;
  readonly items: readonly string[];
}

/** What one canvas shows: the whole graph, or the inside of a group. */
export interface Drawing {
  readonly nodes: readonly GraphNode[];
  readonly links: readonly Link[];
  readonly notes: readonly Note[];
  readonly frames?: readonly Frame[];
}

/** Nodes folded into one. Each node of type "group:ID" is a use of it, with its own values of `params`. */
export interface Group extends Drawing {
  readonly id: string;
  readonly title: string;
  readonly help?: string;
  /** By the name that each has on the outside: the inner inputs that it feeds. */
  readonly inputs: Readonly<Record<string, readonly Socket[]>>;
  readonly outputs: Readonly<Record<string, Socket>>;
  /** As "node.parameter". */
  readonly params: Readonly<Record<string, string>>;
}

/** What the viewers open on: a tab, what it shows of each compared part, and its plot. */
export interface Opening {
  readonly tab?: string;
  readonly show?: string;
  readonly plot?: string;
  /** The node whose pipeline and outputs are on show until another is selected. */
  readonly node?: string;
  /** The cameras, the cuts and the layer. */
  readonly look?: Readonly<Record<string, readonly number[]>>;
}

export interface Graph extends Drawing {
  readonly title: string;
  readonly groups?: readonly Group[];
  readonly comparisons: readonly Comparison[];
  /** Outputs that stay in view. Here and in a branch, a node inside a group is "outer/inner". */
  readonly pinned: readonly Socket[];
  readonly view?: Opening;
}

export const EMPTY_GRAPH: Graph = { title: '', nodes: [], links: [], notes: [], comparisons: [], pinned: [] };

export function splitSocket(socket: Socket): [node: string, port: string] {
  const dot = socket.indexOf('.');
  return dot < 0 ? [socket, ''] : [socket.slice(0, dot), socket.slice(dot + 1)];
}

export function nodeOf(socket: Socket): string {
  return splitSocket(socket)[0];
}

const PARAM_PORT = 'params.';

/** Where a link into a number parameter ends. */
export const paramSocket = (id: string, name: string): Socket => `${id}.${PARAM_PORT}${name}`;

/** The parameter that an input port stands for, if it stands for one. */
export function paramOfPort(port: string): string | undefined {
  return port.startsWith(PARAM_PORT) ? port.slice(PARAM_PORT.length) : undefined;
}

export function nodeIn(graph: Pick<Graph, 'nodes'>, id: string | undefined): GraphNode | undefined {
  return graph.nodes.find((node) => node.id === id);
}

/** The output that is linked to an input. */
export function feedOf(graph: Pick<Graph, 'links'>, input: Socket): Socket | undefined {
  return graph.links.find(({ to }) => to === input)?.from;
}

type Neighbours = Record<keyof Link, Map<string, string[]>>;

// A comparison runs as a thousand nodes, each of which is asked for its ancestors.
const neighboursByLinks = new WeakMap<readonly Link[], Neighbours & { count: number }>();

function neighboursIn(links: readonly Link[]): Neighbours {
  const known = neighboursByLinks.get(links);
  if (known?.count === links.length) return known;
  const found = { from: new Map<string, string[]>(), to: new Map<string, string[]>(), count: links.length };
  for (const link of links) {
    const [from, to] = [nodeOf(link.from), nodeOf(link.to)];
    found.from.set(to, [...(found.from.get(to) ?? []), from]);
    found.to.set(from, [...(found.to.get(from) ?? []), to]);
  }
  neighboursByLinks.set(links, found);
  return found;
}

function reach(graph: Graph, id: string, toward: keyof Link): Set<string> {
  const [reached, neighbours] = [new Set([id]), neighboursIn(graph.links)[toward]];
  for (const current of reached) for (const next of neighbours.get(current) ?? []) reached.add(next);
  return reached;
}

/** A node and all that feeds it, nearest first. */
export function upstreamOf(graph: Graph, id: string): Set<string> {
  return reach(graph, id, 'from');
}

/** A node and all that it feeds, nearest first. */
export function downstreamOf(graph: Graph, id: string): Set<string> {
  return reach(graph, id, 'to');
}

export function filterEntries<T>(
  record: Readonly<Record<string, T>> | undefined,
  keeps: (name: string, value: T) => boolean,
): Record<string, T> {
  return Object.fromEntries(Object.entries(record ?? {}).filter(([name, value]) => keeps(name, value)));
}

/** The node with these lists of values in place of its own. */
export function varying(node: GraphNode, vary: GraphNode['vary'] = {}): GraphNode {
  const { vary: _, ...plain } = node;
  return Object.keys(vary).length > 0 ? { ...plain, vary } : plain;
}

export function mapNode(graph: Graph, id: string, change: (node: GraphNode) => GraphNode): Graph {
  return { ...graph, nodes: graph.nodes.map((node) => (node.id === id ? change(node) : node)) };
}

/** The graph with some parameters of one node changed. A value takes the place of a list or a link. */
export function withParams(graph: Graph, id: string, params: ParamValues): Graph {
  const sockets = Object.keys(params).map((name) => paramSocket(id, name));
  const set = (node: GraphNode) =>
    varying(
      { ...node, params: { ...node.params, ...params } },
      filterEntries(node.vary, (name) => !Object.hasOwn(params, name)),
    );
  return { ...mapNode(graph, id, set), links: graph.links.filter(({ to }) => !sockets.includes(to)) };
}

/** `base`, or `base-2`, `base-3`… when that is taken. */
export function freshId(base: string, taken: Iterable<{ readonly id: string }>): string {
  const ids = new Set(Array.from(taken, ({ id }) => id));
  let id = base;
  for (let n = 2; ids.has(id); n++) id = `${base}-${n}`;
  return id;
}

/** An unused id of no more than the length that a graph file allows. */
export function idFor({ nodes, notes, frames = [] }: Omit<Drawing, 'links'>, base: string): string {
  return freshId(base.replaceAll(/[^\w-]+/g, '_').slice(0, 58), [...nodes, ...notes, ...frames]);
}

/** The pinned outputs, and then the compared nodes. */
export function referencesOf({ pinned, comparisons }: Pick<Graph, 'pinned' | 'comparisons'>): string[] {
  return [...pinned, ...comparisons.flatMap(({ branches }) => branches.map(({ node }) => node))];
}

/** The graph with each of those changed. */
export function withReferences(graph: Graph, change: (reference: string, index: number) => string): Graph {
  let index = 0;
  const pinned = graph.pinned.map((socket) => change(socket, index++));
  const comparisons = graph.comparisons.map((comparison) => ({
    ...comparison,
    branches: comparison.branches.map(({ label, node }) => ({ label, node: change(node, index++) })),
  }));
  return { ...graph, pinned, comparisons };
}
