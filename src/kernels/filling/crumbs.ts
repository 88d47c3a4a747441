import { rowWords } from '../geometry/lattice.ts';
import { type Labelled, labelPlanes, Parts, planesAtOnce } from '../solid/census.ts';
import { part, type Progress } from '../support/progress.ts';
import type { Vec3 } from '../values.ts';
import { withArena } from '../wasm/arena.ts';

function eachSlab(bits: Uint32Array, [nx, ny, nz]: Vec3, visit: (slab: Labelled) => void, progress: Progress): void {
  const planeWords = bits.length / nz;
  const planes = planesAtOnce(planeWords);
  for (let from = 0; from < nz - 1; from += planes) {
    const to = Math.min(nz, from + planes + 1);
    withArena((arena) => {
      const address = arena.put(bits.subarray(from * planeWords, to * planeWords));
      for (const slab of labelPlanes(arena, address, [nx, ny, to - from], ['solid']).slabs)
        visit({ ...slab, row: slab.row + from * ny });
    });
    progress(to / nz);
  }
}

/**
 * Clears the pieces that `isCrumb` picks by their samples and those of the largest, which always stays. Returns how many
 * they were and their samples.
 */
export function removeCrumbs(
  bits: Uint32Array,
  shape: Vec3,
  isCrumb: (samples: number, largest: number) => boolean,
  progress: Progress,
): { crumbs: number; samples: number } {
  const [nx, ny] = shape;
  const pieces = new Parts();
  const sizes: number[] = [];
  const weigh = (slab: Labelled): void => {
    const { firstRuns, spans, labels } = slab;
    const own = new Float64Array(slab.parts);
    for (let run = firstRuns[ny]; run < labels.length; run++) own[labels[run]] += spans[2 * run + 1] - spans[2 * run];
    pieces.add(slab, ny);
    for (const size of own) sizes.push(size);
  };
  eachSlab(bits, shape, weigh, part(progress, 0, 0.5));
  const totals = new Map<number, number>();
  sizes.forEach((size, label) => totals.set(pieces.rootOf(label), size + (totals.get(pieces.rootOf(label)) ?? 0)));
  const largest = [...totals.values()].reduce((a, b) => Math.max(a, b), 0);
  const crumbs = new Map([...totals].filter(([, size]) => size < largest && isCrumb(size, largest)));
  if (crumbs.size === 0) return { crumbs: 0, samples: 0 };

  // The slabs are labelled again, to the same numbers, so nothing is cleared before all of them have been.
  const doomed: number[] = [];
  let first = 0;
  const list = ({ row, firstRuns, spans, labels, parts }: Labelled): void => {
    const goes = Uint8Array.from({ length: parts }, (_, label) => Number(crumbs.has(pieces.rootOf(first + label))));
    first += parts;
    for (let own = ny, run = firstRuns[ny]; run < labels.length; run++) {
      if (!goes[labels[run]]) continue;
      while (firstRuns[own + 1] <= run) own++;
      doomed.push(row + own, spans[2 * run], spans[2 * run + 1]);
    }
  };
  eachSlab(bits, shape, list, part(progress, 0.5, 1));
  const words = rowWords(nx);
  for (let i = 0; i < doomed.length; i += 3) {
    for (let x = doomed[i + 1]; x < doomed[i + 2]; x++) bits[doomed[i] * words + (x >> 5)] &= ~(1 << x);
  }
  return { crumbs: crumbs.size, samples: [...crumbs.values()].reduce((a, b) => a + b) };
}
