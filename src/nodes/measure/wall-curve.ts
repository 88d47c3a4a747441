import { representativeOf } from '../../kernels/filling/inner-range.ts';
import { stepsOf } from '../../kernels/geometry/lattice.ts';
import { sampledGrid } from '../../kernels/implicit/sample.ts';
import { wallCurveOf } from '../../kernels/measures/wall.ts';
import { gridOf } from '../../kernels/spline/sample.ts';
import { part } from '../../kernels/support/progress.ts';
import type { Range } from '../../kernels/values.ts';
import { startOf } from '../../kernels/verdict/levels.ts';
import { defineNode, port } from '../../runtime/node.ts';
import { fieldIn, rangeIn, rangedInputs } from '../solid-ports.ts';

const ROWS = 17;

/** From where pinholes have closed and the wall spans two grid steps, to where the last pore shuts. */
function levelsOf(range: Range): Float64Array {
  const { cMin, cMax2, diagram } = range;
  const from = Math.max(cMin ?? startOf(range) / 2, ...stepsOf(diagram));
  const to = Math.max(1.5 * from, cMax2 ?? 3 * from);
  // Closer together at first, where the thinnest places grow fastest.
  return Float64Array.from({ length: ROWS }, (_, row) => from + (to - from) * (row / (ROWS - 1)) ** 2);
}

export const wallCurve = defineNode({
  type: 'wall-curve',
  version: 1,
  title: 'Wall against c',
  category: 'Measure',
  help: "The mean and least measured wall at each c of a range. Linked to Optimize c, it lets that aim at the real wall, and hold the printer's least wall where the sheet is thinnest.",
  inputs: rangedInputs,
  outputs: { table: port(['table'], 'The columns c, mean and least.') },
  params: {},
  run(inputs, _, context) {
    const [field, range, sampling] = [fieldIn(inputs), rangeIn(inputs, context), part(context.progress, 0, 0.05)];
    const { shape, construction } = range.diagram;
    const isWhole = field.kind !== 'implicit' || (range.part?.isWhole ?? true);
    if (!isWhole)
      context.warn('The part is too large to measure whole, so this curve is that of representative cells.');
    const grid = isWhole
      ? gridOf(field, Math.max(...shape), sampling)
      : sampledGrid(representativeOf(field), undefined, sampling);
    const c = levelsOf(range);
    const curve = wallCurveOf(grid, c, construction, part(context.progress, 0.05, 1));
    const columns = Object.entries({ c, ...curve }).map(([name, values]) => ({ name, unit: 'mm', values }));
    return { table: { kind: 'table', columns, plot: 'line' } };
  },
});
