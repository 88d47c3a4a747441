import { vec3 } from '../geometry/lattice.ts';
import type { Vec3 } from '../values.ts';
import { principalAxes } from './principal-axes.ts';

/** 1, s, t, s², st, t². */
const TERMS = 6;
/** Keeps the fit defined when the points lie on a line or a conic. */
const RIDGE = 1e-6;

/** A quadratic height over the best plane through a few points, fitted by least squares. */
export class Patch {
  /** The standard deviation of those points about the patch. */
  scatter = 0;
  readonly #positions: Float64Array;
  readonly #centre = new Float64Array(3);
  readonly #moments = new Float64Array(6);
  readonly #axes = new Float64Array(9);
  /** The terms at one point, then its height. */
  readonly #row = new Float64Array(TERMS + 1);
  /** The upper triangle of the normal equations, after elimination. */
  readonly #normal = new Float64Array((TERMS + 1) ** 2);
  #radius = 1;

  constructor(positions: Float64Array) {
    this.#positions = positions;
  }

  /** Fits points that lie within about `radius` of each other. */
  fit(members: Uint32Array, radius: number): void {
    this.#radius = radius;
    this.#orient(members);
    const count = members.length;
    const [row, normal, n] = [this.#row, this.#normal.fill(0), TERMS + 1];
    for (let m = 0; m < count; m++) {
      this.#read(members[m]);
      for (let i = 0; i < n; i++) for (let j = i; j < n; j++) normal[i * n + j] += row[i] * row[j];
    }
    for (let k = 0; k < TERMS; k++) {
      normal[k * n + k] += RIDGE;
      for (let i = k + 1; i < n; i++) {
        const factor = normal[k * n + i] / normal[k * n + k];
        for (let j = i; j < n; j++) normal[i * n + j] -= factor * normal[k * n + j];
      }
    }
    // Elimination leaves the sum of squared residuals in the last corner.
    this.scatter = radius * Math.sqrt(Math.max(0, normal[n * n - 1]) / (count - TERMS));
  }

  /** How far a point lies above or below the patch, discounted where the patch is unsure, as beyond its points. */
  offsetOf(point: number): number {
    this.#read(point);
    const { residual, leverage } = this.#eliminated();
    return (this.#radius * Math.abs(residual)) / Math.sqrt(1 + leverage);
  }

  /** The place that lies `height` above the patch, in line with a point. */
  placeOver(point: number, height: number): Vec3 {
    this.#read(point);
    const lift = height - this.#radius * this.#eliminated().residual;
    return vec3((axis) => this.#positions[3 * point + axis] + lift * this.#axes[axis]);
  }

  /** Takes the fitted terms out of the row that was read, which leaves its height over the patch. */
  #eliminated(): { residual: number; leverage: number } {
    const [row, normal, n] = [this.#row, this.#normal, TERMS + 1];
    let leverage = 0;
    for (let k = 0; k < TERMS; k++) {
      const factor = row[k] / normal[k * n + k];
      leverage += factor * row[k];
      for (let j = k + 1; j < n; j++) row[j] -= factor * normal[k * n + j];
    }
    return { residual: row[TERMS], leverage };
  }

  #orient(members: Uint32Array): void {
    const count = members.length;
    const [p, centre, moments] = [this.#positions, this.#centre.fill(0), this.#moments.fill(0)];
    for (let m = 0; m < count; m++)
      for (let axis = 0; axis < 3; axis++) centre[axis] += p[3 * members[m] + axis] / count;
    for (let m = 0; m < count; m++) {
      const x = p[3 * members[m]] - centre[0];
      const y = p[3 * members[m] + 1] - centre[1];
      const z = p[3 * members[m] + 2] - centre[2];
      // Negated, since the normal is the axis of least spread.
      moments[0] -= x * x;
      moments[1] -= y * y;
      moments[2] -= z * z;
      moments[3] -= x * y;
      moments[4] -= x * z;
      moments[5] -= y * z;
    }
    principalAxes(moments, this.#axes);
  }

  #read(point: number): void {
    const axes = this.#axes;
    const row = this.#row;
    const x = (this.#positions[3 * point] - this.#centre[0]) / this.#radius;
    const y = (this.#positions[3 * point + 1] - this.#centre[1]) / this.#radius;
    const z = (this.#positions[3 * point + 2] - this.#centre[2]) / this.#radius;
    const s = axes[3] * x + axes[4] * y + axes[5] * z;
    const t = axes[6] * x + axes[7] * y + axes[8] * z;
    row[0] = 1;
    row[1] = s;
    row[2] = t;
    row[3] = s * s;
    row[4] = s * t;
    row[5] = t * t;
    row[TERMS] = axes[0] * x + axes[1] * y + axes[2] * z;
  }
}
