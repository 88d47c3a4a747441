// A mesh has no pinholes and knows its own Betti numbers, so all that is left is to find its loops in the diagram.

import type { Diagram, Doubt, MeshSurvey } from '../values.ts';
import { coarsestStep, distancesOf, grainOf, LINE_LAG } from './grain.ts';
import { membersOf, type Reading } from './reading.ts';
import { firstOf, lastOf, pairsWhere } from './stretches.ts';

/** In the wedge between walls that meet, the grid's own holes outlast its grain by up to this factor. */
const WEDGE = 1.5;

/** The `count` pairs that are most surely the mesh's own, and the rest of those that live at the grain. */
function ownPairs(diagram: Diagram, dimension: number, count: number, latestBirth: number): [number[], number[]] {
  const { born, dies } = distancesOf(diagram);
  const grain = grainOf(diagram);
  const isBrief = (pair: number) => Number(dies[pair] < WEDGE * Math.max(grain, born[pair]));
  const early = pairsWhere(diagram, dimension, (pair) => born[pair] <= latestBirth && dies[pair] > grain).sort(
    (a, b) => isBrief(a) - isBrief(b) || (isBrief(a) ? dies[b] - born[b] - dies[a] + born[a] : born[a] - born[b]),
  );
  return [early.slice(0, count), early.slice(count)];
}

export function meshReading(diagram: Diagram, { betti, hasStruts, leastHole }: MeshSurvey): Reading {
  const { birth, death } = diagram;
  const { born, dies } = distancesOf(diagram);
  const grain = grainOf(diagram);
  const joined = hasStruts ? LINE_LAG * grain : grain;
  const [pores, spare] = ownPairs(diagram, 1, betti[1], joined);
  const [cavities] = ownPairs(diagram, 2, betti[2], WEDGE * joined);
  const isPore = membersOf(diagram, pores);
  const bridges = pairsWhere(diagram, 1, (pair) => dies[pair] > WEDGE * Math.max(grain, born[pair]) && !isPore(pair));
  const isBridge = membersOf(diagram, bridges);

  // Counts can agree by chance, when one hole is lost and one gap is bridged. A hole with a rim shuts by its radius.
  const firstDeath = firstOf(dies, pores);
  const isHoleLost = leastHole !== null && firstDeath > leastHole / 2 + coarsestStep(diagram);
  const lostPores = Math.max(betti[1] - pores.length, Number(isHoleLost && betti[1] > 0));
  const kept = pores.slice(0, betti[1] - lostPores);
  // A spare loop that is born as early as the pores, or shuts among them, might as well be one of them.
  const lastBirth = lastOf(born, pores);
  const rivals = spare.filter((pair) =>
    isBridge(pair)
      ? born[pair] <= Math.max(lastBirth * 1.1, grain / 2)
      : firstDeath < WEDGE * grain && born[pair] <= lastBirth,
  );
  const piecesLost = betti[0] - pairsWhere(diagram, 0, (pair) => dies[pair] > grain).length;

  let doubt: Doubt | null = null;
  if (lostPores > 0) doubt = { about: 'lost pores', count: lostPores };
  else if (piecesLost > 0 && spare.some(isBridge)) doubt = { about: 'pieces', count: piecesLost };
  else if (rivals.length > 0 && pores.length > 0) doubt = { about: 'contacts', count: rivals.length };

  const pinholes = pairsWhere(diagram, 1, (pair) => dies[pair] <= grain);
  const crumbs = pairsWhere(diagram, 0, (pair) => dies[pair] <= joined);
  const opened = Math.max(0, diagram.growth.least);
  return {
    pores: kept,
    lostPores,
    bridges,
    cavities,
    shut: lastOf(birth, cavities, lastOf(death, [...pinholes, ...crumbs], opened)),
    isSound: lostPores === 0,
    evidence: {
      certainty: doubt ? 'estimate' : 'exact',
      leastFeature: null,
      doubt,
      pieces: betti[0],
      cavities: betti[2],
    },
  };
}
