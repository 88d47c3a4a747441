import { own } from '../../node.ts';
import {
  type Graph,
  type GraphNode,
  idFor,
  nodeIn,
  paramOfPort,
  paramSocket,
  type Position,
  type Socket,
  splitSocket,
  upstreamOf,
  withReferences,
} from '../graph.ts';
import { inside } from './inside.ts';
import { groupOf } from './types.ts';

/** Puts the nodes of a group in its place, under the ids that `nameOf` gives. */
function spliced(graph: Graph, id: string, nameOf: (inner: string) => string): Graph {
  const [group, body] = [groupOf(graph, nodeIn(graph, id)), inside(graph, id)];
  if (!group || !body) return graph;
  const renamed = (socket: Socket): Socket => socket.replace(/^[^./]*/, (inner) => nameOf(inner));
  const source = (socket: Socket): Socket => {
    const [node, port] = splitSocket(socket);
    if (node.startsWith(`${id}/`)) return renamed(socket.slice(id.length + 1));
    return node === id && Object.hasOwn(group.outputs, port) ? renamed(group.outputs[port]) : socket;
  };
  const targets = (socket: Socket): Socket[] => {
    const [node, port] = splitSocket(socket);
    if (node !== id) return [socket];
    const param = own(group.params, paramOfPort(port) ?? '');
    return (param ? [paramSocket(...splitSocket(param))] : (own(group.inputs, port) ?? [])).map(renamed);
  };
  // A compared group stands for the node in it that has most before it.
  const last = (): string => {
    const flat = flatten(body);
    const depth = ({ id: inner }: GraphNode) => upstreamOf(flat, inner).size;
    return renamed(flat.nodes.toSorted((a, b) => depth(b) - depth(a)).at(0)?.id ?? '');
  };
  return {
    ...withReferences(graph, (reference) => (reference === id ? last() : source(reference))),
    nodes: graph.nodes.flatMap((node) =>
      node.id === id ? body.nodes.map((inner) => ({ ...inner, id: nameOf(inner.id) })) : node,
    ),
    links: [
      ...body.links.map(({ from, to }) => ({ from: renamed(from), to: renamed(to) })),
      ...graph.links.flatMap(({ from, to }) => targets(to).map((inner) => ({ from: source(from), to: inner }))),
    ],
  };
}

/**
 * The graph with each group replaced by its nodes, as "outer/inner". One that is bypassed, or is given a parameter that
 * it lacks, stays, and is passed over or refused like any other node.
 */
export function flatten(graph: Graph): Graph {
  const opens = (node: GraphNode): boolean => {
    const group = groupOf(graph, node);
    return !!group && !node.bypass && Object.keys(node.params).every((name) => Object.hasOwn(group.params, name));
  };
  let flat = graph;
  for (let node; (node = flat.nodes.find(opens));) {
    const { id } = node;
    flat = spliced(flat, id, (inner) => `${id}/${inner}`);
  }
  return flat;
}

/** Replaces a group node by its nodes and notes, for good. Also gives their ids, by those that they had inside. */
export function unfold(graph: Graph, id: string): { graph: Graph; ids: ReadonlyMap<string, string> } {
  const [node, body, ids] = [nodeIn(graph, id), inside(graph, id), new Map<string, string>()];
  if (!node || !body) return { graph, ids };
  const items = [...body.nodes, ...body.notes, ...(body.frames ?? [])];
  for (const item of items) {
    const taken = [...ids.values()].map((other) => ({ ...node, id: other }));
    ids.set(item.id, idFor({ ...graph, nodes: [...graph.nodes, ...taken] }, item.id));
  }
  const nameOf = (inner: string) => ids.get(inner) ?? inner;
  const corner = [0, 1].map((axis) =>
    Math.min(...[...body.nodes, ...body.notes].map(({ position }) => position[axis])),
  );
  const moved = <T extends { position: Position }>(item: T): T => ({
    ...item,
    position: item.position.map((at, axis) => at - corner[axis] + node.position[axis]),
  });
  const [flat, added] = [spliced(graph, id, nameOf), new Set(ids.values())];
  const unfolded = {
    ...flat,
    nodes: flat.nodes.map((other) =>
      added.has(other.id) ? moved({ ...other, ...(node.bypass && { bypass: true }) }) : other,
    ),
    notes: [...graph.notes, ...body.notes.map((note) => moved({ ...note, id: nameOf(note.id) }))],
    frames: [
      ...(graph.frames ?? []).map((frame) => ({
        ...frame,
        items: frame.items.flatMap((item) => (item === id ? body.nodes.map((inner) => nameOf(inner.id)) : item)),
      })),
      ...(body.frames ?? []).map((frame) => ({ ...frame, id: nameOf(frame.id), items: frame.items.map(nameOf) })),
    ],
  };
  return { graph: unfolded, ids };
}
