import assert from 'node:assert/strict';
import { test } from 'node:test';
import { distancesToMesh } from '../../src/kernels/distance/triangle-distance.ts';
import { positionOf, sidesOf } from '../../src/kernels/geometry/lattice.ts';
import { bodyOf, programOf, wholeOf } from '../../src/kernels/implicit/program.ts';
import { PLACES_A_CHUNK, valuesAt, valuesOn } from '../../src/kernels/implicit/sample.ts';
import { voronoiSeeds } from '../../src/kernels/lattices/voronoi.ts';
import { seededRandom } from '../../src/kernels/support/random.ts';
import { surveyMesh } from '../../src/kernels/survey/mesh.ts';
import { combine, lattice, shape, tpms } from '../../src/nodes/all.ts';
import { assertClose, gridFrom } from '../support/fields.js';
import { runNode } from '../support/nodes.js';

const latticeOf = async (params) => (await runNode(lattice, {}, { cell: 1, ...params })).lattice;
const shapeOf = async (params) => (await runNode(shape, {}, params)).shape;

/** Random places in a field's frame, and f − c there. */
function probe(field, c = 0, move = (place) => place, termOf = bodyOf) {
  const random = seededRandom(1);
  const places = Array.from({ length: PLACES_A_CHUNK }, () =>
    move(sidesOf(field.frame).map((side) => Math.fround(side * random()))),
  );
  const values = valuesAt(field, programOf(termOf, c), Float32Array.from(places.flat()));
  return places.map((place, i) => ({ place: place.map((x, axis) => x + field.frame.min[axis]), value: values[i] }));
}

/** Loops less pieces and cavities in one period: minus the Euler characteristic of its solid samples, on the 3-torus. */
function loopsAPeriod(
  {
    body: {
      shape: [side],
      values,
      form,
    },
  },
  c,
) {
  const n = side - 1;
  const isSolid = (x, y, z) => {
    const value = values[(x % n) + side * ((y % n) + side * (z % n))];
    return (form === 'sheet' ? Math.abs(value) : value) <= c;
  };
  let loops = 0;
  for (let i = 0; i < n ** 3; i++) {
    const [x, y, z] = [i % n, Math.floor(i / n) % n, Math.floor(i / n / n)];
    if (!isSolid(x, y, z)) continue;
    let corners = 0;
    for (let k = 0; k < 8; k++) corners |= isSolid(x + (k & 1), y + ((k >> 1) & 1), z + (k >> 2)) << k;
    const has = (mask) => Number((corners & mask) === mask);
    loops += -1 + has(0x03) + has(0x05) + has(0x11) - has(0x0f) - has(0x33) - has(0x55) + has(0xff);
  }
  return loops;
}

// A surface's is minus its Euler characteristic in the cubic cell, and a frame's is its struts less its nodes.
const LOOPS = {
  P: 4,
  G: 8,
  D: 16,
  'I-WP': 12,
  Neovius: 16,
  'F-RD': 40,
  cubic: 3 - 1,
  BCC: 8 - 2,
  octet: 24 - 4,
  Kelvin: 24 - 12,
};

for (const [type, loops] of Object.entries(LOOPS)) {
  test(`${type} has ${loops} loops a cell`, async () =>
    assert.equal(loopsAPeriod(await latticeOf({ type }), 0.024), loops));
}

for (const type of ['Lidinoid', 'S', 'Split-P']) {
  test(`${type} has the loops a cell that its triangles have`, async () => {
    const counts = [];
    for (const cells of [1, 2, 3, 4]) {
      const block = { surface: type, output: 'mesh', cellsX: cells, cellsY: cells, cellsZ: cells, resolution: 31 };
      const [pieces, loops, cavities] = surveyMesh((await runNode(tpms, {}, block)).surface).betti;
      counts.push(loops - pieces - cavities);
    }
    // The third difference of a cubic leaves six times its first coefficient.
    assert.equal(
      loopsAPeriod(await latticeOf({ type }), 0.02),
      (counts[3] - 3 * counts[2] + 3 * counts[1] - counts[0]) / 6,
    );
  });
}

test('a network has half the loops of its sheet, and half of the volume', async () => {
  const network = await latticeOf({ type: 'G', form: 'network' });
  assert.equal(loopsAPeriod(network, 0), 4);
  assertClose(probe(network).filter(({ value }) => value <= 0).length / PLACES_A_CHUNK, 0.5, 0.02);
});

test("a spinodal foam has Tomita's Euler density, and its seed picks it", async () => {
  const foams = await Promise.all(
    [1, 2, 1].map((seed) => latticeOf({ type: 'spinodal', form: 'network', repeat: 4, seed })),
  );
  for (const foam of foams.slice(1)) assertClose(loopsAPeriod(foam, 0) / 4 ** 3, (2 * Math.PI) / 3 ** 1.5, 0.2);
  assert.deepEqual(foams[0].body.values, foams[2].body.values);
  assert.notDeepEqual(foams[0].body.values, foams[1].body.values);
});

test('a Voronoi foam lies where three seeds are equally near, and nowhere else', async () => {
  const seeds = voronoiSeeds(3, 7);
  const around = (x) => Math.min(Math.abs(x), 3 - Math.abs(x));
  let onEdges = 0;
  for (const { place, value } of probe(await latticeOf({ type: 'Voronoi', repeat: 3, seed: 7 }))) {
    const [first, , third] = seeds
      .map((seed) => Math.hypot(...seed.map((x, axis) => around(x - place[axis]))))
      .sort((a, b) => a - b);
    // Each distance changes no faster than the place does.
    assert.ok(third - first <= 2 * value + 0.02);
    if (third - first < 0.02) assert.ok(value < 0.15 && ++onEdges);
  }
  assert.ok(onEdges > 5);
});

