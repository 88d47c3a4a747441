import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { decode } from 'fast-png';
import { meshSheet } from '../../src/kernels/meshing/mesh.ts';
import { slicedVolume, sliceSheet } from '../../src/kernels/slicing/slice.ts';
import { assertClose, gridFrom } from '../support/fields.js';
import { exported, needsTool, readIni, readPng, readZip } from '../support/print-readers.js';
import { scratchFolder } from '../support/scratch.js';
import { gyroidGrid, meshVolume, quadricSpline } from '../support/solids.js';

const sliced = (field, c, layer, construction = 'vertex') =>
  sliceSheet({ field, c, resolution: 200, construction }, layer);
const custom = (pixelsX, pixelsY, screenX, screenY) => ({ printer: 'custom', pixelsX, pixelsY, screenX, screenY });

function litPixels(pixels) {
  let sum = 0;
  for (let i = 0; i < pixels.length; i++) sum += pixels[i];
  return sum / 255;
}

async function imagesOf(slices, params) {
  const files = readZip(await exported(slices, 'a.zip', params));
  return Object.keys(files)
    .filter((name) => name.endsWith('.png'))
    .map((name) => readPng(files[name]));
}

/** An L whose long arm runs along x and whose short arm runs along y, 0.2 mm tall. */
const ELL = gridFrom([65, 33, 2], (x, y) => Math.min(Math.max(x - 30, y - 4), Math.max(x - 4, y - 12)), {
  min: [0, 0, 0],
  max: [32, 16, 0.2],
});

test('the grey of a pixel is the share of it that a disc covers', async () => {
  const field = quadricSpline({ weights: [1, 1, 0], centre: [1e6, -1e6, 0] });
  const [{ width, height, pixels }] = await imagesOf(sliced(field, 100, 26), custom(100, 61, 25, 30.5));
  assert.deepEqual([width, height], [100, 61]);
  pixels.forEach((grey, i) => {
    let inside = 0;
    for (let k = 0; k < 256; k++) {
      const [u, v] = [(i % 100) + ((k % 16) + 0.5) / 16, Math.floor(i / 100) + ((k >> 4) + 0.5) / 16];
      inside += Number(((u - 50) / 4) ** 2 + ((v - 30.5) / 2) ** 2 <= 100);
    }
    assertClose(grey, inside, 10, `pixel ${i}`);
  });
  assertClose(litPixels(pixels) / 8 / (100 * Math.PI), 1, 0.001);
});

test('a solid ends at the border of its field, part way through a pixel, or at the edge of the screen', async () => {
  const block = sliced(
    gridFrom([2, 2, 2], () => 0),
    1,
    1,
  );
  const [{ pixels }] = await imagesOf(block, custom(16, 16, 16 / 9, 16 / 5));
  assertClose(litPixels(pixels), 45, 0.1);
  const [full] = await imagesOf(block, custom(64, 33, 1.0001, 1.0001));
  assertClose(litPixels(full.pixels), 64 * 33, 1);
});

test('mesh, contours and images agree on the volume within 1%', async () => {
  const grid = gyroidGrid(64);
  for (const construction of ['vertex', 'cell']) {
    const slices = sliced(grid, 0.5, 0.25, construction);
    const images = await imagesOf(slices, custom(256, 162, 32, 20.25));
    const lit = images.reduce((sum, { pixels }) => sum + litPixels(pixels), 0);
    const volumes = [meshVolume(meshSheet(grid, 0.5, construction)), slicedVolume(slices), (lit * 0.25) / 64];
    assertClose(Math.max(...volumes) / Math.min(...volumes), 1, 0.01);
  }
});

test('a zip shows the part from above unless it is mirrored, and says its scale', async () => {
  const slices = sliced(ELL, 0, 0.2);
  const topCorners = async (mirror) => {
    const [{ pixels }] = await imagesOf(slices, { ...custom(32, 16, 32, 16), mirror });
    return [pixels[3 * 32 + 2], pixels[3 * 32 + 29]];
  };
  assert.deepEqual(await topCorners(false), [255, 0]);
  assert.deepEqual(await topCorners(true), [0, 255]);
  const files = readZip(await exported(slices, 'a.zip'));
  assert.deepEqual(Object.keys(files), ['layers.json', 'layer00000.png']);
  assert.deepEqual(JSON.parse(files['layers.json']), {
    unit: 'mm',
    layers: 1,
    layerHeight: 0.2,
    pixels: [2560, 1620],
    pixelSize: [0.05, 0.05],
    mirrored: false,
  });
});

