import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { prepareFile } from '../../src/formats/write.ts';
import { meshSheet } from '../../src/kernels/meshing/mesh.ts';
import { simplify } from '../../src/nodes/output/simplify.ts';
import { assertClose } from '../support/fields.js';
import { runNode } from '../support/nodes.js';
import { needsTool } from '../support/print-readers.js';
import { scratchFolder } from '../support/scratch.js';
import { closedManifold, gyroidGrid, meshVolume } from '../support/solids.js';

const sheet = meshSheet(gyroidGrid(28, 1000), 0.6, 'vertex');
const result = await runNode(simplify, { mesh: { ...sheet, struts: Uint32Array.of(0, 1) } }, { tolerance: 0.1 });

function verdictOf(program, ...flags) {
  const file = join(scratchFolder(), 'simplified.stl');
  writeFileSync(
    file,
    Buffer.concat([...prepareFile(result.mesh, { file: 'simplified.stl', warn: assert.fail }).pieces()]),
  );
  return execFileSync(program, [...flags, file], { encoding: 'utf8' });
}

test('Simplify reports its counts and its deviation, and warns of struts', () => {
  const { trianglesBefore, triangles, deviation } = result.facts;
  assert.deepEqual([3 * trianglesBefore, 3 * triangles], [sheet.triangles.length, result.mesh.triangles.length]);
  assert.ok(triangles < trianglesBefore / 2 && deviation > 0.09 && deviation <= 0.1);
  assert.match(result.warnings.join(), /leaves out 1 strut/);
});

test('admesh finds a simplified sheet whole, with the shells that it had', needsTool('admesh'), () => {
  const said = verdictOf('admesh');
  for (const fault of [
    'disconnected facets',
    'Degenerate facets',
    'Backwards edges',
    'Facets reversed',
    'Normals fixed',
  ])
    assert.match(said, new RegExp(`${fault}\\s*:\\s*0\\s`));
  assert.equal(Number(/Number of parts\s*:\s*(\d+)/.exec(said)[1]), closedManifold(sheet).shells);
});

test('PrusaSlicer finds it manifold, with the volume of the sheet', needsTool('prusa-slicer'), () => {
  const said = verdictOf('prusa-slicer', '--info');
  assert.match(said, /manifold = yes/);
  assertClose(Number(/volume = (\S+)/.exec(said)[1]) / meshVolume(sheet), 1, 0.01);
});
