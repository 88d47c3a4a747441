// From what is known of each loop to the range of c in which the pinholes are shut and the pores are open.

import { medianOf } from '../support/sorted.ts';
import { type Diagram, type Evidence, type Range, Role } from '../values.ts';
import { bestTrade, poreDeaths } from './faults.ts';
import { grainOf } from './grain.ts';
import { startOf } from './levels.ts';
import {
  firstOf,
  isWide,
  lastOf,
  longestOf,
  loopEvents,
  type PairTest,
  pairsWhere,
  quietStretches,
  type Stretch,
} from './stretches.ts';

/** Which pairs stand for the surface itself. */
export interface Reading {
  readonly pores: readonly number[];
  /** The pores that the surface is known to have and the diagram lacks. */
  readonly lostPores: number;
  /** The lasting loops that are not the surface's own. */
  readonly bridges: readonly number[];
  readonly cavities: readonly number[];
  /** The level by which the pinholes are shut. */
  readonly shut: number;
  /** Whether the rest is sound enough to give a range. */
  readonly isSound: boolean;
  readonly evidence: Evidence;
}

/** All that can be said for a range of values that may not be distances. */
export const WITHOUT_SOURCE: Evidence = {
  certainty: 'estimate',
  leastFeature: null,
  doubt: { about: 'source', count: 0 },
  pieces: 1,
  cavities: 0,
};

/** Without pores, the first quiet stretch that spans this ratio is taken: a shorter one may lie between two ripples. */
const AMPLE_RATIO = 1.5;

export function membersOf({ dimension }: Diagram, pairs: readonly number[]): PairTest {
  const flags = new Uint8Array(dimension.length);
  for (const pair of pairs) flags[pair] = 1;
  return (pair) => flags[pair] === 1;
}

export function rolesOf(
  { dimension }: Diagram,
  isPore: PairTest,
  isPinhole: PairTest,
  isBridge?: PairTest,
): Uint8Array {
  return dimension.map((k, pair) => {
    if (k !== 1) return k === 0 ? Role.piece : Role.cavity;
    if (isPore(pair)) return Role.pore;
    if (isBridge?.(pair)) return Role.bridge;
    return isPinhole(pair) ? Role.pinhole : Role.noise;
  });
}

export function rangeOf(diagram: Diagram, roles: Uint8Array, status: Range['status'], known: Partial<Range>): Range {
  const deaths = poreDeaths({ diagram, roles });
  const [cMax1, cMax2] = [deaths.at(0) ?? null, deaths.at(-1) ?? null];
  const figures = { pores: deaths.length, cMin: null, cMax1, cMax2, cTouch: null, trade: null, ...known };
  const start = startOf(figures);
  const lasting: number[] = [];
  for (let pair = 0; pair < roles.length; pair++)
    if (diagram.death[pair] > start || roles[pair] === Role.pore) lasting.push(pair);
  return { kind: 'range', diagram, roles, lasting: Uint32Array.from(lasting), status, ...figures };
}

export function withoutCleanRange(diagram: Diagram, roles: Uint8Array, span: Stretch, known: Partial<Range>): Range {
  const pores = known.pores ?? poreDeaths({ diagram, roles }).length;
  const trade = bestTrade({ diagram, roles, pores }, span.from, span.to);
  return rangeOf(diagram, roles, 'no-clean-range', { ...known, trade });
}

/** The stretch on which the pores are the only loops. */
function cleanStretch(diagram: Diagram, { pores, bridges, cavities }: Reading, from: number): Stretch | null {
  const { birth, death } = diagram;
  const isPore = membersOf(diagram, pores);
  const others = loopEvents(diagram, (pair) => death[pair] > from && !isPore(pair));
  if (pores.length > 0) {
    const to = firstOf(death, pores);
    return longestOf(quietStretches(others, { from, to }).filter((quiet) => isWide({ from: quiet.from, to })));
  }
  const end = Math.min(firstOf(birth, bridges), firstOf(death, cavities));
  const quiet = quietStretches(others, { from, to: Infinity }).filter((stretch) => stretch.from < end);
  return quiet.find((stretch) => stretch.to >= AMPLE_RATIO * stretch.from) ?? longestOf(quiet);
}

export function rangeFrom(diagram: Diagram, reading: Reading): Range {
  const { birth, death } = diagram;
  const { pores, lostPores, bridges, cavities, shut, isSound, evidence } = reading;
  const isPore = membersOf(diagram, pores);
  const whole = lastOf(birth, pores, shut);
  const clean = isSound ? cleanStretch(diagram, reading, whole) : null;
  const status = pores.length > 0 ? 'clean' : 'no-pores';
  if (clean) {
    const cSealed = lastOf(birth, cavities);
    return rangeOf(
      diagram,
      rolesOf(diagram, isPore, (pair) => birth[pair] <= clean.from),
      status,
      {
        cMin: clean.from,
        cTouch: clean.to < Infinity ? clean.to : null,
        ...(clean.from < cSealed && cSealed < clean.to && { cSealed }),
        evidence,
      },
    );
  }

  // Where rims all but touch, every wall bridges them. The pinholes shut and the pores stay open all the same.
  const cMin = Math.max(whole, diagram.provenance?.factor ? 0 : grainOf(diagram));
  const isLive: PairTest = (pair) => birth[pair] <= cMin && cMin < death[pair];
  const isToldApart = evidence.doubt?.about !== 'hole sizes' && evidence.doubt?.about !== 'sheet';
  const isBridged = isToldApart && bridges.some(isLive) && isWide({ from: cMin, to: firstOf(death, pores) });
  if (isSound && (isBridged || pores.length === 0)) {
    const roles = rolesOf(diagram, isPore, (pair) => death[pair] <= cMin, isLive);
    return rangeOf(diagram, roles, status, { cMin, cTouch: cMin, evidence });
  }

  const loops = pores.length > 0 ? pores : pairsWhere(diagram, 1);
  const from = loops.length > 0 ? medianOf(Float64Array.from(loops, (pair) => birth[pair]).sort()) : shut;
  // The trade is between holes in the wall and pores. What is born once the wall is whole is neither.
  const isContact = membersOf(diagram, bridges);
  const isPinhole: PairTest = (pair) => birth[pair] <= cMin && !isContact(pair);
  return withoutCleanRange(
    diagram,
    rolesOf(diagram, isPore, isPinhole),
    { from, to: lastOf(death, pores, shut) },
    { pores: pores.length + lostPores, evidence },
  );
}
