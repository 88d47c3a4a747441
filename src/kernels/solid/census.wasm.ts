// The connected parts of one phase of a slab of bits, by runs along x.
// The last bit of every row is void. For the void's parts so is the first, and a row with n solid runs has n + 1 void ones.

import { at, getI32, setI32 } from '../wasm/memory.wasm';
import { join, numberSets, parentOf } from '../wasm/unions.wasm';
import { Job } from './runs-layout';
import { bitRowBytes } from './solid-bits.wasm';

/** The bits of a word at which a run of either phase begins. */
function changesIn(word: u64, before: u64): u64 {
  return word ^ ((word << 1) | (before >> 63));
}

/** Samples less edges plus squares, in what two planes have in common. Their last rows are void. */
function eulerOf(one: usize, other: usize, rowBytes: usize, rows: i32): i32 {
  let sum = 0;
  let hereBefore: u64 = 0;
  let bothBefore: u64 = 0;
  for (let i: usize = 0, end = rowBytes * (rows - 1); i < end; i += 8) {
    const here = load<u64>(one + i) & load<u64>(other + i);
    const both = here & load<u64>(one + i + rowBytes) & load<u64>(other + i + rowBytes);
    sum += i32(popcnt(here & changesIn(here, hereBefore)) - popcnt(both & changesIn(both, bothBefore)));
    hereBefore = here;
    bothBefore = both;
  }
  return sum;
}

/** For a plane after the first: its solid runs, its solid samples, and what it adds to the Euler characteristic. */
export function countPlane(z: i32, _seat: i32, bits: usize, nx: i32, ny: i32, counts: usize): void {
  const rowBytes = bitRowBytes(nx);
  const plane = bits + rowBytes * ny * z;
  let changes = 0;
  let samples = 0;
  for (let row = plane; row < plane + rowBytes * ny; row += rowBytes) {
    for (let x = 0, before: u64 = 0; x < nx; x += 64) {
      const word = load<u64>(row + (x >> 3));
      changes += i32(popcnt(changesIn(word, before)));
      samples += i32(popcnt(word));
      before = word;
    }
  }
  setI32(counts, 3 * z, changes >> 1);
  setI32(counts, 3 * z + 1, samples);
  setI32(
    counts,
    3 * z + 2,
    z ? eulerOf(plane, plane, rowBytes, ny) - eulerOf(plane, plane - rowBytes * ny, rowBytes, ny) : 0,
  );
}

function addCorner(job: usize, a: i32, b: i32): void {
  const count = getI32(job, Job.CornerCount);
  setI32(getI32(job, Job.Corners), 2 * count, a);
  setI32(getI32(job, Job.Corners), 2 * count + 1, b);
  setI32(job, Job.CornerCount, count + 1);
}

/** Joins the runs of a row to those of an earlier one that they touch. */
function joinRows(job: usize, row: i32, earlier: i32): void {
  const firstRuns: usize = getI32(job, Job.FirstRuns);
  const spans: usize = getI32(job, Job.Spans);
  const labels: usize = getI32(job, Job.Labels);
  const reach = getI32(job, Job.Reach);
  const lastA = getI32(firstRuns, row + 1);
  const lastB = getI32(firstRuns, earlier + 1);
  for (let a = getI32(firstRuns, row), b = getI32(firstRuns, earlier); a < lastA && b < lastB;) {
    const endA = getI32(spans, 2 * a + 1);
    const endB = getI32(spans, 2 * b + 1);
    const overlap = min(endA, endB) - max(getI32(spans, 2 * a), getI32(spans, 2 * b));
    const other = parentOf(labels, b);
    if (overlap + reach > 0) {
      if (!getI32(labels, a)) setI32(labels, a, a - other);
      else if (parentOf(labels, a) !== other) join(labels, a, b);
    } else if (overlap === 0 && getI32(job, Job.Corners)) addCorner(job, a, b);
    a += i32(endA <= endB);
    b += i32(endA >= endB);
  }
}

export function labelSlab(slab: i32, _seat: i32, jobs: usize, nx: i32, ny: i32): void {
  const job = at(jobs, slab * Job.Words);
  const isVoid = getI32(job, Job.IsVoid);
  const reach = getI32(job, Job.Reach);
  const firstRuns: usize = getI32(job, Job.FirstRuns);
  const spans: usize = getI32(job, Job.Spans);
  const labels: usize = getI32(job, Job.Labels);
  let ends = 0;
  memory.fill(labels, 0, usize(getI32(job, Job.Runs)) << 2);
  setI32(firstRuns, 0, 0);
  for (let row = 0, y = 0; row < getI32(job, Job.Rows); row++, y = y + 1 < ny ? y + 1 : 0) {
    const bits = usize(getI32(job, Job.Bits)) + bitRowBytes(nx) * row;
    if (isVoid) setI32(spans, ends++, 0);
    for (let x = 0, before: u64 = 0; x < nx; x += 64) {
      const word = load<u64>(bits + (x >> 3));
      for (let changes = changesIn(word, before); changes; changes &= changes - 1)
        setI32(spans, ends++, x + i32(ctz(changes)));
      before = word;
    }
    if (isVoid) setI32(spans, ends++, nx);
    setI32(firstRuns, row + 1, ends >> 1);
    if (y > 0) joinRows(job, row, row - 1);
    if (row < ny) continue;
    for (let near = max(0, y - reach); near <= min(ny - 1, y + reach); near++) joinRows(job, row, row - ny - y + near);
  }
  setI32(job, Job.Parts, numberSets(0, ends >> 1, 0, labels, labels));
}
