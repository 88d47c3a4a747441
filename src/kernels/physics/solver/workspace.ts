// An arena for one solve, whose loops all report its progress and so can be cancelled.
import type { Progress } from '../../progress.ts';
import type { Arena, LoopArguments } from '../../wasm/arena.ts';
import type { WasmModule } from '../../wasm/module.ts';

type After<List, Head extends number[]> = List extends [...Head, ...infer Rest extends number[]] ? Rest : never;
/** The parameters of a kernel after the two that say which part is its own. */
type OwnArguments<Kernel> = After<LoopArguments<Kernel>, [number, number]>;

/** Stretches of whole layers. There is one or an even number, so that no two of one colour touch, even round a cell. */
export interface Slabs {
  readonly starts: number;
  readonly count: number;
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

  integers(length: number): Int32Array {
    return this.arena.view(Int32Array, this.arena.zeros(4 * length), length);
  }

  floats(length: number): Float32Array {
    return this.arena.view(Float32Array, this.arena.zeros(4 * length), length);
  }

  bytes(length: number): Uint8Array {
    return this.arena.view(Uint8Array, this.arena.zeros(length), length);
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

  #run<Exports>(module: WasmModule<Exports>, kernel: string, chunks: number, args: readonly number[]): void {
    this.arena.team.lead({ module, kernel, chunks, seats: this.arena.seats, args }, this.pulse);
  }
}
