import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Role } from '../../src/kernels/values.ts';
import { grade, optimize, tidy } from '../../src/nodes/all.ts';
import { assertClose } from '../support/fields.js';
import { runNode } from '../support/nodes.js';
import { rangeOf, rangeOfGrid, verdictFor } from '../support/pipeline.js';
import {
  cloudOf,
  merged,
  HOLES,
  meshOver,
  outside,
  plate,
  slitTube,
  sphere,
  spherePoints,
  torus,
  pointsOver,
} from '../support/surfaces.js';

const drilled = (holes, cells = 60) => meshOver(plate, [cells, cells], outside(holes));
const essence = ({ facts, chosen }) => [facts.status, facts.certainty, facts.pores, chosen.facts.betti];

/** Follows the offer of finer sizes. */
function atOfferedSizes(surface, { offers: [{ set }] }) {
  return rangeOf(surface, [set.dudf.size, set.lspia.size, set.sample.size], { margin: set.dudf.margin });
}

test('holes of very different sizes are all pores of a mesh, and the default wall keeps them', async () => {
  const result = await verdictFor(drilled(HOLES), 60);
  assert.deepEqual([...essence(result), result.warnings], ['clean', 'exact', 5, [1, 5, 0], []]);
  assertClose(result.facts.cMax1, 0.035, 0.012);
});

test('a pore too narrow for the grid is still counted, and the offered sizes open it', async () => {
  const holes = outside([
    [0.2, 0.05, 0.04],
    [0.705, 0.055, 0.004],
  ]);
  const mesh = meshOver(
    (u, v) => [u, v / 10, 0],
    [100, 10],
    (u, v) => holes(u, v / 10),
  );
  const coarse = await verdictFor(mesh, 50);
  assert.deepEqual(essence(coarse).slice(0, 3), ['no-clean-range', 'estimate', 2]);
  assert.equal(coarse.chosen.facts.poresClosed, 1);
  assert.match(coarse.said, /has 2 pores, but this grid keeps only 1 open.*Try grid \d+/);
  const { facts } = await atOfferedSizes(mesh, coarse);
  assert.deepEqual([facts.status, facts.certainty, facts.pores], ['clean', 'exact', 2]);
});

test('a loop where rims touch is no pore', async () => {
  const window = outside([[0.5, 0.5, 0.15]]);
  for (const [keeps, status, pores] of [
    [undefined, 'no-pores', 0],
    [window, 'clean', 1],
  ]) {
    const { facts, chosen, range, said } = await verdictFor(meshOver(slitTube(0.06), [60, 20], keeps), 40);
    assert.deepEqual([facts.status, facts.pores, facts.bridges, facts.cTouch], [status, pores, 1, facts.cMin]);
    assert.deepEqual(chosen.facts.betti, [1, pores + 1, 0]);
    assertClose(range.diagram.death[range.roles.indexOf(Role.bridge)], 1, 0.05);
    assert.match(said, /every wall joins them, in 1 loop that is not a pore/);
  }
});

test('one hole lost and one gap bridged do not pass for a match', async () => {
  const { facts } = await verdictFor(meshOver(slitTube(0.001), [300, 50], outside([[0.5017, 0.51, 0.001]])), 40);
  assert.deepEqual([facts.status, facts.certainty, facts.pores], ['no-clean-range', 'estimate', 1]);
});

test('the range ends where walls touch, well before a pore shuts, and the default wall lies before that', async () => {
  const mesh = meshOver(slitTube(0.3), [60, 30], (u, v) => Math.abs(u - 0.5) > 0.1 || Math.abs(v - 0.5) > 0.37);
  const { facts, chosen, range } = await verdictFor(mesh, 40);
  assertClose(facts.cTouch, 0.15, 0.03);
  assertClose(facts.cMax1, 0.37, 0.04);
  assert.ok(facts.cMin < chosen.facts.c && chosen.facts.c < facts.cTouch);
  assert.match((await runNode(optimize, { range }, { thickness: 0.5 })).warnings.join(), /1 loop besides its pores/);
});

test('walls that meet in threes are checked too', async () => {
  const disc = meshOver((u, v) => sphere(u, 0.5).map((x) => x * v), [32, 4]);
  const result = await verdictFor(merged(meshOver(sphere, [32, 16]), disc), 36);
  assert.deepEqual(essence(result), ['no-pores', 'exact', 0, [1, 0, 2]]);
});

