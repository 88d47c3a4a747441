import assert from 'node:assert/strict';
import { test } from 'node:test';
import { seededRandom } from '../../src/kernels/support/random.ts';
import { cluster, dudf, optimize, persistence, tpms } from '../../src/nodes/all.ts';
import { assertClose, gridFrom } from '../support/fields.js';
import { runNode } from '../support/nodes.js';
import { rangeOf } from '../support/pipeline.js';

const SMALL = [48, 60, 72];
const cloudOf = (count, pointAt) => ({
  kind: 'points',
  positions: Float64Array.from(Array.from({ length: count }, (_, i) => pointAt(i)).flat()),
});

// Two rings that share a point: pores that shut at their radii, 0.1 and 0.12.
const rings = gridFrom([101, 101, 101], (x, y, z) =>
  Math.min(
    Math.hypot(Math.hypot(x - 0.39, y - 0.5) - 0.1, z - 0.5),
    Math.hypot(Math.hypot(x - 0.61, y - 0.5) - 0.12, z - 0.5),
  ),
);
const { diagram } = await runNode(persistence, { grid: rings });
const { range } = await runNode(cluster, { diagram }, { rule: 'manual', cMin: 0.02, cMax: 0.099 });
const choose = (params, wall) => runNode(optimize, { range, ...(wall && { wall }) }, params);
const table = (columns) => ({
  kind: 'table',
  columns: Object.entries(columns).map(([name, values]) => ({ name, values: Float64Array.from(values) })),
});

test('manual thresholds make pores of the loops that are open between them', async () => {
  assert.deepEqual([range.status, range.pores, range.cMin, range.cMax1], ['clean', 2, 0.02, 0.099]);
  assertClose(range.cMax2, 0.12, 1e-6);
  await assert.rejects(runNode(cluster, { diagram }, { rule: 'manual', cMin: 0.2, cMax: 0.1 }), /must be below/);
});

test('with no target, c is the middle of the range', async () => {
  const { c, facts, warnings } = await choose({});
  assertClose(c.value, 0.0595, 1e-12);
  assert.deepEqual([facts.betti, facts.betaBar, facts.limit, warnings], [[1, 2, 0], 1, null, []]);
});

test("a torus reaches a volume ratio or a porosity at the closed form's c", async () => {
  const grid = gridFrom([101, 101, 101], (x, y, z) => Math.hypot(Math.hypot(x - 0.5, y - 0.5) - 0.2, z - 0.5));
  const torus = await runNode(
    cluster,
    await runNode(persistence, { grid }).then((result) => ({ diagram: result.diagram })),
  );
  assert.deepEqual([torus.facts.status, torus.facts.pores], ['clean', 1]);
  const volume = (2 * Math.PI ** 2 * 0.2 * 0.08 ** 2) / (0.56 ** 2 * 0.16);
  for (const target of [{ volume }, { porosity: 1 - volume }]) {
    assertClose((await runNode(optimize, { range: torus.range }, target)).c.value, 0.08, 0.002);
  }
});

test('a target out of reach gives the nearest allowed c, and the reachable interval', async () => {
  const { facts, warnings } = await choose({ volume: 0.01 });
  assert.deepEqual([facts.c, facts.limit], [0.02, 'pinholes']);
  assert.match(warnings[0], /1\.0% is out of reach.*reachable interval is \d+\.\d% to \d+\.\d%/);
});

test('allowing a pore to close moves the limit to the next pore', async () => {
  const walls = table({ c: [0, 1], mean: [0, 1.8], least: [0, 1] });
  const [none, one] = [await choose({ wall: 1 }, walls), await choose({ wall: 1, closePores: 1 }, walls)];
  assert.deepEqual(
    [none.facts.poresClosed, one.facts.poresClosed, one.facts.limit, one.facts.betaBar],
    [0, 1, 'pores', 0.5],
  );
  assertClose(one.facts.c, 0.12, 1e-4);
});

test('a given thickness is kept, with a warning when it is outside the range', async () => {
  assert.deepEqual((await choose({ thickness: 0.1 })).warnings, []);
  const { facts, warnings } = await choose({ thickness: 0.22 });
  assert.equal(facts.c, 0.11);
  assert.match(warnings.join(' '), /outside the allowed range.*closes 1 of 2 pores/);
});

