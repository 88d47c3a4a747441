// One image of a print, pixel for pixel, as seen from above the platform.

import { vec3 } from '../../../kernels/geometry/lattice.ts';
import type { Stack } from '../../../kernels/printing/stack.ts';
import { POSES, type Up } from '../../../kernels/slicing/orientation.ts';
import type { Box, Vec3 } from '../../../kernels/values.ts';
import { withArena } from '../../../kernels/wasm/arena.ts';
import { rgbOf } from '../drawing/palette.ts';
import type { Pen } from '../drawing/pen.ts';

/** A place in the part, along the printer's axes. */
export function standing(up: Up, place: Vec3): Vec3 {
  return vec3((axis) => POSES[up][axis].sign * place[POSES[up][axis].axis]);
}

export function standingBox(up: Up, box: Box): Box {
  const [a, b] = [standing(up, box.min), standing(up, box.max)];
  return { min: vec3((axis) => Math.min(a[axis], b[axis])), max: vec3((axis) => Math.max(a[axis], b[axis])) };
}

/** How much of the layer before shows through, so that an island is seen to have nothing under it. */
const SHADOW = 0.25;

export function layerPicture(stack: Stack, layer: number, colour: string): OffscreenCanvas {
  const [red, green, blue] = rgbOf(colour);
  const picture = withArena((arena) => {
    const { address, spacing, width, height } = stack.draw(arena, [layer, Math.max(0, layer - 1)]);
    const greys = arena.view(Uint8Array, address, 2 * spacing);
    const image = new ImageData(width, height);
    const pixels = new Uint32Array(image.data.buffer);
    for (let y = 0, i = 0; y < height; y++) {
      for (let from = y * (width + 1) + 1, end = from + width; from < end; from++)
        pixels[i++] = red | (green << 8) | (blue << 16) | (Math.max(greys[from], SHADOW * greys[from + spacing]) << 24);
    }
    return image;
  });
  const canvas = new OffscreenCanvas(picture.width, picture.height);
  canvas.getContext('2d', { willReadFrequently: true })?.putImageData(picture, 0, 0);
  return canvas;
}

/** `toView` says where a place in the part appears. */
export function drawPicture(
  pen: Pen,
  stack: Stack,
  picture: OffscreenCanvas,
  toView: (place: Vec3) => readonly number[],
): void {
  const [[x, y], across, down] = [0, 1, 2].map((corner) =>
    toView(stack.placeOf(0, (corner & 1) - 0.5, (corner >> 1) - 0.5)),
  );
  pen.save();
  pen.transform(across[0] - x, across[1] - y, down[0] - x, down[1] - y, x, y);
  pen.imageSmoothingEnabled = Math.hypot(across[0] - x, across[1] - y) < 2;
  pen.drawImage(picture, 0, 0);
  pen.restore();
}
