// Numbers the hexahedra of some voxels, and their nodes. `firsts` has a count for each layer, and then its first number.

import { at, getI32, setI32 } from '../../wasm/memory.wasm';

/** Counts a layer's voxels that have a wanted bit. Given `numbers`, it numbers them from 1 and lists their cells. */
export function numberVoxels(
  z: i32,
  _seat: i32,
  area: i32,
  bits: usize,
  wanted: i32,
  firsts: usize,
  numbers: usize,
  cells: usize,
): void {
  let count = getI32(firsts, z);
  for (let cell = z * area, end = cell + area; cell < end; cell++) {
    if (!(load<u8>(bits + cell) & wanted)) continue;
    if (numbers) {
      setI32(cells, count, cell);
      setI32(numbers, cell, count + 1);
    }
    count++;
  }
  if (!numbers) setI32(firsts, z, count);
}

/** The first cell of a row, or of the row of zeros after the last, which stands for all that lie outside. */
function rowAt(y: i32, z: i32, nx: i32, ny: i32, nz: i32, isPeriodic: i32): i32 {
  return nx * (isPeriodic || (u32(y) < u32(ny) && u32(z) < u32(nz)) ? ((y + ny) % ny) + ny * ((z + nz) % nz) : ny * nz);
}

function facesAt(i: i32, count: i32): i32 {
  return i32(i === 0) | (i32(i === count) << 3);
}

/**
 * Counts the nodes on a plane. Given `corners`, it numbers them there and notes their faces. `copies` has, for each set
 * of the eight voxels round a node, the copy of the node that each one gets, and then how many copies there are.
 */
export function numberNodes(
  z: i32,
  _seat: i32,
  nx: i32,
  ny: i32,
  nz: i32,
  isPeriodic: i32,
  numbers: usize,
  copies: usize,
  firsts: usize,
  corners: usize,
  faces: usize,
): void {
  let count = getI32(firsts, z);
  for (let y = 0; y <= ny - isPeriodic; y++) {
    const row0 = at(numbers, rowAt(y - 1, z - 1, nx, ny, nz, isPeriodic));
    const row1 = at(numbers, rowAt(y, z - 1, nx, ny, nz, isPeriodic));
    const row2 = at(numbers, rowAt(y - 1, z, nx, ny, nz, isPeriodic));
    const row3 = at(numbers, rowAt(y, z, nx, ny, nz, isPeriodic));
    const ofRow = (facesAt(y, ny) << 1) | (facesAt(z, nz) << 2);
    let present = 0;
    for (let x = -isPeriodic; x <= nx - isPeriodic; x++) {
      const after = x < 0 ? nx - 1 : x;
      present = (present >> 1) & 0x55;
      if (x < nx) {
        present |= (i32(getI32(row0, after) > 0) << 1) | (i32(getI32(row1, after) > 0) << 3);
        present |= (i32(getI32(row2, after) > 0) << 5) | (i32(getI32(row3, after) > 0) << 7);
      }
      if (!present || x < 0) continue;
      const before = (x > 0 ? x : nx) - 1;
      const own = copies + 9 * present;
      for (let left = corners ? present : 0; left; left &= left - 1) {
        const octant = ctz(left);
        const row = select(select(row3, row2, octant & 2), select(row1, row0, octant & 2), octant & 4);
        const node = count + load<u8>(own + octant);
        setI32(corners, 8 * getI32(row, select(after, before, octant & 1)) - 1 - octant, node);
        store<u8>(faces + node, isPeriodic ? 0 : ofRow | facesAt(x, nx));
      }
      count += load<u8>(own, 8);
    }
  }
  if (!corners) setI32(firsts, z, count);
}
