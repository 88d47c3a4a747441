// How much of a shape is solid at each level, from evenly scattered places. No lattice enters into it.

import { countOf, sidesOf } from '../geometry/lattice.ts';
import { scatteredIn } from '../geometry/scatter.ts';
import { levelProgram, outlineProgram } from '../implicit/program.ts';
import { PLACES_A_CHUNK, valuesAt } from '../implicit/sample.ts';
import { InputError } from '../support/errors.ts';
import type { Progress } from '../support/progress.ts';
import { seededRandom } from '../support/random.ts';
import type { Implicit } from '../values.ts';

const A_ROUND = 64 * PLACES_A_CHUNK;
const [ENOUGH_INSIDE, MOST_ROUNDS] = [500_000, 32];
const QUANTILES = 1024;

export function surveyShare(field: Implicit, progress: Progress): { quantiles: Float32Array; shapeVolume: number } {
  const sides = sidesOf(field.frame);
  const random = seededRandom(1);
  const side = Math.round(Math.cbrt(A_ROUND));
  const levels = new Float32Array(ENOUGH_INSIDE + A_ROUND);
  let [inside, rounds] = [0, 0];
  for (; inside < ENOUGH_INSIDE && rounds < MOST_ROUNDS; rounds++) {
    const triples = new Float32Array(scatteredIn({ min: [0, 0, 0], max: sides }, side, random));
    const [depths, own] = [outlineProgram, levelProgram].map((program) => valuesAt(field, program, triples));
    for (let i = 0; i < A_ROUND; i++) if (depths[i] <= 0) levels[inside++] = own[i];
    progress(Math.min(1, inside / ENOUGH_INSIDE));
  }
  if (inside < QUANTILES)
    throw new InputError('The shape has next to no volume within its box. Check that it is a closed solid.');
  const sorted = levels.subarray(0, inside).sort();
  return {
    quantiles: Float32Array.from(
      { length: QUANTILES + 1 },
      (_, i) => sorted[Math.round((i * (inside - 1)) / QUANTILES)],
    ),
    shapeVolume: (countOf(sides) * inside) / (rounds * A_ROUND),
  };
}
