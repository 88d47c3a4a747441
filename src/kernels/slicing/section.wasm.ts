// A field on a horizontal plane, less its level, as three separable passes.
// A tap is the index of the first of four neighbouring controls (i32), then 12 spare bytes, then their four weights.
// An implicit field has a program in place of controls, and its taps are plain coordinates.

import { evaluateRow } from '../implicit/program.wasm';
import { at, getF32, getI32 } from '../wasm/memory.wasm';

function tapAt(taps: usize, index: i32): usize {
  return taps + (usize(index) << 5);
}

/** `out` = the tap's blend of four rows of `count` values less `level`, out of `rowCount` rows `stride` apart. */
function blendRows(rows: usize, rowCount: i32, stride: i32, tap: usize, level: f32, count: i32, out: usize): void {
  const first = getI32(tap, 0);
  const a = at(rows, first * stride);
  const b = at(rows, min(first + 1, rowCount - 1) * stride);
  const c = at(rows, min(first + 2, rowCount - 1) * stride);
  const d = at(rows, min(first + 3, rowCount - 1) * stride);
  const wa = v128.load32_splat(tap, 16);
  const wb = v128.load32_splat(tap, 20);
  const wc = v128.load32_splat(tap, 24);
  const wd = v128.load32_splat(tap, 28);
  const levels = f32x4.splat(level);
  for (let i: usize = 0, end = usize(count) << 2; i < end; i += 16) {
    const low = f32x4.add(weigh(a + i, levels, wa), weigh(b + i, levels, wb));
    v128.store(out + i, f32x4.add(low, f32x4.add(weigh(c + i, levels, wc), weigh(d + i, levels, wd))));
  }
}

// The level comes off before the weights go on, so that a plateau at the level stays exactly on it.
function weigh(values: usize, levels: v128, weight: v128): v128 {
  return f32x4.mul(f32x4.sub(v128.load(values), levels), weight);
}

function weighed(row: usize, tap: usize): v128 {
  return f32x4.mul(v128.load(at(row, getI32(tap, 0))), v128.load(tap, 16));
}

function pairSums(a: v128, b: v128): v128 {
  return f32x4.add(v128.shuffle<f32>(a, b, 0, 2, 4, 6), v128.shuffle<f32>(a, b, 1, 3, 5, 7));
}

/** `out` = a row of controls at each of `count` taps, which are padded to a multiple of four. */
function spreadRow(row: usize, taps: usize, count: i32, out: usize): void {
  const end = at(out, count);
  for (; out < end; out += 16, taps += 128) {
    const low = pairSums(weighed(row, taps), weighed(row, taps + 32));
    v128.store(out, pairSums(low, pairSums(weighed(row, taps + 64), weighed(row, taps + 96))));
  }
}

/** What `prepareSection` and `sectionRow` work from. `sectionLayout` in slicing/section.ts writes it. */
enum Slot {
  Controls,
  ControlsX,
  ControlsY,
  ControlsZ,
  TapsX,
  TapsY,
  TapsZ,
  Columns,
  Rows,
  Scratch,
  ScratchBytes,
  Level,
  Program,
  IsTransposed,
  RowsAlongZ,
}

export function columnsOf(layout: usize): i32 {
  return getI32(layout, Slot.Columns);
}

export function rowsOf(layout: usize): i32 {
  return getI32(layout, Slot.Rows);
}

function spreadStride(layout: usize): i32 {
  return (columnsOf(layout) + 3) & ~3;
}

/** Does the passes along z and x for one layer, and returns what `sectionRow` needs. */
export function prepareSection(layout: usize, layer: i32, seat: i32): usize {
  const controlsX = getI32(layout, Slot.ControlsX);
  const controlsY = getI32(layout, Slot.ControlsY);
  const planeSize = controlsX * controlsY;
  const spread = usize(getI32(layout, Slot.Scratch)) + usize(seat) * usize(getI32(layout, Slot.ScratchBytes));
  if (getI32(layout, Slot.Program)) {
    store<f32>(spread, getF32(getI32(layout, Slot.TapsZ), layer));
    return spread;
  }
  const plane = at(spread, controlsY * spreadStride(layout));
  const tap = tapAt(getI32(layout, Slot.TapsZ), layer);
  const level = load<f32>(at(layout, Slot.Level));
  blendRows(getI32(layout, Slot.Controls), getI32(layout, Slot.ControlsZ), planeSize, tap, level, planeSize, plane);
  // The last taps of a row read past its end with weight 0, so what lies there must be finite.
  v128.store(at(plane, planeSize), f32x4.splat(0));
  for (let y = 0; y < controlsY; y++) {
    const out = at(spread, y * spreadStride(layout));
    spreadRow(at(plane, y * controlsX), getI32(layout, Slot.TapsX), columnsOf(layout), out);
  }
  return spread;
}

/** Writes one row of the section, and up to three values past its end. */
export function sectionRow(layout: usize, prepared: usize, row: i32, out: usize): void {
  const program = getI32(layout, Slot.Program);
  if (program) {
    const axis = getI32(layout, Slot.IsTransposed);
    const ofRow = getF32(getI32(layout, Slot.TapsY), row);
    const rowsAlongZ = getI32(layout, Slot.RowsAlongZ) !== 0;
    evaluateRow(
      program,
      prepared + 64,
      axis,
      getI32(layout, Slot.TapsX),
      columnsOf(layout),
      rowsAlongZ ? load<f32>(prepared) : ofRow,
      rowsAlongZ ? ofRow : load<f32>(prepared),
      out,
    );
    return;
  }
  const tap = tapAt(getI32(layout, Slot.TapsY), row);
  blendRows(prepared, getI32(layout, Slot.ControlsY), spreadStride(layout), tap, 0, columnsOf(layout), out);
}
