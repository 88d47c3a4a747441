import { countOf, longestSide, stepsOf } from '../geometry/lattice.ts';
import { type Progress, silent } from '../support/progress.ts';
import type { Lattice } from '../values.ts';
import { withArena } from '../wasm/arena.ts';
import distance from './point-distance.generated.ts';

const STACK_BUDGET = 2 ** 31;

/** For each set of four lanes, the byte shuffle that packs those lanes to the front. */
function lanePicks(): Uint8Array {
  const picks = new Uint8Array(256);
  for (let lanes = 0; lanes < 16; lanes++) {
    const bytes = Array.from({ length: 16 }, (_, byte) => byte).filter((byte) => lanes & (1 << (byte >> 2)));
    picks.set(bytes, 16 * lanes);
  }
  return picks;
}

/** The distance from each node of a lattice to the nearest of some points, exact to float32. */
export function distanceToPoints(positions: Float64Array, lattice: Lattice, progress: Progress = silent): Float32Array {
  const { shape, box } = lattice;
  const count = positions.length / 3;
  const padded = Math.ceil(count / 4) * 4;
  const scale = longestSide(box);
  return withArena((arena) => {
    const points = arena.allocate(12 * padded);
    for (let axis = 0; axis < 3; axis++) {
      const column = arena.view(Float32Array, points + 4 * padded * axis, padded);
      const origin = box.min[axis];
      for (let i = 0; i < count; i++) column[i] = (positions[3 * i + axis] - origin) / scale;
      column.fill(column[0], count);
    }
    const field = arena.allocate(4 * countOf(shape));
    // Every block starts from the whole cloud, so there are few of them: about four a side.
    const side = Math.min(64, 4 * Math.ceil(Math.max(...shape) / 16));
    const blocks = shape.reduce((product, nodes) => product * Math.ceil(nodes / side), 1);
    const stackBytes = 24 * padded + 2 ** 22;
    const seats = Math.max(1, Math.min(arena.seats, Math.floor(STACK_BUDGET / stackBytes)));
    const [picks, stacks] = [arena.put(lanePicks()), arena.allocate(seats * stackBytes)];
    const [dx, dy, dz] = stepsOf(lattice).map((step) => step / scale);
    arena.each(
      distance,
      'measureBlock',
      blocks,
      [side, points, padded, picks, stacks, stackBytes, field, ...shape, dx, dy, dz, scale],
      progress,
      seats,
    );
    return arena.view(Float32Array, field, countOf(shape)).slice();
  });
}
