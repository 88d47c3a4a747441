// Finding the sizes that a verdict needs, by taking the editor's offer for as long as it is made.
import { BUDGET, finerSizes, type Sizes, sizesText } from '../kernels/verdict/finer-sizes.ts';
import { sizesOffer, OFFERS } from '../nodes/topology/offers.ts';
import { type Graph, nodeOf, upstreamOf } from '../runtime/graph.ts';
import { withOffer } from '../runtime/offers.ts';
import type { Host } from './host.ts';
import { checkOutcomes, type NodeOutcome, outcomesOf, runWithBars } from './run-graph.ts';

interface Resolved {
  readonly graph: Graph;
  /** Null when the graph's own sizes are kept. */
  readonly sizes: Sizes | null;
  /** Of the nodes up to Optimize c. */
  readonly outcomes: readonly NodeOutcome[];
}

const HOLD = 'hold-topology';
/** A held wall can be this many times as thick as the one that shuts the first pore. */
const HELD_ROOM = 2;
const MOST_REFINEMENTS = 2;

const isHeld = (graph: Graph): boolean => graph.nodes.some(({ id }) => id === HOLD);

function upTo(graph: Graph, id: string): Graph {
  const kept = upstreamOf(graph, id);
  const [nodes, links] = [
    graph.nodes.filter((node) => kept.has(node.id)),
    graph.links.filter(({ to }) => kept.has(nodeOf(to))),
  ];
  return { ...graph, nodes, links };
}

export async function resolved(host: Host, graph: Graph): Promise<Resolved> {
  const { executor } = host;
  // A fault in a later node is named before the long passes, and not after.
  executor.setGraph(graph);
  checkOutcomes(outcomesOf(executor, graph));
  for (let taken: Sizes | null = null; ;) {
    const outcomes = checkOutcomes(await runWithBars(host, upTo(graph, 'optimize')));
    const { offers = [] } = executor.state('cluster').report ?? {};
    // A wall that is to be repaired anyway may as well start from smoothed points.
    if (isHeld(graph) && offers.some(({ label }) => label === OFFERS.smooth.label)) {
      process.stderr.write('note: The cloud is noisy. Smoothing it.\n');
      graph = withOffer(graph, 'cluster', OFFERS.smooth);
      continue;
    }
    const isOffered = offers.some(({ set }) => 'sample' in set);
    const range =
      isOffered && graph.nodes.some(({ type }) => type === 'dudf') ? await executor.read('cluster.range') : null;
    // Unlike Cluster, this knows the wall that was asked for, and leaves room for it.
    const { c, limit } = executor.state('optimize').report?.facts ?? {};
    const room = Number(c) * (isHeld(graph) && limit === 'pores' ? HELD_ROOM : 1);
    const sizes: Sizes | null = range?.kind === 'range' ? finerSizes(range, room, isHeld(graph)) : null;
    if (!sizes) return { graph, sizes: taken, outcomes };
    process.stderr.write(
      `note: The verdict needs finer sizes. Taking ${sizesText(sizes)}${isHeld(graph) ? '' : `, within ${BUDGET} of memory`}.\n`,
    );
    [graph, taken] = [withOffer(graph, 'cluster', sizesOffer(sizes)), sizes];
  }
}

/** The graph with the samples that Hold Topology needs to reach its target. */
export async function resolvedForHolding(host: Host, from: Resolved): Promise<Resolved> {
  let { graph, sizes, outcomes } = from;
  for (let pass = 0; isHeld(graph) && pass < MOST_REFINEMENTS; pass++) {
    outcomes = [...checkOutcomes(await runWithBars(host, upTo(graph, HOLD))), ...outcomes];
    const offer = host.executor.state(HOLD).report?.offers?.find(({ set }) => 'sample' in set);
    if (!offer) break;
    const samples = Number(offer.set.sample.size);
    process.stderr.write(`note: The target needs finer repairs. Taking ${samples} samples.\n`);
    [graph, sizes] = [withOffer(graph, HOLD, offer), sizes && { ...sizes, samples }];
  }
  return { graph, sizes, outcomes };
}