test('a stretched cell gives the true distance, in rows as at scattered places', async () => {
  const field = await latticeOf({ type: 'P', cellZ: 3 });
  const { surface } = await runNode(
    tpms,
    {},
    { surface: 'P', output: 'mesh', cellsX: 3, cellsY: 3, cellsZ: 3, size: 3, resolution: 40 },
  );
  const stretched = { ...surface, positions: surface.positions.map((x, i) => (i % 3 === 2 ? 3 * x : x)) };
  const probed = probe(field, 0, (place) => place.map((x, axis) => (axis === 2 ? 3 : 1) + x / 3));
  const truth = distancesToMesh(stretched, Float64Array.from(probed.flatMap(({ place }) => place)));
  probed.forEach(({ value }, i) => assertClose(value, truth[i], truth[i] < 0.15 ? 0.005 : 0.03));

  const rows = { shape: [300, 3, 3], box: { min: [1, 1.1, 3.3], max: [2, 1.8, 5.9] } };
  const values = valuesOn(field, programOf(bodyOf, 0), rows);
  const along = distancesToMesh(stretched, Float64Array.from([...values.keys()].flatMap((i) => positionOf(rows, i))));
  values.forEach((value, i) => assertClose(value, along[i], along[i] < 0.15 ? 0.005 : 0.03));
});

const TURN = 2 * Math.PI;
const gyroid = ([x, y, z]) =>
  Math.sin(TURN * x) * Math.cos(TURN * y) +
  Math.sin(TURN * y) * Math.cos(TURN * z) +
  Math.sin(TURN * z) * Math.cos(TURN * x);
const MAPPED = {
  // The frame is three cells a side, so its axis stands at (1.5, 1.5), and six cells go round it.
  graded: ([x, y, z]) => [1.5 + (x - 1.5) / (1 + z / 3), 1.5 + (y - 1.5) / (1 + z / 3), 3 * Math.log(1 + z / 3)],
  cylindrical: ([x, y, z]) => [Math.hypot(x - 1.5, y - 1.5), (6 * Math.atan2(y - 1.5, x - 1.5)) / TURN, z],
};

for (const [mapping, map] of Object.entries(MAPPED)) {
  test(`near a ${mapping} gyroid the field is the distance to it, so the wall is even`, async () => {
    const near = probe(await latticeOf({ mapping })).filter(
      ({ place: [x, y], value }) => Math.hypot(x - 1.5, y - 1.5) > 0.6 && value < 0.03,
    );
    assert.ok(near.length > 200);
    for (const { place, value } of near) {
      const slope = Math.hypot(
        ...place.map((x, axis) => (gyroid(map(place.with(axis, x + 1e-6))) - gyroid(map(place))) / 1e-6),
      );
      assertClose(value, Math.abs(gyroid(map(place))) / slope, 0.004);
    }
  });
}

test('shapes and grids combine as their formulas do, and only what is no shape grows', async () => {
  const [ball, rod] = [
    await shapeOf({ shape: 'sphere', width: 4, centreX: 1 }),
    await shapeOf({ width: 2, height: 6 }),
  ];
  const slab = gridFrom([5, 5, 5], (x, y) => y, { min: [-3, -3, -3], max: [3, 3, 3] });
  const inBall = ([x, y, z]) => Math.hypot(x - 1, y, z) <= 2;
  const inRod = ([x, y, z]) => Math.hypot(x, y) <= 1 && Math.abs(z) <= 3;
  const cases = [
    [ball, rod, { operation: 'union' }, (p) => inBall(p) || inRod(p)],
    [ball, rod, { operation: 'intersection' }, (p) => inBall(p) && inRod(p)],
    [ball, rod, { operation: 'difference' }, (p) => inBall(p) && !inRod(p)],
    [ball, slab, { operation: 'intersection' }, (p) => inBall(p) && p[1] <= 0.5],
    [ball, slab, { operation: 'difference', wall: -2 }, (p) => inBall(p) && p[1] > -1],
    [ball, rod, { operation: 'blend', width: 1 / 3 }, (p) => (inBall(p) && p[2] <= 1) || (inRod(p) && p[2] >= -1)],
  ];
  for (const [a, b, params, isInside] of cases) {
    const { field } = await runNode(combine, { a, b }, params);
    for (const { place, value } of probe(field, 0.5, undefined, wholeOf))
      if (Math.abs(value) > 1e-5) assert.equal(value <= 0, isInside(place), params.operation);
  }
  await assert.rejects(
    runNode(combine, { a: ball, b: await latticeOf({}) }, { operation: 'difference' }),
    /Set Wall of b/,
  );
  await assert.rejects(
    runNode(combine, { a: ball, b: await shapeOf({ centreZ: 99 }) }, { operation: 'intersection' }),
    /do not overlap/,
  );
});

test('a blend is each lattice at its own end', async () => {
  const [a, b] = [await latticeOf({ type: 'G' }), await latticeOf({ type: 'D' })];
  const { field } = await runNode(combine, { a, b }, { operation: 'blend', axis: 'y', width: 1 / 3 });
  const [first, second] = [probe(a), probe(b)];
  probe(field).forEach(({ place: [, y], value }, i) => {
    if (y < 1 || y > 2) assertClose(value, (y < 1 ? first : second)[i].value, 1e-6);
    else assert.ok(value <= Math.max(first[i].value, second[i].value) + 1e-6);
  });
});
