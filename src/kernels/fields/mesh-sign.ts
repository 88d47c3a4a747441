import { stepsOf } from '../geometry/lattice.ts';
import { part, type Progress } from '../support/progress.ts';
import { weldedMesh } from '../survey/complex.ts';
import { enclosureOf } from '../triangles/enclosure.ts';
import type { Lattice, Mesh } from '../values.ts';

/** Negates the distances at the nodes that lie inside a closed mesh. */
export function signByMesh(mesh: Mesh, lattice: Lattice, distances: Float32Array, progress: Progress): void {
  const isInside = enclosureOf(weldedMesh(mesh, part(progress, 0, 0)));
  const [[nx, ny, nz], [dx, dy, dz], [x0, y0, z0]] = [lattice.shape, stepsOf(lattice), lattice.box.min];
  for (let row = 0; row < ny * nz; row++) {
    if (row % 64 === 0) progress(row / (ny * nz));
    const [y, z] = [y0 + (row % ny) * dy, z0 + Math.floor(row / ny) * dz];
    for (let i = 0, inside = false, before = -Infinity; i < nx; i++) {
      const distance = distances[row * nx + i];
      // The surface cannot pass between two nodes whose empty balls overlap. A node on it has no side to hand on.
      if (before + distance <= 1.01 * dx || before < dx / 100) inside = isInside(x0 + i * dx, y, z);
      if (inside) distances[row * nx + i] = -distance;
      before = distance;
    }
  }
}
