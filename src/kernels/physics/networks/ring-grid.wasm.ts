// The networks of ring-grid.ts, a layer of cells at a time. A cell's six slots lead toward −x, +x, −y and so
// on. A face belongs to the cell after it. Numbers count from 1 in `numbers`, where 0 is none, and from 0 elsewhere.

import { getF32, getI32, setF32, setI32 } from '../../wasm/memory.wasm';
import { LOADED, OFFSETS_BYTES, OPEN } from './layout';

function stateOf(states: usize, cell: i32): i32 {
  return load<u8>(states + cell);
}

function setOffsets(offsets: usize, axis: i32, i: i32, count: i32, stride: i32): void {
  setI32(offsets, 2 * axis, stride * (i > 0 ? -1 : count - 1));
  setI32(offsets, 2 * axis + 1, stride * (i < count - 1 ? 1 : 1 - count));
}

/**
 * Counts a layer's loaded cells, or with `kinds` 3 the faces that can carry flow. Given `numbers`, it numbers them and lists
 * their cells. Every other cell of a row comes first, so that a sweep does not wait for the value it has just written.
 */
export function numberLayer(
  z: i32,
  seat: i32,
  nx: i32,
  ny: i32,
  nz: i32,
  states: usize,
  scratch: usize,
  kinds: i32,
  firsts: usize,
  numbers: usize,
  cells: usize,
): void {
  const offsets = scratch + OFFSETS_BYTES * seat;
  let count = getI32(firsts, z);
  setOffsets(offsets, 2, z, nz, nx * ny);
  for (let half = 0; half < 2 * ny; half++) {
    const y = half >> 1;
    setOffsets(offsets, 1, y, ny, nx);
    for (let x = (half + y + z) & 1; x < nx; x += 2) {
      const cell = x + nx * (y + ny * z);
      const state = stateOf(states, cell);
      setI32(offsets, 0, x > 0 ? -1 : nx - 1);
      for (let kind = 0; state && kind < kinds; kind++) {
        const before = kinds === 3 ? stateOf(states, cell + getI32(offsets, 2 * kind)) : state;
        if (!before || !((before | state) & LOADED)) continue;
        if (numbers) {
          setI32(cells, count, cell);
          setI32(numbers, kinds * cell + kind, count + 1);
        }
        count++;
      }
    }
  }
  if (!numbers) setI32(firsts, z, count);
}

/**
 * Seven-point conduction. An open end is held half a step away. `lanesOf` has the lane that each axis drives, or −1. Gives
 * what a unit gradient brings into each cell, and counts for each layer and axis the faces of cells that it crosses.
 */
export function linkCells(
  z: i32,
  seat: i32,
  nx: i32,
  ny: i32,
  nz: i32,
  states: usize,
  scratch: usize,
  slopes: usize,
  lanesOf: usize,
  lanes: i32,
  numbers: usize,
  targets: usize,
  grounds: usize,
  inflows: usize,
  crossed: usize,
): void {
  const offsets = scratch + OFFSETS_BYTES * seat;
  setOffsets(offsets, 2, z, nz, nx * ny);
  for (let y = 0, cell = nx * ny * z; y < ny; y++) {
    setOffsets(offsets, 1, y, ny, nx);
    for (let x = 0; x < nx; x++, cell++) {
      const node = getI32(numbers, cell) - 1;
      if (node < 0) continue;
      setOffsets(offsets, 0, x, nx, 1);
      for (let slot = 0; slot < 6; slot++) {
        const next = cell + getI32(offsets, slot);
        const slope = getF32(slopes, slot >> 1);
        const lane = getI32(lanesOf, slot >> 1);
        setI32(targets, 6 * node + slot, getI32(numbers, next) ? getI32(numbers, next) - 1 : node);
        if (stateOf(states, next) === OPEN) setF32(grounds, node, getF32(grounds, node) + 2 * slope * slope);
        if (lane < 0 || !stateOf(states, next) || !((stateOf(states, cell) >> lane) & 1)) continue;
        setF32(inflows, lanes * node + lane, getF32(inflows, lanes * node + lane) + (slot & 1 ? slope : -slope));
        setI32(crossed, 4 * z + lane, getI32(crossed, 4 * z + lane) + 1);
      }
    }
  }
}

