import { part, type Progress } from '../../support/progress.ts';
import { type Convergence, worstOf } from '../solver/system.ts';
import { countSpanning, type Spans } from '../voxels/spans.ts';
import type { Voxels } from '../voxels/voxels.ts';

/** A property of one grid of voxels. */
export interface Solution {
  readonly matrix: number[][];
  readonly convergence: Convergence;
  /** Of the phase that carries it. */
  readonly spans: Spans;
}

export function zeros(size: number): number[][] {
  return Array.from({ length: size }, () => Array.from({ length: size }, () => 0));
}

/** The solution where no piece spans any of some axes, and otherwise null. */
export function nothingAlong(spans: Spans, axes: readonly number[], size: number): Solution | null {
  if (axes.some((axis) => countSpanning(spans, 1 << axis) > 0)) return null;
  return { matrix: zeros(size), convergence: worstOf([]), spans };
}

/**
 * A 3 × 3 property along some axes, from a solver that takes those that it can drive at once: all of a cell's, and one
 * at a time of a finite sample's, whose open faces differ. The rest of the matrix is 0.
 */
export function alongAxes(
  { isPeriodic }: Voxels,
  spans: Spans,
  axes: readonly number[],
  progress: Progress,
  solve: (axes: readonly number[], progress: Progress) => Convergence & { matrix: number[][] },
): Solution {
  const open = axes.filter((axis) => countSpanning(spans, 1 << axis) > 0);
  const groups = isPeriodic && open.length > 0 ? [open] : open.map((axis) => [axis]);
  const matrix = zeros(3);
  const solves = groups.map((group, turn) => {
    const solved = solve(group, part(progress, turn / groups.length, (turn + 1) / groups.length));
    group.forEach((i, a) => group.forEach((j, b) => (matrix[i][j] = (solved.matrix[a][b] + solved.matrix[b][a]) / 2)));
    return solved;
  });
  return { matrix, convergence: worstOf(solves), spans };
}
