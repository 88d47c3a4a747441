// Plans what is done about islands, from the part's own layers as they pass. Those up to `sunk` rest on the plate.

import { rowWords } from '../geometry/lattice.ts';
import type { Island, Layer } from './regions.ts';
import type { Prop, Setup, Stack, Voxel } from './stack.ts';

export interface Planner {
  add(layer: Layer, islands: readonly Island[]): void;
  readonly plan: Partial<Setup>;
}

/** Leaves out each island, and then whatever rested on it alone, up to where that joins the rest. */
export class Remover implements Planner {
  readonly plan = { removed: [] as Voxel[] };
  readonly #sunk: number;
  #gone = new Set<number>();

  constructor(sunk: number) {
    this.#sunk = sunk;
  }

  add(layer: Layer): void {
    if (layer.index <= this.#sunk) return;
    const islands = layer.islands(this.#gone);
    for (const { x, y } of islands) this.plan.removed.push([layer.index, x, y]);
    this.#gone = new Set(islands.flatMap(({ regions }) => regions));
  }
}

/** Discs of this radius in pixels, no more than it apart, always share a pixel and are each in one piece. */
const LEAST_RADIUS = 1.5;

/** Joins each island to the nearest solid below it that a prop reaches at 45° or steeper, or else to the platform. */
export class Propper implements Planner {
  readonly plan: { readonly props: Prop[]; readonly propRadius: number };
  readonly #stack: Stack;
  readonly #sunk: number;
  readonly #rowWords: number;
  /** For each pixel, the layer in which solid last began there, and the one in which it last ended. */
  readonly #bottoms: Int32Array;
  readonly #tops: Int32Array;

  constructor(stack: Stack, sunk: number, width: number) {
    const { across, down } = stack.raster;
    const pitch = Math.max(Math.abs(across.pitch), Math.abs(down.pitch));
    this.plan = { props: [], propRadius: Math.max(width / 2, LEAST_RADIUS * pitch) };
    [this.#stack, this.#sunk] = [stack, sunk];
    this.#rowWords = rowWords(across.pixels + 2);
    this.#tops = new Int32Array(32 * this.#rowWords * (down.pixels + 2)).fill(sunk - 1);
    this.#bottoms = this.#tops.slice();
  }

  add(layer: Layer, islands: readonly Island[]): void {
    const { index, bits, bitsBelow } = layer;
    if (index <= this.#sunk) return;
    for (const { x, y } of islands) this.plan.props.push({ foot: this.#footFor(layer, x, y), island: [index, x, y] });
    for (let word = 0; word < bits.length; word++) {
      for (let changed = bitsBelow[word] ^ bits[word]; changed; changed &= changed - 1) {
        const lowest = changed & -changed;
        const pixel = 32 * word + 31 - Math.clz32(lowest);
        if (bits[word] & lowest) this.#bottoms[pixel] = index;
        else this.#tops[pixel] = index - 1;
      }
    }
  }

  #footFor({ index, bitsBelow }: Layer, x: number, y: number): Voxel {
    const { layerHeight, raster } = this.#stack;
    const [wide, deep] = [raster.across, raster.down].map(({ pitch }) => Math.abs(pitch));
    const { propRadius } = this.plan;
    const lean = Math.min(layerHeight, propRadius);
    let [foot, shortest]: [Voxel, number] = [[0, x, y], Infinity];
    const consider = (column: number, row: number): void => {
      if (column < 0 || row < 0 || column >= raster.across.pixels || row >= raster.down.pixels) return;
      const bit = 32 * this.#rowWords * (row + 1) + column + 1;
      const top = (bitsBelow[bit >> 5] >>> bit) & 1 ? index - 1 : this.#tops[bit];
      const aside = Math.sqrt(((column - x) * wide) ** 2 + ((row - y) * deep) ** 2);
      // One disc reaches what lies well within its radius, however thin the layers.
      const layer = aside <= 0.9 * propRadius ? top : Math.min(top, index - Math.ceil(aside / lean));
      const length = Math.sqrt(aside ** 2 + ((index - layer) * layerHeight) ** 2);
      if (layer >= this.#bottoms[bit] && length < shortest) [foot, shortest] = [[layer, column, row], length];
    };
    const widest = Math.max(raster.across.pixels, raster.down.pixels);
    for (let ring = 0; ring < widest && ring * Math.min(wide, deep) < shortest; ring++) {
      for (let i = -ring; i <= ring; i++) {
        consider(x + i, y - ring);
        consider(x + i, y + ring);
        consider(x - ring, y + i);
        consider(x + ring, y + i);
      }
    }
    return foot;
  }
}
