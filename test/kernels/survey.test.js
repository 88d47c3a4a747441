import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { seededRandom } from '../../src/kernels/support/random.ts';
import { surveyCloud } from '../../src/kernels/survey/cloud.ts';
import { surveyMesh } from '../../src/kernels/survey/mesh.ts';
import { assertClose } from '../support/fields.js';
import {
  cloudOf,
  cubicStruts,
  pointsAlong,
  merged,
  meshOver,
  noisy,
  outside,
  plate,
  pointsOver,
  sphere,
  torus,
} from '../support/surfaces.js';

/** The rank over Z/2 of rows given as bits. */
function rankOf(rows) {
  const basis = [];
  for (let row of rows) {
    for (const other of basis) if ((row ^ other) < row) row ^= other;
    if (row > 0n) basis.push(row);
  }
  return basis.length;
}

/** By the ranks of the whole boundary matrices. */
function bruteBetti(cells) {
  const simplices = [new Map(), new Map(), new Map()];
  const add = (vertices) => {
    const own = simplices[vertices.length - 1];
    if (!own.has(vertices.join())) {
      const faces = vertices.length > 1 ? vertices.map((_, i) => add(vertices.toSpliced(i, 1))) : [];
      own.set(vertices.join(), { bit: 1n << BigInt(own.size), boundary: faces.reduce((a, b) => a | b, 0n) });
    }
    return own.get(vertices.join()).bit;
  };
  for (const cell of cells) add([...new Set(cell)].sort((a, b) => a - b));
  const ranks = simplices.map((own) => rankOf([...own.values()].map(({ boundary }) => boundary)));
  return simplices.map((own, k) => own.size - ranks[k] - (ranks[k + 1] ?? 0));
}

test('any tangle of triangles and struts has the Betti numbers of its boundary matrices', () => {
  const cellsOf = (corners, most) =>
    fc.array(fc.array(fc.nat(8), { minLength: corners, maxLength: corners }), {
      minLength: corners - 2,
      maxLength: most,
      size: 'max',
    });
  const seen = new Set();
  const property = fc.property(cellsOf(3, 60), cellsOf(2, 6), (triangles, struts) => {
    const mesh = {
      // Each corner is a vertex of its own, so that all hangs on the welding.
      ...cloudOf([...triangles, ...struts].flat().map((vertex) => [vertex, vertex ** 2, vertex ** 3])),
      kind: 'mesh',
      triangles: Uint32Array.from(triangles.flat().keys()),
      struts: Uint32Array.from(struts.flat().keys(), (i) => 3 * triangles.length + i),
    };
    const expected = bruteBetti([...triangles, ...struts]);
    expected.forEach((count, k) => count > 1 && seen.add(k));
    assert.deepEqual(surveyMesh(mesh).betti, expected);
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
  assert.equal(seen.size, 3);
});

test('a seam that rounding has opened is shut, and a real slit is not', () => {
  const gapped = (gap) => meshOver((u, v) => torus(u * (1 - gap), v), [24, 12]);
  const [cracked, slit] = [1e-7, 1e-3].map((gap) => surveyMesh(gapped(gap)));
  assert.deepEqual([cracked.betti, cracked.closed], [[1, 2, 1], true]);
  assert.deepEqual([slit.betti, slit.closed], [[1, 1, 0], false]);
});

test('a ball with a wall across it has two cavities and no single inside', () => {
  const disc = meshOver((u, v) => sphere(u, 0.5).map((x) => x * v), [16, 2]);
  const { betti, closed } = surveyMesh(merged(meshOver(sphere, [16, 8]), disc));
  assert.deepEqual([betti, closed], [[1, 0, 2], false]);
});

test('the smallest hole is measured, and the rim of a scrap is no hole', () => {
  const flat = (u, v) => [u, v, 0];
  const scrap = meshOver((u, v) => [u / 100, v / 100, 1], [1, 1]);
  const holed = meshOver(
    flat,
    [10, 10],
    outside([
      [0.25, 0.25, 0.01],
      [0.7, 0.7, 0.1],
    ]),
  );
  assertClose(surveyMesh(merged(holed, scrap)).leastHole, Math.hypot(0.1, 0.1), 1e-9);
});

test('the spacing is the side of the square that each point stands for, at the rim too and with repeats', () => {
  const points = pointsOver(plate, [80, 80]);
  const { spacing, local, lines, roughness } = surveyCloud(cloudOf([...points, ...points]).positions);
  assertClose(spacing * 80, 1, 0.08);
  assert.ok(Math.max(...local.values) < 1.3 * spacing);
  assert.deepEqual([lines, roughness], [null, null]);
});

test('among rows the spacing is their gap, and struts are no rows', () => {
  const rows = surveyCloud(cloudOf(pointsOver(plate, [20, 200], undefined, { jitter: 0 })).positions);
  assertClose(rows.spacing * 20, 1, 0.02);
  assert.deepEqual(
    [rows.lines, surveyCloud(cloudOf(pointsAlong(cubicStruts(2).struts)).positions).lines],
    ['rows', 'other'],
  );
});

test('the map of spacings shows a sparse half', () => {
  const halves = [pointsOver(plate, [120, 120], (u) => u < 0.5), pointsOver(plate, [40, 40], (u) => u > 0.5)];
  const { local } = surveyCloud(cloudOf(halves.flat()).positions);
  const row = local.values.subarray(local.shape[0] * 5, local.shape[0] * 6);
  assertClose(row[2] * 120, 1, 0.2);
  assertClose(row.at(-3) * 40, 1, 0.2);
});

test('noise is told from two sheets that lie close, and measured', () => {
  const points = pointsOver(plate, [70, 70]);
  const rough = surveyCloud(cloudOf(noisy(points, 0.008)).positions);
  const above = pointsOver(plate, [70, 70], undefined, { seed: 2 }).map(([x, y, z]) => [x, y, z + 0.016]);
  assert.deepEqual(
    [rough.roughness, surveyCloud(cloudOf([...points, ...above]).positions).roughness],
    ['noise', 'two-sheets'],
  );
  assertClose(rough.scatter / 0.008, 1, 0.2);
});

test('strays are counted with their repeats, in a cloud of any size, and a second part is none', () => {
  const random = seededRandom(1);
  const block = (count, from) => Array.from({ length: count }, () => [from + random(), from + random(), from]);
  const straysIn = (...parts) => surveyCloud(cloudOf(parts.flat()).positions).strays;
  const zeros = straysIn(
    block(1000, 10),
    Array.from({ length: 2000 }, () => [0, 0, 0]),
  );
  assert.deepEqual([zeros.count, zeros.place], [2000, [0, 0, 0]]);
  assertClose(zeros.coreSide, 1, 0.01);
  assert.deepEqual(straysIn(block(260_000, 0), [[9, 0, 0]]).place, [9, 0, 0]);
  assert.equal(straysIn(block(260_000, 0)), null);
  assert.equal(straysIn(block(1000, 0), block(200, 10)), null);
});
