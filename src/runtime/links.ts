import { InputError } from '../kernels/errors.ts';
import { listed } from '../kernels/text.ts';
import type { Kind } from '../kernels/values.ts';
import { downstreamOf, type Graph, type Link, nodeOf, splitSocket } from './graph.ts';
import { own, type Port, type Registry } from './node.ts';

const KIND_NAMES: Record<Kind, string> = {
  points: 'points',
  mesh: 'a mesh',
  grid: 'a grid',
  spline: 'a spline',
  implicit: 'an implicit field',
  diagram: 'a diagram',
  range: 'a range',
  number: 'a number',
  slices: 'slices',
  table: 'a table',
};

/** "points or a mesh". */
export function describeKinds(kinds: readonly Kind[]): string {
  return listed(
    kinds.map((kind) => KIND_NAMES[kind]),
    'or',
  );
}

export function portsFit(output: Port, input: Port): boolean {
  return output.kinds.some((kind) => input.kinds.includes(kind));
}

/** The port at a socket, why there is none, or null when the node's type is unknown. */
function portAt(graph: Graph, registry: Registry, socket: string, side: 'inputs' | 'outputs'): Port | string | null {
  const [id, name] = splitSocket(socket);
  const node = graph.nodes.find((candidate) => candidate.id === id);
  if (!node) return `there is no node "${id}". Remove the link or add the node.`;
  const ports = registry.get(node.type)?.[side];
  if (!ports) return null;
  return (
    own(ports, name) ?? `"${name}" is not among the ${side} of ${id} (${Object.keys(ports).join(', ') || 'none'}).`
  );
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
