// Random edits, as the editor makes them. POROSHEET_SEEDS tries more than the usual few.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { outcomesOf } from '../../src/cli/running/outcomes.ts';
import { runnable } from '../../src/cli/running/run-graph.ts';
import { adopted } from '../../src/editor/edits/adopting.ts';
import { withList } from '../../src/editor/edits/comparing.ts';
import { duplicate } from '../../src/editor/edits/copying.ts';
import { withoutDataSettings } from '../../src/editor/edits/data-settings.ts';
import { fold } from '../../src/editor/edits/grouping.ts';
import { History } from '../../src/editor/edits/history.ts';
import { addNode, toggleBypass, withParam } from '../../src/editor/edits/nodes.ts';
import { connect, socketsFitting } from '../../src/editor/edits/wiring.ts';
import { historyOf, stepsOf } from '../../src/editor/keeping/undo.ts';
import { InputError } from '../../src/kernels/support/errors.ts';
import { figure } from '../../src/kernels/support/text.ts';
import { bettiText } from '../../src/kernels/verdict/findings.ts';
import { registry } from '../../src/nodes/registry.ts';
import { fileRefOf } from '../../src/runtime/documents/files.ts';
import { parseGraph, serializeGraph } from '../../src/runtime/documents/graph-file.ts';
import { factText } from '../../src/runtime/fact-text.ts';
import { feedOf, nodeOf, upstreamOf } from '../../src/runtime/graph/graph.ts';
import { flatten } from '../../src/runtime/graph/groups/flatten.ts';
import { pruned } from '../../src/runtime/graph/groups/prune.ts';
import { restructured } from '../../src/runtime/graph/groups/restructure.ts';
import { typesOf } from '../../src/runtime/graph/groups/types.ts';
import { withOffer } from '../../src/runtime/graph/offers.ts';
import { exported, runNode } from '../support/nodes.js';
import { dataFiles, overview, PART, ran, SHEET, wired } from '../support/overview.js';

const { tpms, ...CHAIN } = SHEET.nodes;
const LISTS = { volume: [0.3, 0.35], porosity: [0.6, 0.7], resolution: [32, 36] };

async function cloud(surface) {
  const { surface: points } = await runNode(registry.get('tpms'), {}, { ...tpms, surface });
  const bytes = new Uint8Array(await exported(points, 'cloud.ply'));
  const ref = await fileRefOf(`${surface}.ply`, bytes);
  dataFiles.set(ref.hash, bytes);
  return [ref];
}

const pick = (list, n) => list[n % list.length];
const some = ({ nodes }, n) =>
  new Set(
    nodes
      .slice(n % nodes.length)
      .slice(0, 1 + ((n >> 6) % 4))
      .map(({ id }) => id),
  );

const EDITS = {
  link(graph, n) {
    const types = typesOf(graph, registry);
    const inputs = graph.nodes.flatMap(({ id, type }) =>
      Object.keys(types.get(type).inputs).map((name) => `${id}.${name}`),
    );
    const to = pick(inputs.slice(-8), n);
    const from = to && pick(socketsFitting(graph, types, { socket: to, side: 'inputs' }), n >> 4);
    return from ? connect(graph, registry, { from, to }) : graph;
  },
  insert(graph, n) {
    const { id } = flatten(graph).nodes.findLast(({ type }) => type === 'slice') ?? { id: '' };
    return withOffer(
      graph,
      id,
      { set: {}, insert: { type: pick(['tidy', 'hold-topology', 'optimize'], n) } },
      registry,
    );
  },
  add: (graph, n) => addNode(graph, registry.get(pick(['optimize', 'transform'], n)), [0, 0]).graph,
  bypass: (graph, n) => toggleBypass(graph, new Set([pick(graph.nodes.slice(-2), n).id])),
  fold: (graph, n) => restructured(graph, [], (level) => fold(level, registry, some(level, n), 'Group').graph),
  duplicate: (graph, n) => duplicate(graph, some(graph, n)).graph,
  list(graph, n) {
    const namesOf = (type) => Object.keys(typesOf(graph, registry).get(type).params).filter((name) => name in LISTS);
    const [id, name] =
      pick(
        graph.nodes.flatMap(({ id, type }) => namesOf(type).map((own) => [id, own])),
        n,
      ) ?? [];
    return id ? withList(graph, registry, id, name, LISTS[name]) : graph;
  },
  drop(graph, n, clouds) {
    const [reader, next] = [flatten(graph).nodes.find(({ type }) => type === 'load'), pick(clouds, n)];
    if (!reader) return graph;
    const set = withParam(withoutDataSettings(graph, registry, reader.id).graph, registry, reader.id, 'file', next);
    return adopted(set, registry, reader.params.file, next, []);
  },
};

