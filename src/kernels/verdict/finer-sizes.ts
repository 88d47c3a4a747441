// The sizes at which a verdict that the grids hold back could be reached.

import { countOf, domainAround, longestSide, sidesOf, USUAL_MARGIN } from '../geometry/lattice.ts';
import { surfaceBoxOf } from '../geometry/meaning.ts';
import { medianOf } from '../support/sorted.ts';
import type { Range } from '../values.ts';
import { faultsAt, poreDeaths } from './faults.ts';
import { coarsestStep, grainOf, hidesDetail } from './grain.ts';
import { preferredLevel } from './preferred.ts';
import { pairsWhere } from './stretches.ts';

export interface Sizes {
  readonly grid: number;
  readonly control: number;
  readonly samples: number;
  readonly margin: number;
}

/** The samples of a first try, and the most there may be: a run with those stays within `BUDGET`. */
const [FIRST_TRY, MOST_SAMPLES] = [32e6, 100e6];
export const BUDGET = '3 GB';
const FEW_PORES = 20;
const MOST_SIZE = 2048;
/** The paper's proportions, in which each lattice blurs the field about as much as the next. */
export const [CONTROLS_A_NODE, SAMPLES_A_NODE] = [1.28, 2];
/** A grid shows all that a cloud holds from about this step, in spacings. */
const FULL_STEP = 0.55;
/** A step must shrink by this factor to be worth another run. */
const LEAST_GAIN = 1.3;

function isUnsettled(range: Range): boolean {
  return range.status === 'no-clean-range' || range.evidence?.certainty === 'estimate';
}

/** Whether the solid is not yet a mesh's own. Brief cavities are no sign of it: in a wedge they come at any size. */
function differsFromMesh(range: Range): boolean {
  const { diagram, evidence, pores } = range;
  const c = preferredLevel(range);
  const [pieces, loops, cavities] = faultsAt(range, c).betti;
  const lasting = pairsWhere(
    diagram,
    2,
    (pair) => diagram.birth[pair] <= c && diagram.death[pair] > c + grainOf(diagram),
  );
  return (
    pieces !== evidence?.pieces || loops !== pores || cavities < evidence.cavities || lasting.length > evidence.cavities
  );
}

/** The distance grid's step that is called for, and the sample counts to try for it in turn. */
function needOf(range: Range, isHeld: boolean): { step: number; tries: number[] } | null {
  const { provenance } = range.diagram;
  const survey = provenance?.survey;
  if (provenance?.steps.distance === undefined || range.evidence?.doubt?.about === 'rule') return null;
  if (survey?.kind === 'cloud') {
    if (survey.strays) return null;
    const step = FULL_STEP * survey.spacing;
    const isBlurred = survey.isSmoothed || survey.roughness === 'noise' || survey.roughness === 'two-sheets';
    if (isUnsettled(range) && !isBlurred) return { step, tries: [isHeld ? FIRST_TRY : MOST_SAMPLES] };
    return hidesDetail(range.diagram, survey) ? { step, tries: [FIRST_TRY] } : null;
  }
  if (!survey && !(provenance.signed && provenance.points !== null)) return null;
  // A scan's pores come in all sizes, and each finer grid wins back only some. A lattice's are lost and won together.
  const lost = range.evidence?.doubt?.about === 'lost pores' ? range.evidence.doubt.count : 0;
  if (lost > FEW_PORES && lost < range.pores / 4) return { step: 0, tries: [FIRST_TRY] };
  // Nothing tells how narrow the gap or the hole is that the grid has lost.
  return isUnsettled(range) || differsFromMesh(range) ? { step: 0, tries: [FIRST_TRY, MOST_SAMPLES] } : null;
}

/** The diagram does not depend on the margin, which has only to hold the thickest wall that keeps the pores. */
function marginFor(range: Range, c: number): number {
  const side = longestSide(surfaceBoxOf(range.diagram));
  const deaths = poreDeaths(range);
  // The first pore of a doubtful count may be none.
  const pore = isUnsettled(range) ? medianOf(deaths) : deaths[0];
  const thickest = deaths.length > 0 ? pore : range.pores > 0 ? 0 : side / 20;
  return Math.min(
    USUAL_MARGIN,
    Math.ceil((1000 * (Math.max(thickest, c) + coarsestStep(range.diagram))) / side) / 1000,
  );
}

/**
 * Null when the grids are not what holds the verdict back, or the budget allows none much finer. `c` is a level to leave
 * room for. A cloud that `isHeld` needs only its count, since its wall is repaired, and so gets fewer samples.
 */
export function finerSizes(range: Range, c = 0, isHeld = false): Sizes | null {
  const need = needOf(range, isHeld);
  const surfaceBox = range.diagram.provenance?.surfaceBox;
  if (!need || !surfaceBox) return null;
  const margin = marginFor(range, c);
  const domain = domainAround(surfaceBox, margin);
  const [side, volume] = [longestSide(domain), countOf(sidesOf(domain))];
  for (const samples of need.tries) {
    const step = Math.max(need.step, SAMPLES_A_NODE * Math.cbrt(volume / samples), (SAMPLES_A_NODE * side) / MOST_SIZE);
    if (LEAST_GAIN * step > coarsestStep(range.diagram)) continue;
    const grid = Math.floor(side / step);
    return { grid, control: Math.round(CONTROLS_A_NODE * grid), samples: SAMPLES_A_NODE * grid, margin };
  }
  return null;
}

export function sizesText({ grid, control, samples, margin }: Sizes): string {
  return `grid ${grid}, control ${control}, samples ${samples} and margin ${margin}`;
}
