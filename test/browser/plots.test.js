import { expect } from 'chai';
import { rgbOf, PALETTES } from '../../src/editor/viewers/drawing/palette.ts';
import { curvesOf, tableChoices } from '../../src/editor/viewers/plots/curves.ts';
import '../../src/editor/viewers/plots/diagram-view.ts';
import '../../src/editor/viewers/plots/plot-view.ts';
import '../../src/editor/viewers/slices/slices-view.ts';
import { findingsOf } from '../../src/editor/viewers/summary/verdict.ts';
import { sliceSheet } from '../../src/kernels/slicing/slice.ts';
import { growthOf } from '../../src/kernels/solid/growth.ts';
import { seededRandom } from '../../src/kernels/support/random.ts';
import { Role } from '../../src/kernels/values.ts';
import { faultsAt } from '../../src/kernels/verdict/faults.ts';
import {
  buttonIn,
  choose,
  colourAt,
  cubeGrid,
  deep,
  deepAll,
  mount,
  pause,
  pixelsOf,
  pixelsWhere,
  press,
  saved,
  slide,
  stroke,
  textOf,
  toSphere,
  until,
} from '../support/views.js';

const MARKUP = '<img src=x onerror=alert(1)>&"\u0001';
const grid = cubeGrid(11, toSphere);

/** A range of loops, each given as its role, birth, death and the sample where it dies. */
function rangeOf(loops, thresholds = {}) {
  const column = (Type, at) => Type.from(loops, (loop) => loop[at] ?? 0);
  const diagram = {
    kind: 'diagram',
    shape: grid.shape,
    box: grid.box,
    growth: growthOf(grid),
    dimension: new Uint8Array(loops.length).fill(1),
    birth: column(Float64Array, 1),
    death: column(Float64Array, 2),
    birthSample: new Int32Array(loops.length),
    deathSample: column(Int32Array, 3),
  };
  const pores = loops.filter(([role]) => role === Role.pore).length;
  const usual = {
    status: 'clean',
    cMin: 0.2,
    cMax1: 0.6,
    cMax2: 0.9,
    cTouch: 0.5,
    trade: null,
    evidence: { certainty: 'exact' },
  };
  return { kind: 'range', diagram, roles: column(Uint8Array, 0), pores, ...usual, ...thresholds };
}

const LOOPS = [
  [Role.pore, 0.1, 0.9, 7],
  [Role.pore, 0.15, 0.6, 2 + 11 * (5 + 11 * 9)],
  [Role.pinhole, 0.05, 0.2, 10],
  [Role.noise, 0.5, 0.7, 0],
];

/** Where the figure's own axes put a birth and a death. */
function placeOf(view, birth, death) {
  const figure = deep(view, 'svg');
  return [figure.scale('x').apply(birth), figure.scale('y').apply(death)];
}

const parseSvg = async (file) => new DOMParser().parseFromString(await file.text(), 'image/svg+xml');
const rowsOf = async (file) =>
  (await file.text())
    .trim()
    .split('\n')
    .map((line) => line.split(','));

