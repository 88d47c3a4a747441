import { part, type Progress, silent } from '../support/progress.ts';
import { withArena } from '../wasm/arena.ts';
import kernels from './point-tree.generated.ts';

export const LEAF = 24;
/** A range of at most this many points is finished in one chunk of work. */
const CHUNK_POINTS = 8192;

/** Points in the order of a k-d tree, where each came from, and the axis along which each splits its range. */
export interface TreeOrder {
  readonly positions: Float64Array;
  readonly origins: Uint32Array;
  readonly axes: Uint8Array;
}

export function squaredApart(p: Float64Array, a: number, b: number): number {
  return (p[3 * a] - p[3 * b]) ** 2 + (p[3 * a + 1] - p[3 * b + 1]) ** 2 + (p[3 * a + 2] - p[3 * b + 2]) ** 2;
}

export function inTreeOrder(points: Float64Array, progress: Progress): TreeOrder {
  const count = points.length / 3;
  const depths = Math.max(0, Math.ceil(Math.log2(count / CHUNK_POINTS)));
  return withArena((arena) => {
    const [positions, origins, axes] = [arena.put(points), arena.allocate(4 * count), arena.zeros(count)];
    const numbers = arena.view(Uint32Array, origins, count);
    for (let i = 0; i < count; i++) numbers[i] = i;
    for (let depth = 0; depth <= depths; depth++) {
      const done = part(progress, depth / (depths + 1), (depth + 1) / (depths + 1));
      arena.each(
        kernels,
        'splitRange',
        2 ** depth,
        [depth, depth < depths ? 1 : 32, count, LEAF, positions, origins, axes],
        done,
      );
    }
    return {
      positions: arena.view(Float64Array, positions, 3 * count).slice(),
      origins: numbers.slice(),
      axes: arena.view(Uint8Array, axes, count).slice(),
    };
  });
}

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
  readonly #order: TreeOrder;
  readonly #axes: Uint8Array;
  #query = 0;

  constructor(source: Float64Array | PointTree, neighbours: number, progress: Progress = silent) {
    const order = source instanceof PointTree ? source.#order : inTreeOrder(source, progress);
    [this.#order, this.positions, this.origins, this.#axes] = [order, order.positions, order.origins, order.axes];
    this.nearest = new Uint32Array(neighbours);
    this.squared = new Float64Array(neighbours);
    this.hidden = new Uint8Array(this.origins.length);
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
      for (let i = from; i < to; i++) if (squaredApart(this.positions, i, centre) < radius * radius) this.hidden[i] = 1;
      return;
    }
    const middle = (from + to) >>> 1;
    const beyond = this.#beyond(centre, middle);
    if (beyond < radius) this.hideAround(centre, radius, from, middle);
    this.hideAround(centre, radius, middle, middle + 1);
    if (beyond > -radius) this.hideAround(centre, radius, middle + 1, to);
  }

  /** How far a point lies beyond the plane that splits at `middle`. */
  #beyond(point: number, middle: number): number {
    const axis = this.#axes[middle];
    return this.positions[3 * point + axis] - this.positions[3 * middle + axis];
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
    const distance = squaredApart(this.positions, point, this.#query);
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
