// The laws that operations on solids must keep, on random shapes and parts.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import * as nodes from '../../src/nodes/all.ts';
import { cube, level } from '../support/design.js';
import { assertClose, gridFrom } from '../support/fields.js';
import { exported, runNode } from '../support/nodes.js';
import { censusOfStl } from '../support/stl-census.js';

const solidOf = async (...call) => (await runNode(...call)).solid;
const combine = (a, operation, b, more) => solidOf(nodes.combine, { a, b, ...more }, { operation });
const between = (least, most) => fc.integer({ min: 100 * least, max: 100 * most }).map((x) => x / 100);
const lattices = await Promise.all(
  [{ cell: 2.5 }, { type: 'cubic' }, { type: 'P', form: 'network' }].map((params) =>
    runNode(nodes.lattice, {}, params),
  ),
);

const recipes = fc.record({
  shape: fc.constantFrom('box', 'cylinder', 'sphere'),
  width: between(4, 5),
  height: between(3.5, 5),
  centreX: between(-0.8, 0.8),
  centreZ: between(-0.8, 0.8),
  filling: fc.constantFrom(undefined, ...lattices.keys()),
  porosity: between(0.4, 0.6),
});

async function made({ filling, porosity, ...params }) {
  const shape = await solidOf(nodes.shape, {}, { ...params, depth: 4 });
  if (filling === undefined) return shape;
  return solidOf(nodes.fill, { lattice: lattices[filling].lattice, shape }, { shape: 'linked', porosity });
}

test('V(A ∪ B) + V(A ∩ B) = V(A) + V(B), V(A − B) + V(A ∩ B) = V(A), and the order does not count', () =>
  fc.assert(
    fc.asyncProperty(recipes, recipes, async (first, second) => {
      const [a, b] = [await made(first), await made({ ...second, centreY: 0.6 })];
      const [either, both] = [await combine(a, 'union', b), await combine(a, 'intersection', b)];
      // The laws hold for what was there before the crumbs went.
      const whole = ({ volume, crumbShare }) => volume / (1 - crumbShare);
      const slack = 0.005 * (a.volume + b.volume);
      assertClose(whole(either) + whole(both), a.volume + b.volume, slack);
      assertClose(whole(await combine(a, 'difference', b)) + whole(both), a.volume, slack);
      assertClose(whole(await combine(b, 'union', a)), whole(either), slack);
    }),
    { seed: 21, numRuns: 10 },
  ));

test('a solid joined with itself, or cut to a larger box, is the same solid', () =>
  fc.assert(
    fc.asyncProperty(recipes, async (recipe) => {
      const [a, box] = [await made(recipe), await solidOf(nodes.shape, {}, { shape: 'box' })];
      for (const same of [await combine(a, 'union', a), await combine(box, 'intersection', a)]) {
        assert.deepEqual(same.betti, a.betti);
        assertClose(same.volume / a.volume, 1, 0.003);
      }
    }),
    { seed: 22, numRuns: 6 },
  ));

test('a solid that is scaled, mirrored and turned by quarters keeps its topology, and its volume goes as the cube', () =>
  fc.assert(
    fc.asyncProperty(
      recipes,
      between(0.3, 3),
      fc.constantFrom(0, 90, 180),
      fc.constantFrom(1, -1),
      async (recipe, scale, turnY, stretchZ) => {
        const solid = await made(recipe);
        const moved = await solidOf(nodes.transform, { solid }, { scale, turnY, stretchZ, moveX: 50 });
        assert.deepEqual(moved.betti, solid.betti);
        assertClose(moved.volume / solid.volume / scale ** 3, 1, 0.005);
      },
    ),
    { seed: 23, numRuns: 6 },
  ));

