import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { sliceSheet } from '../../src/kernels/slicing/slice.ts';
import { seededRandom } from '../../src/kernels/support/random.ts';
import { persistencePairs } from '../../src/kernels/topology/persistence.ts';
import { exportFile, fill, lattice, slice } from '../../src/nodes/all.ts';
import { perform } from '../../src/runtime/executor/job.ts';
import { defaultParams } from '../../src/runtime/node.ts';
import { assertClose, gridFrom } from '../support/fields.js';
import { bettiAt } from '../support/naive-persistence.js';
import { naivePrint, solidIn } from '../support/naive-print.js';
import { runNode } from '../support/nodes.js';
import { exported, readIni, readPng, readZip } from '../support/print-readers.js';
import { quadricSpline } from '../support/solids.js';

const UPS = ['z', '-z', 'x', '-x', 'y', '-y'];

const screen = (pixelsX, pixelsY, pitch = 1, pitchY = pitch) => ({
  printer: 'custom',
  pixelsX,
  pixelsY,
  screenX: pixelsX * pitch,
  screenY: pixelsY * pitchY,
});

const sliced = (field, c, layer = 1, construction = 'vertex') =>
  sliceSheet({ field, c, construction, resolution: Math.max(...field.shape) }, layer);

/** Runs Export, and then writes its file as the executor does. */
async function printed(data, params) {
  const job = { inputs: { data }, params: { ...defaultParams(exportFile), file: 'a.zip', ...params }, files: {} };
  const { report } = await perform(exportFile, job, { progress() {} });
  const chunks = [];
  const write = async (chunk) => void chunks.push(chunk);
  await perform(exportFile, { ...job, detail: report.detail }, { progress() {}, write });
  return { ...report, print: report.detail?.print, file: Buffer.concat(chunks) };
}

/** A grid with a sample at each whole millimetre. */
const gridOf = (shape, f) => gridFrom(shape, f, { min: [0, 0, 0], max: shape.map((count) => count - 1) });

function noise(shape, seed) {
  const random = seededRandom(seed);
  return gridOf(shape, () => random());
}

/** The union of boxes, each as its two corners, in layers of half a millimetre. */
function blocks(...boxes) {
  const toBox = (x, y, z, box) => Math.max(box[0] - x, x - box[3], box[1] - y, y - box[4], box[2] - z, z - box[5]);
  const field = gridFrom([15, 11, 13], (x, y, z) => Math.min(...boxes.map((box) => toBox(x, y, z, box))), {
    min: [-1, -1, -1],
    max: [13, 9, 11],
  });
  return sliced(field, 1e-4, 0.5);
}
const FINE = screen(26, 22, 0.5);

/** The counts, and each finding's pixel, size and layers, are those of the file. Returns what the file holds. */
function assertTrue({ print, file }, voxel) {
  const images = solidIn(file);
  const naive = naivePrint(images);
  assert.deepEqual(
    [print.betti, print.islands, print.traps, print.cups, print.layers],
    [naive.betti, naive.islands.length, naive.traps.length, naive.cups.length, images.layers],
  );
  const layerOf = (i) => Math.floor(i / (images.nx * images.ny)) - 1;
  for (const kind of ['island', 'trap', 'cup', 'piece']) {
    const owners = new Map(naive[`${kind}s`].flatMap((body) => body.map((i) => [i, body])));
    const bodies = print.findings
      .filter((fault) => fault.kind === kind)
      .map(({ layer, pixel, volume, layers }) => {
        const body = owners.get(images.at(layer, ...pixel));
        assertClose(volume, body.length * voxel, 1e-6);
        assert.deepEqual(layers, [Math.min(...body.map(layerOf)), Math.max(...body.map(layerOf))]);
        return body;
      });
    const sizes = naive[`${kind}s`].map(({ length }) => length).sort((a, b) => b - a);
    assert.deepEqual(
      [...new Set(bodies)].map(({ length }) => length),
      sizes.slice(Number(kind === 'piece')).slice(0, 1000),
    );
  }
  return { ...naive, ...images };
}

