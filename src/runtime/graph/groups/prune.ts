import {
  type Drawing,
  feedOf,
  filterEntries,
  type Graph,
  type GraphNode,
  type Group,
  nodeIn,
  nodeOf,
  paramOfPort,
  paramSocket,
  type Socket,
  splitSocket,
  varying,
} from '../graph.ts';
import { type Exposure, innermost, nodeAt, withGroup } from './inside.ts';
import { groupOf } from './types.ts';

/** Whether a node is there, and if it is a group, has the port or parameter. */
function has(graph: Graph, drawing: Drawing, side: Exposure, socket: Socket): boolean {
  const [id, port] = splitSocket(socket);
  const [node, param] = [nodeIn(drawing, id), paramOfPort(port)];
  const group = groupOf(graph, node);
  return group ? Object.hasOwn(group[param === undefined ? side : 'params'], param ?? port) : node !== undefined;
}

function prunedDrawing<T extends Drawing>(graph: Graph, drawing: T): T {
  const nodes = drawing.nodes.map((node) => {
    const group = groupOf(graph, node);
    const isOwn = (name: string) => Object.hasOwn(group?.params ?? {}, name);
    if (Object.keys({ ...node.params, ...node.vary }).every(isOwn) || !group) return node;
    return varying({ ...node, params: filterEntries(node.params, isOwn) }, filterEntries(node.vary, isOwn));
  });
  const links = drawing.links.filter(
    ({ from, to }) => has(graph, drawing, 'outputs', from) && has(graph, drawing, 'inputs', to),
  );
  const ids = new Set([...drawing.nodes, ...drawing.notes].map(({ id }) => id));
  const frames = drawing.frames
    ?.map((frame) => ({ ...frame, items: frame.items.filter((id) => ids.has(id)) }))
    .filter(({ items }) => items.length > 0);
  return { ...drawing, nodes, links, ...(frames && { frames }) };
}

/** An inner link takes the place of what came from outside. */
function prunedGroup(graph: Graph, whole: Group): Group {
  const group = prunedDrawing(graph, whole);
  const isOpen = (socket: Socket) => has(graph, group, 'inputs', socket) && feedOf(group, socket) === undefined;
  const inputs = Object.entries(group.inputs).map(([name, sockets]) => [name, sockets.filter(isOpen)] as const);
  return {
    ...group,
    inputs: Object.fromEntries(inputs.filter(([, sockets]) => sockets.length > 0)),
    outputs: filterEntries(group.outputs, (_, socket) => has(graph, group, 'outputs', socket)),
    params: filterEntries(group.params, (_, at) => isOpen(paramSocket(...splitSocket(at)))),
  };
}

/** The groups that some nodes need, each after those within it. */
export function groupsUsedBy(graph: Graph, nodes: readonly Pick<GraphNode, 'type'>[]): Group[] {
  const [seen, used] = [new Set<Group>(), new Set<Group>()];
  const visit = (node: Pick<GraphNode, 'type'>): void => {
    const group = groupOf(graph, node);
    if (!group || seen.has(group)) return;
    seen.add(group);
    group.nodes.forEach(visit);
    used.add(group);
  };
  nodes.forEach(visit);
  return [...used];
}

/** The graph without what refers to something that an edit has taken away, and without groups that nothing uses. */
export function pruned(whole: Graph): Graph {
  let graph = whole.groups ? { ...whole, groups: groupsUsedBy(whole, whole.nodes) } : whole;
  for (const group of graph.groups ?? []) graph = withGroup(graph, prunedGroup(graph, group));
  const comparisons = graph.comparisons.flatMap((comparison) => {
    const branches = comparison.branches.filter(({ node }) => nodeAt(graph, node));
    return branches.length < Math.min(2, comparison.branches.length) ? [] : [{ ...comparison, branches }];
  });
  const pinned = graph.pinned.filter((socket) => nodeAt(graph, nodeOf(innermost(graph, 'outputs', socket))));
  return { ...prunedDrawing(graph, graph), comparisons, pinned };
}
