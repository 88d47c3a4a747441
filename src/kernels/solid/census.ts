// The Betti numbers of a solid that arrives a few planes at a time, as rows of bits inside a void border.
// Pieces and cavities come by union-find over runs, and the loops from the Euler characteristic.

import { rowWords } from '../geometry/lattice.ts';
import { DisjointSets } from '../support/disjoint-sets.ts';
import type { Progress } from '../support/progress.ts';
import type { Vec3 } from '../values.ts';
import { type Arena, withArena } from '../wasm/arena.ts';
import kernels from './census.generated.ts';
import { Job } from './runs-layout.ts';

const PLANES_A_SLAB = 8;

type Phase = 'solid' | 'void';

/** One phase of a slab whose first plane is the last of the slab before. */
export interface Labelled {
  /** The slab's first row, among all the rows given. */
  readonly row: number;
  /** For each row its first run, and for each run its ends along x and its part. */
  readonly firstRuns: Int32Array;
  readonly spans: Int32Array;
  readonly labels: Int32Array;
  readonly parts: number;
}

/** The parts of one phase, joined from slab to slab. A slab's parts are numbered on from those before. */
export class Parts extends DisjointSets {
  #numbered = 0;
  #lastPlane = new Int32Array();
  count = 0;

  /** Returns the number of the slab's first part. */
  add({ firstRuns, labels, parts }: Labelled, ny: number): number {
    const first = this.#numbered;
    this.reserve((this.#numbered += parts));
    this.count += parts;
    const before = this.#lastPlane;
    for (let run = 0; run < before.length; run++) {
      if (run > 0 && before[run] === before[run - 1] && labels[run] === labels[run - 1]) continue;
      if (this.join(before[run], first + labels[run])) this.count--;
    }
    this.#lastPlane = labels.slice(firstRuns[firstRuns.length - 1 - ny]);
    for (let run = 0; run < this.#lastPlane.length; run++) this.#lastPlane[run] += first;
    return first;
  }
}

/** Three numbers for each of some planes in the arena: its solid runs, its solid samples, and what it adds to χ. */
export function countPlanes(arena: Arena, bits: number, [nx, ny, nz]: Vec3): Int32Array {
  const counts = arena.view(Int32Array, arena.allocate(12 * nz), 3 * nz);
  arena.each(kernels, 'countPlane', nz, [bits, nx, ny, counts.byteOffset]);
  return counts;
}

/** Some planes of one phase, to be labelled together. */
interface Slab {
  readonly phase: Phase;
  readonly from: number;
  readonly to: number;
}

interface Labelling {
  /** The phase that edges and corners join too. */
  readonly diagonal?: Phase;
  /** Whether to list where the other phase meets only at a corner, for slabs of one plane. */
  readonly findsCorners?: boolean;
  readonly progress?: Progress;
}

const sumOf = (counts: Int32Array, field: number, from: number, to: number): number =>
  counts.subarray(3 * from, 3 * to).reduce((total, count, i) => total + (i % 3 === field ? count : 0), 0);

/** Labels slabs of the planes that `countPlanes` has counted, on all threads. Their jobs lie one after another. */
export function labelSlabs(
  arena: Arena,
  bits: number,
  [nx, ny]: Vec3,
  counts: Int32Array,
  slabs: readonly Slab[],
  { diagonal = 'void', findsCorners, progress }: Labelling,
) {
  const ints = (length: number) => arena.view(Int32Array, arena.allocate(4 * length), length);
  const jobs = ints(Job.Words * slabs.length).fill(0);
  const labelled = slabs.map(({ phase, from, to }, i) => {
    const [rows, isVoid, reach] = [(to - from) * ny, Number(phase === 'void'), Number(phase === diagonal)];
    const runs = sumOf(counts, 0, from, to) + isVoid * rows;
    const [firstRuns, spans, labels] = [ints(rows + 1), ints(2 * runs), ints(runs)];
    const corners = findsCorners && !reach ? arena.allocate(16 * runs) : 0;
    const arrays = [firstRuns, spans, labels].map(({ byteOffset }) => byteOffset);
    const job = jobs.subarray(Job.Words * i, Job.Words * (i + 1));
    job.set([bits + 4 * rowWords(nx) * ny * from, rows, runs, isVoid, reach, ...arrays, corners]);
    return { phase, row: from * ny, job, firstRuns, spans, labels };
  });
  arena.each(kernels, 'labelSlab', slabs.length, [jobs.byteOffset, nx, ny], progress);
  return labelled.map((slab) => ({ ...slab, parts: slab.job[Job.Parts] }));
}

/** Labels planes that lie in the arena, in slabs. Also gives what those after the first add to χ and to the solid. */
export function labelPlanes(arena: Arena, bits: number, shape: Vec3, phases: readonly Phase[], how: Labelling = {}) {
  const [nz, counts] = [shape[2], countPlanes(arena, bits, shape)];
  const starts = Array.from({ length: Math.ceil((nz - 1) / PLANES_A_SLAB) }, (_, slab) => slab * PLANES_A_SLAB);
  const slabs = phases.flatMap((phase) =>
    starts.map((from) => ({ phase, from, to: Math.min(nz, from + PLANES_A_SLAB + 1) })),
  );
  return {
    slabs: labelSlabs(arena, bits, shape, counts, slabs, how),
    samples: sumOf(counts, 1, 1, nz),
    euler: sumOf(counts, 2, 1, nz),
  };
}

/** How many new planes to label at once: a slab for each thread, while they are small enough. */
export function planesAtOnce(planeWords: number): number {
  const seats = withArena((arena) => arena.seats);
  return PLANES_A_SLAB * Math.max(1, Math.min(seats, Math.floor(2 ** 22 / (PLANES_A_SLAB * planeWords))));
}

/** Counts the solid that is joined by faces. Before its first plane and after its last there is void. */
export class Census {
  /** The solid samples so far. */
  samples = 0;
  readonly #phases = { solid: new Parts(), void: new Parts() };
  readonly #planeWords: number;
  /** The last plane that was counted, then those that wait. */
  readonly #held: Uint32Array;
  #planes = 1;
  #euler = 0;
  readonly #nx: number;
  readonly #ny: number;

  constructor(nx: number, ny: number) {
    [this.#nx, this.#ny] = [nx, ny];
    this.#planeWords = rowWords(nx) * ny;
    this.#held = new Uint32Array((planesAtOnce(this.#planeWords) + 1) * this.#planeWords);
  }

  add(planes: Uint32Array, progress?: Progress): void {
    for (let at = 0; at < planes.length; at += this.#planeWords) {
      this.#held.set(planes.subarray(at, at + this.#planeWords), this.#planes++ * this.#planeWords);
      if (this.#planes * this.#planeWords < this.#held.length) continue;
      this.#count();
      progress?.(at / planes.length);
    }
  }

  /** Pieces, loops and sealed cavities. Nothing may be added afterwards. */
  finish(): Vec3 {
    this.add(new Uint32Array(this.#planeWords));
    this.#count();
    const [pieces, cavities] = [this.#phases.solid.count, this.#phases.void.count - 1];
    return [pieces, pieces + cavities - this.#euler, cavities];
  }

  #count(): void {
    const words = this.#planes * this.#planeWords;
    withArena((arena) => {
      const bits = arena.put(this.#held.subarray(0, words));
      const { slabs, samples, euler } = labelPlanes(arena, bits, [this.#nx, this.#ny, this.#planes], ['void', 'solid']);
      for (const slab of slabs) this.#phases[slab.phase].add(slab, this.#ny);
      this.samples += samples;
      this.#euler += euler;
    });
    this.#held.copyWithin(0, words - this.#planeWords, words);
    this.#planes = 1;
  }
}
