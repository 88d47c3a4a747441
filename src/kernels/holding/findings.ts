// What the held solid measures, and what was changed to hold it.

import { countOf, sidesOf } from '../geometry/lattice.ts';
import { counted, percent } from '../support/text.ts';
import type { Range, Vec3 } from '../values.ts';
import { faultsAt } from '../verdict/faults.ts';
import { MISS } from './aim.ts';
import { type Fault, FAULTS } from './faults.ts';
import { type Held } from './hold.ts';
import type { MendKind } from './plan.ts';

/** What Optimize c reports, for the held solid, and how that differs from the plain one at its level. */
export function figuresOf(range: Range, held: Held, betti: Vec3, faults: readonly Fault[]) {
  const { c, volume, box, added, removed, search, piecesRemoved, piecesJoined, cavitiesFilled } = held;
  const plain = faultsAt(range, c);
  const count = (kind: MendKind) => faults.filter(({ what }) => what === FAULTS[kind]).length;
  const [pinholesLeft, bridges] = [count('plug'), count('cut')];
  const poresClosed = Math.max(0, range.pores + pinholesLeft + bridges - betti[1]);
  const volumeRatio = Math.min(1, volume / countOf(sidesOf(box)));
  const shapeVolume = range.diagram.provenance?.shapeVolume;
  const miss = search ? search.shareOf(held) - search.target : 0;
  return {
    c,
    thickness: 2 * c,
    volumeRatio,
    porosity: 1 - (shapeVolume ? Math.min(1, volume / shapeVolume) : volumeRatio),
    betti,
    betaBar: range.pores > 0 ? (betti[1] - bridges) / range.pores : NaN,
    pinholesLeft,
    poresClosed,
    limit: Math.abs(miss) <= MISS ? null : miss > 0 ? 'least wall' : 'least pore',
    changed: (added + removed) / volume,
    volumeAdded: added,
    volumeRemoved: removed,
    pinholesShut: Math.max(0, plain.pinholesLeft - pinholesLeft),
    poresKeptOpen: Math.max(0, plain.poresClosed - poresClosed),
    bridgesParted: Math.max(0, plain.bridges - bridges),
    piecesRemoved,
    piecesJoined,
    cavitiesFilled,
    unmended: faults.length,
  };
}

export type Change = ReturnType<typeof figuresOf>;

/** The same for a solid that needed no repair. */
export const UNCHANGED: Omit<Change, 'c' | 'thickness' | 'betti' | 'volumeRatio' | 'porosity'> = {
  betaBar: 1,
  limit: null,
  pinholesLeft: 0,
  poresClosed: 0,
  changed: 0,
  volumeAdded: 0,
  volumeRemoved: 0,
  pinholesShut: 0,
  poresKeptOpen: 0,
  bridgesParted: 0,
  piecesRemoved: 0,
  piecesJoined: 0,
  cavitiesFilled: 0,
  unmended: 0,
};

export function changeText(change: Change): string {
  const deeds = [
    change.pinholesShut > 0 && `${counted(change.pinholesShut, 'pinhole')} shut`,
    change.poresKeptOpen > 0 && `${counted(change.poresKeptOpen, 'pore')} kept open`,
    change.bridgesParted > 0 && `${counted(change.bridgesParted, 'bridge')} parted`,
    change.piecesRemoved > 0 && `${counted(change.piecesRemoved, 'crumb')} removed`,
    change.piecesJoined > 0 && `${counted(change.piecesJoined, 'piece')} joined`,
    change.cavitiesFilled > 0 && `${counted(change.cavitiesFilled, 'cavity', 'cavities')} filled`,
  ].filter(Boolean);
  if (change.changed === 0 && deeds.length === 0) return 'Nothing had to change';
  return `${percent(change.changed)} of the volume changed${deeds.length > 0 ? `: ${deeds.join(', ')}` : ''}`;
}
