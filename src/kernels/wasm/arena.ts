import { InputError } from '../support/errors.ts';
import { type Progress, silent } from '../support/progress.ts';
import type { WasmModule } from './module.ts';
import { FIRST_FREE_ADDRESS, Team } from './team.ts';

type NumberArray = Uint8Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

interface ArrayType<T> {
  new (buffer: ArrayBuffer, offset: number, length: number): T;
}

/** The parameters of a kernel after its chunk and seat. */
export type LoopArguments<F> = F extends (chunk: number, seat: number, ...rest: infer Rest extends number[]) => void
  ? Rest
  : never;

/** SIMD loops may read this far past the end of a block. It is also a cache line, which threads should not share. */
const SLACK = 64;

/** All that 32-bit addresses reach. */
export const MOST_ARENA_BYTES = 2 ** 32;

const gibibytes = (bytes: number): string => `${(bytes / 2 ** 30).toFixed(1)} GiB`;

function reserve(mostBytes: number): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: 2, maximum: Math.floor(mostBytes / 65536), shared: true });
  } catch {
    throw new InputError(
      'There is no address space for WebAssembly to work in. Under ulimit -v, raise the limit or start Node with --disable-wasm-trap-handler. In a browser, close other tabs.',
    );
  }
}

/** A stack of scratch space in WebAssembly memory, and the way to run kernels on it. */
export class Arena {
  readonly team: Team;
  /** How many threads may run a loop. Kernels get a seat below this, to pick their scratch space by. */
  readonly seats: number;
  readonly #mostBytes: number;
  #top = FIRST_FREE_ADDRESS;

  constructor(seats: number, mostBytes = MOST_ARENA_BYTES) {
    this.team = new Team(reserve(mostBytes));
    this.seats = seats;
    this.#mostBytes = mostBytes;
  }

  /** The address of a block holding whatever was there before. Views taken earlier stay valid. */
  allocate(bytes: number): number {
    const address = this.#top;
    const top = address + Math.ceil(bytes / SLACK) * SLACK + SLACK;
    const { memory } = this.team;
    const missing = top - memory.buffer.byteLength;
    try {
      if (missing > 0) memory.grow(Math.ceil(missing / 65536));
    } catch {
      const limit =
        this.#mostBytes < MOST_ARENA_BYTES && top <= MOST_ARENA_BYTES
          ? `(${gibibytes(this.#mostBytes)} under this ulimit -v). Raise that limit, or choose`
          : '(4 GiB at most). Choose';
      throw new InputError(
        `This step needs over ${gibibytes(top)} of working memory, more than it can get ${limit} a smaller size.`,
      );
    }
    this.#top = top;
    return address;
  }

  zeros(bytes: number): number {
    const address = this.allocate(bytes);
    this.view(Uint8Array, address, bytes).fill(0);
    return address;
  }

  /** Copies an array in. */
  put(array: NumberArray): number {
    const address = this.allocate(array.byteLength);
    this.view(Uint8Array, address, array.byteLength).set(
      new Uint8Array(array.buffer, array.byteOffset, array.byteLength),
    );
    return address;
  }

  /** A window on the memory. To keep what it shows, `slice()` it. */
  view<T extends NumberArray>(Type: ArrayType<T>, address: number, length: number): T {
    return new Type(this.team.memory.buffer, address, length);
  }

  /** A module's functions, to call on this thread. */
  exports<Exports>(module: WasmModule<Exports>): Exports {
    return module.exportsOn(this.team.memory);
  }

  /** Calls `kernel(chunk, seat, ...args)` for each chunk, on all idle threads. Keep a chunk to a few milliseconds. */
  each<Exports, Name extends keyof Exports & string>(
    module: WasmModule<Exports>,
    kernel: Name,
    chunks: number,
    args: LoopArguments<Exports[Name]>,
    progress: Progress = silent,
    seats = this.seats,
  ): void {
    this.team.lead({ module, kernel, chunks, seats, args }, progress);
  }

  /** Runs synchronous work, then frees what it allocated. */
  scope<T>(work: (arena: Arena) => T): T {
    const top = this.#top;
    try {
      return work(this);
    } finally {
      this.#top = top;
    }
  }
}

let shared: Arena | undefined;

/** Makes this thread's arena one that `seats − 1` other threads may assist, and returns its memory. */
export function leadTeam(seats: number, mostBytes?: number): WebAssembly.Memory {
  shared = new Arena(seats, mostBytes);
  return shared.team.memory;
}

/** Runs synchronous work on this thread's arena, which is kept between calls since fresh pages are slow. */
export function withArena<T>(work: (arena: Arena) => T): T {
  shared ??= new Arena(1);
  return shared.scope(work);
}
