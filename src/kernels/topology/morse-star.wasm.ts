// The lower star of a vertex: the cells in which it is the highest vertex, as bits of a mask.
//   0–5    edges: 2·axis + sign, where sign is 1 for the positive direction
//   6–17   squares: 6 + 4·normal + (sign on the next axis after the normal) + 2·(sign on the one after that)
//   18–25  cubes: 18 + sign x + 2·sign y + 4·sign z
//   26     the vertex
// The gradient inside a star depends only on that mask, so it is worked out once for each and kept in a hash table.

import { at } from '../wasm/memory.wasm';
import { STAR_ENTRY_BYTES, STAR_SLOTS } from './morse-layout';

export const X_MINUS = 0;
export const X_PLUS = 1;
export const Y_MINUS = 2;
export const Y_PLUS = 3;
export const Z_MINUS = 4;
export const Z_PLUS = 5;
export const SQUARES = 6;
export const CUBES = 18;
export const VERTEX = 26;
/** Set in a star's code when it has a critical cell. The other bits are its slot in the table. */
const HAS_CRITICAL = 0x8000;
export const ALL_EDGES = (1 << SQUARES) - 1;
export const ALL_SQUARES = (1 << CUBES) - (1 << SQUARES);
export const ALL_CUBES = (1 << VERTEX) - (1 << CUBES);
/** The axes in turn, two bits each: x, y, z, x, y. */
const AXES = 0 | (1 << 2) | (2 << 4) | (0 << 6) | (1 << 8);
/** Any odd number with well mixed bits will do for the hash. */
export const SCRAMBLE = 0x2c1b3c6d;
/** Where an entry holds its mask of critical cells. */
const CRITICAL_OFFSET = STAR_ENTRY_BYTES - 4;
const TAKEN = 1 << VERTEX;
const MASK = TAKEN | (TAKEN - 1);

/** The first or second edge of a square. */
export function edgeOfSquare(square: i32, which: i32): i32 {
  const local = square - SQUARES;
  return (((AXES >> (2 * ((local >> 2) + 1 + which))) & 3) << 1) | ((local >> which) & 1);
}

/** The place among the squares of the one that two edges span. */
export function placeOfSquare(a: i32, b: i32): i32 {
  const normal = 3 - (a >> 1) - (b >> 1);
  const isSecond = i32(b >> 1 === ((AXES >> (2 * normal + 2)) & 3));
  return (normal << 2) | ((a & 1) << isSecond) | ((b & 1) << (1 - isSecond));
}

/** The mask of the square that two edges span. */
export function squareOf(a: i32, b: i32): i32 {
  return 1 << (SQUARES + placeOfSquare(a, b));
}

/** The faces of a square or cube that lie in the star. */
function facesOf(cell: i32): i32 {
  if (cell < CUBES) return (1 << edgeOfSquare(cell, 0)) | (1 << edgeOfSquare(cell, 1));
  const signs = (cell - CUBES) | ((cell - CUBES) << 3);
  // For each normal, the square whose two signs are the cube's on the next two axes.
  return ((1 << ((signs >> 1) & 3)) | ((1 << 4) << ((signs >> 2) & 3)) | ((1 << 8) << (signs & 3))) << SQUARES;
}

/** An entry holds each cell's partner (itself, when critical), then the mask of critical cells. */
export function entryOf(table: usize, code: i32): usize {
  return at(table, STAR_SLOTS) + usize(code & (STAR_SLOTS - 1)) * STAR_ENTRY_BYTES;
}

export function partnerIn(entry: usize, cell: i32): i32 {
  return load<u8>(entry + usize(cell));
}

export function criticalCellsIn(entry: usize): i32 {
  return load<i32>(entry, CRITICAL_OFFSET);
}

function pairUp(entry: usize, face: i32, cell: i32): void {
  if (!entry) return;
  store<u8>(entry + usize(face), cell);
  store<u8>(entry + usize(cell), face);
}

function eulerOf(cells: i32): i32 {
  return (cells >> VERTEX) - popcnt(cells & ALL_EDGES) + popcnt(cells & ALL_SQUARES) - popcnt(cells & ALL_CUBES);
}

/** Robins, Wood and Sheppard's expansion. Returns the critical cells, and fills the entry if there is one. */
function expand(star: i32, entry: usize): i32 {
  pairUp(entry, star ? ctz(star) : VERTEX, VERTEX);
  let critical = star ? 0 : 1 << VERTEX;
  for (let left = star & (star - 1); left;) {
    let cell = ctz(left);
    let face = cell;
    for (let rest = left & (-1 << SQUARES); rest; rest &= rest - 1) {
      const free = facesOf(ctz(rest)) & left;
      if (popcnt(free) !== 1) continue;
      cell = ctz(rest);
      face = ctz(free);
      break;
    }
    pairUp(entry, face, cell);
    if (face === cell) critical |= 1 << cell;
    left &= ~((1 << cell) | (1 << face));
  }
  assert(eulerOf(critical) === eulerOf(star | (1 << VERTEX)), 'pairs cancel in the Euler characteristic');
  if (entry) store<i32>(entry, critical, CRITICAL_OFFSET);
  return critical;
}

function homeOf(star: i32): i32 {
  return (star * SCRAMBLE) >>> 17;
}

// Threads race only for slots. No entry is read before all stars are coded.
function findOrAdd(table: usize, star: i32): i32 {
  let slot = homeOf(star);
  while (true) {
    let word = atomic.load<i32>(at(table, slot));
    if (!word) {
      const mine = star | TAKEN | (expand(star, 0) ? 1 << 31 : 0);
      word = atomic.cmpxchg<i32>(at(table, slot), 0, mine) || mine;
      if (word === mine) expand(star, entryOf(table, slot));
    }
    if ((word & MASK) === (star | TAKEN)) return slot | ((word >>> 16) & HAS_CRITICAL);
    slot = (slot + 1) & (STAR_SLOTS - 1);
  }
}

/** The 16-bit code of a star. */
export function codeOf(table: usize, star: i32): i32 {
  const slot = homeOf(star);
  const word = load<i32>(at(table, slot));
  return (word & MASK) === (star | TAKEN) ? slot | ((word >>> 16) & HAS_CRITICAL) : findOrAdd(table, star);
}
