import { expect } from 'chai';
import { html, render } from 'lit';
import { kept } from '../../src/editor/reactive/kept.ts';
import { holdDrawing } from '../../src/editor/reactive/pacing.ts';
import { TrackedExecutor } from '../../src/editor/reactive/tracked-executor.ts';
import { follow, only, tracked } from '../../src/editor/reactive/tracked.ts';
import { Watcher } from '../../src/editor/reactive/watcher.ts';
import { Cache } from '../../src/runtime/executor/cache/cache.ts';
import { runInline } from '../../src/runtime/executor/job.ts';
import { EMPTY_GRAPH } from '../../src/runtime/graph/graph.ts';
import { defineNode, registryOf } from '../../src/runtime/node.ts';
import { param } from '../../src/runtime/params.ts';
import { pause, until } from '../support/views.js';

customElements.define(
  'test-watcher',
  class extends Watcher {
    render() {
      this.drawn.push(this.read());
    }
  },
);

/** An element on the page that notes what `read` gives at each drawing. */
async function watching(read) {
  const element = document.body.appendChild(Object.assign(document.createElement('test-watcher'), { read, drawn: [] }));
  await element.updateComplete;
  return element;
}

function stateOf(fields) {
  const state = {};
  for (const name of Object.keys(fields)) tracked(state, name);
  return Object.assign(state, fields);
}

/** Makes each change, and lets the page draw after it. */
async function change(state, ...changes) {
  for (const fields of changes) await pause(Object.assign(state, fields));
}

describe('redrawing', () => {
  it('follows what the last drawing read, and nothing else', async () => {
    const state = stateOf({ side: 'a', a: 1, b: 10 });
    const { drawn } = await watching(() => state[state.side]);
    await change(state, { b: 11 }, { a: 1 }, { a: 2 }, { side: 'b', b: 12 }, { a: 3 }, { b: 13 });
    expect(drawn).to.deep.equal([1, 2, 12, 13]);
  });

  it('can depend on a part alone', async () => {
    const state = stateOf({ ids: [] });
    const { drawn } = await watching(() => only(() => state.ids.includes('a')));
    await change(state, { ids: ['b'] }, { ids: ['a'] }, { ids: ['a', 'b'] }, { ids: [] });
    expect(drawn).to.deep.equal([false, true, false]);
  });

  it('stops off the page, and catches up when put back', async () => {
    const state = stateOf({ a: 1 });
    const element = await watching(() => state.a);
    element.remove();
    await change(state, { a: 2 }, { a: 3 });
    await document.body.appendChild(element).updateComplete;
    await change(state, { a: 4 });
    expect(element.drawn).to.deep.equal([1, 3, 4]);
  });

  it('waits while it is held, though a follower hears at once', async () => {
    const [state, heard] = [stateOf({ a: 1 }), []];
    const element = await watching(() => state.a);
    follow(
      () => state.a,
      (a) => heard.push(a),
    );
    holdDrawing();
    state.a = 2;
    await new Promise((resolve) => setTimeout(resolve));
    state.a = 3;
    await element.updateComplete;
    expect({ heard, drawn: element.drawn }).to.deep.equal({ heard: [1, 2, 3], drawn: [1, 3] });
  });

  it('makes a kept result again only for other arguments', () => {
    const [page, made] = [document.createElement('div'), []];
    const make = ({ values }) => made.push(values.get('x')[1]);
    for (const last of [NaN, NaN, 2, 2, 3])
      render(html`${kept(make, { values: new Map([['x', Float64Array.of(1, last)]]) })}`, page);
    expect(made).to.deep.equal([NaN, 2, 3]);
  });
});

describe('a tracked executor', () => {
  /** Its nodes run until the test ends them. */
  function slowExecutor() {
    const running = [];
    const slow = defineNode({
      type: 'slow',
      version: 1,
      inputs: {},
      outputs: {},
      params: { n: param.integer({ label: 'N', default: 0, min: 0, max: 9 }) },
      run: (_, { n }, { progress }) => new Promise((resolve) => (running[n] = { progress, end: () => resolve({}) })),
    });
    const executor = new TrackedExecutor(registryOf([slow]), { cache: new Cache(), runner: runInline });
    const nodesOf = (values) => Object.entries(values).map(([id, n]) => ({ id, type: 'slow', params: { n } }));
    return { executor, running, set: (values) => executor.setGraph({ ...EMPTY_GRAPH, nodes: nodesOf(values) }) };
  }

  it("tells of one node's progress only those who asked for that", async () => {
    const { executor, running, set } = slowExecutor();
    set({ a: 0, b: 1 });
    void executor.run();
    await until(() => running[0] && running[1]);
    const reads = [
      () => executor.progressOf('a'),
      () => executor.progressOf('b'),
      () => executor.state('a').status,
      () => executor.isBusy,
    ];
    const views = await Promise.all(reads.map(watching));
    const counts = () => views.map(({ drawn }) => drawn.length);
    running[0].progress(0.5);
    await until(() => views[0].drawn.includes(0.5));
    expect(counts()).to.deep.equal([2, 1, 1, 1]);
    running[0].end();
    await until(() => views[2].drawn.includes('computed'));
    expect(counts()).to.deep.equal([3, 1, 2, 1]);
    running[1].end();
    await until(() => views[3].drawn.includes(false));
  });

  it('corrects a reader that saw a passing state', async () => {
    const { executor, set } = slowExecutor();
    set({ a: 0 });
    const { key } = executor.state('a');
    set({ a: 1 });
    const { drawn } = await watching(() => executor.state('a').key);
    set({ a: 0 });
    await until(() => drawn.length > 1);
    expect(drawn.map((seen) => seen === key)).to.deep.equal([false, true]);
  });
});