test('pieces that cross are named as the cause', async () => {
  const bars = [0.1, 0.8].flatMap((at) => [(u, v) => [u, at + v / 10, 0], (u, v) => [at + v / 10, u, 0]]);
  const { facts, said } = await verdictFor(merged(...bars.map((bar) => meshOver(bar, [7, 1]))), 40);
  assert.equal(facts.certainty, 'estimate');
  assert.match(said, /4 pieces of the mesh touch or cross/);
});

test('a graded mesh is still checked, and a tidied one is not held to what it was', async () => {
  const rangeOn = async ({ grid }) => rangeOfGrid(grid);
  const { grid } = await verdictFor(drilled(HOLES), 60);
  const graded = await rangeOn(await runNode(grade, { field: grid }, { factor: '0.2 + 0.2*u' }));
  assert.deepEqual([graded.facts.status, graded.facts.certainty, graded.facts.pores], ['clean', 'exact', 5]);
  const shell = await verdictFor(meshOver(torus, [40, 20]), 36);
  const filled = await runNode(tidy, { field: shell.grid, c: shell.chosen.c });
  assert.notEqual((await rangeOn(filled)).facts.certainty, 'exact');
});

const SOLIDS = {
  mesh: [meshOver(torus, [60, 30]), 'exact'],
  cloud: [cloudOf(pointsOver(torus, [160, 60])), 'sampled'],
};

for (const [kind, [surface, certainty]] of Object.entries(SOLIDS)) {
  test(`a closed ${kind} is named, and its solid can be thinned and thickened by its radii`, async () => {
    const shell = await verdictFor(surface, 48, { margin: 0.25 });
    assert.deepEqual(essence(shell), ['clean', certainty, 2, [1, 2, 1]]);
    assert.match(shell.said, /closed, so its sheet is a hollow shell/);
    assert.match(shell.chosen.warnings.join(), /encloses 1 sealed cavity/);

    const solid = await verdictFor(surface, 48, { margin: 0.25, ...shell.offers.at(-1).set.dudf });
    assert.deepEqual(
      [...essence(solid), solid.chosen.facts.c, solid.warnings],
      ['clean', certainty, 1, [1, 1, 0], 0, []],
    );
    assertClose(solid.facts.cMin, -0.4, 0.06);
    assertClose(solid.facts.cMax1, 0.6, 0.06);
    for (const radius of [0.25, 0.55]) {
      const { facts } = await runNode(optimize, { range: solid.range }, { thickness: 2 * (radius - 0.4) });
      assertClose(facts.volumeRatio, (2 * Math.PI ** 2 * radius ** 2) / (8 * (1 + radius) ** 2 * radius), 0.03);
    }
  });
}

test('a hollow ball keeps its cavity as a solid, from a mesh or a cloud', async () => {
  const inner = (u, v) => sphere(1 - u, v).map((x) => x / 2);
  const balls = [
    merged(meshOver(sphere, [32, 24]), meshOver(inner, [32, 24])),
    cloudOf([...spherePoints(6000), ...spherePoints(1500).map((point) => point.map((x) => x / 2))]),
  ];
  for (const ball of balls) {
    const { facts, chosen } = await verdictFor(ball, 40, { distance: 'signed' });
    assert.deepEqual([facts.status, chosen.facts.betti], ['no-pores', [1, 0, 1]]);
    assertClose(chosen.facts.volumeRatio, (Math.PI / 6) * (1 - 1 / 8), 0.02);
    assertClose(facts.cMin, -0.25, 0.05);
  }
});

test('what has no inside is refused as a solid, and a sheet cannot be thinned', async () => {
  const solid = (surface) => verdictFor(surface, 40, { distance: 'signed' });
  await assert.rejects(solid(drilled(HOLES)), /mesh is not closed/);
  await assert.rejects(solid(cloudOf(pointsOver(plate, [40, 40]))), /enclose no volume/);
  const flange = pointsOver((u, v) => sphere(u, 0.5).map((x) => x * (1 + v / 2)), [170, 10]);
  await assert.rejects(solid(cloudOf([...spherePoints(6000), ...flange])), /walls that bound no solid/);
  const { range } = await verdictFor(drilled(HOLES), 40);
  await assert.rejects(runNode(optimize, { range }, { thickness: -0.1 }), /must be above 0.*--solid/);
});
