import { longestSide, vec3 } from '../geometry/lattice.ts';
import type { Slices, Vec3 } from '../values.ts';
import type { Arena } from '../wasm/arena.ts';
import { cutPlace, POSES, type Up } from './orientation.ts';
import raster from './raster.generated.ts';
import { fractionAlong, sectionLayout, type Taps, tapsAlong } from './section.ts';

/** The columns or the rows of an image. */
interface ImageAxis {
  /** 0 when they are counted along x, 1 along y. */
  readonly axis: number;
  readonly pixels: number;
  /** The change in the coordinate from one to the next, which is negative when they run against the axis. */
  readonly pitch: number;
}

/** Images whose middle is the middle of the sheet. */
export interface Screen {
  readonly columns: ImageAxis;
  readonly rows: ImageAxis;
}

/** Images of 8-bit grey in the arena, `spacing` bytes apart. Each row follows a zero byte, as in PNG. */
export interface Images {
  readonly address: number;
  readonly count: number;
  readonly width: number;
  readonly height: number;
  readonly length: number;
  readonly spacing: number;
}

function allocateImages(arena: Arena, count: number, width: number, height: number): Images {
  const length = (width + 1) * height;
  const spacing = 64 * Math.ceil(length / 64) + 64;
  return { address: arena.allocate(spacing * count), count, width, height, length, spacing };
}

/** The pixels that the sheet can reach along one of its axes. */
interface Window extends ImageAxis {
  /** The first, on the screen. */
  readonly first: number;
  /** The coordinate at which that begins. */
  readonly start: number;
  /** For the borders between them, and both ends. */
  readonly taps: Taps;
  /** How much of the first and of the last lies inside the field. */
  readonly shares: readonly [number, number];
}

function windowAlong({ field, box, resolution }: Slices, { axis, pixels, pitch }: ImageAxis): Window {
  const middle = (box.min[axis] + box.max[axis]) / 2;
  const pixelAt = (coordinate: number) => (coordinate - middle) / pitch + pixels / 2;
  // The bounds come from the contours' samples, and the field may bulge between those.
  const margin = longestSide(field.box) / (resolution - 1);
  const reach = [
    Math.max(box.min[axis] - margin, field.box.min[axis]),
    Math.min(box.max[axis] + margin, field.box.max[axis]),
  ].map(pixelAt);
  const first = Math.max(0, Math.floor(Math.min(...reach)));
  const end = Math.min(pixels, Math.ceil(Math.max(...reach)));
  const inside = [field.box.min[axis], field.box.max[axis]].map(pixelAt);
  const share = (pixel: number) => Math.min(pixel + 1, Math.max(...inside)) - Math.max(pixel, Math.min(...inside));
  const borderAt = (i: number) => fractionAlong(field, axis, middle + (first + i - pixels / 2) * pitch);
  return {
    axis,
    pitch,
    pixels: end - first,
    first,
    start: middle + (first - pixels / 2) * pitch,
    taps: tapsAlong(field, axis, end - first + 1, borderAt),
    shares: [share(first), share(end - 1)],
  };
}

/** Draws layers straight from the field, white where solid, in the window of the screen that the sheet can reach. */
export class Rasteriser {
  readonly across: Window;
  readonly down: Window;
  /** Whether the window's rows are the screen's columns, since a field is not taken in rows that run along z. */
  readonly #isSwapped: boolean;
  readonly #slices: Slices;
  readonly #screen: Screen;
  readonly #up: Up;

  constructor(slices: Slices, screen: Screen, up: Up) {
    [this.#slices, this.#screen, this.#up] = [slices, screen, up];
    const [columns, rows] = [screen.columns, screen.rows].map(({ axis, pixels, pitch }) =>
      windowAlong(slices, { axis: POSES[up][axis].axis, pixels, pitch: POSES[up][axis].sign * pitch }),
    );
    this.#isSwapped = columns.axis === 2;
    [this.across, this.down] = this.#isSwapped ? [rows, columns] : [columns, rows];
  }

  /** The middle of a pixel of the window, in the sheet's coordinates. */
  placeOf(layer: number, x: number, y: number): Vec3 {
    const { across, down } = this;
    return vec3((axis) => {
      if (axis === across.axis) return across.start + (x + 0.5) * across.pitch;
      return axis === down.axis ? down.start + (y + 0.5) * down.pitch : cutPlace(this.#slices, this.#up, layer);
    });
  }

  /** The screen's column and row for a pixel of the window. */
  screenPixel(x: number, y: number): [column: number, row: number] {
    const [along, other] = [this.across.first + x, this.down.first + y];
    return this.#isSwapped ? [other, along] : [along, other];
  }

  draw(arena: Arena, layers: readonly number[]): Images {
    const { field, c, construction } = this.#slices;
    const { across, down } = this;
    const images = allocateImages(arena, layers.length, across.pixels, down.pixels);
    arena.scope(() => {
      const layout = sectionLayout(
        arena,
        { field, c, columns: across.taps, rows: down.taps, axes: [across.axis, down.axis, POSES[this.#up][2].axis] },
        layers.map((layer) => cutPlace(this.#slices, this.#up, layer)),
      );
      const rowBytes = 64 * Math.ceil(across.taps.count / 15) + 64;
      arena.each(raster, 'drawLayer', layers.length, [
        layout,
        arena.allocate(2 * rowBytes * arena.seats),
        rowBytes,
        images.address,
        images.spacing,
        Number(construction === 'cell'),
        ...across.shares,
        ...down.shares,
      ]);
    });
    return images;
  }

  /** Images of the window as images of the whole screen. */
  onScreen(arena: Arena, { address, spacing, count, width, height }: Images): Images {
    const screens = allocateImages(arena, count, this.#screen.columns.pixels, this.#screen.rows.pixels);
    const [[column, row], stride] = [this.screenPixel(0, 0), screens.width + 1];
    arena.each(raster, 'placeImage', count, [
      address,
      spacing,
      width,
      height,
      screens.address,
      screens.spacing,
      row * stride + 1 + column,
      this.#isSwapped ? stride : 1,
      this.#isSwapped ? 1 : stride,
    ]);
    return screens;
  }
}
