import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { distancesToMesh } from '../../src/kernels/distance/triangle-distance.ts';
import { boundsOf } from '../../src/kernels/geometry/lattice.ts';
import { meshLevelSet, meshSheet } from '../../src/kernels/meshing/mesh.ts';
import { Draft } from '../../src/kernels/simplifying/draft.ts';
import { simplified, simplifiedStream } from '../../src/kernels/simplifying/simplify.ts';
import { silent } from '../../src/kernels/support/progress.ts';
import { seededRandom } from '../../src/kernels/support/random.ts';
import { surveyMesh } from '../../src/kernels/survey/mesh.ts';
import { sampleSurface } from '../../src/kernels/triangles/sample.ts';
import { Arena } from '../../src/kernels/wasm/arena.ts';
import { assertClose, gridFrom } from '../support/fields.js';
import { closedManifold, gyroidGrid, meshVolume, tiedGrids, welded } from '../support/solids.js';
import { merged, meshOver, outside, plate, sphere, torus } from '../support/surfaces.js';

const countOf = ({ triangles }) => triangles.length / 3;
const greatest = (values) => values.reduce((a, b) => Math.max(a, b));
const meshOf = (points, triangles) => ({
  kind: 'mesh',
  positions: Float64Array.from(points.flat()),
  triangles: Uint32Array.from(triangles.flat()),
});
const facets = ({ positions, triangles }) =>
  Array.from({ length: triangles.length / 3 }, (_, t) =>
    Array.from(triangles.subarray(3 * t, 3 * t + 3), (v) => Array.from(positions.subarray(3 * v, 3 * v + 3))),
  );
const minus = (a, b) => a.map((x, k) => x - b[k]);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const areaOf = (list) => list.reduce((sum, [a, b, c]) => sum + Math.hypot(...cross(minus(b, a), minus(c, a))) / 2, 0);
const ball = (radius, grid, centre = [0, 0, 0]) =>
  meshOver((u, v) => sphere(u % 1, (1 - Math.cos(Math.PI * v)) / 2).map((x, k) => centre[k] + radius * x), grid);

/** From the vertices, and from random points. */
function distanceBetween(one, other, count = 20_000) {
  const from = (a, b) =>
    Math.max(...[sampleSurface(a, count, 7), a.positions].map((points) => greatest(distancesToMesh(b, points))));
  return Math.max(from(one, other), from(other, one));
}

/** Möller and Trumbore's test: how far along the direction a ray meets a facet, or NaN. */
function hit(origin, direction, [a, b, c]) {
  const [ab, ac, offset] = [minus(b, a), minus(c, a), minus(origin, a)];
  const [p, q] = [cross(direction, ac), cross(offset, ab)];
  const [u, v, t] = [dot(offset, p), dot(direction, q), dot(ac, q)].map((x) => x / dot(ab, p));
  return u > 1e-9 && v > 1e-9 && u + v < 1 - 1e-9 ? t : NaN;
}

function goesThrough(one, other) {
  const normal = cross(minus(other[1], other[0]), minus(other[2], other[0]));
  const heights = one.map((corner) => dot(minus(corner, other[0]), normal) / Math.hypot(...normal));
  return one.some((from, k) =>
    one.some((to, j) => heights[k] > 1e-9 && heights[j] < -1e-9 && hit(from, minus(to, from), other) > 0),
  );
}

/** Whether any two triangles cross, of those whose boxes meet. */
function crossesItself(mesh) {
  const all = facets(mesh)
    .map((facet) => {
      const [low, high] = [Math.min, Math.max].map((pick) => [0, 1, 2].map((k) => pick(...facet.map((p) => p[k]))));
      return { facet, low, high };
    })
    .sort((a, b) => a.low[0] - b.low[0]);
  return all.some(({ facet, low, high }, i) => {
    for (let j = i + 1; j < all.length && all[j].low[0] <= high[0]; j++) {
      const other = all[j];
      if (other.low[1] > high[1] || other.high[1] < low[1] || other.low[2] > high[2] || other.high[2] < low[2])
        continue;
      if (goesThrough(facet, other.facet) || goesThrough(other.facet, facet)) return true;
    }
    return false;
  });
}

