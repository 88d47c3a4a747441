// The inside of a group as a graph of its own, so that every edit of a graph works there too.

import { own } from '../../node.ts';
import { type ParamValue, sameValue } from '../../params.ts';
import {
  EMPTY_GRAPH,
  freshId,
  type Graph,
  type GraphNode,
  type Group,
  mapNode,
  nodeIn,
  splitSocket,
  varying,
  withParams,
} from '../graph.ts';
import { groupOf, passedTo } from './types.ts';

export type Exposure = 'inputs' | 'outputs' | 'params';

export function withGroup(graph: Graph, group: Group): Graph {
  return { ...graph, groups: graph.groups?.map((other) => (other.id === group.id ? group : other)) };
}

/** The name on a group's outside of an inner port or parameter, if it has one. */
export function outerName(group: Group, side: Exposure, inner: string): string | undefined {
  return Object.entries<string | readonly string[]>(group[side]).find(([, at]) => [at].flat().includes(inner))?.[0];
}

/** The group with an inner port or parameter on its outside, and the name that it has there. */
export function exposed(group: Group, side: Exposure, inner: string): [Group, name: string] {
  const present = outerName(group, side, inner);
  if (present !== undefined) return [group, present];
  const [id, port] = splitSocket(inner);
  const taken = Object.keys(group[side]).map((name) => ({ id: name }));
  const name = freshId(Object.hasOwn(group[side], port) ? `${id}-${port}`.slice(0, 58) : port, taken);
  return [{ ...group, [side]: { ...group[side], [name]: side === 'inputs' ? [inner] : inner } }, name];
}

/** What a group node holds, with that node's values and lists on the inner parameters. */
export function inside(graph: Graph, id: string): Graph | undefined {
  const node = nodeIn(graph, id);
  const group = groupOf(graph, node);
  if (!node || !group) return undefined;
  const nodes = group.nodes.map((inner) =>
    varying(
      { ...inner, params: { ...inner.params, ...passedTo(group, inner.id, node.params) } },
      passedTo(group, inner.id, node.vary),
    ),
  );
  const { title, links, notes, frames } = group;
  return { ...EMPTY_GRAPH, title, nodes, links, notes, frames, groups: graph.groups };
}

/**
 * The reverse of `inside`. Values of the group's own parameters go to this use, and all else to the group. A list always
 * makes its parameter the group's own, and with `isPrivate` so does a changed value.
 */
function withInside(graph: Graph, id: string, body: Graph, isPrivate: boolean): Graph {
  const [before, shared] = [inside(graph, id), groupOf(body, nodeIn(graph, id))];
  if (!before || !shared) return graph;
  let group = shared;
  const [changed, vary]: [Record<string, ParamValue>, Record<string, readonly ParamValue[]>] = [{}, {}];
  const nodes = body.nodes.map((node) => {
    const [was, defined] = [nodeIn(before, node.id), nodeIn(shared, node.id)];
    const params = { ...node.params };
    for (const name of Object.keys({ ...node.params, ...node.vary })) {
      const [at, list] = [`${node.id}.${name}`, own(node.vary ?? {}, name)];
      const differs = !sameValue(was?.params[name], params[name]);
      if (list || (isPrivate && was && differs)) [group] = exposed(group, 'params', at);
      const outer = outerName(group, 'params', at);
      if (outer === undefined) continue;
      if (list) vary[outer] = list;
      if (differs || list) changed[outer] = params[name] ?? list?.[0] ?? null;
      if (defined && Object.hasOwn(defined.params, name)) params[name] = defined.params[name];
      else if (defined) delete params[name];
    }
    return varying({ ...node, params });
  });
  const { links, notes, frames } = body;
  const edited = withGroup({ ...graph, groups: body.groups }, { ...group, nodes, links, notes, frames });
  return mapNode(withParams(edited, id, changed), id, (node) => varying(node, vary));
}

/** The inside of the group nodes on a path, each within the last. */
export function levelAt(graph: Graph, path: readonly string[]): Graph | undefined {
  return path.reduce<Graph | undefined>((level, id) => level && inside(level, id), graph);
}

/** "outer/inner" as the path to its level and its id there. */
export function splitPath(id: string): [path: string[], id: string] {
  const path = id.split('/');
  return [path.slice(0, -1), path[path.length - 1]];
}

export function nodeAt(graph: Graph, id: string): GraphNode | undefined {
  const [path, last] = splitPath(id);
  return nodeIn(levelAt(graph, path) ?? EMPTY_GRAPH, last);
}

export function withLevel(graph: Graph, path: readonly string[], level: Graph, isPrivate = false): Graph {
  if (path.length === 0) return level;
  const body = inside(graph, path[0]);
  return body ? withInside(graph, path[0], withLevel(body, path.slice(1), level, isPrivate), isPrivate) : graph;
}

/** How many nodes, in the graph or in its groups, are uses of the same group as this one. */
export function usesOf(graph: Graph, { type }: Pick<GraphNode, 'type'>): number {
  return [graph, ...(graph.groups ?? [])].flatMap(({ nodes }) => nodes).filter((node) => node.type === type).length;
}

/** Edits a node that may lie inside groups. New values never reach another use of those groups. */
export function editAt(graph: Graph, id: string, edit: (level: Graph, id: string) => Graph): Graph {
  const [path, last] = splitPath(id);
  const level = levelAt(graph, path);
  const isShared = path.some(
    (_, i) => usesOf(graph, nodeAt(graph, path.slice(0, i + 1).join('/')) ?? { type: '' }) > 1,
  );
  return level ? withLevel(graph, path, edit(level, last), isShared) : graph;
}

/** The inner port or parameter, as "outer/inner.name", that one of a group node stands for. Any other is itself. */
export function innermost(graph: Graph, side: 'outputs' | 'params', socket: string): string {
  const [id, name] = splitSocket(socket);
  const inner = own(groupOf(graph, nodeAt(graph, id))?.[side] ?? {}, name);
  return inner === undefined ? socket : innermost(graph, side, `${id}/${inner}`);
}
