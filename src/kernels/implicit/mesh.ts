// Marching cubes on an implicit field, a slab at a time. Its lattice has a void border, so it needs no pad.

import { rowWords, stepsOf } from '../geometry/lattice.ts';
import cubes from '../meshing/cubes.generated.ts';
import { accumulate, caseTable } from '../meshing/mesh.ts';
import { clearanceOn } from '../solid/crossing.ts';
import { checkLimit } from '../support/limits.ts';
import { part, type Progress } from '../support/progress.ts';
import type { Construction, Implicit, Mesh } from '../values.ts';
import { withArena } from '../wasm/arena.ts';
import { bodyProgram, outlineProgram } from './program.ts';
import { heightsOf, putSlab, solidBits } from './sample.ts';

const SLAB_SAMPLES = 2 ** 22;

export function meshImplicit(
  field: Implicit,
  c: number,
  construction: Construction,
  progress: Progress,
  slabSamples = SLAB_SAMPLES,
): Mesh {
  const [nx, ny, nz] = field.shape;
  const bits = field.kept?.c === c ? field.kept.bits : solidBits(field, c, part(progress, 0, 0.2));
  const [planeWords, table] = [rowWords(nx) * ny, caseTable(construction, nx, ny)];
  const planes = Math.max(4, Math.floor(slabSamples / (nx * ny)));
  // A plane's triangles use the next plane's vertices, whose numbers depend on the plane after that.
  const slabs = Array.from({ length: Math.ceil(nz / planes) }, (_, i) => ({
    lattice: field,
    from: i * planes,
    own: Math.min(planes, nz - i * planes),
    to: Math.min(nz, (i + 1) * planes + 2),
  }));

  const firsts = new Int32Array(2 * nz + 2);
  for (const { from, own, to } of slabs) {
    withArena((arena) => {
      const [marks, counts] = [arena.put(bits.subarray(from * planeWords, to * planeWords)), arena.allocate(8 * own)];
      arena.each(cubes, 'countPlane', own, [marks, nx, ny, to - from, 0, arena.put(table), counts], () =>
        progress(0.2),
      );
      firsts.set(arena.view(Int32Array, counts, 2 * own), 2 * from);
    });
  }
  const [vertexCount, triangleCount] = accumulate(firsts);
  checkLimit(
    'triangles',
    triangleCount,
    'Write slices, which have no such limit, or fill a smaller part or with larger cells.',
  );

  const [positions, triangles] = [new Float64Array(3 * vertexCount), new Uint32Array(3 * triangleCount)];
  for (const slab of slabs) {
    const { from, own, to } = slab;
    withArena((arena) => {
      const body = putSlab(arena, field, bodyProgram(arena, field, c), slab, 'values');
      const trim = putSlab(arena, field, outlineProgram(arena, field), slab, 'values');
      const [vertex, triangle] = firsts.subarray(2 * from);
      const local = firsts.slice(2 * from, 2 * (from + own + 1)).map((first, i) => first - (i % 2 ? triangle : vertex));
      const [ownVertices, ownTriangles] = local.subarray(2 * own);
      const [placed, joined] = [arena.allocate(24 * ownVertices), arena.allocate(12 * ownTriangles)];
      const frame = arena.put(Float64Array.of(...field.box.min.with(2, heightsOf(slab)[0]), ...stepsOf(field)));
      const marks = arena.put(bits.subarray(from * planeWords, to * planeWords));
      const scratch = arena.allocate(24 * nx * ny * arena.seats);
      arena.each(
        cubes,
        'buildPlane',
        own,
        [
          marks,
          nx,
          ny,
          to - from,
          0,
          body,
          0,
          arena.put(table),
          arena.put(local),
          scratch,
          frame,
          clearanceOn(field.shape),
          placed,
          joined,
          trim,
        ],
        part(progress, 0.2 + (0.8 * from) / nz, 0.2 + (0.8 * (from + own)) / nz),
      );
      positions.set(arena.view(Float64Array, placed, 3 * ownVertices), 3 * vertex);
      const corners = arena.view(Uint32Array, joined, 3 * ownTriangles);
      for (let i = 0; i < corners.length; i++) triangles[3 * triangle + i] = corners[i] + vertex;
    });
  }
  return { kind: 'mesh', positions, triangles };
}
