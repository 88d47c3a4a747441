// Patches leave too few pinholes to tell the sampling by. So the bare points' verdict stands, and is looked for here.

import { nearestIn } from '../geometry/coarse-map.ts';
import type { Diagram, Doubt, PointVerdict } from '../values.ts';
import { distancesOf, grainOf } from './grain.ts';
import { membersOf, type Reading } from './reading.ts';
import { lastOf, pairsWhere } from './stretches.ts';

/** A loop lasts if it outlives its birth, and the grain, by this ratio. */
const LASTING = 1.25;
/** A hole that is still open at this many times the level at which neighbours join is no flaw between two patches. */
const OPEN = 1.5;

export function patchReading(diagram: Diagram, known: PointVerdict): Reading {
  const { death, birthSample, deathSample } = diagram;
  const { born, dies } = distancesOf(diagram);
  const grain = grainOf(diagram);
  const unitAt = nearestIn(known.units, diagram);
  const widthOf = (pair: number) => dies[pair] / unitAt(Math.max(0, deathSample[pair]));
  const isWide = (pair: number) => widthOf(pair) > known.ceiling && dies[pair] > grain;
  const isEarly = (pair: number) => born[pair] <= Math.max(grain, known.along * unitAt(birthSample[pair]));
  const lasts = (pair: number) => dies[pair] > LASTING * Math.max(grain, born[pair]);
  const longestLived = (dimension: number, count: number) =>
    pairsWhere(diagram, dimension)
      .sort((a, b) => dies[b] - born[b] - (dies[a] - born[a]))
      .slice(0, count);

  // Patches bring a hole's rim nearer than its points were, so a pore may now shut as early as a pinhole did.
  const wide = pairsWhere(diagram, 1, (pair) => isEarly(pair) && isWide(pair)).sort((a, b) => born[a] - born[b]);
  const narrow = pairsWhere(diagram, 1, (pair) => isEarly(pair) && !isWide(pair) && lasts(pair));
  narrow.sort((a, b) => widthOf(b) - widthOf(a));
  let doubt: Doubt | null = known.evidence.doubt;
  // Where the points could not tell pinholes from pores, the holes that stayed open are the better estimate.
  const extra = doubt?.about === 'hole sizes' ? narrow.filter((pair) => widthOf(pair) > OPEN * known.along) : [];
  const count = Math.max(known.pores, Math.min(known.pores, wide.length) + extra.length);
  const pores = known.isSound ? wide.concat(narrow).slice(0, count) : longestLived(1, known.pores);
  const isPore = membersOf(diagram, pores);
  const bridges = known.isSound ? pairsWhere(diagram, 1, (pair) => isWide(pair) && lasts(pair) && !isPore(pair)) : [];

  const lostPores = doubt ? 0 : known.pores - pores.length;
  // A spare loop that is born as early as the pores, or within the grain, might as well be one of them.
  const lastBirth = lastOf(born, pores, grain);
  const rivals = bridges.filter((pair) => born[pair] <= lastBirth).length;
  if (lostPores > 0) doubt = { about: 'lost pores', count: lostPores };
  if (pores.length > wide.length) doubt ??= { about: 'hole sizes', count: 0 };
  if (rivals > 0) doubt ??= { about: 'contacts', count: rivals };

  const pinholes = pairsWhere(diagram, 1, (pair) => isEarly(pair) && !isWide(pair) && !isPore(pair));
  const crumbs = pairsWhere(diagram, 0, (pair) => dies[pair] <= grain);
  return {
    pores,
    lostPores,
    bridges,
    cavities: longestLived(2, known.evidence.cavities),
    shut: lastOf(death, [...pinholes, ...crumbs], Math.max(0, diagram.growth.least)),
    isSound: known.isSound && lostPores === 0,
    evidence: doubt ? { ...known.evidence, certainty: 'estimate', leastFeature: null, doubt } : known.evidence,
  };
}
