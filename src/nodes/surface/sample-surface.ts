import { inShapeOf } from '../../kernels/geometry/arrange.ts';
import { LIMITS } from '../../kernels/support/limits.ts';
import { sampleSurface as sampleMesh } from '../../kernels/triangles/sample.ts';
import { defineNode, port } from '../../runtime/node.ts';
import { param } from '../../runtime/params.ts';
import { seedParam } from '../common-params.ts';
import { SURFACE_FACTS, surfaceFacts } from './facts.ts';

export const sampleSurface = defineNode({
  type: 'sample-surface',
  version: 2,
  title: 'Sample Surface',
  category: 'Surface',
  help: 'Spreads points evenly over a mesh, however large or small its triangles. DUDF also takes the mesh itself, which leaves no pinholes; use points to work as the paper does, or to imitate a scan.',
  inputs: { mesh: port(['mesh'], 'The surface to put points on.') },
  outputs: { points: port(['points'], 'Evenly spaced points on its triangles and struts.') },
  params: {
    count: param.integer({
      label: 'Points',
      default: 73_000,
      min: 1,
      max: LIMITS.points,
      help: 'How many points to make.',
    }),
    seed: seedParam,
  },
  facts: { points: SURFACE_FACTS.points, size: SURFACE_FACTS.size },
  memory: ({ count }) => 800 * Math.min(count, 3e6) + 150 * count,
  run({ mesh }, { count, seed }, context) {
    const points = inShapeOf(mesh, { kind: 'points', positions: sampleMesh(mesh, count, seed, context.progress) });
    context.report(surfaceFacts(points));
    return { points };
  },
});
