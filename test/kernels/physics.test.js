import assert from 'node:assert/strict';
import { test } from 'node:test';
import { warningsOf } from '../../src/kernels/physics/findings.ts';
import { solveConduction } from '../../src/kernels/physics/properties/conduction.ts';
import { solveFlow } from '../../src/kernels/physics/properties/flow.ts';
import { Compliance, zenerRatio } from '../../src/kernels/physics/properties/moduli.ts';
import { solveStiffness } from '../../src/kernels/physics/properties/stiffness.ts';
import { USUAL_STOPPING } from '../../src/kernels/physics/solver/system.ts';
import { studyOf } from '../../src/kernels/physics/study.ts';
import { spansOf } from '../../src/kernels/physics/voxels/spans.ts';
import { silent } from '../../src/kernels/support/progress.ts';
import { seededRandom } from '../../src/kernels/support/random.ts';
import { assertClose } from '../support/fields.js';
import { gyroidSheet, naiveConduction, naiveStiffness, phasesFrom, speckle } from '../support/voxels.js';

const axes = [0, 1, 2];
const FINITE = { isPeriodic: false };
const material = { young: 1, poisson: 0.3 };

function converged(solution) {
  assert.ok(solution.convergence.hasConverged);
  return solution;
}

const stiffnessOf = (voxels, others) =>
  converged(solveStiffness(voxels, { poisson: 0.3, platens: null, axes, ...others }, USUAL_STOPPING, silent));
const conductionOf = (voxels, scheme, phase = 1) =>
  converged(solveConduction(voxels, { phase, axes, scheme }, USUAL_STOPPING, silent));
const flowOf = (voxels, along = axes) => converged(solveFlow(voxels, { axes: along }, USUAL_STOPPING, silent));

/** Each entry, relative to the diagonal entries of its row and column. */
function assertMatrix(actual, expected, what) {
  const scale = (i, j) => Math.max(1e-4, Math.sqrt(Math.abs(expected[i][i] * expected[j][j])));
  expected.forEach((row, i) =>
    row.forEach((value, j) => assertClose(actual[i][j], value, 2e-4 * scale(i, j), `${what} ${i}${j}`)),
  );
}

const diagonal = (...values) => values.map((value, i) => values.map((_, j) => (i === j ? value : 0)));

/** Of any shape from a single voxel up, with unequal sides, hinges and floating pieces. */
function randomSample(seed, others) {
  const random = seededRandom(seed);
  const shape = axes.map(() => 1 + Math.floor(5 * random()));
  return phasesFrom(shape, speckle(0.2 + 0.6 * random(), seed), { steps: axes.map(() => 4 ** random()), ...others });
}

test('random cells equal a plain float64 solver', () => {
  for (let seed = 0; seed < 10; seed++) {
    const voxels = randomSample(seed);
    const poisson = 0.45 - seed / 15;
    assertMatrix(stiffnessOf(voxels, { poisson }).matrix, naiveStiffness(voxels, poisson), `stiffness ${seed}`);
    assertMatrix(conductionOf(voxels, 'volumes', 0).matrix, naiveConduction(voxels, 0), `diffusivity ${seed}`);
  }
});

test('random finite samples equal it too', () => {
  for (let seed = 10; seed < 18; seed++) {
    const [voxels, platens] = [randomSample(seed, FINITE), seed % 2 ? 'sliding' : 'bonded'];
    const pressed = (along) =>
      naiveStiffness(
        voxels,
        0.3,
        [along],
        (ends, axis) => ends[along] && (platens === 'bonded' || axis === along),
      )[0][0];
    const moduli = axes.map(pressed);
    assertMatrix(stiffnessOf(voxels, { platens }).matrix, diagonal(...moduli), `platens ${seed}`);
    assertMatrix(
      stiffnessOf(voxels, { platens, axes: [2] }).matrix,
      diagonal(0, 0, moduli[2]),
      `platens along z ${seed}`,
    );
    const through = axes.map((axis) => naiveConduction(voxels, 1, [axis])[0][0]);
    assertMatrix(conductionOf(voxels, 'volumes').matrix, diagonal(...through), `conductivity ${seed}`);
  }
  const dense = phasesFrom([4, 3, 5], speckle(0.85, 1), FINITE);
  assertMatrix(
    stiffnessOf(dense).matrix,
    naiveStiffness(dense, 0.3, undefined, (ends) => ends.includes(true)),
    'all faces moved',
  );
});

