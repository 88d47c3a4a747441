import { evaluateOn } from '../formula/evaluate.ts';
import type { Formula } from '../formula/parse.ts';
import { nearestIn } from '../geometry/coarse-map.ts';
import { countOf, latticeOver, positionOf } from '../geometry/lattice.ts';
import { surfaceBoxOf } from '../geometry/meaning.ts';
import { InputError } from '../support/errors.ts';
import type { Progress } from '../support/progress.ts';
import { figure, placeText } from '../support/text.ts';
import type { CoarseMap, Grid } from '../values.ts';

const LEAST_FACTOR = 1e-3;
const MAP_SIZE = 40;

/** The factors, times those of an earlier grading, so that the verdict can turn levels back into distances. */
function coarseMapOf(factors: CoarseMap, earlier: CoarseMap | undefined): CoarseMap {
  const lattice = latticeOver(factors.box, MAP_SIZE);
  const [own, before] = [nearestIn(factors, lattice), earlier ? nearestIn(earlier, lattice) : () => 1];
  return { ...lattice, values: new Float32Array(countOf(lattice.shape)).map((_, node) => own(node) * before(node)) };
}

/** The field f / factor, whose solid at c is f ≤ factor · c, with the least and the greatest factor. */
export function graded(grid: Grid, factor: Formula, progress: Progress): { grid: Grid; factors: [number, number] } {
  const { shape, box, provenance } = grid;
  const values = evaluateOn(factor, { box: surfaceBoxOf(grid), scale: 1 }, grid, progress);
  const coarse = provenance && coarseMapOf({ shape, box, values }, provenance.factor);
  let [least, greatest] = [Infinity, 0];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < LEAST_FACTOR) {
      throw new InputError(
        `The factor is ${figure(values[i])} near ${placeText(positionOf(grid, i))} mm, which leaves no wall. Keep it above ${LEAST_FACTOR} everywhere.`,
      );
    }
    if (values[i] < least) least = values[i];
    if (values[i] > greatest) greatest = values[i];
    values[i] = grid.values[i] / values[i];
  }
  return {
    grid: {
      kind: 'grid',
      shape,
      box,
      values,
      ...(provenance && { provenance: { ...provenance, ...(coarse && { factor: coarse }) } }),
    },
    factors: [least, greatest],
  };
}
