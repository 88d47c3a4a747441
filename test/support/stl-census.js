// What a binary STL holds, counted with none of the product's code.

import assert from 'node:assert/strict';

function weld(bytes) {
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const count = 3 * view.getUint32(80, true);
  assert.equal(bytes.length, 84 + (50 * count) / 3);
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(count + 1))).fill(-1);
  const [words, triangles] = [new Int32Array(3 * count), new Uint32Array(count)];
  let vertices = 0;
  for (let corner = 0; corner < count; corner++) {
    const at = 96 + 50 * Math.floor(corner / 3) + 12 * (corner % 3);
    const [x, y, z] = [view.getInt32(at, true), view.getInt32(at + 4, true), view.getInt32(at + 8, true)];
    const mixed = Math.imul(x, 0x9e3779b1) ^ Math.imul(y, 0x85ebca6b) ^ Math.imul(z, 0xc2b2ae35);
    let slot = (mixed ^ (mixed >>> 15)) & (slots.length - 1);
    const isOther = (v) => v >= 0 && (words[3 * v] !== x || words[3 * v + 1] !== y || words[3 * v + 2] !== z);
    while (isOther(slots[slot])) slot = (slot + 1) & (slots.length - 1);
    if (slots[slot] < 0) words.set([x, y, z], 3 * (slots[slot] = vertices++));
    triangles[corner] = slots[slot];
  }
  return { kind: 'mesh', positions: Float64Array.from(new Float32Array(words.buffer, 0, 3 * vertices)), triangles };
}

function assertClosed({ positions, triangles }) {
  const sides = (forward) =>
    Float64Array.from(triangles, (from, at) => {
      const to = triangles[at % 3 === 2 ? at - 2 : at + 1];
      return forward ? from * positions.length + to : to * positions.length + from;
    }).sort();
  const [there, back] = [sides(true), sides(false)];
  assert.ok(
    there.every((side, i) => side === back[i] && side !== there[i - 1]),
    'each edge has two triangles',
  );
}

/** A shell that encloses a negative volume is a cavity, and the loops are the genus of all shells together. */
export function censusOfMesh(mesh) {
  assertClosed(mesh);
  const { positions: p, triangles } = mesh;
  const parents = Int32Array.from({ length: p.length / 3 }, (_, vertex) => vertex);
  const rootOf = (vertex) => {
    while (parents[vertex] !== vertex) vertex = parents[vertex] = parents[parents[vertex]];
    return vertex;
  };
  for (let at = 0; at < triangles.length; at++) parents[rootOf(triangles[at])] = rootOf(triangles[at - (at % 3)]);
  const shells = new Map();
  let area = 0;
  for (let t = 0; t < triangles.length; t += 3) {
    const [a, b, c, shell] = [3 * triangles[t], 3 * triangles[t + 1], 3 * triangles[t + 2], rootOf(triangles[t])];
    const normal = (i, j) =>
      (p[b + i] - p[a + i]) * (p[c + j] - p[a + j]) - (p[b + j] - p[a + j]) * (p[c + i] - p[a + i]);
    area += Math.sqrt(normal(1, 2) ** 2 + normal(2, 0) ** 2 + normal(0, 1) ** 2) / 2;
    shells.set(shell, (shells.get(shell) ?? 0) + (normal(1, 2) * (p[a] + p[b] + p[c] - 3 * p[3 * shell])) / 6);
  }
  const volumes = [...shells.values()];
  const pieces = volumes.filter((volume) => volume > 0).length;
  const ends = (pick) =>
    [0, 1, 2].map((axis) => p.reduce((end, x, i) => (i % 3 === axis ? pick(end, x) : end), p[axis]));
  const [min, max] = [ends(Math.min), ends(Math.max)];
  return {
    mesh,
    betti: [pieces, shells.size - (p.length / 3 - triangles.length / 6) / 2, shells.size - pieces],
    volume: volumes.reduce((a, b) => a + b),
    area,
    min,
    size: max.map((end, axis) => end - min[axis]),
  };
}

export const censusOfStl = (bytes) => censusOfMesh(weld(bytes));

/** How far a ray goes from a vertex, against the normal there, before it meets a triangle. */
export function chordBehind({ positions: p, triangles }, vertex) {
  const [from, inward] = [p.subarray(3 * vertex, 3 * vertex + 3), [0, 0, 0]];
  const cornersOf = (t) => [0, 1, 2].map((k) => from.map((x, axis) => p[3 * triangles[t + k] + axis] - x));
  const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
  const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  const normalOf = ([a, b, c]) =>
    cross(
      b.map((x, k) => x - a[k]),
      c.map((x, k) => x - a[k]),
    );
  for (let at = triangles.indexOf(vertex); at >= 0; at = triangles.indexOf(vertex, at + 1))
    normalOf(cornersOf(at - (at % 3))).forEach((x, axis) => (inward[axis] -= x));
  const [x, y, z] = inward.map((own) => own / Math.hypot(...inward));
  let nearest = Infinity;
  for (let t = 0; t < triangles.length; t += 3) {
    // Triangles are small, so one whose corner is far from the line cannot meet it.
    const [u, v, w] = [
      p[3 * triangles[t]] - from[0],
      p[3 * triangles[t] + 1] - from[1],
      p[3 * triangles[t] + 2] - from[2],
    ];
    if (u * u + v * v + w * w - (u * x + v * y + w * z) ** 2 > 0.1) continue;
    const corners = cornersOf(t);
    if (corners.some((corner, k) => dot(cross(corner, corners[(k + 1) % 3]), [x, y, z]) < -1e-12)) continue;
    const distance = dot(normalOf(corners), corners[0]) / dot(normalOf(corners), [x, y, z]);
    if (distance > 1e-6) nearest = Math.min(nearest, distance);
  }
  return nearest;
}
