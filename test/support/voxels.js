// Samples for the solvers, and plain float64 solvers to check them by.

import { seededRandom } from '../../src/kernels/support/random.ts';

/** `isSolid` takes the middle of each voxel, as shares of the box's sides. */
export function phasesFrom(shape, isSolid, others = {}) {
  const [nx, ny, nz] = shape;
  const phases = new Uint8Array(nx * ny * nz).map((_, i) =>
    Number(
      isSolid(((i % nx) + 0.5) / nx, ((Math.floor(i / nx) % ny) + 0.5) / ny, (Math.floor(i / nx / ny) + 0.5) / nz),
    ),
  );
  return { shape, origin: [0, 0, 0], steps: [1, 1, 1], phases, isPeriodic: true, ...others };
}

/** As Load gives a scan. */
export function scanOf({ shape, steps, phases }) {
  const box = { min: [0, 0, 0], max: shape.map((length, axis) => (length - 1) * steps[axis]) };
  return { kind: 'grid', shape, box, values: Float32Array.from(phases) };
}

const { sin, cos, PI } = Math;
const turned = (surface) => (x, y, z) => surface(2 * PI * x, 2 * PI * y, 2 * PI * z);

export const SURFACES = {
  G: turned((x, y, z) => sin(x) * cos(y) + sin(y) * cos(z) + sin(z) * cos(x)),
  P: turned((x, y, z) => cos(x) + cos(y) + cos(z)),
  D: turned((x, y, z) => sin(x) * (sin(y) * sin(z) + cos(y) * cos(z)) + cos(x) * (sin(y) * cos(z) + cos(y) * sin(z))),
};

export const gyroidSheet = (x, y, z) => Math.abs(SURFACES.G(x, y, z)) <= 0.4615;

export function speckle(share, seed) {
  const random = seededRandom(seed);
  return () => random() < share;
}

/** A periodic foam of random waves, with up to so many along each axis. About half of it is above a level of 0. */
export function foam(level, seed, waves = [2, 2, 2]) {
  const random = seededRandom(seed);
  const terms = Array.from({ length: 16 }, () => [
    ...waves.map((most) => Math.round((2 * random() - 1) * most)),
    random(),
  ]);
  return (x, y, z) =>
    terms.reduce((sum, [i, j, k, shift]) => sum + cos(2 * PI * (i * x + j * y + k * z + shift)), 0) > level;
}

const CORNERS = [0, 1, 2, 3, 4, 5, 6, 7].map((k) => [k & 1, (k >> 1) & 1, k >> 2]);
const VOIGT = ['00', '11', '22', '12', '02', '01'].map((pair) => Array.from(pair, Number));