/** A mesh of marching cubes as a stream, cut at every `step` in z from its bottom. Slabs may be empty. */
function inSlabs(mesh, step) {
  const box = boundsOf(mesh.positions);
  const slabs = Array.from({ length: Math.floor((box.max[2] - box.min[2]) / step) + 1 }, () => []);
  for (let at = 0; at < mesh.triangles.length; at += 3) {
    const corners = mesh.triangles.subarray(at, at + 3);
    const bottom = Math.min(...Array.from(corners, (vertex) => mesh.positions[3 * vertex + 2]));
    slabs[Math.floor((bottom - box.min[2]) / step)].push(...corners);
  }
  const numbers = new Map();
  const pieces = slabs.map((slab) => {
    const fresh = [...new Set(slab)].filter((vertex) => !numbers.has(vertex) && numbers.set(vertex, numbers.size));
    const positions = fresh.flatMap((vertex) => [...mesh.positions.subarray(3 * vertex, 3 * vertex + 3)]);
    return { positions: Float64Array.from(positions), triangles: Uint32Array.from(slab, (old) => numbers.get(old)) };
  });
  return { box, counts: { vertices: numbers.size, triangles: countOf(mesh) }, pieces: () => pieces };
}

/** The whole of a stream, which must name only the vertices of a piece and the last, and stay in its box. */
function gathered(stream) {
  const pieces = [...stream.pieces(silent)];
  let [first, own] = [0, 0];
  for (const { positions, triangles } of pieces) {
    const end = own + positions.length / 3;
    assert.ok(triangles.every((vertex) => vertex >= first && vertex < end));
    assert.ok(positions.every((x, i) => x >= stream.box.min[i % 3] && x <= stream.box.max[i % 3]));
    [first, own] = [own, end];
  }
  return meshOf(...['positions', 'triangles'].map((key) => pieces.map((piece) => [...piece[key]])));
}

/** A gyroid's sheet in a cylinder, with noise. */
function roughSheet(size, wall, roughness, random) {
  const phase = 6 * random();
  const gyroid = (x, y, z) => Math.sin(x) * Math.cos(y) + Math.sin(y) * Math.cos(z) + Math.sin(z) * Math.cos(x);
  const field = (x, y, z) =>
    Math.max(0.7 * Math.abs(gyroid(x + phase, y, z)) - wall + roughness * (random() - 0.5), Math.hypot(x, y) - 3.5);
  return meshSheet(gridFrom([size, size, size], field, { min: [-4, -4, -4], max: [4, 4, 4] }), 0, 'vertex');
}

function indexed(mesh) {
  const { positions, triangles } = welded({
    ...mesh,
    positions: mesh.positions.map((x) => (Math.abs(x) < 1e-12 ? 0 : x)),
  });
  const corners = Array.from({ length: triangles.length / 3 }, (_, t) => triangles.slice(3 * t, 3 * t + 3));
  return meshOf(
    positions,
    corners.filter((own) => new Set(own).size === 3),
  );
}

test('a gyroid sheet keeps its genus in float32, and lies within the deviation that is reported', () => {
  const sheet = meshSheet(gyroidGrid(24), 0.8, 'vertex');
  const { mesh, deviation } = simplified(sheet, 0.3);
  assert.ok(countOf(mesh) < countOf(sheet) / 3, `${countOf(mesh)} of ${countOf(sheet)}`);
  assert.deepEqual(closedManifold(welded(mesh)), closedManifold(sheet));
  const distance = distanceBetween(sheet, mesh, 100_000);
  assert.ok(distance <= 0.3 && deviation <= 0.3);
  assertClose(deviation, distance, 0.01);
});

test('a sphere stays in the shell that the tolerance allows, with about as few triangles as can', () => {
  const { mesh } = simplified(ball(10, [120, 60]), 0.1);
  const samples = sampleSurface(mesh, 20_000, 1);
  // The given mesh is itself up to 0.007 inside the sphere.
  for (let at = 0; at < samples.length; at += 3) assert.ok(Math.hypot(...samples.subarray(at, at + 3)) > 9.893);
  // An equilateral triangle that sags by t has the area 3√3 r t / 2.
  const fewest = (4 * Math.PI * 100) / (1.5 * Math.sqrt(3));
  assert.ok(countOf(mesh) < 2.5 * fewest, `${countOf(mesh)} triangles`);
});

