// From the verdict to a level whose solid is nearly the surface's own, and the changes that make it so.

import { medianOf } from '../support/sorted.ts';
import { liveCounts } from '../topology/live-counts.ts';
import { type Range, Role, type Vec3 } from '../values.ts';
import { grainOf } from '../verdict/grain.ts';
import { sealedFrom, startOf } from '../verdict/levels.ts';
import { membersOf } from '../verdict/reading.ts';
import { firstOf, type PairTest, pairsWhere } from '../verdict/stretches.ts';

export type MendKind = 'plug' | 'seal' | 'join' | 'close' | 'cut' | 'reopen';

/** One change of topology, at the sample and the level at which the field would make it. */
export interface Mend {
  readonly kind: MendKind;
  readonly sample: number;
  readonly level: number;
  /** The other way to end the same loop. */
  readonly otherwise?: Mend;
}

export interface Plan {
  readonly level: number;
  /** Whether the solid at the wanted level is the surface's own as it stands. */
  readonly isTrue: boolean;
  readonly mends: readonly Mend[];
  /** The surface's own pieces but the first: a sample of each, and the mend that would join it to an older one. */
  readonly pieces: readonly { readonly sample: number; readonly join: Mend }[];
  /** A sample in each cavity that stays. */
  readonly cavities: readonly number[];
  readonly hasOtherCavities: boolean;
  /** The surface's own Betti numbers. */
  readonly betti: Vec3;
}

function ownPairs(range: Range): number[][] {
  const { diagram, roles, evidence } = range;
  const { birth, death } = diagram;
  const [start, grain] = [sealedFrom(range), grainOf(diagram)];
  const floor = diagram.provenance?.signed ? start : Math.min(start, grain);
  const longest = (pairs: number[], count: number) =>
    pairs.sort((a, b) => death[b] - death[a] || birth[a] - birth[b]).slice(0, count);
  return [
    longest(
      pairsWhere(diagram, 0, (pair) => death[pair] > floor),
      evidence?.pieces ?? 1,
    ),
    pairsWhere(diagram, 1, (pair) => roles[pair] === Role.pore),
    longest(
      pairsWhere(diagram, 2, (pair) => birth[pair] <= Math.max(2 * start, start + grain) && death[pair] > floor),
      evidence?.cavities ?? 0,
    ),
  ];
}

/** The level nearest to c on the first stretch with the fewest faults, and how many there are at c itself. */
function startingLevel(range: Range, [, pores, cavities]: number[][], isOwn: PairTest, c: number) {
  const { diagram, cMin } = range;
  const { birth, death } = diagram;
  const middle = (levels: Float64Array) => medianOf(Float64Array.from(pores, (pair) => levels[pair]).sort());
  // Before the wall has joined up, and once most pores have shut, there are few faults only because there is little.
  const from = cMin === null && pores.length > 0 ? middle(birth) : startOf(range);
  const to = Math.max(from, Math.min(pores.length > 0 ? middle(death) : Infinity, firstOf(death, cavities)));
  const events = new Set([from, c]);
  for (let pair = 0; pair < birth.length; pair++) {
    if (from < birth[pair] && birth[pair] < to) events.add(birth[pair]);
    if (from < death[pair] && death[pair] < to) events.add(death[pair]);
  }
  const levels = Float64Array.from(events).sort();
  const [own, others] = [true, false].map((wanted) => liveCounts(diagram, levels, (pair) => isOwn(pair) === wanted));
  const faults = others.map((count, i) => (from <= levels[i] && levels[i] <= to ? count - own[i] : Infinity));
  const first = faults.indexOf(faults.reduce((a, b) => Math.min(a, b)));
  const here = levels.indexOf(c);
  return {
    level: here === first + 1 && faults[here] === faults[first] ? c : levels[first],
    live: [own[here], others[here]],
  };
}

export function planFor(range: Range, c: number, keepsCavities: boolean): Plan {
  const { dimension, birth, death, birthSample, deathSample } = range.diagram;
  const own = ownPairs(range);
  const isOwn = membersOf(range.diagram, own.flat());
  const { level, live } = startingLevel(range, own, isOwn, c);
  const atBirth = (kind: MendKind, pair: number): Mend => ({ kind, sample: birthSample[pair], level: birth[pair] });
  const atDeath = (kind: MendKind, pair: number): Mend => ({ kind, sample: deathSample[pair], level: death[pair] });

  const mends: Mend[] = [];
  const [pieces, , cavities] = own;
  let hasOtherCavities = !keepsCavities && cavities.length > 0;
  for (let pair = 0; pair < birth.length; pair++) {
    const [k, isEarly, isLate] = [dimension[pair], death[pair] <= level, birth[pair] > level];
    if (isOwn(pair)) {
      if (isLate && k > 0) mends.push(atBirth(k === 1 ? 'close' : 'seal', pair));
      if (isEarly && k === 1) mends.push(atDeath('reopen', pair));
    } else if (!isEarly && !isLate) {
      if (k === 0) mends.push(atDeath('join', pair));
      else if (k === 2) hasOtherCavities = true;
      else {
        // A hole in the wall is shut and a contact is parted. A loop that may be either takes the smaller change.
        const role = range.roles[pair];
        const isHole = role === Role.noise ? death[pair] - level < level - birth[pair] : role === Role.pinhole;
        const [plug, cut] = [atDeath('plug', pair), atBirth('cut', pair)];
        mends.push(isHole ? { ...plug, otherwise: cut } : { ...cut, otherwise: plug });
      }
    }
  }
  return {
    level,
    isTrue: live[0] === own.flat().length && live[1] === 0 && (keepsCavities || cavities.length === 0),
    mends,
    pieces: pieces
      .filter((pair) => birth[pair] <= level && level < death[pair] && death[pair] < Infinity)
      .map((pair) => ({ sample: birthSample[pair], join: atDeath('join', pair) })),
    cavities: (keepsCavities ? cavities : []).map((pair) => deathSample[pair]),
    hasOtherCavities,
    betti: [range.evidence?.pieces ?? 1, range.pores, range.evidence?.cavities ?? 0],
  };
}
