// Small surfaces whose topology is known from how they are built.

import { seededRandom } from '../../src/kernels/support/random.ts';

const TURN = 2 * Math.PI;

export const cloudOf = (points) => ({ kind: 'points', positions: Float64Array.from(points.flat()) });

/** Quads over the unit square of (u, v), each with its own corners as in an STL, wherever `keeps` their middle. */
export function meshOver(place, [columns, rows], keeps = () => true) {
  const corners = [];
  for (let i = 0; i < columns; i++) {
    for (let j = 0; j < rows; j++) {
      if (!keeps((i + 0.5) / columns, (j + 0.5) / rows)) continue;
      const [a, b, c, d] = [
        place(i / columns, j / rows),
        place((i + 1) / columns, j / rows),
        place((i + 1) / columns, (j + 1) / rows),
        place(i / columns, (j + 1) / rows),
      ];
      corners.push(a, b, c, a, c, d);
    }
  }
  return { ...cloudOf(corners), kind: 'mesh', triangles: Uint32Array.from(corners.keys()) };
}

/** A point in each cell of a lattice over (u, v), moved at random by a share of the cell. */
export function pointsOver(place, [columns, rows], keeps = () => true, { jitter = 0.6, seed = 1 } = {}) {
  const random = seededRandom(seed);
  return Array.from({ length: columns * rows }, (_, i) => [
    ((i % columns) + 0.5 + jitter * (random() - 0.5)) / columns,
    (Math.floor(i / columns) + 0.5 + jitter * (random() - 0.5)) / rows,
  ])
    .filter(([u, v]) => keeps(u, v))
    .map(([u, v]) => place(u, v));
}

export function merged(...meshes) {
  const positions = Float64Array.from(meshes.flatMap((mesh) => [...mesh.positions]));
  return { kind: 'mesh', positions, triangles: new Uint32Array(positions.length / 3).map((_, i) => i) };
}

/** Gently waved, so that it lies askew to any grid. */
export const plate = (u, v) => [u, v, 0.03 * Math.sin(4 * u + 3 * v)];

/** Keeps what lies outside some discs, each [u, v, radius]. */
export const outside = (holes) => (u, v) => holes.every(([a, b, radius]) => Math.hypot(u - a, v - b) > radius);

/** Radii 1 and 0.4: two loops, which shut at 0.4 and 0.6, and a cavity. */
export const torus = (u, v) => {
  const reach = 1 + 0.4 * Math.cos(TURN * v);
  return [reach * Math.cos(TURN * u), reach * Math.sin(TURN * u), 0.4 * Math.sin(TURN * v)];
};

export const sphere = (u, v) => {
  const across = Math.sqrt(1 - (2 * v - 1) ** 2);
  return [across * Math.cos(TURN * u), across * Math.sin(TURN * u), 2 * v - 1];
};

/** Evenly spread over the unit sphere, on a golden spiral. */
export const spherePoints = (count) =>
  Array.from({ length: count }, (_, i) => sphere((i * 0.618034) % 1, (i + 0.5) / count));

/** A tube of radius 1, slit along its length by a gap of that width. */
export const slitTube = (gap) => (u, v) => [Math.cos((TURN - gap) * u), Math.sin((TURN - gap) * u), v];

/** The struts of a cubic lattice with `cells` a side, as pairs of ends, and its loops by Euler's formula. */
export function cubicStruts(cells) {
  const side = cells + 1;
  const nodes = Array.from({ length: side ** 3 }, (_, i) => [
    i % side,
    Math.floor(i / side) % side,
    Math.floor(i / side ** 2),
  ]);
  const struts = nodes.flatMap((node) =>
    node.flatMap((at, axis) => (at < cells ? [[node, node.with(axis, at + 1)]] : [])),
  );
  return { struts, loops: struts.length - nodes.length + 1 };
}

/** Adds Gaussian noise to each coordinate. */
export function noisy(points, deviation, seed = 1) {
  const random = seededRandom(seed);
  const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(TURN * random());
  return points.map((point) => point.map((x) => x + deviation * normal()));
}

export function pointsAlong(struts) {
  return struts.flatMap(([from, to]) =>
    Array.from({ length: 21 }, (_, i) => from.map((x, axis) => x + ((to[axis] - x) * i) / 20)),
  );
}

export function objOf({ positions, triangles }) {
  const rows = (tag, values) =>
    Array.from({ length: values.length / 3 }, (_, i) => `${tag} ${values.slice(3 * i, 3 * i + 3).join(' ')}\n`);
  return [
    ...rows('v', positions),
    ...rows(
      'f',
      triangles.map((vertex) => vertex + 1),
    ),
  ].join('');
}

/** For `outside`: five holes, from a fifth of the plate in radius down to a twenty-fifth. */
export const HOLES = [
  [0.3, 0.3, 0.2],
  [0.75, 0.3, 0.1],
  [0.2, 0.8, 0.04],
  [0.5, 0.8, 0.04],
  [0.8, 0.8, 0.04],
];
