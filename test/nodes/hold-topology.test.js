import assert from 'node:assert/strict';
import { test } from 'node:test';
import { boundsOf, countOf, sidesOf, stepsOf } from '../../src/kernels/geometry/lattice.ts';
import { seededRandom } from '../../src/kernels/support/random.ts';
import { surveyMesh } from '../../src/kernels/survey/mesh.ts';
import {
  cluster,
  holdTopology,
  isosurface,
  mesh,
  optimize,
  persistence,
  slice,
  tpms,
  wall,
} from '../../src/nodes/all.ts';
import { cells, level, pointsOf } from '../support/design.js';
import { assertClose, gridFrom } from '../support/fields.js';
import { runNode } from '../support/nodes.js';
import { rangeOfGrid, verdictFor } from '../support/pipeline.js';
import { meshVolume } from '../support/solids.js';
import { cloudOf, merged, meshOver, outside, plate, pointsOver, slitTube, sphere, torus } from '../support/surfaces.js';

/** Holds a verdict's field to some wishes. The shells and the genus are counted on the result's own mesh. */
async function hold({ grid: field, range }, wishes = {}, params = {}) {
  const chosen = await runNode(optimize, { range }, wishes);
  const held = await runNode(holdTopology, { field, range, c: chosen.c }, params);
  const sheet = (await runNode(mesh, { field: held.grid, c: held.c })).mesh;
  const [shells, loops] = surveyMesh(sheet).betti;
  const ratio = meshVolume(sheet) / countOf(sidesOf(boundsOf(sheet.positions)));
  return { ...held, chosen, sheet, shells, genus: loops / 2, ratio, said: held.warnings.join(' ') };
}

const gyroidOf = async (params) =>
  (await runNode(tpms, {}, { surface: 'G', size: 10, ...cells(2), ...params })).surface;
const pores = surveyMesh(await gyroidOf({ output: 'mesh' })).betti[1];
const gyroid = await verdictFor(await gyroidOf({ output: 'points', points: 4000 }), 48, { margin: 0.15 });
const step = Math.max(...stepsOf(gyroid.grid));

for (const volume of [0.2, 0.85]) {
  test(`a volume ratio of ${volume}, which one level cannot give, keeps the gyroid's pores`, async () => {
    const held = await hold(gyroid, { volume });
    assert.match(held.chosen.warnings[0], /out of reach/);
    assert.deepEqual([held.shells, held.genus, held.facts.betti], [1, pores, [1, pores, 0]]);
    assertClose(held.ratio, volume, 0.005);
    assertClose(held.facts.volumeRatio, held.ratio, 0.004);
    const plain = meshVolume((await runNode(mesh, { field: gyroid.grid, c: held.c })).mesh);
    const { volumeAdded, volumeRemoved } = held.facts;
    assertClose((volumeAdded - volumeRemoved) / (meshVolume(held.sheet) - plain), 1, 0.15);
    const moved = held.changes.scalar.values.toSorted();
    assert.ok(volume < 0.5 ? moved.at(-1) > step : moved[0] < -step / 2);
    const sliced = await runNode(slice, { field: held.grid, c: held.c });
    assertClose(sliced.facts.volume / meshVolume(held.sheet), 1, 0.02);
  });
}

test('films are as thick as the least wall, and the rest of the wall stays as it was', async () => {
  const sparse = pointsOver(plate, [12, 12], (u) => u > 0.5);
  const verdict = await verdictFor(cloudOf([...pointsOver(plate, [50, 50], (u) => u < 0.5), ...sparse]), 60);
  const held = await hold(verdict, { thickness: 0.07, leastWall: 0.04 });
  assert.ok(held.chosen.facts.betti[0] + held.chosen.facts.betti[1] > 10);
  assert.deepEqual([held.genus, held.facts.thickness], [0, 0.07]);
  const { positions, scalar } = (await runNode(wall, { field: held.grid, c: held.c })).mesh;
  const isInner = (vertex) => [0, 1].every((axis) => Math.abs(positions[3 * vertex + axis] - 0.5) < 0.38);
  const least = Math.min(...scalar.values.filter((value, vertex) => isInner(vertex) && value > 0));
  assert.ok(least >= 0.04 && least < 0.045, `the least wall is ${least}`);
  const shifts = held.changes.scalar.values.filter((_, vertex) => held.changes.positions[3 * vertex] < 0.4);
  assert.ok(shifts.length > 1000 && shifts.every((shift) => Math.abs(shift) < 1e-4));
});

test('throats are as wide as the least pore', async () => {
  const holed = meshOver((u, v) => [u, v, 0], [20, 20], outside([[0.5, 0.5, 0.06]]));
  const held = await hold(await verdictFor(holed, 40, { margin: 0.2 }), { thickness: 0.3, leastPore: 0.08 });
  assert.deepEqual([held.chosen.facts.betti[1], held.genus, held.facts.poresKeptOpen], [0, 1, 1]);
  const rim = pointsOf(held.sheet).filter(([x, y, z]) => Math.hypot(x - 0.5, y - 0.5) < 0.2 && Math.abs(z) < 0.02);
  const [x0, y0] = [0, 1].map((axis) => rim.reduce((sum, point) => sum + point[axis], 0) / rim.length);
  const width = 2 * Math.min(...rim.map(([x, y]) => Math.hypot(x - x0, y - y0)));
  assert.ok(width >= 0.08 && width < 0.09, `the throat is ${width} wide`);
});

test('with no target and a true solid, the field is left as it is', async () => {
  const held = await hold(gyroid);
  assert.deepEqual([held.grid.values, held.c.value, held.facts.changed], [gyroid.grid.values, held.chosen.c.value, 0]);
});