/** The Overview against `porosheet run` on the saved graph, and against the layers that it would write. */
async function checkOverview(graph) {
  const { said, subject, warnings, writers, context } = await overview(graph);
  const flat = runnable(parseGraph(serializeGraph(graph), registry), registry);
  const executor = await ran(flat);
  const outcomes = outcomesOf(executor, flat);
  const isOfLayers = (id) => executor.state(id).report && feedOf(flat, `${id}.data`).endsWith('.slices');
  const written = context.outline.expansion.shown.nodes.filter(({ id, type }) => type === 'export' && isOfLayers(id));
  if (written.length > 0) assert.notDeepEqual(writers, []);
  for (const writer of writers.filter(isOfLayers)) {
    const layers = await executor.read(feedOf(flat, `${writer}.data`));
    const before = [...upstreamOf(flat, writer)].map((id) => outcomes.find((one) => one.id === id));
    const { filmWall } = before.find(({ facts }) => facts.thickness === 2 * layers.c)?.facts ?? {};
    assert.equal(subject.chosen, layers.c);
    const wall = said['Chosen wall'] ?? said['Chosen change'];
    if (wall) assert.equal(wall.value, `${figure(filmWall ?? 2 * layers.c, 3)} mm`);
    else
      assert.equal(said.Volume.value, `${figure(before.slice(2).find(({ facts }) => facts.volume).facts.volume)} mm³`);
    if (said.Part && layers.betti) assert.equal(said.Part.value, bettiText(layers.betti));
    const { size } = outcomes.find(({ id }) => id === nodeOf(feedOf(flat, `${writer}.data`))).facts;
    if (said.Part && writer === writers[0]) assert.equal(said.Part.note, factText(size, { unit: 'mm' }));
    for (const text of before.slice(0, 2).flatMap((one) => one.warnings)) assert.ok(warnings.includes(text), text);
    for (const text of warnings)
      assert.ok(
        outcomes.some((one) => one.warnings.includes(text)),
        text,
      );
  }
}

test("after random edits the Overview's figures are the command line's, and undo restores each graph exactly", async () => {
  const clouds = [await cloud('P'), await cloud('G')];
  const starts = [
    wired({ load: { file: clouds[0] }, ...CHAIN }, 'load.data>dudf.surface', SHEET.links),
    wired(PART.nodes, PART.links, 'fill.solid>slice.solid'),
    wired(PART.nodes, PART.links, 'fill.field>slice.field fill.c>slice.c'),
  ];
  const step = fc.tuple(fc.constantFrom(...Object.keys(EDITS), 'link', 'undo', 'reload'), fc.noBias(fc.nat(4095)));
  const steps = fc.array(step, { minLength: 1, maxLength: 12, size: 'max' });
  const property = fc.asyncProperty(fc.nat(starts.length - 1), steps, async (start, chosen) => {
    let history = new History(starts[start]);
    const texts = [serializeGraph(history.present)];
    const undo = () => {
      history.step(-1);
      if (texts.length > 1) texts.pop();
      assert.equal(serializeGraph(history.present), texts.at(-1));
    };
    for (const [name, n] of chosen) {
      if (name === 'reload') history = historyOf({ text: serializeGraph(history.present), ...stepsOf(history) });
      else if (name === 'undo') undo();
      else {
        try {
          const graph = pruned(EDITS[name](history.present, n, clouds));
          parseGraph(serializeGraph(graph), registry);
          history.push(graph);
          texts.push(serializeGraph(graph));
        } catch (error) {
          // The editor refuses such an edit, and changes nothing.
          if (!(error instanceof InputError)) throw error;
        }
      }
    }
    await checkOverview(history.present);
    while (texts.length > 1) undo();
  });
  await fc.assert(property, { seed: 22, numRuns: Number(process.env.POROSHEET_SEEDS ?? 100) });
});
