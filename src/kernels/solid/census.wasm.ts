// The connected parts of a slab of bits, by runs along x: the solid's by faces, the void's by edges and corners too.
// The first and last bit of every row are void, so a row with n solid runs has n + 1 void ones.

import { at, getI32, setI32 } from '../wasm/memory.wasm';
import { changesIn, join, numberParts } from './run-labels.wasm';
import { bitRowBytes } from './solid-bits.wasm';

/** What `labelSlab` works on. census.ts writes it. */
enum Slot {
  Bits,
  Rows,
  IsVoid,
  /** For each row, its first run. */
  FirstRuns,
  /** For each run, its first sample and the one after its last. */
  Spans,
  /** For each run, its part. */
  Labels,
  /** Written last: the number of parts. */
  Parts,
  Words,
}

/** Samples less edges plus squares, in what two planes have in common. */
function eulerOf(one: usize, other: usize, rowBytes: usize, rows: i32): i32 {
  let sum = 0;
  for (let i: usize = 0, end = rowBytes * (rows - 1); i < end; i += 4) {
    const here = load<u64>(one + i) & load<u64>(other + i);
    const both = here & load<u64>(one + i + rowBytes) & load<u64>(other + i + rowBytes);
    sum += i32(popcnt(u32(here & ~(here >> 1)))) - i32(popcnt(u32(both & ~(both >> 1))));
  }
  return sum;
}

/** For a plane after the first: its solid runs, its solid samples, and what it adds to the Euler characteristic. */
export function countPlane(z: i32, _seat: i32, bits: usize, nx: i32, ny: i32, counts: usize): void {
  const rowBytes = bitRowBytes(nx);
  const plane = bits + rowBytes * ny * z;
  let changes = 0;
  let samples = 0;
  for (let i = plane, before: u32 = 0; i < plane + rowBytes * ny; before = load<u32>(i), i += 4) {
    changes += popcnt(changesIn(load<u32>(i), before));
    samples += popcnt(load<u32>(i));
  }
  setI32(counts, 3 * z, changes >> 1);
  setI32(counts, 3 * z + 1, samples);
  setI32(
    counts,
    3 * z + 2,
    z ? eulerOf(plane, plane, rowBytes, ny) - eulerOf(plane, plane - rowBytes * ny, rowBytes, ny) : 0,
  );
}

/** Joins the runs of a row to those of an earlier one that come within `reach` of them. */
function joinRows(firstRuns: usize, row: i32, earlier: i32, spans: usize, labels: usize, reach: i32): void {
  const lastA = getI32(firstRuns, row + 1);
  const lastB = getI32(firstRuns, earlier + 1);
  for (let a = getI32(firstRuns, row), b = getI32(firstRuns, earlier); a < lastA && b < lastB;) {
    const endA = getI32(spans, 2 * a + 1);
    const endB = getI32(spans, 2 * b + 1);
    const touch = i32(getI32(spans, 2 * a) < endB + reach) & i32(getI32(spans, 2 * b) < endA + reach);
    if (touch & i32(getI32(labels, a) !== getI32(labels, b))) join(labels, a, b);
    a += i32(endA < endB);
    b += i32(endA >= endB);
  }
}

export function labelSlab(slab: i32, _seat: i32, jobs: usize, nx: i32, ny: i32): void {
  const job = at(jobs, slab * Slot.Words);
  const rowBytes = bitRowBytes(nx);
  const reach = getI32(job, Slot.IsVoid);
  const firstRuns: usize = getI32(job, Slot.FirstRuns);
  const spans: usize = getI32(job, Slot.Spans);
  const labels: usize = getI32(job, Slot.Labels);
  let ends = 0;
  setI32(firstRuns, 0, 0);
  for (let row = 0; row < getI32(job, Slot.Rows); row++) {
    const bits = usize(getI32(job, Slot.Bits)) + rowBytes * row;
    if (reach) setI32(spans, ends++, 0);
    for (let x = 0, before: u32 = 0; x < nx; x += 32) {
      const word = load<u32>(bits + (x >> 3));
      for (let changes = changesIn(word, before); changes; changes &= changes - 1)
        setI32(spans, ends++, x + ctz(changes));
      before = word;
    }
    if (reach) setI32(spans, ends++, nx);
    setI32(firstRuns, row + 1, ends >> 1);
    for (let run = getI32(firstRuns, row); run < ends >> 1; run++) setI32(labels, run, run);
    const y = row % ny;
    if (y > 0) joinRows(firstRuns, row, row - 1, spans, labels, reach);
    if (row < ny) continue;
    for (let near = max(0, y - reach); near <= min(ny - 1, y + reach); near++)
      joinRows(firstRuns, row, row - ny - y + near, spans, labels, reach);
  }
  setI32(job, Slot.Parts, numberParts(labels, ends >> 1));
}
