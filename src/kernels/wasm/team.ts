// Parallel loops over one shared WebAssembly memory. The lead thread posts a loop on a board in that memory, and
// it and any assistants claim chunks until none is left. Chunks never depend on who runs them, so neither do results.

import type { Progress } from '../support/progress.ts';
import { WasmModule } from './module.ts';

export const MOST_THREADS = 32;
/** The first page is left to the modules' constant data; the board follows it. */
const BOARD_ADDRESS = 65536;
export const FIRST_FREE_ADDRESS = BOARD_ADDRESS + 1024;

// Slots of the board. TICKETS holds the number of seats that may work above its count of unclaimed chunks.
const [TICKETS, BELL, DONE, FAILED, CHUNKS, MODULE, KERNEL, ARGUMENTS, PAGES] = [0, 16, 32, 33, 34, 35, 36, 37, 38];
const SEATS = 48;
const SEAT_SHIFT = 24;
const UNCLAIMED = (1 << SEAT_SHIFT) - 1;
/** Loops often follow each other within microseconds, sooner than a sleeping thread wakes. */
const SPINS = 20_000;

type Kernel = (chunk: number, seat: number, ...rest: number[]) => void;

export interface Loop {
  readonly module: WasmModule<unknown>;
  readonly kernel: string;
  readonly chunks: number;
  readonly seats: number;
  readonly args: readonly number[];
}

export class Team {
  readonly memory: WebAssembly.Memory;
  readonly #board: Int32Array;
  readonly #args: Float64Array;

  constructor(memory: WebAssembly.Memory) {
    this.memory = memory;
    this.#board = new Int32Array(memory.buffer, BOARD_ADDRESS, 128);
    this.#args = new Float64Array(memory.buffer, BOARD_ADDRESS + 512, 64);
  }

  /** Runs every chunk of a loop, as seat 0, and returns when no thread is in it any more. */
  lead({ module, kernel, chunks, seats, args }: Loop, progress: Progress): void {
    const board = this.#board;
    const exports = module.exportsOn(this.memory) as Record<string, Kernel>;
    if (chunks === 1) {
      exports[kernel](0, 0, ...args);
      return progress(1);
    }
    this.#args.set(args);
    board.set([0, 0, chunks, module.id, Object.keys(exports).indexOf(kernel), args.length], DONE);
    board[PAGES] = this.memory.buffer.byteLength / 65536;
    Atomics.store(board, TICKETS, (seats << SEAT_SHIFT) | chunks);
    this.#ring();
    let mine = 0;
    try {
      for (let chunk = this.#claim(0); chunk >= 0; chunk = this.#claim(0)) {
        mine++;
        exports[kernel](chunk, 0, ...args);
        progress((chunk + 1) / chunks);
      }
    } finally {
      const theirs = chunks - mine - (Atomics.exchange(board, TICKETS, 0) & UNCLAIMED);
      for (let spin = 0, done = 0; (done = Atomics.load(board, DONE)) < theirs; spin++) {
        if (spin > SPINS) Atomics.wait(board, DONE, done);
      }
    }
    if (board[FAILED]) throw new Error(`The kernel ${kernel} failed on an assisting thread.`);
  }

  /** Opens a seat for an assistant, or tells the one in it to leave after its chunk. */
  setSeat(seat: number, open: boolean): void {
    Atomics.store(this.#board, SEATS + seat, Number(open));
    this.#ring();
  }

  /** Works on the lead's loops for as long as the seat is open. */
  assist(seat: number): void {
    const board = this.#board;
    for (let idle = 0; ; idle++) {
      const bell = Atomics.load(board, BELL);
      if (!Atomics.load(board, SEATS + seat)) return;
      const chunk = this.#claim(seat);
      if (chunk >= 0) {
        this.#work(chunk, seat);
        idle = 0;
      } else if (idle > SPINS) Atomics.wait(board, BELL, bell);
    }
  }

  // The loop is read only after a chunk is claimed: from then until it is done, the lead cannot post another.
  #work(chunk: number, seat: number): void {
    const board = this.#board;
    try {
      // Growing by nothing makes this thread see what the lead has added.
      if (this.memory.buffer.byteLength < board[PAGES] * 65536) this.memory.grow(0);
      const exports = WasmModule.byId(board[MODULE]).exportsOn(this.memory) as Record<string, Kernel>;
      Object.values(exports)[board[KERNEL]](chunk, seat, ...this.#args.subarray(0, board[ARGUMENTS]));
    } catch {
      Atomics.store(board, FAILED, 1);
    }
    Atomics.add(board, DONE, 1);
    Atomics.notify(board, DONE);
  }

  #claim(seat: number): number {
    for (;;) {
      const tickets = Atomics.load(this.#board, TICKETS);
      if (!(tickets & UNCLAIMED) || seat >= tickets >> SEAT_SHIFT) return -1;
      if (Atomics.compareExchange(this.#board, TICKETS, tickets, tickets - 1) === tickets) {
        return this.#board[CHUNKS] - (tickets & UNCLAIMED);
      }
    }
  }

  #ring(): void {
    Atomics.add(this.#board, BELL, 1);
    Atomics.notify(this.#board, BELL);
  }
}