test('the counts and the findings are those of flood fills of the written images', async () => {
  const most = { islands: 0, traps: 0, cups: 0 };
  const shapes = fc.constantFrom([70, 7, 6], [7, 6, 37], [15, 15, 12]);
  const cases = [shapes, fc.nat(), fc.integer({ min: 35, max: 72 }), fc.constantFrom(...UPS), fc.boolean()];
  const property = fc.asyncProperty(...cases, async (shape, seed, percent, up, mirror) => {
    const way = shape[0] === shape[1] ? up : 'z';
    const params = { ...screen(Math.max(16, shape[0]), 16), up: way, mirror, file: mirror ? 'a.sl1' : 'a.zip' };
    const result = await printed(sliced(noise(shape, seed), percent / 100), params);
    assertTrue(result, 1);
    for (const name of Object.keys(most)) most[name] = Math.max(most[name], result.print[name]);
  });
  await fc.assert(property, { seed: 1, numRuns: 16 });
  assert.ok(
    Object.values(most).every((count) => count > 5),
    JSON.stringify(most),
  );
});

test('bars that cross have more links than regions, and of many findings the largest are listed', async () => {
  const bar = (at) => (at % 4 < 2 ? -1 : 3);
  const crossed = gridOf([78, 78, 4], (x, y, z) => bar(z < 2 ? x : y));
  assert.deepEqual(assertTrue(await printed(sliced(crossed, 0, 1.5), screen(79, 79)), 1.5).betti, [1, 19 * 19, 0]);
  const dust = await printed(sliced(noise([150, 150, 4], 5), 0.36), screen(151, 151));
  assert.ok(assertTrue(dust, 1).pieces.length > 1001);
});

test('props, removal and a plate leave no island in the file, and change only what they say', async () => {
  const cases = [fc.nat(), fc.integer({ min: 28, max: 50 }), fc.constantFrom(...UPS), fc.constantFrom(0, 0, 1, 3)];
  const property = fc.asyncProperty(...cases, fc.constantFrom(0.4, 1, 2.5), async (seed, percent, up, plate, layer) => {
    const slices = sliced(noise([11, 11, 11], seed), percent / 100, layer);
    const params = { ...screen(24, 16, 0.5, 0.75), up, propWidth: 0.1 };
    const plain = assertTrue(await printed(slices, params), 0.375 * layer);
    for (const islands of ['prop', 'remove']) {
      const result = await printed(slices, { ...params, islands, plate });
      const mended = assertTrue(result, 0.375 * layer);
      const { before, addedVolume } = result.print.remedies;
      assert.deepEqual([mended.islands, before.betti, before.islands], [[], plain.betti, plain.islands.length]);
      assertClose(addedVolume, (mended.pieces.flat().length - plain.pieces.flat().length) * 0.375 * layer, 1e-6);
      const lift = (mended.layers - plain.layers) * plain.nx * plain.ny;
      if (islands === 'prop') assert.ok(plain.pieces.flat().every((i) => mended.solid[i + lift]));
      else if (plate === 0) assert.ok(mended.pieces.flat().every((i) => plain.solid[i]));
    }
  });
  await fc.assert(property, { seed: 2, numRuns: 7 });
});

/** A post with an arm, from whose end a finger hangs to 3 mm above the platform. */
const GALLOWS = [
  [0, 0, 0, 3, 3, 10],
  [0, 0, 8, 12, 3, 10],
  [10, 0, 3, 12, 2, 10],
];

