// Every maker of a solid × every operation × every consumer, against a count on the exported STL.
// The registry says which nodes those are, so a new one fails here until it has its place.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { InputError } from '../../src/kernels/support/errors.ts';
import { registry } from '../../src/nodes/registry.ts';
import { linkProblem } from '../../src/runtime/graph/links.ts';
import { cube, level } from '../support/design.js';
import { gridFrom } from '../support/fields.js';
import { exported, runNode } from '../support/nodes.js';
import { censusOfMesh, chordBehind, censusOfStl } from '../support/stl-census.js';

const solidPorts = (ports) => Object.keys(ports).filter((name) => ports[name].kinds.includes('solid'));
const run = (type, inputs, params) => runNode(registry.get(type), inputs, params);
const solidOf = async (...call) => (await run(...call)).solid;
const stepsOf = ({ shape, box }) => shape.map((count, axis) => (box.max[axis] - box.min[axis]) / (count - 1));

function assertNear(found, wanted, share, what) {
  assert.ok(Math.abs(found - wanted) <= share * Math.abs(wanted), `${what} is ${found}, and by the STL ${wanted}`);
}

const wave = (x, y, z) => Math.sin(x) * Math.cos(y) + Math.sin(y) * Math.cos(z) + Math.sin(z) * Math.cos(x);
const [{ lattice: gyroid }, { lattice: struts }] = [
  await run('lattice', {}, { cell: 3 }),
  await run('lattice', {}, { type: 'cubic' }),
];
const { grid: sheet } = await run('level-set', {}, { cellsX: 1, cellsY: 1, cellsZ: 1, size: 4, samples: 28 });
const scan = gridFrom([24, 24, 24], (x, y, z) => Math.round(128 + 60 * wave(2 * x + 1, 2 * y, 2 * z)), cube(2));
const rod = await solidOf('shape', {}, { shape: 'cylinder', width: 1, height: 6, centreX: 0.6, centreY: 0.3 });
const ball = await solidOf('shape', {}, { shape: 'sphere', width: 3.5, centreX: 0.7, centreZ: 0.4 });

/** Each is some 4 mm across, about the origin. */
const MAKERS = {
  'fill: a cylinder of gyroid': () => run('fill', { lattice: gyroid }, { width: 4, height: 4, porosity: 0.6 }),
  'shape: a box': () => run('shape', {}, { shape: 'box', width: 4, depth: 3, height: 3.5 }),
  'solid: a sheet': async () => {
    const box = cube(2);
    return run('solid', {
      field: { ...sheet, box, provenance: { ...sheet.provenance, surfaceBox: box } },
      c: level(0.3),
    });
  },
  'solid: a scan': () => run('solid', { field: { ...scan, material: 'high' }, c: level(135) }),
};

const OPERATIONS = {
  'as it is': undefined,
  'combine: with a ball': (a) => run('combine', { a, b: ball }, { operation: 'union' }),
  'combine: within a ball': (b) => run('combine', { a: ball, b }, { operation: 'intersection' }),
  'combine: less a rod': (a) => run('combine', { a, b: rod }, { operation: 'difference' }),
  'combine: into a ball': (a) => run('combine', { a, b: ball }, { operation: 'blend', axis: 'x' }),
  'grade: along z': (solid) => run('grade', { solid }, { factor: '1 + 0.5*w' }),
  'tidy: to one piece': (solid) => run('tidy', { solid }),
  'hold-topology: with a least pore': (solid) => run('hold-topology', { solid }, { leastPore: 0.4, colour: false }),
  'transform: askew': (solid) => run('transform', { solid }, { scale: 0.9, turnZ: 25, turnX: 90, moveY: 1 }),
  'fill: as the shape': (shape) => run('fill', { lattice: struts, shape }, { shape: 'linked', thickness: 1.4 }),
  'fill: as the lattice': (lattice) => run('fill', { lattice }, { shape: 'sphere', width: 3, porosity: 0.5 }),
};

const VOXELS = { size: 20, flatFaces: false, boundary: 'finite', axis: 'z' };

/** The voxels fill the outline, or the box of a solid that has none. */
function assertPorosity(found, { solid, truth }) {
  const whole = solid.field.provenance?.shapeVolume ?? truth.size.reduce((a, b) => a * b);
  const wanted = 1 - truth.volume / whole;
  assert.ok(Math.abs(found - wanted) < 0.06, `the voxels are ${found} porous, and the STL ${wanted}`);
}

