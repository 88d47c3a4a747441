// From a grid to its discrete Morse gradient and its critical cells, in the order of the filtration.

import { at, getI32, setI32 } from '../wasm/memory.wasm';
import {
  bind,
  buckets,
  cellsOf,
  codes,
  countOf,
  sortedCellsOf,
  keys,
  OUTSIDE,
  ranksOf,
  starAt,
  strideY,
  strideZ,
  table,
  vertexCount,
} from './morse-complex.wasm';
import { orderOf } from './morse-front.wasm';
import { BUCKET_BITS } from './morse-layout';
import {
  ALL_CUBES,
  ALL_EDGES,
  ALL_SQUARES,
  codeOf,
  criticalCellsIn,
  CUBES,
  squareOf,
  SQUARES,
  VERTEX,
  X_MINUS,
  X_PLUS,
  Y_MINUS,
  Y_PLUS,
  Z_MINUS,
  Z_PLUS,
} from './morse-star.wasm';

function fill(from: usize, to: usize, key: i32): void {
  for (let p = from; p < to; p += 4) store<i32>(p, key);
}

/**
 * Turns plane z from floats, packed at its end, into bordered keys. The `dual` grid has its order reversed, and a
 * shell below all values inside the border.
 */
export function layOutPlane(z: i32, _seat: i32, layout: usize, nx: i32, ny: i32, nz: i32, dual: i32): void {
  bind(layout);
  const margin = 1 + dual;
  const plane = at(keys, z * strideZ);
  const hasValues = z >= margin && z < nz + margin;
  let source = at(plane, strideZ - nx * ny);
  for (let y = 0; y < ny + 2 * margin; y++) {
    const row = at(plane, y * strideY);
    const end = at(row, strideY);
    if (hasValues && y >= margin && y < ny + margin) {
      // The source stays ahead of the destination by a row or more.
      for (let x = 0; x < nx; x += 4) {
        const bits = v128.load(at(source, x));
        const sign = i32x4.shr_s(bits, 31);
        const key = i32x4.sub(v128.xor(v128.and(bits, i32x4.splat(i32.MAX_VALUE)), sign), sign);
        v128.store(at(row, margin + x), v128.xor(key, i32x4.splat(-dual)));
      }
      source = at(source, nx);
      fill(row, at(row, margin), i32.MIN_VALUE);
      fill(at(row, margin + nx), end, i32.MIN_VALUE);
    } else {
      const isBorder = z === 0 || z === nz + 2 * margin - 1 || y === 0 || y === ny + 2 * margin - 1;
      fill(row, end, isBorder ? OUTSIDE : i32.MIN_VALUE);
    }
    store<i32>(row, OUTSIDE);
    store<i32>(end - 4, OUTSIDE);
  }
}

function lower(address: usize, bound: v128): v128 {
  return i32x4.gt_s(bound, v128.load(address));
}

function bit(present: v128, cell: i32): v128 {
  return mask(present, 1 << cell);
}

function mask(present: v128, cells: i32): v128 {
  return v128.and(present, i32x4.splat(cells));
}

/** An edge in the xy plane, with the two squares that stand on it. */
function standingOn(edge: i32): i32 {
  return (1 << edge) | squareOf(edge, Z_MINUS) | squareOf(edge, Z_PLUS);
}

function both(a: v128, b: v128, c: v128): v128 {
  return v128.and(v128.and(a, b), c);
}

/** For four vertices: of the cells on one side in z, the edge, squares and cubes that are in the lower star. */
function halfStar(p: usize, dy: usize, bound: v128, sign: i32, flat: v128): v128 {
  const edge = lower(p, bound);
  const left = v128.and(edge, lower(p - 4, bound));
  const right = v128.and(edge, lower(p + 4, bound));
  const front = v128.and(edge, lower(p - dy, bound));
  const back = v128.and(edge, lower(p + dy, bound));
  const squaresY = v128.or(mask(left, squareOf(X_MINUS, Z_MINUS)), mask(right, squareOf(X_PLUS, Z_MINUS)));
  const squaresX = v128.or(mask(front, squareOf(Y_MINUS, Z_MINUS)), mask(back, squareOf(Y_PLUS, Z_MINUS)));
  const frontCubes = v128.or(
    bit(both(left, front, lower(p - dy - 4, bound)), CUBES),
    bit(both(right, front, lower(p - dy + 4, bound)), CUBES + 1),
  );
  const backCubes = v128.or(
    bit(both(left, back, lower(p + dy - 4, bound)), CUBES + 2),
    bit(both(right, back, lower(p + dy + 4, bound)), CUBES + 3),
  );
  // Those are the cells below. The sign on z is the first of a square with normal y, and the second with normal x.
  const cells = v128.or(i32x4.shl(v128.or(bit(edge, Z_MINUS), squaresY), sign), i32x4.shl(squaresX, 2 * sign));
  return v128.and(flat, v128.or(cells, i32x4.shl(v128.or(frontCubes, backCubes), 4 * sign)));
}

