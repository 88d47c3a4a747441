// Files as people have them, through the command line.

import assert from 'node:assert/strict';
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, test } from 'node:test';
import { readDataFile, writeDataFile } from '../../src/cli/library/data-files.ts';
import { isosurface, removeOutliers } from '../../src/nodes/all.ts';
import { commandLine, SMALL } from '../support/cli.js';
import { RAMP, tiff, written } from '../support/data-sets.js';
import { assertClose } from '../support/fields.js';
import { runNode } from '../support/nodes.js';
import { rangeOf } from '../support/pipeline.js';
import { needsShared, sharedPath } from '../support/shared.js';

const cli = commandLine();

test('a folder, a pattern and a list of slices load in natural order, and a saved graph keeps its own', async () => {
  mkdirSync(cli.path('scan [1]/old'), { recursive: true });
  for (const z of [8, 9, 10]) writeFileSync(cli.path(`scan [1]/s${z}.tif`), tiff([z, z, z, z]));
  for (const name of ['.DS_Store', '._s8.tif', 'scan.log', 'notes.txt'])
    writeFileSync(cli.path(`scan [1]/${name}`), '1 2 3');
  const paths = (...slices) => slices.map((z) => cli.path(`scan [1]/s${z}.tif`));
  const heights = async (given) => [...(await readDataFile(given)).value.values].filter((_, i) => i % 4 === 0);
  for (const given of [cli.path('scan [1]'), cli.path('scan [1]/*.TIF'), cli.path('scan [1]/s[189]*'), paths(10, 8, 9)])
    assert.deepEqual(await heights(given), [8, 9, 10]);
  assert.deepEqual(await heights(paths(10, 9, 8)), [10, 9, 8]);
  await assert.rejects(readDataFile(cli.path('scan [1]/*.png')), /No file fits the pattern/);
  await assert.rejects(readDataFile(cli.path('scan [1]/old')), /old: It holds no data file/);

  await cli.json('thicken', paths(9, 10, 8), SMALL, '--save-graph', 'scan.json');
  const graph = JSON.parse(readFileSync(cli.path('scan.json'), 'utf8'));
  const { file } = graph.nodes[0].params;
  assert.deepEqual(
    file.map(({ name }) => name),
    ['s8.tif', 's9.tif', 's10.tif'],
  );
  file.push(file.shift());
  writeFileSync(cli.path('scan.json'), JSON.stringify({ ...graph, nodes: graph.nodes.slice(0, 1), links: [] }));
  assert.match((await cli.json('run', 'scan.json')).warnings.join(), /"s8" follows "s10"/);
});

test('a header brings its data file along, but only from its own folder', async () => {
  cpSync(written('scans')['unitless-mhd'], cli.path('meta/in'), { recursive: true });
  assert.deepEqual([...(await readDataFile(cli.path('meta/in/scan.mhd'))).value.values], RAMP);
  mkdirSync(cli.path('meta/out'));
  writeFileSync(
    cli.path('meta/out/a.mhd'),
    readFileSync(cli.path('meta/in/scan.mhd'), 'utf8').replace('scan.raw', '../in/scan.raw'),
  );
  await assert.rejects(readDataFile(cli.path('meta/out/a.mhd')), /did not come with this header/);
});

