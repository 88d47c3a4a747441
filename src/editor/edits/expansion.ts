import { registry } from '../../nodes/registry.ts';
import { expand, type Expansion } from '../../runtime/graph/expand.ts';
import type { Graph } from '../../runtime/graph/graph.ts';

const expansions = new WeakMap<Graph, Expansion>();

/** What runs for a graph. The editor never changes a graph in place, so this is worked out once for each. */
export function expansionOf(graph: Graph): Expansion {
  const expansion = expansions.get(graph) ?? expand(graph, registry);
  expansions.set(graph, expansion);
  return expansion;
}