test('any sheet, however tangled, keeps its shells and genus and stays within any tolerance', () => {
  const tolerances = fc.constantFrom(0.03, 0.3, 1, 50);
  const property = fc.property(tiedGrids, fc.constantFrom('vertex', 'cell'), tolerances, (grid, rule, tolerance) => {
    const sheet = meshSheet(grid, 2, rule);
    fc.pre(countOf(sheet) > 0);
    const { mesh } = simplified(sheet, tolerance);
    assert.deepEqual(closedManifold(welded(mesh)), closedManifold(sheet));
    assertClose(meshVolume(mesh) / meshVolume(sheet), 1, 0.002);
    assert.ok(distanceBetween(sheet, mesh, 5000) <= tolerance);
  });
  fc.assert(property, { seed: 1, numRuns: 12 });
});

test('at any tolerance, a torus stays a torus and a hole a hole', () => {
  for (let seed = 1; seed <= 20; seed++) {
    const random = seededRandom(seed);
    const grid = [0, 1].map(() => 7 + Math.floor(9 * random()));
    const ring = meshOver((u, v) => torus(u % 1, v % 1), grid);
    const [given, betti] =
      seed % 2 ? [ring, [1, 2, 1]] : [meshOver(plate, grid, outside([[0.5, 0.5, 0.2]])), [1, 1, 0]];
    const { mesh } = simplified(indexed(given), 1000);
    assert.ok(countOf(mesh) < countOf(given) / 2, `seed ${seed}: ${countOf(mesh)} of ${countOf(given)}`);
    assert.deepEqual(surveyMesh(mesh).betti, betti);
  }
});

test('the tolerance holds on rough and trimmed sheets, open or closed', () => {
  const box = { min: [-5.53, -5.53, -5.53], max: [5.5, 5.5, 5.5] };
  const gyroid = (x, y, z) => Math.sin(x) * Math.cos(y) + Math.sin(y) * Math.cos(z) + Math.sin(z) * Math.cos(x);
  // These have jagged edges, where bumps and folds escape a simpler test of a move.
  for (const seed of [15, 21, 313]) {
    const random = seededRandom(seed);
    const [size, phase, wall] = [30 + Math.floor(25 * random()), 6 * random(), 0.2 + 0.4 * random()];
    const [isOpen, roughness, tolerance] = [seed % 5 === 0, seed % 3 ? 0 : 0.15, [0.05, 0.1, 0.2, 0.3][seed % 4]];
    const field = (x, y, z) =>
      Math.max(
        0.7 * Math.abs(gyroid(x + phase, y, z + 2 * phase)) - wall + roughness * (random() - 0.5),
        Math.hypot(x, y) - 5,
        isOpen ? -9 : Math.abs(z) - 4,
      );
    const grid = gridFrom([size, size, size], field, box);
    const sheet = isOpen ? meshLevelSet(grid, 0) : meshSheet(grid, 0, 'vertex');
    const { mesh, deviation } = simplified(sheet, tolerance);
    assert.ok(countOf(mesh) < 0.7 * countOf(sheet));
    assert.deepEqual(surveyMesh(mesh).betti, surveyMesh(sheet).betti);
    assert.ok(distanceBetween(sheet, mesh, 20_000) <= deviation + 1e-5 && deviation <= tolerance, `seed ${seed}`);
  }
});

test('a finely divided box, turned askew, becomes its twelve triangles', () => {
  const turn = ([x, y, z]) => [0.6 * x - 0.8 * y, 0.48 * x + 0.36 * y - 0.8 * z, 0.64 * x + 0.48 * y + 0.6 * z];
  const faces = [0, 1, 2].flatMap((axis) =>
    [0, 1].map((side) => {
      const place = (u, v) => (side ? [1, u, v] : [0, v, u]);
      return meshOver((u, v) => turn([3, 4, 5].map((length, k) => length * place(u, v)[(k + axis) % 3])), [12, 12]);
    }),
  );
  for (const tolerance of [1e-4, 2]) {
    const { mesh } = simplified(merged(...faces), tolerance);
    assert.equal(countOf(mesh), 12);
    assertClose(meshVolume(mesh), 60, 1e-9);
  }
});

