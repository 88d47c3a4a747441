import assert from 'node:assert/strict';
import { test } from 'node:test';
import { boundsOf } from '../../src/kernels/geometry/lattice.ts';
import { EQUATIONS } from '../../src/kernels/tpms/equations.ts';
import { levelSet, measure, mesh, tpms } from '../../src/nodes/all.ts';
import { areaOf, cells, level, pointsOf } from '../support/design.js';
import { assertClose } from '../support/fields.js';
import { runNode } from '../support/nodes.js';
import { fieldOf, rangeOfGrid } from '../support/pipeline.js';

const { sin, cos, PI } = Math;
const cyclic = (term) => (x, y, z) => term(x, y, z) + term(y, z, x) + term(z, x, y);
const [twist, pairs] = [(x, y, z) => sin(2 * x) * cos(y) * sin(z), (x, y) => cos(2 * x) * cos(2 * y)];

// Each as a sum over the three cyclic orders of the axes, which is not how the product writes them.
const SURFACES = {
  P: cyclic(cos),
  D: (x, y, z) => cos(x - y) * sin(z) + sin(x + y) * cos(z),
  G: cyclic((x, y) => sin(x) * cos(y)),
  'I-WP': cyclic((x, y) => 2 * cos(x) * cos(y) - cos(2 * x)),
  Neovius: cyclic((x, y, z) => 3 * cos(x) + (4 / 3) * cos(x) * cos(y) * cos(z)),
  Lidinoid: cyclic((x, y, z) => (twist(x, y, z) - pairs(x, y)) / 2 + 0.05),
  'F-RD': cyclic((x, y, z) => (4 / 3) * cos(x) * cos(y) * cos(z) - pairs(x, y)),
  S: cyclic((x, y, z) => sin(x) * cos(y) * cos(2 * z)),
  'Split-P': cyclic((x, y, z) => 1.1 * twist(x, y, z) - 0.2 * pairs(x, y) - 0.4 * cos(2 * x)),
};

const worstOf = (surface, g) => Math.max(...pointsOf(surface).map((p) => Math.abs(g(...p))));

for (const [name, g] of Object.entries(SURFACES)) {
  test(`the points of ${name} satisfy its equation`, async () => {
    const { surface } = await runNode(
      tpms,
      {},
      { surface: name, ...cells(1), size: 2 * PI, points: 500, resolution: 32 },
    );
    assert.equal(surface.positions.length, 1500);
    assertClose(worstOf(surface, g), 0, 1e-5, 'the worst residual');
  });
}

test('a cell has the area of the minimal surface that it approximates', async () => {
  for (const [name, area] of Object.entries({ P: 2.3451, D: 3.8377, G: 3.0915 })) {
    const { surface } = await runNode(tpms, {}, { surface: name, ...cells(1), size: 1, output: 'mesh' });
    assertClose(areaOf(surface), area, 0.005 * area, name);
  }
});

test('where the surface only touches a corner of the block, the mesh has no speck', async () => {
  for (const formula of [EQUATIONS.G, `-(${EQUATIONS.G})`, EQUATIONS.D, EQUATIONS.S]) {
    const { surface } = await runNode(tpms, {}, { surface: 'formula', formula, ...cells(1), size: 1, output: 'mesh' });
    for (const corner of [0, 1]) {
      const nearest = Math.min(...pointsOf(surface).map((p) => Math.hypot(...p.map((x) => x - corner))));
      assert.ok(nearest > 0.1, `${formula} comes within ${nearest} of the corner at ${corner}`);
    }
  }
});

test('a level-set sheet with too few samples for its cells says how many would do', async () => {
  const { warnings } = await runNode(levelSet, {}, { cellsX: 10, cellsY: 1, cellsZ: 1, samples: 41 });
  assert.match(warnings[0], /only 4 steps a cell.*Raise the samples to 161/);
  assert.deepEqual((await runNode(levelSet, {}, { cellsX: 10, cellsY: 1, cellsZ: 1, samples: 161 })).warnings, []);
});

