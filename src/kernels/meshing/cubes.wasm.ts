// Marching cubes in three passes over the planes of a lattice: mark the solid samples, count, then build.
// With a pad of 1 the lattice gains an empty shell, which closes the surface. Indices here include the pad.
// Only a slab from the plane `first` on is in memory, and each address is where the whole array would start.

import { bitRowBytes, lowBits, markSolid } from '../solid/solid-bits.wasm';
import { at, getF64, getI32, setF64, setI32 } from '../wasm/memory.wasm';

let values: usize = 0;
/** If not 0, the offset of a second field, which is above the level outside the shape that the solid is trimmed to. */
let trim: usize = 0;
let bits: usize = 0;
let pad = 0;
let sizeX = 0;
let sizeY = 0;
let sizeZ = 0;
let rowBytes: usize = 0;
let level: f64 = 0;
let clearance: f64 = 0;
/** The origin, then the steps. */
let frame: usize = 0;

function useLattice(marks: usize, nx: i32, ny: i32, nz: i32, padding: i32): void {
  bits = marks;
  pad = padding;
  sizeX = nx + 2 * pad;
  sizeY = ny + 2 * pad;
  sizeZ = nz + 2 * pad;
  rowBytes = bitRowBytes(sizeX);
}

/** Past the last row or plane this repeats it, so no edge there is crossed. */
function rowAt(y: i32, z: i32): usize {
  return bits + usize(min(z, sizeZ - 1) * sizeY + min(y, sizeY - 1)) * rowBytes;
}

function sampleAt(x: i32, y: i32, z: i32): usize {
  return at(values, ((z - pad) * (sizeY - 2 * pad) + y - pad) * (sizeX - 2 * pad) + x - pad);
}

function wordAt(row: usize, x: i32): u64 {
  return load<u64>(row + usize(x >> 3));
}

function crossedAlongX(word: u64, x: i32): u32 {
  return u32(word ^ (word >> 1)) & lowBits(sizeX - 1 - x);
}

/** Of the 32 cells from x on between four rows, those that the surface passes through. */
function crossedCells(a: u64, b: u64, c: u64, d: u64, x: i32): u32 {
  const some = a | b | c | d;
  const all = a & b & c & d;
  return u32((some | (some >> 1)) & ~(all & (all >> 1))) & lowBits(sizeX - 1 - x);
}

/** A cell's entry in the table: its count of triangles, then where each corner's vertex number is. */
function caseOf(cases: usize, a: u64, b: u64, c: u64, d: u64, bit: u32): usize {
  const corners = ((a >> bit) & 3) | (((b >> bit) & 3) << 2) | (((c >> bit) & 3) << 4) | (((d >> bit) & 3) << 6);
  return cases + (usize(corners) << 7);
}

export function markPlane(
  plane: i32,
  _seat: i32,
  first: i32,
  marks: usize,
  nx: i32,
  ny: i32,
  nz: i32,
  padding: i32,
  samples: usize,
  solidUpTo: f32,
): void {
  useLattice(marks, nx, ny, nz, padding);
  values = samples;
  const z = first + plane;
  for (let y = pad; y < ny + pad; y++) markSolid(sampleAt(pad, y, z), nx, solidUpTo, pad, rowAt(y, z));
}

/** Counts the vertices on the edges that start in a plane, and the triangles between it and the next. */
export function countPlane(
  plane: i32,
  _seat: i32,
  first: i32,
  marks: usize,
  nx: i32,
  ny: i32,
  nz: i32,
  padding: i32,
  cases: usize,
  counts: usize,
): void {
  useLattice(marks, nx, ny, nz, padding);
  const z = first + plane;
  let vertices = 0;
  let triangles = 0;
  for (let y = 0; y < sizeY; y++) {
    const hasCells = y < sizeY - 1 && z < sizeZ - 1;
    for (let x = 0; x < sizeX; x += 32) {
      const a = wordAt(rowAt(y, z), x);
      const b = wordAt(rowAt(y + 1, z), x);
      const c = wordAt(rowAt(y, z + 1), x);
      const d = wordAt(rowAt(y + 1, z + 1), x);
      vertices += popcnt(crossedAlongX(a, x)) + popcnt(u32(a ^ b)) + popcnt(u32(a ^ c));
      for (let cells: u32 = hasCells ? crossedCells(a, b, c, d, x) : 0; cells; cells &= cells - 1) {
        triangles += load<i32>(caseOf(cases, a, b, c, d, ctz(cells)));
      }
    }
  }
  setI32(counts, 2 * plane, vertices);
  setI32(counts, 2 * plane + 1, triangles);
}

/** How far a field stays at or below the level, as a share of the way from a solid sample to a void one. */
function reachOf(solid: usize, empty: usize): f64 {
  const from = f64(load<f32>(solid));
  const to = f64(load<f32>(empty));
  // The bits say what is solid, and the values of a swollen wall may disagree with them.
  return to <= level ? 1 : from > level ? 0 : (level - from) / (to - from);
}

