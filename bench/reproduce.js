// The paper's four tables for D, G and P, from the TPMS node: `npm run reproduce`. Cells read "ours (the paper's)".

import { Engine, GraphBuilder, nodes } from '../dist/index.js';
import { splineChunks } from '../src/formats/spline-file.ts';
import { lengthOf } from '../src/formats/writers/content.ts';
import { longestSide } from '../src/kernels/geometry/lattice.ts';
import { meshSheet } from '../src/kernels/meshing/mesh.ts';
import { sliceSheet } from '../src/kernels/slicing/slice.ts';
import { volumeRatioAt } from '../src/kernels/solid/growth.ts';
import { gridOf } from '../src/kernels/spline/sample.ts';
import { figure } from '../src/kernels/support/text.ts';
import { faultsAt } from '../src/kernels/verdict/faults.ts';
import { median, megabytes, printHeader, printMachine, printRow, secondsText } from './measure.js';
import { areaOf, sliceMesh } from './mesh-slicer.js';

// From tables 1 to 4 of Yan and Lin. A slicing row is layers, STL megabytes, seconds through a mesh, seconds directly.
const PAPER = {
  D: {
    points: 73481,
    fit: [44, '1.92e-5', '20.95 s'],
    limits: [0.00929, 0.0226, 0.0258],
    beta: [5.661, 1, 1, 0.998, 0, 0],
    c: 0.021,
    volume: 75,
    100: [74, 97.6, 304.18, 3.74],
    200: [148, 390, 1351.74, 29.08],
  },
  G: {
    points: 73176,
    fit: [41, '1.83e-5', '19.92 s'],
    limits: [0.00867, 0.0326, 0.0339],
    beta: [6.171, 1, 1, 0.998, 0, 0],
    c: 0.02,
    volume: 60,
    100: [73, 92.2, 125.84, 3.7],
    200: [148, 373, 561.48, 30.01],
  },
  P: {
    points: 73601,
    fit: [32, '1.17e-5', '18.32 s'],
    limits: [0.0072, 0.0343, 0.0413],
    beta: [2.681, 1, 1, 0.953, 0, 0],
    c: 0.022,
    volume: 50,
    100: [74, 76.3, 138.07, 3.52],
    200: [148, 302, 583.01, 26.81],
  },
};

async function modelOf(engine, name) {
  const graph = new GraphBuilder();
  const cloud = graph.add(nodes.tpms, {
    params: { surface: name, cellsX: 6, cellsY: 6, cellsZ: 6, size: 1, points: PAPER[name].points },
  });
  const { spline } = graph.add(nodes.lspia, { inputs: graph.add(nodes.dudf, { inputs: cloud }) });
  const diagram = graph.add(nodes.persistence, {
    inputs: graph.add(nodes.sample, { inputs: { spline } }),
    params: { construction: 'cell' },
  });
  const { range } = graph.add(nodes.cluster, { inputs: diagram, params: { rule: 'paper' } });
  graph.add(nodes.cluster, { id: 'verified', inputs: diagram });
  const outcomes = await engine.run(graph.build());
  return { name, paper: PAPER[name], outcomes, spline: await engine.read(spline), range: await engine.read(range) };
}

function timed(work) {
  const times = [];
  let result;
  for (let run = 0; run < 3; run++) {
    const start = performance.now();
    result = work();
    times.push((performance.now() - start) / 1000);
  }
  return { result, seconds: median(times) };
}

function slicingRow({ name, paper, spline, range }, resolution) {
  const direct = timed(() =>
    sliceSheet(
      { field: spline, c: paper.c, construction: 'cell', resolution },
      longestSide(spline.box) / (resolution - 1),
    ),
  );
  const meshed = timed(() => {
    const mesh = meshSheet(gridOf(spline, resolution), paper.c, 'cell');
    return { triangles: mesh.triangles.length / 3, layers: sliceMesh(mesh, direct.result) };
  });
  const sum = (values) => values.reduce((a, b) => a + b);
  const difference = sum(meshed.result.layers.flat().map(areaOf)) / sum(direct.result.areas) - 1;
  const ours = [
    direct.result.areas.length,
    megabytes(84 + 50 * meshed.result.triangles),
    secondsText(meshed.seconds),
    secondsText(direct.seconds),
  ];
  const volume = `${Math.round(100 * volumeRatioAt(range.diagram, paper.c))}% (${paper.volume}%)`;
  return [name, paper.c, volume, resolution, ...beside(ours, paper[resolution]), `${(100 * difference).toFixed(1)}%`];
}

const beside = (ours, theirs) => ours.map((value, i) => `${value} (${theirs[i]})`);
const engine = new Engine();
const models = [];
for (const name of Object.keys(PAPER)) models.push(await modelOf(engine, name));
await engine.close();

printMachine();
printHeader('Fit', 'Points', 'Iterations', 'Mean error', 'Time', 'Spline file');
for (const { name, paper, outcomes, spline } of models) {
  const { facts, ms } = outcomes.lspia;
  const ours = [facts.iterations, facts.fitError.toExponential(2), secondsText(ms / 1000)];
  printRow(name, figure(paper.points), ...beside(ours, paper.fit), `${megabytes(lengthOf(splineChunks(spline)))} (20)`);
}

printHeader('Thresholds', 'cMin', 'cMax1', 'cMax2', 'Pinholes left at cMin', 'Verified cMin', 'Verified pores');
for (const { name, paper, outcomes } of models) {
  const [{ cMin, cMax1, cMax2, pinholesLeft }, verified] = [outcomes.cluster.facts, outcomes.verified.facts];
  printRow(
    name,
    ...beside(
      [cMin, cMax1, cMax2].map((c) => figure(c, 3)),
      paper.limits,
    ),
    pinholesLeft,
    figure(verified.cMin, 3),
    figure(verified.pores),
  );
}

printHeader('β̄', 'Most below cMin', 'cMin', 'Between', 'cMax1', 'cMax2', 'Above');
for (const { name, paper, range } of models) {
  const { cMin, cMax1, cMax2 } = range;
  const below = Array.from({ length: 100 }, (_, i) => (i * cMin) / 100);
  const peak = below.reduce((a, b) => (faultsAt(range, b).betaBar > faultsAt(range, a).betaBar ? b : a));
  const levels = [peak, cMin, (cMin + cMax1) / 2, cMax1, cMax2, 1.1 * cMax2];
  printRow(
    name,
    ...beside(
      levels.map((c) => figure(faultsAt(range, c).betaBar)),
      paper.beta,
    ),
  );
}

printHeader(
  'Slicing',
  'c',
  'Volume ratio',
  'Resolution',
  'Layers',
  'STL',
  'Through a mesh',
  'Direct',
  'Areas differ by',
);
for (const model of models) for (const resolution of [100, 200]) printRow(...slicingRow(model, resolution));
