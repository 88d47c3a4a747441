import { type Graph, nodeOf, type Position, upstreamOf } from '../../runtime/graph/graph.ts';
import type { Registry } from '../../runtime/node.ts';
import { frameAround, GAP, overlap, type Rect, rectAround, rectsOf, SIZES } from './geometry.ts';
import { type Grown, moveBy, placeAt } from './nodes.ts';

/** The nodes in columns, each to the right of those that feed it, in an order that keeps branches level. */
function columnsOf(graph: Graph): string[][] {
  const edges = graph.links.map(({ from, to }) => [nodeOf(from), nodeOf(to)]);
  const feeders = (id: string) => edges.filter(([, to]) => to === id).map(([from]) => from);
  const depths = new Map<string, number>();
  const depthOf = (id: string): number => {
    const depth = depths.get(id) ?? Math.max(0, ...feeders(id).map((feeder) => depthOf(feeder) + 1));
    depths.set(id, depth);
    return depth;
  };
  const ids = graph.nodes.map(({ id }) => id);
  // A source stands next to its first use.
  const columnOf = (id: string): number => {
    const uses = edges.filter(([from]) => from === id).map(([, to]) => depthOf(to));
    return depthOf(id) === 0 && uses.length > 0 ? Math.min(...uses) - 1 : depthOf(id);
  };
  const columns: string[][] = [];
  for (const id of ids) (columns[columnOf(id)] ??= []).push(id);
  columns.forEach((column, index) => {
    const level = (id: string): number => {
      const levels = feeders(id).map((feeder) => columns[index - 1]?.indexOf(feeder) ?? -1);
      return Math.max(...levels, -1) < 0 ? column.length : Math.max(...levels);
    };
    columns[index] = column.toSorted((a, b) => level(a) - level(b));
  });
  return columns.filter(Boolean);
}

/** The nodes one after another, each after those that feed it, and each branch to its end before the next. */
function sequenceOf(graph: Graph): string[][] {
  const placed = new Set<string>();
  const place = (id: string): void => {
    if (placed.has(id)) return;
    const feeders = graph.links.filter(({ to }) => nodeOf(to) === id).map(({ from }) => nodeOf(from));
    for (const feeder of feeders) place(feeder);
    placed.add(id);
  };
  for (const { id } of graph.nodes) place(id);
  return Array.from(placed, (id) => [id]);
}

/** Sets columns side by side, and starts a new row after every `across` of them. */
function wrapped(columns: readonly string[][], rects: ReadonlyMap<string, Rect>, across: number): Map<string, Rect> {
  const placed = new Map<string, Rect>();
  let y = 0;
  for (let first = 0; first < columns.length; first += across) {
    const row = columns.slice(first, first + across);
    for (let level = 0; row.some((column) => level < column.length); level++) {
      let tallest = 0;
      row.forEach((column, index) => {
        const rect = rects.get(column[level]);
        if (rect) placed.set(column[level], { ...rect, x: index * (SIZES.width + GAP.column), y });
        tallest = Math.max(tallest, rect?.height ?? 0);
      });
      y += tallest + GAP.row;
    }
  }
  return placed;
}

/** Gives each frame rows of its own, in the order in which the columns reach them. Other nodes follow the frames that feed them. */
function inBlocks(
  graph: Graph,
  columns: readonly string[][],
  rects: ReadonlyMap<string, Rect>,
  across: number,
): Map<string, Rect> {
  const frameOf = (id: string) => graph.frames?.find(({ items }) => items.includes(id));
  const frames = [...new Set([...columns.flat().flatMap((id) => frameOf(id) ?? []), ...(graph.frames ?? [])])];
  // Frames have the odd places, and the nodes between them the even ones.
  const placeOf = (id: string): number => {
    const [own, before] = [frameOf(id), upstreamOf(graph, id)];
    return own
      ? 2 * frames.indexOf(own) + 1
      : 2 * frames.findLastIndex(({ items }) => items.some((item) => before.has(item))) + 2;
  };
  const placed = new Map<string, Rect>();
  let top = 0;
  for (let place = 0; place <= 2 * frames.length; place++) {
    const frame = place % 2 === 1 ? frames[(place - 1) / 2] : undefined;
    const own = columns
      .map((column) => column.filter((id) => placeOf(id) === place))
      .filter(({ length }) => length > 0);
    if (!frame && own.length === 0) continue;
    const block = wrapped(own, rects, across);
    for (const { id } of graph.notes.filter((note) => frame && frameOf(note.id) === frame)) {
      const rect = rects.get(id);
      if (rect)
        block.set(id, { ...rect, x: 0, y: rectAround([...block.values()]).height + (block.size > 0 ? GAP.node : 0) });
    }
    const outline = (frame ? frameAround : rectAround)([...block.values()]);
    for (const [id, rect] of block) placed.set(id, { ...rect, y: rect.y + top - outline.y });
    top += outline.height + (frame ? GAP.node : GAP.row);
  }
  return placed;
}

