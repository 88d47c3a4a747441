import { rowWords, stepsOf, vec3 } from '../geometry/lattice.ts';
import type { Lattice, Vec3 } from '../values.ts';

/** The sides of the box around the solid samples, for rows of bits. */
export function extentOfBits(bits: Uint32Array, lattice: Lattice): Vec3 {
  const [nx, ny, nz] = lattice.shape;
  const words = rowWords(nx);
  const [columns, rows, planes] = [new Uint32Array(words), new Uint32Array(ny), new Uint32Array(nz)];
  for (let row = 0; row < ny * nz; row++) {
    let some = 0;
    for (let word = 0; word < words; word++) {
      columns[word] |= bits[row * words + word];
      some |= bits[row * words + word];
    }
    rows[row % ny] |= some;
    planes[Math.floor(row / ny)] |= some;
  }
  const used = [Uint32Array.from({ length: nx }, (_, x) => columns[x >> 5] & (1 << x)), rows, planes];
  return vec3((axis) => (used[axis].findLastIndex(Boolean) - used[axis].findIndex(Boolean)) * stepsOf(lattice)[axis]);
}