test("the printer's limits bind, and say so", async () => {
  const walls = table({ c: [0, 1], mean: [0, 1.8], least: [0, 1] });
  const cases = [
    [await choose({ leastWall: 0.16 }), 0.08, 'least wall'],
    [await choose({ leastWall: 0.07 }, walls), 0.07, 'least wall'],
    [await choose({ leastPore: 0.12 }), 0.039, 'least pore'],
    [await choose({ wall: 0.09 }, walls), 0.05, null],
    [await choose({ leastWall: 0.16, leastPore: 0.12 }), 0.0595, 'conflict'],
  ];
  for (const [{ facts }, c, limit] of cases) {
    assertClose(facts.c, c, 1e-9);
    assert.equal(facts.limit, limit);
  }
  assert.match(cases.at(-1)[0].warnings[0], /No wall meets all the limits/);
});

test('targets that cannot be used are refused', async () => {
  await assert.rejects(choose({ volume: 0.5, thickness: 0.1 }), /volume and thickness are set/);
  await assert.rejects(choose({ wall: 0.1 }), /wall curve/);
  await assert.rejects(choose({ wall: 0.1 }, table({ z: [1] })), /columns c, mean and least/);
});

test('flat clouds, regular or random, have no pores, and a wall without pinholes', async () => {
  const random = seededRandom(1);
  for (const pointAt of [(i) => [i % 20, Math.floor(i / 20), 0], () => [random(), random(), 5]]) {
    const flat = await rangeOf(cloudOf(400, pointAt), SMALL);
    assert.deepEqual([flat.facts.status, flat.facts.pores, flat.facts.cMax1], ['no-pores', 0, null]);
    assert.deepEqual((await runNode(optimize, { range: flat.range })).facts.betti, [1, 0, 0]);
  }
});

test('one point, or none, is refused by name', async () => {
  for (const count of [0, 1])
    await assert.rejects(runNode(dudf, { surface: cloudOf(count, () => [1, 2, 3]) }), /no extent/);
});

test('a sparse gyroid has no clean range, and the advised number of points gives it one', async () => {
  const gyroid = async (points) =>
    rangeOf((await runNode(tpms, {}, { cellsX: 3, cellsY: 3, cellsZ: 3, points })).surface, [64, 80, 96]);
  const sparse = await gyroid(900);
  assert.deepEqual([sparse.facts.status, sparse.facts.cMin], ['no-clean-range', null]);
  const { facts } = await runNode(optimize, { range: sparse.range });
  assert.deepEqual(
    { c: facts.c, pinholesLeft: facts.pinholesLeft, poresClosed: facts.poresClosed },
    sparse.range.trade,
  );
  const advised = Number(/use about ([\d,]+)/.exec(sparse.warnings[0])[1].replaceAll(',', ''));
  assert.equal((await gyroid(advised)).facts.status, 'clean');
});

test('a wall too thin for its grid is warned of, with the size that would do', async () => {
  const { warnings } = await choose({ thickness: 0.01 });
  assert.match(warnings.at(-1), /too coarse for this wall.*size of 203 or more/);
});

test('the ripples of the grid on a flat mesh are no pores, but a small hole in it is one', async () => {
  const corners = (radius) =>
    [
      [-1, -1],
      [1, -1],
      [1, 1],
      [-1, 1],
    ].flatMap(([x, y]) => [radius * x, radius * y, 0]);
  const positions = Float64Array.from([...corners(10), ...corners(1.2)]);
  const frame = [0, 1, 2, 3].flatMap((k) => [k, (k + 1) % 4, 4 + k, (k + 1) % 4, 4 + ((k + 1) % 4), 4 + k]);
  for (const [triangles, expected] of [
    [
      [0, 1, 2, 0, 2, 3],
      ['no-pores', 0],
    ],
    [frame, ['clean', 1]],
  ]) {
    const { facts } = await rangeOf(
      { kind: 'mesh', positions, triangles: Uint32Array.from(triangles) },
      [100, 128, 120],
    );
    assert.deepEqual([facts.status, facts.pores], expected);
  }
});

test('throats as narrow as the gaps between the points do not pass for a surface without pores', async () => {
  const { surface } = await runNode(tpms, {}, { surface: 'Neovius', cellsX: 4, cellsY: 4, cellsZ: 4 });
  assert.equal((await rangeOf(surface)).facts.status, 'no-clean-range');
});

test('the best trade is not a wall so thin that it has not joined up', async () => {
  const random = seededRandom(1);
  const { range } = await rangeOf(
    cloudOf(1000, () => [random(), random(), random()]),
    SMALL,
  );
  const { facts } = await runNode(optimize, { range });
  const thicker = await runNode(optimize, { range }, { thickness: 1.1 * facts.thickness });
  assert.equal(range.status, 'no-clean-range');
  assert.ok(facts.betti[0] <= 2, `the sheet is in ${facts.betti[0]} pieces`);
  assert.ok(thicker.facts.pinholesLeft <= facts.pinholesLeft);
});
