import { DisjointSets } from '../support/disjoint-sets.ts';
import { part, type Progress } from '../support/progress.ts';
import type { Vec3 } from '../values.ts';

/** The connected parts of a set of samples, held as runs along x. */
export interface Components {
  /** The first sample of each run, and the one after its last. */
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** For each run, the first run of its part. */
  readonly roots: Int32Array;
}

function runsOf(mask: Uint8Array, wanted: number, nx: number, progress: Progress) {
  const rows = mask.length / nx;
  const firstRuns = new Int32Array(rows + 1);
  for (let row = 0, count = 0; row < rows; row++) {
    if (row % 1024 === 0) progress(row / rows / 2);
    for (let i = row * nx, before = -1; i < (row + 1) * nx; before = mask[i++]) {
      if (mask[i] === wanted && before !== wanted) count++;
    }
    firstRuns[row + 1] = count;
  }
  const [starts, ends] = [new Int32Array(firstRuns[rows]), new Int32Array(firstRuns[rows])];
  for (let row = 0; row < rows; row++) {
    if (row % 1024 === 0) progress(0.5 + row / rows / 2);
    for (let run = firstRuns[row], i = row * nx; run < firstRuns[row + 1]; run++) {
      while (mask[i] !== wanted) i++;
      starts[run] = i;
      while (i < (row + 1) * nx && mask[i] === wanted) i++;
      ends[run] = i;
    }
  }
  return { firstRuns, starts, ends };
}

/** Groups the samples where `mask` is `wanted`: by faces alone, or by edges and corners too when `diagonal`. */
export function componentsOf(
  mask: Uint8Array,
  wanted: number,
  [nx, ny, nz]: Vec3,
  diagonal: boolean,
  progress: Progress,
): Components {
  const { firstRuns, starts, ends } = runsOf(mask, wanted, nx, part(progress, 0, 0.7));
  const sets = new DisjointSets(starts.length);
  const reach = diagonal ? 1 : 0;
  const join = (row: number, earlier: number): void => {
    const shift = (row - earlier) * nx;
    for (let a = firstRuns[row], b = firstRuns[earlier]; a < firstRuns[row + 1] && b < firstRuns[earlier + 1];) {
      if (starts[a] < ends[b] + shift + reach && starts[b] + shift < ends[a] + reach) sets.join(a, b);
      if (ends[a] < ends[b] + shift) a++;
      else b++;
    }
  };
  for (let z = 0; z < nz; z++) {
    progress(0.7 + (0.3 * z) / nz);
    for (let y = 0; y < ny; y++) {
      if (y > 0) join(z * ny + y, z * ny + y - 1);
      if (z === 0) continue;
      for (let near = Math.max(0, y - reach); near <= Math.min(ny - 1, y + reach); near++) {
        join(z * ny + y, (z - 1) * ny + near);
      }
    }
  }
  return { starts, ends, roots: starts.map((_, run) => sets.rootOf(run)) };
}

/** Whether a part, named by its root, has less than a share of the largest one's samples. */
export function smallerThan({ starts, ends, roots }: Components, share: number): (root: number) => boolean {
  const sizes = new Uint32Array(roots.length);
  roots.forEach((root, run) => (sizes[root] += ends[run] - starts[run]));
  const least = share * sizes.reduce((a, b) => Math.max(a, b), 0);
  return (root) => sizes[root] < least;
}
