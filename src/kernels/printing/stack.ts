// The layers as a resin printer gets them: the part as it stands, with its plate and props, and without its removed islands.

import { layerCount, type Up } from '../slicing/orientation.ts';
import { type Images, Rasteriser, type Screen } from '../slicing/raster.ts';
import type { Slices, Vec3 } from '../values.ts';
import type { Arena } from '../wasm/arena.ts';

/** A pixel of the window, in one of the part's own layers. */
export type Voxel = readonly [layer: number, x: number, y: number];

/** A straight rod of discs, from the layer of its foot to the one before its island's. */
export interface Prop {
  readonly foot: Voxel;
  readonly island: Voxel;
}

/** All that decides the images besides the slices. It is plain data, so the check can hand it to the writer. */
export interface Setup {
  readonly screen: Screen;
  readonly up: Up;
  /** The layers of the base plate, and how many of the part's lie inside it. */
  readonly plate: number;
  readonly sunk: number;
  readonly props: readonly Prop[];
  readonly propRadius: number;
  /** A pixel of each region that is left out. */
  readonly removed: readonly Voxel[];
  /** The volume that all this adds to the part's, which is negative when it takes some away. */
  readonly addedVolume: number;
}

export function plainSetup(screen: Screen, up: Up): Setup {
  return { screen, up, plate: 0, sunk: 0, props: [], propRadius: 0, removed: [], addedVolume: 0 };
}

const LEAST_SOLID_GREY = 128;

/** Blacks out the 8-connected region of a pixel, and its grey fringe. The zero byte before each row stops the flood. */
function erase(image: Uint8Array, stride: number, seed: number): void {
  const steps = [-stride - 1, -stride, 1 - stride, -1, 1, stride - 1, stride, stride + 1];
  image[seed] = 0;
  for (const open = [seed]; open.length > 0;) {
    const pixel = open.pop() ?? seed;
    for (const step of steps) {
      if (image[pixel + step] >= LEAST_SOLID_GREY) open.push(pixel + step);
      image[pixel + step] = 0;
    }
  }
}

export class Stack {
  readonly layers: number;
  readonly raster: Rasteriser;
  readonly pixelArea: number;
  readonly layerHeight: number;
  readonly #setup: Setup;
  /** How many layers the plate lifts the part. */
  readonly #lift: number;
  readonly #removed = new Map<number, Voxel[]>();

  constructor(slices: Slices, setup: Setup) {
    this.#setup = setup;
    this.#lift = setup.plate - setup.sunk;
    this.layers = layerCount(slices, setup.up) + this.#lift;
    this.layerHeight = slices.layerHeight;
    this.raster = new Rasteriser(slices, setup.screen, setup.up);
    this.pixelArea = Math.abs(this.raster.across.pitch * this.raster.down.pitch);
    for (const voxel of setup.removed) {
      if (!this.#removed.get(voxel[0])?.push(voxel)) this.#removed.set(voxel[0], [voxel]);
    }
  }

  /** Where a pixel of the window lies in the part. */
  placeOf(layer: number, x: number, y: number): Vec3 {
    return this.raster.placeOf(layer - this.#lift, x, y);
  }

  /** The window of each of the layers. */
  draw(arena: Arena, layers: readonly number[]): Images {
    const own = layers.map((layer) => layer - this.#lift);
    const images = this.raster.draw(arena, own);
    const stride = images.width + 1;
    own.forEach((layer, i) => {
      const image = arena.view(Uint8Array, images.address + i * images.spacing, images.length);
      if (layer < this.#setup.sunk) {
        for (let row = 0; row < image.length; row += stride) image.fill(255, row + 1, row + stride);
        return;
      }
      for (const [, x, y] of this.#removed.get(layer) ?? []) erase(image, stride, y * stride + x + 1);
      for (const { foot, island } of this.#setup.props) {
        if (layer < foot[0] || layer >= island[0]) continue;
        const share = (layer + 1 - foot[0]) / (island[0] - foot[0]);
        this.#disc(image, foot[1] + share * (island[1] - foot[1]), foot[2] + share * (island[2] - foot[2]));
      }
    });
    return images;
  }

  #disc(image: Uint8Array, x: number, y: number): void {
    const { across, down } = this.raster;
    const [wide, deep] = [across, down].map(({ pitch }) => this.#setup.propRadius / Math.abs(pitch));
    for (let row = Math.max(0, Math.ceil(y - deep)); row <= Math.min(down.pixels - 1, y + deep); row++) {
      const half = wide * Math.sqrt(Math.max(0, 1 - ((row - y) / deep) ** 2));
      const first = row * (across.pixels + 1) + 1;
      const [from, to] = [Math.max(0, Math.ceil(x - half)), Math.min(across.pixels - 1, Math.floor(x + half))];
      image.fill(255, first + from, first + to + 1);
    }
  }
}
