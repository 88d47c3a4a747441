import { MOST_WHOLE } from '../../kernels/measures/throats.ts';
import { diagramOf } from '../../kernels/topology/diagram.ts';
import { defineNode, port } from '../../runtime/node.ts';
import { param } from '../../runtime/params.ts';

export const persistence = defineNode({
  type: 'persistence',
  version: 1,
  title: 'Persistence',
  category: 'Topology',
  help: 'Follows the solid f ≤ c as c grows, and records exactly where and when each piece, loop and cavity appears and disappears. It records the volume too, so that a new target needs no pass over the grid.',
  inputs: { grid: port(['grid'], 'The sampled field.') },
  outputs: { diagram: port(['diagram'], 'Births and deaths in dimensions 0, 1 and 2.') },
  params: {
    construction: param.choice({
      label: 'Construction',
      options: { vertex: 'Vertex', cell: 'Cell' },
      default: 'vertex',
      help: 'Vertex joins samples only along the axes, so a diagonal touch does not count as a closed pinhole. Cell joins voxels at corners too, as GUDHI and the paper do.',
    }),
  },
  facts: { pairs: { label: 'Pairs' } },
  run({ grid }, { construction }, context) {
    const diagram = diagramOf(grid, construction, context.progress);
    context.report({ pairs: diagram.birth.length });
    return {
      diagram: grid.material === 'high' && grid.values.length <= MOST_WHOLE ? { ...diagram, scan: grid } : diagram,
    };
  },
});
