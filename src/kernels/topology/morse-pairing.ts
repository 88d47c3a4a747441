// The discrete Morse sandwich: dimensions 0 and 2 by union-find, then dimension 1 by reducing what they leave.

import { part, type Progress } from '../support/progress.ts';
import type { Arena } from '../wasm/arena.ts';
import extrema from './morse-extrema.generated.ts';
import type { MorseComplex } from './morse-gradient.ts';
import { POOL_END, POOL_IS_SHORT, POOL_NEXT, POOL_WORDS } from './morse-layout.ts';
import loops from './morse-loops.generated.ts';

const CELLS_PER_CHUNK = 512;
/** Columns are followed past their pivots, in parallel, for about this many steps in all for each vertex. */
const STEPS_PER_VERTEX = 4;

/** Pairs the critical edges (dimension 1) with minima, or the squares (2) with maxima. */
export function pairExtrema(
  arena: Arena,
  { layout, vertices, counts, killed }: MorseComplex,
  dimension: 1 | 2,
  progress: Progress,
): void {
  const count = counts[dimension];
  arena.scope(() => {
    const [ends, memo] = [arena.allocate(8 * count), arena.zeros(4 * Math.ceil(vertices / 16))];
    const scratch = arena.allocate(4096 * arena.seats);
    arena.each(
      extrema,
      'traceArcs',
      Math.ceil(count / CELLS_PER_CHUNK),
      [layout, dimension, CELLS_PER_CHUNK, memo, scratch, ends],
      part(progress, 0, 0.9),
    );
    const elders = arena.zeros(4 * (counts[dimension === 1 ? 0 : 3] + 1));
    for (let done = 0; done < count; done += 8 * CELLS_PER_CHUNK) {
      const [first, step] = dimension === 1 ? [done, 1] : [count - 1 - done, -1];
      arena
        .exports(extrema)
        .joinArcs(
          ends,
          elders,
          first,
          Math.min(8 * CELLS_PER_CHUNK, count - done),
          step,
          killed[dimension - 1].byteOffset,
        );
      progress(0.9 + (0.1 * done) / count);
    }
  });
}

/** Room for the loop kernels, which cannot tell beforehand how much they need: they stop, and go on with more. */
class ColumnSpace {
  readonly pool: Uint32Array;
  /** The most edges that one column may have while it is worked on. */
  room = 1024;
  scratch: number;
  readonly #arena: Arena;
  #poolBytes: number;

  constructor(arena: Arena, columns: number) {
    this.#arena = arena;
    this.#poolBytes = 32 * columns;
    this.pool = arena.view(Uint32Array, arena.zeros(4 * POOL_WORDS), POOL_WORDS);
    this.scratch = arena.allocate(12 * this.room * arena.seats);
    this.grow();
  }

  grow(): void {
    if (this.pool[POOL_END] - this.pool[POOL_NEXT] < 4 * this.room + 8) {
      const bytes = this.#poolBytes + 8 * this.room;
      const start = this.#arena.allocate(bytes);
      [this.pool[POOL_NEXT], this.pool[POOL_END]] = [start, start + bytes];
      this.#poolBytes = Math.min(2 * bytes, 2 ** 26);
    } else {
      this.room *= 4;
      this.scratch = this.#arena.allocate(12 * this.room * this.#arena.seats);
    }
    this.pool[POOL_IS_SHORT] = 0;
  }
}

/**
 * Returns the address of, for each critical edge, one more than the rank of the square that kills its loop, or 0.
 * Flows toward a surface are far shorter than flows away from it, so on a reversed grid they should go `upward`.
 */
export function pairLoops(
  arena: Arena,
  { layout, vertices, counts }: MorseComplex,
  upward: boolean,
  progress: Progress,
): number {
  const [rows, count] = upward ? [counts[2], counts[1]] : [counts[1], counts[2]];
  const killers = arena.zeros(4 * counts[1]);
  arena.scope(() => {
    const [columns, owners] = [arena.zeros(4 * count), arena.zeros(4 * rows)];
    const space = new ColumnSpace(arena, count);
    const pool = space.pool.byteOffset;
    const shortFlow = Math.min(2 ** 16, Math.max(64, (STEPS_PER_VERTEX * vertices) / count));
    for (let done = 0; ; space.grow()) {
      const rising: Progress = (fraction) => progress((done = Math.max(done, 0.6 * fraction)));
      const size = Math.max(8, Math.min(CELLS_PER_CHUNK, Math.floor(2 ** 17 / shortFlow)));
      arena.each(
        loops,
        'findColumns',
        Math.ceil(count / size),
        [layout, Number(upward), size, shortFlow, columns, pool, space.scratch, space.room],
        rising,
      );
      if (!space.pool[POOL_IS_SHORT]) break;
    }

    const levels = arena.put(Int32Array.from([6, 12, 18], (shift) => arena.zeros(8 * ((rows >> shift) + 1))));
    for (let next = 0; next < count;) {
      const to = Math.min(next + CELLS_PER_CHUNK, count);
      next = arena
        .exports(loops)
        .reduceColumns(
          next,
          to,
          layout,
          Number(upward),
          columns,
          owners,
          killers,
          levels,
          pool,
          space.scratch,
          space.room,
        );
      if (next < to) space.grow();
      progress(0.6 + (0.4 * next) / count);
    }
  });
  return killers;
}
