import { merged } from '../../kernels/geometry/arrange.ts';
import { defineNode, port } from '../../runtime/node.ts';
import { SURFACE_FACTS, surfaceFacts } from './facts.ts';

export const merge = defineNode({
  type: 'merge',
  version: 1,
  title: 'Merge',
  category: 'Surface',
  help: 'Puts two clouds, or two meshes, together. Their walls fuse wherever they come within 2c of each other.',
  inputs: {
    first: port(['points', 'mesh'], 'One surface.'),
    second: port(['points', 'mesh'], 'Another of the same kind.'),
  },
  outputs: { surface: port(['points', 'mesh'], 'Both.') },
  params: {},
  facts: SURFACE_FACTS,
  run({ first, second }, _, context) {
    const surface = merged(first, second);
    context.report(surfaceFacts(surface));
    return { surface };
  },
});
