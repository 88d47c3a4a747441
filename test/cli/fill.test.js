import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { decode } from 'fast-png';
import { unzipSync } from 'fflate';
import { persistencePairs } from '../../src/kernels/topology/persistence.ts';
import { commandLine, SMALL, TORUS } from '../support/cli.js';
import { assertClose } from '../support/fields.js';
import { bettiAt } from '../support/naive-persistence.js';
import { naiveIslands, solidIn } from '../support/naive-print.js';
import { meshOver, objOf, torus } from '../support/surfaces.js';

const needsAdmesh = { skip: spawnSync('admesh', ['--version']).error && 'admesh is not installed' };

/** As admesh measures an STL. Its genus follows from the facets and the corners that it shares out. */
function measured(path) {
  const report = execFileSync('admesh', ['--exact', '--normal-directions', `--write-off=${path}.off`, path], {
    encoding: 'utf8',
  });
  const figure = (pattern) => Number(pattern.exec(report)[1]);
  const [vertices, facets] = readFileSync(`${path}.off`, 'utf8').split('\n', 2)[1].split(' ').map(Number);
  return {
    size: ['X', 'Y', 'Z'].map((axis) => figure(new RegExp(`Max ${axis} = +([\\d.]+)`))),
    volume: figure(/Volume +: +([\d.]+)/),
    faults: [figure(/Number of parts +: +(\d+)/), figure(/Total disconnected facets +: +(\d+)/)],
    genus: 1 - (vertices - facets / 2) / 2,
  };
}

const PARTS = {
  'cylinder:8,6': [['--lattice', 'G', '--porosity', '0.7'], [8, 8, 6], 96 * Math.PI, 0.7],
  'sphere:8': [['--lattice', 'octet', '--cell', '3', '--porosity', '0.6'], [8, 8, 8], (256 * Math.PI) / 3, 0.6],
  'ring.obj': [
    ['--lattice', 'd', '--network', '--cell', '1.5', '--size', '14', '--porosity', '0.5'],
    [14, 14, 4],
    40 * Math.PI ** 2,
    0.5,
  ],
};

for (const [shape, [flags, size, volume, porosity]] of Object.entries(PARTS)) {
  test(`the STL of a filled ${shape} has its size, porosity and genus, in one piece`, needsAdmesh, async () => {
    const cli = commandLine();
    writeFileSync(cli.path('ring.obj'), objOf(meshOver(torus, [96, 48])));
    const result = await cli.json('fill', shape, flags, '--out', 'part.stl');
    const stl = measured(cli.path('part.stl'));
    size.forEach((side, axis) => assertClose(stl.size[axis] / side, 1, 0.01));
    assertClose(1 - stl.volume / volume, porosity, 0.01);
    assertClose(result.porosity, porosity, 0.002);
    assert.deepEqual(
      [stl.faults, result.betti],
      [
        [1, 0],
        [1, stl.genus, 0],
      ],
    );
  });
}

test('--tolerance writes far fewer triangles of the same size and genus', needsAdmesh, async () => {
  const cli = commandLine();
  const { pores, nodes } = await cli.json('fill', 'box:4,4,2', '--tolerance', '0.01', '--out', 'part.stl');
  const [stl, { facts }] = [measured(cli.path('part.stl')), nodes.find(({ id }) => id === 'simplify')];
  assert.deepEqual([stl.faults, stl.genus, stl.size], [[1, 0], pores, [4, 4, 2]]);
  assert.ok(4 * readFileSync(cli.path('part.stl')).length < 50 * facts.trianglesBefore);
});

test('the Betti numbers of the images are those of the file, from fill and from thicken', async () => {
  const cli = commandLine();
  writeFileSync(cli.path('torus.xyz'), TORUS);
  const screen = ['printer=custom', 'pixelsX=150', 'pixelsY=131', 'screenX=15', 'screenY=13.1'].flatMap((setting) => [
    '--set',
    `export.${setting}`,
  ]);
  const jobs = [
    ['fill', 'sphere:9', '--porosity', '0.75'],
    ['thicken', 'torus.xyz', '--size', '10', SMALL],
  ];
  for (const job of jobs) {
    const { print, betti } = await cli.json(...job, '--layer', '0.1', '--out', 'part.zip', screen);
    const images = Object.entries(unzipSync(readFileSync(cli.path('part.zip')))).filter(([name]) =>
      name.endsWith('.png'),
    );
    const values = Float32Array.from(
      images.flatMap(([, bytes]) => [...decode(bytes).data]),
      (grey) => Number(grey < 128),
    );
    assert.deepEqual(
      print.betti,
      bettiAt(persistencePairs({ shape: [150, 131, images.length], values }, 'vertex'), 0.5),
    );
    assert.ok(print.betti[1] > 1);
    assert.deepEqual(print.promised, betti);
  }
});

