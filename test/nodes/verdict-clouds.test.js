import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { seededRandom } from '../../src/kernels/support/random.ts';
import { keptForNecks, necksAmong } from '../../src/kernels/verdict/necks.ts';
import { mesh, optimize, tpms } from '../../src/nodes/all.ts';
import { assertClose } from '../support/fields.js';
import { bettiAt } from '../support/naive-persistence.js';
import { runNode } from '../support/nodes.js';
import { rangeOf, verdictFor } from '../support/pipeline.js';
import {
  cloudOf,
  cubicStruts,
  HOLES,
  meshOver,
  noisy,
  outside,
  plate,
  pointsAlong,
  pointsOver,
  slitTube,
  spherePoints,
  torus,
} from '../support/surfaces.js';

const random = seededRandom(1);
const lattice = cubicStruts(2);

const CASES = {
  'pores of very different sizes': [pointsOver(plate, [80, 80], outside(HOLES)), 80, [1, 5, 0]],
  'a skeleton of struts': [pointsAlong(lattice.struts), 40, [1, lattice.loops, 0]],
  'random points': [Array.from({ length: 9000 }, () => torus(random(), random())), 60, [1, 2, 1]],
  'a density that falls tenfold': [
    pointsOver(torus, [240, 90], (u) => random() < 0.1 ** Math.sin(Math.PI * u)),
    60,
    [1, 2, 1],
  ],
  'a sparse patch, whose pinholes are as wide as pores would be elsewhere': [
    [
      ...pointsOver(
        plate,
        [100, 100],
        outside([
          [0.3, 0.5, 0.2],
          [0.75, 0.5, 0.15],
        ]),
      ),
      ...pointsOver(plate, [25, 25], (u, v) => Math.hypot(u - 0.3, v - 0.5) < 0.2),
    ],
    100,
    [1, 1, 0],
  ],
  'scan lines': [
    pointsOver((u, v) => plate(v, u), [30, 300], outside([[0.5, 0.3, 0.17]]), { jitter: 0 }),
    100,
    [1, 1, 0],
  ],
  'scan lines that are closed rings': [pointsOver(torus, [70, 200], undefined, { jitter: 0 }), 70, [1, 2, 1]],
  'scan lines with dense points along them': [pointsOver(torus, [48, 1200], undefined, { jitter: 0 }), 70, [1, 2, 1]],
  'noise as great as the spacing': [noisy(pointsOver(torus, [240, 90]), 0.025), 70, [1, 2, 1]],
};

for (const [name, [points, size, betti]] of Object.entries(CASES)) {
  test(`a cloud with ${name} gets its own topology`, async () => {
    const { facts, chosen } = await verdictFor(cloudOf(points), size);
    assert.deepEqual(
      [facts.status, facts.certainty, facts.pores, chosen.facts.betti],
      ['clean', 'sampled', betti[1], betti],
    );
    assert.ok(facts.leastFeature >= 2 * facts.cMin && facts.leastFeature < 2.5 * facts.cMax1);
  });
}

test('pores that stand clear of all pinholes are counted, though the sparsest part brings them close', async () => {
  const holes = Array.from({ length: 16 }, (_, i) => [((i % 4) + 0.5) / 4, (Math.floor(i / 4) + 0.5) / 4, 0.06]);
  for (const seed of [1, 2]) {
    const draw = seededRandom(seed);
    const points = pointsOver(plate, [170, 170], (u, v) => draw() < 0.07 ** u && outside(holes)(u, v), { seed });
    const { facts } = await verdictFor(cloudOf(points), 130);
    assert.equal(facts.pores, 16);
  }
});

test('an empty place on a saddle is a neck where the cut runs above it, and a gap where it runs below', () => {
  const surfaceBox = { min: [0, 0, 0], max: [2, 2, 2] };
  const necksAt = (cut) => {
    const saddle = (u, v) => [2 * u, 2 * v, 1 + (2 * v - 1) ** 2 - (2 * u - 1) ** 2];
    const kept = pointsOver(saddle, [24, 24]).filter(([x, y, z]) => z < 1 + cut && Math.hypot(x - 1, y - 1) > 0.15);
    const survey = { kind: 'cloud', ...keptForNecks(cloudOf(kept).positions, surfaceBox) };
    const diagram = { shape: [3, 3, 3], box: surfaceBox, birthSample: [13], provenance: { surfaceBox, survey } };
    return necksAmong(diagram, [0], [0.15]);
  };
  assert.deepEqual([necksAt(0.05), necksAt(-0.02)], [[0], []]);
});