describe('the persistence diagram', () => {
  it('colours each pair by its role, where its axes say, with the three thresholds', async () => {
    const view = await mount('ps-diagram', { value: rangeOf(LOOPS) }, 420, 360);
    const image = pixelsOf(deep(view, 'canvas'));
    ['pore', 'pore', 'pinhole', 'noise'].forEach((role, pair) => {
      const found = colourAt(image, ...placeOf(view, ...LOOPS[pair].slice(1)));
      rgbOf(PALETTES.light[role]).forEach((byte, i) => expect(found[i]).to.be.closeTo(byte, 2));
    });
    expect(deepAll(view, 'text').map(textOf)).to.include.members([
      'cMin 0.2',
      'cMax1 0.6',
      'cMax2 0.9',
      'Pores 2',
      'Pinholes 1',
    ]);
  });

  it('marks where a clicked pore shuts, and cuts the part open to there', async () => {
    const view = await mount('ps-diagram', { value: rangeOf(LOOPS) }, 420, 360);
    await stroke(deep(view, '.steered'), placeOf(view, 0.8, 0.2));
    expect(view.look.mark).to.equal(undefined);
    await stroke(deep(view, '.steered'), placeOf(view, 0.16, 0.61));
    [-0.6, 0, 0.8].forEach((place, axis) => {
      expect(view.look.mark.place[axis]).to.be.closeTo(place, 1e-12);
      expect(view.look.cutaway.at[axis]).to.be.closeTo((place + 1) / 2, 1e-12);
    });
    expect(textOf(deep(view, '[role="status"]'))).to.equal('Pore shuts at a 1.2 mm wall');
    buttonIn(view, 'Preview').click();
    expect(view.look.preview).to.be.within(0.15, 0.6);
  });

  it('walks the pores by keyboard, first to close first', async () => {
    const view = await mount('ps-diagram', { value: rangeOf(LOOPS) }, 420, 360);
    const picked = [];
    for (const key of ['PageUp', 'PageUp', 'PageUp', 'PageDown']) {
      await press(deep(view, '.steered'), key);
      picked.push(view.look.mark.pair);
    }
    expect(picked).to.deep.equal([1, 0, 0, 1]);
  });

  it('zooms about the pointer among 100,000 pairs, and saves them all', async () => {
    const random = seededRandom(1);
    const many = Array.from({ length: 100_000 }, () => [Role.pinhole, 0.1 * random(), 0.1 + 0.1 * random()]);
    const view = await mount('ps-diagram', { value: rangeOf([...LOOPS, ...many]) }, 420, 360);
    expect(deepAll(view, '*').length).to.be.below(300);

    const svg = await parseSvg(await saved(view, 'SVG'));
    const dots = [
      ...svg
        .querySelector('path[aria-label="Pores"]')
        .getAttribute('d')
        .matchAll(/M([\d.]+) ([\d.]+)/g),
    ];
    expect(dots.length).to.equal(2);
    placeOf(view, 0.1, 0.9).forEach((place, axis) => expect(Number(dots[0][axis + 1])).to.be.closeTo(place, 0.5));
    const rows = await rowsOf(await saved(view, 'CSV'));
    expect([rows.length, ...rows[1].slice(0, 3), rows[1].at(-1)]).to.deep.equal([100_005, '1', '0.1', '0.9', 'pore']);

    const [surface, [x, y], [before]] = [deep(view, '.steered'), placeOf(view, 0.15, 0.6), placeOf(view, 0.25, 0.6)];
    const { left, top } = surface.getBoundingClientRect();
    surface.dispatchEvent(new WheelEvent('wheel', { deltaY: -300, clientX: left + x, clientY: top + y }));
    await pause();
    placeOf(view, 0.15, 0.6).forEach((place, axis) => expect(place).to.be.closeTo([x, y][axis], 1));
    expect(placeOf(view, 0.25, 0.6)[0] - x).to.be.above(1.5 * (before - x));
    expect(colourAt(pixelsOf(deep(view, 'canvas')), ...placeOf(view, 0.15, 0.6))[3]).to.be.above(100);
  });
});

