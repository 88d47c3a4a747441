// A hexahedron for each of some voxels, and the nodes between them.

import { accumulated, type Workspace } from '../solver/workspace.ts';
import type { Joint } from '../voxels/spans.ts';
import { AXES, type Voxels } from '../voxels/voxels.ts';
import kernels from './hex-mesh.generated.ts';

export type HexMesh = {
  /** The index of each element's cell. They are in the order of their layers. */
  readonly cells: Int32Array;
  /** The eight nodes of each element. */
  readonly corners: Int32Array;
  /** For each node, the faces of a finite sample that it lies on: a bit for each axis's low face, then each high one. */
  readonly faces: Uint8Array;
};

/** For each set of the eight voxels round a node: which copy of the node each one gets, and how many there are. */
function copiesFor(joint: Joint): Uint8Array {
  const copies = new Uint8Array(256 * 9);
  for (let present = 1; present < 256; present++) {
    let count = joint === 'corner' ? 1 : 0;
    for (let left = count ? 0 : present; left; count++) {
      const group = new Set([31 - Math.clz32(left)]);
      for (const octant of group) {
        left &= ~(1 << octant);
        copies[9 * present + octant] = count;
        for (const axis of AXES) if ((left >> (octant ^ (1 << axis))) & 1) group.add(octant ^ (1 << axis));
      }
    }
    copies[9 * present + 8] = count;
  }
  return copies;
}

/** Of the voxels whose `bits` have one of `wanted`. With `face` joints, voxels that only touch at a node do not share it. */
export function hexMeshOf(
  space: Workspace,
  { shape, isPeriodic }: Voxels,
  bits: Uint8Array,
  wanted: number,
  joint: Joint,
): HexMesh {
  const [nx, ny, nz] = shape;
  return space.keeping(() => {
    const [marks, firsts] = [space.put(bits), space.integers(nz + 1)];
    space.overLayers(kernels, 'numberVoxels', nz, [nx * ny, marks, wanted, firsts, 0, 0]);
    const [cells, numbers] = [space.integers(accumulated(firsts)), space.integers(bits.length + nx)];
    space.overLayers(kernels, 'numberVoxels', nz, [nx * ny, marks, wanted, firsts, numbers, cells]);

    const planes = isPeriodic ? nz : nz + 1;
    const firstNodes = space.integers(planes + 1);
    const frame = [...shape, Number(isPeriodic), numbers, space.put(copiesFor(joint)), firstNodes] as const;
    space.overLayers(kernels, 'numberNodes', planes, [...frame, 0, 0]);
    const [corners, faces] = [space.integers(8 * cells.length), space.bytes(accumulated(firstNodes))];
    space.overLayers(kernels, 'numberNodes', planes, [...frame, corners, faces]);
    return { cells, corners, faces };
  });
}
