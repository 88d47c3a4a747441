// What every node must do, so that a new one is tested as soon as it is listed in all.ts. The matrix of solids is apart.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { InputError } from '../../src/kernels/support/errors.ts';
import * as nodes from '../../src/nodes/all.ts';
import { registry } from '../../src/nodes/registry.ts';
import { copyOf } from '../../src/runtime/executor/arrays.ts';
import { ALL_KINDS } from '../../src/runtime/kinds.ts';
import { isNeeded } from '../../src/runtime/node.ts';
import { paramProblem } from '../../src/runtime/params.ts';
import { cells } from '../support/design.js';
import { runNode } from '../support/nodes.js';

const SMALL = { size: 24, samples: 24, resolution: 24, count: 500, rows: 2, width: 4, depth: 4, height: 4 };
/** For those that can do nothing as they come. */
const SETTINGS = {
  load: { file: [{ name: 'a.xyz', hash: 'a', size: 18 }] },
  'direct-fit': { size: 8 },
  tpms: cells(1),
  'level-set': cells(1),
};
const FILES = { a: new TextEncoder().encode('0 0 0\n1 0 0\n0 1 1\n') };

/** With its defaults, but for those that make it slow. */
function run(type, inputs, params) {
  const small = Object.entries(SMALL).filter(
    ([name, value]) =>
      type.params[name] &&
      (type.params[name].default ?? Infinity) > value &&
      type !== nodes.load &&
      !paramProblem(name, type.params[name], value),
  );
  return runNode(type, copyOf(inputs), { ...Object.fromEntries(small), ...SETTINGS[type.type], ...params }, FILES);
}

/** A small value of each kind, all of one sheet. */
async function specimens() {
  const { surface } = await run(nodes.tpms, {}, { ...cells(1), output: 'mesh', resolution: 12 });
  const { spline, convergence } = await run(nodes.lspia, { grid: (await run(nodes.dudf, { surface })).grid });
  const { grid } = await run(nodes.sample, { spline });
  const { diagram } = await run(nodes.persistence, { grid });
  const { range } = await run(nodes.cluster, { diagram });
  const { c } = await run(nodes.optimize, { range });
  const { slices } = await run(nodes.slice, { field: grid, c });
  const { lattice } = await run(nodes.lattice, {});
  const { solid } = await run(nodes.solid, { field: grid, c });
  const points = { kind: 'points', positions: surface.positions };
  const values = [surface, points, spline, convergence, grid, diagram, range, c, slices, lattice, solid];
  return Object.fromEntries(values.map((value) => [value.kind, value]));
}

const values = await specimens();

/** The inputs that it needs: each kind of each in turn, with the others at their first. */
function* inputsFor(type) {
  const needed = Object.entries(type.inputs).filter(([, port]) => isNeeded(port, () => false) || port.role === 'level');
  const first = Object.fromEntries(needed.map(([name, { kinds }]) => [name, values[kinds[0]]]));
  yield first;
  for (const [name, { kinds }] of needed) for (const kind of kinds.slice(1)) yield { ...first, [name]: values[kind] };
}

test('there is a specimen of every kind', () => assert.deepEqual(new Set(Object.keys(values)), new Set(ALL_KINDS)));

test('every parameter takes its own default', () => {
  for (const { params } of registry.values())
    for (const [name, declared] of Object.entries(params))
      assert.equal(paramProblem(name, declared, declared.default), null);
});

for (const type of registry.values()) {
  test(`${type.title} runs, and takes each kind that it declares or says why not`, async () => {
    const refusals = [];
    const choices = [...inputsFor(type)];
    for (const inputs of choices) await run(type, inputs).catch((error) => refusals.push(error));
    for (const error of refusals) if (!(error instanceof InputError) || refusals.length === choices.length) throw error;
  });
}
