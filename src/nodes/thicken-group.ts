import type { Group } from '../runtime/graph/graph.ts';
import { defaultParams } from '../runtime/node.ts';
import { cluster, dudf, lspia, optimize, persistence, sample, solid } from './all.ts';

const CHAIN = [dudf, lspia, sample, persistence, cluster, optimize, solid];

/** The paper's chain as one node. A graph that uses it holds a copy, which its user may change. */
export const THICKEN: Group = {
  id: 'thicken',
  title: 'Thicken',
  help: "The paper's chain, from a surface to the solid of its sheet: DUDF, LSPIA, Sample, Persistence, Cluster and Optimize c.",
  inputs: { surface: ['dudf.surface'] },
  outputs: {
    solid: 'solid.solid',
    field: 'sample.grid',
    spline: 'lspia.spline',
    c: 'optimize.c',
    range: 'cluster.range',
  },
  params: {
    grid: 'dudf.size',
    control: 'lspia.size',
    samples: 'sample.size',
    volume: 'optimize.volume',
    thickness: 'optimize.thickness',
  },
  nodes: CHAIN.map((declared, i) => ({
    id: declared.type,
    type: declared.type,
    params: defaultParams(declared),
    position: [230 * (i % 3), 190 * Math.floor(i / 3)],
  })),
  links: [
    { from: 'dudf.grid', to: 'lspia.grid' },
    { from: 'lspia.spline', to: 'sample.spline' },
    { from: 'sample.grid', to: 'persistence.grid' },
    { from: 'persistence.diagram', to: 'cluster.diagram' },
    { from: 'cluster.range', to: 'optimize.range' },
    { from: 'sample.grid', to: 'solid.field' },
    { from: 'optimize.c', to: 'solid.c' },
  ],
  notes: [],
};
