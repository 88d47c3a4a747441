import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { unzipSync } from 'fflate';
import { rectAround, rectsOf } from '../../src/editor/edits/geometry.ts';
import { tidy } from '../../src/editor/edits/layout.ts';
import { registry } from '../../src/nodes/registry.ts';
import { fileRefOf, filesOf } from '../../src/runtime/documents/files.ts';
import { parseGraph, serializeGraph } from '../../src/runtime/documents/graph-file.ts';
import { Cache } from '../../src/runtime/executor/cache/cache.ts';
import { Executor } from '../../src/runtime/executor/executor.ts';
import { runInline } from '../../src/runtime/executor/job.ts';
import { expand } from '../../src/runtime/graph/expand.ts';
import { assertClose } from '../support/fields.js';
import { root } from '../support/shared.js';

const bytesOf = (name) => new Uint8Array(readFileSync(`${root}examples/${name}`));
const textOf = (name) => new TextDecoder().decode(bytesOf(name));
const index = JSON.parse(textOf('index.json'));
const graphs = new Map(index.map(({ file }) => [file, parseGraph(textOf(file), registry)]));

/** The parameter that sets the size of each type's grid. */
const GRID_SIZES = { sample: 'size', grade: 'size', mesh: 'size', slice: 'resolution', 'level-set': 'samples' };
const SMALL = 100;
/** These have six cells a side, and a coarser grid does not resolve their pores or pinholes. */
const LARGER = { 'paper.json': 140, 'held-wall.json': 170 };
/** Solvers get this many voxels a side, and the parts that they study are checked at this step. */
const [VOXELS, STEP] = [24, 0.35];

function shrunk(node, size, isSolved) {
  if (node.params.boundary)
    return { ...node, params: { ...node.params, size: VOXELS, ...(node.params.rows && { rows: 2 }) } };
  if (isSolved && node.type === 'fill') return { ...node, params: { ...node.params, step: STEP } };
  const name = GRID_SIZES[node.type];
  return name ? { ...node, params: { ...node.params, [name]: Math.min(size, node.params[name]) } } : node;
}

/** Runs a graph on grids of at most `size`. Returns each node's facts by id, the file that it exports, and a reader of outputs. */
async function run(drawn, size) {
  const { graph } = expand(drawn, registry);
  const executor = new Executor(registry, {
    cache: new Cache(),
    runner: runInline,
    files: async ({ path }) => bytesOf(path),
  });
  const isSolved = graph.nodes.some(({ params }) => params.boundary && params.size);
  executor.setGraph({ ...graph, nodes: graph.nodes.map((node) => shrunk(node, size, isSolved)) });
  await executor.run();
  for (const { id } of graph.nodes) assert.equal(executor.state(id).error, undefined, id);
  for (const socket of graph.pinned) await executor.read(socket);
  const chunks = [];
  const sink = { write: async (chunk) => void chunks.push(chunk), async close() {}, async discard() {} };
  if (executor.fileNameOf('export')) await executor.write('export', async () => sink);
  const facts = Object.fromEntries(graph.nodes.map(({ id }) => [id, executor.state(id).report.facts]));
  return { facts, file: Buffer.concat(chunks), read: (socket) => executor.read(socket) };
}

function assertRising(...values) {
  assert.ok(
    values.every((value, i) => i === 0 || value > values[i - 1]),
    `${values.join(', ')} do not rise`,
  );
}

