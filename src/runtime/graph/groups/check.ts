import { InputError } from '../../../kernels/support/errors.ts';
import type { Registry } from '../../node.ts';
import { feedOf, type Graph, type GraphNode, type Group, nodeIn, paramSocket, splitSocket } from '../graph.ts';
import { checkLinks } from '../links.ts';
import { groupOf } from './types.ts';

/** Groups within groups multiply, so a small file could otherwise stand for any number of nodes. */
const MOST_FLAT_NODES = 2000;

function checkSize(graph: Graph): void {
  const sizes = new Map<Group, number | undefined>();
  const sizeOf = (nodes: readonly GraphNode[]): number =>
    nodes.reduce((sum, node) => sum + 1 + within(groupOf(graph, node)), 0);
  const within = (group: Group | undefined): number => {
    if (!group) return 0;
    if (!sizes.has(group)) sizes.set(group, undefined).set(group, sizeOf(group.nodes));
    const size = sizes.get(group);
    if (size === undefined)
      throw new InputError(`The group "${group.title}" would contain itself. Take that node out of it.`);
    return size;
  };
  for (const group of graph.groups ?? []) within(group);
  if (sizeOf(graph.nodes) > MOST_FLAT_NODES) {
    throw new InputError(`With its groups unfolded, the graph has more than ${MOST_FLAT_NODES} nodes. Split it up.`);
  }
}

function checkOutside(graph: Graph, group: Group, registry: Registry): void {
  for (const side of ['inputs', 'outputs', 'params'] as const) {
    const sockets = Object.values<string | readonly string[]>(group[side]).flat();
    const wrong = sockets.find((socket, index) => {
      const [id, name] = splitSocket(socket);
      const node = nodeIn(group, id);
      const declared = (groupOf(graph, node) ?? registry.get(node?.type ?? ''))?.[side];
      const isTaken =
        sockets.indexOf(socket) < index || feedOf(group, side === 'params' ? paramSocket(id, name) : socket);
      return !node || (declared && !Object.hasOwn(declared, name)) || (side !== 'outputs' && isTaken);
    });
    if (wrong !== undefined) {
      throw new InputError(
        `The group "${group.title}" has ${wrong} among its ${side}, but that is missing or already fed. Remove that entry.`,
      );
    }
  }
}

/** Refuses groups that could not be unfolded. */
export function checkGroups(graph: Graph, registry: Registry): void {
  checkSize(graph);
  for (const group of graph.groups ?? []) {
    checkOutside(graph, group, registry);
    checkLinks({ ...graph, nodes: group.nodes, links: group.links }, registry);
  }
}
