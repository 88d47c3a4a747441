// A set of samples that moves toward a level of a field without changing its topology.

import { countOf } from '../geometry/lattice.ts';
import { part, type Progress } from '../support/progress.ts';
import type { Construction, Vec3 } from '../values.ts';
import type { Arena } from '../wasm/arena.ts';
import kernels from './flips.generated.ts';
import { FIXED, RANKS, SOLID, VOID, WAITING } from './states.ts';

export type Phase = typeof VOID | typeof SOLID;

export const otherThan = (phase: Phase): Phase => (phase === SOLID ? VOID : SOLID);

/** The samples on every side that stay void, so that no kernel looks beyond the lattice. */
export const BORDER = 2;
/** Samples in one bin go in the order of memory. */
const [BINS, BINS_A_STEP] = [4096, 32];
const [SAMPLES_A_CALL, TURNS_A_CALL] = [2 ** 19, 2 ** 16];

/** The masks of the squares and cubes at a sample, and the ranks, as flips.wasm.ts reads them. */
function linkTables(): Uint8Array {
  const offsets = Array.from({ length: 27 }, (_, bit) => [0, 1, 2].map((k) => (Math.floor(bit / 3 ** k) % 3) - 1));
  const across = (axes: number) => offsets.filter((offset) => offset.filter(Boolean).length === axes);
  const maskOf = (far: number[]) =>
    offsets.reduce(
      (mask, near, bit) => mask | (Number(near.some(Boolean) && near.every((d, k) => d === 0 || d === far[k])) << bit),
      0,
    );
  const tables = new Uint8Array(RANKS + 2 ** 12);
  new Uint32Array(tables.buffer).set([...across(2), ...across(3)].map(maskOf));
  const ends = across(2).map((far) => far.flatMap((d, k) => (d === 0 ? [] : 2 * k + Number(d > 0))));
  for (let edges = 0; edges < 2 ** 12; edges++) {
    const parts = [0, 1, 2, 3, 4, 5];
    for (let edge = 0; edge < 12; edge++) {
      const [a, b] = [parts[ends[edge][0]], parts[ends[edge][1]]];
      if (!((edges >> edge) & 1) || a === b) continue;
      for (let k = 0; k < 6; k++) if (parts[k] === a) parts[k] = b;
      tables[RANKS + edges]++;
    }
  }
  return tables;
}

let tables: Uint8Array | undefined;

/** A move toward the solid `values` ≤ `level`, in one direction. */
export interface Move {
  /** In the arena. */
  readonly values: Float32Array;
  /** A float32. */
  readonly level: number;
  /** What samples turn into. */
  readonly phase: Phase;
  /** A sample's worth of the values. */
  readonly step: number;
  /** In thinning, keeps every film and thread that forms. Otherwise a sheet would be eaten from its rim, which changes no loop. */
  readonly anchors?: boolean;
}

/** A move under way. */
export interface Front {
  /** Goes on until all samples up to this value have had their turn. */
  reach(value: number): void;
  /** Whether a sample has had its turn and could not flip. */
  isWaiting(sample: number): boolean;
  /** Flips a waiting sample, and so changes the topology. */
  force(sample: number): void;
}

export class Solid {
  /** In the arena. The low bit is the phase. */
  readonly states: Uint8Array;
  readonly shape: Vec3;
  readonly construction: Construction;
  readonly #arena: Arena;
  readonly #tables: number;