test('a target under the least film says so, and offers the samples that reach it', async () => {
  const held = await hold(gyroid, { volume: 0.1 });
  assert.match(held.said, /10\.0% is out of reach: no wall can be thinner than/);
  assert.deepEqual([held.genus, held.facts.limit], [pores, 'least wall']);
  assert.ok(held.offers[0].set.sample.size >= (96 * held.ratio) / 0.1);
  assert.deepEqual((await hold(gyroid, { volume: 0.1, leastWall: 0.5 })).offers, []);
});

test('rims that every wall would bridge are kept apart', async () => {
  const tube = await verdictFor(meshOver(slitTube(0.3), [40, 4]), 30, { margin: 0.2 });
  const held = await hold(tube, { thickness: 0.5 });
  assert.deepEqual([held.chosen.facts.betti[1], held.genus, held.facts.bridgesParted], [1, 0, 1]);
});

test('a cloud with no clean range gets its pores and no pinholes', async () => {
  const holes = outside([
    [0.25, 0.5, 0.05],
    [0.25, 0.2, 0.05],
  ]);
  const dense = pointsOver(plate, [90, 90], (u, v) => u < 0.5 && holes(u, v));
  const patchy = await verdictFor(cloudOf([...dense, ...pointsOver(plate, [14, 14], (u) => u > 0.5)]), 100);
  assert.deepEqual([patchy.facts.status, patchy.facts.pores], ['no-clean-range', 2]);
  for (const wishes of [{}, { thickness: 0.025 }, { thickness: 0.11 }]) {
    const held = await hold(patchy, wishes);
    assert.deepEqual([held.shells, held.genus, held.facts.pinholesLeft], [1, 2, 0]);
  }
});

test('a closed cloud keeps its cavity, in either construction', async () => {
  const ring = await verdictFor(cloudOf(pointsOver(torus, [60, 24])), 40, { margin: 0.2 });
  const { diagram } = await runNode(persistence, { grid: ring.grid }, { construction: 'cell' });
  for (const range of [ring.range, (await runNode(cluster, { diagram })).range]) {
    for (const thickness of [0.12, 1]) {
      const held = await hold({ ...ring, range }, { thickness });
      assert.deepEqual([held.shells, held.genus, held.facts.betti], [2, 2, [1, 2, 1]]);
    }
  }
});

test('one piece removes crumbs, joins large pieces and fills cavities', async () => {
  const ball = (radius, at) => meshOver((u, v) => sphere(u, v).map((x, k) => radius * x + at[k]), [24, 24]);
  const scraps = meshOver((u, v) => [0.1 * u, 1.6, 0.1 * v], [1, 1]);
  const verdict = await verdictFor(merged(ball(1, [0, 0, 0]), ball(0.5, [1.9, 0, 0]), scraps), 40);
  const own = await hold(verdict, { thickness: 0.2 });
  assert.deepEqual(own.facts.betti, [3, 0, 2]);
  const { facts, shells, sheet } = await hold(verdict, { thickness: 0.2 }, own.offers[0].set['hold-topology']);
  assert.deepEqual([shells, facts.piecesRemoved, facts.piecesJoined, facts.cavitiesFilled], [1, 1, 1, 2]);
  assertClose(meshVolume(sheet) / ((4 / 3) * Math.PI * (1.1 ** 3 + 0.6 ** 3)), 1, 0.05);
});

test('a solid that is thinned past its neck keeps a strut there', async () => {
  const ring = (u, v) => {
    const [angle, radius] = [2 * Math.PI * u, 0.3 + 0.15 * Math.cos(2 * Math.PI * u)];
    const reach = 1 + radius * Math.cos(2 * Math.PI * v);
    return [reach * Math.cos(angle), reach * Math.sin(angle), radius * Math.sin(2 * Math.PI * v)];
  };
  const held = await hold(await verdictFor(meshOver(ring, [48, 24]), 40, { distance: 'signed' }), { thickness: -0.45 });
  assert.deepEqual([held.chosen.facts.betti[1], held.shells, held.genus], [0, 1, 1]);
});

test('on random fields, the reported topology is that of the mesh, and any shortfall is said', async () => {
  for (let seed = 1; seed <= 6; seed++) {
    const random = seededRandom(seed);
    const waves = Array.from({ length: 12 }, () => Array.from({ length: 4 }, () => 30 * random() - 15));
    const grid = gridFrom([30, 26, 22], (x, y, z) =>
      Math.abs(waves.reduce((sum, [a, b, c, phase]) => sum + Math.sin(a * x + b * y + c * z + phase), 0)),
    );
    const { range } = await rangeOfGrid(grid);
    const { facts, shells, genus, said } = await hold({ grid, range }, { volume: seed / 8 + 0.15 });
    assert.deepEqual([shells, genus], [facts.betti[0] + facts.betti[2], facts.betti[1]]);
    assert.equal(/The held solid has/.test(said), genus !== range.pores, `seed ${seed}: ${said}`);
  }
});

test('a solid that was made one piece is not said to have loose ones', async () => {
  const random = seededRandom(3);
  const grid = gridFrom([14, 14, 14], () => random());
  const { mesh: surface } = await runNode(isosurface, { grid }, { level: 0.6, closed: true });
  const { shells, said } = await hold(await verdictFor(surface, 40, { distance: 'signed' }), {}, { keep: 'one-piece' });
  assert.equal(shells, 1);
  assert.match(said, /has 1 piece, .* and the surface \d+ loops\./);
  assert.doesNotMatch(said, /loose piece/);
});

test('a range from another field is refused', async () => {
  const other = { ...gyroid.grid, values: gyroid.grid.values.map((value) => value * 1.01) };
  await assert.rejects(
    runNode(holdTopology, { field: other, range: gyroid.range, c: level(0.3) }),
    /read from another field/,
  );
});
