import { sizeParam } from '../common-params.ts';

/** For a node that works on a grid, and samples a spline if it is given one. */
export const samplesParam = sizeParam(
  'Samples',
  200,
  'Nodes along the longest side at which a spline is sampled. A grid is taken as it is.',
);