function findStars(from: i32, count: i32, stars: usize): void {
  const dy = usize(strideY) << 2;
  const dz = usize(strideZ) << 2;
  for (let i = 0, p = at(keys, from); i < count; i += 4, p += 16) {
    const own = v128.load(p);
    // A tie goes to the lower index, so earlier neighbours are compared with one more.
    const tied = i32x4.add(own, i32x4.splat(1));
    const left = lower(p - 4, tied);
    const right = lower(p + 4, own);
    const front = lower(p - dy, tied);
    const back = lower(p + dy, own);
    const frontSquares = v128.or(
      bit(both(left, front, lower(p - dy - 4, tied)), 0),
      bit(both(right, front, lower(p - dy + 4, tied)), 1),
    );
    const backSquares = v128.or(
      bit(both(left, back, lower(p + dy - 4, own)), 2),
      bit(both(right, back, lower(p + dy + 4, own)), 3),
    );
    const squares = v128.or(frontSquares, backSquares);
    // Each edge in the plane also allows the two squares that stand on it, and each square its two cubes.
    const edgesX = v128.or(mask(left, standingOn(X_MINUS)), mask(right, standingOn(X_PLUS)));
    const edgesY = v128.or(mask(front, standingOn(Y_MINUS)), mask(back, standingOn(Y_PLUS)));
    const cubes = i32x4.shl(v128.or(squares, i32x4.shl(squares, 4)), CUBES);
    const allowed = v128.or(v128.or(edgesX, edgesY), v128.or(cubes, i32x4.splat((1 << Z_MINUS) | (1 << Z_PLUS))));
    const inPlane = v128.or(mask(allowed, (1 << Z_MINUS) - 1), i32x4.shl(squares, ctz(squareOf(X_MINUS, Y_MINUS))));
    const star = v128.or(
      inPlane,
      v128.or(halfStar(p - dz, dy, tied, 0, allowed), halfStar(p + dz, dy, own, 1, allowed)),
    );
    // The border gets a star of one edge, which has no critical cell.
    v128.store(at(stars, i), v128.bitselect(i32x4.splat(1), star, i32x4.eq(own, i32x4.splat(OUTSIDE))));
  }
}

function storeCodes(from: i32, count: i32, stars: usize): void {
  const known = table;
  const out = codes + (usize(from) << 1);
  for (let i = 0; i < count; i++) store<u16>(out + (usize(i) << 1), codeOf(known, getI32(stars, i)));
}

/** A bit for each vertex of a bucket that has critical cells. */
function criticalVertices(bucket: i32): i32 {
  const p = codes + (usize(bucket) << (BUCKET_BITS + 1));
  const low = i16x8.bitmask(v128.load(p)) | (i16x8.bitmask(v128.load(p, 16)) << 8);
  return low | (i16x8.bitmask(v128.load(p, 32)) << 16) | (i16x8.bitmask(v128.load(p, 48)) << 24);
}

/** Codes the lower stars of a run of vertices. `scratch` has 4 KiB for each seat. */
export function codeStars(chunk: i32, seat: i32, layout: usize, size: i32, scratch: usize): void {
  bind(layout);
  const reach = strideZ + strideY + 1;
  const stars = at(scratch, seat << 10);
  const to = min((chunk + 1) * size, vertexCount - reach);
  if (chunk * size < reach || to < (chunk + 1) * size) {
    const end = min((chunk + 1) * size, (vertexCount + 31) & ~31);
    memory.fill(codes + (usize(chunk * size) << 1), 0, usize(end - chunk * size) << 1);
  }
  for (let from = max(chunk * size, reach); from < to; from += 1024) {
    findStars(from, min(1024, to - from), stars);
    storeCodes(from, min(1024, to - from), stars);
  }
}

