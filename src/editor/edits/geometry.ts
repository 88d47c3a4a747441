// Sizes follow from the declarations, so a graph can be laid out and its links routed before anything is drawn.

import {
  type Graph,
  type GraphNode,
  nodeOf,
  paramOfPort,
  type Position,
  type Socket,
  splitSocket,
} from '../../runtime/graph/graph.ts';
import { typesOf } from '../../runtime/graph/groups/types.ts';
import { type Port, type Registry, rivalOf } from '../../runtime/node.ts';
import { paramsOnNode, writersIn } from './nodes.ts';

export const SIZES = { width: 196, header: 28, port: 20, param: 24, status: 24, noteLine: 17 };
/** The room between columns, below a node that another makes way for, and between rows, where links run back. */
export const GAP = { column: 34, node: 18, row: 34 };
/** What a frame adds around its contents. */
export const FRAME = { title: 26, margin: 12 };
/** More than a letter's mean width, to allow for words that wrap early. */
const LETTER_WIDTH = 6.4;

export type Side = 'inputs' | 'outputs';

export interface Rect {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/**
 * The ports on show. Of two ways to feed a node, only the one in use shows; a link that is dropped on the node finds
 * the other. A node of unknown type has the ports that its links name.
 */
export function portNames(graph: Graph, registry: Registry, node: GraphNode, side: Side): string[] {
  const type = registry.get(node.type);
  const isLinked = (end: 'from' | 'to', name?: string) =>
    graph.links.some((link) => link[end] === `${node.id}.${name}`);
  // An optional output comes of the input of its name.
  const isSpare = (name: string, { isSuperseded, optional }: Port) =>
    isSuperseded ?? (optional && isLinked('to', rivalOf(type?.inputs ?? {}, name)));
  if (type) {
    const end = side === 'inputs' ? 'to' : 'from';
    return Object.keys(type[side]).filter((name) => isLinked(end, name) || !isSpare(name, type[side][name]));
  }
  const sockets = graph.links.map((link) => (side === 'inputs' ? link.to : link.from));
  return [...new Set(sockets.filter((socket) => nodeOf(socket) === node.id).map((socket) => splitSocket(socket)[1]))];
}

function portRows(graph: Graph, registry: Registry, node: GraphNode): number {
  return Math.max(...(['inputs', 'outputs'] as const).map((side) => portNames(graph, registry, node, side).length));
}

function nodeHeight(graph: Graph, registry: Registry, node: GraphNode): number {
  const rows = paramsOnNode(graph, registry, node).length + writersIn(graph, registry, node).length;
  return SIZES.header + portRows(graph, registry, node) * SIZES.port + rows * SIZES.param + SIZES.status;
}

/** A note widens with its longest paragraph, to at most three columns. */
export function noteSize(text: string): Pick<Rect, 'width' | 'height'> {
  const lengths = text.split('\n', 30).map((paragraph) => paragraph.length);
  const columns = Math.min(3, 1 + Math.floor(Math.max(...lengths) / 70));
  const width = columns * (SIZES.width + GAP.column) - GAP.column;
  const lines = lengths.reduce(
    (sum, length) => sum + Math.max(1, Math.ceil((length * LETTER_WIDTH) / (width - 28))),
    0,
  );
  return { width, height: (Math.min(Math.max(lines, 2), 30) + 0.8) * SIZES.noteLine };
}

export function frameAround(rects: readonly Rect[]): Rect {
  const [{ x, y, width, height }, { title, margin }] = [rectAround(rects), FRAME];
  return { x: x - margin, y: y - margin - title, width: width + 2 * margin, height: height + 2 * margin + title };
}

/** The box of each node, note and frame, by id. */
export function rectsOf(graph: Graph, registry: Registry): Map<string, Rect> {
  const [rects, types] = [new Map<string, Rect>(), typesOf(graph, registry)];
  for (const node of graph.nodes) {
    const [x, y] = node.position;
    rects.set(node.id, { x, y, width: SIZES.width, height: nodeHeight(graph, types, node) });
  }
  for (const { id, text, position } of graph.notes)
    rects.set(id, { x: position[0], y: position[1], ...noteSize(text) });
  for (const { id, items } of graph.frames ?? []) {
    const within = items.flatMap((item) => rects.get(item) ?? []);
    if (within.length > 0) rects.set(id, frameAround(within));
  }
  return rects;
}

export function rectAround(rects: readonly Rect[]): Rect {
  if (rects.length === 0) return { x: 0, y: 0, width: 0, height: 0 };
  const [x, y] = [Math.min(...rects.map((rect) => rect.x)), Math.min(...rects.map((rect) => rect.y))];
  const right = Math.max(...rects.map((rect) => rect.x + rect.width));
  const bottom = Math.max(...rects.map((rect) => rect.y + rect.height));
  return { x, y, width: right - x, height: bottom - y };
}

export function overlap(a: Rect, b: Rect): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

/** Where a socket lies, from its node's corner. That of a parameter is beside its field. */
export function socketPlace(graph: Graph, registry: Registry, node: GraphNode, side: Side, port: string): Position {
  const param = paramsOnNode(graph, registry, node).findIndex(([name]) => name === paramOfPort(port));
  const down =
    param < 0
      ? (portNames(graph, registry, node, side).indexOf(port) + 0.5) * SIZES.port
      : portRows(graph, registry, node) * SIZES.port + (param + 0.5) * SIZES.param;
  return [side === 'outputs' ? SIZES.width : 0, SIZES.header + down];
}

function roundedPath(points: readonly Position[]): string {
  const toward = ([x, y]: Position, [toX, toY]: Position): string => {
    const share = Math.min(0.5, 9 / (Math.hypot(toX - x, toY - y) || 1));
    return `${x + share * (toX - x)} ${y + share * (toY - y)}`;
  };
  const corners = points
    .slice(1, -1)
    .map((corner, i) => `L${toward(corner, points[i])}Q${corner.join(' ')} ${toward(corner, points[i + 2])}`);
  return `M${points[0].join(' ')}${corners.join('')}L${points[points.length - 1].join(' ')}`;
}

/** A link that advances no more than this runs back. */
const LEAST_FORWARD = 12;
const LANES = 4;
const lanesByGraph = new WeakMap<Graph, Map<Socket, number>>();

/** Whether a link between nodes at these corners goes round: it runs back, or could pass behind a node. */
export function goesRound([x0]: Position, [x1]: Position): boolean {
  return x1 <= x0 + SIZES.width + LEAST_FORWARD || x1 > x0 + 2 * SIZES.width;
}

/** The lane of each output with a link that goes round. In a column the highest takes the outermost, so none cross. */
export function lanesOf(graph: Graph): ReadonlyMap<Socket, number> {
  const known = lanesByGraph.get(graph);
  if (known) return known;
  const positions = new Map(graph.nodes.map(({ id, position }) => [id, position]));
  const at = (socket: Socket): Position => positions.get(nodeOf(socket)) ?? [0, 0];
  const back = graph.links.filter(({ from, to }) => goesRound(at(from), at(to)));
  const sources = [...new Set(back.map(({ from }) => from))];
  const below = (source: Socket) =>
    sources.filter(
      (other) =>
        at(other)[0] === at(source)[0] &&
        (at(other)[1] - at(source)[1] || sources.indexOf(other) - sources.indexOf(source)) > 0,
    );
  const lanes = new Map(sources.map((source) => [source, below(source).length % LANES]));
  lanesByGraph.set(graph, lanes);
  return lanes;
}

/**
 * The SVG path of a link. One that goes round, as from the end of a row to the start of the next, is given `top`, the
 * upper edge of the node it enters, and passes just above that. Links in different lanes keep apart.
 */
export function linkPath([x0, y0]: Position, [x1, y1]: Position, top?: number, lane = 0): string {
  if (top === undefined) {
    const pull = Math.min(120, Math.max(16, Math.abs(x1 - x0) / 2));
    return `M${x0} ${y0}C${x0 + pull} ${y0} ${x1 - pull} ${y1} ${x1} ${y1}`;
  }
  const [right, left, level] = [x0 + 10 + 5 * lane, x1 - 13 - 2 * lane, top - 11 - 5 * lane];
  return roundedPath([
    [x0, y0],
    [right, y0],
    [right, level],
    [left, level],
    [left, y1],
    [x1, y1],
  ]);
}
