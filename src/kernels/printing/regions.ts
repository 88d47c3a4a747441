// Streams the layers of a stack as their regions, and the links between those of one layer and the one before.

import { rowWords } from '../geometry/lattice.ts';
import { countPlanes, labelSlabs } from '../solid/census.ts';
import { Job } from '../solid/runs-layout.ts';
import { DisjointSets } from '../support/disjoint-sets.ts';
import type { Progress } from '../support/progress.ts';
import { type Arena, withArena } from '../wasm/arena.ts';
import { Row, Slot } from './regions-layout.ts';
import kernels from './regions.generated.ts';
import type { Stack } from './stack.ts';

/** The pixels that are drawn and labelled at once, whatever the height of the print. */
const BATCH_PIXELS = 2 ** 25;
const PHASES = ['void', 'solid'] as const;

/** A region of one phase, by its pixels and the middle of its longest run. */
export interface Patch {
  readonly area: number;
  readonly x: number;
  readonly y: number;
}

/** Solid regions that hang together, if only by corners, and rest on nothing. */
export interface Island extends Patch {
  readonly regions: number[];
}

/** A plane of bits in the arena: its `Slot`s, its counts, and its void and its solid as they were labelled. */
interface Plane {
  readonly slots: Int32Array;
  readonly counts: Int32Array;
  readonly phases: ReturnType<typeof labelSlabs>;
}

/** A layer's regions: solid joined by sides, and void by corners too. Region 0 is the void round the part. */
export class Layer {
  readonly index: number;
  readonly regions: number;
  /** Pairs of a region and one of its phase that it touches in the layer before. */
  readonly links: Int32Array;
  /** Rows of bits inside a void border, and those of the layer before. */
  readonly bits: Uint32Array;
  readonly bitsBelow: Uint32Array;
  readonly solidPixels: number;
  /** What it adds to the Euler characteristic. */
  readonly euler: number;
  readonly #table: Int32Array;
  readonly #firstSolid: number;
  /** Pairs of solid regions that meet at a corner. */
  readonly #corners: Int32Array;
  readonly #nx: number;

  constructor(arena: Arena, index: number, { slots, counts, phases }: Plane, nx: number, planeWords: number) {
    const [{ parts: firstSolid }, { job, labels }] = phases;
    this.index = index;
    this.regions = slots[Slot.Regions];
    this.links = arena.view(Int32Array, slots[Slot.Links] >>> 0, index === 0 ? 0 : 2 * slots[Slot.LinkCount]);
    this.bits = arena.view(Uint32Array, job[Job.Bits] >>> 0, planeWords);
    this.bitsBelow = arena.view(Uint32Array, this.bits.byteOffset - 4 * planeWords, planeWords);
    [, this.solidPixels, this.euler] = counts;
    this.#table = arena.view(Int32Array, slots[Slot.Table] >>> 0, Row.Words * this.regions);
    this.#firstSolid = firstSolid;
    const runs = arena.view(Int32Array, job[Job.Corners] >>> 0, 2 * job[Job.CornerCount]);
    this.#corners = runs.map((run) => firstSolid + labels[run]);
    this.#nx = nx;
  }

  isSolid(region: number): boolean {
    return region >= this.#firstSolid;
  }

  areaOf(region: number): number {
    return this.#table[Row.Words * region + Row.Area];
  }

