// What someone should know of a range before they trust it.

import { longestSide } from '../geometry/lattice.ts';
import { medianOf } from '../support/sorted.ts';
import { counted, figure, placeText } from '../support/text.ts';
import type { Doubt, Range } from '../values.ts';
import { cloudAdvice, finerGridAdvice, wantsSmoothing } from './advice.ts';
import { poreDeaths } from './faults.ts';
import { leastFeatureText, verdictOf } from './findings.ts';
import { BUDGET, finerSizes, type Sizes, sizesText } from './finer-sizes.ts';
import { coarsestStep, grainOf } from './grain.ts';

export interface VerdictWarning {
  readonly text: string;
  /** The settings that answer it. */
  readonly remedy?: Sizes | 'solid' | 'smooth' | 'outliers';
}

/** From this share of cMax1 on, cMin leaves too narrow a range. */
const NARROW = 0.8;

function doubtText(range: Range, { about, count }: Doubt): string {
  const isMesh = range.diagram.provenance?.points === null;
  switch (about) {
    case 'lost pores':
      return `The surface has ${counted(range.pores, 'pore')}, but this grid keeps ${count < range.pores ? `only ${figure(range.pores - count)}` : 'none'} open.`;
    case 'pieces':
      return `${counted(count + 1, 'piece')} of the mesh touch or cross, so its own loops are not all the part's.`;
    case 'contacts':
      return isMesh
        ? "The grid cannot tell the loops where rims or walls touch from the mesh's own, so the range is an estimate."
        : `The pore count is an estimate: ${counted(count, 'loop')} may run along a narrow neck, or across a gap between rims.`;
    case 'hole sizes':
      return 'The pore count is an estimate: the narrowest pores are too close in size to the widest pinholes.';
    case 'sheet':
      return 'The pore count is an estimate: the points do not form a single smooth sheet.';
    case 'smoothing':
      return 'The pore count is an estimate: smoothing can part a neck that is under three points wide.';
    case 'grid':
      return 'The pore count is an estimate: pores may be too fine for this grid to show.';
    case 'source':
      return 'The pore count is an estimate: the field does not record a surface that it could be checked against.';
    case 'rule':
      return `This range is not verified: the verified rule finds ${counted(count, 'pore')}, and other thresholds.`;
  }
}

function tradeText(range: Range): string | null {
  const { trade, pores, evidence } = range;
  if (!trade) return null;
  const of = `${evidence?.doubt && !verdictOf(range).isCounted ? 'an estimated ' : ''}${counted(pores, 'pore')}`;
  const closes = pores > 0 ? ` and closes ${trade.poresClosed > 0 ? figure(trade.poresClosed) : 'none'} of ${of}` : '';
  return `The best trade is a wall of ${figure(2 * trade.c)} mm, which leaves ${counted(trade.pinholesLeft, 'pinhole')}${closes}.`;
}

/** The cause and the remedy, where finer grids are not to be had or would not help. */
function adviceFor(range: Range): string | null {
  const { diagram, evidence } = range;
  const { provenance } = diagram;
  const about = evidence?.doubt?.about;
  if (!provenance || about === 'rule' || about === 'source' || about === 'smoothing') return null;
  if (provenance.points !== null && !provenance.signed) return cloudAdvice(range);
  if (!provenance.survey)
    return finerGridAdvice(diagram, Math.min(coarsestStep(diagram) / 2, medianOf(poreDeaths(range)) / 2.5 || Infinity));
  if (about === 'pieces') return 'Join them by a Boolean union in a mesh editor.';
  const narrow = `narrower than about ${figure(2 * grainOf(diagram), 2)} mm`;
  return about === 'lost pores'
    ? `The lost pores are ${narrow}. Fill them if they are flaws, smooth a scan (prepare-scan.smooth), or clip out a smaller part for finer grids.`
    : `The gaps are ${narrow}, and grids much finer than these would need over ${BUDGET}. Widen them in the model if they must stay open.`;
}

function rangeWarning(range: Range): VerdictWarning | null {
  const { cMin, cMax1, evidence, diagram } = range;
  const { bridges, pinholesLeft, status, solid } = verdictOf(range);
  const isNarrow = !solid && diagram.provenance?.points && cMin !== null && cMax1 !== null && cMin > NARROW * cMax1;
  const findings = [
    range.trade && 'There is no clean range.',
    evidence?.doubt && doubtText(range, evidence.doubt),
    tradeText(range),
    bridges > 0 &&
      `Rims lie so close that every wall joins them, in ${counted(bridges, 'loop')} that ${bridges > 1 ? 'are not pores' : 'is not a pore'}.`,
    status === 'clean' && pinholesLeft && `At its cMin it leaves ${counted(pinholesLeft, 'pinhole')} open.`,
  ].filter(Boolean);
  if (findings.length === 0 && isNarrow) findings.push('The safe range is narrow.');
  const sizes = finerSizes(range);
  if (sizes) {
    const cause =
      findings.length > 0
        ? 'The grid may be too coarse.'
        : diagram.provenance?.points === null
          ? "The grid is too coarse to keep all of the mesh's pieces and cavities apart."
          : 'The grid is coarser than the points, and may hide small holes or gaps that they show.';
    return { text: [...findings, cause, `Try ${sizesText(sizes)}.`].join(' '), remedy: sizes };
  }
  if (findings.length === 0) return null;
  return {
    text: [...findings, adviceFor(range) ?? []].flat().join(' '),
    ...(wantsSmoothing(range) && { remedy: 'smooth' }),
  };
}

function strayWarning({ diagram: { provenance } }: Range): VerdictWarning | null {
  const strays = provenance?.survey?.kind === 'cloud' && provenance.survey.strays;
  if (!strays) return null;
  const { count, place, coreSide } = strays;
  const which = place.every((coordinate) => coordinate === 0)
    ? `${counted(count, 'point')} at the origin, where scanners put beams that had no return,`
    : `${counted(count, 'stray point')}, ${count > 1 ? 'the farthest ' : ''}at ${placeText(place)},`;
  const [verb, them] = count > 1 ? ['stretch', 'them'] : ['stretches', 'it'];
  return {
    text: `${which} ${verb} the cloud from ${figure(coreSide, 3)} to ${figure(longestSide(provenance.surfaceBox), 3)} mm, and the grid with it. Delete ${them}, or put a Remove Outliers node before DUDF.`,
    remedy: 'outliers',
  };
}

function shellWarning({ diagram: { provenance }, evidence }: Range): VerdictWarning | null {
  if (!provenance?.survey || provenance.signed || !evidence) return null;
  const { survey } = provenance;
  const isClosed =
    survey.kind === 'mesh' ? survey.closed : evidence.cavities > 0 && evidence.cavities <= evidence.pieces;
  const text =
    'The surface is closed, so its sheet is a hollow shell. To thicken or thin the solid itself, use --solid, or set Distance to Signed on DUDF.';
  return isClosed ? { text, remedy: 'solid' } : null;
}

function noPoresWarning(range: Range): VerdictWarning | null {
  const { status, certainty, leastFeature, solid } = verdictOf(range);
  if (status !== 'no-pores' || certainty === 'estimate' || solid) return null;
  const unless = leastFeature === null ? '' : `, or none wider than ${leastFeatureText(leastFeature)}`;
  return { text: `This surface has no pores${unless}. The wall has a lower limit and no upper one.` };
}

export function verdictWarnings(range: Range): VerdictWarning[] {
  return [strayWarning, rangeWarning, noPoresWarning, shellWarning].flatMap((warning) => warning(range) ?? []);
}
