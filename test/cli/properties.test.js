import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { npyChunks } from '../../src/formats/writers/npy.ts';
import { commandLine } from '../support/cli.js';
import { assertClose } from '../support/fields.js';
import { foam, phasesFrom, scanOf } from '../support/voxels.js';

const cli = commandLine();
const save = (name, ...sample) =>
  writeFileSync(cli.path(name), Buffer.concat([...npyChunks(scanOf(phasesFrom(...sample)))]));
// Plates across x, the array's last axis.
save('plates.npy', [20, 6, 4], (x) => (x < 0.25 ? 7 : 0));
save('foam.npy', [23, 22, 21], foam(0, 1));

test('a cell gives the same figures on any number of threads', async () => {
  const figuresOn = async (threads) => ({
    ...(await cli.json(
      'properties',
      'foam.npy',
      '--periodic',
      '--of',
      'stiffness,permeability',
      '--no-cache',
      '--threads',
      threads,
    )),
    nodes: null,
  });
  const alone = await figuresOn('1');
  assert.deepEqual(
    [alone.converged, alone.boundary, alone.stiffness.length, alone.diffusivity],
    [true, 'periodic', 6, null],
  );
  assert.deepEqual(await figuresOn('2'), alone);
});

test('a volume is a finite sample, with x along its last axis and lengths in mm', async () => {
  const flags = ['--voxel', '100', '--unit', 'um', '--material', 'titanium', '--out', 'plates.inp', '--threads', '1'];
  const figures = await cli.json('properties', 'plates.npy', flags);
  assert.deepEqual(
    [figures.boundary, figures.porosity, figures.tortuosity[0], figures.modulus[0]],
    ['finite', 0.75, null, 0],
  );
  assertClose(figures.modulus[1], 110 / 4, 1e-3);
  assert.ok(figures.stiffness[1][1] > figures.modulus[1]);
  assertClose(figures.conductivity[2][2], 0.25, 1e-6);
  assertClose(figures.tortuosity[1], 1, 1e-6);
  // Between plates 0.4 mm apart, less the drag of the sides and with the excess of four cells.
  assertClose(figures.permeability[1][1] / ((0.75 * 0.4 ** 2) / 12), 0.95, 0.05);
  assert.match(figures.warnings.join('\n'), /No solid runs from face to face along x/);
  assert.match(readFileSync(cli.path('plates.inp'), 'utf8'), /\*ELASTIC\n110000\., 0\.34\n/);
});

test('it prints for people, and names what it cannot do', async () => {
  const flags = [
    '--of',
    'conductivity,diffusivity',
    '--phase',
    '0',
    '--axis',
    'z',
    '--set',
    'diffusivity.phase=3',
    '--threads',
    '1',
  ];
  const { code, stdout, stderr } = await cli.run('properties', 'plates.npy', flags);
  assert.equal(code, 1);
  assert.match(stderr, /error: diffusivity: No sample is 3/);
  assert.match(stdout, /25.0% porous, as a finite sample.*\n.*converged in 1 iteration[^]*– +– +0.75\n$/);
  assert.match((await cli.run('properties', 'plates.npy', '--of', 'strength')).stderr, /no property "strength"/);
});