function dot(a, b) {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/**
 * The matrix of energies of some load cases, by conjugate gradients. Each part is a matrix, the unknowns that it joins
 * (−1 for one that is held), and their uniform values in each case.
 */
function energiesOf(parts, unknowns, cases) {
  const moves = new Float64Array(24);
  const forcesOf = (x, load = -1) => {
    const forces = new Float64Array(unknowns);
    for (const { matrix, joins, uniform } of parts) {
      for (let k = 0; k < joins.length; k++)
        moves[k] = (joins[k] < 0 ? 0 : x[joins[k]]) + (load < 0 ? 0 : uniform[load][k]);
      for (let k = 0; k < joins.length; k++) if (joins[k] >= 0) forces[joins[k]] += dot(matrix[k], moves);
    }
    return forces;
  };
  const solutions = cases.map((load) => {
    const x = new Float64Array(unknowns);
    const r = forcesOf(x, load).map((force) => -force);
    for (let p = r.slice(), square = dot(r, r); square > 1e-13;) {
      const q = forcesOf(p);
      const step = square / dot(p, q);
      for (let i = 0; i < unknowns; i++) x[i] += step * p[i];
      for (let i = 0; i < unknowns; i++) r[i] -= step * q[i];
      const kept = dot(r, r) / square;
      [p, square] = [r.map((value, i) => value + kept * p[i]), kept * square];
    }
    return parts.map(({ joins, uniform }) => Float64Array.from(joins, (i, k) => (i < 0 ? 0 : x[i]) + uniform[load][k]));
  });
  return solutions.map((a) =>
    solutions.map((b) =>
      parts.reduce(
        (sum, { matrix }, e) => sum + a[e].reduce((own, move, k) => own + move * dot(matrix[k], b[e]), 0),
        0,
      ),
    ),
  );
}

function placesOf({ shape: [nx, ny], phases }, phase) {
  return [...phases.keys()]
    .filter((i) => phases[i] === phase)
    .map((i) => [i % nx, Math.floor(i / nx) % ny, Math.floor(i / nx / ny)]);
}

/** By Gauss's rule, with the unknowns by corner and then by axis. */
function elasticMatrix(steps, poisson) {
  const [lame, shear] = [poisson / (1 + poisson) / (1 - 2 * poisson), 0.5 / (1 + poisson)];
  const matrix = Array.from({ length: 24 }, () => new Float64Array(24));
  for (const point of CORNERS.map((corner) => corner.map((side) => 0.5 + (side - 0.5) / Math.sqrt(3)))) {
    const strains = CORNERS.flatMap((corner) => {
      const weights = corner.map((side, axis) => (side ? point[axis] : 1 - point[axis]));
      const slopes = corner.map(
        (side, axis) => ((2 * side - 1) * weights[0] * weights[1] * weights[2]) / weights[axis] / steps[axis],
      );
      return [0, 1, 2].map((axis) =>
        Float64Array.from(VOIGT, ([i, j]) => (i === axis ? slopes[j] : j === axis ? slopes[i] : 0)),
      );
    });
    const stresses = strains.map((e) =>
      e.map((own, row) => (row < 3 ? 2 * shear * own + lame * (e[0] + e[1] + e[2]) : shear * own)),
    );
    strains.forEach((strain, k) => stresses.forEach((stress, l) => (matrix[k][l] += dot(strain, stress) / 8)));
  }
  return matrix;
}

/** `holds(ends, axis)` says whether a node is held along an axis, given on which axes it lies at an end of the box. */
export function naiveStiffness(voxels, poisson, cases = [0, 1, 2, 3, 4, 5], holds = () => false) {
  const { shape, steps, isPeriodic } = voxels;
  const sides = shape.map((length) => (isPeriodic ? length : length + 1));
  const matrix = elasticMatrix(steps, poisson);
  const uniform = VOIGT.map(([i, j]) =>
    CORNERS.flatMap((corner) => [0, 1, 2].map((axis) => (axis === i ? corner[j] * steps[j] : 0))),
  );
  const parts = placesOf(voxels, 1).map((place) => {
    const joins = CORNERS.flatMap((corner) => {
      const node = corner.map((side, axis) => (place[axis] + side) % sides[axis]);
      const ends = node.map((i, axis) => i === 0 || i === shape[axis]);
      return [0, 1, 2].map((axis) =>
        holds(ends, axis) ? -1 : 3 * (node[0] + sides[0] * (node[1] + sides[1] * node[2])) + axis,
      );
    });
    return { matrix, joins, uniform };
  });
  return energiesOf(parts, 3 * sides[0] * sides[1] * sides[2], cases).map((row) =>
    row.map((energy) => energy / voxels.phases.length),
  );
}

/** Seven-point finite volumes: of a cell along all axes, or of a finite sample along one. */
export function naiveConduction(voxels, phase, axes = [0, 1, 2]) {
  const { shape, steps, phases, isPeriodic } = voxels;
  const indexOf = ([x, y, z]) => x + shape[0] * (y + shape[1] * z);
  const link = (joins, axis, length) => {
    const weight = 1 / (length * steps[axis]);
    const matrix = [1, -1].map((sign) => Float64Array.of(sign * weight, -sign * weight));
    return { matrix, joins, uniform: [0, 1, 2].map((driven) => [0, driven === axis ? length : 0]) };
  };
  const parts = placesOf(voxels, phase).flatMap((place) =>
    [0, 1, 2].flatMap((axis) => {
      const [own, next] = [indexOf(place), indexOf(place.with(axis, (place[axis] + 1) % shape[axis]))];
      const [isLast, isOpen] = [place[axis] === shape[axis] - 1, !isPeriodic && axis === axes[0]];
      return [
        phases[next] === phase && (isPeriodic || !isLast) && link([own, next], axis, steps[axis]),
        isOpen && place[axis] === 0 && link([-1, own], axis, steps[axis] / 2),
        isOpen && isLast && link([own, -1], axis, steps[axis] / 2),
      ].filter(Boolean);
    }),
  );
  return energiesOf(parts, phases.length, axes).map((row) => row.map((energy) => energy / phases.length));
}