test('a turned solid lies where its turned mesh does', async () => {
  const solid = await solidOf(
    nodes.fill,
    { lattice: lattices[0].lattice },
    { shape: 'box', width: 5, depth: 4, height: 3, porosity: 0.5 },
  );
  const placement = { turnX: 20, turnZ: 50, moveY: 3, scale: 1.5, stretchX: -1 };
  const { surface } = await runNode(
    nodes.transform,
    { surface: (await runNode(nodes.mesh, { solid })).mesh },
    placement,
  );
  const moved = await solidOf(nodes.transform, { solid }, placement);
  assert.ok((await runNode(nodes.hausdorff, { mesh: moved, reference: surface })).facts.meanDistance < 0.01);
  await assert.rejects(runNode(nodes.transform, { solid }, { stretchX: 2 }), /would make its wall uneven/);
});

test('a part keeps its lattice where it is, and a small body beside it, in a union that widens the frame', async () => {
  const part = await solidOf(nodes.fill, { lattice: lattices[0].lattice }, { width: 6, height: 4, porosity: 0.5 });
  const bead = await solidOf(nodes.shape, {}, { shape: 'sphere', width: 0.9, centreX: -4.3, centreZ: -2.6 });
  const { solid, warnings } = await runNode(nodes.combine, { a: part, b: bead });
  assert.deepEqual(solid.betti, [2, part.betti[1], 0]);
  assert.match(warnings.join(), /2 separate pieces/);
  const { mesh } = await runNode(nodes.hausdorff, { mesh: part, reference: solid });
  assert.ok(mesh.scalar.values.every((distance) => distance < 0.02));
});

test('a cavity that was filled stays filled when the solid is cut through it', async () => {
  const [outer, inner, half] = await Promise.all(
    [
      { shape: 'sphere', width: 4 },
      { shape: 'sphere', width: 3 },
      { shape: 'box', centreX: 10 },
    ].map((params) => solidOf(nodes.shape, {}, params)),
  );
  const hollow = await combine(outer, 'difference', inner);
  assert.deepEqual(hollow.betti, [1, 0, 1]);
  const cut = await combine(await solidOf(nodes.tidy, { solid: hollow }), 'difference', half);
  assertClose(censusOfStl(await exported(cut)).volume / ((2 / 3) * Math.PI * 2 ** 3), 1, 0.005);
});

test('a wall and a blend follow another field', async () => {
  const ball = await solidOf(nodes.shape, {}, { shape: 'sphere', width: 2, centreX: -1 });
  const plate = {
    ...gridFrom([41, 41, 41], (x, y, z) => Math.abs(z), cube(2)),
    provenance: { surfaceBox: cube(2), points: null, steps: {} },
  };
  const sheet = await combine(
    await solidOf(nodes.solid, { field: plate, c: level(0.2) }),
    'intersection',
    await solidOf(nodes.shape, {}, { shape: 'box', width: 4, depth: 2, height: 4 }),
  );
  const ramp = gridFrom([2, 2, 2], (x) => x, cube(2));
  // The wall is 0.4 (1 + x²) over 4 by 2 mm.
  const graded = await solidOf(nodes.grade, { solid: sheet, by: ramp }, { factor: '1 + f^2' });
  assertClose(graded.volume, 0.4 * 2 * (4 + 16 / 3), 0.04);
  await assert.rejects(runNode(nodes.grade, { solid: sheet }, { factor: '1 + t' }), /Link one to "by"/);

  // In the ball it is a box, and beyond it nothing but a distant speck.
  const [box, speck] = await Promise.all(
    [
      { shape: 'box', width: 4, depth: 4, height: 4 },
      { shape: 'sphere', width: 0.5, centreX: 1.7, centreY: 1.7 },
    ].map((params) => solidOf(nodes.shape, {}, params)),
  );
  const [least, greatest] = [-1, Math.hypot(3, 2, 2) - 1];
  const at = -least / (greatest - least);
  const blended = await solidOf(
    nodes.combine,
    { a: box, b: speck, by: ball },
    { operation: 'blend', at, width: 0.001 },
  );
  assertClose(blended.volume / ((4 / 3) * Math.PI * (1 + 0.25 ** 3)), 1, 0.04);
});
