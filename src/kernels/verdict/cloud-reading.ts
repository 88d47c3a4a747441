// In a cloud, a pore is a loop that is born as neighbours join and outlasts every hole that the sampling would leave.

import { sidesOf } from '../geometry/lattice.ts';
import { surfaceBoxOf } from '../geometry/meaning.ts';
import { volumeAt } from '../solid/growth.ts';
import type { CloudSurvey, Diagram, Doubt } from '../values.ts';
import { coarsestStep, distancesOf, grainOf, hidesDetail } from './grain.ts';
import { necksAmong } from './necks.ts';
import { patchReading } from './patch-reading.ts';
import { BEYOND_REACH, pinholeTail } from './pinhole-tail.ts';
import type { Reading } from './reading.ts';
import { samplingUnit } from './sampling-unit.ts';
import { firstOf, lastOf, pairsWhere } from './stretches.ts';
import { wardSplit } from './ward-split.ts';

/**
 * `floor` and `reach`, in units, are the radius of the narrowest pore and of the widest pinhole: a hole where three
 * points are missing, and the widest among a million random ones. `across` is explained below. Scan lines need more of
 * each, since they spread out where the surface lies flat to them, and so do two sheets that close up on each other.
 */
const AMONG_POINTS = { floor: 2, reach: 4.5, across: 1.7 };
const BETWEEN_LINES = { floor: 3.5, reach: 10, across: 2.5 };
/**
 * In times the spread of births: a loop born by `ALONG` runs along the surface. One born from `across` on, and `APART`
 * times as late as any pore, crosses a gap. One between may as well run along a neck too narrow to be sampled evenly.
 */
const [ALONG, APART] = [1.4, 1.5];
/** A loop or a cavity lasts if it outlives its birth by this ratio. */
const LASTING = 1.25;

/** Whether the solid at c is a layer, by its volume over its area, and not a block whose pores have all filled. */
function isFlat(diagram: Diagram, c: number): boolean {
  const step = coarsestStep(diagram);
  const area = (volumeAt(diagram, c + step) - volumeAt(diagram, c)) / step;
  const [, width] = sidesOf(surfaceBoxOf(diagram)).toSorted((a, b) => a - b);
  return volumeAt(diagram, c) / area < width / 20;
}

/** Also for a field that does not know its surface, with the grid for its sampling. */
export function cloudReading(diagram: Diagram, survey?: CloudSurvey): Reading {
  return survey?.patched ? patchReading(diagram, survey.patched) : pointReading(diagram, survey);
}

