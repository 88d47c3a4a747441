import { expect } from 'chai';
import { basisOf } from '../../src/editor/viewers/drawing/camera.ts';
import { scaleOfMeshes } from '../../src/editor/viewers/drawing/colour-scale.ts';
import { rgbOf, PALETTES, RAMP } from '../../src/editor/viewers/drawing/palette.ts';
import { facing, FIRST_LOOK } from '../../src/editor/viewers/view/look.ts';
import '../../src/editor/viewers/scene/scene-view.ts';
import { meshSheet } from '../../src/kernels/meshing/mesh.ts';
import { silent } from '../../src/kernels/support/progress.ts';
import {
  choose,
  colourAt,
  cubeGrid,
  deep,
  meanOf,
  mount,
  pictureOf,
  pixelsOf,
  pixelsWhere,
  press,
  saved,
  slide,
  stroke,
  toSphere,
} from '../support/views.js';

const FROM_ABOVE = { ...FIRST_LOOK, camera: { ...facing(2), zoom: 1 } };
const sphere = cubeGrid(48, toSphere);

/** The view's shorter side spans the diagonal of the part's bounds. */
const pixelsPerMm = ({ width, height }, side = 2) => Math.min(width, height) / (side * Math.sqrt(3));
const isOrange = ([red, , blue, alpha]) => alpha > 128 && red > blue + 30;
const isSolid = ([, , , alpha]) => alpha > 128;

/** The area in mm² of the pixels that pass a test, away from the axes and the scale in the corners. */
function areaOf(image, test, side = 2) {
  const { width, height } = image;
  const isInner = (x, y) => Math.hypot(x - width / 2, y - height / 2) < 0.37 * Math.min(width, height);
  return pixelsWhere(image, (colour, x, y) => isInner(x, y) && test(colour)).length / pixelsPerMm(image, side) ** 2;
}

function expectArea(found, expected, share = 0.02) {
  expect(found).to.be.closeTo(expected, share * expected);
}

