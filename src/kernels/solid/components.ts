import { rowWords } from '../geometry/lattice.ts';
import { part, type Progress } from '../support/progress.ts';
import { countAtMost } from '../support/sorted.ts';
import type { Vec3 } from '../values.ts';
import { withArena } from '../wasm/arena.ts';
import { labelPlanes, Parts } from './census.ts';

/** The connected parts of a set of samples, held as runs along x. */
export interface Components {
  /** The first sample of each run, and the one after its last. */
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** For each run, the first run of its part. */
  readonly roots: Int32Array;
}

function markRow(mask: Uint8Array, wanted: number, start: number, nx: number, bits: Int32Array, at: number): void {
  for (let x = 0; x < nx; x += 32) {
    let word = 0;
    for (let i = Math.min(nx, x + 32) - 1; i >= x; i--) word = (word << 1) | (((mask[start + i] ^ wanted) - 1) >>> 31);
    bits[at + (x >> 5)] = word;
  }
}

/** Groups the samples where `mask` is `wanted`: by faces alone, or by edges and corners too when `diagonal`. */
export function componentsOf(
  mask: Uint8Array,
  wanted: number,
  [nx, ny, nz]: Vec3,
  diagonal: boolean,
  progress: Progress,
): Components {
  return withArena((arena) => {
    // An empty bit ends each row, and an empty plane comes first.
    const words = rowWords(nx + 1);
    const bits = arena.view(Int32Array, arena.zeros(4 * words * ny * (nz + 1)), words * ny * (nz + 1));
    for (let row = 0; row < ny * nz; row++) {
      if (row % ny === 0) progress((0.4 * row) / (ny * nz));
      markRow(mask, wanted, row * nx, nx, bits, (row + ny) * words);
    }
    const options = { diagonal: diagonal ? 'solid' : 'void', progress: part(progress, 0.4, 0.8) } as const;
    const { slabs } = labelPlanes(arena, bits.byteOffset, [nx + 1, ny, nz + 1], ['solid'], options);
    const total = slabs.reduce((sum, { firstRuns, labels }) => sum + labels.length - firstRuns[ny], 0);
    const [starts, ends, roots] = [new Int32Array(total), new Int32Array(total), new Int32Array(total)];
    const parts = new Parts();
    const firsts = slabs.map((slab) => parts.add(slab, ny));
    const firstRunOf = new Map<number, number>();
    let count = 0;
    slabs.forEach(({ row: firstRow, firstRuns, spans, labels, parts: own }, slab) => {
      progress(0.8 + (0.2 * count) / (total || 1));
      const known = new Int32Array(own).fill(-1);
      for (let row = ny; row + 1 < firstRuns.length; row++) {
        for (let run = firstRuns[row], start = (firstRow + row - ny) * nx; run < firstRuns[row + 1]; run++, count++) {
          if (known[labels[run]] < 0) {
            const root = parts.rootOf(firsts[slab] + labels[run]);
            firstRunOf.set(root, (known[labels[run]] = firstRunOf.get(root) ?? count));
          }
          starts[count] = start + spans[2 * run];
          ends[count] = start + spans[2 * run + 1];
          roots[count] = known[labels[run]];
        }
      }
    });
    return { starts, ends, roots };
  });
}

/** The root of the part that holds a sample, or −1. */
export function rootAt({ starts, ends, roots }: Components, sample: number): number {
  const run = countAtMost(starts, sample) - 1;
  return run >= 0 && sample < ends[run] ? roots[run] : -1;
}