/** Sets the notes in rows as wide as `across` columns, ending just above the nodes. */
function notesAbove(graph: Graph, rects: ReadonlyMap<string, Rect>, across: number): [string, Rect][] {
  const placed: [string, Rect][] = [];
  let [x, y, bottom] = [0, 0, 0];
  for (const [id, rect] of rects) {
    if (!graph.notes.some((note) => note.id === id) || graph.frames?.some(({ items }) => items.includes(id))) continue;
    if (x + rect.width > across * (SIZES.width + GAP.column)) [x, y] = [0, bottom];
    placed.push([id, { ...rect, x, y }]);
    x += rect.width + GAP.column;
    bottom = Math.max(bottom, y + rect.height + GAP.node);
  }
  return placed.map(([id, rect]) => [id, { ...rect, y: rect.y - bottom }]);
}

/** Branches stand level with each other until that makes them this small, if one after another would be larger. */
const READABLE_ZOOM = 0.8;

/** Lays a graph out from left to right, in as many rows as show it largest in a view of the given size. */
export function tidy(graph: Graph, registry: Registry, view: Pick<Rect, 'width' | 'height'>): Graph {
  const rects = rectsOf(graph, registry);
  const bestOf = (columns: readonly string[][]) => {
    let found = { zoom: 0, rows: 0, placed: new Map<string, Rect>() };
    for (let across = Math.max(1, columns.length); across > 0; across--) {
      const placed = new Map([...notesAbove(graph, rects, across), ...inBlocks(graph, columns, rects, across)]);
      const { width, height } = rectAround([...placed.values()]);
      const zoom = Math.min(view.width / width, view.height / height, 1);
      const rows = Math.ceil(columns.length / across);
      // Of two that do as well in as many rows, the narrower has the more even rows.
      if (zoom > found.zoom || (zoom === found.zoom && rows === found.rows)) found = { zoom, rows, placed };
    }
    return found;
  };
  const level = bestOf(columnsOf(graph));
  const packed = level.zoom < READABLE_ZOOM ? bestOf(sequenceOf(graph)) : level;
  const best = packed.zoom > 1.1 * level.zoom ? packed : level;
  return placeAt(graph, new Map(Array.from(best.placed, ([id, { x, y }]) => [id, [x, y]])));
}

/** Whether some nodes hide others, as in a graph written without positions. */
export function isPiledUp(graph: Graph): boolean {
  return new Set(graph.nodes.map(({ position }) => position.join())).size < graph.nodes.length;
}

/** Moves what was added to a corner (by default its own), and from there down until it hides nothing. */
export function settle({ graph, ids }: Grown, registry: Registry, corner?: Position): Grown {
  const rects = [...rectsOf(graph, registry)];
  const own = rectAround(rects.filter(([id]) => ids.includes(id)).map(([, rect]) => rect));
  const others = rects.filter(([id]) => !ids.includes(id)).map(([, rect]) => rect);
  const [x, top] = corner ?? [own.x, own.y];
  let y = top;
  for (const other of others.sort((a, b) => a.y - b.y)) {
    if (overlap({ ...own, x, y }, other)) y = other.y + other.height + GAP.node;
  }
  return { graph: moveBy(graph, ids, [x - own.x, y - own.y]), ids };
}

/** Makes room for nodes that the editor added by itself. A graph that was tidy stays tidy, and any other keeps its layout. */
export function withRoomFor(
  before: Graph,
  grown: Grown,
  registry: Registry,
  view: Pick<Rect, 'width' | 'height'>,
): Graph {
  const pitch = SIZES.width + GAP.column;
  const wasTidy = before.nodes.every(({ position: [x] }) => x % pitch === 0);
  return wasTidy ? tidy(grown.graph, registry, view) : settle(grown, registry).graph;
}