test('a warning names the setting that mends its own file, and run checks a saved graph alike', async () => {
  const cli = commandLine();
  const floating = TORUS.replaceAll(/\S+$/gm, (z) => Number(z) + 20);
  writeFileSync(cli.path('rings.xyz'), TORUS + floating);
  const screen = { printer: 'custom', pixelsX: 35, pixelsY: 32, screenX: 7, screenY: 6.4 };
  const job = [
    ...'thicken rings.xyz --size 5 --thickness 0.6 --layer 0.1 --threads 1 --out a.csv --out b.sl1 --save-graph b.json'.split(
      ' ',
    ),
    ...'--grid 24 --control 24 --samples 24'.split(' '),
    ...Object.entries(screen).flatMap(([name, value]) => ['--set', `export-2.${name}=${value}`]),
  ];
  const islandsIn = (name) => naiveIslands(solidIn(readFileSync(cli.path(name)))).length;
  const { print, warnings } = await cli.json(job);
  assert.ok(print.islands > 0);
  assert.equal(print.islands, islandsIn('b.sl1'));
  const [, setting] = /Prop islands \(--set (.*?)\)/.exec(warnings.join());
  const { stdout } = await cli.run('run', 'b.json', '--set', setting, '--out-dir', 'again', '--threads', '1');
  assert.match(stdout, new RegExp(`^Print Check +0 islands.*\nRemedies +With ${print.islands} prop`, 'm'));
  assert.equal(islandsIn('again/b.sl1'), 0);
});

test("fill gives all of thicken's keys, the same for any number of threads and from its saved graph", async () => {
  const cli = commandLine();
  writeFileSync(cli.path('torus.xyz'), TORUS);
  const job = ['fill', 'box:6,4,5', '--cell', '2,2,2.5', '--no-cache'];
  const result = await cli.json(job, '--threads', '1', '--out', 'a.slc', '--save-graph', 'a.json');
  await cli.json(job, '--threads', '3', '--out', 'b.slc');
  await cli.json('run', 'a.json', '--out-dir', 'again');
  for (const name of ['b.slc', 'again/a.slc'])
    assert.deepEqual(readFileSync(cli.path(name)), readFileSync(cli.path('a.slc')));
  assert.deepEqual(
    Object.keys(await cli.json('thicken', 'torus.xyz', SMALL)).filter((key) => !(key in result)),
    [],
  );
  [6, 4, 5].forEach((side, axis) => assertClose(result.size[axis], side, 0.001));
  assert.match((await cli.run(job)).stdout, /^Narrowest pore +0\.\d+ mm\n/);
});

test('a shape, lattice or flag that cannot be used is refused with what to write', async () => {
  const cli = commandLine();
  const cases = [
    [['cylinder:20'], /Write cylinder:DIAMETER,HEIGHT/],
    [['box:1,2,-3'], /positive lengths/],
    [['sphere:5', '--lattice', 'gyro'], /no lattice "gyro"\. Choose P, D, G/],
    [['sphere:5', '--lattice', 'BCC', '--network'], /no network form/],
    [['sphere:5', '--cell', '1,2'], /three as X,Y,Z/],
    [['sphere:5', '--porosity', '70'], /from 0 to 1/],
    [['sphere:5', '--open-ends'], /Add --skin/],
    [['sphere:5', '--tolerance', '0.1'], /none is written/],
    [['sphere:5', '--porosity', '1'], /leaves no solid/],
    [['absent.stl'], /no such file/],
  ];
  for (const [args, message] of cases) assert.match((await cli.run('fill', args)).stderr, message);
});
