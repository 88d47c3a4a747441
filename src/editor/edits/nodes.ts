// Edits to the nodes and notes of a graph. Each gives a new graph and leaves the old one as it is.

import {
  feedOf,
  type Graph,
  type GraphNode,
  idFor,
  mapNode,
  nodeIn,
  nodeOf,
  paramSocket,
  type Position,
  splitSocket,
  withParams,
} from '../../runtime/graph/graph.ts';
import { editAt, innermost, inside, levelAt, nodeAt, splitPath, withLevel } from '../../runtime/graph/groups/inside.ts';
import { defaultParams, type NodeType, own, paramsOf, type Registry } from '../../runtime/node.ts';
import { type Param, type ParamValue, type ParamValues, sameValue } from '../../runtime/params.ts';

/** A graph with the ids of what was just added to it. */
export interface Grown {
  readonly graph: Graph;
  readonly ids: readonly string[];
}

/** The parameters that matter, given the values of the others. */
export function paramsInUse(registry: Registry, node: GraphNode): [name: string, declared: Param][] {
  const values = paramsOf(registry, node);
  return Object.entries(registry.get(node.type)?.params ?? {}).filter(([, { when }]) => {
    try {
      return when?.(values) ?? true;
    } catch {
      // A damaged value of another parameter: show this one, while the node names the fault.
      return true;
    }
  });
}

/** Those on the node itself: the usual ones, and any other that is set, compared or linked. */
export function paramsOnNode(graph: Graph, registry: Registry, node: GraphNode): [name: string, declared: Param][] {
  const [values, inUse] = [paramsOf(registry, node), new Map(paramsInUse(registry, node))];
  return Object.entries(registry.get(node.type)?.params ?? {}).filter(([name, declared]) => {
    if (feedOf(graph, paramSocket(node.id, name)) || own(node.vary ?? {}, name)) return true;
    return inUse.has(name) && (!declared.advanced || !sameValue(values[name], declared.default));
  });
}

/** Every parameter is written out, so that the file means the same if a default changes. */
export function addNode(graph: Graph, type: NodeType, position: Position, params: ParamValues = {}): Grown {
  const id = idFor(graph, type.type);
  const node = { id, type: type.type, params: { ...defaultParams(type), ...params }, position };
  return { graph: { ...graph, nodes: [...graph.nodes, node] }, ids: [id] };
}

/** Empties the parameters that this one takes the place of. It may be one of a group's. */
export function withoutAlternatives(graph: Graph, registry: Registry, id: string, name: string): Graph {
  const [at, inner] = splitSocket(innermost(graph, 'params', `${id}.${name}`));
  const node = nodeAt(graph, at);
  const all = registry.get(node?.type ?? '')?.alternatives ?? [];
  if (!node || !all.includes(inner)) return graph;
  const replaced = all.filter((other) => other !== inner && other in node.params);
  return editAt(graph, at, (level, last) =>
    withParams(level, last, Object.fromEntries(replaced.map((other) => [other, null]))),
  );
}

/**
 * Sets a parameter, and empties any that it takes the place of. The node may lie inside groups. There a choice among
 * alternatives is always the use's own, or a later use would get it on top of the group's.
 */
export function withParam(graph: Graph, registry: Registry, id: string, name: string, value: ParamValue): Graph {
  const [path, last] = splitPath(id);
  const level = levelAt(graph, path);
  if (!level) return graph;
  const set = withParams(value === null ? level : withoutAlternatives(level, registry, last, name), last, {
    [name]: value,
  });
  const isChoice = registry.get(nodeIn(level, last)?.type ?? '')?.alternatives?.includes(name);
  return isChoice ? withLevel(graph, path, set, true) : editAt(graph, id, () => set);
}

export function addNote(graph: Graph, position: Position): Grown {
  const id = idFor(graph, 'note');
  return { graph: { ...graph, notes: [...graph.notes, { id, text: '', position }] }, ids: [id] };
}

