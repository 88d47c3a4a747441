// Small nodes for testing the runtime, in Node and in the browser.

import { Cache } from '../../src/runtime/executor/cache/cache.ts';
import { Executor } from '../../src/runtime/executor/executor.ts';
import { runInline } from '../../src/runtime/executor/job.ts';
import { GraphBuilder } from '../../src/runtime/graph/builder.ts';
import { defineNode, port, registryOf } from '../../src/runtime/node.ts';
import { param } from '../../src/runtime/params.ts';

const toy = (declaration) =>
  defineNode({
    version: 1,
    title: declaration.type,
    category: 'Source',
    help: '',
    inputs: { points: port(['points'], '') },
    outputs: { points: port(['points'], '') },
    params: { value: param.number({ label: 'Value', help: '', default: 1, min: 0, max: 100 }) },
    ...declaration,
  });

export const source = toy({
  type: 'source',
  inputs: {},
  run: (_, { value }) => ({ points: { kind: 'points', positions: Float64Array.of(value, 0, 0) } }),
});

/** Changes its input in place, as a careless node would. It fails for 13. */
export const add = toy({
  type: 'add',
  run({ points }, { value }, context) {
    if (value === 13) throw new Error('Unlucky.');
    points.positions[0] += value;
    context.report({ sum: points.positions[0] });
    return { points };
  },
  file: {
    name: () => 'sum.bin',
    *chunks(_, { value }) {
      for (let i = 0; i < value; i++) yield Uint8Array.of(i);
    },
  },
});

export const count = toy({
  type: 'count',
  outputs: { count: port(['number'], '') },
  run: () => ({ count: { kind: 'number', value: 1 } }),
});

/** Never ends. With value 1 it calls `progress`, and so can be stopped. */
export const spin = toy({
  type: 'spin',
  run(_, { value }, context) {
    for (;;) if (value === 1) context.progress(0.5);
  },
});

export const toyRegistry = registryOf([source, add, count, spin]);

/** source → a → b, with the value of each. */
export function chain(first = 1, a = 2, b = 3, middle = add) {
  const graph = new GraphBuilder();
  const start = graph.add(source, { params: { value: first } });
  graph.add(add, {
    id: 'b',
    inputs: graph.add(middle, { id: 'a', inputs: start, params: { value: a } }),
    params: { value: b },
  });
  return graph.build();
}

export function toyExecutor({
  runner = runInline,
  cache = new Cache(),
  registry = toyRegistry,
  files = async () => undefined,
} = {}) {
  const calls = [];
  const recording = (type, job, hooks) => {
    calls.push(`${type.type} ${job.params.value}`);
    return runner(type, job, hooks);
  };
  const executor = new Executor(registry, { cache, runner: recording, files });
  const statuses = () => ['source', 'a', 'b'].map((id) => executor.state(id).status).join(' ');
  const run = async (graph) => {
    executor.setGraph(graph);
    await executor.run();
    await cache.flush();
    return statuses();
  };
  return { executor, calls, run, statuses };
}

export function untilRunning(executor, id, leastProgress = 0) {
  return new Promise((resolve) => {
    const stop = executor.subscribe(() => {
      if (executor.state(id).progress >= leastProgress) resolve(stop());
    });
  });
}