// What each example's note promises.
const CHECKS = {
  'paper.json'({ facts, file }) {
    assert.deepEqual([facts.load.points, facts.cluster.status, facts.optimize.betti], [73_000, 'clean', [1, 1694, 0]]);
    assertClose(facts.optimize.volumeRatio, 0.6, 1e-4);
    assertClose(facts.optimize.c, 0.02 * 30, 0.03);
    assert.match(file.toString('latin1', 0, 20), /^-SLCVER/);
  },
  'held-wall.json'({ facts }) {
    assert.deepEqual([facts.optimize.limit, facts['hold-topology'].betti], ['pinholes', [1, 1694, 0]]);
    assertClose(facts['hold-topology'].volumeRatio, 0.3, 0.002);
    assertClose(facts.slice.volume / facts.slice.size.reduce((a, b) => a * b), 0.3, 0.01);
  },
  'grid-sizes.json'({ facts }) {
    assertRising(...['@128', '', '@32'].map((mark) => facts[`lspia${mark}`].fitError));
    for (const mark of ['@32', '', '@128']) assert.deepEqual(facts[`optimize${mark}`].betti, [1, 200, 0]);
  },
  'wall-study.json'({ facts }) {
    const walls = (surface) =>
      ['0_3', '0_4', '0_6'].map((volume) => facts[`thicken/optimize@${surface}@${volume}`].thickness);
    assertRising(...walls('G'));
    // The gyroid has the larger area, so the same volume is a thinner wall.
    walls('G').forEach((wall, i) => assertRising(wall, walls('P')[i]));
    assert.equal(Object.keys(facts).filter((id) => id.startsWith('thicken/persistence')).length, 2);
  },
  'sparse-and-noisy.json'({ facts }) {
    for (const cloud of ['sparse', 'noisy']) assertRising(0.005, facts[`hausdorff-${cloud}`].hausdorffRatio, 0.03);
  },
  'union-of-balls.json'({ facts }) {
    const routes = ['fitted', 'direct', 'balls'];
    assertRising(...routes.map((route) => facts[`${route}/measure`].area));
    assertRising(facts['fitted/cluster'].cMin, facts['balls/cluster'].cMin);
    for (const route of routes) assert.equal(facts[`${route}/cluster`].pores, 33);
  },
  'level-set.json'({ facts }) {
    assertClose(facts['distance/wall'].wallMean, 1.2, 0.01);
    assertRising(10 * facts['distance/wall'].wallDeviation, facts['level/wall'].wallDeviation);
    assert.equal(facts['level/cluster'].pores, facts['distance/cluster'].pores);
  },
  'cluster-rules.json'({ facts }) {
    assert.deepEqual([facts.cluster.pores, facts.cluster.pinholesLeft], [4 * 3 ** 3 + 1, 0]);
    assertRising(0, facts['cluster@paper'].pinholesLeft);
  },
  'fill.json'({ facts }) {
    assert.deepEqual([facts.fill.status, facts.fill.betti[0], facts.slice.layers], ['clean', 1, 200]);
    assertClose(facts.slice.volume / (Math.PI * 10 ** 2 * 10), 0.3, 0.005);
  },
  'two-lattices.json'({ facts }) {
    assert.deepEqual([facts.fill.status, facts.mesh.euler], ['clean', 2 * (1 - facts.fill.pores)]);
    assertClose(facts.fill.shapeVolume / (Math.PI * (7 ** 2 - 2.5 ** 2) * 12), 1, 0.002);
  },
  'tested-plug.json'({ facts, file }) {
    assertClose(facts.stiffness.modulusZ, 10, 0.1);
    assertRising(0, facts.permeability.wallShear);
    assert.equal(file.toString().match(/^\d+(, \d+){8}$/gm).length, facts['hex-mesh'].elements);
  },
  'implant.json'({ facts }) {
    assertRising(0, ...['d', 'g', 'p'].map((lattice) => facts[`${lattice}/curves`].permeabilityAtMark));
  },
  'scan-transport.json'({ facts }) {
    assertRising(0, facts.conductivity.conductivityZ, 1 - facts.conductivity.voxelPorosity);
    assertRising(1, facts.diffusivity.tortuosityZ, 3);
  },
  'filled-shape.json'({ facts, file }) {
    assert.deepEqual([facts['thicken/cluster'].status, facts.tidy.pieces], ['clean', 1]);
    facts.slice.size.forEach((side, axis) =>
      assertRising(
        0.97 * facts['implant-shape/shape'].size[axis],
        side,
        facts['implant-shape/shape'].size[axis] + 0.05,
      ),
    );
    assertClose(facts['porosity/measure'].volume / facts.slice.volume, 1, 0.01);
    const names = Object.keys(unzipSync(file));
    assert.ok(names.includes('config.ini'));
    assert.equal(names.filter((name) => /^[^/]+\d{5}\.png$/.test(name)).length, facts.slice.layers);
  },
  async 'graded-scaffold.json'({ facts, read }) {
    assert.deepEqual(facts['checked-wall/optimize'].betti, [1, facts['checked-wall/cluster'].pores, 0]);
    assertClose(facts.wall.wallGreatest, 1.6, 0.1);
    assertClose(facts.wall.wallLeast, 0.75, 0.1);
    // The factor averages 1.25 in the lower half and 1.75 in the upper.
    const areas = (await read('layer-areas.table')).columns[1].values;
    const [lower, upper] = [0, 1].map((half) =>
      areas.filter((_, i) => Math.floor((2 * i) / areas.length) === half).reduce((a, b) => a + b),
    );
    assertClose(upper / lower, 1.4, 0.1);
  },
  'printer-limits.json'({ facts }) {
    assertRising(130, facts['remove-outliers'].outliers, 151);
    assertClose(facts.wall.wallMean, 1, 0.01);
    assertRising(0.79, facts.wall.wallLeast);
    assertRising(1.5, facts.throats.throatLeast);
    assert.equal(facts.throats.poresOpen, 200);
  },
  'noisy-scan.json'({ facts }) {
    assert.deepEqual(facts.load.voxel, [0.25, 0.25, 0.25]);
    assertClose(facts.isosurface.level, 135, 2);
    assertRising(1.5 * facts.isosurface.triangles, facts['isosurface-raw'].triangles);
    assert.deepEqual([facts['thicken/cluster'].status, facts['thicken/optimize'].betti[2]], ['clean', 0]);
  },
  'volume-to-sheet.json'({ facts, file }) {
    assert.deepEqual(facts['thicken/optimize'].betti, [1, 33, 0]);
    assert.equal(facts.mesh.euler, 2 * (1 - 33));
    assert.equal(file.length, 84 + 50 * facts.mesh.triangles);
    assertRising(0, facts.simplify.triangles, facts.mesh.triangles);
  },
};

for (const [file, graph] of graphs) {
  test(`${file} shows what it says`, async () => CHECKS[file](await run(graph, LARGER[file] ?? SMALL)));
}

test('the menu lists every example by its title', () => {
  const files = readdirSync(`${root}examples`).filter((name) => name.endsWith('.json') && name !== 'index.json');
  assert.deepEqual(new Set(graphs.keys()), new Set(files));
  for (const { file, title } of index) assert.equal(graphs.get(file).title, title);
});

test('examples are as the editor would save them, and name their data by its hash', async () => {
  for (const [file, graph] of graphs) {
    assert.equal(serializeGraph(graph), textOf(file), file);
    for (const { path, ...named } of filesOf(graph, registry))
      assert.deepEqual(await fileRefOf(path, bytesOf(path)), named);
  }
});

test('every example can be read on the canvas of a 1366 × 768 window', () => {
  const room = { width: 669, height: 502 };
  for (const [file, graph] of graphs) {
    const { width, height } = rectAround([...rectsOf(tidy(graph, registry, room), registry).values()]);
    assert.ok(
      Math.min(room.width / width, room.height / height) > 0.8,
      `${file} is too large: fold some of it into groups`,
    );
  }
});