/** Where the surface crosses the edge from `sample` to `stride` further on, which is edge `index` of `size` − 1. */
function crossing(sample: usize, stride: i32, index: i32, size: i32, startsSolid: bool): f64 {
  if (index < pad) return 1 - clearance;
  if (index >= size - 1 - pad) return clearance;
  const solid = startsSolid ? sample : at(sample, stride);
  const empty = startsSolid ? at(sample, stride) : sample;
  let reach = reachOf(solid, empty);
  // Each field is interpolated by itself, and the one that ends the solid first counts. That keeps cut faces flat.
  if (trim) reach = min(reach, reachOf(solid + trim, empty + trim));
  const along = startsSolid ? reach : 1 - reach;
  return along > clearance ? (along < 1 - clearance ? along : 1 - clearance) : clearance;
}

function placeVertex(position: usize, x: i32, y: i32, z: i32, axis: i32, isSolid: bool): void {
  const sample = sampleAt(x, y, z);
  const nx = sizeX - 2 * pad;
  let u = f64(x - pad);
  let v = f64(y - pad);
  let w = f64(z - pad);
  if (axis === 0) u += crossing(sample, 1, x, sizeX, isSolid);
  else if (axis === 1) v += crossing(sample, nx, y, sizeY, isSolid);
  else w += crossing(sample, nx * (sizeY - 2 * pad), z, sizeZ, isSolid);
  setF64(position, 0, getF64(frame, 0) + u * getF64(frame, 3));
  setF64(position, 1, getF64(frame, 1) + v * getF64(frame, 4));
  setF64(position, 2, getF64(frame, 2) + w * getF64(frame, 5));
}

/** Notes the number of the vertex on each crossed edge that starts in a plane. Its own are placed too. */
function numberVertices(z: i32, vertex: i32, numbers: usize, positions: usize, isOwn: bool): void {
  for (let y = 0; y < sizeY; y++) {
    for (let x = 0; x < sizeX; x += 32) {
      const word = wordAt(rowAt(y, z), x);
      for (let axis = 0; axis < 3; axis++) {
        let edges = axis ? u32(word ^ wordAt(rowAt(y + (axis & 1), z + (axis >> 1)), x)) : crossedAlongX(word, x);
        for (; edges; edges &= edges - 1, vertex++) {
          const column = x + i32(ctz(edges));
          setI32(numbers, 3 * (y * sizeX + column) + axis, vertex);
          if (isOwn) placeVertex(positions + 24 * usize(vertex), column, y, z, axis, ((word >> ctz(edges)) & 1) !== 0);
        }
      }
    }
  }
}

/** Writes a plane's vertices and the triangles under it. `firsts` holds the number of each plane's first vertex and triangle. */
export function buildPlane(
  plane: i32,
  seat: i32,
  first: i32,
  marks: usize,
  nx: i32,
  ny: i32,
  nz: i32,
  padding: i32,
  samples: usize,
  solidUpTo: f32,
  cases: usize,
  firsts: usize,
  scratch: usize,
  originAndSteps: usize,
  edgeClearance: f64,
  positions: usize,
  triangles: usize,
  trimming: usize,
): void {
  useLattice(marks, nx, ny, nz, padding);
  values = samples;
  trim = trimming;
  level = solidUpTo;
  frame = originAndSteps;
  clearance = edgeClearance;
  const numbers = at(scratch, seat * 6 * sizeX * sizeY);
  const z = first + plane - 1;
  numberVertices(z + 1, getI32(firsts, 2 * z + 2), at(numbers, 3 * sizeX * sizeY), positions, true);
  if (z < 0) return;
  numberVertices(z, getI32(firsts, 2 * z), numbers, positions, false);
  let out = at(triangles, 3 * getI32(firsts, 2 * z + 1));
  for (let y = 0; y < sizeY - 1; y++) {
    for (let x = 0; x < sizeX; x += 32) {
      const a = wordAt(rowAt(y, z), x);
      const b = wordAt(rowAt(y + 1, z), x);
      const c = wordAt(rowAt(y, z + 1), x);
      const d = wordAt(rowAt(y + 1, z + 1), x);
      for (let cells = crossedCells(a, b, c, d, x); cells; cells &= cells - 1) {
        const cell = at(numbers, 3 * (y * sizeX + x + i32(ctz(cells))));
        let entry = caseOf(cases, a, b, c, d, ctz(cells));
        for (let left = load<i32>(entry); left > 0; left--, entry += 12, out += 12) {
          setI32(out, 0, getI32(cell, getI32(entry, 1)));
          setI32(out, 1, getI32(cell, getI32(entry, 2)));
          setI32(out, 2, getI32(cell, getI32(entry, 3)));
        }
      }
    }
  }
}
