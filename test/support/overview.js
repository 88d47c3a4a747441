// What the editor's Overview says of a graph, without a browser.

import { Outline } from '../../src/editor/viewers/pipeline/outline.ts';
import { overviewOf } from '../../src/editor/viewers/summary/overview.ts';
import { FIRST_LOOK } from '../../src/editor/viewers/view/look.ts';
import { registry } from '../../src/nodes/registry.ts';
import { parseGraph } from '../../src/runtime/documents/graph-file.ts';
import { Cache } from '../../src/runtime/executor/cache/cache.ts';
import { Executor } from '../../src/runtime/executor/executor.ts';
import { runInline } from '../../src/runtime/executor/job.ts';

/** The bytes of data files, by hash. */
export const dataFiles = new Map();
const services = { cache: new Cache({}), runner: runInline, files: async ({ hash }) => dataFiles.get(hash)?.slice() };

export async function ran(flat) {
  const executor = new Executor(registry, services);
  executor.setGraph(flat);
  await executor.run();
  return executor;
}

/** Parameters by id, which is the type and perhaps a digit, and links as "from>to". */
export function wired(nodes, ...links) {
  const file = {
    format: 'porosheet-graph',
    version: 2,
    nodes: Object.entries(nodes).map(([id, params]) => ({ id, type: id.replace(/\d$/, ''), params })),
    links: links
      .flatMap((text) => text.split(' '))
      .map((link) => ({ from: link.split('>')[0], to: link.split('>')[1] })),
  };
  return parseGraph(JSON.stringify(file), registry);
}

/** With a node selected, or none. `said` has each finding by its label. */
export async function overview(graph, selected) {
  const outline = new Outline(graph);
  const [executor, pipeline, values] = [await ran(outline.graph), outline.pipelineThrough(selected), new Map()];
  for (const socket of [pipeline.field, pipeline.level, pipeline.topology].filter(Boolean))
    values.set(socket, await executor.read(socket).catch(() => undefined));
  const read = (socket) => ({ value: values.get(socket), stale: false });
  const context = { outline, look: FIRST_LOOK, stateOf: (id) => executor.state(id), read };
  const found = overviewOf(context, pipeline);
  return { ...found, context, executor, said: Object.fromEntries(found.findings.map((one) => [one.label, one])) };
}

/** A cloud's way to a file, at a small size. */
export const SHEET = {
  nodes: {
    tpms: { surface: 'P', cellsX: 1, cellsY: 1, cellsZ: 1, size: 10, points: 700 },
    dudf: { size: 24 },
    lspia: { size: 24 },
    sample: { size: 32 },
    persistence: {},
    cluster: {},
    optimize: { volume: 0.35 },
    slice: { resolution: 32 },
    export: {},
  },
  links:
    'dudf.grid>lspia.grid lspia.spline>sample.spline sample.grid>persistence.grid persistence.diagram>cluster.diagram cluster.range>optimize.range lspia.spline>slice.field optimize.c>slice.c slice.slices>export.data',
};

export const PART = {
  nodes: {
    lattice: { cell: 3 },
    fill: { shape: 'box', width: 6, depth: 6, height: 6, step: 0.2 },
    slice: { resolution: 32 },
    export: {},
  },
  links: 'lattice.lattice>fill.lattice slice.slices>export.data',
};
