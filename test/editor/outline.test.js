import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Outline } from '../../src/editor/viewers/pipeline/outline.ts';
import { example } from '../support/graphs.js';

test("the overview shows the wall that is chosen last, Optimize c's and not Fill's, in any order of the nodes", () => {
  const plug = example('tested-plug.json');
  for (const nodes of [plug.nodes, plug.nodes.toReversed()]) {
    assert.equal(new Outline({ ...plug, nodes }).pipelineThrough().level, 'optimize.c');
  }
});