describe('curves and tables', () => {
  const sourceOf = (label, topology) => ({ label, topology, tables: new Map() });

  it('saves the faults and β̄ that the kernels find at each c', async () => {
    const range = rangeOf(LOOPS);
    const view = await mount('ps-plot', { choices: curvesOf([sourceOf('', range)]), c: 0.4 }, 420);
    expect(deepAll(view, 'text').map(textOf)).to.include('c = 0.4');
    for (const [choice, facts] of [
      ['Pinholes and pores', ['pinholesLeft', 'poresClosed']],
      ['Loop ratio β̄', ['betaBar']],
    ]) {
      await choose(view, 'What to show', choice);
      const [, ...rows] = await rowsOf(await saved(view, 'CSV'));
      expect(rows.length).to.be.above(100);
      for (const [c, ...found] of rows)
        expect(found.map(Number)).to.deep.equal(facts.map((fact) => faultsAt(range, Number(c))[fact]));
    }
  });

  it('opens on the trade when there is no clean range', () => {
    const range = rangeOf(LOOPS, { status: 'no-clean-range', cMin: null, trade: { c: 0.3 } });
    expect([...curvesOf([sourceOf('', range)]).keys()][0]).to.equal('Pinholes and pores');
  });

  it('saves an SVG that carries the font in which its labels were measured', async () => {
    const view = await mount('ps-diagram', { value: rangeOf(LOOPS) }, 420, 360);
    const file = new Blob([await saved(view, 'SVG')], { type: 'image/svg+xml' });
    const frame = Object.assign(document.createElement('iframe'), { src: URL.createObjectURL(file) });
    await new Promise((resolve) => document.body.appendChild(frame).addEventListener('load', resolve));
    await frame.contentDocument.fonts.load('11px Inter');
    const label = frame.contentDocument.querySelector('text');
    label.textContent = 'β₁ ≤ 10⁻⁴ µm';
    label.setAttribute('font-size', 2048);
    Object.assign(label.style, { fontKerning: 'none', fontVariant: 'normal' });
    const width = label.getComputedTextLength();
    frame.remove();
    // The sum of these characters' advances in Inter's own file, whose em is 2,048.
    expect(width).to.be.closeTo(11866, 20);
  });

  it('lays branches over each other, and keeps their names as text in the page and the SVG', async () => {
    const choices = curvesOf([sourceOf(MARKUP, rangeOf(LOOPS)), sourceOf('=1+1', rangeOf(LOOPS.slice(1)))]);
    const view = await mount('ps-plot', { choices }, 520);
    const svg = await parseSvg(await saved(view, 'SVG'));
    expect([svg.querySelector('parsererror, img'), deep(view, 'img')]).to.deep.equal([null, undefined]);
    expect([...svg.querySelectorAll('text')].map(textOf)).to.include(MARKUP.slice(0, -1));
    const strokes = [...svg.querySelectorAll('[aria-label="line"]')].map((line) => line.getAttribute('stroke'));
    expect(strokes).to.deep.equal(PALETTES.light.series.slice(0, 2));
    expect((await rowsOf(await saved(view, 'CSV')))[0].at(-1)).to.equal("'=1+1: Loops β₁");
  });

  it('draws a histogram as bars in proportion, and lists its values', async () => {
    const columns = [
      { name: 'wall', unit: 'mm', values: Float64Array.of(1, 2, 3) },
      { name: MARKUP, values: Float64Array.of(5, 20, 10) },
    ];
    const view = await mount('ps-plot', { choices: tableChoices({ kind: 'table', plot: 'histogram', columns }) }, 420);
    const heights = deepAll(view, '[aria-label="rect"] rect').map((bar) => Number(bar.getAttribute('height')));
    expect(heights.map((height) => Math.round((20 * height) / heights[1]))).to.deep.equal([5, 20, 10]);
    await choose(view, 'What to show', 'Values');
    expect(deepAll(view, 'th, td').map(textOf)).to.deep.equal(['wall (mm)', MARKUP, '1', '5', '2', '20', '3', '10']);
  });

  it('tells the value under the pointer', async () => {
    const columns = [
      { name: 'step', values: Float64Array.of(1, 2, 3) },
      { name: 'gain', values: Float64Array.of(0.123456, 2, 1) },
    ];
    const view = await mount('ps-plot', { choices: tableChoices({ kind: 'table', plot: 'line', columns }) }, 420);
    const [figure, [x, y]] = [deep(view, 'svg'), placeOf(view, 1, 0.123456)];
    const { left, top } = figure.getBoundingClientRect();
    figure.dispatchEvent(new PointerEvent('pointermove', { clientX: left + x, clientY: top + y }));
    expect(textOf(await until(() => deep(view, '[aria-label="tip"] text')))).to.match(/Step\W+1\W+Gain\W+0\.1235/);
  });

  it('keeps its frame the right way round in a tiny pane', async () => {
    const view = await mount('ps-plot', { choices: curvesOf([sourceOf('', rangeOf(LOOPS))]) }, 40, 50);
    const { width, height } = deep(view, 'rect[aria-label="frame"]').getBBox();
    expect(Math.min(width, height)).to.be.above(10);
  });

  it('draws tables that are empty, of one row, or without a value to show', async () => {
    for (const plot of ['line', 'log-line', 'histogram']) {
      for (const values of [Float64Array.of(), Float64Array.of(0), Float64Array.of(NaN, NaN), Float64Array.of(2)]) {
        const columns = [
          { name: 'a', values },
          { name: 'b', values },
        ];
        const view = await mount('ps-plot', { choices: tableChoices({ kind: 'table', plot, columns }) });
        expect(deep(view, 'svg').outerHTML).not.to.match(/NaN|Infinity/);
      }
    }
  });
});

