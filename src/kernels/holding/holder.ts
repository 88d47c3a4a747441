// The repaired field at any level, from a seed with the wanted topology.

import { levelled } from '../solid/crossing.ts';
import type { Progress } from '../support/progress.ts';
import type { Arena } from '../wasm/arena.ts';
import { Repairs, type Widths } from './repairs.ts';
import { otherThan, type Phase, type Solid } from './solid.ts';
import { SOLID, VOID } from './states.ts';
import type { Window } from './window.ts';

/** Where repairs run into each other, they are repaired in turn this many times. */
const ROUNDS = 2;
/** In steps: how far from the surface a sample is put that no repair could make room for. */
const PINCH = 0.3;

export class Holder {
  readonly repairs: Repairs;
  readonly #window: Window;
  readonly #seed: Solid;
  readonly #step: number;
  /** For each phase: how far from c its repairs are found, and the solid in which they last were, with its level. */
  readonly #ahead: readonly number[];
  readonly #solids: readonly Solid[];
  #grownTo = -Infinity;

  /** `step` is a sample's worth of the field. */
  constructor(arena: Arena, window: Window, seed: Solid, step: number, widths: Widths) {
    [this.#window, this.#seed, this.#step] = [window, seed, step];
    this.repairs = new Repairs(arena, window, step, widths);
    this.#ahead = [(step * widths.throat) / 2, (-step * widths.film) / 2];
    this.#solids = [seed.copy(), seed.copy()];
  }

  /**
   * Finds the throats or the films for the level c. A throat that is too narrow at c is one that would shut half its
   * width later, so it is found as the thread of void that is left there; and likewise a film, half its width earlier.
   */
  find(phase: Phase, c: number, progress: Progress): void {
    const { values } = this.#window;
    const { level } = levelled({ values }, c + this.#ahead[phase]);
    const solid = this.#solids[phase];
    // Growth can go on from where it was. Thinning cannot, since a move's anchors end with it.
    if (phase === SOLID || level < this.#grownTo) solid.states.set(this.#seed.states);
    if (phase === VOID) this.#grownTo = level;
    solid.move({ values, level, step: this.#step, phase: otherThan(phase), anchors: phase === SOLID }, progress);
    this.repairs.clear(phase);
    this.repairs.add(solid, phase, solid.heldIn(phase, values, level), progress);
  }

  /**
   * The repaired field at c, made to have the seed's topology whatever the repairs did to each other, and the samples
   * at which that took a film or a throat of a single sample. `from` is the phase whose repairs matter most.
   */
  finish(c: number, from: Phase, progress: Progress): { values: Float32Array; pinched: number[] } {
    const solid = this.#solids[from];
    const { level } = levelled({ values: this.#window.values }, c);
    for (let round = 0; ; round++) {
      const values = this.repairs.at(level, progress);
      const held = solid.settle({ values, level, step: this.#step, phase: from }, progress);
      if (round < ROUNDS && held.some(({ length }) => length > 0)) {
        for (const phase of [VOID, SOLID] as const) this.repairs.add(solid, phase, held[phase], progress);
        continue;
      }
      const gap = Math.max(PINCH * this.#step, Math.abs(level) * 2 ** -22);
      for (const sample of held[VOID]) values[sample] = level + gap;
      for (const sample of held[SOLID]) values[sample] = level - gap;
      return { values, pinched: [...held[VOID], ...held[SOLID]] };
    }
  }
}