test('a cell has the properties of eight copies of it, shifted and with its axes turned', () => {
  for (let seed = 20; seed < 26; seed++) {
    const { shape, steps, phases } = randomSample(seed);
    const indexAt = (share, axis) => (Math.floor(2 * share * shape[axis]) + 1) % shape[axis];
    const turned = ([x, y, z]) => [z, x, y];
    const copies = phasesFrom(
      turned(shape).map((length) => 2 * length),
      (z, x, y) => phases[indexAt(x, 0) + shape[0] * (indexAt(y, 1) + shape[1] * indexAt(z, 2))],
      { steps: turned(steps) },
    );
    for (const solve of [flowOf, (voxels) => conductionOf(voxels, 'hexahedra')])
      assertMatrix(
        turned(solve({ ...copies, shape, steps, phases }).matrix.map(turned)),
        solve(copies).matrix,
        `seed ${seed}`,
      );
  }
});

test('a solid block has the properties of its material', () => {
  const [lame, shear] = [0.3 / 1.3 / 0.4, 0.5 / 1.3];
  const hooke = diagonal(...[2, 2, 2, 1, 1, 1].map((factor) => factor * shear)).map((row, i) =>
    row.map((value, j) => value + (i < 3 && j < 3 ? lame : 0)),
  );
  for (const isPeriodic of [true, false]) {
    const block = phasesFrom([7, 4, 3], () => true, { steps: [1, 2, 0.7], isPeriodic });
    assertMatrix(stiffnessOf(block).matrix, hooke, 'stiffness');
    for (const scheme of ['hexahedra', 'volumes'])
      assertMatrix(conductionOf(block, scheme).matrix, diagonal(1, 1, 1), scheme);
    if (!isPeriodic) assertMatrix(stiffnessOf(block, { platens: 'sliding' }).matrix, diagonal(1, 1, 1), 'platens');
  }
  const compliance = new Compliance(hooke);
  compliance.moduli().forEach((modulus, i) => assertClose(modulus, i < 3 ? 1 : shear, 1e-9));
  for (const young of [...compliance.extremes(), zenerRatio(hooke)]) assertClose(young, 1, 1e-9);
});

test('a laminate is in plane stress, and its gaps are slits', () => {
  const laminate = phasesFrom([3, 5, 20], (x, y, z) => z < 0.2, { steps: [0.3, 0.2, 0.1] });
  const plane = 0.2 / (1 - 0.3 ** 2);
  const expected = diagonal(plane, plane, 0, 0, 0, 0.2 / 2.6);
  expected[0][1] = expected[1][0] = 0.3 * plane;
  const { matrix } = stiffnessOf(laminate);
  assertMatrix(matrix, expected, 'stiffness');
  new Compliance(matrix)
    .moduli()
    .forEach((modulus, i) => assertClose(modulus, [0.2, 0.2, 0, 0, 0, 0.2 / 2.6][i], 1e-5));
  assert.equal(zenerRatio(matrix), null);
  assertMatrix(conductionOf(laminate, 'hexahedra', 0).matrix, diagonal(0.8, 0.8, 0), 'diffusivity');
  // On n cells across, the staggered grid gives exactly 1 + 2/n² of Poiseuille's flow.
  const slit = ((0.8 * 1.6 ** 2) / 12) * (1 + 2 / 16 ** 2);
  assertMatrix(flowOf(laminate).matrix, diagonal(slit, slit, 0), 'permeability');
});

test('a square duct and an array of spheres have their known permeabilities', () => {
  const duct = phasesFrom([31, 3, 31], () => false, { steps: [2 / 31, 0.1, 2 / 31], ...FINITE });
  assertClose(flowOf(duct, [1]).matrix[1][1] / (0.0351443 * 2 ** 2), 1, 0.005);
  for (const [share, drag] of [
    [0.125, 4.292],
    [0.216, 7.442],
  ]) {
    const radius = Math.cbrt((3 * share) / 4 / Math.PI);
    const sphere = phasesFrom([24, 24, 24], (x, y, z) => Math.hypot(x - 0.5, y - 0.5, z - 0.5) < radius, {
      steps: axes.map(() => 1 / 24),
    });
    assertClose(1 / (6 * Math.PI * radius * flowOf(sphere, [0]).matrix[0][0]) / drag, 1, 0.03);
  }
});