describe('the slices', () => {
  it('show the ring of the closed form on the layer that is scrubbed to, and at a previewed wall', async () => {
    const slices = sliceSheet({ field: cubeGrid(64, toSphere), c: 0.1, construction: 'vertex', resolution: 128 }, 0.2);
    const view = await mount('ps-slices', { slices }, 400, 296);
    const area = () =>
      pixelsWhere(pixelsOf(deep(view, 'canvas')), (colour, _, y) => colour[3] > 128 && y < 220).length /
      (212 / 2.08) ** 2;
    expect(area()).to.be.closeTo(Math.PI * (0.7 ** 2 - 0.5 ** 2), 0.02);
    await slide(deep(view, 'input'), 7);
    expect(deep(view, 'input').ariaValueText).to.match(/^7 of 7, z = 0\.(6|59|60)\d* mm$/);
    expect(area()).to.be.closeTo(Math.PI * (0.7 ** 2 - 0.6 ** 2), 0.02);
    view.look = { ...view.look, preview: 0.2 };
    await pause();
    expect(area()).to.be.closeTo(Math.PI * (0.8 ** 2 - 0.6 ** 2), 0.02);
  });
});

describe('the result in words', () => {
  const words = (topology, c, chosen = c) =>
    findingsOf({ topology, c, chosen }).map(({ label, value, note }) => `${label}: ${value}; ${note}`);

  it('gives walls as 2c, with the safe range rounded inward', () => {
    const [safe, wall, pores] = words(rangeOf(LOOPS, { cMin: 0.20001, cMax1: 0.59999 }), 0.4);
    expect(safe).to.equal('Safe wall: 0.401 to 1.19 mm; no pinholes, all pores open');
    expect(wall).to.match(/^Chosen wall: 0\.8 mm; twice c = 0\.4 mm, \d+\.\d% solid$/);
    expect(pores).to.equal('Pores: 2; all open at this wall');
  });

  it('is green only for what was checked', () => {
    const sure = (evidence) => {
      const [range, , pores, certainty] = findingsOf({ topology: rangeOf(LOOPS, { evidence }), c: 0.4 });
      return [range.tone, pores.value, `${certainty.value}: ${certainty.note}`];
    };
    expect(sure({ certainty: 'sampled', leastFeature: 0.451 })).to.deep.equal([
      'ok',
      '2',
      'Sampled: holds for features wider than 0.46 mm',
    ]);
    for (const evidence of [{ certainty: 'estimate' }, undefined])
      expect(sure(evidence)).to.deep.equal(['warn', 'About 2', 'Estimate: the evidence disagrees']);
  });

  it('says what a previewed wall would cost', () => {
    expect(words(rangeOf(LOOPS), 0.75, 0.4)[1]).to.match(/^Previewed wall: 1\.5 mm/);
    const notes = [0.01, 0.18, 0.55, 0.75].map((c) => words(rangeOf(LOOPS), c, 0.4)[2].split('; ')[1]);
    expect(notes).to.deep.equal(['the wall is not yet whole', '1 pinhole open', '1 extra loop', '1 closed']);
  });

  it('never passes off no pores, no clean range or a leaky range as a clean one', () => {
    const none = words(rangeOf([LOOPS[2]], { status: 'no-pores', cMax1: null, cMax2: null }), 0.3);
    expect([none[0], none[2]]).to.deep.equal([
      'Safe wall: 0.4 mm or more; no pinholes, no upper limit',
      'Pores: None; no pinholes at this wall',
    ]);
    const unclean = rangeOf(LOOPS, { status: 'no-clean-range', cMin: null, trade: { c: 0.18 } });
    expect(words(unclean, 0.18)[0]).to.equal('Safe wall: No clean range; best trade at 0.36 mm');
    expect(words(rangeOf(LOOPS, { cMin: 0.18 }), 0.4)[0]).to.equal(
      'Wall range, not verified: 0.36 to 1.19 mm; 1 pinhole at the thin end',
    );
  });
});