/** The critical cells of one dimension, shifted down to their places. */
function placesOf(critical: i32, dimension: i32): i32 {
  if (dimension === 0) return critical >> VERTEX;
  if (dimension === 1) return critical & ALL_EDGES;
  return dimension === 2 ? (critical & ALL_SQUARES) >> SQUARES : (critical & ALL_CUBES) >> CUBES;
}

/** Counts the critical cells of each dimension in a run of vertices, into four words of `counts`. */
export function countCells(chunk: i32, _seat: i32, layout: usize, size: i32, counts: usize): void {
  bind(layout);
  let total = i32x4.splat(0);
  for (let vertex = chunk * size; vertex < min((chunk + 1) * size, vertexCount); vertex += 1 << BUCKET_BITS) {
    for (let rest = criticalVertices(vertex >> BUCKET_BITS); rest; rest &= rest - 1) {
      const cells = criticalCellsIn(starAt(vertex + ctz(rest)));
      total = i32x4.add(
        total,
        i32x4(placesOf(cells, 0), popcnt(placesOf(cells, 1)), popcnt(placesOf(cells, 2)), popcnt(placesOf(cells, 3))),
      );
    }
  }
  v128.store(at(counts, 4 * chunk), total);
}

/** Lists them, from the places in `cursors`, with each one's key where its rank will go. */
export function listCells(chunk: i32, _seat: i32, layout: usize, size: i32, cursors: usize): void {
  bind(layout);
  const next = at(cursors, 4 * chunk);
  for (let first = chunk * size; first < min((chunk + 1) * size, vertexCount); first += 1 << BUCKET_BITS) {
    v128.store(at(buckets, 4 * (first >> BUCKET_BITS)), v128.load(next));
    for (let rest = criticalVertices(first >> BUCKET_BITS); rest; rest &= rest - 1) {
      const vertex = first + ctz(rest);
      const critical = criticalCellsIn(starAt(vertex));
      for (let dimension = 0; dimension < 4; dimension++) {
        for (let places = placesOf(critical, dimension); places; places &= places - 1) {
          const index = getI32(next, dimension);
          setI32(next, dimension, index + 1);
          setI32(cellsOf(dimension), index, (vertex << 4) | ctz(places));
          setI32(ranksOf(dimension), index, getI32(keys, vertex) ^ i32.MIN_VALUE);
        }
      }
    }
  }
}

function sortByDigit(items: usize, out: usize, count: i32, shift: u64, starts: usize): void {
  const end = items + (usize(count) << 3);
  memory.fill(starts, 0, 8192);
  for (let p = items; p < end; p += 8) {
    const digit = i32(load<u64>(p) >> shift) & 2047;
    setI32(starts, digit, getI32(starts, digit) + 1);
  }
  for (let digit = 0, sum = 0; digit < 2048; digit++) {
    sum += getI32(starts, digit);
    setI32(starts, digit, sum - getI32(starts, digit));
  }
  for (let p = items; p < end; p += 8) {
    const digit = i32(load<u64>(p) >> shift) & 2047;
    store<u64>(out + (usize(getI32(starts, digit)) << 3), load<u64>(p));
    setI32(starts, digit, getI32(starts, digit) + 1);
  }
}

/** Ranks the cells of a dimension by a stable radix sort. `spaces` points to 16 bytes a cell and 8 KiB for each. */
export function rankCells(chunk: i32, _seat: i32, layout: usize, spaces: usize): void {
  bind(layout);
  // Edges and squares are the most, so they go first.
  const dimension = (chunk + 1) & 3;
  const count = countOf(dimension);
  const sorted = sortedCellsOf(dimension);
  const starts: usize = getI32(spaces, dimension);
  const a = starts + 8192;
  const b = a + (usize(count) << 3);
  const ranks = ranksOf(dimension);
  for (let i = 0; i < count; i++) store<u64>(a + (usize(i) << 3), (u64(getI32(ranks, i)) << 32) | u64(i));
  sortByDigit(a, b, count, 32, starts);
  sortByDigit(b, a, count, 43, starts);
  sortByDigit(a, b, count, 54, starts);
  for (let rank = 0; rank < count; rank++) {
    setI32(ranks, getI32(b, 2 * rank), rank);
    setI32(sorted, rank, getI32(cellsOf(dimension), getI32(b, 2 * rank)));
    assert(!rank || orderOf(getI32(sorted, rank - 1)) < orderOf(getI32(sorted, rank)), 'ranks follow the filtration');
  }
}
