// What the slicer and the mesher share: which samples are solid, and where a vertex may lie between two of them.

import { stepsOf } from '../geometry/lattice.ts';
import { isDistance } from '../geometry/meaning.ts';
import { InputError } from '../support/errors.ts';
import { figure } from '../support/text.ts';
import type { Grid, Lattice, Vec3 } from '../values.ts';

const LEAST_FLOAT32 = 2 ** -149;

/** The greatest float32 that is at most `value`. */
function floorToFloat32(value: number): number {
  const rounded = Float32Array.of(value);
  if (rounded[0] <= value) return rounded[0];
  if (rounded[0] === 0) return -LEAST_FLOAT32;
  new Int32Array(rounded.buffer)[0] -= Math.sign(rounded[0]);
  return rounded[0];
}

interface Levelled {
  readonly values: Float32Array;
  readonly level: number;
}

/** Float32 samples and a float32 level, such that a sample is at most the level exactly where f ≤ c. */
export function levelled({ values, precise }: Pick<Grid, 'values' | 'precise'>, c: number): Levelled {
  if (!precise) return { values, level: floorToFloat32(c) };
  const above = new Float32Array(precise.length);
  for (let i = 0; i < above.length; i++) {
    above[i] = precise[i] > c ? Math.max(precise[i] - c, LEAST_FLOAT32) : precise[i] - c;
  }
  return { values: above, level: 0 };
}

/**
 * How far a vertex stays from both ends of its lattice edge, as a fraction of the edge. It is several float32
 * spacings across the whole lattice, so vertices stay apart in a file even where samples equal the level.
 */
export function clearanceOn(shape: Vec3): number {
  return Math.min(1 / 4, Math.max(2 ** -8, Math.max(...shape) * 2 ** -20));
}

/** How much the field changes over a step: measured on the solid's surface, unless the field is a distance. */
export function stepInValues(grid: Grid, c: number): number {
  const step = Math.max(...stepsOf(grid));
  if (isDistance(grid)) return step;
  const { values, shape } = grid;
  const [nx, area] = [shape[0], shape[0] * shape[1]];
  let [sum, count] = [0, 0];
  for (let i = 0; i + area < values.length; i++) {
    if (i % nx === nx - 1 || values[i] <= c === values[i + 1] <= c) continue;
    sum += Math.hypot(values[i + 1] - values[i], values[i + nx] - values[i], values[i + area] - values[i]);
    count++;
  }
  return count > 0 ? sum / count : step;
}

/** Refuses a lattice that has no volume. */
export function checkSolid({ shape, box }: Lattice): void {
  if (shape.every((nodes, axis) => nodes > 1 && box.max[axis] > box.min[axis])) return;
  throw new InputError(
    `The grid is flat (${shape.join(' × ')} samples), so it holds no solid. Give at least two samples along each axis.`,
  );
}

/** The refusal of a level at which no sample is solid. */
export function emptySheet(c: number, setting: string): InputError {
  return new InputError(
    `The sheet is empty: no sample of the field is at or below c = ${figure(c)}. Raise c, or the ${setting}.`,
  );
}
