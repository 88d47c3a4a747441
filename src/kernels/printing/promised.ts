import { rowWords } from '../geometry/lattice.ts';
import { Census } from '../solid/census.ts';
import { levelled } from '../solid/crossing.ts';
import type { Progress } from '../support/progress.ts';
import type { Slices, Vec3 } from '../values.ts';

/** The Betti numbers that the part has on its own samples. Null where no step before has counted them, and it has none. */
export function promisedBetti({ field, c, construction, betti }: Slices, progress: Progress): Vec3 | null {
  if (field.kind !== 'grid') return betti ?? null;
  // A solid that is joined by corners is counted through the void round it, which is joined by faces.
  const byVoid = construction === 'cell';
  const [[nx, ny, nz], pad] = [field.shape, byVoid ? 2 : 1];
  const words = rowWords(nx + 2 * pad);
  const census = new Census(nx + 2 * pad, ny + 2 * pad);
  const blank = new Uint32Array(words * (ny + 2 * pad));
  for (let y = 1; byVoid && y <= ny + 2; y++) for (let x = 1; x <= nx + 2; x++) blank[y * words + (x >> 5)] |= 1 << x;
  census.add(blank);
  for (let z = 0; z < nz; z++) {
    const span = [z * nx * ny, (z + 1) * nx * ny] as const;
    const { values, level } = levelled(
      { values: field.values.subarray(...span), precise: field.precise?.subarray(...span) },
      c,
    );
    const plane = blank.slice();
    for (let y = 0; y < ny; y++) {
      for (let x = 0; x < nx; x++)
        if (values[y * nx + x] <= level) plane[(y + pad) * words + ((x + pad) >> 5)] ^= 1 << (x + pad);
    }
    census.add(plane);
    progress(z / nz);
  }
  census.add(blank);
  const [pieces, loops, cavities] = census.finish();
  return byVoid ? [cavities, loops, pieces - 1] : [pieces, loops, cavities];
}
