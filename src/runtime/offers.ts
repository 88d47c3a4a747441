import { downstreamOf, type Graph, upstreamOf, withParams } from './graph.ts';
import type { ParamValues } from './params.ts';

/**
 * The settings that would answer a warning. A node knows no ids, so they are listed by the type of node.
 * The first type must be in the pipeline, and the others are changed where they are.
 */
export interface Offer {
  /** What a button that applies it says. */
  readonly label: string;
  readonly set: Readonly<Record<string, ParamValues>>;
}

/** The graph with the offer of node `id` applied to that node, and to those before and after it. */
export function withOffer(graph: Graph, id: string, { set }: Offer): Graph {
  const inLine = new Set([...upstreamOf(graph, id), ...downstreamOf(graph, id)]);
  const targets = graph.nodes.filter((node) => inLine.has(node.id) && Object.hasOwn(set, node.type));
  if (!targets.some(({ type }) => type === Object.keys(set)[0])) return graph;
  return targets.reduce((changed, node) => withParams(changed, node.id, set[node.type]), graph);
}
