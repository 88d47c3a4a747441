import assert from 'node:assert/strict';
import { test } from 'node:test';
import { node } from './app.js';
import { graphOf, linksIn, open, paramsIn, smallGraph } from './fixtures.js';

test('a target that is out of reach offers Hold Topology, which meets it as one step of undo', async (t) => {
  const app = await open(t, smallGraph());
  await app.settled();
  const before = linksIn(await app.graph());
  await app.set('optimize', 'volume', '0.83');
  await app.text('ul[aria-label="Warnings"]', /out of reach/);
  await app.text(`${node('optimize')} > .warnings`);
  await app.button('Hold the topology', 'ul[aria-label="Warnings"]');
  await app.status('hold-topology', 'computed');
  await app.settled();
  const links = linksIn(await app.graph());
  assert.ok(links.includes('hold-topology.grid slice.field') && links.includes('hold-topology.c slice.c'));
  assert.deepEqual(await app.read(`${node('optimize')} > .warnings`), []);
  await app.text('section.summary > dd', /8(2\.9|3\.[01])% solid/);
  await app.text('section.summary > dd', /all open, by changing/);
  await app.press('Control+z');
  await app.status('optimize', 'cached');
  assert.deepEqual(linksIn(await app.graph()), before);
});

test("a filled part's islands are listed in the slice view, and a button props them", async (t) => {
  const screen = { printer: 'custom', pixelsX: 200, pixelsY: 200, screenX: 10, screenY: 10 };
  const nodes = [
    { id: 'lattice', type: 'lattice', params: { cell: 3 } },
    { id: 'fill', type: 'fill', params: { shape: 'sphere', width: 6 } },
    { id: 'slice', type: 'slice', params: { layer: 0.1 } },
    { id: 'export', type: 'export', params: { file: 'ball.zip', ...screen } },
  ];
  const links = ['lattice.lattice fill.lattice', 'fill.field slice.field', 'fill.c slice.c', 'slice.slices export.data']
    .map((link) => link.split(' '))
    .map(([from, to]) => ({ from, to }));
  const app = await open(t, graphOf('Ball', nodes, links));
  await app.settled();
  await app.button('Slices', 'ps-viewers');
  await app.text('aside[aria-label="Print Check"]', /[1-9]\d* islands?/);
  await app.button('Prop islands', 'aside[aria-label="Print Check"]');
  await app.text('aside[aria-label="Print Check"]', /With \d+ props?/);
  assert.equal(paramsIn(await app.graph(), 'export').islands, 'prop');
});
