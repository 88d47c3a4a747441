// Parameters that describe the part, such as its material, and are set once for all its nodes.

import { downstreamOf, feedOf, type Graph, nodeIn, paramSocket, upstreamOf } from '../../runtime/graph/graph.ts';
import { flatten } from '../../runtime/graph/groups/flatten.ts';
import { own, paramsOf, type Registry, titleOf } from '../../runtime/node.ts';
import { sameValue } from '../../runtime/params.ts';
import { withParam } from './nodes.ts';

/**
 * An edit of one parameter, carried to the other nodes on the same part that had the same value, with their titles.
 * A node that has a twin there is one of several to be compared, so only what follows it changes with it.
 */
export function withSharedParam(
  before: Graph,
  edited: Graph,
  registry: Registry,
  id: string,
  name: string,
): { graph: Graph; titles: string[] } {
  const flat = flatten(edited);
  const [node, was] = [nodeIn(flat, id), nodeIn(flatten(before), id)];
  const isShared = (type: string) => own(registry.get(type)?.params ?? {}, name)?.isShared;
  if (!node || !was || !isShared(node.type)) return { graph: edited, titles: [] };
  const kin = new Set([...upstreamOf(flat, id)].flatMap((source) => [...downstreamOf(flat, source)]));
  const hasTwin = flat.nodes.some((other) => other !== node && other.type === node.type && kin.has(other.id));
  const reached = hasTwin ? downstreamOf(flat, id) : kin;
  const followers = flat.nodes.filter(
    (other) =>
      other !== node &&
      reached.has(other.id) &&
      isShared(other.type) &&
      !own(other.vary ?? {}, name) &&
      !feedOf(flat, paramSocket(other.id, name)) &&
      sameValue(paramsOf(registry, other)[name], paramsOf(registry, was)[name]),
  );
  const value = paramsOf(registry, node)[name];
  return {
    graph: followers.reduce((graph, other) => withParam(graph, registry, other.id, name, value), edited),
    titles: followers.map((other) => titleOf(registry, other)),
  };
}