function assertSize(size, { solid, truth }, steps = 1) {
  const slack = steps * Math.max(...stepsOf(solid.field));
  assert.ok(
    size.every((side, axis) => Math.abs(side - truth.size[axis]) <= slack),
    `${size} for ${truth.size}`,
  );
}

const solving = (type, params) => async (cell) =>
  assertPorosity((await run(type, { solid: cell.solid }, { ...VOXELS, ...params })).facts.voxelPorosity, cell);

const CONSUMERS = {
  async mesh(cell) {
    const { facts, mesh } = await run('mesh', { solid: cell.solid });
    const [pieces, loops, cavities] = cell.truth.betti;
    assert.deepEqual(
      [facts.euler, mesh.triangles.length],
      [2 * (pieces + cavities - loops), cell.truth.mesh.triangles.length],
    );
    assertSize(facts.size, cell, 1e-4);
  },
  async simplify({ solid, truth }) {
    const own = censusOfStl(await exported((await run('simplify', { mesh: solid }, { tolerance: 0.03 })).mesh));
    assert.deepEqual(own.betti, truth.betti);
    assertNear(own.volume, truth.volume, 0.01, 'the volume');
  },
  async export({ solid, truth }) {
    const header = (await exported(solid, 'part.ply')).toString('latin1', 0, 300);
    assert.match(
      header,
      new RegExp(`vertex ${truth.mesh.positions.length / 3}\\n[^]*face ${truth.mesh.triangles.length / 3}\\n`),
    );
  },
  async slice(cell) {
    const { facts, slices } = await run('slice', { solid: cell.solid }, { resolution: 80 });
    assertNear(facts.volume, cell.truth.volume, 0.02, 'the volume');
    assertSize(facts.size, cell);
    assert.deepEqual(slices.betti, cell.truth.betti);
  },
  async measure({ solid, truth }) {
    const { facts } = await run('measure', { mesh: solid });
    assertNear(facts.volume, truth.volume, 0.01, 'the volume');
    assertNear(facts.area, truth.area, 1e-4, 'the area');
  },
  async hausdorff({ solid, truth }) {
    assert.ok((await run('hausdorff', { mesh: solid, reference: truth.mesh })).facts.hausdorff < 1e-5);
  },
  async wall({ solid, truth }) {
    const { mesh, warnings } = await run('wall', { solid });
    assert.deepEqual(censusOfMesh(mesh).betti, truth.betti);
    // The wall is measured along the normal of its middle, and a ray goes along that of its surface.
    const measured = [...mesh.scalar.values.keys()].filter((vertex) => mesh.scalar.values[vertex] > 0);
    const ratios = Array.from({ length: 15 }, (_, i) => measured[Math.floor(((i + 0.5) * measured.length) / 15)])
      .map((vertex) => mesh.scalar.values[vertex] / chordBehind(mesh, vertex))
      .sort((a, b) => a - b);
    const isScant = warnings.some((warning) => warning.includes('of the surface is a wall'));
    if (isScant) assert.ok(measured.length < 0.2 * mesh.scalar.values.length);
    else assertNear(ratios[7], 1, 0.15, 'the median wall over the chord');
  },
  async throats({ solid, truth }) {
    const { facts } = await run('throats', { solid });
    assert.equal(facts.poresOpen, truth.betti[1]);
    if (facts.poresOpen > 0) assert.ok(facts.throatLeast > 0 && facts.throatGreatest < Math.max(...truth.size));
  },
  async sample({ solid, truth }) {
    const { grid } = await run('sample', { spline: solid });
    const { mesh } = await run('mesh', { field: grid, c: level(solid.c) });
    assertNear(censusOfMesh(mesh).volume, truth.volume, 0.1, 'the volume');
  },
  stiffness: solving('stiffness', { pictures: false }),
  conductivity: solving('conductivity'),
  diffusivity: solving('diffusivity'),
  permeability: solving('permeability', { pictures: false }),
  async 'hex-mesh'(cell) {
    const { phases, steps, area, shape } = (await run('hex-mesh', { solid: cell.solid }, VOXELS)).mesh.specimen;
    const filled = phases.filter((phase) => phase === 1).length * steps[0] * steps[1];
    assertPorosity(1 - filled / (area * shape[2]), cell);
  },
  async 'property-curves'(cell) {
    const { c } = cell.solid;
    const params = { ...VOXELS, of: 'conductivity', rows: 2, from: c, to: c + 0.05 };
    const { curves } = await run('property-curves', { solid: cell.solid }, params);
    assertPorosity(curves.columns.at(-1).values[0], cell);
  },
  async 'wall-curve'({ solid }) {
    const [, mean, least] = (await run('wall-curve', { solid })).table.columns.map(({ values }) => values);
    assert.ok(mean.every((wall, row) => wall >= least[row] && !(wall < mean[row - 1])));
  },
};

