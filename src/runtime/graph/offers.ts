import type { Vec3 } from '../../kernels/values.ts';
import type { Registry, Report } from '../node.ts';
import type { ParamValues } from '../params.ts';
import { downstreamOf, type Graph, nodeIn, upstreamOf, withParams } from './graph.ts';
import { flatten } from './groups/flatten.ts';
import { editAt } from './groups/inside.ts';
import { type Insertion, withInsertion } from './inserting.ts';

/**
 * What would answer a warning. A node knows no ids, so settings are listed by the type of node.
 * The first type must be in the pipeline, and the others are changed where they are.
 */
export interface Offer {
  /** What a button that applies it says. Ending in "…", it always asks first. */
  readonly label: string;
  readonly set: Readonly<Record<string, ParamValues>>;
  /** A node to put into the pipeline. */
  readonly insert?: Insertion;
  /** The types of node that make the warning moot by following this one. */
  readonly settledBy?: readonly string[];
  /** A fact that makes it moot too, once a later node has reported that afresh. */
  readonly recount?: string;
  /** Where in the part the cause lies. */
  readonly place?: Vec3;
  /** Parameters of the offering node that only the user can fill in, each with any values to choose among. */
  readonly ask?: Readonly<Record<string, readonly number[]>>;
}

/**
 * The graph with the offer of node `id` applied to that node, and to those before and after it. The node may lie inside
 * groups, as "outer/inner". An offer that inserts a node needs the registry.
 */
export function withOffer(graph: Graph, id: string, { set, insert }: Offer, registry?: Registry): Graph {
  const flat = flatten(graph);
  const inLine = new Set([...upstreamOf(flat, id), ...downstreamOf(flat, id)]);
  const targets = flat.nodes.filter((node) => inLine.has(node.id) && Object.hasOwn(set, node.type));
  const [first] = Object.keys(set);
  if (first !== undefined && !targets.some(({ type }) => type === first)) return graph;
  const changed = targets.reduce(
    (before, node) => editAt(before, node.id, (level, inner) => withParams(level, inner, set[node.type])),
    graph,
  );
  if (!insert) return changed;
  if (!registry) throw new Error(`Inserting a node of type "${insert.type}" needs the registry.`);
  return withInsertion(changed, registry, id, insert) ?? changed;
}

/** The warnings of a node of a flat graph, without those that a later node has settled for all that comes of it. */
export function standingWarnings(graph: Graph, id: string, stateOf: (id: string) => { report?: Report }): string[] {
  const { warnings = [], offers = [] } = stateOf(id).report ?? {};
  const isSettled = ({ settledBy = [], recount = '' }: Offer): boolean => {
    const later = [...downstreamOf(graph, id)];
    const settlers = later.slice(1).filter((other) => {
      const node = nodeIn(graph, other);
      return node && !node.bypass && (settledBy.includes(node.type) || stateOf(other).report?.facts[recount]);
    });
    const settled = new Set(settlers.flatMap((settler) => [...downstreamOf(graph, settler)]));
    return later.every((other) => settled.has(other) || downstreamOf(graph, other).size > 1);
  };
  const moot = offers.filter(isSettled).map(({ warning }) => warning);
  return warnings.filter((warning) => !moot.includes(warning));
}