test('smoothing is offered for noise, opens a gap that the noise has bridged, and leaves an estimate', async () => {
  const cloud = cloudOf(noisy(pointsOver(slitTube(0.16), [150, 25]), 0.04));
  const plain = await verdictFor(cloud, 80, { margin: 0.1 });
  assert.ok(plain.facts.pores > 0);
  const { facts } = await verdictFor(cloud, 80, { margin: 0.1, ...plain.offers[0].set.dudf });
  assert.deepEqual([facts.pores, facts.certainty], [0, 'estimate']);
});

test('a bent wire has no pore, though its ends meet in the end', async () => {
  const { facts } = await verdictFor(cloudOf(pointsOver(slitTube(0.5), [400, 1], undefined, { jitter: 0 })), 80);
  assert.deepEqual([facts.status, facts.pores], ['no-pores', 0]);
  assertClose(facts.cTouch, 0.25, 0.02);
});

test('a gap as narrow as the spacing makes the count an estimate, and a wide one does not', async () => {
  const slit = (gap) => verdictFor(cloudOf(pointsOver(slitTube(gap), [125, 20], undefined, { jitter: 0.3 })), 70);
  const [narrow, wide] = [await slit(0.055), await slit(0.3)];
  assert.deepEqual([narrow.facts.certainty, wide.facts.certainty, wide.facts.pores], ['estimate', 'sampled', 0]);
  assert.match(narrow.said, /across a gap between rims/);
});

test('two sheets as close as their points are not taken for one', async () => {
  const sheets = [0, 0.02].map((lift, seed) =>
    pointsOver((u, v) => [u, v, lift], [60, 60], outside(HOLES.slice(0, 2)), { seed }),
  );
  const { facts, said } = await verdictFor(cloudOf(sheets.flat()), 110);
  assert.equal(facts.certainty, 'estimate');
  assert.match(said, /lie on two sheets/);
});

