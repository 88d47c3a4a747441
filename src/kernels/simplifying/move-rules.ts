// Which neighbours the vertex in hand may move onto, and what each move costs.

import type { Fit } from './fit.ts';
import { keepsOutline } from './flat-faces.ts';
import { dot, putNormal, riseOf, squaredGap } from './geometry.ts';
import { triangleOf } from './half-edges.ts';
import { MOST_TRIANGLES, type ShrinkingMesh } from './shrinking-mesh.ts';

const SHARP_COSINE = Math.cos(Math.PI / 4);
/** One move may turn a triangle this far, as a cosine. */
const TURN_COSINE = 0.3;
/** A triangle's height over its longest side. Programs that read float32 get no sound normal from thinner ones. */
const LEAST_PLUMPNESS = 0.02;
/** In tolerances: the most that a move's length adds to its cost, and the length that adds half of that. */
const [LENGTH_COST, HALF_COST_LENGTH] = [0.25, 250];

export class MoveRules {
  readonly #mesh: ShrinkingMesh;
  readonly #fit: Fit;
  readonly #faces: Uint32Array;
  readonly #tolerance: number;
  /** Of the fan's triangles: unit normals, doubled areas and flat faces. */
  readonly #normals = new Float64Array(3 * MOST_TRIANGLES);
  readonly #areas = new Float64Array(MOST_TRIANGLES);
  readonly #fanFaces = new Uint32Array(MOST_TRIANGLES);
  readonly #moved = new Float64Array(3);
  /** A bit for each spoke that is a sharp edge. */
  #sharp = 0;
  #isOnOutline = false;

  constructor(mesh: ShrinkingMesh, fit: Fit, faces: Uint32Array, tolerance: number) {
    this.#mesh = mesh;
    this.#fit = fit;
    this.#faces = faces;
    this.#tolerance = tolerance;
  }

  /** Call it after each `take`, before the others. */
  studyFan(): void {
    const { positions, centre, ring, spokes, fanSize, isOnRim } = this.#mesh;
    for (let i = 0; i < fanSize; i++) {
      this.#areas[i] = putNormal(positions, centre, ring[i], ring[i + 1], this.#normals, 3 * i);
      this.#fanFaces[i] = this.#faces[triangleOf(spokes[i])];
    }
    this.#sharp = 0;
    this.#isOnOutline = false;
    for (let i = isOnRim ? 1 : 0; i < fanSize; i++) {
      const before = (i || fanSize) - 1;
      if (this.#fanFaces[i] !== this.#fanFaces[before]) this.#isOnOutline = true;
      const hasNormals = this.#areas[i] > 0 && this.#areas[before] > 0;
      if (hasNormals && dot(this.#normals, 3 * i, this.#normals, 3 * before) < SHARP_COSINE) this.#sharp |= 1 << i;
    }
  }

  /** About how far the surface shifts with a move onto `ring[spoke]`. Infinity if that spoils a face, edge or rim. */
  costOf(spoke: number): number {
    const { positions, centre, ring, fanSize } = this.#mesh;
    if (!this.#keepsFeatures(spoke)) return Infinity;
    let sum = 0;
    let area = 0;
    for (let i = 0; i < fanSize; i++) {
      const rise = riseOf(positions, centre, ring[spoke], this.#normals, 3 * i);
      sum += this.#areas[i] * rise * rise;
      area += this.#areas[i];
    }
    // Where the surface is flat, the shortest move is the cheapest.
    const length = Math.sqrt(squaredGap(positions, centre, ring[spoke]));
    return Math.sqrt(sum / (area || 1)) + (LENGTH_COST * length) / (HALF_COST_LENGTH + length / this.#tolerance);
  }

  /** A vertex on a rim, on a flat face's outline or on a sharp edge moves only along it. */
  #keepsFeatures(spoke: number): boolean {
    const { fanSize, isOnRim } = this.#mesh;
    if (isOnRim) return (spoke === 0 || spoke === fanSize) && !this.#isOnOutline && this.#sharp === 0;
    if (this.#isOnOutline) return this.#fanFaces[spoke] !== this.#fanFaces[(spoke || fanSize) - 1];
    return this.#sharp === 0 || this.#fanFaces[0] !== 0 || (this.#sharp & (1 << spoke)) !== 0;
  }

  allows(target: number): boolean {
    const mesh = this.#mesh;
    if (!this.#keepsShapes(target) || !mesh.keepsTopology(target)) return false;
    if (this.#isOnOutline && !keepsOutline(mesh.original, mesh, this.#faces, mesh.centre, this.#tolerance))
      return false;
    for (let i = 0; i < mesh.fanSize; i++) {
      if (!mesh.survives(i, target)) continue;
      if (!this.#fit.holds(target, mesh.ring[i], mesh.ring[i + 1], mesh.rimsAfter(i, target))) return false;
    }
    return true;
  }

  /** No triangle may fold over, or become a sliver worse than the fan has. */
  #keepsShapes(target: number): boolean {
    const { positions, centre, ring, fanSize } = this.#mesh;
    let thinnest = LEAST_PLUMPNESS;
    for (let i = 0; i < fanSize; i++) {
      if (!this.#mesh.survives(i, target)) continue;
      const area = putNormal(positions, target, ring[i], ring[i + 1], this.#moved, 0);
      if (area === 0 || (this.#areas[i] > 0 && dot(this.#moved, 0, this.#normals, 3 * i) < TURN_COSINE)) return false;
      thinnest = Math.min(thinnest, this.#plumpness(area, target, i));
    }
    if (thinnest === LEAST_PLUMPNESS) return true;
    for (let i = 0; i < fanSize; i++) if (this.#plumpness(this.#areas[i], centre, i) <= thinnest) return true;
    return false;
  }

  #plumpness(doubledArea: number, apex: number, i: number): number {
    const { positions: p, ring } = this.#mesh;
    const base = squaredGap(p, ring[i], ring[i + 1]);
    return doubledArea / Math.max(base, squaredGap(p, apex, ring[i]), squaredGap(p, apex, ring[i + 1]));
  }
}
