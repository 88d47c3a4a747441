// The three rules by which a diagram gives a range.

import { longestSide } from '../geometry/lattice.ts';
import { isInMillimetres, surfaceBoxOf } from '../geometry/meaning.ts';
import { volumeAt } from '../solid/growth.ts';
import { InputError } from '../support/errors.ts';
import { figure } from '../support/text.ts';
import type { Diagram, Range } from '../values.ts';
import { cloudReading } from './cloud-reading.ts';
import { faultsAt } from './faults.ts';
import { meshReading } from './mesh-reading.ts';
import { membersOf, rangeFrom, rangeOf, rolesOf, WITHOUT_SOURCE, withoutCleanRange } from './reading.ts';
import { significanceOf } from './significance.ts';
import { solidRange } from './solid-range.ts';
import { lastOf, longestQuiet, loopEvents, type PairTest, pairsWhere } from './stretches.ts';
import { wardSplit } from './ward-split.ts';
import { wardThreshold } from './ward.ts';

const always: PairTest = () => true;

/** A sheet keeps its area, dV/dc, as it thickens. A porous solid has lost most of it when its last loop shuts. */
function keepsItsArea(diagram: Diagram, c: number): boolean {
  const span = c - Math.min(0, diagram.growth.least);
  const volume = volumeAt(diagram, c);
  const area = (volumeAt(diagram, c + span / 4) - volume) / (span / 4);
  return volume > 0 && area >= (0.75 * volume) / span;
}

/** The values of a bare grid need not be distances, so all that speaks for a loop is how long it lives. */
function bareRange(diagram: Diagram): Range {
  const evidence = WITHOUT_SOURCE;
  const reading = { pores: [], lostPores: 0, bridges: [], cavities: [], isSound: true, evidence };
  if (!diagram.dimension.includes(1))
    return rangeFrom(diagram, { ...reading, shut: Math.max(0, diagram.growth.least) });
  // Ward's linkage returns two clusters even when all the loops are pinholes, as the ripples of a distance would be.
  const asDistance = cloudReading(diagram);
  if (asDistance.pores.length === 0 && keepsItsArea(diagram, asDistance.shut))
    return rangeFrom(diagram, { ...asDistance, evidence });
  const { isLong, span, clean } = wardSplit(diagram);
  if (!clean) return withoutCleanRange(diagram, rolesOf(diagram, isLong, always), span, { evidence });
  const pores = pairsWhere(diagram, 1, (pair) => isLong(pair) && diagram.birth[pair] <= clean.from);
  return rangeFrom(diagram, { ...reading, pores, shut: clean.from });
}

/** The pores are told by what the surface knows of itself, and cMin starts a stretch on which no other loop lives. */
export function verifiedRange(diagram: Diagram): Range {
  if (!isInMillimetres(diagram)) return bareRange(diagram);
  const { survey, signed } = diagram.provenance ?? {};
  if (signed) return solidRange(diagram, survey?.kind === 'mesh' ? survey : undefined);
  return rangeFrom(diagram, survey?.kind === 'mesh' ? meshReading(diagram, survey) : cloudReading(diagram, survey));
}

/** Another rule's range is as sure as the verified one where it has the same pores, and no other loop at its start. */
function checkedAgainst({ pores, cMax1, evidence }: Range, range: Range): Range {
  if (!evidence) return range;
  const leaks = range.cMin === null ? 0 : faultsAt(range, range.cMin).betti[1] - range.pores;
  if (range.pores === pores && leaks === 0 && (range.cMax1 ?? 0) <= (cMax1 ?? Infinity)) return { ...range, evidence };
  const doubt = { about: 'rule', count: pores } as const;
  return { ...range, evidence: { ...evidence, certainty: 'estimate', leastFeature: null, doubt } };
}

/** The paper's two rounds, the second on the diagram scaled so that the surface's longest side is 1. */
export function paperRange(diagram: Diagram): Range {
  const verified = verifiedRange(diagram);
  if (verified.status === 'no-pores' || !diagram.dimension.includes(1)) return verified;
  const { isLong, span, clean } = wardSplit(diagram);
  if (clean) {
    const scale = longestSide(surfaceBoxOf(diagram));
    const short = pairsWhere(diagram, 1, (pair) => !isLong(pair));
    const [births, deaths] = [diagram.birth, diagram.death].map((values) =>
      Float64Array.from(short, (pair) => values[pair] / scale),
    );
    const significance = significanceOf(births, deaths);
    const threshold = wardThreshold(significance.toSorted());
    const pinholes = short.filter((_, i) => significance[i] >= threshold);
    const cMin = lastOf(diagram.death, pinholes, span.from);
    const roles = rolesOf(diagram, isLong, membersOf(diagram, pinholes));
    const range = rangeOf(diagram, roles, 'clean', { cMin, cTouch: Math.max(cMin, clean.to) });
    if (range.cMax1 !== null && cMin < range.cMax1) return checkedAgainst(verified, range);
  }
  return checkedAgainst(verified, withoutCleanRange(diagram, rolesOf(diagram, isLong, always), span, {}));
}

/** The user's own thresholds, or else the verified ones. The pores are the loops that are open all the way between. */
export function manualRange(diagram: Diagram, givenMin: number | null, givenMax: number | null): Range {
  const verified = verifiedRange(diagram);
  const [cMin, cMax1] = [givenMin ?? verified.cMin, givenMax ?? verified.cMax1];
  if (cMin === null || cMax1 === null) {
    throw new InputError(
      `The diagram gives no ${cMin === null ? 'lower' : 'upper'} threshold of its own. Enter both cMin and cMax.`,
    );
  }
  if (cMin >= cMax1)
    throw new InputError(`cMin (${figure(cMin)}) must be below cMax (${figure(cMax1)}). Change one of them.`);
  const isEarly: PairTest = (pair) => diagram.birth[pair] <= cMin;
  const isPore: PairTest = (pair) => isEarly(pair) && diagram.death[pair] >= cMax1;
  const span = { from: cMin, to: cMax1 };
  const clean = longestQuiet(
    loopEvents(diagram, (pair) => !isPore(pair)),
    span,
  );
  const range = clean
    ? rangeOf(diagram, rolesOf(diagram, isPore, isEarly), 'clean', { cMin, cMax1, cTouch: clean.to })
    : withoutCleanRange(diagram, rolesOf(diagram, isPore, always), span, { cMin, cMax1 });
  return checkedAgainst(verified, range);
}
