import { signal } from '@preact/signals-core';

/** Undo and redo over values that never change. */
export class History<T> {
  readonly #line;
  #gesture?: string;

  constructor(present: T, past: readonly T[] = [], future: readonly T[] = []) {
    this.#line = signal({ states: [...past, present, ...future], at: past.length });
  }

  /** The states that undo and redo lead to, each in the order in which they came about. */
  get sides(): [past: readonly T[], future: readonly T[]] {
    const { states, at } = this.#line.value;
    return [states.slice(0, at), states.slice(at + 1)];
  }

  get present(): T {
    return this.all[this.#line.value.at];
  }

  get all(): readonly T[] {
    return this.#line.value.states;
  }

  /** Consecutive steps of one gesture, such as the keystrokes of a note, are undone together. */
  push(state: T, gesture?: string): void {
    const at = this.#line.value.at + Number(gesture === undefined || gesture !== this.#gesture);
    this.#gesture = gesture;
    this.#line.value = { states: [...this.all.slice(0, at), state], at };
  }

  canStep(by: -1 | 1): boolean {
    return this.#line.value.at + by in this.all;
  }

  step(by: -1 | 1): void {
    const { states, at } = this.#line.value;
    this.#gesture = undefined;
    if (this.canStep(by)) this.#line.value = { states, at: at + by };
  }
}