describe('the sheet in 3D', () => {
  it('has the outline of the closed form, and follows c', async () => {
    const scene = await mount('ps-scene', { model: sphere, c: 0.1 });
    expectArea(areaOf(await pictureOf(scene), isSolid), Math.PI * 0.7 ** 2);
    scene.c = 0.3;
    expectArea(areaOf(await pictureOf(scene), isSolid), Math.PI * 0.9 ** 2);
  });

  it('shows the hole of a torus far from the origin, in a field that is no distance', async () => {
    const steep = (x, y, z) => 40 * ((Math.hypot(x, y) - 0.6) ** 2 + z ** 2) - 7;
    const scene = await mount('ps-scene', { model: cubeGrid(64, steep, 1e9), c: 40 * 0.2 ** 2 - 7, look: FROM_ABOVE });
    expectArea(areaOf(await pictureOf(scene), isSolid), Math.PI * (0.8 ** 2 - 0.4 ** 2));
  });

  it('shows a spline as the field that it stands for', async () => {
    // A cubic B-spline reproduces x² from the controls t² − h²/3, at knots t spaced h apart.
    const square = (i) => (-1 + (i - 1) * 0.4) ** 2 - 0.4 ** 2 / 3;
    const controls = Float32Array.from(
      { length: 512 },
      (_, i) => square(i % 8) + square((i >> 3) % 8) + square(i >> 6),
    );
    const scene = await mount('ps-scene', {
      model: { kind: 'spline', shape: [8, 8, 8], box: sphere.box, controls },
      c: 0.5,
    });
    expectArea(areaOf(await pictureOf(scene), isSolid), Math.PI * 0.5);
  });

  it('paints the faces of a cutaway, and moves it with its slider', async () => {
    const scene = await mount('ps-scene', { model: sphere, c: 0.15, look: FROM_ABOVE });
    expect(areaOf(await pictureOf(scene), isOrange)).to.equal(0);
    await choose(scene, 'Cutaway', 'Cut z');
    await pictureOf(scene);
    expectArea(areaOf(await pictureOf(scene), isOrange), Math.PI * (0.75 ** 2 - 0.45 ** 2), 0.04);
    await slide(deep(scene, 'input'), 0.8);
    expect(deep(scene, 'output').textContent).to.equal('z = 0.6 mm');
    expectArea(areaOf(await pictureOf(scene), isOrange), Math.PI * (0.75 ** 2 - 0.6 ** 2), 0.04);
  });

  it('turns and zooms by pointer and by keyboard', async () => {
    const rod = cubeGrid(32, (x, y, z) => Math.hypot(Math.max(0, Math.abs(x) - 0.5), y, z));
    const scene = await mount('ps-scene', {
      model: rod,
      c: 0.3,
      look: { ...FIRST_LOOK, camera: { ...facing(0), zoom: 1 } },
    });
    const [canvas, disc] = [deep(scene, 'canvas'), Math.PI * 0.3 ** 2];
    expectArea(areaOf(await pictureOf(scene), isSolid), disc, 0.05);
    await stroke(canvas, [10, 100], [10 + 60 * Math.PI, 100]);
    expectArea(areaOf(await pictureOf(scene), isSolid), disc + 0.6, 0.05);
    await press(canvas, '+');
    expectArea(areaOf(await pictureOf(scene), isSolid), (disc + 0.6) * 1.25 ** 2, 0.05);
  });

  it('rings the marked place', async () => {
    const scene = await mount('ps-scene', {
      model: sphere,
      c: 0.1,
      look: { ...FROM_ABOVE, mark: { place: [0.5, -0.25, 0] } },
    });
    const image = await pictureOf(scene);
    const [x, y] = meanOf(
      pixelsWhere(image, (colour) => String(colour) === String([...rgbOf(PALETTES.light.mark), 255])),
    );
    expect((x - image.width / 2) / pixelsPerMm(image)).to.be.closeTo(0.5, 0.02);
    expect((image.height / 2 - y) / pixelsPerMm(image)).to.be.closeTo(-0.25, 0.02);
  });

  it('does not pass off the last part as the new one while that is drawn', async () => {
    const scene = await mount('ps-scene', { model: sphere, c: 0.1 });
    await pictureOf(scene);
    expect(deep(scene, '.outdated, .message')).to.equal(undefined);
    scene.model = { ...sphere };
    await scene.updateComplete;
    expect([deep(scene, 'canvas').matches('.outdated'), deep(scene, '.message').textContent.trim()]).to.deep.equal([
      true,
      'Drawing…',
    ]);
    await pictureOf(scene);
    expect(deep(scene, '.outdated, .message')).to.equal(undefined);
  });

  it('looks along each axis', async () => {
    const scene = await mount('ps-scene', { model: sphere, c: 0.1 });
    await pictureOf(scene);
    for (const axis of [0, 1, 2]) {
      deep(scene, `[aria-label="View along ${'xyz'[axis]}"]`).click();
      expect(Math.abs(basisOf(scene.look.camera).toward[axis])).to.be.closeTo(1, 1e-12);
    }
  });

  it('saves a PNG large enough to print, on the paper of its theme', async () => {
    const scene = await mount(
      'ps-scene',
      { model: sphere, c: 0.1, name: '../My sheet', palette: PALETTES.dark },
      400,
      128,
    );
    const file = await saved(scene, 'PNG');
    expect(file.name).to.equal('my-sheet.png');
    const bitmap = await createImageBitmap(file);
    expect([bitmap.width, bitmap.height]).to.deep.equal([2000, 500]);
    const canvas = new OffscreenCanvas(400, 100);
    canvas.getContext('2d').drawImage(bitmap, 0, 0, 400, 100);
    expect(colourAt(pixelsOf(canvas), 2, 2)).to.deep.equal([...rgbOf(PALETTES.dark.paper), 255]);
    expectArea(
      areaOf(pixelsOf(canvas), ([, , blue]) => blue > 60),
      Math.PI * 0.7 ** 2,
      0.06,
    );
  });

  it('draws more views at once than a browser has contexts', async () => {
    const scenes = Array.from({ length: 20 }, () =>
      Object.assign(document.createElement('ps-scene'), { model: sphere, c: 0.2 }),
    );
    for (const scene of scenes) document.body.appendChild(scene).style.cssText = 'width: 140px; height: 128px';
    for (const scene of scenes) expect(isSolid(colourAt(await pictureOf(scene), 70, 45))).to.equal(true);
    for (const scene of scenes) scene.remove();
  });
});

