// Takes vertices out of a mesh in sweeps, the cheap ones first, and puts back those that a check asks for.

import { part, type Progress } from '../support/progress.ts';
import { Fit } from './fit.ts';
import { flatFaces } from './flat-faces.ts';
import { vertexNormals } from './geometry.ts';
import { cornersOf, type HalfEdges, next, NONE, turned } from './half-edges.ts';
import { MoveRules } from './move-rules.ts';
import { MOST_TRIANGLES, ShrinkingMesh } from './shrinking-mesh.ts';

/** The dearest move of the first sweep and of the last, in tolerances, and its growth from one to the next. */
const [FIRST_BUDGET, LAST_BUDGET, BUDGET_GROWTH] = [0.3, 1.5, 1.3];
const MOST_SWEEPS = 200;

export class Thinning {
  readonly #tolerance: number;
  readonly #mesh: ShrinkingMesh;
  readonly #fit: Fit;
  readonly #rules: MoveRules;
  readonly #isPinned: Uint8Array;
  /** Each move so far, as its vertex and its target. */
  readonly #moves: Uint32Array;
  #moveCount = 0;
  readonly #costs = new Float64Array(MOST_TRIANGLES + 1);

  constructor(original: HalfEdges, tolerance: number, progress: Progress) {
    this.#tolerance = tolerance;
    this.#mesh = new ShrinkingMesh(original);
    this.#fit = new Fit(original, vertexNormals(original, part(progress, 0, 0.7)), tolerance);
    this.#rules = new MoveRules(
      this.#mesh,
      this.#fit,
      flatFaces(original, tolerance, part(progress, 0.7, 1)),
      tolerance,
    );
    this.#isPinned = new Uint8Array(original.leaving.length);
    this.#moves = new Uint32Array(2 * original.leaving.length);
  }

  /** The triangles that are left, and for each whether the original has it too. */
  remainder(): { triangles: Uint32Array; isOriginal: Uint8Array } {
    const { corners, isRemoved } = this.#mesh;
    const count = isRemoved.reduce((left, removed) => left - removed, isRemoved.length);
    const [triangles, isOriginal] = [new Uint32Array(3 * count), new Uint8Array(count).fill(1)];
    for (let triangle = 0, kept = 0; kept < count; triangle++) {
      if (isRemoved[triangle]) continue;
      for (let k = 0; k < 3; k++) {
        triangles[3 * kept + k] = corners[3 * triangle + k];
        if (corners[3 * triangle + k] !== this.#mesh.original.corners[3 * triangle + k]) isOriginal[kept] = 0;
      }
      kept++;
    }
    return { triangles, isOriginal };
  }

  run(progress: Progress): void {
    const { leaving, ring } = this.#mesh;
    // For each vertex: the cost of its cheapest move that has not failed since its fan last changed.
    const untried = new Float64Array(leaving.length);
    // A vertex whose fan has changed sits out the rest of the sweep, so that triangles grow evenly.
    const changedIn = new Uint8Array(leaving.length);
    for (let sweep = 1; sweep <= MOST_SWEEPS; sweep++) {
      const budget = Math.min(LAST_BUDGET, FIRST_BUDGET * BUDGET_GROWTH ** (sweep - 1));
      const limit = budget * this.#tolerance;
      const before = this.#moveCount;
      for (let vertex = 0, tried = 0; vertex < leaving.length; vertex++) {
        if (untried[vertex] > limit || changedIn[vertex] === sweep) continue;
        if (tried++ % 256 === 0) progress(1 - 0.8 ** (sweep - 1 + vertex / leaving.length));
        const moves = this.#moveCount;
        untried[vertex] = this.#tryToMove(vertex, untried[vertex], limit);
        for (let i = 0; this.#moveCount > moves && i <= this.#mesh.fanSize; i++) {
          untried[ring[i]] = 0;
          changedIn[ring[i]] = sweep;
        }
      }
      if (budget === LAST_BUDGET && this.#moveCount === before) return;
    }
  }

  /** Makes the cheapest allowed move that costs from `least` to `most`. Returns the cost of the next one to try. */
  #tryToMove(vertex: number, least: number, most: number): number {
    const mesh = this.#mesh;
    const costs = this.#costs;
    if (!mesh.take(vertex)) return Infinity;
    this.#rules.studyFan();
    const spokes = mesh.fanSize + (mesh.isOnRim ? 1 : 0);
    for (let spoke = 0; spoke < spokes; spoke++) {
      const cost = this.#rules.costOf(spoke);
      costs[spoke] = cost >= least ? cost : Infinity;
    }
    for (;;) {
      let cheapest = 0;
      for (let spoke = 1; spoke < spokes; spoke++) if (costs[spoke] < costs[cheapest]) cheapest = spoke;
      if (costs[cheapest] > most) return costs[cheapest];
      costs[cheapest] = Infinity;
      if (!this.#rules.allows(mesh.ring[cheapest])) continue;
      this.#moveOnto(mesh.ring[cheapest]);
      return Infinity;
    }
  }

  #moveOnto(target: number): void {
    this.#moves[2 * this.#moveCount] = this.#mesh.centre;
    this.#moves[2 * this.#moveCount++ + 1] = target;
    this.#mesh.moveOnto(target);
  }

  /** Asks for vertices back. */
  pin(vertices: Uint32Array): void {
    for (const vertex of vertices) this.#isPinned[vertex] = 1;
  }

  /** Asks for all that a triangle of the remainder has replaced. */
  pinUnder([a, b, c]: Uint32Array): void {
    const { corners, twins, leaving } = this.#mesh;
    const rimBit = (from: number, to: number) =>
      Number(twins[leaving[from]] === NONE && corners[next(leaving[from])] === to);
    this.#fit.holds(a, b, c, rimBit(a, b) + 2 * rimBit(b, c) + 4 * rimBit(c, a));
    for (const triangle of this.#fit.patch) this.pin(cornersOf(this.#mesh.original.corners, triangle));
  }

  /** Makes the same moves afresh, but for those of pinned vertices. Only the moves that this affects are tested again. */
  replay(progress: Progress): void {
    const mesh = this.#mesh;
    const count = this.#moveCount;
    const isAffected = this.#isPinned.slice();
    mesh.restore();
    this.#moveCount = 0;
    for (let move = 0; move < count; move++) {
      if (move % 1024 === 0) progress(move / count);
      const vertex = this.#moves[2 * move];
      const target = this.#moves[2 * move + 1];
      const isTaken = mesh.take(vertex);
      if (isAffected[vertex] || isAffected[target]) {
        const isRepeated = isTaken && !this.#isPinned[vertex] && this.#isStillAllowed(target);
        if (isAffected[vertex] || !isRepeated) this.#markNeighbours(vertex, isAffected);
        if (!isRepeated) continue;
      }
      this.#moveOnto(target);
    }
  }

  #isStillAllowed(target: number): boolean {
    const spoke = this.#mesh.ring.subarray(0, this.#mesh.fanSize + 1).indexOf(target);
    this.#rules.studyFan();
    return spoke >= 0 && this.#rules.costOf(spoke) < Infinity && this.#rules.allows(target);
  }

  #markNeighbours(vertex: number, marks: Uint8Array): void {
    const mesh = this.#mesh;
    for (let edge = mesh.leaving[vertex]; edge !== NONE; edge = turned(mesh, edge)) {
      for (let k = 0; k < 3; k++) marks[mesh.corners[edge - (edge % 3) + k]] = 1;
    }
  }
}
