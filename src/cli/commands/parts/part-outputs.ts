// How `thicken` and `fill` end: with an Export for each file, and the same figures.

import { basename } from 'node:path';
import { extensionsFor, kindsFor, type Writable } from '../../../formats/write.ts';
import { InputError } from '../../../kernels/support/errors.ts';
import { listed } from '../../../kernels/support/text.ts';
import type { Kind } from '../../../kernels/values.ts';
import * as nodes from '../../../nodes/all.ts';
import { summarize } from '../../../runtime/executor/summary.ts';
import type { GraphBuilder, Output } from '../../../runtime/graph/builder.ts';
import type { Graph } from '../../../runtime/graph/graph.ts';
import type { Host } from '../../running/host.ts';
import { type AskedFiles, writeAskedFiles } from '../../running/outputs.ts';

export interface OutputSettings extends AskedFiles {
  readonly layer?: number;
  readonly tolerance?: number;
  readonly set?: readonly string[];
}

const FIGURES =
  'points level status certainty leastFeature pores bridges cMin cMax1 cMax2 cTouch c thickness volumeRatio porosity betti betaBar limit iterations fitError layers layerHeight size';

/** What the part gives for a file of each kind. One with none is offered the slices, and Export says what is wrong. */
type Sources = Record<
  Exclude<Writable['kind'], 'mesh' | 'solid' | 'points' | 'diagram' | 'table'>,
  Output | undefined
> & {
  slices: Output;
};

/** Adds an Export for each file in turn, and the part's Mesh if one of them needs it. */
export function addExports(
  graph: GraphBuilder,
  { out = [], tolerance }: OutputSettings,
  addMesh: () => Output<'mesh'>,
  sources: Sources,
): void {
  const kinds = out.map((path) => kindsFor(basename(path))[0]);
  if (tolerance !== undefined && !kinds.includes('mesh'))
    throw new InputError(
      `--tolerance simplifies a mesh, but none is written. Add --out with an ${listed(extensionsFor('mesh'), 'or')} file.`,
    );
  const all: Partial<Record<Kind, Output>> = { ...sources };
  if (kinds.includes('mesh')) {
    const mesh = addMesh();
    all.mesh =
      tolerance === undefined ? mesh : graph.add(nodes.simplify, { inputs: { mesh }, params: { tolerance } }).mesh;
  }
  out.forEach((path, i) =>
    graph.add(nodes.exportFile, {
      inputs: { data: all[kinds[i]] ?? sources.slices },
      params: { file: basename(path) },
    }),
  );
}

/** For a graph that has run. */
export async function writeOutputs(host: Host, graph: Graph, settings: OutputSettings) {
  const files = await writeAskedFiles(host, graph, settings);
  const { facts } = summarize(graph, (id) => host.executor.state(id), 'slice');
  // The report puts a resin file's `print` in place of this one.
  const figures = { ...Object.fromEntries(FIGURES.split(' ').map((name) => [name, facts[name] ?? null])), print: null };
  return { facts, figures, files };
}
