// Films and throats of a given size around the samples that the topology holds, as one smooth field.

import { countOf, indicesOf, stepsOf } from '../geometry/lattice.ts';
import type { Progress } from '../support/progress.ts';
import { countAtMost } from '../support/sorted.ts';
import type { Lattice } from '../values.ts';
import type { Arena } from '../wasm/arena.ts';
import kernels from './repairs.generated.ts';
import { type Phase, type Solid } from './solid.ts';
import { SOLID, VOID } from './states.ts';
import type { Window } from './window.ts';

const [CENTRES_A_CHUNK, SAMPLES_A_CHUNK] = [4096, 2 ** 16];
/** In steps: the span over which a repair is rounded into the wall, and how far beyond it its distance is needed. */
const [FILLET, SKIRT] = [0.3, 1.5];
/** Balls of a wide repair lie this many to its radius. */
const BALLS_A_RADIUS = 4;
/** A squared distance that is beyond all others, and whose root still computes. */
const NOWHERE = 1e12;

/** In steps. */
export interface Widths {
  readonly throat: number;
  readonly film: number;
  /** False lets a film be that thick only on average, where the wall itself is no thicker. */
  readonly isFirm: boolean;
}

/** The first of some samples in each block of a side. */
function oneABlock({ shape }: Lattice, samples: Int32Array, side: number): Int32Array {
  if (side <= 1) return samples;
  const seen = new Uint8Array(countOf(shape));
  return samples.filter((sample) => {
    const [x, y, z] = indicesOf(shape, sample).map((index) => index - (index % side));
    const block = (z * shape[1] + y) * shape[0] + x;
    const isFirst = seen[block] === 0;
    seen[block] = 1;
    return isFirst;
  });
}

/** The radius of the balls that make a repair at least `width` wide between their centres too. All is in steps. */
function ballRadius(width: number): number {
  const apart = Math.max(1, Math.floor(width / 2 / BALLS_A_RADIUS));
  return Math.hypot(width / 2, apart * Math.SQRT1_2);
}

/** Lengths are in the lattice's longest step, so that no size of part is too small or too large for float32. */
export class Repairs {
  /** The repaired field, in the arena. */
  readonly values: Float32Array;
  readonly #arena: Arena;
  readonly #window: Window;
  readonly #step: number;
  readonly #widths: Widths;
  readonly #radii: readonly number[];
  /** For each phase, the squared distance to the samples that are held in it. */
  readonly #squares: Float32Array[];

  /** `step` is a sample's worth of the field. */
  constructor(arena: Arena, window: Window, step: number, widths: Widths) {
    [this.#arena, this.#window, this.#step, this.#widths] = [arena, window, step, widths];
    this.#radii = [widths.throat, widths.film].map(ballRadius);
    const count = window.values.length;
    [this.values, ...this.#squares] = [0, 1, 2].map(() => arena.view(Float32Array, arena.allocate(4 * count), count));
  }

  clear(phase: Phase): void {
    this.#squares[phase].fill(NOWHERE);
  }

  /** Adds a ball at each of some ascending samples, which `solid` holds in one phase. */
  add(solid: Solid, phase: Phase, held: Int32Array, progress: Progress): void {
    const { lattice } = this.#window;
    const [nx, ny, nz] = lattice.shape;
    const radius = this.#radii[phase];
    const samples = oneABlock(lattice, held, Math.floor(radius / BALLS_A_RADIUS));
    const steps = stepsOf(lattice);
    const [x, y, z] = steps.map((step) => step / Math.max(...steps));
    this.#arena.scope((arena) => {
      const centres = arena.allocate(12 * samples.length);
      const list = [arena.put(samples), samples.length] as const;
      const chunks = Math.ceil(samples.length / CENTRES_A_CHUNK);
      arena.each(kernels, 'centre', chunks, [solid.states.byteOffset, nx, nx * ny, ...list, phase, centres], progress);
      const firsts = arena.put(Int32Array.from({ length: nz + 1 }, (_, k) => countAtMost(samples, k * nx * ny - 1)));
      const squares = this.#squares[phase].byteOffset;
      arena.each(kernels, 'stampPlane', nz, [squares, nx, ny, nz, x, y, z, centres, firsts, radius + SKIRT], progress);
    });
  }

  /** Works out the field for a level. */
  at(c: number, progress: Progress): Float32Array {
    const { values } = this;
    const { film, isFirm } = this.#widths;
    const most = [Infinity, isFirm ? Infinity : Math.max(film / 2, Math.abs(c) / this.#step)];
    const ball = (phase: Phase) =>
      [this.#squares[phase].byteOffset, Math.min(most[phase], this.#radii[phase])] as const;
    const field = [this.#window.values.byteOffset, c, this.#step, FILLET * this.#step] as const;
    this.#arena.each(
      kernels,
      'repair',
      Math.ceil(values.length / SAMPLES_A_CHUNK),
      [SAMPLES_A_CHUNK, values.length, ...field, ...ball(SOLID), ...ball(VOID), values.byteOffset],
      progress,
    );
    return values;
  }
}
