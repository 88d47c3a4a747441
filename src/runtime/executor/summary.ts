import { type Graph, nodeOf, upstreamOf } from '../graph/graph.ts';
import { type Offer, standingWarnings } from '../graph/offers.ts';
import type { Fact } from '../node.ts';
import type { NodeState } from './task.ts';

export interface Summary {
  /** Where two nodes report the same fact, the later one in the pipeline counts. */
  readonly facts: Readonly<Record<string, Fact>>;
  readonly warnings: readonly string[];
  /** What only the user can tell. */
  readonly questions: readonly string[];
  /** By the warning or question that each answers, with the node that made it. */
  readonly offers: ReadonlyMap<string, Offer & { readonly node: string }>;
  /** The time that its nodes took when they were computed. */
  readonly ms: number;
}

/** What some nodes and all that lies upstream of them have reported so far. */
export function summarize(graph: Graph, stateOf: (id: string) => NodeState, ...ids: string[]): Summary {
  const depth = (node: string) => upstreamOf(graph, node).size;
  const upstream = new Set(ids.flatMap((id) => [...upstreamOf(graph, id)]));
  const own = { ...graph, links: graph.links.filter(({ to }) => upstream.has(nodeOf(to))) };
  const reports = [...upstream]
    .map((node) => ({ node, depth: depth(node) }))
    .sort((a, b) => a.depth - b.depth)
    .flatMap(({ node }) => {
      const { report } = stateOf(node);
      return report ? [{ ...report, node, warnings: standingWarnings(own, node, stateOf) }] : [];
    });
  return {
    facts: Object.fromEntries(reports.flatMap(({ facts }) => Object.entries(facts))),
    warnings: [...new Set(reports.flatMap(({ warnings }) => warnings))],
    questions: [...new Set(reports.flatMap(({ questions = [] }) => questions.map(({ warning }) => warning)))],
    offers: new Map(
      reports.flatMap(({ node, offers = [], questions = [] }) =>
        [...offers, ...questions].map((offer) => [offer.warning, { ...offer, node }]),
      ),
    ),
    ms: reports.reduce((sum, { ms }) => sum + ms, 0),
  };
}
