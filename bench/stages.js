// Each stage against its peer, on the same input: `npm run bench`, or `npm run bench -- dudf lspia` for some.
// Porosheet's time is that of the stage's node in a fresh process, so it includes compiling and first use of memory.

import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Engine, GraphBuilder, nodes, readDataFile, writeDataFile } from '../dist/index.js';
import { stepsOf } from '../src/kernels/geometry/lattice.ts';
import { cutHeight } from '../src/kernels/slicing/contours.ts';
import { basisAt } from '../src/kernels/spline/basis.ts';
import { sampleSpline } from '../src/kernels/spline/sample.ts';
import { seededRandom } from '../src/kernels/support/random.ts';
import { serializeGraph } from '../src/runtime/documents/graph-file.ts';
import { gridFrom } from '../test/support/fields.js';
import { scratchFolder } from '../test/support/scratch.js';
import { root } from '../test/support/shared.js';
import {
  execute,
  findElectrode,
  GYROID,
  megabytes,
  porosheet,
  printHeader,
  printMachine,
  printRow,
  repeat,
  secondsText,
} from './measure.js';

const RUNS = 5;
const folder = scratchFolder();
const pathOf = (name) => join(folder, name);
const engine = new Engine();

function peer(stage, ...args) {
  // These two pin OpenBLAS to older, slower kernels.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^OPENBLAS_(CORETYPE|L2_SIZE)$/.test(name)),
  );
  const once = () =>
    execute(
      process.env.PYTHON ?? '/usr/bin/python3',
      ['-B', join(root, 'bench/peers.py'), stage, folder, ...args.map(String)],
      { env },
    ).result;
  const first = once();
  return first.seconds > 10 ? first : repeat(RUNS, once);
}

/** Times the node `id` of a graph that starts by loading a file. */
async function ours(path, id, extend) {
  const graph = new GraphBuilder();
  extend(graph, graph.add(nodes.load, { params: { file: [{ ...(await engine.addFile(path)), path }] } }).data);
  writeFileSync(pathOf('stage.json'), serializeGraph(graph.build()));
  return repeat(RUNS, () => {
    const { result, bytes } = porosheet('run', pathOf('stage.json'), '--no-cache');
    return { seconds: result.nodes.find((node) => node.id === id).ms / 1000, bytes };
  });
}

function compare(stage, peerName, mine, theirs, tolerance) {
  const agrees = theirs.difference <= tolerance;
  if (!agrees) process.exitCode = 1;
  const agreement = theirs.difference === 0 ? 'exact' : theirs.difference.toExponential(0);
  const figures = [mine, theirs].map(({ seconds, bytes }) => `${secondsText(seconds)}, ${megabytes(bytes)}`);
  printRow(
    stage,
    figures[0],
    `${peerName}: ${figures[1]}`,
    `${(theirs.seconds / mine.seconds).toFixed(1)}×`,
    agrees ? agreement : `DIFFERS (${agreement})`,
  );
}

/** The spline on each layer's plane, for the peer to trace. */
function layersOf(slices, [nx, ny]) {
  const { field } = slices;
  const [area, count] = [field.shape[0] * field.shape[1], slices.areas.length];
  const values = new Float32Array(nx * ny * count);
  for (let layer = 0; layer < count; layer++) {
    const { first, weights } = basisAt(
      (cutHeight(slices, layer) - field.box.min[2]) / (field.box.max[2] - field.box.min[2]),
      field.shape[2],
    );
    const controls = Float32Array.from({ length: 4 * area }, (_, i) =>
      weights.reduce((sum, weight, k) => sum + weight * field.controls[(first + k) * area + (i % area)], 0),
    );
    values.set(
      sampleSpline({ ...field, shape: [field.shape[0], field.shape[1], 4], controls }, [nx, ny, 1]),
      layer * nx * ny,
    );
  }
  return { kind: 'grid', shape: [nx, ny, count], box: field.box, values };
}

porosheet(
  'thicken',
  GYROID,
  '--volume',
  '0.6',
  '--no-cache',
  '--out',
  pathOf('g.spline'),
  '--out',
  pathOf('samples.npy'),
  '--save-graph',
  pathOf('g.json'),
);
await engine.run(await engine.open(pathOf('g.json')));
const [spline, grid, { value: c }, slices] = await Promise.all(
  ['lspia.spline', 'sample.grid', 'optimize.c', 'slice.slices'].map((socket) => engine.read(socket)),
);
const [dx, dy] = stepsOf(grid);
await writeDataFile(pathOf('distances.npy'), await engine.read('dudf.grid'));
const level = (graph) => graph.add(nodes.number, { params: { value: c } }).value;

