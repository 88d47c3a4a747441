// Finding the sizes that a verdict needs, by taking the editor's offer for as long as it is made.
import { BUDGET, finerSizes, type Sizes, sizesText } from '../kernels/verdict/finer-sizes.ts';
import { sizesOffer } from '../nodes/topology/offers.ts';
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
    const isOffered = executor.state('cluster').report?.offers?.some(({ set }) => 'sample' in set);
    const range =
      isOffered && graph.nodes.some(({ type }) => type === 'dudf') ? await executor.read('cluster.range') : null;
    // Unlike Cluster, this knows the wall that was asked for, and leaves room for it.
    const sizes: Sizes | null =
      range?.kind === 'range' ? finerSizes(range, Number(executor.state('optimize').report?.facts.c)) : null;
    if (!sizes) return { graph, sizes: taken, outcomes };
    process.stderr.write(
      `note: The verdict needs finer sizes. Taking ${sizesText(sizes)}, within ${BUDGET} of memory.\n`,
    );
    [graph, taken] = [withOffer(graph, 'cluster', sizesOffer(sizes)), sizes];
  }
}
