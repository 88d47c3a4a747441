// Finding the sizes that a verdict needs, by taking the remedy that the editor offers for as long as there is one.

import { BUDGET, finerSizes, type Sizes, sizesText } from '../../../kernels/verdict/finer-sizes.ts';
import { verdictWarnings } from '../../../kernels/verdict/warnings.ts';
import { sizesOffer, OFFERS } from '../../../nodes/topology/offers.ts';
import { type Graph, nodeIn, nodeOf, upstreamOf } from '../../../runtime/graph/graph.ts';
import { withOffer } from '../../../runtime/graph/offers.ts';
import type { Host } from '../../running/host.ts';
import { checkOutcomes, type NodeOutcome, outcomesOf } from '../../running/outcomes.ts';
import { runWithBars } from '../../running/run-graph.ts';
import { note } from '../../terminal/print.ts';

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

const isHeld = (graph: Graph): boolean => nodeIn(graph, HOLD) !== undefined;
const samplesIn = (graph: Graph) => nodeIn(graph, 'sample')?.params.size;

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
    const range = executor.state('cluster').report?.offers?.length ? await executor.read('cluster.range') : null;
    if (range?.kind !== 'range') return { graph, sizes: taken, outcomes };
    const remedies = verdictWarnings(range).map(({ remedy }) => remedy);
    // A wall that is to be repaired anyway may as well start from smoothed points.
    if (isHeld(graph) && remedies.includes('smooth')) {
      note('The cloud is noisy. Smoothing it.');
      graph = withOffer(graph, 'cluster', OFFERS.smooth);
      continue;
    }
    const needsSizes = remedies.some((remedy) => typeof remedy === 'object') && nodeIn(graph, 'dudf');
    // Unlike Cluster, this knows the wall that was asked for, and leaves room for it.
    const { c, limit } = executor.state('optimize').report?.facts ?? {};
    const room = Number(c) * (isHeld(graph) && limit === 'pores' ? HELD_ROOM : 1);
    const sizes: Sizes | null = needsSizes ? finerSizes(range, room, isHeld(graph)) : null;
    if (!sizes) return { graph, sizes: taken, outcomes };
    note(
      `The verdict needs finer sizes. Taking ${sizesText(sizes)}${isHeld(graph) ? '' : `, within ${BUDGET} of memory`}.`,
    );
    [graph, taken] = [withOffer(graph, 'cluster', sizesOffer(sizes)), sizes];
  }
}

/** The graph with the samples that Hold Topology needs to reach its target. */
export async function resolvedForHolding(host: Host, from: Resolved): Promise<Resolved> {
  let { graph, sizes, outcomes } = from;
  for (let pass = 0; isHeld(graph) && pass < MOST_REFINEMENTS; pass++) {
    outcomes = [...checkOutcomes(await runWithBars(host, upTo(graph, HOLD))), ...outcomes];
    const { offers = [] } = host.executor.state(HOLD).report ?? {};
    const finer = offers
      .map((offer) => withOffer(graph, HOLD, offer, host.registry))
      .find((offered) => samplesIn(offered) !== samplesIn(graph));
    if (!finer) break;
    const samples = Number(samplesIn(finer));
    note(`The target needs finer repairs. Taking ${samples} samples.`);
    [graph, sizes] = [finer, sizes && { ...sizes, samples }];
  }
  return { graph, sizes, outcomes };
}
