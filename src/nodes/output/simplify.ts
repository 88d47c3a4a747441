import { inShapeOf } from '../../kernels/geometry/arrange.ts';
import { trianglesFor } from '../../kernels/geometry/parts.ts';
import { collected } from '../../kernels/meshing/stream.ts';
import { standInFor, streamOfSolid } from '../../kernels/modelling/mesh.ts';
import { simplified, simplifiedStream } from '../../kernels/simplifying/simplify.ts';
import { LIMITS } from '../../kernels/support/limits.ts';
import { part } from '../../kernels/support/progress.ts';
import type { Mesh } from '../../kernels/values.ts';
import { defineNode, port } from '../../runtime/node.ts';
import { param } from '../../runtime/params.ts';

export const simplify = defineNode({
  type: 'simplify',
  version: 2,
  title: 'Simplify',
  category: 'Output',
  help: 'Fewer triangles, for a smaller file. The result lies within the tolerance, is manifold, and has the same volume, pieces, loops and cavities. Flat faces, sharp edges and rims are kept.',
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
    deviation: { label: 'Deviation, at most', unit: 'mm' },
  },
  run({ mesh: given }, { tolerance }, { progress, report, warn }) {
    const done = (
      trianglesBefore: number,
      mesh: Mesh,
      deviation: number,
      shape: { shapeVolume?: number } | undefined,
    ) => {
      report({ trianglesBefore, triangles: mesh.triangles.length / 3, deviation });
      return { mesh: inShapeOf(shape, mesh) };
    };
    if (given.kind === 'mesh') {
      const { mesh, deviation } = simplified(trianglesFor('Simplify', given, warn), tolerance, progress);
      return done(given.triangles.length / 3, mesh, deviation, given);
    }
    const solid = standInFor(given, warn, part(progress, 0, 0.1));
    const { triangles } = solid.surface;
    const stream = simplifiedStream(streamOfSolid(solid), tolerance);
    if (triangles <= LIMITS.triangles) {
      const mesh = collected(stream, part(progress, 0.1, 1));
      return done(triangles, mesh, stream.deviation, solid.field.provenance);
    }
    report({ trianglesBefore: triangles });
    return { mesh: { ...solid, surface: { ...solid.surface, tolerance } } };
  },
});
