// The regions of layers, and which of them touch from one layer to the next. Solid is joined by faces, and void by
// edges and corners too. A row's runs are void and solid by turns, from void to void, so one walk along two rows
// meets both phases.

import { changesIn, join, numberParts } from '../solid/run-labels.wasm';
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

function joinToRowBefore(job: usize, before: i32, first: i32, last: i32): void {
  const ends: usize = getI32(job, Slot.Ends);
  const labels: usize = getI32(job, Slot.Labels);
  for (let a = first, b = before; a < last;) {
    const endA = getI32(ends, a);
    const endB = getI32(ends, b);
    const differ = (a - first + b - before) & 1;
    if (!differ) {
      const own = getI32(labels, a);
      const other = getI32(labels, b);
      if (own === a) setI32(labels, a, other);
      else if (own !== other) join(labels, a, b);
    } else if (endA === endB) {
      const isSolid = (a - first) & 1;
      const corner = at(getI32(job, Slot.Corners), 2 * getI32(job, Slot.CornerCount));
      join(labels, a + isSolid, b + 1 - isSolid);
      setI32(corner, 0, a + 1 - isSolid);
      setI32(corner, 1, b + isSolid);
      setI32(job, Slot.CornerCount, getI32(job, Slot.CornerCount) + 1);
    }
    a += i32(endA <= endB);
    b += i32(endA >= endB);
  }
}

/** The void round the part gets the label 0. */
export function labelLayer(layer: i32, _seat: i32, jobs: usize, nx: i32, ny: i32): void {
  const job = at(jobs, layer * Slot.Words);
  const firstRuns: usize = getI32(job, Slot.FirstRuns);
  const ends: usize = getI32(job, Slot.Ends);
  const labels: usize = getI32(job, Slot.Labels);
  let runs = 0;
  for (let y = 0; y < ny; y++) {
    const bits = usize(getI32(job, Slot.Bits)) + bitRowBytes(nx) * y;
    const first = runs;
    setI32(firstRuns, y, first);
    for (let x = 0, before: u32 = 0; x < nx; x += 32) {
      const word = load<u32>(bits + (x >> 3));
      for (let changes = changesIn(word, before); changes; changes &= changes - 1) {
        setI32(labels, runs, runs);
        setI32(ends, runs++, x + ctz(changes));
      }
      before = word;
    }
    setI32(labels, runs, runs);
    setI32(ends, runs++, nx);
    if (y > 0) joinToRowBefore(job, getI32(firstRuns, y - 1), first, runs);
  }
  setI32(firstRuns, ny, runs);
  setI32(job, Slot.Regions, numberParts(labels, runs));
  const corners: usize = getI32(job, Slot.Corners);
  for (let i = 0; i < 2 * getI32(job, Slot.CornerCount); i++) setI32(corners, i, getI32(labels, getI32(corners, i)));
}

function rowOf(job: usize, region: i32): usize {
  return at(getI32(job, Slot.Table), region * Row.Words);
}

/** The table starts as zeros. */
export function measureLayer(layer: i32, _seat: i32, jobs: usize, nx: i32, ny: i32): void {
  const job = at(jobs, layer * Slot.Words);
  const firstRuns: usize = getI32(job, Slot.FirstRuns);
  const ends: usize = getI32(job, Slot.Ends);
  const labels: usize = getI32(job, Slot.Labels);
  for (let y = 0; y < ny; y++) {
    const first = getI32(firstRuns, y);
    for (let run = first, start = 0, last = getI32(firstRuns, y + 1); run < last; start = getI32(ends, run++)) {
      const row = rowOf(job, getI32(labels, run));
      const length = getI32(ends, run) - start;
      setI32(row, Row.Area, getI32(row, Row.Area) + length);
      if (length <= getI32(row, Row.LongestRun)) continue;
      setI32(row, Row.IsSolid, (run - first) & 1);
      setI32(row, Row.LongestRun, length);
      setI32(row, Row.Pixel, y * nx + start + (length >> 1));
    }
  }
}

function link(job: usize, below: usize, region: i32, other: i32): void {
  const upper = rowOf(job, region);
  const lower = rowOf(below, other);
  if (getI32(upper, Row.Below) === other + 1 || getI32(lower, Row.Above) === region + 1) return;
  setI32(upper, Row.Below, other + 1);
  setI32(lower, Row.Above, region + 1);
  const count = getI32(job, Slot.LinkCount);
  setI32(job, Slot.LinkCount, count + 1);
  if (count >= getI32(job, Slot.LinkRoom)) return;
  setI32(getI32(job, Slot.Links), 2 * count, region);
  setI32(getI32(job, Slot.Links), 2 * count + 1, other);
}

function linkRows(job: usize, below: usize, y: i32, yBelow: i32): void {
  const endsA: usize = getI32(job, Slot.Ends);
  const endsB: usize = getI32(below, Slot.Ends);
  const labelsA: usize = getI32(job, Slot.Labels);
  const labelsB: usize = getI32(below, Slot.Labels);
  const firstA = getI32(getI32(job, Slot.FirstRuns), y);
  const firstB = getI32(getI32(below, Slot.FirstRuns), yBelow);
  const lastA = getI32(getI32(job, Slot.FirstRuns), y + 1);
  const table: usize = getI32(job, Slot.Table);
  const onlyVoid = i32(y !== yBelow);
  for (let a = firstA, b = firstB; a < lastA;) {
    const endA = getI32(endsA, a);
    const endB = getI32(endsB, b);
    const isSolid = (a - firstA) & 1;
    const differ = isSolid ^ ((b - firstB) & 1);
    const region = getI32(labelsA, a);
    const other = getI32(labelsB, b);
    // Both tests are seldom true, and without a branch inside them they are seldom mispredicted.
    const isNew = i32(getI32(table, region * Row.Words + Row.Below) !== other + 1);
    if (isNew & ~(differ | (isSolid & onlyVoid))) link(job, below, region, other);
    if (differ & i32(endA === endB)) link(job, below, getI32(labelsA, a + isSolid), getI32(labelsB, b + 1 - isSolid));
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
export function linkLayer(layerBelow: i32, _seat: i32, jobs: usize, nx: i32, ny: i32): void {
  const below = at(jobs, layerBelow * Slot.Words);
  const job = at(below, Slot.Words);
  const rowBytes = bitRowBytes(nx);
  setI32(job, Slot.LinkCount, 0);
  for (let region = 0; region < getI32(job, Slot.Regions); region++) setI32(rowOf(job, region), Row.Below, 0);
  for (let region = 0; region < getI32(below, Slot.Regions); region++) setI32(rowOf(below, region), Row.Above, 0);
  for (let y = 0; y < ny - 1; y++) {
    linkRows(job, below, y, y);
    const row = rowBytes * y;
    if (!swapsPhases(usize(getI32(job, Slot.Bits)) + row, usize(getI32(below, Slot.Bits)) + row, rowBytes)) continue;
    linkRows(job, below, y, y + 1);
    linkRows(job, below, y + 1, y);
  }
}
