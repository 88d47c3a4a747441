// Makes the planned changes of topology, each where the solid has been drawn to a single film or thread.

import { part, type Progress } from '../support/progress.ts';
import type { Mend, MendKind } from './plan.ts';
import { type Front, type Move, otherThan, type Phase, type Solid } from './solid.ts';
import { SOLID, VOID } from './states.ts';

interface Change {
  /** What the sample turns into. */
  readonly phase: Phase;
  /** The phase that lies in two parts around it. */
  readonly parted: Phase;
  /** Whether those parts must stay joined some other way. */
  readonly isLoop?: true;
}

const CHANGES: Readonly<Record<MendKind, Change>> = {
  plug: { phase: SOLID, parted: VOID, isLoop: true },
  seal: { phase: SOLID, parted: VOID },
  join: { phase: SOLID, parted: SOLID },
  close: { phase: SOLID, parted: SOLID },
  cut: { phase: VOID, parted: SOLID, isLoop: true },
  reopen: { phase: VOID, parted: VOID },
};

/** How many samples from its planned place a change is looked for: on its turn, and again when all have had theirs. */
const [NEAR, FAR] = [2, 6];
/** A part with more samples than this is taken to be joined to the rest. */
const POCKET = 400;

/** The offsets within a radius, nearest first. */
function offsetsWithin(radius: number): number[][] {
  const side = 2 * radius + 1;
  return Array.from({ length: side ** 3 }, (_, i) => [0, 1, 2].map((k) => (Math.floor(i / side ** k) % side) - radius))
    .filter((offset) => Math.hypot(...offset) < radius + 0.8)
    .sort((a, b) => Math.hypot(...a) - Math.hypot(...b));
}

function stridesOf({ shape: [nx, ny] }: Solid, offsets: number[][]): number[] {
  return offsets.map(([x, y, z]) => x + nx * (y + ny * z));
}

/** The steps to the samples that one of a phase is joined to. */
export function neighboursIn(solid: Solid, phase: Phase): number[] {
  const most = solid.isDiagonal(phase) ? 3 : 1;
  return stridesOf(
    solid,
    offsetsWithin(1).filter((offset) => offset.some(Boolean) && offset.filter(Boolean).length <= most),
  );
}

/** Whether flipping a sample would cut off a small part of its phase. */
function leavesPocket(solid: Solid, sample: number, neighbours: readonly number[]): boolean {
  const phase = solid.phaseOf(sample);
  const joined = new Set<number>();
  const around = neighbours.map((step) => sample + step).filter((next) => solid.phaseOf(next) === phase);
  return around.some((start) => {
    const reached = new Set([start]);
    for (const own of reached) {
      if (reached.size > POCKET || joined.has(own) || solid.isFixed(own)) {
        for (const member of reached) joined.add(member);
        return false;
      }
      for (const next of neighbours)
        if (own + next !== sample && solid.phaseOf(own + next) === phase) reached.add(own + next);
    }
    return !around.every((next) => reached.has(next));
  });
}

/** Moves the solid through the mends that turn samples into `phase`, and returns those that found no place. */
function sweep(
  solid: Solid,
  values: Float32Array,
  all: readonly Mend[],
  phase: Phase,
  step: number,
  radii: readonly number[],
  progress: Progress,
): Mend[] {
  const way = phase === SOLID ? 1 : -1;
  const mends = all.filter(({ kind }) => CHANGES[kind].phase === phase).sort((a, b) => way * (a.level - b.level));
  if (mends.length === 0) return [];
  const arounds = radii.map((radius) => stridesOf(solid, offsetsWithin(radius)));
  const neighbours = neighboursIn(solid, otherThan(phase));

  const isMade = (front: Front, { kind, sample }: Mend, around: readonly number[]): boolean => {
    const { parted, isLoop } = CHANGES[kind];
    const found = around.find((offset) => {
      if (!front.isWaiting(sample + offset)) return false;
      const parts = solid.partsAround(sample + offset);
      return (
        parts[parted] === 2 && parts[1 - parted] === 1 && !(isLoop && leavesPocket(solid, sample + offset, neighbours))
      );
    });
    if (found !== undefined) front.force(sample + found);
    return found !== undefined;
  };

  // With no anchors, so that a wide contact is drawn to a thread. The sheet is eaten too, and grows back.
  let left: Mend[] = [];
  const level = Math.fround(mends[mends.length - 1].level + way * step);
  solid.move({ values, level, phase, step }, progress, (front) => {
    const tryAt = (value: number, own: Mend, around: number[]) => {
      front.reach(value);
      return isMade(front, own, around);
    };
    left = mends.filter((own) => !tryAt(own.level, own, arounds[0]));
    for (const around of arounds) left = left.filter((own) => !tryAt(level, own, around));
  });
  return left;
}

/** Makes the mends, and brings the solid back to `level`. Returns those that found no place. */
export function mend(
  solid: Solid,
  { values, level, step }: Omit<Move, 'phase'>,
  mends: readonly Mend[],
  progress: Progress,
): Mend[] {
  // Holes are plugged first, so that two contacts with a hole between them are cut as one.
  const both = (own: readonly Mend[], radii: number[], from: number) =>
    ([SOLID, VOID] as const).flatMap((phase, i) =>
      sweep(solid, values, own, phase, step, radii, part(progress, from + i / 5, from + (i + 1) / 5)),
    );
  const left = both(mends, [NEAR, FAR], 0);
  const others = left.flatMap(({ otherwise }) => otherwise ?? []);
  const failed = new Set(both(others, [NEAR], 0.4));
  // The cuts have eaten into the plugs too, which grow back only at their own levels.
  const top = [...mends, ...others].reduce((last, own) => Math.max(last, own.level), level);
  solid.move({ values, level: Math.fround(top), step, phase: SOLID }, part(progress, 0.8, 0.9));
  solid.move({ values, level, step, phase: VOID, anchors: true }, part(progress, 0.9, 1));
  return left.filter(({ otherwise }) => !otherwise || failed.has(otherwise));
}
