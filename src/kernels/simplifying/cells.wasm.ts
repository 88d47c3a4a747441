// A grid of cells, each of which makes a block: the triangles whose boxes meet it.

import { at, getI32, setI32 } from '../wasm/memory.wasm';
import { Mark } from './layout';
import { open, recordOf, triangles, vertices } from './original.wasm';
import { minus } from './vectors.wasm';

let origin = f32x4.splat(0);
let density = f32x4.splat(0);
let lastCell = i32x4.splat(0);
let cell = i32x4.splat(0);
let floor: f32 = 0;
let ceiling: f32 = 0;

/** A grid is three vectors: its origin, its cells to a unit of length, and its last cell; then two bounds on z. */
export function enterCell(grid: usize, index: i32): void {
  origin = v128.load(grid);
  density = v128.load(grid, 16);
  lastCell = i32x4.trunc_sat_f32x4_s(v128.load(grid, 32));
  floor = load<f32>(grid, 48);
  ceiling = load<f32>(grid, 52);
  const row = index / cellsAlong(0);
  cell = i32x4(index % cellsAlong(0), row % cellsAlong(1), row / cellsAlong(1), 0);
}

function cellsAlong(axis: i32): i32 {
  return 1 + (axis ? i32x4.extract_lane(lastCell, 1) : i32x4.extract_lane(lastCell, 0));
}

function cellOf(place: v128): v128 {
  const index = i32x4.trunc_sat_f32x4_s(f32x4.mul(minus(place, origin), density));
  return i32x4.max_s(i32x4.splat(0), i32x4.min_s(index, lastCell));
}

export function isInCell(place: v128): bool {
  const z = f32x4.extract_lane(place, 2);
  return i32x4.all_true(i32x4.eq(cellOf(place), cell)) && z > floor && z < ceiling;
}

function cornerPlace(triangle: i32, corner: i32): v128 {
  return v128.load(recordOf(vertices, getI32(triangles, 4 * triangle + corner)));
}

/** Counts every `stride`th triangle in the chunk's own `ends` of its cells, and lists it there if `members` is given. */
export function binTriangles(
  chunk: i32,
  _seat: i32,
  span: i32,
  count: i32,
  job: usize,
  grid: usize,
  stride: i32,
  ends: usize,
  members: usize,
): void {
  open(job);
  enterCell(grid, 0);
  ends = at(ends, chunk * cellsAlong(0) * cellsAlong(1) * (i32x4.extract_lane(lastCell, 2) + 1));
  for (let t = chunk * span, end = min(count, t + span); t < end; t += stride) {
    const from = cellOf(f32x4.pmin(f32x4.pmin(cornerPlace(t, 0), cornerPlace(t, 1)), cornerPlace(t, 2)));
    const to = cellOf(f32x4.pmax(f32x4.pmax(cornerPlace(t, 0), cornerPlace(t, 1)), cornerPlace(t, 2)));
    for (let z = i32x4.extract_lane(from, 2); z <= i32x4.extract_lane(to, 2); z++) {
      for (let y = i32x4.extract_lane(from, 1); y <= i32x4.extract_lane(to, 1); y++) {
        for (let x = i32x4.extract_lane(from, 0); x <= i32x4.extract_lane(to, 0); x++) {
          const index = (z * cellsAlong(1) + y) * cellsAlong(0) + x;
          if (members) setI32(members, getI32(ends, index), t);
          setI32(ends, index, getI32(ends, index) + 1);
        }
      }
    }
  }
}

/** Closes the gaps that dead triangles leave, and returns how many live. */
export function compact(list: usize, count: i32): i32 {
  let living = 0;
  for (let t = 0; t < count; t++) {
    const triangle = v128.load(at(list, 4 * t));
    v128.store(at(list, 4 * living), triangle);
    living += i32(!(i32x4.extract_lane(triangle, 3) & Mark.Dead));
  }
  return living;
}