test('the cut faces of a trimmed part stay in their planes, with nearly all their area', () => {
  const sheet = meshSheet(gyroidGrid(24), 0.8, 'vertex');
  const { mesh } = simplified(sheet, 0.3);
  // A cap stands up to 1/256 of the spacing proud of the grid's border.
  const isOnCap = (x) => x >= 20 - 1e-9 && x <= 20.0034;
  for (const axis of [0, 1, 2]) {
    const [before, after] = [sheet, mesh].map((own) =>
      facets(own).filter((facet) => facet.every((p) => isOnCap(p[axis]))),
    );
    assert.ok(after.length < before.length / 2);
    assertClose(areaOf(after) / areaOf(before), 1, 0.1);
  }
});

test('a sharp edge between curved faces stays an edge', () => {
  const lens = (u, v) => {
    const [reach, angle] = [1 - Math.abs(2 * v - 1), 2 * Math.PI * u];
    return [reach * Math.cos(angle), reach * Math.sin(angle), (Math.sign(v - 0.5) * (1 - reach * reach)) / 2];
  };
  const { mesh } = simplified(meshOver(lens, [60, 60]), 0.1);
  assert.ok(countOf(mesh) < 200);
  for (const facet of facets(mesh)) assert.ok(facet.every((p) => p[2] >= 0) || facet.every((p) => p[2] <= 0));
});

test('an open mesh keeps each rim, on its own vertices and within the tolerance', () => {
  const holes = [
    [0.3, 0.3, 0.15],
    [0.7, 0.7, 0.02],
  ];
  const sheet = indexed(meshOver(plate, [40, 40], outside(holes)));
  const rimOf = (own) => {
    const sides = facets(own).flatMap((facet) => facet.map((from, k) => [from, facet[(k + 1) % 3]]));
    const all = new Set(sides.map(String));
    const rim = sides.filter((side) => !all.has(String(side.toReversed())));
    return meshOf(
      rim.flat(),
      rim.map((_, i) => [2 * i, 2 * i + 1, 2 * i + 1]),
    );
  };
  for (const tolerance of [0.005, 0.06]) {
    const { mesh } = simplified(sheet, tolerance);
    assert.ok(countOf(mesh) < countOf(sheet) / 10);
    assert.deepEqual(surveyMesh(mesh).betti, [1, 2, 0]);
    assert.ok(greatest(distancesToMesh(rimOf(mesh), rimOf(sheet).positions)) <= tolerance);
    assert.ok(greatest(distancesToMesh(rimOf(sheet), rimOf(mesh).positions)) < 1e-6);
  }
});

test('the two sides of a wall thinner than the tolerance do not cross, and the rest is still simplified', () => {
  const hollow = indexed(merged(ball(1, [40, 20]), ball(0.7, [36, 18], [0.28, 0.01, 0.02])));
  const { mesh } = simplified(hollow, 0.15);
  assert.ok(!crossesItself(mesh));
  assert.ok(countOf(mesh) < countOf(hollow) / 3, `${countOf(mesh)} of ${countOf(hollow)}`);
  assert.deepEqual(closedManifold(mesh), { euler: 4, shells: 2 });
  assert.ok(distanceBetween(hollow, mesh) <= 0.15);
});

test('cavities just under the surface stay inside it', () => {
  const centres = [0.1, 0.35, 0.6, 0.85].map((u) => sphere(u, u).map((x) => 0.98 * x));
  const part = indexed(merged(ball(1, [60, 30]), ...centres.map((centre) => ball(0.002, [4, 2], centre))));
  const enclosed = (mesh) =>
    centres.filter((centre) => facets(mesh).some((facet) => hit(centre, centre, facet) > 0.005)).length;
  const { mesh } = simplified(part, 0.2);
  assert.equal(enclosed(mesh), 4);
  assert.ok(countOf(mesh) < 0.7 * countOf(part), `${countOf(mesh)} of ${countOf(part)}`);
});

