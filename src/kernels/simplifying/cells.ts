// Divides space into cells that each hold a block of triangles.

import { countOf, vec3 } from '../geometry/lattice.ts';
import type { Progress } from '../support/progress.ts';
import type { Box } from '../values.ts';
import type { Arena } from '../wasm/arena.ts';
import kernels from './thinning.generated.ts';

/** Larger blocks have fewer seams, but a job can be cancelled only between them. */
const BLOCK_TRIANGLES = 20_000;
const SAMPLE_STRIDE = 97;
/** Each of so many runs of triangles has counts of its own, so that threads can share the work. */
const RUNS = 32;

/**
 * Lists a job's triangles by cell. The addresses are of the grid, of where each cell's list starts, and of the lists.
 * The grid shifts with each pass, so that its walls miss the seams that the last one left.
 */
export function cellsOf(arena: Arena, job: number, count: number, { min, max }: Box, pass: number, progress: Progress) {
  const bin = (grid: number, stride: number, { byteOffset }: Int32Array, members: number) =>
    arena.each(
      kernels,
      'binTriangles',
      RUNS,
      [Math.ceil(count / RUNS), count, job, grid, stride, byteOffset, members],
      progress,
    );
  const tally = (side: number, stride: number) => {
    const whole = vec3((axis) => Math.max(1, Math.ceil((max[axis] - min[axis]) / side)));
    const shift = whole.map((cells) => (cells > 1 ? (pass * 0.382) % 1 : 0));
    const density = whole.map((cells, axis) => (cells > 1 ? cells / (max[axis] - min[axis]) : 1));
    const shape = vec3((axis) => Math.ceil(whole[axis] + shift[axis]));
    const origin = min.map((low, axis) => low - shift[axis] / density[axis]);
    const grid = arena.put(Float32Array.of(...origin, 0, ...density, 0, ...shape.map((n) => n - 1), 0, min[2], max[2]));
    const starts = new Int32Array(countOf(shape) + 1);
    const ends = arena.view(Int32Array, arena.zeros(4 * RUNS * countOf(shape)), RUNS * countOf(shape));
    bin(grid, stride, ends, 0);
    let most = 0;
    for (let cell = 0, total = 0; cell < starts.length - 1; starts[++cell] = total) {
      for (let at = cell; at < ends.length; at += starts.length - 1) {
        total += ends[at];
        ends[at] = total - ends[at];
      }
      most = Math.max(most, stride * (total - starts[cell]));
    }
    return { grid, starts, ends, most };
  };
  let side = 1;
  while (side > 1e-6) {
    const { starts, most } = arena.scope(() => tally(side, SAMPLE_STRIDE));
    if (most <= BLOCK_TRIANGLES || starts.length >= count / 128) break;
    side *= Math.max(0.5, Math.min(0.85, Math.cbrt(BLOCK_TRIANGLES / most)));
  }
  const { grid, starts, ends, most } = tally(side, 1);
  const members = arena.allocate(4 * starts[starts.length - 1]);
  bin(grid, 1, ends, members);
  return { count: starts.length - 1, most, addresses: [grid, arena.put(starts), members] as const };
}
