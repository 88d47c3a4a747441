// The sizes of the regions of layers, and which of them touch from one layer to the next. Solid is joined by faces, and
// void by edges and corners too.

import { Job } from '../solid/runs-layout';
import { bitRowBytes } from '../solid/solid-bits.wasm';
import { at, getI32, setI32 } from '../wasm/memory.wasm';
import { Row, Slot } from './regions-layout';

/** Marks the pixels of grey 128 and up, inside a void border. An image's rows each follow a spare byte. */
export function markImage(
  image: i32,
  _seat: i32,
  images: usize,
  spacing: usize,
  width: i32,
  height: i32,
  bits: usize,
): void {
  const rowBytes = bitRowBytes(width + 2);
  const plane = bits + rowBytes * (height + 2) * image;
  memory.fill(plane, 0, rowBytes * (height + 2));
  for (let y = 0; y < height; y++) {
    const pixels = images + spacing * image + usize(y * (width + 1));
    // The spare byte is zero, and so is the border's first bit.
    for (let x = 0; x <= width; x += 16) {
      const bright = i8x16.bitmask(v128.load(pixels + x)) & ((1 << min(16, width + 1 - x)) - 1);
      store<u16>(plane + rowBytes * (y + 1) + (x >> 3), bright);
    }
  }
}

function jobOf(layer: usize, isSolid: i32): usize {
  return at(getI32(layer, Slot.Jobs), isSolid * Job.Words);
}

function firstRegionOf(layer: usize, isSolid: i32): i32 {
  return isSolid * getI32(jobOf(layer, 0), Job.Parts);
}

function rowOf(layer: usize, region: i32): usize {
  return at(getI32(layer, Slot.Table), region * Row.Words);
}

/** For the void and then the solid of each layer. The table starts as zeros. */
export function measurePhase(phase: i32, _seat: i32, layers: usize, nx: i32, ny: i32): void {
  const layer = at(layers, (phase >> 1) * Slot.Words);
  const job = jobOf(layer, phase & 1);
  const table = rowOf(layer, firstRegionOf(layer, phase & 1));
  const spans: usize = getI32(job, Job.Spans);
  const labels: usize = getI32(job, Job.Labels);
  for (let y = 0, run = 0; y < ny; y++) {
    for (const last = getI32(getI32(job, Job.FirstRuns), y + 1); run < last; run++) {
      const row = at(table, getI32(labels, run) * Row.Words);
      const length = getI32(spans, 2 * run + 1) - getI32(spans, 2 * run);
      setI32(row, Row.Area, getI32(row, Row.Area) + length);
      if (length <= getI32(row, Row.LongestRun)) continue;
      setI32(row, Row.LongestRun, length);
      setI32(row, Row.Pixel, y * nx + getI32(spans, 2 * run) + (length >> 1));
    }
  }
}

function link(layer: usize, below: usize, region: i32, other: i32): void {
  const upper = rowOf(layer, region);
  const lower = rowOf(below, other);
  if (getI32(upper, Row.Below) === other + 1 || getI32(lower, Row.Above) === region + 1) return;
  setI32(upper, Row.Below, other + 1);
  setI32(lower, Row.Above, region + 1);
  const count = getI32(layer, Slot.LinkCount);
  setI32(layer, Slot.LinkCount, count + 1);
  if (count >= getI32(layer, Slot.LinkRoom)) return;
  setI32(getI32(layer, Slot.Links), 2 * count, region);
  setI32(getI32(layer, Slot.Links), 2 * count + 1, other);
}

function linkRows(layer: usize, below: usize, isSolid: i32, y: i32, yBelow: i32): void {
  const jobA = jobOf(layer, isSolid);
  const jobB = jobOf(below, isSolid);
  const spansA: usize = getI32(jobA, Job.Spans);
  const spansB: usize = getI32(jobB, Job.Spans);
  const labelsA: usize = getI32(jobA, Job.Labels);
  const labelsB: usize = getI32(jobB, Job.Labels);
  const firstA = firstRegionOf(layer, isSolid);
  const firstB = firstRegionOf(below, isSolid);
  const runsA = at(getI32(jobA, Job.FirstRuns), y);
  const runsB = at(getI32(jobB, Job.FirstRuns), yBelow);
  const table: usize = getI32(layer, Slot.Table);
  const lastA = getI32(runsA, 1);
  const lastB = getI32(runsB, 1);
  for (let a = getI32(runsA, 0), b = getI32(runsB, 0); a < lastA && b < lastB;) {
    const endA = getI32(spansA, 2 * a + 1);
    const endB = getI32(spansB, 2 * b + 1);
    const region = firstA + getI32(labelsA, a);
    const other = firstB + getI32(labelsB, b);
    // The whole test is seldom true, and without a branch inside it is seldom mispredicted.
    const touch = i32(min(endA, endB) - max(getI32(spansA, 2 * a), getI32(spansB, 2 * b)) >= isSolid);
    if (touch & i32(getI32(table, region * Row.Words + Row.Below) !== other + 1)) link(layer, below, region, other);
    a += i32(endA <= endB);
    b += i32(endA >= endB);
  }
}

function areNear(one: u64, other: u64): u64 {
  return (one & other) | (one & (other >> 1)) | ((one >> 1) & other);
}

/**
 * Whether a pixel that has just become void lies next to one that has just become solid, in a row and the next. Only
 * there can void pass aslant between those rows without also passing straight up.
 */
function swapsPhases(row: usize, rowBelow: usize, rowBytes: usize): bool {
  let found: u64 = 0;
  for (let i: usize = 0; i < rowBytes - 4; i += 7) {
    const here = load<u64>(row + i);
    const under = load<u64>(rowBelow + i);
    const next = load<u64>(row + rowBytes + i);
    const underNext = load<u64>(rowBelow + rowBytes + i);
    found |= areNear(under & ~here, next & ~underNext) | areNear(here & ~under, underNext & ~next);
  }
  return found !== 0;
}

/** Links the layer after `layerBelow` to it. */
export function linkLayer(layerBelow: i32, _seat: i32, layers: usize, nx: i32, ny: i32): void {
  const below = at(layers, layerBelow * Slot.Words);
  const layer = at(below, Slot.Words);
  const rowBytes = bitRowBytes(nx);
  setI32(layer, Slot.LinkCount, 0);
  for (let region = 0; region < getI32(layer, Slot.Regions); region++) setI32(rowOf(layer, region), Row.Below, 0);
  for (let region = 0; region < getI32(below, Slot.Regions); region++) setI32(rowOf(below, region), Row.Above, 0);
  for (let y = 0; y < ny - 1; y++) {
    linkRows(layer, below, 0, y, y);
    linkRows(layer, below, 1, y, y);
    const row = usize(getI32(jobOf(layer, 0), Job.Bits)) + rowBytes * y;
    if (!swapsPhases(row, row - rowBytes * ny, rowBytes)) continue;
    linkRows(layer, below, 0, y, y + 1);
    linkRows(layer, below, 0, y + 1, y);
  }
}
