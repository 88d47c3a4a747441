// A manifold mesh from which vertices are taken one at a time, each by moving it onto a neighbour.

import { type HalfEdges, next, NONE, previous, triangleOf, turned } from './half-edges.ts';

/** A vertex with more triangles stays, and none is given more. That bounds the work of one step. */
export const MOST_TRIANGLES = 32;

export class ShrinkingMesh implements HalfEdges {
  readonly positions: Float64Array;
  readonly corners: Uint32Array;
  readonly twins: Int32Array;
  readonly leaving: Int32Array;
  readonly isRemoved: Uint8Array;
  /** The vertex in hand. Triangle i of its fan has the half-edge `spokes[i]`, and the corners `ring[i]` and `ring[i + 1]`. */
  centre = NONE;
  readonly spokes = new Int32Array(MOST_TRIANGLES);
  readonly ring = new Int32Array(MOST_TRIANGLES + 1);
  fanSize = 0;
  isOnRim = false;
  readonly original: HalfEdges;

  constructor(original: HalfEdges) {
    this.original = original;
    this.positions = original.positions;
    this.corners = original.corners.slice();
    this.twins = original.twins.slice();
    this.leaving = original.leaving.slice();
    this.isRemoved = new Uint8Array(original.corners.length / 3);
  }

  restore(): void {
    this.corners.set(this.original.corners);
    this.twins.set(this.original.twins);
    this.leaving.set(this.original.leaving);
    this.isRemoved.fill(0);
  }

  /** Takes a vertex in hand. False if it has too many triangles, or too few to leave one. */
  take(vertex: number): boolean {
    let size = 0;
    for (let edge = this.leaving[vertex]; edge !== NONE; edge = turned(this, edge)) {
      if (size === MOST_TRIANGLES) return false;
      this.spokes[size] = edge;
      this.ring[size++] = this.corners[next(edge)];
    }
    if (size < 2) return false;
    this.ring[size] = this.corners[previous(this.spokes[size - 1])];
    this.centre = vertex;
    this.fanSize = size;
    this.isOnRim = this.twins[this.spokes[0]] === NONE;
    return true;
  }

  /** Whether triangle i of the fan outlasts a move onto `target`. */
  survives(i: number, target: number): boolean {
    return this.ring[i] !== target && this.ring[i + 1] !== target;
  }

  /** The link condition: the two share no neighbour but the tips of their own triangles, and are not of a tetrahedron. */
  keepsTopology(target: number): boolean {
    const { ring, fanSize, corners, isOnRim } = this;
    if (isOnRim && target !== ring[0] && target !== ring[fanSize]) return false;
    let shared = 0;
    let triangles = 0;
    let last = NONE;
    for (let edge = this.leaving[target]; edge !== NONE; edge = turned(this, edge)) {
      if (++triangles + fanSize - 4 > MOST_TRIANGLES) return false;
      if (this.#isInRing(corners[next(edge)])) shared++;
      last = previous(edge);
    }
    if (this.twins[last] === NONE) {
      if (this.#isInRing(corners[last])) shared++;
    } else if (triangles === 3 && fanSize === 3) return false;
    return shared === (isOnRim ? 1 : 2);
  }

  #isInRing(vertex: number): boolean {
    for (let i = 0; i <= this.fanSize; i++) if (this.ring[i] === vertex) return true;
    return false;
  }

  /** A bit for each side of triangle i of the fan that is on a rim after the move, the first side from the target. */
  rimsAfter(i: number, target: number): number {
    const { twins, spokes } = this;
    let before = twins[spokes[i]];
    let after = twins[previous(spokes[i])];
    if (before !== NONE && this.corners[previous(before)] === target) before = twins[previous(before)];
    if (after !== NONE && this.corners[previous(after)] === target) after = twins[next(after)];
    return (before === NONE ? 1 : 0) | (twins[next(spokes[i])] === NONE ? 2 : 0) | (after === NONE ? 4 : 0);
  }

  moveOnto(target: number): void {
    const { spokes, ring, fanSize } = this;
    let kept = NONE;
    for (let i = 0; i < fanSize; i++) {
      if (!this.survives(i, target)) continue;
      kept = spokes[i];
      this.corners[kept] = target;
    }
    for (let i = 0; i < fanSize; i++) {
      if (ring[i] === target) this.#removeTriangle(spokes[i]);
      else if (ring[i + 1] === target) this.#removeTriangle(previous(spokes[i]));
    }
    this.leaving[this.centre] = NONE;
    this.leaving[target] = kept;
    for (let i = 0; i <= fanSize; i++) this.#rewind(ring[i]);
  }

  /** Joins the triangles beyond the other two sides of a half-edge that has shrunk to nothing. */
  #removeTriangle(shrunk: number): void {
    const { twins } = this;
    const fromTip = twins[next(shrunk)];
    const toTip = twins[previous(shrunk)];
    if (fromTip !== NONE) twins[fromTip] = toTip;
    if (toTip !== NONE) twins[toTip] = fromTip;
    const tip = this.corners[previous(shrunk)];
    if (this.leaving[tip] === previous(shrunk)) this.leaving[tip] = fromTip === NONE ? next(toTip) : fromTip;
    this.isRemoved[triangleOf(shrunk)] = 1;
  }

  /** Makes the turn around a vertex on a rim start at the rim again. */
  #rewind(vertex: number): void {
    const { twins, leaving } = this;
    if (this.original.twins[this.original.leaving[vertex]] !== NONE) return;
    while (twins[leaving[vertex]] !== NONE) leaving[vertex] = next(twins[leaving[vertex]]);
  }
}
