import { serializeGraph } from '../../runtime/documents/graph-file.ts';
import {
  EMPTY_GRAPH,
  freshId,
  type Graph,
  type GraphNode,
  type Group,
  idFor,
  nodeOf,
  type Position,
  type Socket,
  splitSocket,
} from '../../runtime/graph/graph.ts';
import { groupsUsedBy } from '../../runtime/graph/groups/prune.ts';
import { groupType, typesOf } from '../../runtime/graph/groups/types.ts';
import { defaultParams, type Registry } from '../../runtime/node.ts';
import { type Grown, withFramed } from './nodes.ts';

/** Some nodes, notes and frames, with the links among them and the groups that they use, as a graph of their own. */
export function extract(graph: Graph, chosen: ReadonlySet<string>): Graph {
  const ids = withFramed(graph, chosen);
  const nodes = graph.nodes.filter(({ id }) => ids.has(id));
  return {
    ...EMPTY_GRAPH,
    nodes,
    notes: graph.notes.filter(({ id }) => ids.has(id)),
    links: graph.links.filter(({ from, to }) => ids.has(nodeOf(from)) && ids.has(nodeOf(to))),
    frames: graph.frames?.filter(({ id }) => ids.has(id)),
    groups: groupsUsedBy(graph, nodes),
  };
}

/** All of a group that is more than its id and its layout. */
function contentOf(group: Group): string {
  const nodes = group.nodes.map((node) => ({ ...node, position: [0, 0] as const }));
  return serializeGraph({ ...EMPTY_GRAPH, groups: [{ ...group, id: '', nodes, notes: [], frames: [] }] });
}

/** A graph's groups with those of a part, and the part's nodes as uses of them. A group that is there already is shared. */
function mergeGroups(graph: Graph, part: Graph): Pick<Graph, 'groups' | 'nodes'> {
  const groups = [...(graph.groups ?? [])];
  const types = new Map<string, string>();
  const retyped = (nodes: readonly GraphNode[]) =>
    nodes.map((node) => ({ ...node, type: types.get(node.type) ?? node.type }));
  for (const given of groupsUsedBy(part, part.nodes)) {
    const group = { ...given, nodes: retyped(given.nodes) };
    const twin = groups.find((other) => contentOf(other) === contentOf(group));
    const id = twin?.id ?? freshId(group.id.slice(0, 58), groups);
    if (!twin) groups.push({ ...group, id });
    types.set(groupType(given.id), groupType(id));
  }
  return { nodes: retyped(part.nodes), ...(groups.length > 0 && { groups }) };
}

const withoutCount = (id: string): string => id.replace(/(?<=.)-\d+$/, '');

/** Adds all of a part under unused ids. The new ids are in the part's order, nodes first. */
export function insert(graph: Graph, part: Graph): Grown {
  const [nodes, notes, frames] = [[...graph.nodes], [...graph.notes], [...(graph.frames ?? [])]];
  const renamed = new Map<string, string>();
  const rename = <T extends { id: string }>(item: T): T => {
    const id = idFor({ nodes, notes, frames }, withoutCount(item.id));
    renamed.set(item.id, id);
    return { ...item, id };
  };
  const merged = mergeGroups(graph, part);
  for (const node of merged.nodes) nodes.push(rename(node));
  for (const note of part.notes) notes.push(rename(note));
  for (const frame of part.frames ?? [])
    frames.push(rename({ ...frame, items: frame.items.flatMap((id) => renamed.get(id) ?? []) }));
  const follow = (socket: Socket): Socket => {
    const [id, port] = splitSocket(socket);
    return `${renamed.get(id) ?? id}.${port}`;
  };
  const links = [...graph.links, ...part.links.map(({ from, to }) => ({ from: follow(from), to: follow(to) }))];
  return {
    graph: { ...graph, ...merged, nodes, notes, links, ...(frames.length > 0 && { frames }) },
    ids: [...renamed.values()],
  };
}

/** Copies nodes, notes and frames. The copies are fed by what feeds the originals, and so share those results. */
export function duplicate(graph: Graph, chosen: ReadonlySet<string>): Grown {
  const ids = withFramed(graph, chosen);
  return insert(graph, { ...extract(graph, ids), links: graph.links.filter(({ to }) => ids.has(nodeOf(to))) });
}

/** Adds a use of a group, and the group itself if the graph lacks it. */
export function addGroup(graph: Graph, registry: Registry, group: Group, position: Position): Grown {
  const groups = graph.groups?.includes(group) ? graph.groups : [group];
  const type = groupType(group.id);
  const params = defaultParams(typesOf({ groups }, registry).get(type) ?? { params: {} });
  return insert(graph, { ...EMPTY_GRAPH, groups, nodes: [{ id: group.id, type, params, position }] });
}
