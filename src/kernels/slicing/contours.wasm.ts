// Marching squares that walks each loop with the solid on its left, so outlines run counter-clockwise and holes
// clockwise. A layer's sheet of work is its samples inside a rim of void, which closes the loops, and then its bits.

import { bitRowBytes, markSolid } from '../solid/solid-bits.wasm';
import { at, getF32, getF64, getI32, setF32, setF64, setI32 } from '../wasm/memory.wasm';
import { columnsOf, prepareSection, rowsOf, sectionRow } from './section.wasm';

function bitsOf(samples: usize, layout: usize): usize {
  return at(samples, (columnsOf(layout) + 2) * (rowsOf(layout) + 2));
}

/** Samples a layer, counts the vertices of its loops, and leaves a bit at each solid sample with void to its right. */
export function sampleLayer(layer: i32, seat: i32, layout: usize, work: usize, workBytes: usize, counts: usize): void {
  const nx = columnsOf(layout);
  const ny = rowsOf(layout);
  const samples = work + usize(layer) * workBytes;
  const bits = bitsOf(samples, layout);
  const rowBytes = bitRowBytes(nx + 2);
  const prepared = prepareSection(layout, layer, seat);
  for (let y = 1; y <= ny; y++) {
    const row = at(samples, y * (nx + 2) + 1);
    sectionRow(layout, prepared, y - 1, row);
    markSolid(row, nx, 0, 1, bits + usize(y) * rowBytes);
    setF32(row, -1, Infinity);
    setF32(row, nx, Infinity);
  }
  for (let x = 0; x < nx + 2; x++) {
    setF32(samples, x, Infinity);
    setF32(samples, (ny + 1) * (nx + 2) + x, Infinity);
  }
  memory.fill(bits, 0, rowBytes);
  memory.fill(bits + usize(ny + 1) * rowBytes, 0, rowBytes);
  let vertices = 0;
  for (let word = bits, end = bits + usize(ny + 1) * rowBytes; word < end; word += 4) {
    const solid = load<u64>(word);
    const exits = u32(solid & ~(solid >> 1));
    vertices += 2 * popcnt(exits) + popcnt(u32(solid) ^ load<u32>(word + rowBytes));
    store<u32>(word, exits);
  }
  setI32(counts, layer, vertices);
}

let samples: usize = 0;
let exits: usize = 0;
let stride = 0;
let exitStride: usize = 0;
let joinsDiagonals = false;
let clearance: f64 = 0;
/** The x and y of the first sample inside the rim, then the steps. */
let frame: usize = 0;

/** Walks the loop that leaves the solid to the right of a sample. Returns the address after its last point. */
function walk(startX: i32, startY: i32, out: usize): usize {
  const first = out;
  const origin = v128.load(frame);
  const steps = v128.load(frame, 16);
  // The loop is crossing the edge from the solid sample (x, y) to the void at (x + dx, y + dy).
  let x = startX;
  let y = startY;
  let dx = 1;
  let dy = 0;
  do {
    if (dx === 1) {
      const byte = exits + usize(y) * exitStride + usize(x >> 3);
      store<u8>(byte, i32(load<u8>(byte)) & ~(1 << (x & 7)));
    }
    const sample = at(samples, y * stride + x);
    const outward = dy * stride + dx;
    const inner = f64(getF32(sample, 0));
    const exact = inner / (inner - f64(getF32(sample, outward)));
    const along = exact > clearance ? (exact < 1 - clearance ? exact : 1 - clearance) : clearance;
    const place = f64x2(f64(x - 1) + along * f64(dx), f64(y - 1) + along * f64(dy));
    v128.store(out, f64x2.add(origin, f64x2.mul(place, steps)));
    out += 16;

    const forward = dx * stride - dy;
    const solidAhead = getF32(sample, forward) <= 0;
    const turned = dx;
    if (getF32(sample, forward + outward) <= 0 && (solidAhead || joinsDiagonals)) {
      x += dx - dy;
      y += dy + dx;
      dx = dy;
      dy = -turned;
    } else if (solidAhead) {
      x -= dy;
      y += dx;
    } else {
      dx = -dy;
      dy = turned;
    }
  } while (x !== startX || y !== startY || dx !== 1);
  v128.store(out, v128.load(first));
  return out + 16;
}

/** The signed area of a closed loop, taken about its first point so that it is exact far from the origin too. */
function areaOf(from: usize, to: usize): f64 {
  const x = getF64(from, 0);
  const y = getF64(from, 1);
  let twice: f64 = 0;
  for (let p = from + 16; p < to - 16; p += 16) {
    twice += (getF64(p, 0) - x) * (getF64(p, 3) - y) - (getF64(p, 2) - x) * (getF64(p, 1) - y);
  }
  return twice / 2;
}

/**
 * Traces a sampled layer. `targets` holds three addresses a layer: for the points, for the index after each loop's
 * last point, and for each loop's area. The count of loops replaces the count of vertices, and `bounds` gets the
 * least and greatest x and y.
 */
export function traceLayer(
  layer: i32,
  _seat: i32,
  layout: usize,
  work: usize,
  workBytes: usize,
  counts: usize,
  targets: usize,
  bounds: usize,
  originAndSteps: usize,
  edgeClearance: f64,
  joined: i32,
): void {
  samples = work + usize(layer) * workBytes;
  exits = bitsOf(samples, layout);
  stride = columnsOf(layout) + 2;
  exitStride = bitRowBytes(stride);
  joinsDiagonals = joined !== 0;
  clearance = edgeClearance;
  frame = originAndSteps;
  const points = usize(getI32(targets, 3 * layer));
  let out = points;
  let loops = 0;
  for (let y = 1; y <= rowsOf(layout); y++) {
    for (let x = 0, word = exits + usize(y) * exitStride; x < stride; x += 32, word += 4) {
      for (; load<u32>(word); loops++) {
        const from = out;
        out = walk(x + i32(ctz(load<u32>(word))), y, from);
        setI32(getI32(targets, 3 * layer + 1), loops, i32((out - points) >> 4));
        setF64(getI32(targets, 3 * layer + 2), loops, areaOf(from, out));
      }
    }
  }
  setI32(counts, layer, loops);
  let least = f64x2.splat(Infinity);
  let greatest = f64x2.splat(-Infinity);
  for (let p = points; p < out; p += 16) {
    least = f64x2.pmin(least, v128.load(p));
    greatest = f64x2.pmax(greatest, v128.load(p));
  }
  v128.store(at(bounds, 8 * layer), least);
  v128.store(at(bounds, 8 * layer), greatest, 16);
}