  constructor(arena: Arena, shape: Vec3, construction: Construction) {
    [this.#arena, this.shape, this.construction] = [arena, shape, construction];
    this.states = arena.view(Uint8Array, arena.allocate(countOf(shape)), countOf(shape));
    this.#tables = arena.put((tables ??= linkTables()));
  }

  /** Makes it the solid `values` ≤ `level`. */
  fill(values: Float32Array, level: number): this {
    const { states } = this;
    const [nx, ny, nz] = this.shape;
    states.fill(FIXED);
    for (let z = BORDER; z < nz - BORDER; z++) {
      for (let y = BORDER; y < ny - BORDER; y++) {
        const row = (z * ny + y) * nx;
        for (let i = row + BORDER; i < row + nx - BORDER; i++) states[i] = Number(values[i] <= level);
      }
    }
    return this;
  }

  copy(): Solid {
    const copy = new Solid(this.#arena, this.shape, this.construction);
    copy.states.set(this.states);
    return copy;
  }

  phaseOf(sample: number): Phase {
    return (this.states[sample] & SOLID) as Phase;
  }

  /** Makes a sample solid for good. */
  pin(sample: number): void {
    this.states[sample] = SOLID | FIXED;
  }

  isFixed(sample: number): boolean {
    return (this.states[sample] & FIXED) !== 0;
  }

  /** Whether samples of a phase are joined at edges and corners too. */
  isDiagonal(phase: Phase): boolean {
    return (phase === SOLID) === (this.construction === 'cell');
  }

  /** How many parts of the void, and of the solid, meet at a sample. It is simple when each is one. */
  partsAround(sample: number): [number, number] {
    const [nx, ny] = this.shape;
    const parts = this.#arena
      .exports(kernels)
      .partsAround(this.states.byteOffset, sample, nx, nx * ny, this.#tables, this.construction === 'cell');
    return [parts >> 4, parts & 15];
  }

  /** The samples that are in `phase`, although `values` ≤ `level` puts them in the other. They ascend. */
  heldIn(phase: Phase, values: Float32Array, level: number): Int32Array {
    return this.#arena.scope((arena) => {
      const { listHeld } = arena.exports(kernels);
      const list = (address: number) =>
        listHeld(this.states.byteOffset, values.byteOffset, values.length, phase, level, address);
      const count = list(0);
      const held = arena.view(Int32Array, arena.allocate(4 * count), count);
      if (count > 0) list(held.byteOffset);
      return held.slice();
    });
  }

  /** Moves each way in turn, since one can free the other, until no more flips. Returns what is held in each phase. */
  settle(move: Move, progress: Progress): Int32Array[] {
    const { phase } = move;
    for (let before = Infinity; ;) {
      this.move(move, progress);
      this.move({ ...move, phase: otherThan(phase) }, progress);
      const held = ([VOID, SOLID] as const).map((own) => this.heldIn(own, move.values, move.level));
      const left = held[VOID].length + held[SOLID].length;
      if (held[otherThan(phase)].length === 0 || left === before) return held;
      before = left;
    }
  }

  /** Flips all that it can. `steer` may stop the move on its way, to change the topology where it must. */
  move(move: Move, progress: Progress, steer?: (front: Front) => void): void {
    this.#arena.scope((arena) => {
      const { values, level, phase, step, anchors = false } = move;
      const { states } = this;
      const { advance, flip } = arena.exports(kernels);
      const [nx, area] = [this.shape[0], this.shape[0] * this.shape[1]];
      const { order, ends } = this.#sortTurns(move, part(progress, 0, 0.2));
      const count = ends[BINS - 1];
      const heap = arena.view(Int32Array, arena.allocate(4 * count + 8), 1).fill(0);
      const lattice = [states.byteOffset, nx, area, this.#tables, this.construction === 'cell'] as const;
      const stack = anchors ? arena.allocate(4 * count + 4) : 0;
      const queues = [values.byteOffset, level, heap.byteOffset, phase, stack, order] as const;
      let done = 0;
      const reach = (value: number): void => {
        const binsLeft = Math.floor(
          Math.max(0, phase === SOLID ? level - value : value - level) * (BINS_A_STEP / step),
        );
        // One bin more, lest rounding leave out the value itself.
        const end = ends[Math.max(0, Math.min(BINS - 1, BINS - binsLeft))];
        while (done < end || heap[0] > 0) {
          done = advance(...lattice, ...queues, done, end, TURNS_A_CALL);
          progress(0.2 + (0.8 * done) / count);
        }
      };
      steer?.({
        reach,
        isWaiting: (sample) => (states[sample] & WAITING) !== 0,
        force: (sample) => flip(states.byteOffset, sample, nx, area, values.byteOffset, heap.byteOffset, phase),
      });
      reach(level);
    });
  }

  #sortTurns({ values, level, phase, step }: Move, progress: Progress): { order: number; ends: Int32Array } {
    const [arena, { states }] = [this.#arena, this];
    const { sortTurns } = arena.exports(kernels);
    const bins = arena.view(Int32Array, arena.zeros(4 * BINS), BINS);
    const pass = (order: number, half: number): void => {
      for (let from = 0; from < states.length; from += SAMPLES_A_CALL) {
        const to = Math.min(states.length, from + SAMPLES_A_CALL);
        sortTurns(
          states.byteOffset,
          values.byteOffset,
          from,
          to,
          phase,
          level,
          BINS_A_STEP / step,
          BINS - 1,
          bins.byteOffset,
          order,
        );
        progress((half + to / states.length) / 2);
      }
    };
    pass(0, 0);
    let count = 0;
    for (let bin = 0; bin < BINS; bin++) [bins[bin], count] = [count, count + bins[bin]];
    const order = arena.allocate(4 * count);
    if (count > 0) pass(order, 1);
    return { order, ends: bins };
  }
}
