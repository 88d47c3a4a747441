import { InputError } from '../../kernels/support/errors.ts';
import { describeKinds } from '../kinds.ts';
import { type NodeType, optionalPort, own, type Port, type Registry } from '../node.ts';
import { downstreamOf, type Graph, type Link, nodeIn, nodeOf, paramOfPort, splitSocket } from './graph.ts';
import { groupOf, typesOf } from './groups/types.ts';

export function portsFit(output: Port, input: Port): boolean {
  return output.kinds.some((kind) => input.kinds.includes(kind));
}

/** A port of a type. Each number parameter is an optional input too. */
export function portNamed(type: NodeType | undefined, side: 'inputs' | 'outputs', name: string): Port | undefined {
  const declared = side === 'inputs' ? own(type?.params ?? {}, paramOfPort(name) ?? '') : undefined;
  return declared?.kind === 'number' ? optionalPort(['number'], declared.help) : own(type?.[side] ?? {}, name);
}

/** The port at a socket, why there is none, or null when the node's type is unknown. */
function portAt(graph: Graph, registry: Registry, socket: string, side: 'inputs' | 'outputs'): Port | string | null {
  const [id, name] = splitSocket(socket);
  const node = nodeIn(graph, id);
  if (!node) return `there is no node "${id}". Remove the link or add the node.`;
  const type = typesOf(graph, registry).get(node.type);
  // A group's parameter has no declaration when its inner node is unknown.
  const param = paramOfPort(name) ?? '';
  if (!type || (own(groupOf(graph, node)?.params ?? {}, param) && !own(type.params, param))) return null;
  const names = Object.keys(type[side]).join(', ') || 'none';
  return portNamed(type, side, name) ?? `"${name}" is not among the ${side} of ${id} (${names}).`;
}

function whyNot(graph: Graph, registry: Registry, { from, to }: Link): string | null {
  const [output, input] = [portAt(graph, registry, from, 'outputs'), portAt(graph, registry, to, 'inputs')];
  if (typeof output === 'string') return output;
  if (typeof input === 'string') return input;
  if (output && input && !portsFit(output, input)) {
    return `the first gives ${describeKinds(output.kinds)}, but the second takes ${describeKinds(input.kinds)}.`;
  }
  if (downstreamOf(graph, nodeOf(to)).has(nodeOf(from))) {
    return `that makes a cycle, in which ${nodeOf(to)} depends on its own result. Remove one link of the cycle.`;
  }
  return null;
}

/** Why a link cannot stand in a graph, or null when it can. A node of unknown type takes any link. */
export function linkProblem(graph: Graph, registry: Registry, link: Link): string | null {
  const reason = whyNot(graph, registry, link);
  return reason && `Cannot link ${link.from} to ${link.to}: ${reason}`;
}

/** Refuses a graph with a wrong link, a cycle or an input that is fed twice. */
export function checkLinks(graph: Graph, registry: Registry): void {
  const fed = new Set<string>();
  for (const link of graph.links) {
    if (fed.has(link.to)) throw new InputError(`Two links lead into ${link.to}. An input takes one: remove the other.`);
    fed.add(link.to);
    const problem = linkProblem(graph, registry, link);
    if (problem) throw new InputError(problem);
  }
}
