// Patches leave too few pinholes to tell the sampling by. So the bare points' verdict stands, and is looked for here.
import { nearestIn } from '../survey/coarse-map.ts';
import type { Diagram, Doubt, PointVerdict } from '../values.ts';
import { distancesOf, grainOf } from './grain.ts';
import type { Reading } from './reading.ts';
import { lastOf, pairsWhere } from './stretches.ts';

export function patchReading(diagram: Diagram, known: PointVerdict): Reading {
  const { death, birthSample, deathSample } = diagram;
  const { born, dies } = distancesOf(diagram);
  const grain = grainOf(diagram);
  const unitAt = nearestIn(known.units, diagram);
  const isWide = (pair: number) => dies[pair] > Math.max(grain, known.ceiling * unitAt(Math.max(0, deathSample[pair])));
  const isEarly = (pair: number) => born[pair] <= Math.max(grain, known.along * unitAt(birthSample[pair]));
  const byBirth = (a: number, b: number) => born[a] - born[b];
  const byLife = (a: number, b: number) => dies[b] - born[b] - dies[a] + born[a];

  const isGuess = !known.isSound;
  const wide = pairsWhere(diagram, 1, isWide);
  const early = isGuess ? pairsWhere(diagram, 1).sort(byLife) : wide.filter(isEarly).sort(byBirth);
  const pores = early.slice(0, known.pores);
  const isPore = new Set(pores);
  const bridges = isGuess ? [] : wide.filter((pair) => !isPore.has(pair) && dies[pair] > 1.25 * born[pair]);
  const cavities = pairsWhere(diagram, 2).sort(byLife).slice(0, known.evidence.cavities);

  const lostPores = known.evidence.doubt ? 0 : known.pores - pores.length;
  // A spare loop that is born as early as the pores might as well be one of them.
  const lastBirth = lastOf(born, pores, grain / 2);
  const rivals = bridges.filter((pair) => born[pair] <= lastBirth).length;
  let doubt: Doubt | null = known.evidence.doubt;
  if (lostPores > 0) doubt = { about: 'lost pores', count: lostPores };
  else if (!doubt && rivals > 0) doubt = { about: 'contacts', count: rivals };

  const pinholes = pairsWhere(diagram, 1, (pair) => isEarly(pair) && !isWide(pair) && !isPore.has(pair));
  const crumbs = pairsWhere(diagram, 0, (pair) => dies[pair] <= grain);
  return {
    pores,
    lostPores,
    bridges,
    cavities,
    shut: lastOf(death, [...pinholes, ...crumbs], Math.max(0, diagram.growth.least)),
    isSound: known.isSound && lostPores === 0,
    evidence: doubt ? { ...known.evidence, certainty: 'estimate', leastFeature: null, doubt } : known.evidence,
  };
}
