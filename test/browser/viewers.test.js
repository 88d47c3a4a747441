import { expect } from 'chai';
import { TrackedExecutor } from '../../src/editor/reactive/tracked-executor.ts';
import '../../src/editor/viewers/viewers.ts';
import { figureSettings, sheetFor } from '../../src/editor/viewers/figures/settings.ts';
import * as nodes from '../../src/nodes/all.ts';
import { registry } from '../../src/nodes/registry.ts';
import { openDocument } from '../../src/runtime/documents/bundle.ts';
import { Cache } from '../../src/runtime/executor/cache/cache.ts';
import { idbStore } from '../../src/runtime/executor/cache/idb-store.ts';
import { runInline } from '../../src/runtime/executor/job.ts';
import { GraphBuilder } from '../../src/runtime/graph/builder.ts';
import { expand } from '../../src/runtime/graph/expand.ts';
import { EMPTY_GRAPH, withParams } from '../../src/runtime/graph/graph.ts';
import { withOffer } from '../../src/runtime/graph/offers.ts';
import {
  buttonIn,
  choose,
  deep,
  deepAll,
  mount,
  pause,
  pictureOf,
  press,
  saved,
  slide,
  stroke,
  textOf,
  until,
} from '../support/views.js';

const MARKUP = '<img src=x onerror=alert(1)>';

/** One cell of Schwarz P, which has five pores, with a pipeline for each size of control grid. */
function graphOf(...sizes) {
  const graph = new GraphBuilder();
  const { surface } = graph.add(nodes.tpms, {
    params: { surface: 'P', cellsX: 1, cellsY: 1, cellsZ: 1, size: 10, points: 700 },
  });
  const distances = graph.add(nodes.dudf, { inputs: { surface }, params: { size: 40 } });
  for (const size of sizes) {
    const { spline } = graph.add(nodes.lspia, { inputs: distances, params: { size } });
    const samples = graph.add(nodes.sample, { inputs: { spline }, params: { size: 56 } });
    const range = graph.add(nodes.cluster, { inputs: graph.add(nodes.persistence, { inputs: samples }) });
    const { c } = graph.add(nodes.optimize, { inputs: range, params: { volume: 0.35 } });
    graph.add(nodes.slice, { inputs: { field: spline, c }, params: { resolution: 60 } });
  }
  return graph.build();
}

const store = idbStore(`test-${crypto.randomUUID()}`);

/** The viewers on a graph that has been run, as after a reload: with what is stored, and nothing in memory. */
async function open(graph, width = 680, height = 680, types = registry) {
  const ran = [];
  const runner = (type, ...rest) => (ran.push(type.type), runInline(type, ...rest));
  const cache = new Cache({ store });
  const executor = new TrackedExecutor(types, { cache, runner, files: async () => undefined });
  executor.setGraph(expand(graph, registry).graph);
  await executor.run();
  await cache.flush();
  const viewers = await mount('ps-viewers', { executor, graph }, width, height);
  const edit = (next) => {
    executor.setGraph(expand(next, registry).graph);
    viewers.graph = next;
    return pause();
  };
  viewers.addEventListener('graph-edit', ({ detail }) => edit(detail.graph));
  await until(() => !/Loading|Computing/.test(viewers.shadowRoot.textContent));
  const factsOf = (id) => executor.state(id).report.facts;
  return { viewers, executor, ran, edit, factsOf };
}

const titlesOf = (viewers) => deepAll(viewers, 'h3').map(textOf);
const findingsOf = (viewers) => deepAll(viewers, 'dd strong').map(textOf);
const wallSlider = (viewers) => deep(viewers, '[aria-label="Wall thickness to preview"]');

