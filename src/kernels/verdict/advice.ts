// Why a verdict is in doubt or a range is narrow, and what would help.

import { greatestIn } from '../geometry/coarse-map.ts';
import { longestSide, positionOf } from '../geometry/lattice.ts';
import { medianOf, sortedWhere } from '../support/sorted.ts';
import { figure, listed, placeText } from '../support/text.ts';
import { type CloudSurvey, type Diagram, type Range, Role } from '../values.ts';
import { poreDeaths } from './faults.ts';
import { coarsestStep } from './grain.ts';
import { pairsWhere } from './stretches.ts';

const LATTICE_NAMES = { distance: 'the DUDF grid', control: 'the control grid', sample: 'the sample grid' };
/** A range is comfortable when the pinholes are closed by this share of the level at which pores shut. */
const COMFORT = 0.6;
/** Where the spacing is this many times the usual, the cloud has a sparse patch. */
const SPARSE = 1.6;

export interface FinerLattices {
  readonly names: readonly (keyof typeof LATTICE_NAMES)[];
  readonly size: number;
}

/** The lattices that are coarser than `step`, with the size that would do. */
export function finerLattices({ provenance, box }: Diagram, step: number): FinerLattices {
  const names = (['distance', 'control', 'sample'] as const).filter((name) => (provenance?.steps[name] ?? 0) > step);
  return { names, size: Math.ceil(longestSide(box) / step) + 3 };
}

/** The same in words; null when no lattice is too coarse. */
export function finerGridAdvice(diagram: Diagram, step: number): string | null {
  if (coarsestStep(diagram) <= step) return null;
  const { names, size } = finerLattices(diagram, step);
  const named = names.map((name) => LATTICE_NAMES[name]);
  return `Raise ${listed(named, 'and') || 'the grid'} to a size of ${figure(size)} or more.`;
}

/** The sparse patch that holds the widest pinhole, if one does. */
function gapAdvice({ diagram, roles }: Range, { local, spacing }: CloudSurvey): string | null {
  const { death, deathSample } = diagram;
  const pinholes = pairsWhere(diagram, 1, (pair) => roles[pair] === Role.pinhole);
  if (pinholes.length === 0) return null;
  const sample = deathSample[pinholes.reduce((a, b) => (death[b] > death[a] ? b : a))];
  const there = greatestIn(local, diagram)(sample);
  if (there < SPARSE * spacing) return null;
  return `The cloud has gaps: near ${placeText(positionOf(diagram, sample))} its points are ${figure(there, 2)} mm apart, against ${figure(spacing, 2)} mm in most places. Add points there, or use a mesh.`;
}

function sparseAdvice(range: Range): string {
  const { diagram, roles } = range;
  const deaths = poreDeaths(range);
  const births = sortedWhere(diagram.birth, (pair) => roles[pair] === Role.pinhole);
  const pore = range.status === 'clean' ? deaths[0] : medianOf(deaths);
  // Between evenly spaced points, the last pinhole closes at a little over twice the level at which the typical one opens.
  const pinhole = range.cMin ?? 2.2 * medianOf(births);
  const wanted = (diagram.provenance?.points ?? 0) * (pinhole / (COMFORT * pore)) ** 2;
  if (!(wanted > (diagram.provenance?.points ?? 0)))
    return 'The points are too sparse to show its narrowest holes and gaps. Use a denser cloud, or a mesh.';
  return `The points are too sparse for pores of this size: use about ${figure(Number(wanted.toPrecision(2)))} evenly spaced ones, or a mesh.`;
}

/** Points that fill space scatter as noise does, but then no pores stand out of it. */
function isNoisy({ diagram: { provenance }, evidence }: Range): boolean {
  return provenance?.survey?.kind === 'cloud' && provenance.survey.roughness === 'noise' && !evidence?.isGuess;
}

export function wantsSmoothing(range: Range): boolean {
  const survey = range.diagram.provenance?.survey;
  return isNoisy(range) && survey?.kind === 'cloud' && !survey.isSmoothed && !survey.strays;
}

/** What in a cloud's sampling holds its verdict back. */
export function cloudAdvice(range: Range): string {
  const { diagram, evidence } = range;
  const survey = diagram.provenance?.survey;
  if (survey?.kind !== 'cloud') return sparseAdvice(range);
  if (survey.strays) return 'The likely cause is the stray points.';
  if (evidence?.doubt?.about === 'grid')
    return 'Clip out a smaller part, or set larger sizes if there is memory for them.';
  if (survey.roughness === 'two-sheets')
    return 'The points lie on two sheets that are about as close as the points are, as on both faces of a thin wall. Use a mesh, or a cloud four times as dense.';
  if (isNoisy(range))
    return `The cloud is noisy: its points lie about ${figure(survey.scatter, 2)} mm off the surface, and are ${figure(survey.spacing, 2)} mm apart. More points will not help. ${wantsSmoothing(range) ? 'Set Smooth (smooth) on DUDF, or use' : 'Use'} a less noisy scan, or a mesh.`;
  if (survey.roughness !== null) return sparseAdvice(range);
  if (evidence?.inLines || survey.lines === 'rows')
    return 'The points lie in scan lines, with gaps between them. Scan with closer lines or from a second direction, or use a mesh.';
  if ((evidence?.pieces ?? 1) > 10)
    return `${figure((evidence?.pieces ?? 1) - 1)} stray points or clumps lie off the surface. Put a Remove Outliers node before DUDF.`;
  return gapAdvice(range, survey) ?? sparseAdvice(range);
}