describe('other values in 3D', () => {
  it('colours a plane through a field as its colour bar does', async () => {
    const scene = await mount('ps-scene', { model: cubeGrid(16, (x, _, z) => x + z) }, 400);
    const expectColour = (image, x, stop) => {
      const found = colourAt(image, image.width / 2 + 1.45 * x * pixelsPerMm(image), image.height / 2);
      rgbOf(RAMP[stop]).forEach((byte, i) => expect(found[i]).to.be.closeTo(byte, 8));
    };
    const image = await pictureOf(scene);
    const { low, high } = scene.picture.colours;
    for (const stop of [3, 4, 5]) expectColour(image, low + ((high - low) * stop) / 8, stop);
    await slide(deep(scene, 'input'), 0.75);
    expectColour(await pictureOf(scene), -0.5, 4);
    expect(colourAt(image, image.width - 13, 28 + Math.min(160, image.height - 76) / 2)[1]).to.be.closeTo(
      rgbOf(RAMP[4])[1],
      3,
    );
  });

  it('caps a closed mesh where it is cut', async () => {
    const look = { ...FROM_ABOVE, cutaway: { at: [0.5, 0.5, 0.5], side: [0, 0, 1] } };
    const scene = await mount('ps-scene', { model: meshSheet(sphere, 0.15, 'vertex', silent), look });
    const image = await pictureOf(scene);
    expectArea(areaOf(image, isSolid, 1.5), Math.PI * 0.75 ** 2);
    expectArea(areaOf(image, isOrange, 1.5), Math.PI * (0.75 ** 2 - 0.45 ** 2), 0.04);
  });

  it("shows a mesh's measure as colour, and grey where there is none", async () => {
    const mesh = meshSheet(sphere, 0.15, 'vertex', silent);
    const values = Float32Array.from({ length: mesh.positions.length / 3 }, (_, i) =>
      mesh.positions[3 * i + 1] > 0.3 ? NaN : Math.sign(mesh.positions[3 * i]),
    );
    const scene = await mount('ps-scene', {
      model: { ...mesh, scalar: { name: 'Wall', unit: 'mm', values } },
      look: FROM_ABOVE,
    });
    const image = await pictureOf(scene);
    const [low, high, none] = [
      [90, 120],
      [150, 120],
      [120, 70],
    ].map((place) => colourAt(image, ...place));
    expect([low[2] > 2 * low[1], high[1] > 2 * high[2], new Set(none.slice(0, 3)).size]).to.deep.equal([true, true, 1]);
    expect(scene.picture.colours).to.include({ label: 'Wall (mm)', low: -1, high: 1 });

    const other = { scalar: { name: 'Wall', unit: 'mm', values: Float32Array.of(0, 99) } };
    scene.colours = scaleOfMeshes([scene.model, other]);
    const [, green, blue] = colourAt(await pictureOf(scene), 150, 120);
    expect([scene.picture.colours.high, blue > 2 * green]).to.deep.equal([99, true]);
  });

  it('puts points where they are, however far from the origin', async () => {
    const positions = Float64Array.of(-1, -1, -1, 1, 1, 1, 0.5, 0.25, 0).map((value) => value + 1e9);
    const image = await pictureOf(await mount('ps-scene', { model: { kind: 'points', positions }, look: FROM_ABOVE }));
    const [x, y] = meanOf(
      pixelsWhere(image, (colour, px, py) => isSolid(colour) && Math.hypot(px - 120, py - 120) < 60),
    );
    expect((x - 120) / pixelsPerMm(image)).to.be.closeTo(0.5, 0.02);
    expect((120 - y) / pixelsPerMm(image)).to.be.closeTo(0.25, 0.02);
  });

  it('takes an empty mesh, one point, a constant field and a flat one', async () => {
    const flat = { ...cubeGrid(2, (x) => x), shape: [4, 2, 1], box: { min: [0, 0, 0], max: [1, 1, 0] } };
    const empty = { kind: 'mesh', positions: new Float64Array(), triangles: new Uint32Array() };
    const models = [empty, { kind: 'points', positions: Float64Array.of(1, 2, 3) }, cubeGrid(2, () => 1), flat];
    const middles = [];
    for (const model of models) {
      const scene = await mount('ps-scene', { model });
      const image = await pictureOf(scene);
      expect(scene.error).to.equal(undefined);
      middles.push(colourAt(image, image.width / 2, image.height / 2)[3] > 0);
    }
    expect(middles).to.deep.equal([false, true, true, true]);
  });
});
