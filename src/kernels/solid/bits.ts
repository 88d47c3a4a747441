// A solid as rows of bits inside a void border: its extent, its Betti numbers, and its pieces and cavities.

import { rowWords, vec3 } from '../geometry/lattice.ts';
import { part, type Progress } from '../support/progress.ts';
import type { Box, Construction, Vec3 } from '../values.ts';
import { withArena } from '../wasm/arena.ts';
import { Census, type Labelled, labelPlanes, Parts, planesAtOnce } from './census.ts';

export interface Bits {
  readonly shape: Vec3;
  readonly bits: Uint32Array;
}

/** A piece or a cavity: its samples, and whether one of those that were asked about is among them. */
export interface Part {
  size: number;
  isProbed: boolean;
}

/** The least and the greatest indices of a solid sample. */
export function extentOf({ shape: [nx, ny, nz], bits }: Bits): Box {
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
  return { min: vec3((axis) => used[axis].findIndex(Boolean)), max: vec3((axis) => used[axis].findLastIndex(Boolean)) };
}

/** Solid for void, inside a new border. So a solid that is joined by corners is counted through the void round it. */
function inverted({ shape: [nx, ny, nz], bits }: Bits): Bits {
  const [words, wider] = [rowWords(nx), rowWords(nx + 2)];
  const result = new Uint32Array(wider * (ny + 2) * (nz + 2));
  for (let row = 0; row < ny * nz; row++) {
    const to = wider * ((Math.floor(row / ny) + 1) * (ny + 2) + (row % ny) + 1);
    for (let x = 0; x < nx; x += 32) {
      const word = ~bits[row * words + (x >> 5)] & (nx - x < 32 ? 2 ** (nx - x) - 1 : ~0);
      result[to + (x >> 5)] |= word << 1;
      result[to + (x >> 5) + 1] = word >>> 31;
    }
  }
  return { shape: [nx + 2, ny + 2, nz + 2], bits: result };
}

export function bettiOf(solid: Bits, construction: Construction, progress: Progress): Vec3 {
  const { shape, bits } = construction === 'cell' ? inverted(solid) : solid;
  const census = new Census(shape[0], shape[1]);
  census.add(bits, progress);
  const [pieces, loops, cavities] = census.finish();
  return construction === 'cell' ? [cavities, loops, pieces - 1] : [pieces, loops, cavities];
}

interface Flipping {
  /** Given all the parts, the test for those that go. */
  readonly choose: (parts: readonly Part[]) => (own: Part) => boolean;
  readonly probes?: readonly number[];
  /** Is told of each sample that goes. */
  readonly flipped?: (sample: number) => void;
}

/** Turns some pieces void, or some cavities solid. Returns the samples of each that went, and of each that stays. */
export function flipParts(
  { shape: [nx, ny, nz], bits }: Bits,
  construction: Construction,
  which: 'pieces' | 'cavities',
  { choose, probes = [], flipped }: Flipping,
  progress: Progress,
): { gone: number[]; left: number[] } {
  const [planeWords, diagonal] = [bits.length / nz, construction === 'cell' ? 'solid' : 'void'] as const;
  const eachSlab = (visit: (slab: Labelled) => void, own: Progress): void => {
    for (let from = 0, planes = planesAtOnce(planeWords); from < nz - 1; from += planes) {
      const to = Math.min(nz, from + planes + 1);
      withArena((arena) => {
        const address = arena.put(bits.subarray(from * planeWords, to * planeWords));
        const phases = [which === 'pieces' ? 'solid' : 'void'] as const;
        for (const slab of labelPlanes(arena, address, [nx, ny, to - from], phases, { diagonal }).slabs)
          visit({ ...slab, row: slab.row + from * ny });
      });
      own(to / nz);
    }
  };
  const [joined, sizes, probed] = [new Parts(), [] as number[], [] as number[]];
  const weigh = (slab: Labelled): void => {
    const [{ row, firstRuns, spans, labels }, first] = [slab, joined.add(slab, ny)];
    const own = new Float64Array(slab.parts);
    for (let run = firstRuns[ny]; run < labels.length; run++) own[labels[run]] += spans[2 * run + 1] - spans[2 * run];
    for (const size of own) sizes.push(size);
    for (const sample of probes) {
      const [x, line] = [sample % nx, Math.floor(sample / nx) - row];
      for (let run = firstRuns[line]; run < firstRuns[line + 1]; run++)
        if (spans[2 * run] <= x && x < spans[2 * run + 1]) probed.push(first + labels[run]);
    }
  };
  eachSlab(weigh, part(progress, 0, 0.5));
  const parts = new Map<number, Part>();
  const partOf = (label: number): Part => {
    const found = parts.get(joined.rootOf(label)) ?? { size: 0, isProbed: false };
    parts.set(joined.rootOf(label), found);
    return found;
  };
  sizes.forEach((size, label) => (partOf(label).size += size));
  for (const label of probed) partOf(label).isProbed = true;
  // The first is the space round the solid.
  if (which === 'cavities') parts.delete(0);
  const goes = choose([...parts.values()]);
  const chosen = new Map([...parts].filter(([, own]) => goes(own)));

  // The slabs are labelled again, to the same numbers, so nothing is flipped before all of them have been.
  const runs: number[] = [];
  let first = 0;
  const list = ({ row, firstRuns, spans, labels, parts: count }: Labelled): void => {
    const isChosen = Uint8Array.from({ length: count }, (_, label) => Number(chosen.has(joined.rootOf(first + label))));
    first += count;
    for (let own = ny, run = firstRuns[ny]; run < labels.length; run++) {
      if (!isChosen[labels[run]]) continue;
      while (firstRuns[own + 1] <= run) own++;
      runs.push(row + own, spans[2 * run], spans[2 * run + 1]);
    }
  };
  if (chosen.size > 0) eachSlab(list, part(progress, 0.5, 1));
  for (let i = 0, words = rowWords(nx); i < runs.length; i += 3) {
    for (let x = runs[i + 1]; x < runs[i + 2]; x++) {
      bits[runs[i] * words + (x >> 5)] ^= 1 << x;
      flipped?.(runs[i] * nx + x);
    }
  }
  const sizesOf = (some: Iterable<Part>) => Array.from(some, ({ size }) => size);
  return { gone: sizesOf(chosen.values()), left: sizesOf([...parts.values()].filter((own) => !goes(own))) };
}

export const largestOf = (parts: readonly Part[]): number => parts.reduce((most, { size }) => Math.max(most, size), 0);