test('noise and gaps are named when they are what spoils the range', async () => {
  const holes = outside([
    [0.25, 0.5, 0.05],
    [0.25, 0.2, 0.05],
  ]);
  const patchy = [
    pointsOver(plate, [90, 90], (u, v) => u < 0.5 && holes(u, v)),
    pointsOver(plate, [14, 14], (u) => u > 0.5),
  ];
  const gaps = await verdictFor(cloudOf(patchy.flat()), 150);
  assert.equal(gaps.facts.status, 'no-clean-range');
  assert.match(gaps.said, /has gaps: near \(0\.[5-9]/);
  const noise = await verdictFor(cloudOf(noisy(pointsOver(plate, [90, 90], holes), 0.013)), 150);
  assert.equal(noise.facts.certainty, 'estimate');
  assert.match(noise.said, /is noisy: its points lie about 0\.0(0[7-9]|1[0-3])/);
});

test('a stray that stretches the box is named, and no finer grid is offered for it', async () => {
  const points = pointsOver((u, v) => torus(u, v).map((x) => x + 30), [80, 30]);
  for (const [strays, named] of [
    [[[60, 30, 30]], /^1 stray point, at \(60, 30, 30\), stretches the cloud from 2\.8 to 31\.4 mm/],
    [Array.from({ length: 500 }, () => [0, 0, 0]), /^500 points at the origin/],
  ]) {
    const { facts, said, offers } = await verdictFor(cloudOf([...points, ...strays]), 30);
    assert.equal(facts.certainty, 'estimate');
    assert.match(said, named);
    assert.doesNotMatch(said, /estimated 0/);
    assert.deepEqual(
      offers.map(({ set, insert }) => [set, insert]),
      [[{}, { type: 'remove-outliers' }]],
    );
  }
});

test('a grid coarser than the points states what it may hide, and the offered sizes show it', async () => {
  const cloud = cloudOf(
    pointsOver(
      plate,
      [130, 130],
      outside([
        [0.3, 0.3, 0.2],
        [0.7, 0.7, 0.02],
      ]),
    ),
  );
  const coarse = await verdictFor(cloud, 24);
  assert.deepEqual([coarse.facts.certainty, coarse.facts.pores], ['sampled', 1]);
  assert.ok(coarse.facts.leastFeature > 0.04);
  const [{ set }] = coarse.offers;
  const { facts, offers } = await rangeOf(cloud, [set.dudf.size, set.lspia.size, set.sample.size], set.dudf);
  assert.deepEqual([facts.certainty, facts.pores, offers], ['sampled', 2, []]);
});

test('a lattice too fine for the grid does not pass for a lump without pores', async () => {
  const { surface } = await runNode(tpms, {}, { cellsX: 12, cellsY: 2, cellsZ: 2, points: 20_000 });
  const { facts, offers } = await verdictFor(surface, 14);
  assert.deepEqual([facts.certainty, offers.length], ['estimate', 1]);
});

test("a closed cloud's last hole, which is no loop, is shut at the thinnest safe wall", async () => {
  const { facts, range } = await verdictFor(cloudOf(spherePoints(3000).filter((_, i) => i !== 1500)), 50);
  const at = async (thickness) => (await runNode(optimize, { range }, { thickness })).facts;
  const [open, shut] = [await at(2 * facts.cMin), await at(facts.thinnest)];
  assert.deepEqual([open.betti, open.pinholesLeft, shut.betti, shut.pinholesLeft], [[1, 0, 0], 1, [1, 0, 1], 0]);
});

test('the guarantee: β₁ equals the pores throughout [cMin, cTouch), and a sure count is the true one', async () => {
  const shapeOf = async (seed, isMesh) => {
    const draw = seededRandom(seed);
    if (seed % 3 === 0) {
      const cells = { cellsX: 1 + draw(), cellsY: 1 + draw(), cellsZ: 1 + draw() };
      const block = { surface: draw() < 0.5 ? 'G' : 'P', ...cells, points: 5000, seed, resolution: 12 };
      return { surface: (await runNode(tpms, {}, { ...block, output: isMesh ? 'mesh' : 'points' })).surface };
    }
    // Apart from each other and from the rim, on a plate or on a tube whose slit makes walls touch.
    const holes = [0.25, 0.75]
      .flatMap((u) => [0.27, 0.73].map((v) => [u, v, 0.06 + 0.1 * draw()]))
      .filter(() => draw() < 0.7);
    const tube = slitTube(0.3 + 0.5 * draw());
    const place = seed % 3 === 1 ? plate : (u, v) => tube(u, 5 * v);
    const surface = isMesh
      ? meshOver(place, [40, 40], outside(holes))
      : cloudOf(pointsOver(place, [60, 60], outside(holes), { seed }));
    return { surface, pores: holes.length };
  };
  let [checked, touching] = [0, 0];
  const property = fc.asyncProperty(fc.nat(1e6), fc.boolean(), async (seed, isMesh) => {
    const { surface, pores } = await shapeOf(seed, isMesh);
    const { range, facts, grid, chosen } = await verdictFor(surface, 44, { margin: 0.12 });
    if (pores !== undefined && facts.certainty !== 'estimate') assert.equal(facts.pores, pores);
    const { cMin, diagram } = range;
    const end = range.cTouch ?? Infinity;
    if (cMin === null || cMin === end) return;
    const levels = [cMin, ...diagram.birth, ...diagram.death].filter((c) => cMin <= c && c < end);
    for (const c of levels) assert.equal(bettiAt(diagram, c)[1], facts.pores);
    // The same without the diagram: the mesh of the chosen wall has Euler characteristic 2(β₀ − β₁ + β₂).
    const [pieces, , cavities] = chosen.facts.betti;
    assert.ok(cMin <= chosen.facts.c && chosen.facts.c < end);
    assert.equal(
      (await runNode(mesh, { field: grid, c: chosen.c })).facts.euler,
      2 * (pieces - facts.pores + cavities),
    );
    checked++;
    touching += Number(end < range.cMax1);
  });
  await fc.assert(property, { seed: 10, numRuns: 30 });
  assert.ok(checked >= 20 && touching >= 5, `only ${checked} had a range, and ${touching} walls that touch`);
});
