// A hexahedron for each of some voxels, and the nodes between them.
import type { Joint } from '../spans.ts';
import { AXES, type Voxels } from '../voxels.ts';

export interface HexMesh {
  /** The index of each element's cell. They are in the order of their layers. */
  readonly cells: Int32Array;
  /** The eight nodes of each element. */
  readonly corners: Int32Array;
  /** For each node, the faces of a finite sample that it lies on: a bit for each axis's low face, then each high one. */
  readonly faces: Uint8Array;
}

/** For each set of the eight voxels round a node, which copy of the node each one gets. */
function copiesFor(joint: Joint): Uint8Array {
  const copies = new Uint8Array(256 * 8);
  for (let present = 1; joint === 'face' && present < 256; present++) {
    for (let left = present, copy = 0; left; copy++) {
      const group = new Set([31 - Math.clz32(left)]);
      for (const octant of group) {
        left &= ~(1 << octant);
        copies[8 * present + octant] = copy;
        for (const axis of AXES) if ((left >> (octant ^ (1 << axis))) & 1) group.add(octant ^ (1 << axis));
      }
    }
  }
  return copies;
}

/** Of the voxels whose `bits` have one of `wanted`. With `face` joints, voxels that only touch at a node do not share it. */
export function hexMeshOf(
  { shape, isPeriodic }: Pick<Voxels, 'shape' | 'isPeriodic'>,
  bits: Uint8Array,
  wanted: number,
  joint: Joint,
  pulse: () => void,
): HexMesh {
  const [nx, ny, nz] = shape;
  // Elements are counted from 1 here, and a last row of zeros stands for all that lie outside.
  const numbers = new Int32Array(bits.length + nx);
  let count = 0;
  for (let i = 0; i < bits.length; i++) if (bits[i] & wanted) numbers[i] = ++count;
  const [cells, corners] = [new Int32Array(count), new Int32Array(8 * count)];
  for (let i = 0; i < bits.length; i++) if (numbers[i]) cells[numbers[i] - 1] = i;

  const extra = isPeriodic ? 0 : 1;
  const faces = new Uint8Array(Math.min(8 * count, (joint === 'face' ? 4 : 1) * (nx + 1) * (ny + 1) * (nz + 1)));
  const [copies, around, rows] = [copiesFor(joint), new Int32Array(8), new Int32Array(4)];
  const rowAt = (y: number, z: number) =>
    isPeriodic || (y >= 0 && y < ny && z >= 0 && z < nz) ? nx * (((y + ny) % ny) + ny * ((z + nz) % nz)) : bits.length;
  const facesAt = (i: number, axis: number) => (extra * ((i === 0 ? 1 : 0) | (i === shape[axis] ? 8 : 0))) << axis;
  let nodes = 0;
  const addRow = (ofRow: number) => {
    for (let k = 0; k < 4; k++) around[2 * k + 1] = isPeriodic ? numbers[rows[k] + nx - 1] : 0;
    for (let x = 0; x < nx + extra; x++) {
      let present = 0;
      for (let k = 0; k < 4; k++) {
        const [before, after] = [around[2 * k + 1], x < nx ? numbers[rows[k] + x] : 0];
        around[2 * k] = before;
        around[2 * k + 1] = after;
        present |= ((before ? 1 : 0) | (after ? 2 : 0)) << (2 * k);
      }
      for (let octant = 0, first = nodes; present >> octant; octant++) {
        if (!around[octant]) continue;
        const node = first + copies[8 * present + octant];
        corners[8 * around[octant] - 1 - octant] = node;
        while (nodes <= node) faces[nodes++] = ofRow | facesAt(x, 0);
      }
    }
  };
  for (let z = 0; z < nz + extra; z++) {
    pulse();
    for (let y = 0; y < ny + extra; y++) {
      for (let k = 0; k < 4; k++) rows[k] = rowAt(y - 1 + (k & 1), z - 1 + (k >> 1));
      addRow(facesAt(y, 1) | facesAt(z, 2));
    }
  }
  return { cells, corners, faces: faces.subarray(0, nodes) };
}
