import { InputError } from '../../kernels/support/errors.ts';
import { figure } from '../../kernels/support/text.ts';
import { expand, MOST_SETTINGS_AT_ONCE } from '../../runtime/graph/expand.ts';
import type { Graph } from '../../runtime/graph/graph.ts';
import { checkGroups } from '../../runtime/graph/groups/check.ts';
import { checkLinks } from '../../runtime/graph/links.ts';
import type { Registry } from '../../runtime/node.ts';
import { withBars } from '../terminal/progress-bars.ts';
import type { Host } from './host.ts';
import { checkOutcomes, type NodeOutcome, outcomesOf } from './outcomes.ts';
import { protectData } from './outputs.ts';

/** The graph that runs: without groups, and with every setting of its lists. */
export function runnable(graph: Graph, registry: Registry): Graph {
  checkGroups(graph, registry);
  checkLinks(graph, registry);
  const expansion = expand(graph, registry);
  if (expansion.count <= MOST_SETTINGS_AT_ONCE) return expansion.graph;
  throw new InputError(
    `The graph's lists make ${figure(expansion.count)} settings, and at most ${MOST_SETTINGS_AT_ONCE} can run at once. Run it with porosheet sweep, or set a listed parameter to one value.`,
  );
}

/** Runs a graph, with progress bars. A node that could never run is refused before any work is done. */
export async function runWithBars(host: Host, graph: Graph): Promise<NodeOutcome[]> {
  const { executor } = host;
  protectData(host, graph);
  executor.setGraph(graph);
  checkOutcomes(outcomesOf(executor, graph));
  await withBars(async (barFor) => {
    const stop = executor.subscribe(() => {
      for (const { id } of graph.nodes) {
        const { status, progress } = executor.state(id);
        if (status === 'running' || status === 'computed') barFor(id)(progress ?? 1);
      }
    });
    await executor.run();
    stop();
  });
  return outcomesOf(executor, graph);
}