/** For the distance to bare points. It also gives the scales that it read them by. */
export function pointReading(diagram: Diagram, survey?: CloudSurvey) {
  const { death, birthSample, deathSample } = diagram;
  const { born, dies } = distancesOf(diagram);
  const loops = pairsWhere(diagram, 1);
  const unit = samplingUnit(diagram, loops, survey);
  const birthOf = (pair: number) => born[pair] / unit.at(birthSample[pair]);
  const deathOf = (pair: number) => dies[pair] / unit.at(Math.max(0, deathSample[pair]));
  const along = ALONG * unit.spread;

  const limits = unit.inLines || survey?.roughness === 'two-sheets' ? BETWEEN_LINES : AMONG_POINTS;
  const floor = Math.max(limits.floor, grainOf(diagram) / unit.typical);
  // The many that shut well below the floor are pinholes beyond doubt.
  const [wide, plain]: number[][] = [[], []];
  for (const pair of loops) (deathOf(pair) > 0.75 * floor ? wide : plain).push(pair);
  const early = wide.filter((pair) => birthOf(pair) <= along);
  const tail = pinholeTail(Float64Array.from(early, deathOf).sort(), floor, limits.reach);
  // Where the points are sparsest, pores come near the pinholes in local units. They may still stand clear of them all.
  const sparsest = early.reduce((most, pair) => Math.max(most, dies[pair] / deathOf(pair)), 0);
  const radiusOf = (pair: number) => dies[pair] / sparsest;
  const overall = tail.isSure
    ? null
    : pinholeTail(Float64Array.from(early, radiusOf).sort(), limits.floor, limits.reach);
  const standsClear = (pair: number) => overall?.isSure === true && radiusOf(pair) >= overall.leastSeen;
  const ceiling = overall?.isSure ? Math.max(tail.ceiling, BEYOND_REACH * limits.reach) : tail.ceiling;
  const isPore = (pair: number) => standsClear(pair) || deathOf(pair) > ceiling;
  const lasts = (pair: number) =>
    dies[pair] > LASTING * born[pair] && (standsClear(pair) || deathOf(pair) > tail.leastSeen);
  let pores = early.filter(isPore);
  const pinholes = plain.concat(early.filter((pair) => !isPore(pair)));
  const late = wide.filter((pair) => lasts(pair) && birthOf(pair) > along);
  const across = pores.reduce((last, pair) => Math.max(last, APART * birthOf(pair)), limits.across * unit.spread);
  const contacts = late.filter((pair) => birthOf(pair) < across);
  // No patch can be fitted across lines.
  const necks = unit.inLines ? [] : necksAmong(diagram, contacts.filter(isPore), born);
  const bridges = late.filter((pair) => !necks.includes(pair));
  pores.push(...necks);
  const cavities = pairsWhere(diagram, 2, (pair) => lasts(pair) && birthOf(pair) <= tail.leastSeen);
  const pieces = pairsWhere(diagram, 0, (pair) => deathOf(pair) > tail.leastSeen).length;
  const shut = lastOf(death, pinholes, Math.max(0, diagram.growth.least));

  // Rough points pass for one sheet only where the layer that they make is thin beside what it encloses.
  const isRough = survey ? survey.roughness !== null : Boolean(diagram.provenance?.points) && pores.length === 0;
  const features = pores.length > 0 || cavities.length > pieces ? pores : cavities;
  const isThin = features.length > 0 && firstOf(death, features) >= 2 * shut;
  const isSheet = survey?.roughness !== 'two-sheets' && (!isRough || isThin);
  // A grid much coarser than the points shows a fine lattice as a plain lump.
  const isLump = () => pores.length + cavities.length === 0 && !isFlat(diagram, shut);
  const isLost =
    survey && (survey.strays !== null || (hidesDetail(diagram, survey) && survey.lines !== 'other' && isLump()));
  let doubt: Doubt | null = null;
  if (isLost) doubt = { about: 'grid', count: 0 };
  else if (!isSheet) doubt = { about: 'sheet', count: 0 };
  else if (!tail.isSure) doubt = { about: 'hole sizes', count: 0 };
  else if (contacts.length > 0) doubt = { about: 'contacts', count: contacts.length };
  else if (survey?.isSmoothed) doubt = { about: 'smoothing', count: 0 };

  // With no sheet and no hole that stands out, the best guess at the pores is the paper's: the longer-lived loops.
  const isGuess =
    !isSheet && !isLost && pores.length === 0 && loops.length > 1 && (cavities.length > 0 || !isFlat(diagram, shut));
  if (isGuess) pores = loops.filter(wardSplit(diagram).isLong);
  const leastFeature = 2 * Math.max(tail.leastSeen * unit.typical, lastOf(dies, pinholes)) + coarsestStep(diagram);
  const reading: Reading = {
    pores,
    lostPores: 0,
    bridges: isGuess ? [] : bridges,
    cavities,
    shut,
    isSound: !isGuess,
    evidence: {
      certainty: doubt ? 'estimate' : 'sampled',
      leastFeature: doubt ? null : leastFeature,
      doubt,
      pieces,
      cavities: cavities.length,
      ...(isGuess && { isGuess }),
      ...(unit.inLines && { inLines: true }),
    },
  };
  return { ...reading, unit, tail, along };
}
