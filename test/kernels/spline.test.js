import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { countOf, indicesOf } from '../../src/kernels/geometry/lattice.ts';
import { fitDirectly } from '../../src/kernels/spline/direct-fit.ts';
import { fitLspia } from '../../src/kernels/spline/lspia.ts';
import { sampleSpline } from '../../src/kernels/spline/sample.ts';
import { seededRandom } from '../../src/kernels/support/random.ts';
import { assertClose, gridFrom, UNIT_BOX } from '../support/fields.js';

/** The cardinal B-spline by the Cox–de Boor recurrence. */
const cardinal = (t, degree = 3) =>
  degree === 0
    ? Number(t >= 0 && t < 1)
    : (t * cardinal(t, degree - 1) + (degree + 1 - t) * cardinal(t - 1, degree - 1)) / degree;

/** Bᵢ(x)·Bⱼ(y)·Bₖ(z) for every sample and every control. */
function weightsOf(samples, controls) {
  const axes = samples.map((m, a) =>
    Array.from({ length: m }, (_, l) =>
      Array.from({ length: controls[a] }, (_, i) => cardinal((l / (m - 1)) * (controls[a] - 3) - i + 3)),
    ),
  );
  return Array.from({ length: countOf(samples) }, (_, sample) => {
    const at = indicesOf(samples, sample);
    return Float64Array.from({ length: countOf(controls) }, (_, control) =>
      indicesOf(controls, control).reduce((product, i, a) => product * axes[a][at[a]][i], 1),
    );
  });
}

const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** The paper's update, point by point. */
function* paperIterates(values, weights) {
  let controls = new Float64Array(weights[0].length);
  for (;;) {
    const errors = weights.map((row, l) => values[l] - dot(row, controls));
    const step = controls.map(
      (_, i) =>
        weights.reduce((sum, row, l) => sum + row[i] * errors[l], 0) / weights.reduce((sum, row) => sum + row[i], 0),
    );
    controls = controls.map((value, i) => value + step[i]);
    yield { controls, step };
  }
}

const side = (min, max) => fc.tuple(...[0, 1, 2].map(() => fc.integer({ min, max })));

test("LSPIA's iterates and stopping ratios are the paper's, with more or fewer controls than samples", () => {
  const property = fc.property(side(4, 8), side(4, 9), fc.nat(), (samples, shape, seed) => {
    const grid = gridFrom(samples, seededRandom(seed));
    const weights = weightsOf(samples, shape);
    const iterates = paperIterates(grid.values, weights);
    const steps = [];
    for (let count = 1; count <= 4; count++) {
      const { controls, step } = iterates.next().value;
      steps.push(step);
      const { spline, changes, error } = fitLspia(grid, shape, 0, count);
      controls.forEach((control, i) => assertClose(spline.controls[i], control, 2e-6));
      const errors = weights.map((row, l) => Math.abs(grid.values[l] - dot(row, controls)));
      assertClose(error, errors.reduce((a, b) => a + b) / errors.length / Math.sqrt(3), 1e-6);
      if (count > 1)
        assertClose(
          changes.at(-1),
          Math.hypot(...step.map((value, i) => value - steps.at(-2)[i])) / Math.hypot(...steps[0]),
          1e-5,
        );
    }
  });
  fc.assert(property, { seed: 1, numRuns: 12 });
});

test('sampling equals the sum over all basis functions', () => {
  const property = fc.property(side(2, 11), side(4, 7), fc.nat(), (samples, shape, seed) => {
    const controls = gridFrom(shape, seededRandom(seed)).values;
    const values = sampleSpline({ kind: 'spline', shape, box: UNIT_BOX, controls }, samples);
    weightsOf(samples, shape).forEach((row, l) => assertClose(values[l], dot(row, controls), 1e-6));
  });
  fc.assert(property, { seed: 2, numRuns: 20 });
});

test('the direct fit leaves a residual orthogonal to every basis function', () => {
  const grid = gridFrom([11, 10, 9], seededRandom(3));
  const weights = weightsOf(grid.shape, [6, 5, 4]);
  const { controls } = fitDirectly(grid, [6, 5, 4]).spline;
  const residuals = weights.map((row, l) => grid.values[l] - dot(row, controls));
  controls.forEach((_, i) => {
    const basis = weights.map((row) => row[i]);
    assertClose(dot(residuals, basis) / Math.hypot(...residuals) / Math.hypot(...basis), 0, 1e-6, 'the cosine');
  });
});

test('with more controls than samples, the direct fit interpolates and is the limit of LSPIA', () => {
  const grid = gridFrom([8, 7, 6], seededRandom(4));
  const { spline, error } = fitDirectly(grid, [15, 14, 12]);
  assert.ok(error < 1e-6);
  fitLspia(grid, [15, 14, 12], 0, 1500).spline.controls.forEach((control, i) =>
    assertClose(spline.controls[i], control, 2e-3),
  );
});

test('a fit that cannot be made says why', () => {
  assert.throws(
    () => fitLspia(gridFrom([5, 5, 5], Math.hypot), [64, 64, 64], 1e-5, 9),
    /64 controls are too many for a grid of 5/,
  );
  assert.throws(() => fitLspia(gridFrom([5, 5, 1], Math.hypot), [4, 4, 4], 1e-5, 9), /flat/);
  assert.throws(() => fitDirectly(gridFrom([60, 4, 4], Math.hypot), [60, 4, 4]), /unstable/);
});

test('a grid of zeros is fitted at once', () => {
  const { spline, changes } = fitLspia(
    gridFrom([5, 5, 5], () => 0),
    [6, 6, 6],
    1e-5,
    99,
  );
  assert.deepEqual([changes, Math.hypot(...spline.controls)], [[], 0]);
});