test('rough walls, thinner than the tolerance, never come to cross', () => {
  for (let seed = 1; seed <= 6; seed++) {
    const sheet = roughSheet(16 + seed, 0.15, 0.1, seededRandom(seed));
    const { mesh } = simplified(sheet, 0.6);
    assert.ok(countOf(mesh) < 0.8 * countOf(sheet) && !crossesItself(mesh), `seed ${seed}`);
  }
});

test('crumbs of a few triangles keep their tips within the deviation', () => {
  for (let seed = 1; seed <= 4; seed++) {
    const crumbs = roughSheet(24, 0.04, 0, seededRandom(seed));
    const { mesh, deviation } = simplified(crumbs, 0.05);
    assert.ok(distanceBetween(crumbs, mesh, 100) <= deviation + 1e-5, `seed ${seed}`);
  }
});

test('thin struts, and a cylinder whose vertices are all on its caps, keep their volume at any tolerance', () => {
  const gap = (x, y) => Math.hypot(Math.sin(x), Math.sin(y));
  const field = (x, y, z) => Math.min(gap(x - y, y - z), gap(x + y, y - z));
  const struts = meshSheet(gridFrom([32, 32, 32], field, { min: [0, 0, 0], max: [3, 3, 3] }), 0.4, 'vertex');
  const ring = (u, radius, z) => [radius * Math.cos(2 * Math.PI * u), radius * Math.sin(2 * Math.PI * u), z];
  const cylinder = indexed(meshOver((u, v) => ring(u % 1, Number(v > 0 && v < 1), Number(v > 0.5)), [200, 3]));
  for (const given of [struts, cylinder]) {
    for (const tolerance of [0.03, 0.2, 10]) {
      const { mesh } = simplified(given, tolerance);
      assert.ok(countOf(mesh) < countOf(given) / 3, `${countOf(mesh)} of ${countOf(given)}`);
      assertClose(meshVolume(mesh) / meshVolume(given), 1, 0.001);
    }
  }
});

test('a stream has what the whole mesh would have, with no seams, and reads only a few slabs ahead', () => {
  const sheet = meshSheet(gyroidGrid(40), 0.8, 'vertex');
  const source = inSlabs(sheet, 2);
  const stream = simplifiedStream(source, 0.15, countOf(sheet) / 4);
  const mesh = gathered(stream);
  assert.ok(countOf(mesh) < 1.05 * countOf(simplified(sheet, 0.15).mesh), `${countOf(mesh)} triangles`);
  assert.deepEqual(closedManifold(welded(mesh)), closedManifold(sheet));
  assertClose(meshVolume(mesh) / meshVolume(sheet), 1, 0.002);
  assert.ok(distanceBetween(sheet, mesh) <= stream.deviation + 1e-5 && stream.deviation <= 0.15);
  assert.ok(!crossesItself(mesh));

  const slabs = source.pieces();
  let read = 0;
  function* pieces() {
    while (read < slabs.length) yield slabs[read++];
  }
  const [first] = simplifiedStream({ ...source, pieces }, 0.15, countOf(sheet) / 4).pieces(silent);
  assert.ok(countOf(first) > 0 && read <= 5, `${read} slabs`);
});

test('a stream may have slabs of one layer, gaps between its parts, or nothing at all', () => {
  for (const [seed, tolerance] of [0.1, 0.6, 50].entries()) {
    const sheet = roughSheet(17, 0.3, 0.2, seededRandom(seed));
    const pair = meshOf(
      [[...sheet.positions], Array.from(sheet.positions, (x, i) => x + (i % 3 === 2 ? 11 : 0))],
      [[...sheet.triangles], Array.from(sheet.triangles, (vertex) => vertex + sheet.positions.length / 3)],
    );
    const stream = simplifiedStream(inSlabs(pair, 0.51), tolerance, 1);
    const mesh = gathered(stream);
    assert.deepEqual(closedManifold(welded(mesh)), closedManifold(pair));
    assert.ok(distanceBetween(pair, mesh, 2000) <= stream.deviation + 1e-5 && !crossesItself(mesh));
  }
  const box = { min: [0, 0, 0], max: [1, 1, 1] };
  assert.equal(countOf(gathered(simplifiedStream({ box, pieces: () => [] }, 0.1))), 0);
  assert.throws(() => simplifiedStream({ box, pieces: () => [] }, 0), /Give one of 3e-6/);
});

