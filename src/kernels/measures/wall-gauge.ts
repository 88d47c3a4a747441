import { stepsOf } from '../geometry/lattice.ts';
import type { Progress } from '../support/progress.ts';
import type { Grid } from '../values.ts';
import { withArena } from '../wasm/arena.ts';
import kernel from './wall-gauge.generated.ts';

const SPAN = 2048;
const PHI = (1 + Math.sqrt(5)) / 2;
/** The ten axes of a dodecahedron, as unit vectors of four lanes: they weigh every direction alike. */
const AXES = Float32Array.from(
  [1, -1]
    .flatMap((sign) => [
      [0, sign * PHI, 1 / PHI],
      [1 / PHI, 0, sign * PHI],
      [sign * PHI, 1 / PHI, 0],
      [1, sign, 1],
      [1, sign, -1],
    ])
    .flatMap((axis) => [...axis, 0]),
  (component) => component / Math.sqrt(3),
);

/**
 * For x, y, z triples on the surface at the first level: the thickness of the wall behind each, at every level.
 * It is negative on a rim or a cut face, where the wall ends, and NaN where the wall's normal was not found.
 */
export function thicknessesAt(
  grid: Grid,
  positions: Float64Array,
  levels: ArrayLike<number>,
  progress: Progress,
): Float32Array[] {
  const count = positions.length / 3;
  const step = Math.min(...stepsOf(grid));
  const [dx, dy, dz] = stepsOf(grid).map((own) => own / step);
  let floor = 0;
  for (let i = 0; i < grid.values.length; i++) if (grid.values[i] < floor) floor = grid.values[i];
  return withArena((arena) => {
    const points = arena.view(Float32Array, arena.allocate(12 * count), 3 * count);
    for (let at = 0; at < points.length; at++) points[at] = (positions[at] - grid.box.min[at % 3]) / step;
    const out = arena.allocate(4 * count * levels.length);
    const queries = [SPAN, count, points.byteOffset, arena.put(Float32Array.from(levels)), levels.length, out] as const;
    const field = [arena.put(grid.values), floor, ...grid.shape, dx, dy, dz] as const;
    arena.each(kernel, 'measureSpan', Math.ceil(count / SPAN), [...queries, arena.put(AXES), ...field], progress);
    return Array.from(levels, (_, row) =>
      arena.view(Float32Array, out + 4 * count * row, count).map((steps) => steps * step),
    );
  });
}
