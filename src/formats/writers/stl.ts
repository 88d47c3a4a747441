import { joined } from '../../kernels/geometry/arrange.ts';
import type { MeshPiece, MeshStream } from '../../kernels/meshing/stream.ts';
import { silent } from '../../kernels/support/progress.ts';
import type { Vec3 } from '../../kernels/values.ts';
import { utf8 } from '../encoding.ts';
import { type Content, inBlocks, Packer } from './content.ts';
import { expectedCounts, KEPT_BYTES, Passes } from './passes.ts';

const TITLE = 'Porosheet binary STL, in millimetres'.padEnd(80);
const FACET_BYTES = 50;

/** `p` holds the vertices from number `first` on. Normals come from these rounded corners, as a reader checks them. */
function facetsOf(p: Float32Array, first: number, triangles: Uint32Array): Uint8Array {
  const view = new DataView(new ArrayBuffer((triangles.length / 3) * FACET_BYTES));
  for (let i = 0, at = 0; i < triangles.length; i += 3, at += FACET_BYTES) {
    const a = 3 * (triangles[i] - first);
    const b = 3 * (triangles[i + 1] - first);
    const c = 3 * (triangles[i + 2] - first);
    const x = (p[b + 1] - p[a + 1]) * (p[c + 2] - p[a + 2]) - (p[b + 2] - p[a + 2]) * (p[c + 1] - p[a + 1]);
    const y = (p[b + 2] - p[a + 2]) * (p[c] - p[a]) - (p[b] - p[a]) * (p[c + 2] - p[a + 2]);
    const z = (p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[b + 1] - p[a + 1]) * (p[c] - p[a]);
    const scale = 1 / (Math.sqrt(x * x + y * y + z * z) || 1);
    view.setFloat32(at, x * scale, true);
    view.setFloat32(at + 4, y * scale, true);
    view.setFloat32(at + 8, z * scale, true);
    for (let axis = 0; axis < 3; axis++) {
      view.setFloat32(at + 12 + 4 * axis, p[a + axis], true);
      view.setFloat32(at + 24 + 4 * axis, p[b + axis], true);
      view.setFloat32(at + 36 + 4 * axis, p[c + axis], true);
    }
  }
  return new Uint8Array(view.buffer);
}

/** Binary STL, moved by `shift`. */
export function stlFile(stream: MeshStream, shift: Vec3, budget = KEPT_BYTES): Content {
  function rounded({ positions, triangles }: MeshPiece): { positions: Float32Array; triangles: Uint32Array } {
    const moved = new Float32Array(positions.length);
    for (let i = 0; i < moved.length; i++) moved[i] = positions[i] + shift[i % 3];
    return { positions: moved, triangles };
  }
  return {
    size: () => TITLE.length + 4 + FACET_BYTES * expectedCounts(stream).triangles,
    *pieces(making = silent) {
      const passes = new Passes(stream, rounded, making, budget);
      yield* [utf8(TITLE), new Packer(4).u32(passes.counts().triangles).bytes];
      let last: Float32Array = new Float32Array();
      let first = 0;
      for (const { positions, triangles } of passes.again()) {
        const both = last.length > 0 ? joined(Float32Array, [last, positions]) : positions;
        for (const block of inBlocks(triangles)) yield facetsOf(both, first, block);
        first += last.length / 3;
        last = positions;
      }
    },
  };
}
