import { basename, join } from 'node:path';
import { figure } from '../../kernels/support/text.ts';
import { factText } from '../../runtime/fact-text.ts';
import type { Graph } from '../../runtime/graph/graph.ts';
import type { Registry } from '../../runtime/node.ts';
import { locateData, openGraph } from '../files/documents.ts';
import type { Host } from '../running/host.ts';
import type { CommonOptions } from '../running/options.ts';
import { checkOutcomes, type NodeOutcome } from '../running/outcomes.ts';
import { checkOutputPath, protectData, writeFiles } from '../running/outputs.ts';
import { report } from '../running/report.ts';
import { runnable, runWithBars } from '../running/run-graph.ts';
import { applySettings } from '../running/settings.ts';

/** Where each node's file goes. When nodes share a name, the later ones add their id. */
function outputPaths({ executor }: Host, graph: Graph, folder: string): Map<string, string> {
  const paths = new Map<string, string>();
  const taken = new Set<string>();
  executor.setGraph(graph);
  for (const { id } of graph.nodes) {
    let name = basename(executor.fileNameOf(id) ?? '');
    if (name === '') continue;
    while (taken.has(name.toLowerCase())) name = name.replace(/(\.[^.]*)?$/, `.${id.replaceAll('/', '-')}$1`);
    taken.add(name.toLowerCase());
    paths.set(id, join(folder, name));
  }
  return paths;
}

function rowOf({ id, type, status, ms, facts }: NodeOutcome, registry: Registry): string[] {
  const labels = registry.get(type)?.facts ?? {};
  const figures = Object.entries(facts)
    .filter(([, fact]) => fact !== null)
    .map(([name, fact]) => `${name} ${factText(fact, labels[name])}`);
  return [id, (status === 'computed' ? `${figure(Math.round(ms))} ms` : status).padEnd(10) + figures.join('; ')];
}

export async function run(
  host: Host,
  source: string,
  options: CommonOptions & { set?: string[]; outDir?: string },
): Promise<void> {
  const opened = await openGraph(source, host);
  const graph = runnable(await applySettings(opened.graph, options.set ?? [], host), host.registry);
  await locateData({ ...opened, graph }, host);
  for (const version of [opened.graph, graph]) protectData(host, version);
  const paths = outputPaths(host, graph, options.outDir ?? '.');
  for (const path of paths.values()) await checkOutputPath(host, path);
  const nodes = await runWithBars(host, graph);
  const files = await writeFiles(host, new Map([...paths].filter(([id]) => host.executor.state(id).report)));
  report({ nodes, files, rows: nodes.map((node) => rowOf(node, host.registry)) }, options);
  checkOutcomes(nodes);
}
