import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { commandLine, SMALL, TORUS } from '../support/cli.js';
import { assertClose } from '../support/fields.js';
import { needsShared, sharedPath } from '../support/shared.js';
import { meshOver, objOf, outside, slitTube, torus } from '../support/surfaces.js';

function withFiles(files) {
  const cli = commandLine();
  for (const [name, content] of Object.entries(files)) writeFileSync(cli.path(name), content);
  return cli;
}

/** A strip of 100 × 1 mm with ten holes that are 0.6 mm wide, where the default grid has steps of 1.4 mm. */
const HOLES = outside(Array.from({ length: 10 }, (_, i) => [5 + 10 * i, 0.5, 0.3]));
const STRIP = objOf(
  meshOver(
    (u, v) => [100 * u, v, 0],
    [500, 5],
    (u, v) => HOLES(100 * u, v),
  ),
);

test('thicken takes the sizes that the verdict needs and says so, but keeps those that it is given', async () => {
  const cli = withFiles({ 'strip.obj': STRIP });
  const found = await cli.json('thicken', 'strip.obj', '--save-graph', 'strip.json');
  assert.deepEqual([found.status, found.certainty, found.pores, found.betti], ['clean', 'exact', 10, [1, 10, 0]]);
  const saved = JSON.parse(readFileSync(cli.path('strip.json'), 'utf8')).nodes.find(({ id }) => id === 'dudf').params;
  assert.deepEqual([saved.size, saved.margin], [found.finerSizes.grid, found.finerSizes.margin]);
  assert.ok(saved.margin < 0.05);
  const { stdout, stderr } = await cli.run('thicken', 'strip.obj');
  assert.match(stdout, /^Sizes +grid \d+.*finer than the defaults/m);
  assert.match(stderr, /needs finer sizes.*within 3 GB/);

  for (const size of [
    ['--samples', '200'],
    ['--set', 'dudf.size=100'],
  ]) {
    const kept = await cli.json('thicken', 'strip.obj', size);
    assert.deepEqual(
      [kept.status, kept.certainty, kept.pores, kept.finerSizes],
      ['no-clean-range', 'estimate', 10, null],
    );
  }
});

test('the finer grid leaves room for the wall that was asked for', async () => {
  const { size } = await withFiles({ 'strip.obj': STRIP }).json('thicken', 'strip.obj', '--thickness', '8');
  assertClose(size[2], 8, 0.1);
});

test('both printed ends of the safe wall are safe when typed back', async () => {
  const cli = withFiles({ 'torus.xyz': TORUS });
  const { stdout } = await cli.run('thicken', 'torus.xyz', SMALL);
  assert.match(stdout, /^Certainty +Sampled \(holds for features wider than [\d.]+ mm\)$/m);
  for (const end of /^Safe wall +([\d.]+) to ([\d.]+) mm/m.exec(stdout).slice(1)) {
    const { betti, warnings } = await cli.json('thicken', 'torus.xyz', SMALL, '--thickness', end);
    assert.equal(betti[1], 2);
    assert.doesNotMatch(warnings.join(), /outside the allowed|pinhole|wall closes/);
  }
});

test('a manual range with open pinholes is not called safe', async () => {
  const manual = ['rule=manual', 'cMin=0.52', 'cMax=3'].flatMap((setting) => ['--set', `cluster.${setting}`]);
  const { stdout } = await withFiles({ 'torus.xyz': TORUS }).run('thicken', 'torus.xyz', SMALL, manual);
  assert.match(stdout, /^Wall range, not verified .*\([\d,]+ pinholes at the thin end\)$/m);
  assert.match(stdout, /^Certainty +Estimate/m);
  assert.doesNotMatch(stdout, /Safe wall/);
});

test('loops where rims touch are counted beside the pores', async () => {
  const cli = withFiles({ 'slit.obj': objOf(meshOver(slitTube(0.02), [40, 4])) });
  assert.match((await cli.run('thicken', 'slit.obj', SMALL)).stdout, /^Pores +None, and 1 loop where rims touch$/m);
});

test('--solid thins a closed part, and its spline is still a solid, though it can no longer be checked', async () => {
  const cli = withFiles({ 'torus.obj': objOf(meshOver(torus, [60, 30])) });
  const thinned = await cli.json('thicken', 'torus.obj', SMALL, '--solid', '--thickness', '-0.2', '--out', 'a.spline');
  assert.deepEqual([thinned.certainty, thinned.betti, thinned.warnings], ['exact', [1, 1, 0], []]);
  [2.6, 2.6, 0.6].forEach((side, axis) => assertClose(thinned.size[axis], side, 0.03));
  const again = await cli.json('thicken', 'a.spline', SMALL);
  assert.deepEqual([again.certainty, again.cMin, again.c], ['estimate', thinned.cMin, 0]);
  assert.match((await cli.run('thicken', 'a.spline', '--solid')).stderr, /--solid cannot change it/);
});

test('a beam lattice keeps the diameter that its file gives', needsShared('formats'), async () => {
  const sizes = ['--grid', '120', '--control', '150', '--samples', '200', '--set', 'load.keep=struts'];
  const { thickness, pores } = await commandLine().json('thicken', sharedPath('formats/spinal_implant.3mf'), sizes);
  assert.deepEqual([thickness, pores], [0.5, 4554]);
});