  patchOf(region: number): Patch {
    const pixel = this.#table[Row.Words * region + Row.Pixel];
    return { area: this.areaOf(region), x: (pixel % this.#nx) - 1, y: Math.floor(pixel / this.#nx) - 1 };
  }

  /** The regions of the layer before that are `gone` hold nothing up. The first layer has no islands. */
  islands(gone?: ReadonlySet<number>): Island[] {
    if (this.index === 0) return [];
    const { links, regions } = this;
    const groups = new DisjointSets(regions);
    for (let i = 0; i < this.#corners.length; i += 2) groups.join(this.#corners[i], this.#corners[i + 1]);
    const isHeld = new Uint8Array(regions);
    for (let i = 0; i < links.length; i += 2) if (!gone?.has(links[i + 1])) isHeld[groups.rootOf(links[i])] = 1;
    const loose = new Map<number, number[]>();
    for (let region = this.#firstSolid; region < regions; region++) {
      const group = groups.rootOf(region);
      if (!isHeld[group] && !loose.get(group)?.push(region)) loose.set(group, [region]);
    }
    return Array.from(loose.values(), (members) => ({
      ...this.patchOf(members.reduce((a, b) => (this.areaOf(b) > this.areaOf(a) ? b : a))),
      area: members.reduce((sum, region) => sum + this.areaOf(region), 0),
      regions: members,
    }));
  }
}

/** Labels planes of bits, each alone, and links each to the one before. */
function label(arena: Arena, bits: number, nx: number, ny: number, nz: number): Plane[] {
  const counts = countPlanes(arena, bits, [nx, ny, nz]);
  const slabs = Array.from({ length: 2 * nz }, (_, i) => ({ phase: PHASES[i & 1], from: i >> 1, to: (i >> 1) + 1 }));
  const labelled = labelSlabs(arena, bits, [nx, ny, nz], counts, slabs, { findsCorners: true });
  const address = arena.zeros(4 * Slot.Words * nz);
  const planes = Array.from({ length: nz }, (_, z) => {
    const phases = labelled.slice(2 * z, 2 * z + 2);
    const regions = phases[0].parts + phases[1].parts;
    const slots = arena.view(Int32Array, address + 4 * Slot.Words * z, Slot.Words);
    slots.set([phases[0].job.byteOffset, regions, arena.zeros(4 * Row.Words * regions)]);
    return { slots, counts: counts.subarray(3 * z), phases };
  });
  arena.each(kernels, 'measurePhase', 2 * nz, [address, nx, ny]);
  // Nearly always a region has only a few links. Where it has more, the first try tells how many.
  do {
    planes.forEach(({ slots }, z) => {
      const regions = slots[Slot.Regions] + (planes[z - 1]?.slots[Slot.Regions] ?? 0);
      slots[Slot.LinkRoom] = slots[Slot.LinkCount] || 4 * regions;
      slots[Slot.Links] = arena.allocate(8 * slots[Slot.LinkRoom]);
    });
    arena.each(kernels, 'linkLayer', nz - 1, [address, nx, ny]);
  } while (planes.some(({ slots }) => slots[Slot.LinkCount] > slots[Slot.LinkRoom]));
  return planes;
}

/** Shows each layer in turn to `visit`, until that returns false. A layer is working memory, gone after its visit. */
export function eachLayer(stack: Stack, visit: (layer: Layer) => boolean, progress: Progress): void {
  const [nx, ny] = [stack.raster.across.pixels + 2, stack.raster.down.pixels + 2];
  const planeWords = rowWords(nx) * ny;
  const batch = Math.max(1, Math.min(32, Math.floor(BATCH_PIXELS / (nx * ny))));
  withArena((arena) => {
    // The first plane is the last of the batch before. It is labelled again, to the same numbers.
    const bits = arena.zeros(4 * planeWords * (batch + 1));
    const planes = arena.view(Uint32Array, bits, planeWords * (batch + 1));
    const visitBatch = (first: number, count: number): boolean => {
      arena.scope(() => {
        const { address, spacing, width, height } = stack.draw(
          arena,
          Array.from({ length: count }, (_, i) => first + i),
        );
        arena.each(kernels, 'markImage', count, [address, spacing, width, height, bits + 4 * planeWords]);
      });
      progress(first / stack.layers);
      const labelled = label(arena, bits, nx, ny, count + 1);
      for (let z = 1; z <= count; z++) {
        if (!visit(new Layer(arena, first + z - 1, labelled[z], nx, planeWords))) return false;
      }
      planes.copyWithin(0, count * planeWords, (count + 1) * planeWords);
      return true;
    };
    for (let first = 0; first < stack.layers; first += batch) {
      if (!arena.scope(() => visitBatch(first, Math.min(batch, stack.layers - first)))) return;
    }
  });
}
