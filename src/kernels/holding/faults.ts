// What Hold Topology could not mend, and where.

import { positionOf, stepsOf } from '../geometry/lattice.ts';
import type { Range, Table, Vec3 } from '../values.ts';
import type { Held } from './hold.ts';
import type { MendKind } from './plan.ts';

export interface Fault {
  readonly what: string;
  readonly place: Vec3;
}

export const FAULTS: Readonly<Record<MendKind, string>> = {
  plug: 'open pinhole',
  seal: 'open shell',
  join: 'loose piece',
  close: 'broken loop',
  cut: 'bridge',
  reopen: 'shut pore',
};
export const NARROW = 'narrow repair';
/** In steps: pinches that lie this close are one place. */
const ONE_PLACE = 4;

/** Whether the result has the Betti numbers that were aimed at. Pieces and cavities that went may have taken loops. */
export function isTrue({ plan, piecesRemoved, piecesJoined, cavitiesFilled }: Held, betti: Vec3): boolean {
  const isTidied = piecesRemoved + piecesJoined + cavitiesFilled > 0;
  return betti[1] === plan.betti[1] && (isTidied || betti.every((count, k) => count === plan.betti[k]));
}

export function faultsOf({ diagram }: Range, held: Held, betti: Vec3): Fault[] {
  const side = ONE_PLACE * Math.max(...stepsOf(diagram));
  const pinches = new Map(held.pinches.map((place) => [place.map((at) => Math.round(at / side)).join(), place]));
  // One mend can do the work of two, so one that found no place is a fault only if the count says so.
  const unmended = isTrue(held, betti) ? [] : held.unmended.filter(({ kind }) => kind !== 'join' || betti[0] > 1);
  return [
    ...unmended.map(({ kind, sample }) => ({ what: FAULTS[kind], place: positionOf(diagram, sample) })),
    ...Array.from(pinches.values(), (place) => ({ what: NARROW, place })),
  ];
}

export function faultTable(faults: readonly Fault[]): Table {
  const places = ['x', 'y', 'z'].map((name, axis) => ({
    name,
    unit: 'mm',
    values: Float64Array.from(faults, ({ place }) => place[axis]),
  }));
  return { kind: 'table', columns: [{ name: 'fault', values: faults.map(({ what }) => what) }, ...places] };
}