/** The cells that have no answer, with the reason that they must give. */
const REFUSALS = [
  [/^shape.*(hold-topology|as the lattice)/, /plain shape/],
  [/^shape(?!.*as the shape).*(property|wall)-curve/, /plain shape/],
];

/** Blocks, struts and a scan's network may have no place that is a wall. */
const lacksWall = (name, { message }) =>
  /^(shape|solid: a scan|.*as the shape).*, wall/.test(name) && message.startsWith('There is no wall to measure');

async function agreesOrRefuses(name, work) {
  const reason = REFUSALS.find(([cells]) => cells.test(name))?.[1];
  if (reason) return assert.rejects(work, (error) => error instanceof InputError && reason.test(error.message), name);
  return work().catch((error) => {
    if (!lacksWall(name, error)) throw new Error(`${name}: ${error.message}`, { cause: error });
  });
}

test('the matrix has every node that makes or takes a solid', () => {
  const typesWhere = (fits) => new Set([...registry.values()].filter(fits).map(({ type }) => type));
  const typesIn = (...lists) =>
    new Set(lists.flatMap(Object.keys).flatMap((name) => /^([\w-]+)(:|$)/.exec(name)?.[1] ?? []));
  const [takes, makes] = ['inputs', 'outputs'].map((side) => (type) => solidPorts(type[side]).length > 0);
  assert.deepEqual(typesIn(MAKERS, OPERATIONS), typesWhere(makes));
  assert.deepEqual(
    typesIn(OPERATIONS),
    typesWhere((type) => takes(type) && makes(type)),
  );
  // Optimize c takes a solid only to solve it at other walls, as Properties against c does.
  assert.deepEqual(
    typesIn(CONSUMERS).add('optimize'),
    typesWhere((type) => takes(type) && !makes(type)),
  );
  for (const type of registry.values()) assert.ok(solidPorts(type.outputs).length <= 1, type.type);
});

test('any other input refuses a solid when it is wired, and says what it takes', () => {
  for (const { type, inputs } of registry.values()) {
    const graph = {
      nodes: [
        { id: 'a', type: 'shape' },
        { id: 'b', type },
      ],
      links: [],
    };
    for (const name of Object.keys(inputs)) {
      const problem = linkProblem(graph, registry, { from: 'a.solid', to: `b.${name}` });
      if (solidPorts(inputs).includes(name)) assert.equal(problem, null);
      else assert.match(problem, /gives a solid, but the second takes \w+/);
    }
  }
});

for (const [maker, make] of Object.entries(MAKERS)) {
  let made;
  for (const [operation, operate] of Object.entries(OPERATIONS)) {
    test(`${maker}, ${operation}`, async () => {
      made ??= await make();
      const result = operate ? await agreesOrRefuses(`${maker}, ${operation}`, () => operate(made.solid)) : made;
      if (!result) return;
      const { solid } = result;
      const cell = { solid, truth: censusOfStl(await exported(solid)) };
      assert.deepEqual([solid.betti, result.facts.betti ?? solid.betti], [cell.truth.betti, cell.truth.betti]);
      assertNear(result.facts.volume ?? solid.volume, cell.truth.volume, 0.01, 'the volume');
      assertSize(
        solid.bounds.max.map((end, axis) => end - solid.bounds.min[axis]),
        cell,
      );
      const faults = [];
      for (const [consumer, check] of Object.entries(CONSUMERS)) {
        await agreesOrRefuses(`${maker}, ${operation}, ${consumer}`, () => check(cell)).catch((error) =>
          faults.push(error.message),
        );
      }
      assert.deepEqual(faults, []);
    });
  }
}