describe('the viewers', () => {
  before(() => open(graphOf(40, 32)));

  it('open on the result in words, the sheet, the diagram, the slices and the curves', async () => {
    const { viewers, factsOf, ran } = await open(graphOf(40));
    const [safe, wall, pores] = findingsOf(viewers);
    const [from, to] = safe.match(/[\d.]+/g).map(Number);
    expect(from).to.be.within(2 * factsOf('cluster').cMin, 2.02 * factsOf('cluster').cMin);
    expect(to).to.be.within(1.98 * factsOf('cluster').cMax1, 2 * factsOf('cluster').cMax1);
    expect(parseFloat(wall)).to.be.closeTo(factsOf('optimize').thickness, 0.005);
    expect(pores).to.equal('5');
    expect(titlesOf(viewers)).to.deep.equal(['Sheet', 'Diagram', 'Slices', 'Curves']);
    expect(ran).to.deep.equal(['slice']);
    const unnamed = deepAll(viewers, 'button, input, select, [tabindex="0"]').filter(
      (control) => !control.ariaLabel && !/\w/.test(control.matches('button') ? control.textContent : ''),
    );
    expect(unnamed).to.deep.equal([]);
  });

  it('preview a wall in all views without running, and apply it in place of the old target', async () => {
    const { viewers, executor, ran, factsOf } = await open(graphOf(40));
    const before = ran.length;
    await slide(wallSlider(viewers), Math.round(0.6 * wallSlider(viewers).max));
    const wall = parseFloat(findingsOf(viewers)[1]);
    expect(wall).not.to.be.closeTo(factsOf('optimize').thickness, 0.1);
    const levels = [
      ...deepAll(viewers, 'ps-scene, ps-diagram, ps-plot').map(({ c }) => c),
      deep(viewers, 'ps-slices').look.preview,
    ];
    expect([...levels, ran.length]).to.deep.equal([wall / 2, wall / 2, wall / 2, wall / 2, before]);

    buttonIn(viewers, 'Apply').click();
    expect(viewers.graph.nodes.find(({ id }) => id === 'optimize').params).to.include({
      thickness: wall,
      volume: null,
    });
    await executor.run();
    await until(() => deepAll(viewers, 'dt').map(textOf).includes('Chosen wall') && viewers.look.preview === undefined);
    expect([factsOf('optimize').thickness, parseFloat(findingsOf(viewers)[1])]).to.deep.equal([wall, wall]);
  });

  it('mark the first pore to close at a place where the field is cMax1', async () => {
    const { viewers, executor, factsOf } = await open(graphOf(40));
    buttonIn(viewers, 'Show first to close').click();
    await pause();
    const { shape, box, values } = await executor.read('sample.grid');
    const { place } = deep(viewers, 'ps-scene').look.mark;
    const [x, y, z] = place.map((at, axis) =>
      Math.round(((at - box.min[axis]) / (box.max[axis] - box.min[axis])) * (shape[axis] - 1)),
    );
    expect(values[x + shape[0] * (y + shape[1] * z)]).to.equal(factsOf('cluster').cMax1);
    buttonIn(viewers, 'Reset').click();
    await pause();
    const { mark, camera, cutaway } = viewers.look;
    expect([mark, camera.zoom, camera.target, cutaway.side]).to.deep.equal([undefined, 1, [0, 0, 0], [0, 0, 0]]);
  });

  it('keep the last pictures, marked, until a change is run, and never start the run', async () => {
    const { viewers, executor, ran, edit } = await open(graphOf(40));
    const [before, { model }] = [ran.length, deep(viewers, 'ps-scene')];
    await edit(withParams(viewers.graph, 'lspia', { size: 36 }));
    await until(() => titlesOf(viewers).every((title) => title.endsWith('out of date')));
    expect([ran.length, deep(viewers, 'ps-scene').model === model]).to.deep.equal([before, true]);
    expect(textOf(deep(viewers, 'nav [role="status"]'))).to.contain('Run the graph');
    await executor.run();
    await until(() => !deep(viewers, '[stale]'));
    expect(deep(viewers, 'ps-scene').model.shape).to.deep.equal([36, 36, 36]);
  });

  it('never let a late read replace a newer one', async () => {
    const { viewers, executor, edit } = await open(graphOf(40));
    const read = executor.read.bind(executor);
    const held = [];
    executor.read = (socket) =>
      read(socket).then((value) =>
        value.shape?.[0] === 32 ? new Promise((resolve) => held.push(() => resolve(value))) : value,
      );
    for (const size of [32, 36]) {
      await edit(withParams(viewers.graph, 'lspia', { size }));
      await executor.run();
      await until(() => held.length > 0);
    }
    await until(() => deep(viewers, 'ps-scene').model.shape[0] === 36);
    for (const release of held) release();
    await pause();
    expect(deep(viewers, 'ps-scene').model.shape[0]).to.equal(36);
  });

  it('name the step that failed, and show no result from before', async () => {
    const { viewers, edit } = await open(graphOf(40));
    await edit(withParams(viewers.graph, 'lspia', { size: -1 }));
    expect(viewers.shadowRoot.textContent.match(/must be/g).length).to.equal(1);
    expect(textOf(deep(viewers, 'li.failure'))).to.match(/^LSPIA: .*must be/);
    expect([findingsOf(viewers), deep(viewers, 'ps-scene')]).to.deep.equal([[], undefined]);
    await edit(EMPTY_GRAPH);
    expect(textOf(deep(viewers, '.empty'))).to.contain('Add a node');
  });

  it("show a selected node's outputs beside its own pipeline, and keep one that is pinned", async () => {
    const graph = graphOf(40, 32);
    const { viewers } = await open({
      ...graph,
      nodes: graph.nodes.map((node) => (node.id === 'lspia-2' ? { ...node, title: MARKUP } : node)),
    });
    viewers.selected = 'lspia-2';
    await until(() => deep(viewers, 'ps-scene')?.model.shape[0] === 32 && deep(viewers, 'ps-plot'));
    expect(titlesOf(viewers).slice(0, 3)).to.deep.equal(['Sheet', `${MARKUP} spline`, `${MARKUP} convergence`]);
    expect(deep(viewers, 'img')).to.equal(undefined);
    deep(viewers, `[aria-label="Pin ${MARKUP} convergence"]`).click();
    viewers.selected = undefined;
    await until(() => deep(viewers, 'ps-scene')?.model.shape[0] === 40);
    expect([viewers.graph.pinned, titlesOf(viewers)[1]]).to.deep.equal([
      ['lspia-2.convergence'],
      `${MARKUP} convergence`,
    ]);
  });

  it('have a view for every output, and compute unstored samples only when asked', async () => {
    const { viewers, ran } = await open(graphOf(40), 900, 900);
    const views = { tpms: 'ps-scene', dudf: 'ps-scene', persistence: 'ps-diagram' };
    for (const [id, tag] of Object.entries(views)) {
      viewers.selected = id;
      await until(() => deepAll(viewers, tag).length === 2);
    }
    viewers.selected = 'sample';
    const button = await until(() => buttonIn(viewers, 'Show it'));
    expect(ran).not.to.include('sample');
    button.click();
    await until(() => deepAll(viewers, 'ps-scene').some(({ model }) => model.shape?.[0] === 56));
  });

  it('show the sheet as the last node leaves it, also without slices', async () => {
    const graph = withOffer(graphOf(40), 'optimize', { set: {}, insert: { type: 'tidy' } }, registry);
    const meshed = (node) => (node.id === 'slice' ? { ...node, type: 'mesh', params: {} } : node);
    const { viewers } = await open({ ...graph, nodes: graph.nodes.map(meshed) });
    expect((await until(() => deep(viewers, 'ps-scene'))).model.kind).to.equal('grid');
  });

  it('see through a bypassed node', async () => {
    const graph = graphOf(40);
    const noise = { id: 'noise', type: 'noise', params: {}, position: [0, 0], bypass: true };
    const { viewers } = await open({
      ...graph,
      nodes: [...graph.nodes, noise],
      links: [...graph.links, { from: 'tpms.surface', to: 'noise.points' }],
    });
    viewers.selected = 'noise';
    expect(
      (await until(() => deepAll(viewers, 'ps-scene').find(({ model }) => model.kind === 'points'))).model.positions
        .length,
    ).to.equal(2100);
  });

  it('keep the camera through edits, and start afresh on another graph', async () => {
    const { viewers, edit } = await open(graphOf(40));
    await press(deep(viewers, 'ps-scene').shadowRoot.querySelector('canvas'), '+');
    await edit({ ...withParams(viewers.graph, 'optimize', { volume: 0.4 }), title: 'Renamed' });
    expect(viewers.look.camera.zoom).to.equal(1.25);
    await edit({ ...graphOf(32), title: 'Another' });
    expect(viewers.look.camera.zoom).to.equal(1);
  });

  it('show a remedy that several warnings share once', async () => {
    const [finer, coarser] = [48, 32].map((size) => ({ label: `Use ${size}`, set: { dudf: { size } } }));
    const run = (inputs, params, context) => {
      [finer, finer, coarser].forEach((offer, i) => context.warn(`Warning ${i}.`, offer));
      return nodes.optimize.run(inputs, params, context);
    };
    const { viewers } = await open(
      graphOf(40),
      680,
      680,
      new Map(registry).set('optimize', { ...nodes.optimize, run }),
    );
    const items = deepAll(viewers, 'li')
      .map(textOf)
      .filter((text) => text.startsWith('Warning'));
    expect(items).to.deep.equal(['Warning 0.Use 48', 'Warning 1.', 'Warning 2.Use 32']);
  });

  it('redo the costly part of a view only for what it shows', async () => {
    const { viewers } = await open(graphOf(40));
    const [diagram, slices, plot] = await Promise.all(
      ['ps-diagram', 'ps-slices', 'ps-plot'].map((tag) => until(() => deep(viewers, tag))),
    );
    await until(() => deep(diagram, 'svg') && deep(plot, 'svg'));
    const redoneBy = async (action) => {
      const [redone, chart] = [[], deep(plot, 'svg')];
      const observers = Object.entries({ dots: diagram, layer: slices }).map(([name, view]) => {
        const observer = new MutationObserver(() => redone.push(name));
        observer.observe(deep(view, 'canvas'), { attributeFilter: ['width'] });
        return observer;
      });
      await action();
      for (const observer of observers) observer.disconnect();
      return [...redone, ...(deep(plot, 'svg') === chart ? [] : ['chart'])];
    };
    await pictureOf(deep(viewers, 'ps-scene'));
    expect(await redoneBy(() => press(deep(deep(viewers, 'ps-scene'), 'canvas'), 'ArrowLeft'))).to.deep.equal([]);
    expect(await redoneBy(() => slide(wallSlider(viewers), 50))).to.deep.equal(['layer', 'chart']);
    expect(await redoneBy(() => press(deep(diagram, '.steered'), '+'))).to.deep.equal(['dots']);
  });

  it('save a figure with the graph that gives it, which reopens on its own view, cut and camera', async () => {
    const { viewers, edit } = await open(graphOf(40, 32));
    viewers.selected = 'optimize-2';
    await until(() => deep(viewers, 'ps-scene')?.model.shape[0] === 32);
    await slide(wallSlider(viewers), 150);
    await choose(viewers, 'Cutaway', 'Cut y');
    await press(deep(deep(viewers, 'ps-scene'), 'canvas'), 'ArrowLeft');
    const { preview, camera, cutaway } = viewers.look;
    await choose(await until(() => deep(viewers, 'ps-diagram')), 'Pairs to show', 'Cavities');
    const file = await saved(deep(viewers, 'ps-diagram'), 'SVG');
    const { graph } = await openDocument(new Uint8Array(await file.arrayBuffer()), registry);

    await edit(withParams(viewers.graph, 'lspia-2', { size: 30 }));
    const stale = await until(() => deep(viewers, 'ps-diagram[stale]'));
    buttonIn(stale, 'SVG').click();
    expect(textOf(await until(() => deep(stale, '[role="alert"]')))).to.contain('out of date');

    const again = await open(graph);
    const diagram = await until(() => deep(again.viewers, 'ps-diagram'));
    expect([again.factsOf('optimize-2').c, diagram.c]).to.deep.equal([preview, preview]);
    expect([titlesOf(again.viewers), deep(diagram, 'select').value]).to.deep.equal([['Diagram'], 'Cavities']);
    expect(again.viewers.look).to.deep.include({ camera, cutaway });
  });

  it('never save a figure as a strip, unless both its sides are given', () => {
    const tallness = (sides) => {
      const { width, height } = sheetFor({ ...figureSettings(), ...sides }, { width: 660, height: 170 });
      return height / width;
    };
    expect(tallness({ width: 85 })).to.be.closeTo(0.6, 1e-9);
    expect(tallness({ width: 85, height: 34 })).to.be.closeTo(0.4, 1e-9);
  });

  it('keep their findings and the button among them apart, in a narrow room too', async () => {
    const { viewers } = await open(graphOf(40));
    deepAll(viewers, 'dd strong')[2].append(' or about 1,699');
    for (const width of [690, 656, 492]) {
      viewers.style.width = `${width}px`;
      const boxes = deepAll(viewers, 'dt, dd strong, dd button').map((one) => one.getBoundingClientRect());
      const touch = (a, b) =>
        a !== b && a.left < b.right + 4 && b.left < a.right + 4 && a.top < b.bottom - 2 && b.top < a.bottom - 2;
      expect(
        boxes.filter((a) => a.right > viewers.getBoundingClientRect().right || boxes.some((b) => touch(a, b))),
      ).to.deep.equal([]);
    }
  });

  it('cut a part open to its sealed cavity, on request', async () => {
    const graph = new GraphBuilder();
    const [a, b] = [10, 4].map((width) => graph.add(nodes.shape, { params: { shape: 'sphere', width } }).solid);
    const { solid } = graph.add(nodes.combine, { inputs: { a, b }, params: { operation: 'difference' } });
    graph.add(nodes.slice, { inputs: { solid }, params: { resolution: 30 } });
    const { viewers } = await open(graph.build());
    (await until(() => buttonIn(viewers, 'Show where'))).click();
    await until(() => deep(viewers, 'ps-scene').look.mark);
    await pause();
    expect(Math.hypot(...viewers.look.mark.place)).to.be.below(2);
    expect(viewers.look.cutaway.side).not.to.include(0);
  });

  it('name a trade after its quantities and put it first, and measure stiffness by direction in GPa', async () => {
    const graph = new GraphBuilder();
    const { lattice } = graph.add(nodes.lattice, { params: { cell: 3 } });
    const { solid } = graph.add(nodes.fill, { inputs: { lattice }, params: { width: 6, height: 6, step: 0.2 } });
    graph.add(nodes.propertyCurves, { inputs: { solid }, params: { of: 'conductivity', size: 12, rows: 2 } });
    graph.add(nodes.stiffness, { inputs: { solid }, params: { size: 12, platens: 'none' } });
    const { viewers } = await open(graph.build(), 900, 700);
    viewers.selected = 'property-curves';
    await until(() => titlesOf(viewers)[1] === 'Conductivity against porosity');
    viewers.selected = 'stiffness';
    const scene = await until(() => deepAll(viewers, 'ps-scene').find(({ name }) => name === 'Stiffness directions'));
    expect(scene.unit).to.equal('GPa');
  });

  it('resize their panes by keyboard', async () => {
    const { viewers } = await open(graphOf(40));
    const before = deep(viewers, 'ps-scene').offsetWidth;
    await press(deep(viewers, '[role="separator"][aria-orientation="vertical"]'), 'ArrowRight');
    expect(deep(viewers, 'ps-scene').offsetWidth - before).to.be.closeTo(0.04 * 680, 2);
  });
});

