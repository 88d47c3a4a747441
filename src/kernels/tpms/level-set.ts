import { evaluateAt } from '../formula/evaluate.ts';
import { latticeOver, stepsOf } from '../geometry/lattice.ts';
import { part, type Progress } from '../support/progress.ts';
import type { Grid } from '../values.ts';
import { type Block, gridOfBlock, latticeOfBlock, meshOfBlock } from './block.ts';
import { gradientsAt } from './project.ts';

const SLOPE_SAMPLES = 20_000;

/** The mean of |∇g| on the surface. It does not depend on the size of the field's own grid. */
function meanSlope(block: Block, progress: Progress): number {
  const lattice = latticeOfBlock(block, null);
  const { positions } = meshOfBlock(block, lattice, progress);
  const count = Math.min(SLOPE_SAMPLES, positions.length / 3);
  const vertexOf = (i: number) => Math.floor((i * positions.length) / 3 / count);
  const chosen = Float64Array.from(
    { length: 3 * count },
    (_, at) => positions[3 * vertexOf(Math.floor(at / 3)) + (at % 3)],
  );
  const values = evaluateAt(block.formula, block, chosen);
  const gradients = gradientsAt(block.formula, block, chosen, values, stepsOf(lattice)[0] / 1000);
  const slopes = values.map((_, i) => Math.hypot(...gradients.subarray(3 * i, 3 * i + 3))).filter((slope) => slope > 0);
  // A formula that only jumps across zero has no slope to go by.
  return slopes.length > 0 ? slopes.reduce((a, b) => a + b) / slopes.length : block.scale;
}

/** The field |g| / slope over a block. Its solid f ≤ c is the sheet |g| ≤ slope · c, cut off at the block's faces. */
export function levelSetField(block: Block, size: number, progress: Progress): { grid: Grid; slope: number } {
  const slope = meanSlope(block, part(progress, 0, 0.3));
  const grid = gridOfBlock(block, latticeOver(block.box, size), part(progress, 0.3, 1));
  const { values } = grid;
  for (let i = 0; i < values.length; i++) values[i] = Math.abs(values[i]) / slope;
  const provenance = { surfaceBox: block.box, points: null, steps: { sample: Math.max(...stepsOf(grid)) } };
  return { grid: { ...grid, provenance }, slope };
}
