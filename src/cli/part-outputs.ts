// How `thicken` and `fill` end: with an Export for each file, and the same figures.
import { basename } from 'node:path';
import { kindsFor } from '../formats/write.ts';
import { InputError } from '../kernels/support/errors.ts';
import type { Kind } from '../kernels/values.ts';
import * as nodes from '../nodes/all.ts';
import { summarize } from '../nodes/summary.ts';
import type { GraphBuilder, Output } from '../runtime/builder.ts';
import type { Graph } from '../runtime/graph.ts';
import { saveGraph } from './documents.ts';
import type { Host } from './host.ts';
import { checkOutputPath, writeFiles } from './run-graph.ts';

export interface OutputSettings {
  readonly layer?: number;
  readonly tolerance?: number;
  readonly out?: readonly string[];
  readonly set?: readonly string[];
  readonly saveGraph?: string;
}

const FIGURES =
  'points level status certainty leastFeature pores bridges cMin cMax1 cMax2 cTouch c thickness volumeRatio porosity betti betaBar limit iterations fitError layers layerHeight size';

/** Adds an Export for each file in turn, and a Mesh of `solid` if one of them needs it. */
export function addExports(
  graph: GraphBuilder,
  { out = [], tolerance }: OutputSettings,
  solid: { field: Output<'grid' | 'implicit'>; c: Output<'number'> },
  sources: Partial<Record<Kind, Output>> & { slices: Output },
): void {
  const kinds = out.map((path) => kindsFor(basename(path))[0]);
  if (tolerance !== undefined && !kinds.includes('mesh'))
    throw new InputError(
      '--tolerance simplifies a mesh, but none is written. Add --out with an .stl, .3mf or .ply file.',
    );
  const all = { ...sources };
  if (kinds.includes('mesh')) {
    const { mesh } = graph.add(nodes.mesh, { inputs: solid });
    all.mesh =
      tolerance === undefined ? mesh : graph.add(nodes.simplify, { inputs: { mesh }, params: { tolerance } }).mesh;
  }
  out.forEach((path, i) =>
    graph.add(nodes.exportFile, { inputs: { data: all[kinds[i]] ?? all.slices }, params: { file: basename(path) } }),
  );
}

export async function checkOutputs(host: Host, { out = [], saveGraph: graphPath }: OutputSettings): Promise<void> {
  for (const path of [out, graphPath ?? []].flat()) await checkOutputPath(host, path);
}

/** For a graph that has run. */
export async function writeOutputs(host: Host, graph: Graph, { out = [], saveGraph: graphPath }: OutputSettings) {
  const exports = graph.nodes.filter(({ type }) => type === 'export');
  const files = await writeFiles(host, new Map(exports.map(({ id }, i) => [id, out[i]])));
  if (graphPath !== undefined) await saveGraph(graphPath, graph, host);
  const { facts } = summarize(graph, (id) => host.executor.state(id), 'slice');
  // The report puts a resin file's `print` in place of this one.
  const figures = { ...Object.fromEntries(FIGURES.split(' ').map((name) => [name, facts[name] ?? null])), print: null };
  return { facts, figures, files };
}
