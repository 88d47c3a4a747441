import { expect } from 'chai';
import { TrackedExecutor } from '../../src/editor/reactive/tracked-executor.ts';
import '../../src/editor/viewers/viewers.ts';
import * as nodes from '../../src/nodes/all.ts';
import { registry } from '../../src/nodes/registry.ts';
import { Cache } from '../../src/runtime/executor/cache/cache.ts';
import { runInline } from '../../src/runtime/executor/job.ts';
import { GraphBuilder } from '../../src/runtime/graph/builder.ts';
import { withOffer } from '../../src/runtime/graph/offers.ts';
import { buttonIn, colourAt, cubeGrid, deep, mount, pause, pixelsOf, slide, textOf, until } from '../support/views.js';

/** A slab at the least x, and a small cube that floats off to one side. */
const FIELD = cubeGrid(21, (x, y, z) =>
  Math.min(x + 0.7, Math.max(Math.abs(x - 0.5), Math.abs(y - 0.6), Math.abs(z - 0.4)) - 0.2),
);

describe('Print Check', () => {
  it('shows a finding on its own pixels when it is clicked, and applies a remedy', async () => {
    const builder = new GraphBuilder();
    const c = builder.add(nodes.number, { params: { value: 0.001 } }).value;
    const { grid } = builder.add(nodes.sample);
    const { slices } = builder.add(nodes.slice, { inputs: { field: grid, c }, params: { layer: 0.1, resolution: 21 } });
    const screen = { printer: 'custom', pixelsX: 200, pixelsY: 200, screenX: 2.5, screenY: 2.5 };
    builder.add(nodes.exportFile, { inputs: { data: slices }, params: { file: 'a.zip', up: 'x', ...screen } });
    const given = { ...nodes.sample, inputs: {}, run: () => ({ grid: FIELD }) };
    const executor = new TrackedExecutor(new Map(registry).set('sample', given), {
      cache: new Cache(),
      runner: runInline,
    });
    const graph = builder.build();
    executor.setGraph(graph);
    await executor.run();
    const viewers = await mount('ps-viewers', { executor, graph, tab: 'Slices' }, 680, 500);
    viewers.addEventListener('remedy', ({ detail }) => {
      executor.setGraph((viewers.graph = withOffer(graph, detail.node, detail)));
      void executor.run();
    });

    (await until(() => deep(viewers, '.finding'))).click();
    await pause();
    const view = deep(viewers, 'ps-slices');
    const besideMark = () => {
      const image = pixelsOf(deep(view, 'canvas'));
      return [20, 0.45 * image.height].map((aside) => colourAt(image, image.width / 2 + aside, image.height / 2)[3]);
    };
    expect([deep(view, 'input').ariaValueText, besideMark()]).to.deep.equal(['14 of 17', [255, 0]]);
    await slide(deep(view, 'input'), 13);
    expect(besideMark()).to.deep.equal([0, 0]);

    buttonIn(view, 'Remove islands').click();
    await until(() => /0 islands.*With 1 island removed/.test(textOf(deep(view, 'aside'))));
    await slide(deep(view, 'input'), 14);
    expect(besideMark()).to.deep.equal([0, 0]);
  });
});
