import { type Progress, silent } from '../progress.ts';

const LEAF = 24;

/** A k-d tree, for the points nearest to one of its own. */
export class PointTree {
  /** The points in the tree's order, in which neighbours lie close in memory. Indices refer to this order. */
  readonly positions: Float64Array;
  /** Where each point was in the given order. */
  readonly origins: Uint32Array;
  /** After `search`: the nearest points, nearest first. */
  readonly nearest: Uint32Array;
  /** Their squared distances. */
  readonly squared: Float64Array;
  /** Searches pass over the points marked here. */
  readonly hidden: Uint8Array;
  readonly #axes: Uint8Array;
  #query = 0;

  constructor(source: Float64Array | PointTree, neighbours: number, progress: Progress = silent) {
    const isBuilt = source instanceof PointTree;
    this.positions = isBuilt ? source.positions : source.slice();
    const count = this.positions.length / 3;
    this.origins = isBuilt ? source.origins : new Uint32Array(count).map((_, i) => i);
    this.nearest = new Uint32Array(neighbours);
    this.squared = new Float64Array(neighbours);
    this.hidden = new Uint8Array(count);
    this.#axes = isBuilt ? source.#axes : new Uint8Array(count);
    if (!isBuilt) this.#build(0, count, progress);
  }

  /** The same tree, for another number of neighbours. */
  withNeighbours(neighbours: number): PointTree {
    return new PointTree(this, neighbours);
  }

  /** Finds the points nearest to point `query`, which is one of them unless it is hidden. */
  search(query: number): void {
    this.#query = query;
    this.squared.fill(Infinity);
    this.#visit(0, this.origins.length);
  }

  /** Hides each point nearer than `radius` to point `centre`. */
  hideAround(centre: number, radius: number, from = 0, to = this.origins.length): void {
    if (to - from <= LEAF) {
      for (let i = from; i < to; i++) if (this.#apart(i, centre) < radius * radius) this.hidden[i] = 1;
      return;
    }
    const middle = (from + to) >>> 1;
    const beyond = this.#beyond(centre, middle);
    if (beyond < radius) this.hideAround(centre, radius, from, middle);
    this.hideAround(centre, radius, middle, middle + 1);
    if (beyond > -radius) this.hideAround(centre, radius, middle + 1, to);
  }

  /** The squared distance between two points. */
  #apart(a: number, b: number): number {
    const p = this.positions;
    return (p[3 * a] - p[3 * b]) ** 2 + (p[3 * a + 1] - p[3 * b + 1]) ** 2 + (p[3 * a + 2] - p[3 * b + 2]) ** 2;
  }

  /** How far a point lies beyond the plane that splits at `middle`. */
  #beyond(point: number, middle: number): number {
    const axis = this.#axes[middle];
    return this.positions[3 * point + axis] - this.positions[3 * middle + axis];
  }

  #build(from: number, to: number, progress: Progress): void {
    if (to - from <= LEAF) return;
    if (to - from > 4096) progress(from / this.origins.length);
    const p = this.positions;
    const middle = (from + to) >>> 1;
    // A few points tell the widest axis as well as all do.
    const stride = 3 * Math.ceil((to - from) / 8);
    let widest = -1;
    for (let axis = 0; axis < 3; axis++) {
      let least = Infinity;
      let greatest = -Infinity;
      for (let at = 3 * from + axis; at < 3 * to; at += stride) {
        if (p[at] < least) least = p[at];
        if (p[at] > greatest) greatest = p[at];
      }
      if (greatest - least <= widest) continue;
      widest = greatest - least;
      this.#axes[middle] = axis;
    }
    this.#select(from, to - 1, middle, this.#axes[middle]);
    this.#build(from, middle, progress);
    this.#build(middle + 1, to, progress);
  }

  /** Hoare's selection: puts the point of a rank along an axis in its place, with lesser ones before it. */
  #select(low: number, high: number, rank: number, axis: number): void {
    const p = this.positions;
    for (let round = 1; low < high; round++) {
      // Golden-ratio pivots, since scans often come sorted in ways that defeat a fixed one.
      const pivot = p[3 * (low + Math.floor(((round * 0.618034) % 1) * (high - low))) + axis];
      let i = low;
      let j = high;
      while (i <= j) {
        while (p[3 * i + axis] < pivot) i++;
        while (p[3 * j + axis] > pivot) j--;
        if (i <= j) this.#swap(i++, j--);
      }
      if (j < rank) low = i;
      if (rank < i) high = j;
    }
  }

  #swap(i: number, j: number): void {
    const { positions, origins } = this;
    for (let axis = 0; axis < 3; axis++) {
      const held = positions[3 * i + axis];
      positions[3 * i + axis] = positions[3 * j + axis];
      positions[3 * j + axis] = held;
    }
    const origin = origins[i];
    origins[i] = origins[j];
    origins[j] = origin;
  }

  #visit(from: number, to: number): void {
    if (to - from <= LEAF) {
      for (let i = from; i < to; i++) this.#offer(i);
      return;
    }
    const middle = (from + to) >>> 1;
    const beyond = this.#beyond(this.#query, middle);
    if (beyond < 0) this.#visit(from, middle);
    else this.#visit(middle + 1, to);
    if (beyond * beyond >= this.squared[this.squared.length - 1]) return;
    this.#offer(middle);
    if (beyond < 0) this.#visit(middle + 1, to);
    else this.#visit(from, middle);
  }

  #offer(point: number): void {
    const { nearest, squared } = this;
    const distance = this.#apart(point, this.#query);
    let place = squared.length - 1;
    if (distance >= squared[place] || this.hidden[point]) return;
    for (; place > 0 && squared[place - 1] > distance; place--) {
      squared[place] = squared[place - 1];
      nearest[place] = nearest[place - 1];
    }
    squared[place] = distance;
    nearest[place] = point;
  }
}