async function persistence(label, name) {
  for (const construction of ['vertex', 'cell']) {
    const mine = await ours(pathOf(`${name}.npy`), 'persistence', (graph, data) =>
      graph.add(nodes.persistence, { inputs: { grid: data }, params: { construction } }),
    );
    porosheet(
      'persistence',
      pathOf(`${name}.npy`),
      '--construction',
      construction,
      '--no-cache',
      '--out',
      pathOf('pairs.csv'),
    );
    compare(`Persistence, ${label}, ${construction}`, 'GUDHI', mine, peer('persistence', name, construction), 0);
  }
}

const STAGES = {
  async dudf() {
    compare(
      'DUDF, 100³',
      'cKDTree',
      await ours(GYROID, 'dudf', (graph, surface) => graph.add(nodes.dudf, { inputs: { surface } })),
      peer('dudf', GYROID),
      1e-6,
    );
  },
  async lspia() {
    await writeDataFile(pathOf('controls.npy'), { ...spline, kind: 'grid', values: spline.controls });
    const mine = await ours(pathOf('distances.npy'), 'lspia', (graph, data) =>
      graph.add(nodes.lspia, { inputs: { grid: data } }),
    );
    compare('LSPIA, 128³', 'NumPy', mine, peer('lspia'), 1e-4);
  },
  async slice() {
    await writeDataFile(pathOf('layers.npy'), layersOf(slices, grid.shape));
    const mine = await ours(pathOf('g.spline'), 'slice', (graph, field) =>
      graph.add(nodes.slice, { inputs: { field, c: level(graph) } }),
    );
    compare(
      `Slice, ${slices.areas.length} layers`,
      'find_contours',
      mine,
      peer(
        'contours',
        c,
        dx * dy,
        slices.areas.reduce((a, b) => a + b),
      ),
      1e-3,
    );
  },
  async mesh() {
    const extend = (graph, field) =>
      graph.add(nodes.measure, { inputs: graph.add(nodes.mesh, { inputs: { field, c: level(graph) } }) });
    const mine = await ours(pathOf('samples.npy'), 'mesh', extend);
    const [{ euler }, { volume }] = porosheet('run', pathOf('stage.json'), '--no-cache')
      .result.nodes.slice(-2)
      .map(({ facts }) => facts);
    // The two cut cells into triangles differently, so the volumes agree to the promised 1%, and the topology exactly.
    compare('Mesh, 200³', 'marching_cubes', mine, peer('mesh', c, volume, euler), 0.01);
  },
  persistence: () => persistence('200³', 'samples'),
  async noise() {
    await writeDataFile(pathOf('noise.npy'), gridFrom([128, 128, 128], seededRandom(1)));
    await persistence('white noise 128³', 'noise');
  },
  async electrode() {
    const electrode = findElectrode();
    if (!electrode) return;
    await writeDataFile(pathOf('electrode.npy'), (await readDataFile(electrode)).value);
    await persistence('electrode 256³', 'electrode');
  },
  whole() {
    const mine = repeat(RUNS, () => {
      rmSync(pathOf('cache'), { recursive: true, force: true });
      return porosheet('thicken', GYROID, '--volume', '0.6', '--cache-dir', pathOf('cache'), '--out', pathOf('g.slc'));
    });
    const theirs = peer('whole', GYROID);
    // The oracle prints four digits, and knows only the cell construction.
    const { result } = porosheet('thicken', GYROID, '--no-cache', '--set', 'persistence.construction=cell');
    const difference = Math.max(
      ...['pores', 'cMin', 'cMax1', 'cMax2'].map((name) => Math.abs(result[name] / theirs.result[name] - 1)),
    );
    compare('Whole job, cold process', 'oracle.py', mine, { ...theirs, difference }, 5e-4);
  },
};

printMachine();
printHeader('Stage', 'Porosheet', 'Peer', 'Ratio', 'Difference');
try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(STAGES)) {
    if (!Object.hasOwn(STAGES, name))
      throw new Error(`There is no stage "${name}". Choose from: ${Object.keys(STAGES).join(', ')}.`);
    await STAGES[name]();
  }
} finally {
  await engine.close();
}