export function withNote(graph: Graph, id: string, text: string): Graph {
  return { ...graph, notes: graph.notes.map((note) => (note.id === id ? { ...note, text } : note)) };
}

/** Frames some nodes and notes, which leave any frame that they were in. */
export function addFrame(graph: Graph, ids: ReadonlySet<string>): Grown {
  const id = idFor(graph, 'frame');
  const items = [...graph.nodes, ...graph.notes].map((item) => item.id).filter((item) => ids.has(item));
  const others = (graph.frames ?? []).map((frame) => ({
    ...frame,
    items: frame.items.filter((item) => !ids.has(item)),
  }));
  return { graph: { ...graph, frames: [...others, { id, title: '', items }] }, ids: [id] };
}

export function withFrameTitle(graph: Graph, id: string, title: string): Graph {
  return { ...graph, frames: graph.frames?.map((frame) => (frame.id === id ? { ...frame, title } : frame)) };
}

/** Some ids, with the contents of the frames among them. */
export function withFramed({ frames = [] }: Graph, ids: Iterable<string>): Set<string> {
  return new Set([...ids].flatMap((id) => [id, ...(frames.find((frame) => frame.id === id)?.items ?? [])]));
}

export function withNode(graph: Graph, id: string, change: Partial<Pick<GraphNode, 'title' | 'params'>>): Graph {
  return mapNode(graph, id, (node) => ({ ...node, ...change }));
}

/** Bypasses the nodes, or switches them on again if all are bypassed already. */
export function toggleBypass(graph: Graph, ids: ReadonlySet<string>): Graph {
  const bypass = graph.nodes.some((node) => ids.has(node.id) && !node.bypass);
  return { ...graph, nodes: graph.nodes.map((node) => (ids.has(node.id) ? { ...node, bypass } : node)) };
}

/** Moves nodes and notes to the positions given by id. */
export function placeAt(graph: Graph, positions: ReadonlyMap<string, Position>): Graph {
  const place = <T extends { id: string; position: Position }>(item: T): T => {
    const position = positions.get(item.id);
    return position ? { ...item, position: [Math.round(position[0]), Math.round(position[1])] } : item;
  };
  return { ...graph, nodes: graph.nodes.map(place), notes: graph.notes.map(place) };
}

export function moveBy(graph: Graph, ids: Iterable<string>, [dx, dy]: Position): Graph {
  const moving = withFramed(graph, ids);
  const items = [...graph.nodes, ...graph.notes].filter(({ id }) => moving.has(id));
  return placeAt(graph, new Map(items.map(({ id, position: [x, y] }) => [id, [x + dx, y + dy]])));
}

/** Removes nodes, notes and frames by id, and links by the input they feed. `pruned` removes what refers to them. */
export function remove(graph: Graph, ids: ReadonlySet<string>): Graph {
  return {
    ...graph,
    nodes: graph.nodes.filter(({ id }) => !ids.has(id)),
    notes: graph.notes.filter(({ id }) => !ids.has(id)),
    links: graph.links.filter(({ from, to }) => !ids.has(nodeOf(from)) && !ids.has(nodeOf(to)) && !ids.has(to)),
    ...(graph.frames && { frames: graph.frames.filter(({ id }) => !ids.has(id)) }),
  };
}

/** The nodes that write a file, as "outer/inner": a node itself, or those inside it if it is a group. */
export function writersIn(graph: Graph, registry: Registry, { id, type }: GraphNode): string[] {
  const body = inside(graph, id);
  if (!body) return registry.get(type)?.file ? [id] : [];
  return body.nodes.flatMap((node) => writersIn(body, registry, node)).map((inner) => `${id}/${inner}`);
}

/** The name of the parameter that holds a node's files, if it has one. */
export function filesParamOf(registry: Registry, node: Pick<GraphNode, 'type'> | undefined): string | undefined {
  return Object.entries(registry.get(node?.type ?? '')?.params ?? {}).find(([, { kind }]) => kind === 'files')?.[0];
}