/** Minus the Laplacian of the velocity, which is 0 on walls and has no slope across an open end. */
export function linkFaces(
  z: i32,
  seat: i32,
  nx: i32,
  ny: i32,
  nz: i32,
  states: usize,
  scratch: usize,
  weights: usize,
  numbers: usize,
  targets: usize,
  grounds: usize,
): void {
  const offsets = scratch + OFFSETS_BYTES * seat;
  setOffsets(offsets, 2, z, nz, nx * ny);
  for (let y = 0, cell = nx * ny * z; y < ny; y++) {
    setOffsets(offsets, 1, y, ny, nx);
    for (let x = 0; x < nx; x++, cell++) {
      setOffsets(offsets, 0, x, nx, 1);
      for (let axis = 0; axis < 3; axis++) {
        const face = getI32(numbers, 3 * cell + axis) - 1;
        const before = cell + getI32(offsets, 2 * axis);
        for (let slot = 0; face >= 0 && slot < 6; slot++) {
          const offset = getI32(offsets, slot);
          const next = getI32(numbers, 3 * (cell + offset) + axis) - 1;
          // The cell that lies on the way to the next face, or the two on either side of that face.
          const isAlong = slot >> 1 === axis;
          const first = stateOf(states, isAlong ? (slot & 1 ? cell : before) : cell + offset);
          const second = isAlong ? first : stateOf(states, before + offset);
          const isOpen = (first & second) === OPEN;
          setI32(targets, 6 * face + slot, isOpen || next < 0 ? face : next);
          if (isOpen || next >= 0) continue;
          // A face within the solid is a whole step away, but the wall is then at half that.
          const nearness: f32 = isAlong || (first | second) & LOADED ? 1 : 2;
          setF32(grounds, face, getF32(grounds, face) + nearness * getF32(weights, slot >> 1));
        }
      }
    }
  }
}

/** The places in a vector of each cell's velocities and each face's pressures, with `zero` for none, and the force on faces. */
export function linkPressures(
  z: i32,
  seat: i32,
  nx: i32,
  ny: i32,
  nz: i32,
  states: usize,
  scratch: usize,
  lanesOf: usize,
  lanes: i32,
  cellNumbers: usize,
  faceNumbers: usize,
  zero: i32,
  faces: usize,
  sides: usize,
  axes: usize,
  force: usize,
): void {
  const offsets = scratch + OFFSETS_BYTES * seat;
  setOffsets(offsets, 2, z, nz, nx * ny);
  for (let y = 0, cell = nx * ny * z; y < ny; y++) {
    setOffsets(offsets, 1, y, ny, nx);
    for (let x = 0; x < nx; x++, cell++) {
      if (!stateOf(states, cell)) continue;
      setOffsets(offsets, 0, x, nx, 1);
      const own = getI32(cellNumbers, cell);
      for (let axis = 0; axis < 3; axis++) {
        const face = getI32(faceNumbers, 3 * cell + axis) - 1;
        if (own) {
          const after = getI32(faceNumbers, 3 * (cell + getI32(offsets, 2 * axis + 1)) + axis) - 1;
          setI32(faces, 6 * (own - 1) + 2 * axis, face < 0 ? zero : face);
          setI32(faces, 6 * (own - 1) + 2 * axis + 1, after < 0 ? zero : after);
        }
        if (face < 0) continue;
        const before = cell + getI32(offsets, 2 * axis);
        const lane = getI32(lanesOf, axis);
        setI32(sides, 2 * face, zero + getI32(cellNumbers, before));
        setI32(sides, 2 * face + 1, zero + own);
        store<u8>(axes + face, axis);
        if (lane >= 0)
          setF32(force, lanes * face + lane, f32(((stateOf(states, cell) | stateOf(states, before)) >> lane) & 1));
      }
    }
  }
}

/** Links each cell through its faces, each of which conducts as its `speeds` say, or at least as it would alone. */
export function linkDarcy(
  chunk: i32,
  _seat: i32,
  grain: i32,
  count: i32,
  zero: i32,
  faces: usize,
  sides: usize,
  axisWeights: usize,
  lanes: i32,
  speeds: usize,
  leastSpeeds: usize,
  starts: usize,
  targets: usize,
  weights: usize,
  grounds: usize,
): void {
  for (let cell = chunk * grain, end = min(cell + grain, count); cell < end; cell++) {
    setI32(starts, cell + 1, 6 * cell + 6);
    for (let slot = 0; slot < 6; slot++) {
      const face = getI32(faces, 6 * cell + slot);
      setI32(targets, 6 * cell + slot, cell);
      if (face === zero) continue;
      const weight = max(getF32(speeds, lanes * face), getF32(leastSpeeds, face)) * getF32(axisWeights, slot >> 1);
      const other = getI32(sides, 2 * face + (slot & 1)) - zero - 1;
      if (other < 0) setF32(grounds, cell, getF32(grounds, cell) + weight);
      else setI32(targets, 6 * cell + slot, other);
      setF32(weights, 6 * cell + slot, weight);
    }
  }
}
