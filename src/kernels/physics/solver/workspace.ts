// An arena for one solve, whose loops all report its progress and so can be cancelled.

import type { Progress } from '../../support/progress.ts';
import type { Arena, LoopArguments } from '../../wasm/arena.ts';
import type { WasmModule } from '../../wasm/module.ts';
import lanes from './lanes.generated.ts';

type ArenaArray = Uint8Array | Int32Array | Float32Array;
/** An array in the arena stands for its address. */
type Argument = number | ArenaArray;
type Given<List> = { readonly [Index in keyof List]: Argument };
/** The parameters of a kernel after the two that say which part is its own. */
type OwnArguments<Kernel> = LoopArguments<Kernel> extends [number, number, ...infer Rest] ? Given<Rest> : never;

const BYTES_A_CHUNK = 2 ** 20;
const ITEMS_A_TURN = 2 ** 13;

/** Stretches of whole layers. There is one or an even number, so that no two of one colour touch, even round a cell. */
export interface Slabs {
  readonly starts: number;
  readonly count: number;
}

const addressOf = (argument: Argument): number => (typeof argument === 'number' ? argument : argument.byteOffset);

/** Turns counts into the sum of those before each. The last entry, which is spare, becomes the total that is returned. */
export function accumulated(counts: Int32Array): number {
  let total = 0;
  counts.forEach((count, i) => {
    counts[i] = total;
    total += count;
  });
  return total;
}

export class Workspace {
  readonly arena: Arena;
  /** Reports the progress again. Call it every few milliseconds. */
  readonly pulse = (): void => this.#progress(this.#done);
  readonly #progress: Progress;
  #done = 0;

  constructor(arena: Arena, progress: Progress) {
    this.arena = arena;
    this.#progress = progress;
  }

  /** Progress that never runs back. */
  readonly advance: Progress = (fraction) => {
    if (fraction > this.#done) this.#done = Math.min(1, fraction);
  };

  /** On all threads, since fresh pages are slow. */
  clear(address: number, bytes: number): number {
    this.overItems(lanes, 'clear', [BYTES_A_CHUNK, bytes], [address]);
    return address;
  }

  zeros(bytes: number): number {
    return this.clear(this.arena.allocate(bytes), bytes);
  }

  integers(length: number): Int32Array {
    return this.arena.view(Int32Array, this.zeros(4 * length), length);
  }

  floats(length: number): Float32Array {
    return this.arena.view(Float32Array, this.zeros(4 * length), length);
  }

  bytes(length: number): Uint8Array {
    return this.arena.view(Uint8Array, this.zeros(length), length);
  }

  /** A copy in the arena. */
  put<T extends ArenaArray>(array: T): T {
    return this.#like(array, this.arena.put(array));
  }

  /** Runs some work, and frees all that it allocated but the arrays that it returns. */
  keeping<T extends Record<string, ArenaArray>>(work: () => T): T {
    const kept = Object.entries(this.arena.scope(work)).sort(([, a], [, b]) => a.byteOffset - b.byteOffset);
    const moved = kept.map(([name, array]) => {
      const address = this.arena.allocate(array.byteLength);
      this.arena.exports(lanes).move(address, array.byteOffset, array.byteLength);
      return [name, this.#like(array, address)];
    });
    return Object.fromEntries(moved) as T;
  }

  /** `layers` has the first item of each layer, and the count of all. A slab holds about `grain` items or one layer. */
  slabsOf(layers: Int32Array, grain: number): Slabs {
    const depth = layers.length - 1;
    const count = Math.max(1, 2 * Math.floor(Math.min(depth, layers[depth] / grain) / 2));
    const starts = Int32Array.from({ length: count + 1 }, (_, slab) => layers[Math.floor((slab * depth) / count)]);
    return { starts: this.arena.put(starts), count };
  }

  /** Runs a kernel that takes a grain and a count, on each stretch of that many items. */
  overItems<Exports, Name extends keyof Exports & string>(
    module: WasmModule<Exports>,
    kernel: Name,
    [grain, count]: readonly [number, number],
    args: OwnArguments<Exports[Name]>,
  ): void {
    this.#run(module, kernel, Math.ceil(count / grain), [grain, count, ...args]);
  }

  overLayers<Exports, Name extends keyof Exports & string>(
    module: WasmModule<Exports>,
    kernel: Name,
    layers: number,
    args: Given<LoopArguments<Exports[Name]>> & readonly Argument[],
  ): void {
    this.#run(module, kernel, layers, args);
  }

  /** Runs a kernel that takes slabs and a colour, on the even slabs and then the odd ones, or the other way round. */
  overSlabs<Exports, Name extends keyof Exports & string>(
    module: WasmModule<Exports>,
    kernel: Name,
    { starts, count }: Slabs,
    args: OwnArguments<Exports[Name]>,
    isBackward = false,
  ): void {
    if (count === 1) return this.#run(module, kernel, 1, [starts, 0, ...args]);
    for (const colour of isBackward ? [1, 0] : [0, 1]) this.#run(module, kernel, count / 2, [starts, colour, ...args]);
  }

  /** Runs a kernel on this thread, a stretch of items at a time. */
  inTurn<Rest extends number[]>(
    kernel: (from: number, to: number, ...rest: Rest) => void,
    items: number,
    args: Given<Rest>,
  ): void {
    for (let from = 0; from < items; from += ITEMS_A_TURN) {
      kernel(from, Math.min(items, from + ITEMS_A_TURN), ...(args.map(addressOf) as Rest));
      this.pulse();
    }
  }

  /** The same for a kernel that numbers things, and takes and returns their count. */
  counting<Rest extends number[]>(
    kernel: (from: number, to: number, count: number, ...rest: Rest) => number,
    items: number,
    args: Given<Rest>,
  ): number {
    let count = 0;
    this.inTurn<Rest>((from, to, ...rest) => (count = kernel(from, to, count, ...rest)), items, args);
    return count;
  }

  #like<T extends ArenaArray>(array: T, address: number): T {
    const Type = array.constructor as new (buffer: ArrayBuffer, offset: number, length: number) => T;
    return this.arena.view(Type, address, array.length);
  }

  #run<Exports>(module: WasmModule<Exports>, kernel: string, chunks: number, args: readonly Argument[]): void {
    if (chunks > 0)
      this.arena.team.lead({ module, kernel, chunks, seats: this.arena.seats, args: args.map(addressOf) }, this.pulse);
  }
}
