// Anti-aliased layer images. The field is taken at the corners of the pixels, and a pixel's grey is the share of it
// that marching squares finds solid, so the greys of a layer add up to its area.

import { markSolid } from '../solid/solid-bits.wasm';
import { at, getF32 } from '../wasm/memory.wasm';
import { columnsOf, prepareSection, rowsOf, sectionRow } from './section.wasm';

function cutAlong(from: f32, to: f32): f32 {
  return from / (from - to);
}

/** The triangle cut off at a corner whose two neighbours are of the other phase, if it is of the phase `solid`. */
function loneCorner(corner: f32, one: f32, other: f32, solid: bool): f32 {
  const isLone = corner <= 0 === solid && one <= 0 !== solid && other <= 0 !== solid;
  return isLone ? (cutAlong(corner, one) * cutAlong(corner, other)) / 2 : 0;
}

/** The solid share of a square with corners a, b, c, d in turn, not all of one phase. */
function coverage(a: f32, b: f32, c: f32, d: f32, joinsDiagonals: bool): f32 {
  const solids = i32(a <= 0) + i32(b <= 0) + i32(c <= 0) + i32(d <= 0);
  if (solids === 2 && a <= 0 !== c <= 0) {
    const sideOfA = (a <= 0 === b <= 0 ? cutAlong(a, d) + cutAlong(b, c) : cutAlong(a, b) + cutAlong(d, c)) / 2;
    return a <= 0 ? sideOfA : 1 - sideOfA;
  }
  const solid = solids === 1 || (solids === 2 && !joinsDiagonals);
  const corners =
    loneCorner(a, b, d, solid) + loneCorner(b, a, c, solid) + loneCorner(c, b, d, solid) + loneCorner(d, a, c, solid);
  return solid ? corners : 1 - corners;
}

/** Sixteen bits as bytes of 0 or 255. */
function bitsAsBytes(bits: u32): v128 {
  const halves = i8x16.swizzle(i32x4.splat(bits), i8x16(0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1));
  const masks = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 1, 2, 4, 8, 16, 32, 64, -128);
  return i8x16.eq(v128.and(halves, masks), masks);
}

/** Rows of corners are `count` values and then their bits. This may write 31 zeros past the last pixel. */
function shadeRow(upper: usize, lower: usize, count: i32, joinsDiagonals: bool, out: usize): void {
  for (let x = 0; x < count - 1; x += 32) {
    const above = load<u64>(at(upper, count + (x >> 5)));
    const below = load<u64>(at(lower, count + (x >> 5)));
    const some = above | below;
    if (!some) continue;
    const all = above & below;
    const full = u32(all & (all >> 1));
    v128.store(out + usize(x), bitsAsBytes(full));
    v128.store(out + usize(x), bitsAsBytes(full >> 16), 16);
    for (let mixed = u32(some | (some >> 1)) & ~full; mixed; mixed &= mixed - 1) {
      const i = x + i32(ctz(mixed));
      if (i === count - 1) break;
      const share = coverage(
        getF32(upper, i),
        getF32(upper, i + 1),
        getF32(lower, i + 1),
        getF32(lower, i),
        joinsDiagonals,
      );
      store<u8>(out + usize(i), i32(share * 255 + 0.5));
    }
  }
}

function dim(pixel: usize, stride: usize, count: i32, share: f32): void {
  if (share >= 1) return;
  for (; count > 0; count--, pixel += stride) store<u8>(pixel, i32(f32(load<u8>(pixel)) * share + 0.5));
}

/**
 * Draws a layer, each row after a zero byte. The last four arguments are the shares of the outer columns and rows that
 * lie inside the field.
 */
export function drawLayer(
  layer: i32,
  seat: i32,
  layout: usize,
  scratch: usize,
  rowBytes: usize,
  images: usize,
  imageBytes: usize,
  joined: i32,
  left: f32,
  right: f32,
  top: f32,
  bottom: f32,
): void {
  const image = images + usize(layer) * imageBytes;
  memory.fill(image, 0, imageBytes);
  const corner = image + 1;
  const width = columnsOf(layout) - 1;
  const height = rowsOf(layout) - 1;
  const stride = usize(width + 1);
  const prepared = prepareSection(layout, layer, seat);
  for (let y = 0; y <= height; y++) {
    const row = scratch + usize(2 * seat + (y & 1)) * rowBytes;
    const previous = scratch + usize(2 * seat + (~y & 1)) * rowBytes;
    sectionRow(layout, prepared, y, row);
    markSolid(row, width + 1, 0, 0, at(row, width + 1));
    if (y > 0) shadeRow(previous, row, width + 1, joined !== 0, corner + usize(y - 1) * stride);
  }
  dim(corner, stride, height, left);
  if (width > 1) dim(corner + usize(width - 1), stride, height, right);
  dim(corner, 1, width, top);
  if (height > 1) dim(corner + usize(height - 1) * stride, 1, width, bottom);
}

/** Copies an image to `offset` in a black one of the screen's size, in which its columns and rows are the steps apart. */
export function placeImage(
  image: i32,
  _seat: i32,
  images: usize,
  imageBytes: usize,
  width: i32,
  height: i32,
  screens: usize,
  screenBytes: usize,
  offset: usize,
  columnStep: usize,
  rowStep: usize,
): void {
  const screen = screens + usize(image) * screenBytes;
  memory.fill(screen, 0, screenBytes);
  for (let y = 0; y < height; y++) {
    const from = images + usize(image) * imageBytes + usize(y * (width + 1) + 1);
    const to = screen + offset + usize(y) * rowStep;
    if (columnStep === 1) memory.copy(to, from, width);
    else for (let x: usize = 0; x < usize(width); x++) store<u8>(to + x * columnStep, load<u8>(from + x));
  }
}
