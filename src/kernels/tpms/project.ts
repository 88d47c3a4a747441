import { evaluateAt, type Frame } from '../formula/evaluate.ts';
import type { Formula } from '../formula/parse.ts';
import type { Progress } from '../support/progress.ts';

const BATCH = 4096;
const SECANT_STEPS = 3;

/** A formula's gradient at each point, by differences over `step` toward the middle of the frame's box. */
export function gradientsAt(
  formula: Formula,
  frame: Frame,
  positions: Float64Array,
  values: Float64Array,
  step: number,
): Float64Array {
  const gradients = new Float64Array(positions.length);
  for (let axis = 0; axis < 3; axis++) {
    const middle = (frame.box.min[axis] + frame.box.max[axis]) / 2;
    const moved = positions.slice();
    for (let at = axis; at < moved.length; at += 3) moved[at] += moved[at] < middle ? step : -step;
    const there = evaluateAt(formula, frame, moved);
    for (let i = 0, at = axis; i < values.length; i++, at += 3) {
      gradients[at] = (there[i] - values[i]) / (moved[at] - positions[at]);
    }
  }
  return gradients;
}

/** The Newton step of each point. One that would leave the box slides along its face. */
function newtonSteps(formula: Formula, frame: Frame, start: Float64Array, values: Float64Array, reach: number) {
  const steps = gradientsAt(formula, frame, start, values, reach / 1000);
  const { min, max } = frame.box;
  const factorAt = (i: number) => -values[i] / (steps[3 * i] ** 2 + steps[3 * i + 1] ** 2 + steps[3 * i + 2] ** 2);
  for (let i = 0; i < values.length; i++) {
    const free = factorAt(i);
    for (let axis = 0; axis < 3; axis++) {
      const beyond = start[3 * i + axis] + 2 * free * steps[3 * i + axis];
      if (beyond < min[axis] || beyond > max[axis]) steps[3 * i + axis] = 0;
    }
    const factor = factorAt(i);
    for (let at = 3 * i; at < 3 * i + 3; at++) steps[at] *= factor;
  }
  return steps;
}

function projectBatch(formula: Formula, frame: Frame, positions: Float64Array, reach: number): void {
  const [start, trial] = [positions.slice(), positions.slice()];
  const { min, max } = frame.box;
  let before = evaluateAt(formula, frame, start);
  const steps = newtonSteps(formula, frame, start, before, reach);
  const best = before.map(Math.abs);
  const [shares, lastShares] = [new Float64Array(best.length).fill(1), new Float64Array(best.length)];
  for (let round = 0; round < SECANT_STEPS; round++) {
    for (let i = 0, at = 0; i < best.length; i++) {
      for (let axis = 0; axis < 3; axis++, at++) {
        const move = Math.max(-reach, Math.min(reach, shares[i] * steps[at]));
        trial[at] = Math.max(min[axis], Math.min(max[axis], start[at] + move));
      }
    }
    const now = evaluateAt(formula, frame, trial);
    for (let i = 0; i < best.length; i++) {
      // A trial that is no number fails this test too, and the point stays where it is.
      if (Math.abs(now[i]) < best[i] && !Number.isNaN(shares[i] * steps[3 * i])) {
        best[i] = Math.abs(now[i]);
        for (let at = 3 * i; at < 3 * i + 3; at++) positions[at] = trial[at];
      }
      const next = shares[i] - (now[i] * (shares[i] - lastShares[i])) / (now[i] - before[i]);
      lastShares[i] = shares[i];
      shares[i] = next;
    }
    before = now;
  }
}

/** Moves points that lie near the surface where a formula is zero onto it, each by at most `reach` on an axis. */
export function projectOnto(
  formula: Formula,
  frame: Frame,
  positions: Float64Array,
  reach: number,
  progress: Progress,
): void {
  for (let first = 0; first < positions.length; first += 3 * BATCH) {
    progress(first / positions.length);
    projectBatch(formula, frame, positions.subarray(first, first + 3 * BATCH), reach);
  }
}