test('a piece spans the axes along which it reaches a copy of itself, not those whose faces it touches', () => {
  const spanned = (isSolid, joint, others) => {
    const voxels = phasesFrom([6, 6, 6], (...place) => isSolid(...place.map((share) => Math.floor(6 * share))), others);
    return spansOf(voxels, 1, joint, silent).counts.findLastIndex((count) => count > 0);
  };
  const diagonalLine = (x, y, z) => x === y && z === 5 - x;
  assert.deepEqual([spanned(diagonalLine, 'corner'), spanned(diagonalLine, 'face')], [7, 0]);
  const stairs = (x, y, z) => z === 0 && (x === y || x === (y + 1) % 6);
  assert.equal(spanned(stairs, 'face'), 3);
  const hook = (x, y, z) => z === 2 && ((y === 1 && x <= 3) || (x === 3 && y === 2) || (y === 3 && x >= 3));
  assert.deepEqual([spanned(hook, 'corner'), spanned(hook, 'corner', FINITE)], [0, 1]);
});

test('pores do not leak through a wall whose voxels meet at their edges', () => {
  const wall = phasesFrom([8, 8, 2], (x, y) => x === y);
  const [[xx, xy], [, yy]] = conductionOf(wall, 'hexahedra', 0).matrix;
  assert.ok(xx > 0.3);
  assertClose(xx + yy - 2 * xy, 0, 1e-5, 'the diffusivity across the wall');
});

test('iterations do not grow with the grid, whatever its sides', () => {
  const solvers = [stiffnessOf, (voxels) => conductionOf(voxels, 'volumes'), (voxels) => flowOf(voxels, [0])];
  const iterations = (shape) => solvers.map((solve) => solve(phasesFrom(shape, gyroidSheet)).convergence.errors.length);
  const [coarse, fine] = [iterations([24, 24, 24]), iterations([47, 43, 41])];
  [7, 7, 18].forEach((most, i) =>
    assert.ok(fine[i] <= Math.min(most, coarse[i] + 2), `${coarse.join()} grew to ${fine.join()}`),
  );
});

test('a solve that is cut short says so', () => {
  const voxels = phasesFrom([12, 12, 12], gyroidSheet);
  const stopping = { ...USUAL_STOPPING, mostIterations: 2 };
  for (const own of [
    { property: 'stiffness', material },
    { property: 'diffusivity', scheme: 'volumes' },
    { property: 'permeability' },
  ])
    assert.match(
      warningsOf(studyOf(voxels, { ...own, axes, stopping }, silent))[0],
      /did not converge: after 2 iterations/,
    );
});

test('a solve that is driven into rounding stops there, with its result whole', () => {
  const spring = phasesFrom(
    [16, 16, 16],
    (x, y, z) =>
      Math.hypot(x - 0.5 - 0.3 * Math.cos(2 * Math.PI * z), y - 0.5 - 0.3 * Math.sin(2 * Math.PI * z)) < 0.15,
  );
  const driven = solveStiffness(
    spring,
    { poisson: 0.3, platens: null },
    { tolerance: 1e-12, mostIterations: 200 },
    silent,
  );
  assert.ok(driven.convergence.errors.length < 100);
  assertClose(driven.matrix[2][2] / stiffnessOf(spring).matrix[2][2], 1, 1e-3);
});

test('a solve reports rising progress, and can be cancelled at any point', () => {
  const voxels = phasesFrom([10, 10, 10], gyroidSheet, FINITE);
  for (const own of [{ property: 'stiffness', material, platens: 'sliding' }, { property: 'permeability' }]) {
    const shares = [];
    const { matrix } = studyOf(voxels, { ...own, axes }, (share) => shares.push(share));
    assert.deepEqual(
      shares,
      shares.toSorted((a, b) => a - b),
    );
    const cancel = (share) => assert.ok(share < 0.5, 'Cancelled.');
    assert.throws(() => studyOf(voxels, { ...own, axes }, cancel), /Cancelled/);
    assert.deepEqual(studyOf(voxels, { ...own, axes }, silent).matrix, matrix);
  }
});