describe('inputs that once went wrong', needsShared('inputs'), () => {
  const path = (name) => sharedPath(`inputs/${name}`);
  const inShellOrder = (folder) => readdirSync(path(folder)).map((name) => path(`${folder}/${name}`));
  const valueOf = async (name) => (await readDataFile(path(name))).value;
  const poresOf = async (surface) => (await rangeOf(surface, [50, 64, 80])).facts.pores;

  const [FIVE, CUBE, FIRST] = [{ shape: [5, 2, 2] }, { shape: [32, 32, 32] }, { shape: [14, 14, 14] }];
  for (const [names, [expected, warning = /^$/]] of Object.entries({
    'resolution.tif': [{ ...FIVE, statedVoxel: [0.01, 0.02] }, /10 × 20 µm in x and y/],
    'two-channels.ome.tif': [FIRST, /2 channels.*Only the first/],
    'two-channels-shaped.tif': [FIRST, /2 channels.*Only the first/],
    'channels.tif': [CUBE, /labelled as 32 channels/],
    'truncated.tif': [FIVE],
    'image-depth.tif': [FIVE],
    'imagej-one-ifd-a.tif imagej-one-ifd-b.tif': [{ shape: [10, 2, 2] }],
    'fill-order.tif': [FIVE, /voxel size/],
    gap: [{ shape: [26, 32, 32] }, /^s013 to s018 are missing/],
    'voxels.txt': [CUBE, /read as voxels/],
    'vol.mhd': [CUBE],
    'points.json': [{ points: 4 }],
    'beams.obj': [{ points: 27, struts: 54 }],
    'withheld.las': [{ points: 4 }, /1 point flagged as withheld/],
    'count-short.las': [{ points: 2 }, /holds 4 records/],
    'wrapped.ply': [{ points: 2 }],
  })) {
    test(`info ${names}`, async () => {
      const found = await cli.json('info', names.split(' ').map(path));
      for (const [key, value] of Object.entries(expected)) assert.deepEqual(found[key], value);
      assert.match(found.warnings.join('\n'), warning);
    });
  }

  test('what cannot be read is named', async () => {
    for (const [name, message] of Object.entries({
      'rows01.txt': /values of a volume.*32x32x32/,
      'scan.ptx': /PTX.*Export/,
      'part.step': /STEP.*Export/,
      'lfs-pointer.stl': /Git LFS pointer.*git lfs pull/,
    })) {
      await assert.rejects(valueOf(name), message);
    }
  });

  test('each form of the gyroid scan gives the same samples', async () => {
    const { values } = await valueOf('ref.tif');
    for (const given of [inShellOrder('unpadded'), path('unpadded'), path('unpadded/*.tif'), path('channels.tif')])
      assert.deepEqual((await readDataFile(given)).value.values, values);
    const solid = (samples) => [...samples].map(Boolean);
    for (const [name, options] of [['voxels.txt'], ['vol.mhd'], ['rows01.txt', { shape: '32x32x32' }]])
      assert.deepEqual(solid((await readDataFile(path(name), options)).value.values), solid(values), name);
    assert.equal((await cli.json('thicken', inShellOrder('unpadded'), SMALL)).pores, 54);
  });

  test('a masked scan gives the surface of the same scan unmasked', async () => {
    const [masked, whole] = await Promise.all(
      ['circle.tif', 'circle-ref.tif'].map(async (name) => runNode(isosurface, { grid: await valueOf(name) })),
    );
    assertClose(masked.facts.level, whole.facts.level, 1);
    assert.equal(masked.facts.triangles, whole.facts.triangles);
    assert.equal(await poresOf(masked.mesh), await poresOf(whole.mesh));
    assert.match(masked.warnings.join(), /the level 134\.5/);
  });

  test('an anisotropic scan warns of z until its own size is taken', async () => {
    assert.match(
      (await readDataFile(path('aniso.tif'), { unit: 'um', voxel: 20 })).warnings.join(),
      /20 × 20 × 40 µm.*differs in z/,
    );
    const { value, warnings } = await readDataFile(path('aniso.tif'), { statedVoxel: true });
    assert.deepEqual([value.box.max, warnings], [[0.62, 0.62, 0.6], []]);
  });

  test('Remove Outliers takes the no-return points and the stray', async () => {
    for (const [name, outliers] of Object.entries({ 'zeros.xyz': 2000, 'onestray.xyz': 1 })) {
      const cloud = await valueOf(name);
      const sound = { ...cloud, positions: cloud.positions.slice(0, -3 * outliers) };
      const { points } = await runNode(removeOutliers, { points: cloud });
      assert.deepEqual(points, (await runNode(removeOutliers, { points: sound })).points, name);
      assert.equal(await poresOf(points), 54, name);
    }
  });

  test('an unused vertex does not count, and struts make loops', async () => {
    assert.deepEqual(
      await readDataFile(path('stray-vertex.obj'), { size: 20 }),
      await readDataFile(path('tetra.obj'), { size: 20 }),
    );
    assert.deepEqual((await cli.json('thicken', path('beams.obj'), SMALL)).betti, [1, 28, 0]);
  });

  test('layers that the SL1 would stretch are refused, and an open 3MF is told', async () => {
    const flags = '--size 1.2 --thickness 0.2 --out a.sl1'.split(' ');
    const { stderr } = await cli.run('thicken', path('tetra.obj'), flags);
    assert.match(stderr, /would print these layers of 0\.0084\d* mm as 0\.05 mm/);
    assert.match((await writeDataFile(cli.path('a.3mf'), await valueOf('open.obj'))).warnings.join(), /manifold/);
  });
});

describe("other projects' scans and lattices", needsShared('formats'), () => {
  const valueOf = async (name, options) => (await readDataFile(sharedPath(`formats/${name}`), options)).value;

  test('the ball is the same as NRRD, NIfTI and raw', async () => {
    const raw = await valueOf('BallBinary30x30x30.raw', { shape: '30x30x30', sampleType: 'int16' });
    assert.deepEqual(
      [257, 0].map((label) => raw.values.filter((value) => value === label).length),
      [14_328, 27_000 - 14_328],
    );
    for (const extension of ['nrrd', 'nii.gz']) assert.deepEqual(await valueOf(`BallBinary30x30x30.${extension}`), raw);
  });

  test('a DICOM slice has the values that pydicom gives, and LAZ the points of LAS', async () => {
    const { shape, values } = await valueOf('CT_small.dcm');
    assert.deepEqual([shape, values.reduce((a, b) => a + b)], [[128, 128, 1], -1_950_906]);
    for (const name of ['simple', '1_4_w_evlr'])
      assert.deepEqual(await valueOf(`${name}.laz`), await valueOf(`${name}.las`));
  });

  test('3MF gives its triangles, and beams with their pieces and loops', async () => {
    assert.equal((await valueOf('dodeca_chain_loop.3mf')).triangles.length / 3, 7680);
    assert.equal((await valueOf('spinal_implant.3mf')).triangles.length / 3, 5672);
    const { positions, struts } = await valueOf('spinal_implant.3mf', { keep: 'struts' });
    const leaders = Array.from({ length: positions.length / 3 }, (_, vertex) => vertex);
    const leaderOf = (vertex) => (leaders[vertex] === vertex ? vertex : (leaders[vertex] = leaderOf(leaders[vertex])));
    for (let at = 0; at < struts.length; at += 2) leaders[leaderOf(struts[at])] = leaderOf(struts[at + 1]);
    const pieces = leaders.filter((leader, vertex) => leader === vertex).length;
    assert.deepEqual([struts.length / 2, pieces, struts.length / 2 - leaders.length + pieces], [11_821, 5, 4554]);
  });
});