test('cells are cubes, and the size is that of the longest side', async () => {
  const { surface } = await runNode(tpms, {}, { cellsX: 1, cellsY: 2, cellsZ: 0.5, size: 10, output: 'mesh' });
  const { min, max } = boundsOf(surface.positions);
  [0, 0, 0, 5, 10, 2.5].forEach((end, i) => assertClose([...min, ...max][i], end, 1e-9));
});

test('the level may vary in space, and points stay in the block', async () => {
  const { surface } = await runNode(tpms, {}, { ...cells(2), size: 4 * PI, level: 'w - 0.5', points: 3000 });
  assertClose(
    worstOf(surface, (x, y, z) => SURFACES.G(x, y, z) - z / (4 * PI) + 0.5),
    0,
    1e-3,
  );
  assert.ok(surface.positions.every((coordinate) => coordinate >= 0 && coordinate <= 4 * PI));
});

test('a formula gives evenly spaced points, the same for a seed', async () => {
  const ball = {
    surface: 'formula',
    formula: '(u - 0.5)^2 + (v - 0.5)^2 + (w - 0.5)^2',
    level: '0.16',
    size: 10,
    points: 600,
  };
  const { surface } = await runNode(tpms, {}, ball);
  assertClose(
    worstOf(surface, (x, y, z) => Math.hypot(x - 5, y - 5, z - 5) - 4),
    0,
    1e-9,
  );
  const points = pointsOf(surface);
  const gaps = points.map((p) => Math.min(...points.map((q) => Math.hypot(...p.map((v, i) => v - q[i])) || Infinity)));
  const spacing = Math.sqrt((4 * PI * 16) / 600);
  assert.ok(Math.min(...gaps) > 0.7 * spacing && Math.max(...gaps) < 1.5 * spacing);
  assert.deepEqual((await runNode(tpms, {}, ball)).surface, surface);
  assert.notDeepEqual((await runNode(tpms, {}, { ...ball, seed: 2 })).surface, surface);
});

test('a block with no surface, no value or too many samples is refused', async () => {
  await assert.rejects(runNode(tpms, {}, { surface: 'P', level: '4' }), /holds no surface.*-7 to -1/);
  await assert.rejects(runNode(tpms, {}, { level: 'sqrt(w - 0.5)' }), /no finite value at x = 0, y = 0, z = 0/);
  await assert.rejects(runNode(tpms, {}, cells(100)), /samples are more than the limit/);
});

test("a gyroid of the paper's size has the pores and the range of the reference cloud", async () => {
  const { surface } = await runNode(tpms, {}, { ...cells(6), size: 1, points: 73_000 });
  const { facts } = await rangeOfGrid(await fieldOf(surface));
  assert.deepEqual([facts.status, facts.pores], ['clean', 1694]);
  assertClose(facts.cMax1, 0.03284, 0.02 * 0.03284);
});

test('a level-set sheet is |g| ≤ slope · c, and ends at the faces of its block', async () => {
  const plane = { surface: 'formula', formula: '3*(w - 0.5)', size: 10, samples: 21 };
  const { grid, facts } = await runNode(levelSet, {}, plane);
  assertClose(facts.slope, 0.3, 1e-6);
  const sheet = await runNode(mesh, { field: grid, c: level(1.2) });
  assertClose((await runNode(measure, { mesh: sheet.mesh })).facts.volume, 10 * 10 * 2.4, 0.5);
});

test('a level-set gyroid has the pores of the surface, which shut at the saddle value of g', async () => {
  const { grid, facts } = await runNode(levelSet, {}, { ...cells(3), samples: 97 });
  const range = (await rangeOfGrid(grid)).facts;
  assert.deepEqual([range.status, range.pores], ['clean', 200]);
  assertClose(range.cMax1 * facts.slope, Math.SQRT2, 0.02);
});
