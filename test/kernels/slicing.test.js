import assert from 'node:assert/strict';
import { test } from 'node:test';
import { inflateSync } from 'node:zlib';
import fc from 'fast-check';
import { deflateRuns } from '../../src/kernels/deflating/runs.ts';
import { contoursOf, layerContours, loopsOf } from '../../src/kernels/slicing/contours.ts';
import { slicedVolume, sliceSheet } from '../../src/kernels/slicing/slice.ts';
import { withArena } from '../../src/kernels/wasm/arena.ts';
import { assertClose, gridFrom } from '../support/fields.js';
import { assertSimpleLoops, gyroidGrid, loopArea, quadricSpline, tiedGrids, windingOf } from '../support/solids.js';

const cut = (field, c, resolution = 200, construction = 'vertex') => ({ field, c, resolution, construction });

/** The loops on the lowest plane of a grid, at the grid's own samples. */
function lowestLoops(grid, c, construction) {
  const box = { ...grid.box, min: grid.box.min.with(2, grid.box.min[2] - 0.5) };
  const slices = { ...cut(grid, c, Math.max(...grid.shape), construction), box, layerHeight: 1 };
  return loopsOf(layerContours(slices, 0));
}

test('the layers of an ellipsoid have their closed-form bounds and areas, near the origin and far from it', () => {
  for (const centre of [0, 1e6]) {
    const field = quadricSpline({ weights: [1, 4, 1], centre: [centre, centre, centre] });
    const slices = sliceSheet(cut(field, 100), 0.25);
    assert.equal(slices.areas.length, 80);
    [10, 5, 10].forEach((radius, axis) => {
      assertClose(slices.box.min[axis], centre - radius, 0.005);
      assertClose(slices.box.max[axis], centre + radius, 0.005);
    });
    slices.areas.forEach((area, layer) => assertClose(area, (Math.PI * (100 - (layer / 4 - 9.875) ** 2)) / 2, 0.05));
    assertClose(slicedVolume(slices) / ((4 / 3) * Math.PI * 500), 1, 0.0005);
  }
});

test('a higher resolution brings the contour closer to the spline', () => {
  const worstError = (resolution) => {
    const { points } = layerContours(sliceSheet(cut(quadricSpline(), 100, resolution), 20), 0);
    const radii = Array.from({ length: points.length / 2 }, (_, i) => Math.hypot(points[2 * i], points[2 * i + 1]));
    return Math.max(...radii.map((radius) => Math.abs(radius - 10)));
  };
  assert.ok(worstError(20) > 0.01);
  assert.ok(worstError(1000) < 0.0002);
});

test('a tube gives a counter-clockwise outline and a clockwise hole', () => {
  const tube = gridFrom([90, 90, 2], (x, y) => Math.abs(Math.hypot(x - 0.5, y - 0.5) - 0.3));
  const contours = layerContours(sliceSheet(cut(tube, 0.1), 0.5), 1);
  const areas = loopsOf(contours).map(loopArea);
  assert.equal(areas.length, 2);
  assertClose(areas[0], Math.PI * 0.4 ** 2, 0.0005);
  assertClose(areas[1], -Math.PI * 0.2 ** 2, 0.0005);
  areas.forEach((area, loop) => assertClose(contours.areas[loop], area, 1e-12));
});

test('loops rounded to float32 are closed, never meet, and wind once around just the solid samples', () => {
  const levels = fc.constantFrom(0, 1, 1 - 1e-12, 2, 2.5, 3, 4);
  fc.assert(
    fc.property(tiedGrids, levels, fc.constantFrom('vertex', 'cell'), (grid, c, construction) => {
      const loops = lowestLoops(grid, c, construction).map((loop) => Float32Array.from(loop));
      assertSimpleLoops(loops);
      const [nx, ny] = grid.shape;
      const winding = windingOf(loops);
      for (let i = 0; i < nx * ny; i++) {
        const turns = winding(grid.box.min[0] + (i % nx), grid.box.min[1] + Math.floor(i / nx));
        assert.equal(turns, Number(grid.values[i] <= c));
      }
    }),
    { seed: 2, numRuns: 120 },
  );
});

test('an ambiguous square is joined in the cell construction only', () => {
  const saddle = gridFrom([2, 2, 2], (x, y) => Math.abs(x - y));
  assert.equal(lowestLoops(saddle, 0.9, 'vertex').length, 2);
  assert.equal(lowestLoops(saddle, 0.1, 'cell').length, 1);
});

test('a plateau at the level is solid between its samples too', () => {
  const slices = sliceSheet(
    cut(
      gridFrom([3, 4, 5], () => 0.1),
      Math.fround(0.1),
      97,
    ),
    0.1,
  );
  assert.equal(layerContours(slices, 3).ends.length, 1);
  assertClose(slicedVolume(slices), 1, 0.001);
});

test('a layer is the same alone as among others', () => {
  const slices = sliceSheet(cut(gyroidGrid(24), 0.5, 50), 0.2);
  const together = [...contoursOf(slices, [...slices.areas.keys()])];
  for (const layer of [0, 37, 64, 99]) assert.deepEqual(layerContours(slices, layer), together[layer]);
});

test('runs of any length and value inflate to themselves', () => {
  const deflated = (bytes) =>
    withArena((arena) => {
      const [stream] = deflateRuns(arena, { address: arena.put(bytes), count: 1, length: bytes.length, spacing: 0 });
      return stream.slice();
    });
  const everyLength = Array.from({ length: 600 }, (_, length) => Buffer.alloc(length + 1, (37 * length) % 256));
  const noRuns = Buffer.from(Array.from({ length: 5000 }, (_, i) => 144 + (i % 112)));
  for (const bytes of [Buffer.concat(everyLength), noRuns, Buffer.alloc(3e6, 255), Buffer.alloc(1)]) {
    assert.ok(inflateSync(deflated(bytes)).equals(bytes));
  }
});
