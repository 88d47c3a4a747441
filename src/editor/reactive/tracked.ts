// State that knows who has read it, on Preact's signals.

import { computed, type Signal, signal } from '@preact/signals-core';

/** Makes a field a signal: what has read it is drawn or worked out again when it is set to another value. */
export function tracked(prototype: object, name: string): void {
  const signals = new WeakMap<object, Signal<unknown>>();
  const signalOf = (owner: object): Signal<unknown> => {
    let own = signals.get(owner);
    if (!own) signals.set(owner, (own = signal<unknown>()));
    return own;
  };
  Object.defineProperty(prototype, name, {
    get(this: object) {
      return signalOf(this).value;
    },
    set(this: object, value: unknown) {
      signalOf(this).value = value;
    },
  });
}

/** Reads a small part of something that changes often, so that the reader depends on that part alone. */
export function only<T>(read: () => T): T {
  return computed(read).value;
}

/** Calls `act` now, and at once whenever `read` gives something else. What `act` reads does not count. */
export function follow<T>(read: () => T, act: (value: T) => void): void {
  computed(read).subscribe(act);
}

/** A map whose readers hear of each change. */
export class TrackedMap<K, V> {
  readonly #entries = signal<ReadonlyMap<K, V>>(new Map());

  get all(): ReadonlyMap<K, V> {
    return this.#entries.value;
  }

  set(key: K, value: V): void {
    this.#entries.value = new Map(this.#entries.peek()).set(key, value);
  }

  delete(key: K): void {
    const entries = new Map(this.#entries.peek());
    if (entries.delete(key)) this.#entries.value = entries;
  }
}