test('an SL1 archive has its settings and a portrait image a layer, for the printer that its extension names', async () => {
  for (const [file, model, width, exposure] of [
    ['my part.sl1', 'SL1', 1440, '6'],
    ['my part.sl1s', 'SL1S', 1620, '2'],
  ]) {
    const files = readZip(await exported(sliced(ELL, 0, 0.1), file, { firstExposure: 30 }));
    assert.deepEqual(Object.keys(files), ['config.ini', 'prusaslicer.ini', 'my_part00000.png', 'my_part00001.png']);
    const config = readIni(files['config.ini']);
    assert.deepEqual(
      [config.jobDir, config.printerModel, config.layerHeight, config.numFast, config.expTime, config.expTimeFirst],
      ['my_part', model, '0.1', '2', exposure, '30'],
    );
    assertClose(Number(config.usedMaterial), (152 * 0.2) / 1000, 1e-4);
    const image = readPng(files['my_part00001.png']);
    assert.deepEqual([image.width, image.height], [width, 2560]);
  }
});

test(
  'an SL1 archive has the settings and the pixels of the one PrusaSlicer makes',
  needsTool('prusa-slicer'),
  async () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'a.stl'), await exported(meshSheet(ELL, 0, 'vertex'), 'a.stl'));
    const options = `--datadir settings --export-sla --printer-technology SLA --no-supports-enable --no-pad-enable
    --layer-height 0.1 --initial-layer-height 0.1 --display-width 120.96 --display-height 68.04
    --bed-shape 0x0,120.96x0,120.96x68.04,0x68.04 --center 60.48,34.02 --output a.sl1`.split(/\s+/);
    const landscape = { ...custom(2560, 1440, 120.96, 68.04), mirror: true };
    for (const [orientation, params] of Object.entries({ portrait: {}, landscape })) {
      execFileSync('prusa-slicer', [...options, '--display-orientation', orientation, 'a.stl'], { cwd });
      const theirs = readZip(readFileSync(join(cwd, 'a.sl1')));
      const ours = readZip(await exported(sliced(ELL, 0, 0.1), 'a.sl1', params));
      assert.deepEqual(Object.keys(readIni(ours['config.ini'])), Object.keys(readIni(theirs['config.ini'])));
      const [ourProfile, theirProfile] = [ours, theirs].map((files) => readIni(files['prusaslicer.ini']));
      for (const [key, value] of Object.entries(ourProfile)) {
        assert.ok(key in theirProfile, key);
        if (/display|layer_height|bed/.test(key)) assert.equal(value, theirProfile[key], key);
      }
      const [ourImage, theirImage] = [ours, theirs].map((files) => decode(files['a00001.png']));
      assert.deepEqual([ourImage.width, ourImage.height], [theirImage.width, theirImage.height]);
      const differences = ourImage.data.map((grey, i) => Math.abs(grey - theirImage.data[i]));
      assertClose(litPixels(differences) / litPixels(theirImage.data), 0, 0.01, `the ${orientation} difference`);
    }
  },
);

test('a part larger than the printer is refused with both sizes', async () => {
  const block = (max) =>
    sliced(
      gridFrom([2, 2, 2], () => 0, { min: [0, 0, 0], max }),
      1,
      10,
    );
  await assert.rejects(
    exported(block([100, 70, 10]), 'a.sl1'),
    /100 × 70\.004 × 10 mm, larger than the 120\.96 × 68\.04 × 150 mm of the SL1/,
  );
  await assert.rejects(exported(block([10, 10, 160]), 'a.zip'), /× 160 mm, larger than the 128 × 81 × 150 mm/);
});

test('more layers than a zip can list are refused', async () => {
  const slices = { ...sliced(ELL, 0, 0.1), layerHeight: 1e-6, areas: new Float64Array(70000) };
  await assert.rejects(exported(slices, 'a.zip'), /70,000 layers are more than the 65,533/);
});

test("a job that Prusa's firmware would change is refused, but not for a printer of one's own", async () => {
  const slices = (layerHeight) => ({ ...sliced(ELL, 0, 0.1), layerHeight, areas: new Float64Array(1) });
  await assert.rejects(exported(slices(0.0099), 'a.sl1'), /layers of 0\.0099 mm as 0\.05 mm/);
  await assert.rejects(exported(slices(0.05), 'a.sl1s', { exposure: 61 }), /61 s down to 60 s/);
  await assert.rejects(exported(slices(0.05), 'a.sl1', { firstExposure: 121 }), /121 s down to 120 s/);
  const settingsOf = async (...job) => readIni(readZip(await exported(...job))['config.ini']);
  assert.equal((await settingsOf(slices(0.01), 'a.sl1', { exposure: 60, firstExposure: 120 })).layerHeight, '0.01');
  assert.equal((await settingsOf(slices(0.005), 'a.sl1', { printer: 'custom', exposure: 90 })).expTime, '90');
});
