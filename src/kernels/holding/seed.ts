// A solid with the wanted topology, to start from.

import { rowWords } from '../geometry/lattice.ts';
import { type Bits, flipParts, largestOf, type Part } from '../solid/bits.ts';
import { levelled } from '../solid/crossing.ts';
import { part, type Progress } from '../support/progress.ts';
import { mend, neighboursIn } from './mending.ts';
import type { Mend, Plan } from './plan.ts';
import type { Solid } from './solid.ts';
import { SOLID, VOID } from './states.ts';
import type { Window } from './window.ts';

/** `all`: every piece stays. `large`: crumbs go. `one`: crumbs go, and the other pieces are joined. */
export type PieceRule = 'all' | 'large' | 'one';

/** A crumb has less than this share of the largest piece's samples. */
const CRUMB = 0.01;

export interface Mended {
  readonly piecesRemoved: number;
  readonly piecesJoined: number;
  readonly cavitiesFilled: number;
  /** Their samples are the whole grid's. */
  readonly unmended: readonly Mend[];
}

function bitsOf({ states, shape }: Solid): Bits {
  const [[nx, ny, nz], words] = [shape, rowWords(shape[0])];
  const bits = new Uint32Array(words * ny * nz);
  for (let row = 0; row < ny * nz; row++)
    for (let x = 0; x < nx; x++) bits[row * words + (x >> 5)] |= (states[row * nx + x] & SOLID) << x;
  return { shape, bits };
}

/** Removes the crumbs, or with `probes` those that hold one of some samples. Returns how many went. */
function removeCrumbs(solid: Solid, share: number, probes: readonly number[] | undefined, progress: Progress): number {
  const choose = (parts: readonly Part[]) => {
    const least = share * largestOf(parts);
    return ({ size, isProbed }: Part) => size < least && (isProbed || !probes);
  };
  const flipped = (sample: number) => void (solid.states[sample] = VOID);
  return flipParts(bitsOf(solid), solid.construction, 'pieces', { choose, probes, flipped }, progress).gone.length;
}

/** Fills the cavities that hold none of some samples, for good. Returns how many. */
function fillCavities(solid: Solid, values: Float32Array, probes: readonly number[], progress: Progress): number {
  const filled: number[] = [];
  const flipping = { choose: () => (own: Part) => !own.isProbed, probes, flipped: (at: number) => filled.push(at) };
  const { gone } = flipParts(bitsOf(solid), solid.construction, 'cavities', flipping, progress);
  for (const sample of filled) solid.pin(sample);
  // The wall's inner half goes with it, or a thinner wall would come loose from the filling.
  const neighbours = neighboursIn(solid, SOLID);
  for (let sample = filled.pop(); sample !== undefined; sample = filled.pop()) {
    for (const step of neighbours) {
      const next = sample + step;
      if (solid.isFixed(next) || solid.phaseOf(next) === VOID || values[next] >= values[sample]) continue;
      solid.pin(next);
      filled.push(next);
    }
  }
  return gone.length;
}

/** Makes `solid` that of the plan's level, with the plan's changes. `step` is a sample's worth of the field. */
export function seed(
  solid: Solid,
  window: Window,
  plan: Plan,
  rule: PieceRule,
  step: number,
  progress: Progress,
): Mended {
  const { values } = window;
  const { level } = levelled({ values }, plan.level);
  const inWindow = (sample: number) => window.sampleAt(sample);
  const cavities = plan.cavities.map(inWindow);
  solid.fill(values, level);

  let [piecesRemoved, cavitiesFilled] = [0, 0];
  if (plan.hasOtherCavities) cavitiesFilled += fillCavities(solid, values, cavities, part(progress, 0, 0.1));
  const others = plan.pieces.map(({ sample }) => inWindow(sample));
  if (rule !== 'all' && others.length > 0)
    piecesRemoved += removeCrumbs(solid, CRUMB, others, part(progress, 0.1, 0.2));
  const joins = plan.pieces
    .filter((_, i) => rule === 'one' && solid.phaseOf(others[i]) === SOLID)
    .map(({ join }) => join);
  // A change that lay in a cavity or a crumb went with it.
  const isGone = (sample: number) =>
    solid.isFixed(sample) || (values[sample] <= level && solid.phaseOf(sample) === VOID);
  // The window reaches to every planned change, but not to every other way of making one.
  const placed = (own: Mend): Mend => {
    const otherwise = own.otherwise && placed(own.otherwise);
    return { ...own, sample: inWindow(own.sample), otherwise: otherwise?.sample === -1 ? undefined : otherwise };
  };
  const planned = new Map([...plan.mends, ...joins].map((own) => [placed(own), own]));
  const mends = [...planned.keys()].filter(({ sample }) => !isGone(sample));
  if (mends.length === 0) return { piecesRemoved, piecesJoined: 0, cavitiesFilled, unmended: [] };

  const left = mend(solid, { values, level, step }, mends, part(progress, 0.2, 0.8));
  const unmended = left.flatMap((own) => planned.get(own) ?? []);
  cavitiesFilled += fillCavities(solid, values, cavities, part(progress, 0.8, 0.9));
  if (rule !== 'all')
    piecesRemoved += removeCrumbs(solid, rule === 'one' ? 1 : CRUMB, undefined, part(progress, 0.9, 1));
  const joined = new Set(mends.map((own) => planned.get(own)));
  const piecesJoined = joins.filter((join) => joined.has(join) && !unmended.includes(join)).length;
  return { piecesRemoved, piecesJoined, cavitiesFilled, unmended };
}
