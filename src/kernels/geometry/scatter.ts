import type { Box } from '../values.ts';
import { sidesOf } from './lattice.ts';

/** x, y, z of one random place in each of side³ cells of a box: even, yet never in step with a lattice. */
export function scatteredIn(box: Box, side: number, random: () => number): Float64Array {
  const [places, sides] = [new Float64Array(3 * side ** 3), sidesOf(box)];
  for (let at = 0, i = 0; at < places.length; i++) {
    for (let axis = 0, cell = i; axis < 3; axis++, cell = (cell / side) | 0)
      places[at++] = box.min[axis] + (((cell % side) + random()) / side) * sides[axis];
  }
  return places;
}