describe('a comparison', () => {
  const compare = (...branches) => ({
    ...graphOf(40, 32),
    comparisons: [{ id: 'a', title: MARKUP, branches: branches.map(([label, node]) => ({ label, node })) }],
  });

  it('turns all its sheets together, and scrubs all its slices', async () => {
    const { viewers } = await open(compare(['one', 'slice'], ['same', 'slice'], ['other', 'slice-2']), 600, 560);
    const scenes = deepAll(viewers, 'ps-scene');
    const pictures = async () => (await Promise.all(scenes.map(pictureOf))).map(({ data }) => data);
    const differences = (a, b) => a.filter((byte, i) => Math.abs(byte - b[i]) > 100).length / a.length;
    const before = await pictures();
    await stroke(deep(scenes[2], 'canvas'), [20, 20], [90, 60]);
    const after = await pictures();
    expect(differences(before[0], after[0])).to.be.above(0.02);
    expect(differences(before[2], after[2])).to.be.above(0.02);
    expect(scenes.map(({ picture }) => picture.shot.camera)).to.deep.equal(scenes.map(() => viewers.look.camera));

    await choose(viewers, 'What to show of each branch', 'Slices');
    const sliders = await until(
      () => deepAll(viewers, '[aria-label="Layer"]').length === 3 && deepAll(viewers, '[aria-label="Layer"]'),
    );
    await slide(sliders[0], 7);
    for (const { value } of sliders) expect(Number(value)).to.be.closeTo(7, 1);
  });

  it('names every parameter in which its branches differ, and no other', async () => {
    const graph = withParams(compare(['a', 'slice'], ['b', 'slice-2']), 'optimize-2', { volume: 0.4 });
    const { viewers } = await open(withParams(graph, 'cluster-2', { rule: 'paper', cMin: 1 }));
    const names = await until(() => deep(viewers, 'th') && deepAll(viewers, 'th').map(textOf));
    expect(names.slice(1, names.indexOf('c (mm)'))).to.deep.equal([
      'LSPIA: Control grid',
      'Cluster: Rule',
      'Optimize c: Volume ratio V₀',
    ]);
  });

  it('keeps the titles of four panes whole', async () => {
    const graph = graphOf(40);
    const nodes = graph.nodes.map((node) =>
      node.id === 'optimize' ? { ...node, vary: { volume: [0.3, 0.35, 0.4, 0.45] } } : node,
    );
    const { viewers } = await open({ ...graph, nodes }, 656, 680);
    await until(() => deepAll(viewers, 'ps-scene').length === 4);
    const titles = deepAll(viewers, 'ps-scene > h3');
    const isWhole = (title) => title.scrollWidth <= title.clientWidth && title.scrollHeight <= title.clientHeight;
    // The second is among the widest that a browser may put in the editor's place.
    for (const family of ['', '"DejaVu Serif", Verdana']) {
      viewers.style.fontFamily = family;
      expect(titles.map((title) => [textOf(title), isWhole(title)])).to.deep.equal(
        [0.3, 0.35, 0.4, 0.45].map((volume) => [`Volume ratio V₀ ${volume}`, true]),
      );
    }
  });

  it('tables what each branch reported, and saves that as CSV', async () => {
    const { viewers, factsOf } = await open(compare([MARKUP, 'slice'], ['=32', 'slice-2']));
    expect([titlesOf(viewers)[0], deep(viewers, 'img')]).to.deep.equal([MARKUP, undefined]);
    // A plot is drawn once its library has loaded and its pane has a size.
    await until(() => deep(viewers, '[aria-label="line"]'));
    const [curves, table] = deepAll(viewers, 'ps-plot');
    expect(deepAll(curves, '[aria-label="line"]').length).to.equal(2);
    expect((await (await saved(curves, 'CSV')).text()).split('\n')[0]).to.contain('=32: Loops β₁');
    const [names, first, second] = (await (await saved(table, 'CSV')).text())
      .split('\n')
      .map((line) => line.split(','));
    const row = Object.fromEntries(names.map((name, i) => [name, Number(second[i])]));
    const [{ fitError, iterations }, { pores, cMin, cMax1, cMax2 }, { c, volumeRatio }] = [
      'lspia-2',
      'cluster-2',
      'optimize-2',
    ].map(factsOf);
    expect([first[0], second[0]]).to.deep.equal([MARKUP, "'=32"]);
    expect(row).to.include({
      'Mean error / diagonal': fitError,
      Iterations: iterations,
      Pores: pores,
      'c (mm)': c,
      'Volume ratio': volumeRatio,
      'LSPIA: Control grid': 32,
    });
    expect(row).to.include({ 'cMin (mm)': cMin, 'cMax1 (mm)': cMax1, 'cMax2 (mm)': cMax2 });
    expect(row['Time (s)']).to.be.above(0);
  });
});
