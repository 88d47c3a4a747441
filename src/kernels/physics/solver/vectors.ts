// Vectors of float32 in an arena, named by their addresses. Several load cases are solved at once, one in each SIMD lane.

import kernels from './lanes.generated.ts';
import type { Workspace } from './workspace.ts';

const CHUNK_BYTES = 2 ** 18;

/** A factor, for all cases or for each, and a vector. */
type Term = readonly [factor: number | readonly number[], vector: number];

export class Vectors {
  /** Whether an entry has four lanes. Otherwise it is one number, for a single case. */
  readonly isWide: boolean;
  readonly bytes: number;
  readonly #space: Workspace;
  readonly #factors: Float32Array;
  readonly #sums: Float64Array;

  constructor(space: Workspace, entries: number, isWide: boolean) {
    this.isWide = isWide;
    this.bytes = 16 * (isWide ? entries : Math.ceil(entries / 4));
    this.#space = space;
    this.#factors = space.floats(12);
    const sums = 4 * Math.ceil(this.bytes / CHUNK_BYTES);
    this.#sums = space.arena.view(Float64Array, space.arena.allocate(8 * sums), sums);
  }

  get lanes(): number {
    return this.isWide ? 4 : 1;
  }

  /** A new vector of zeros. */
  create(): number {
    return this.#space.zeros(this.bytes);
  }

  fill(vector: number, value: number): void {
    this.view(vector).fill(value);
  }

  /** Its numbers, with the lanes of an entry together. */
  view(vector: number): Float32Array {
    return this.#space.arena.view(Float32Array, vector, this.bytes / 4);
  }

  /** Sets a vector to the sum of up to three terms, which may include it. A first vector at address 0 stands for zeros. */
  combine(out: number, ...terms: Term[]): void {
    if (!terms[0]?.[1]) return void this.#space.clear(out, this.bytes);
    terms.forEach(([factor], term) => {
      for (let lane = 0; lane < 4; lane++)
        this.#factors[4 * term + lane] = typeof factor === 'number' ? factor : (factor[lane % this.lanes] ?? 0);
    });
    this.#space.overItems(
      kernels,
      'combine',
      [CHUNK_BYTES, this.bytes],
      [out, this.#factors, terms[0][1], terms[1]?.[1] ?? 0, terms[2]?.[1] ?? 0],
    );
  }

  /** For each lane of x, its product with the lane of y that is `turn` further on. */
  dot(x: number, y: number, turn = 0): number[] {
    this.#space.overItems(kernels, 'dot', [CHUNK_BYTES, this.bytes], [x, y, turn, this.#sums.byteOffset]);
    const totals = this.isWide ? [0, 0, 0, 0] : [0];
    for (let i = 0; i < this.#sums.length; i++) totals[i % totals.length] += this.#sums[i];
    return totals;
  }

  /** The product of each lane of x with each of y. */
  products(x: number, y: number): number[][] {
    const turns = Array.from({ length: this.lanes }, (_, turn) => this.dot(x, y, turn));
    return turns.map((_, i) => turns.map((__, j) => turns[(j - i + 4) % 4][i]));
  }
}
