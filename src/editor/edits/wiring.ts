import { InputError } from '../../kernels/support/errors.ts';
import {
  feedOf,
  filterEntries,
  type Graph,
  type GraphNode,
  type Link,
  mapNode,
  nodeIn,
  paramOfPort,
  paramSocket,
  type Socket,
  splitSocket,
  varying,
} from '../../runtime/graph/graph.ts';
import { typesOf } from '../../runtime/graph/groups/types.ts';
import { linkProblem, portNamed, portsFit } from '../../runtime/graph/links.ts';
import { type NodeType, type Port, type Registry, rivalOf, withRole } from '../../runtime/node.ts';
import { portNames, type Side } from './geometry.ts';
import { paramsOnNode, withoutAlternatives } from './nodes.ts';

/** One end of a link. An input and an output of one node may share a name, so the side counts. */
export interface End {
  readonly socket: Socket;
  readonly side: Side;
}

export const oppositeOf = (side: Side): Side => (side === 'inputs' ? 'outputs' : 'inputs');

export function portOf(graph: Graph, registry: Registry, { socket, side }: End): Port | undefined {
  const [id, name] = splitSocket(socket);
  return portNamed(typesOf(graph, registry).get(nodeIn(graph, id)?.type ?? ''), side, name);
}

export function linkBetween(end: End, other: Socket): Link {
  return end.side === 'outputs' ? { from: end.socket, to: other } : { from: other, to: end.socket };
}

/** Adds a link in place of whatever fed its input, in this way or another. Throws the reason when it cannot stand. */
export function connect(graph: Graph, registry: Registry, link: Link): Graph {
  const others = graph.links.filter(({ to }) => to !== link.to);
  const problem = linkProblem({ ...graph, links: others }, registry, link);
  if (problem) throw new InputError(problem);
  const [id, port] = splitSocket(link.to);
  const param = paramOfPort(port);
  if (param === undefined) {
    const inputs = typesOf(graph, registry).get(nodeIn(graph, id)?.type ?? '')?.inputs ?? {};
    const rival = `${id}.${rivalOf(inputs, port)}`;
    // A level belongs to the field that it came with.
    const gone = feedOf(graph, rival) ? [rival, `${id}.${withRole(inputs, 'level')}`] : [];
    return { ...graph, links: [...others.filter(({ to }) => !gone.includes(to)), link] };
  }
  const unlisted = (node: GraphNode) =>
    varying(
      node,
      filterEntries(node.vary, (name) => name !== param),
    );
  const alone = mapNode(withoutAlternatives({ ...graph, links: others }, registry, id, param), id, unlisted);
  return { ...alone, links: [...alone.links, link] };
}

/** The sockets that an end could be linked to. */
export function socketsFitting(graph: Graph, registry: Registry, end: End): Socket[] {
  const params = (node: GraphNode) => (end.side === 'outputs' ? paramsOnNode(graph, registry, node) : []);
  const portsOf = (node: GraphNode) => {
    const inputs = end.side === 'outputs' ? registry.get(node.type)?.inputs : undefined;
    return inputs ? Object.keys(inputs) : portNames(graph, registry, node, oppositeOf(end.side));
  };
  return graph.nodes
    .flatMap((node) => [
      ...portsOf(node).map((name) => `${node.id}.${name}`),
      ...params(node).map(([name]) => paramSocket(node.id, name)),
    ])
    .filter((socket) => !linkProblem(graph, registry, linkBetween(end, socket)));
}

/** Each type that could be linked to a port on the given side, with its port. Those made for that very kind come first. */
export function typesFitting(registry: Registry, port: Port, side: Side): Map<NodeType, string> {
  const fitting = [...registry.values()].flatMap((type) => {
    const found = Object.entries(type[oppositeOf(side)]).find(([, other]) => portsFit(port, other));
    return found ? { type, name: found[0], breadth: found[1].kinds.length } : [];
  });
  return new Map(fitting.sort((a, b) => a.breadth - b.breadth).map(({ type, name }) => [type, name]));
}
