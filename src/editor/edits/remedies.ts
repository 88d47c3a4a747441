// What to do about a node that is given another kind of value than it needs.

import { extensionsFor, kindsFor } from '../../formats/write.ts';
import type { Kind } from '../../kernels/values.ts';
import type { NodeState } from '../../runtime/executor/task.ts';
import {
  feedOf,
  type Graph,
  type GraphNode,
  nodeIn,
  nodeOf,
  type Socket,
  splitSocket,
} from '../../runtime/graph/graph.ts';
import { flatten } from '../../runtime/graph/groups/flatten.ts';
import { nodeAt } from '../../runtime/graph/groups/inside.ts';
import { withInsertion } from '../../runtime/graph/inserting.ts';
import type { Offer } from '../../runtime/graph/offers.ts';
import { fileParamOf, type NodeType, own, paramsOf, type Registry } from '../../runtime/node.ts';
import type { ParamValues } from '../../runtime/params.ts';
import { remove } from './nodes.ts';
import { portOf } from './wiring.ts';

/** An offer with the node that makes it, as the executor names that. */
export type Remedy = Offer & { readonly node: string; readonly warning?: string };

/** The kind of value on an output of the flat graph, where that is known. */
export type KindOf = (socket: Socket) => Kind | undefined;

/** The kinds that the file of a node can hold by its name, if that is what decides. */
function kindsOfFile(registry: Registry, node: GraphNode): Kind[] | undefined {
  try {
    return kindsFor(paramsOf(registry, node)[fileParamOf(registry, node) ?? ''] as string);
  } catch {
    return undefined;
  }
}

/** An input that is fed with a kind that the node cannot use, with the kinds that it could. */
function misfitOf(flat: Graph, registry: Registry, id: string, kindOf: KindOf) {
  const node = nodeIn(flat, id);
  const inputs = Object.entries((!node?.bypass && registry.get(node?.type ?? '')?.inputs) || {});
  for (const [port, { kinds }] of node ? inputs : []) {
    const [from, wanted] = [feedOf(flat, `${id}.${port}`), (node && kindsOfFile(registry, node)) ?? kinds];
    const given = from === undefined ? undefined : kindOf(from);
    if (given && !wanted.includes(given)) return { port, given, wanted };
  }
  return undefined;
}

/** The node that would give a node what it needs. Of several, the one that uses most of the pipeline. */
export function conversionFor(graph: Graph, registry: Registry, id: string, kindOf: KindOf): Remedy | undefined {
  const misfit = misfitOf(flatten(graph), registry, id, kindOf);
  if (!misfit) return undefined;
  const breadth = (type: NodeType) => Object.keys(type.inputs).length;
  const takesIt = ({ inputs }: NodeType) =>
    Object.values(inputs).some(({ kinds, role }) => role || kinds.includes(misfit.given));
  const type = [...registry.values()]
    .filter(
      (other) => other.converts && takesIt(other) && misfit.wanted.includes(Object.values(other.outputs)[0].kinds[0]),
    )
    .sort((a, b) => breadth(b) - breadth(a))
    .find((other) => withInsertion(graph, registry, id, { type: other.type, before: misfit.port }));
  return type && { node: id, label: `Insert ${type.title}`, set: {}, insert: { type: type.type, before: misfit.port } };
}

/** The name under which a node could write what it is given, if its own will not do. */
export function renamingFor(graph: Graph, registry: Registry, id: string, kindOf: KindOf): ParamValues | undefined {
  const [node, misfit] = [nodeAt(graph, id), misfitOf(flatten(graph), registry, id, kindOf)];
  const name = node && fileParamOf(registry, node);
  const extension = misfit && extensionsFor(misfit.given).at(0);
  if (!node || !name || !extension) return undefined;
  return { [name]: (paramsOf(registry, node)[name] as string).replace(/(\.[^.]*)?$/, extension) };
}

/** The remedy for a node that has failed: its own, or else a conversion or another name for its file. */
export function remedyFor(
  graph: Graph,
  registry: Registry,
  id: string,
  stateOf: (id: string) => NodeState,
): Remedy | undefined {
  const [{ offer, error }, kindOf] = [stateOf(id), kindsIn(graph, registry, stateOf)];
  if (offer) return { ...offer, node: id, warning: error };
  const [params, type] = [renamingFor(graph, registry, id, kindOf), nodeAt(graph, id)?.type ?? ''];
  const renaming = params && {
    node: id,
    label: `Name it ${Object.values(params)[0] as string}`,
    set: { [type]: params },
  };
  return conversionFor(graph, registry, id, kindOf) ?? renaming;
}

/** Takes out the converters after an output whose value their consumers can now take as it is. */
export function withoutIdleConverters(graph: Graph, registry: Registry, from: Socket, kind: Kind): Graph {
  const takes = (to: Socket) => portOf(graph, registry, { socket: to, side: 'inputs' })?.kinds.includes(kind);
  return graph.links.reduce((result, link) => {
    const id = nodeOf(link.to);
    const after = graph.links.filter((other) => nodeOf(other.from) === id);
    const isIdle = link.from === from && registry.get(nodeIn(graph, id)?.type ?? '')?.converts && !takes(link.to);
    if (!isIdle || !after.every(({ to }) => takes(to))) return result;
    const without = remove(result, new Set([id]));
    return { ...without, links: [...without.links, ...after.map(({ to }) => ({ from, to }))] };
  }, graph);
}

/** The kinds in the reports of an executor, and failing that the only kind that an output is declared with. */
export function kindsIn(graph: Graph, registry: Registry, stateOf: (id: string) => NodeState): KindOf {
  return (socket) => {
    const [id, port] = splitSocket(socket);
    const declared = own(registry.get(nodeAt(graph, id)?.type ?? '')?.outputs ?? {}, port)?.kinds;
    return declared?.length === 1 ? declared[0] : stateOf(id).report?.kinds[port];
  };
}
