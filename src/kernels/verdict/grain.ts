// What the lattices that a field has passed through let it show.

import { nearestIn } from '../geometry/coarse-map.ts';
import { stepsOf } from '../geometry/lattice.ts';
import type { CloudSurvey, Diagram } from '../values.ts';

/** The coarsest spacing that the field has passed through. */
export function coarsestStep(diagram: Diagram): number {
  return Math.max(...stepsOf(diagram), ...Object.values(diagram.provenance?.steps ?? {}));
}

/**
 * The distance below which the grids make holes of their own. A wall has none on the sample grid once it is a cell's
 * diagonal thick, at √3/2 steps, and the fit lifts the field's valley by up to half of its own step.
 */
export function grainOf(diagram: Diagram): number {
  return Math.max(0.6 * coarsestStep(diagram), ...stepsOf(diagram));
}

/** From this step on, in spacings, a grid may lose holes and gaps that the points show beyond doubt. */
const FAIR_STEP = 1.25;

export function hidesDetail(diagram: Diagram, { spacing }: CloudSurvey): boolean {
  return coarsestStep(diagram) > FAIR_STEP * spacing;
}

/** A line can pass √2 times as far from the nodes as a sheet, and so joins up later. */
export const LINE_LAG = Math.SQRT2;

/** The births and deaths as distances from the surface. They differ from the levels only in a graded field. */
export function distancesOf(diagram: Diagram): { born: Float64Array; dies: Float64Array } {
  const { birth, death, birthSample, deathSample, provenance } = diagram;
  if (!provenance?.factor) return { born: birth, dies: death };
  const factorAt = nearestIn(provenance.factor, diagram);
  return {
    born: birth.map((level, pair) => level * factorAt(birthSample[pair])),
    dies: death.map((level, pair) => level * factorAt(Math.max(0, deathSample[pair]))),
  };
}