test('a hanging finger is one island, and each remedy that is offered mends it at its own cost', async () => {
  const slices = blocks(...GALLOWS);
  const { print, warnings, offers } = await printed(slices, FINE);
  const [{ layer, place, area }] = print.findings;
  assert.deepEqual([print.islands, print.promised, layer, area], [1, [1, 0, 0], 6, 4]);
  [11, 1, 3.25].forEach((wanted, axis) => assertClose(place[axis], wanted, axis < 2 ? 0.76 : 0.01));
  assert.match(warnings.join(), /^a\.zip has 1 island .* 4 mm², is in layer 7 at \(11\.25, /);

  const mended = async (params) => {
    const result = await printed(slices, { ...FINE, file: 'a.sl1', ...params });
    assert.deepEqual(assertTrue(result, 0.125).islands, []);
    return result;
  };
  assert.match((await mended(offers[0].set.export)).facts.remedies, /1 prop: .* more resin and the same topology/);
  const removed = await mended({ islands: 'remove' });
  assert.match(removed.facts.remedies, /1 island removed: 20 mm³ \(12%\) less resin/);
  assert.match(removed.warnings.join(), /Removing islands takes 20 of the 164 mm³/);
  assertClose(Number(readIni(readZip(removed.file)['config.ini']).usedMaterial), 0.144, 0.004);
  const plated = await mended({ plate: 4 });
  assert.match(plated.facts.remedies, /plate of 4 mm that takes in the lowest 3 mm: .* 1 loop more/);
  assert.match(plated.warnings.join(), /make 1 piece, 1 loop, .* has 1 piece, 0 loops, .* remedies made/);
  assert.equal(readIni(readZip(plated.file)['config.ini']).numFast, '22');
  assert.equal((await mended({ up: 'best' })).print.up, '-z');

  const alone = await exported(slices, 'a.zip', { ...FINE, islands: 'remove', check: false });
  assert.deepEqual(naivePrint(solidIn(alone)).islands, []);
  assert.equal((await printed(slices, { ...FINE, check: false })).print, undefined);
});

test('a prop leans on a wall that is nearer than the platform', async () => {
  const { print, file } = await printed(blocks(...GALLOWS.slice(0, 2), [5, 0, 6, 6, 1, 10]), {
    ...FINE,
    islands: 'prop',
  });
  assert.deepEqual([naivePrint(solidIn(file)).betti, print.footprint], [[1, 1, 0], 9]);
});

const TUBE = [
  [0, 0, 0, 2, 8, 6],
  [6, 0, 0, 8, 8, 6],
  [0, 0, 0, 8, 2, 6],
  [0, 6, 0, 8, 8, 6],
];

test('a tube is a cup unless it lies on its side, and a closed box is a trap', async () => {
  const tube = await printed(blocks(...TUBE), FINE);
  const told = ({ print }) => print.findings.map(({ kind, volume, layers }) => [kind, volume, layers]);
  // Of the hollow's 8 × 8 pixels, the one in each corner has three solid corners, and so is solid.
  assert.deepEqual(told(tube), [['cup', (60 * 12) / 8, [0, 11]]]);
  const turned = await printed(blocks(...TUBE), { ...FINE, ...tube.offers[0].set.export });
  assert.deepEqual([turned.print.up, turned.warnings, assertTrue(turned, 0.125).cups], ['x', [], []]);
  const box = await printed(blocks(...TUBE, [0, 0, 0, 8, 8, 1], [0, 0, 4, 8, 8, 6]), FINE);
  assert.deepEqual(told(box), [['trap', (60 * 6) / 8, [2, 7]]]);
  assert.match(box.warnings.join(), /^a\.zip seals liquid resin in 1 trap\. The largest, of 45 mm³/);
});

test('the best orientation has the fewest faults of those that fit', async () => {
  const slices = sliced(noise([19, 13, 9], 3), 0.5);
  const faults = {};
  for (const up of UPS) {
    const { islands, cups } = naivePrint(solidIn(await exported(slices, 'a.zip', { ...screen(20, 20), up })));
    faults[up] = islands.length + cups.length;
  }
  for (const [maxHeight, fitting] of [
    [20, UPS],
    [9, ['z', '-z']],
  ]) {
    const { print } = await printed(slices, { ...screen(20, 20), up: 'best', maxHeight });
    const [best] = fitting.toSorted((a, b) => faults[a] - faults[b]);
    assert.deepEqual([print.up, print.orientations, print.islands + print.cups], [best, fitting.length, faults[best]]);
  }
  await assert.rejects(printed(slices, { ...screen(20, 20), up: 'x', maxHeight: 9 }), /8 × 12\.008 × 18 mm, larger/);
  await assert.rejects(
    printed(slices, { ...screen(20, 20), plate: 2, maxHeight: 9 }),
    /on its plate is 18\.008 × 12\.008 × 10/,
  );
});

test('a turned part is the same solid, turned and not mirrored, from a grid or a filled shape', async () => {
  const cells = await runNode(lattice, {}, { cell: 3 });
  const part = await runNode(
    fill,
    { lattice: cells.lattice },
    { shape: 'box', width: 4, depth: 4, height: 4, porosity: 0.5, step: 0.2 },
  );
  const cubes = [
    (await runNode(slice, { field: part.field, c: part.c }, { layer: 0.2 })).slices,
    sliced(noise([5, 5, 5], 4), 0.6, 0.2),
  ];
  // Where the part's x, y and z go, in a cube of 20 voxels.
  const turns = {
    '-z': (x, y, z) => [x, 19 - y, 19 - z],
    x: (x, y, z) => [19 - z, y, x],
    '-x': (x, y, z) => [z, y, 19 - x],
    y: (x, y, z) => [x, 19 - z, y],
    '-y': (x, y, z) => [x, z, 19 - y],
  };
  for (const slices of cubes) {
    const voxelsOf = async (up) => {
      const { solid, at } = solidIn(await exported(slices, 'a.zip', { ...screen(22, 22, 0.2), up }));
      return (x, y, z) => solid[at(z, x + 1, 20 - y)];
    };
    const upright = await voxelsOf('z');
    for (const [up, turn] of Object.entries(turns)) {
      const turned = await voxelsOf(up);
      const places = Array.from({ length: 8000 }, (_, i) => [i % 20, Math.floor(i / 20) % 20, Math.floor(i / 400)]);
      // A pixel is a mean over its square and a layer is one cut, so a few voxels differ. A wrong turn changes half.
      assertClose(places.filter((place) => upright(...place) !== turned(...turn(...place))).length / 8000, 0, 0.06, up);
    }
  }
});

test("a finding's pixel and place hold on a portrait screen, whichever way is up", async () => {
  const field = gridOf([7, 7, 7], (x, y, z) => Number(x === 2 && y === 3 && z === 4));
  for (const up of ['z', 'x', '-y']) {
    const { print, file } = await printed(sliced(field, 0.1, 1.5), { file: 'a.sl1', up });
    const [{ kind, layer, pixel, place }] = print.findings;
    const { pixels, width } = readPng(readZip(file)[`a0000${layer}.png`]);
    const greys = [0, 35].map((aside) => pixels[pixel[1] * width + pixel[0] - aside]);
    assert.deepEqual([kind, greys], ['trap', [0, 255]]);
    [2, 3, 4].forEach((wanted, axis) => assertClose(place[axis], wanted, 0.76));
  }
});

test('a ball has a weak hold until it is sunk in a plate', async () => {
  const ball = sliced(quadricSpline({ weights: [1, 1, 1], centre: [0, 0, 0] }), 100, 0.5);
  const { warnings, offers } = await printed(ball, { ...screen(24, 24), up: 'y' });
  assert.match(
    warnings.join(),
    /^a\.zip touches the platform with [\d.]+ mm² for layers of up to 31\d mm²\. A base plate/,
  );
  assert.ok(offers[0].set.export.plate > 0);
  const plated = await printed(ball, { ...screen(24, 24), plate: 3 });
  assert.deepEqual([plated.warnings, plated.print.remedies.sunk], [[], 1.5]);
});

test('a part with no hold at all is not removed whole', async () => {
  const slices = blocks(...GALLOWS);
  const lifted = { ...slices, box: { ...slices.box, min: slices.box.min.with(2, -0.5) } };
  await assert.rejects(printed(lifted, { ...FINE, islands: 'remove' }), /leaves nothing.*Add a base plate/);
});

test("a grid's promise is the topology of its samples, in either construction", async () => {
  for (const construction of ['vertex', 'cell']) {
    for (const c of [0.12, 0.4, 0.9]) {
      const field = noise([33, 7, 9], 6);
      const { print } = await printed(sliced(field, c, 1, construction), screen(34, 16));
      assert.deepEqual(print.promised, bettiAt(persistencePairs(field, construction), c));
    }
  }
});