test('the result does not depend on which thread takes a block, or when', () => {
  class Backward extends Arena {
    each(module, kernel, chunks, args, progress, seats = this.seats) {
      if (seats === 1) return super.each(module, kernel, chunks, args, progress, seats);
      for (let chunk = chunks - 1; chunk >= 0; chunk--) this.exports(module)[kernel](chunk, chunk % seats, ...args);
    }
  }
  const sheet = meshSheet(gyroidGrid(40), 0.8, 'vertex');
  const [alone, shared] = [new Arena(1), new Backward(3)].map((arena) => {
    const draft = new Draft(arena, [sheet], boundsOf(sheet.positions), 0.1, silent);
    draft.thin(-Infinity, Infinity, silent);
    return draft.settle(Infinity, 0, silent);
  });
  assert.deepEqual(shared, alone);
});

test('a mesh that crosses itself already is simplified away from the crossing', () => {
  const pair = merged(ball(1, [60, 30]), ball(1, [60, 30], [1.5, 0.1, 0.2]));
  const { mesh } = simplified(pair, 0.03);
  assert.ok(countOf(mesh) < countOf(pair) / 2);
  assert.deepEqual(closedManifold(mesh), { euler: 4, shells: 2 });
});

test('bad input is refused with its cause and its place', () => {
  const tips = [
    [0, 0, 0],
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  const sides = [
    [0, 2, 1],
    [0, 1, 3],
    [1, 2, 3],
    [0, 3, 2],
  ];
  const twoWith = (gap) =>
    meshOf([...tips, ...tips.map(([x, y, z]) => [x + 1 + gap, y, z])], [...sides, ...sides.flat().map((v) => v + 4)]);
  assert.equal(countOf(simplified(twoWith(0.01), 5).mesh), 8);
  assert.throws(() => simplified(twoWith(1e-9), 0.1), /touches itself at \(1, 0, 0\)/);
  const pinched = { ...twoWith(0), triangles: twoWith(0).triangles.map((v) => (v === 4 ? 1 : v)) };
  assert.throws(() => simplified(pinched, 0.1), /not manifold at \(1, 0, 0\)/);
  const book = meshOf(
    [...tips, [0, -1, 0]],
    [
      [0, 1, 2],
      [1, 0, 3],
      [1, 0, 4],
    ],
  );
  assert.throws(() => simplified(book, 0.1), /not manifold at/);
  for (const tolerance of [0, -1, NaN, 1e-7])
    assert.throws(() => simplified(meshOf(tips, sides), tolerance), /Give one of 3e-6/);
  assert.throws(() => simplified(meshOf(tips, []), 0.1), /Only a mesh of triangles/);
  assert.throws(() => simplified(meshOf(tips, [0, 0, 1]), 0.1), /three distinct corners/);
});

test('progress never falls, it cancels at any stage, and the given mesh is left as it was', () => {
  const given = indexed(ball(1, [24, 12]));
  const [copy, fractions] = [structuredClone(given), []];
  simplified(given, 0.1, (fraction) => fractions.push(fraction));
  assert.ok(fractions.every((fraction, i) => fraction >= (fractions[i - 1] ?? 0) - 1e-12 && fraction <= 1));
  for (const stop of [0, 0.2, 0.75, 0.92]) {
    const progress = (fraction) => assert.ok(fraction < stop, 'cancelled');
    assert.throws(() => simplified(given, 0.1, progress), /cancelled/);
  }
  assert.deepEqual(given, copy);

  const stream = simplifiedStream(inSlabs(given, 0.3), 0.1, 1);
  fractions.length = 0;
  Array.from(stream.pieces((fraction) => fractions.push(fraction)));
  assert.ok(fractions.every((fraction, i) => fraction >= (fractions[i - 1] ?? 0) - 1e-12 && fraction <= 1));
  assert.throws(() => [...stream.pieces((fraction) => assert.ok(fraction < 0.5, 'cancelled'))], /cancelled/);
});
