import { inShapeOf } from '../../kernels/geometry/arrange.ts';
import { trianglesFor } from '../../kernels/geometry/parts.ts';
import { meshOf } from '../../kernels/modelling/mesh.ts';
import { simplified } from '../../kernels/simplifying/simplify.ts';
import { part } from '../../kernels/support/progress.ts';
import { defineNode, port } from '../../runtime/node.ts';
import { param } from '../../runtime/params.ts';

export const simplify = defineNode({
  type: 'simplify',
  version: 1,
  title: 'Simplify',
  category: 'Output',
  help: 'Fewer triangles, for a smaller file. The result is checked to lie within the tolerance, to be manifold, and to have the same pieces, loops and cavities. Flat faces, sharp edges and rims are kept.',
  inputs: { mesh: port(['mesh', 'solid'], 'A solid, or a manifold mesh, closed or open.', 'solid') },
  outputs: { mesh: { ...port(['mesh'], 'The mesh with fewer triangles.'), standIn: 'solid' as const } },
  params: {
    tolerance: param.number({
      label: 'Tolerance',
      default: 0.05,
      min: 1e-6,
      max: 1000,
      unit: 'mm',
      help: 'The farthest that either surface may lie from the other. A wall can change by twice this.',
    }),
  },
  facts: {
    trianglesBefore: { label: 'Triangles before' },
    triangles: { label: 'Triangles after' },
    deviation: { label: 'Measured deviation', unit: 'mm' },
  },
  run(inputs, { tolerance }, context) {
    const source = meshOf(inputs.mesh, context.warn, part(context.progress, 0, 0.2));
    if (source.kind === 'solid') {
      context.report({ trianglesBefore: source.surface.triangles });
      return { mesh: { ...source, surface: { ...source.surface, tolerance } } };
    }
    const given = trianglesFor('Simplify', source, context.warn);
    const { mesh, deviation } = simplified(given, tolerance, part(context.progress, 0.2, 1));
    context.report({ trianglesBefore: given.triangles.length / 3, triangles: mesh.triangles.length / 3, deviation });
    return { mesh: inShapeOf(source, mesh) };
  },
});
