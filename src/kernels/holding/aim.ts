// The level at which the repaired solid has the volume that was asked.

import { countOf, sidesOf } from '../geometry/lattice.ts';
import { isSheet } from '../geometry/meaning.ts';
import { volumeRatioAt } from '../solid/growth.ts';
import type { Progress } from '../support/progress.ts';
import { porosityAt } from '../thickness/porosity.ts';
import { domainLevel, solveFor } from '../thickness/search.ts';
import type { Range, Wish } from '../values.ts';
import type { Holder } from './holder.ts';
import type { Widths } from './repairs.ts';
import { SOLID, VOID } from './states.ts';
import type { Measures, Window } from './window.ts';

/** A share of the volume that is this near to its target is taken. */
const TOLERANCE = 0.001;
/** A share of the volume that is missed by more than this is out of reach. */
export const MISS = 0.005;
const [MOST_TRIES, MOST_PASSES] = [8, 4];
/** In steps: films are found for a wall this much thinner than the one in hand, which spares finding them again. */
const SLACK = 2;

/** A share of solid to aim at, and the levels among which to look for it. */
export interface Search {
  readonly target: number;
  readonly shareOf: (measures: Measures) => number;
  /** The plain solid's level for it, and how fast its share grows there. */
  readonly start: number;
  readonly slope: number;
  readonly least: number;
  readonly most: number;
}

/** Null unless a volume or a porosity is wished for. `step` is a sample's worth of the field. */
export function searchFor(range: Range, { aim }: Wish, widths: Widths, step: number): Search | null {
  if (!aim || aim.at === 'level') return null;
  const { diagram } = range;
  const { growth, provenance } = diagram;
  const isPorosity = aim.at === 'porosity';
  const target = isPorosity ? 1 - aim.value : aim.value;
  const plain = (c: number) => (isPorosity ? 1 - porosityAt(range, c) : volumeRatioAt(diagram, c));
  const top = domainLevel(range);
  // A sheet that is thinner than its films is all film.
  const least = Math.min(top, isSheet(diagram) ? (step * widths.film) / 2 : growth.least);
  const start = solveFor(plain, target, { low: { c: least }, high: { c: top } }).c;
  return {
    target,
    shareOf: ({ volume, box }) => volume / ((isPorosity && provenance?.shapeVolume) || countOf(sidesOf(box))),
    start,
    slope: Math.max(plain(start + step / 2) - plain(start - step / 2), 0.01) / step,
    least,
    // By then the pores are all throats, and a thicker wall only swells the part.
    most: Math.min(top, start + Math.max(start - least, 4 * step) + step * widths.throat),
  };
}

/** Secant steps toward the level at which a rising share meets its target. Returns the best level that it tried. */
function nearestLevel(missAt: (c: number) => number, from: number, { slope, least, most }: Search): number {
  let [c, miss, rate, low, high] = [from, missAt(from), slope, -Infinity, Infinity];
  let best = { c, miss };
  for (let tries = 0; tries < MOST_TRIES && Math.abs(miss) > TOLERANCE; tries++) {
    [low, high] = miss < 0 ? [c, high] : [low, c];
    const aimed = Math.max(least, Math.min(most, c - miss / rate));
    const next = low < aimed && aimed < high ? aimed : (low + high) / 2;
    if (!Number.isFinite(next)) break;
    const nextMiss = missAt(next);
    [c, miss, rate] = [next, nextMiss, Math.max(rate / 8, (nextMiss - miss) / (next - c))];
    if (Math.abs(miss) < Math.abs(best.miss)) best = { c, miss };
  }
  return best.c;
}

/** Finds the repairs and the level in turn, since each moves the other. The holder is left with that level's repairs. */
export function aimedLevel(holder: Holder, window: Window, search: Search, step: number, progress: Progress): number {
  let [c, filmsFrom, throatsAt] = [search.start, Infinity, Infinity];
  for (let pass = 0; pass < MOST_PASSES && Math.abs(c - throatsAt) > step / 4; pass++) {
    const still = () => progress(pass / MOST_PASSES);
    // The films of a thinner wall lie inside a thicker one, so they serve for every level above their own.
    if (c < filmsFrom) holder.find(SOLID, (filmsFrom = Math.max(search.least, c - SLACK * step)), still);
    holder.find(VOID, (throatsAt = c), still);
    const missAt = (level: number) =>
      search.shareOf(window.measure(holder.repairs.at(level, still), level, still)) - search.target;
    c = nearestLevel(missAt, c, search);
  }
  return c;
}
