import assert from 'node:assert/strict';
import { test } from 'node:test';
import { distancesToMesh, distanceToTriangles } from '../../src/kernels/distance/triangle-distance.ts';
import { countOf, positionOf } from '../../src/kernels/geometry/lattice.ts';
import { seededRandom } from '../../src/kernels/support/random.ts';
import { assertClose } from '../support/fields.js';

const minus = (a, b) => a.map((value, axis) => value - b[axis]);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const along = (a, b, t) => a.map((value, axis) => value + t * (b[axis] - value));

function toTriangle(p, [a, b, c]) {
  const edges = [
    [a, b],
    [b, c],
    [c, a],
  ];
  const normal = cross(minus(b, a), minus(c, a));
  const area = Math.hypot(...normal);
  if (area > 1e-12 && edges.every(([from, to]) => dot(cross(minus(to, from), minus(p, from)), normal) >= 0)) {
    return Math.abs(dot(minus(p, a), normal)) / area;
  }
  const nearest = ([from, to]) =>
    along(
      from,
      to,
      Math.max(0, Math.min(1, dot(minus(p, from), minus(to, from)) / dot(minus(to, from), minus(to, from)) || 0)),
    );
  return Math.min(...edges.map((edge) => Math.hypot(...minus(p, nearest(edge)))));
}

const bruteForce = (p, soup) => soup.reduce((least, triangle) => Math.min(least, toTriangle(p, triangle)), Infinity);

function meshOf(soup, place = (value) => value) {
  const positions = Float64Array.from(soup.flat(2), place);
  return { kind: 'mesh', positions, triangles: Uint32Array.from({ length: 3 * soup.length }, (_, i) => i) };
}

/** Plain triangles, needles, caps, lines and points, in turn. */
function soupOf(count, size, random) {
  const near = (centre, reach) => centre.map((value) => value + reach * (random() - 0.5));
  return Array.from({ length: count }, (_, i) => {
    const a = near([0.5, 0.5, 0.5], 1);
    const b = near(a, size);
    return [
      [a, b, near(a, size)],
      [a, b, near(b, 1e-7)],
      [a, near(along(a, b, 0.3), 1e-6), b],
      [a, a, b],
      [a, a, a],
    ][i % 5];
  });
}

const LATTICE = { shape: [11, 9, 10], box: { min: [-0.2, -0.2, -0.2], max: [1.2, 1.1, 1.3] } };

test('distances from a lattice equal brute force, whatever the shape of the triangles', () => {
  for (const count of [1, 2, 3, 5, 16, 17, 65]) {
    const soup = soupOf(count, 0.8, seededRandom(count));
    const found = distanceToTriangles(meshOf(soup), LATTICE);
    assert.equal(found.length, countOf(LATTICE.shape));
    found.forEach((distance, i) => assertClose(distance, bruteForce(positionOf(LATTICE, i), soup), 5e-7));
  }
});

test('the line through a needle is not taken for the needle', () => {
  for (const [a, b, c] of soupOf(200, 0.5, seededRandom(3))) {
    const points = [-1, -0.01, 0.5, 1.01, 2].flatMap((t) => [along(a, b, t), along(a, c, t)]);
    const found = distancesToMesh(meshOf([[a, b, c]]), Float64Array.from(points.flat()));
    points.forEach((point, i) => assertClose(found[i], toTriangle(point, [a, b, c]), 5e-7));
  }
});

test('a tree that is built in several chunks finds every triangle', () => {
  const soup = soupOf(40_000, 0.01, seededRandom(4));
  const centres = soup.flatMap(([a, b, c]) => along(along(a, b, 0.5), c, 1 / 3));
  assert.ok(distancesToMesh(meshOf(soup), Float64Array.from(centres)).every((distance) => distance < 5e-7));
  const points = [
    [0.5, 0.5, 0.5],
    [-1, 0.2, 2],
    [0.9, 0.1, 0.4],
  ];
  const found = distancesToMesh(meshOf(soup), Float64Array.from(points.flat()));
  points.forEach((point, i) => assertClose(found[i], bruteForce(point, soup), 5e-7));
});

test('distances scale with the mesh, and do not mind a far origin', () => {
  const soup = soupOf(50, 0.5, seededRandom(5));
  const expected = distanceToTriangles(meshOf(soup), LATTICE);
  for (const [factor, shift] of [
    [1e-12, 0],
    [1e12, 0],
    [1, 1e7],
  ]) {
    const place = (value) => value * factor + shift;
    const box = { min: LATTICE.box.min.map(place), max: LATTICE.box.max.map(place) };
    const found = distanceToTriangles(meshOf(soup, place), { ...LATTICE, box });
    found.forEach((distance, i) => assertClose(distance / factor, expected[i], 1e-6));
  }
});

test('a mesh with no triangles is refused', () => {
  assert.throws(() => distanceToTriangles(meshOf([]), LATTICE), /no triangles/);
});
