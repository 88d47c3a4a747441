// Fields with known sheets, and checks of meshes and contours that share no code with the kernels.

import assert from 'node:assert/strict';
import fc from 'fast-check';
import { gridFrom } from './fields.js';

/**
 * The spline that is exactly Σ weights[k] (p[k] − centre[k])², over a box around `centre`. A cubic B-spline
 * reproduces x² from the controls ξ² − h²/3 at its knots ξ, h apart.
 */
export function quadricSpline({
  weights = [1, 1, 1],
  centre = [0, 0, 0],
  half = [12, 11, 13],
  shape = [9, 7, 10],
} = {}) {
  const term = (axis, i) => {
    const h = (2 * half[axis]) / (shape[axis] - 3);
    return weights[axis] * (((i - 1) * h - half[axis]) ** 2 - h ** 2 / 3);
  };
  const indices = { min: [0, 0, 0], max: shape.map((n) => n - 1) };
  const controls = gridFrom(shape, (i, j, k) => term(0, i) + term(1, j) + term(2, k), indices).values;
  const box = { min: centre.map((c, k) => c - half[k]), max: centre.map((c, k) => c + half[k]) };
  return { kind: 'spline', shape, box, controls };
}

/** |g| of two gyroid cells a side in a 20 mm cube. Its sheet has holes in every layer and meets the border. */
export function gyroidGrid(size, corner = 0) {
  const g = (x, y, z) => Math.sin(x) * Math.cos(y) + Math.sin(y) * Math.cos(z) + Math.sin(z) * Math.cos(x);
  const box = { min: [corner, corner, corner], max: [corner + 20, corner + 20, corner + 20] };
  return gridFrom([size, size, size], (...p) => Math.abs(g(...p.map((v) => ((v - corner) * Math.PI) / 5))), box);
}

/** Small grids of the values 0 to 4, so that ties and ambiguous cells are everywhere. Some have rows of several words. */
export const tiedGrids = fc
  .tuple(
    fc.constantFrom(2, 3, 5, 6, 30, 31, 32, 33, 65),
    fc.integer({ min: 2, max: 6 }),
    fc.integer({ min: 2, max: 5 }),
  )
  .chain((shape) => {
    const length = shape[0] * shape[1] * shape[2];
    return fc.noBias(fc.array(fc.nat(4), { minLength: length, maxLength: length })).map((values) => ({
      kind: 'grid',
      shape,
      box: { min: [-3, 5, 0], max: [shape[0] - 4, shape[1] + 4, shape[2] - 1] },
      values: Float32Array.from(values),
    }));
  });

/** The mesh as a reader of float32 sees it: vertices with equal coordinates are one. */
export function welded({ positions, triangles }) {
  const numbers = new Map();
  const numberOf = Array.from({ length: positions.length / 3 }, (_, vertex) => {
    const key = Float32Array.from(positions.slice(3 * vertex, 3 * vertex + 3)).join();
    if (!numbers.has(key)) numbers.set(key, numbers.size);
    return numbers.get(key);
  });
  return {
    positions: [...numbers.keys()].flatMap((key) => key.split(',').map(Number)),
    triangles: Array.from(triangles, (vertex) => numberOf[vertex]),
  };
}

/** Asserts that the triangles around each vertex make one closed fan. Returns χ and the count of shells. */
export function closedManifold({ positions, triangles }) {
  const fans = Array.from({ length: positions.length / 3 }, () => new Map());
  for (let t = 0; t < triangles.length; t += 3) {
    for (let k = 0; k < 3; k++) {
      const [a, b, c] = [0, 1, 2].map((step) => triangles[t + ((k + step) % 3)]);
      assert.ok(a !== b && !fans[a].has(b), 'an edge has no length, or is used twice in one direction');
      fans[a].set(b, c);
    }
  }
  for (const fan of fans) {
    const [start] = fan.keys();
    let at = start;
    for (let steps = 1; steps <= fan.size; steps++) {
      at = fan.get(at);
      assert.equal(at === start, steps === fan.size, 'a vertex is on a border, or joins two fans');
    }
    assert.ok(fan.size >= 3);
  }
  const unseen = new Set(fans.keys());
  let shells = 0;
  for (const seed of unseen) {
    shells++;
    for (const stack = [seed]; stack.length > 0;) {
      for (const next of fans[stack.pop()].keys()) if (unseen.delete(next)) stack.push(next);
    }
  }
  return { euler: fans.length - triangles.length / 6, shells };
}

/** The volume inside a closed mesh: positive when it faces outward. */
export function meshVolume({ positions, triangles }) {
  let sum = 0;
  for (let t = 0; t < triangles.length; t += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => [0, 1, 2].map((i) => positions[3 * triangles[t + k] + i] - positions[i]));
    sum += a[0] * (b[1] * c[2] - b[2] * c[1]) + a[1] * (b[2] * c[0] - b[0] * c[2]) + a[2] * (b[0] * c[1] - b[1] * c[0]);
  }
  return sum / 6;
}

/** The signed area of a closed list of x, y pairs. */
export function loopArea(loop) {
  let twice = 0;
  for (let i = 0; i + 2 < loop.length; i += 2)
    twice += (loop[i] - loop[i + 2]) * (loop[i + 1] + loop[i + 3] - 2 * loop[1]);
  return twice / 2;
}

function segmentsOf(loop) {
  return Array.from({ length: loop.length / 2 - 1 }, (_, i) => loop.slice(2 * i, 2 * i + 4));
}

/** The function that tells how many times the loops wind counter-clockwise around a point. */
export function windingOf(loops) {
  const segments = loops.flatMap(segmentsOf);
  return (x, y) => {
    let turns = 0;
    for (const [ax, ay, bx, by] of segments) {
      if (ay <= y !== by <= y && ax + ((y - ay) / (by - ay)) * (bx - ax) > x) turns += Math.sign(by - ay);
    }
    return turns;
  };
}

function meet(s, t) {
  const side = ([ax, ay, bx, by], x, y) => Math.sign((bx - ax) * (y - ay) - (by - ay) * (x - ax));
  const straddles = (a, b) => side(a, b[0], b[1]) * side(a, b[2], b[3]) <= 0;
  const overlap = (k) =>
    Math.min(s[k], s[k + 2]) <= Math.max(t[k], t[k + 2]) && Math.min(t[k], t[k + 2]) <= Math.max(s[k], s[k + 2]);
  return overlap(0) && overlap(1) && straddles(s, t) && straddles(t, s);
}

/** Asserts that each loop is closed, and that no two segments meet except neighbours at their shared point. */
export function assertSimpleLoops(loops) {
  const all = loops.flatMap((loop, id) => {
    assert.deepEqual(loop.slice(-2), loop.slice(0, 2), 'a loop is open');
    return segmentsOf(loop).map((ends, i, { length }) => ({ ends, id, i, length, left: Math.min(ends[0], ends[2]) }));
  });
  all.sort((a, b) => a.left - b.left);
  all.forEach((a, index) => {
    assert.ok(a.ends[0] !== a.ends[2] || a.ends[1] !== a.ends[3], 'a segment has no length');
    for (let k = index + 1; k < all.length && all[k].left <= Math.max(a.ends[0], a.ends[2]); k++) {
      const b = all[k];
      const neighbours = a.id === b.id && [1, a.length - 1].includes(Math.abs(a.i - b.i));
      assert.ok(neighbours || !meet(a.ends, b.ends), 'two segments cross or touch');
    }
  });
}
