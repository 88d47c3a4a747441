// How much of an outline is solid, from evenly scattered places. No lattice enters into it.

import { sidesOf, volumeOf } from '../geometry/lattice.ts';
import { scatteredIn } from '../geometry/scatter.ts';
import { InputError } from '../support/errors.ts';
import type { Progress } from '../support/progress.ts';
import { seededRandom } from '../support/random.ts';
import type { Implicit } from '../values.ts';
import { levelProgram, outlineProgram, type ProgramFor, solidProgram } from './program.ts';
import { PLACES_A_CHUNK, valuesAt } from './sample.ts';

const A_ROUND = 64 * PLACES_A_CHUNK;
const [ENOUGH_INSIDE, ENOUGH_SOLID, MOST_ROUNDS] = [500_000, 60_000, 32];
const QUANTILES = 1024;

/** Shows `visit` a program's value at each place in the outline, until it has had enough. They are the same each time. */
function scatter(
  field: Implicit,
  program: ProgramFor,
  visit: (value: number) => void,
  progress: Progress,
  hasEnough = () => true,
): { inside: number; shapeVolume: number } {
  const [box, random] = [{ min: [0, 0, 0], max: sidesOf(field.frame) } as const, seededRandom(1)];
  let [inside, rounds] = [0, 0];
  for (; (inside < ENOUGH_INSIDE || !hasEnough()) && rounds < MOST_ROUNDS; rounds++) {
    const triples = new Float32Array(scatteredIn(box, Math.round(Math.cbrt(A_ROUND)), random));
    const [depths, own] = [outlineProgram, program].map((one) => valuesAt(field, one, triples));
    for (let i = 0; i < A_ROUND; i++) {
      if (depths[i] > 0) continue;
      visit(own[i]);
      inside++;
    }
    progress(Math.min(1, inside / ENOUGH_INSIDE));
  }
  if (inside < QUANTILES)
    throw new InputError('The shape has next to no volume within its box. Check that it is a closed solid.');
  return { inside, shapeVolume: (volumeOf(box) * inside) / (rounds * A_ROUND) };
}

export function outlineVolumeOf(field: Implicit, progress: Progress): number {
  return scatter(field, outlineProgram, () => {}, progress).shapeVolume;
}

/** The levels at which evenly spaced shares of the outline are solid, crumbs and all. */
export function surveyShare(field: Implicit, progress: Progress): { quantiles: Float32Array; shapeVolume: number } {
  const levels = new Float32Array(ENOUGH_INSIDE + A_ROUND);
  let count = 0;
  const { inside, shapeVolume } = scatter(field, levelProgram, (level) => void (levels[count++] = level), progress);
  const sorted = levels.subarray(0, inside).sort();
  const quantile = (_: unknown, i: number) => sorted[Math.round((i * (inside - 1)) / QUANTILES)];
  return { quantiles: Float32Array.from({ length: QUANTILES + 1 }, quantile), shapeVolume };
}

/** The volume of the solid at c, as it was settled. */
export function solidVolumeOf(field: Implicit, c: number, progress: Progress): number {
  let solid = 0;
  const tally = (value: number) => void (solid += Number(value <= 0));
  const { inside, shapeVolume } = scatter(field, solidProgram(c), tally, progress, () => solid >= ENOUGH_SOLID);
  return ((field.provenance.shapeVolume ?? shapeVolume) * solid) / inside;
}
