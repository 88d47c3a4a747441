import assert from 'node:assert/strict';
import { test } from 'node:test';
import { withParam } from '../../src/editor/edits/nodes.ts';
import { withSharedParam } from '../../src/editor/edits/sharing.ts';
import { withoutFlags } from '../../src/editor/edits/wording.ts';
import { figureCharts, figuresOf, remarksOn } from '../../src/editor/viewers/comparing/figures.ts';
import { figure } from '../../src/kernels/support/text.ts';
import { bettiText } from '../../src/kernels/verdict/findings.ts';
import { registry } from '../../src/nodes/registry.ts';
import { upstreamOf } from '../../src/runtime/graph/graph.ts';
import { withOffer } from '../../src/runtime/graph/offers.ts';
import { listing } from '../support/graphs.js';
import { overview, PART, SHEET, wired } from '../support/overview.js';

const sheet = (nodes = {}, links = SHEET.links) =>
  wired({ ...SHEET.nodes, ...nodes }, 'tpms.surface>dudf.surface', links);
const part = (nodes = {}, links = 'fill.solid>slice.solid') => wired({ ...PART.nodes, ...nodes }, PART.links, links);
const factsOf = ({ executor }, id) => executor.state(id).report.facts;
const about = ({ warnings }, pattern) => warnings.filter((text) => pattern.test(text));

/** A hollow ball, and a small one beside it. */
const balls = (tidy, links) =>
  wired(
    {
      shape: { shape: 'sphere', width: 10 },
      shape2: { shape: 'sphere', width: 3 },
      transform: { moveX: 2 },
      transform2: { moveZ: 8 },
      combine: { operation: 'difference' },
      combine2: {},
      ...(tidy && { tidy }),
      export: { file: 'balls.stl' },
    },
    'shape2.solid>transform.solid shape2.solid>transform2.solid shape.solid>combine.a transform.solid>combine.b',
    'combine.solid>combine2.a transform2.solid>combine2.b',
    links ?? 'combine2.solid>tidy.solid tidy.solid>export.data',
  );

test('loose pieces and cavities are told of once, with a place and a remedy, until they are gone', async () => {
  const loose = await overview(balls(null, 'combine2.solid>export.data'));
  assert.equal(loose.warnings.length, 2);
  const { place, label } = loose.offers.get(about(loose, /1 sealed cavity/)[0]);
  const { bounds } = await loose.executor.read('transform.solid');
  assert.ok(place.every((at, axis) => Math.abs(at - (bounds.min[axis] + bounds.max[axis]) / 2) < 1.5));
  assert.equal(label, 'Insert Tidy Solid');
  assert.deepEqual((await overview(balls({}))).warnings, []);
  assert.deepEqual((await overview(balls({ fillCavities: false }))).warnings, about(loose, /cavity/));
});

test('a sheet that is tidied is one piece, wired by its solid or by its field and c', async () => {
  const thin = { optimize: { thickness: 0.45 } };
  const before = await overview(sheet(thin));
  assert.equal(about(before, /separate pieces/).length, 1);
  const tidying = SHEET.links.replace(
    'lspia.spline>slice.field',
    'sample.grid>tidy.field optimize.c>tidy.c tidy.grid>slice.field',
  );
  for (const links of [
    tidying,
    tidying.replace('tidy.grid>slice.field optimize.c>slice.c', 'tidy.solid>slice.solid'),
  ]) {
    const after = await overview(sheet({ ...thin, tidy: {} }, links));
    assert.deepEqual(about(after, /separate pieces/), []);
    assert.equal(after.said.Part.value, bettiText(factsOf(after, 'tidy').betti));
    assert.equal(after.subject.pipeline.slices, 'slice.slices');
  }
});

test('a mesh that is scaled on its way to the file has its wall and its volume scaled', async () => {
  const meshed = (maker) => `${maker}.solid>mesh.solid mesh.mesh>transform.surface transform.surface>export.data`;
  const way = (transform) => ({ mesh: {}, transform, export: { file: 'part.stl' } });
  const fill = { ...PART.nodes.fill, thickness: 0.5 };
  const wallAfter = async (transform) =>
    (await overview(wired({ lattice: {}, fill, ...way(transform) }, 'lattice.lattice>fill.lattice', meshed('fill'))))
      .said['Chosen wall'].value;
  assert.equal(await wallAfter({ turnZ: 30, stretchX: -1 }), '0.5 mm');
  assert.equal(await wallAfter({ scale: 3 }), '1.5 mm');
  assert.equal(await wallAfter({ stretchZ: 0.5 }), '0.25 mm to 0.5 mm');
  const shape = { shape: 'box', width: 2, depth: 2, height: 2 };
  const { said } = await overview(wired({ shape, ...way({ scale: 2, stretchX: 3 }) }, meshed('shape')));
  assert.ok(Math.abs(Number.parseFloat(said.Volume.value) - 192) < 1, said.Volume.value);
});

test('a held wall is headlined as thick as it is made', async () => {
  const thin = sheet({ optimize: { thickness: 0.15 } });
  const held = await overview(withOffer(thin, 'optimize', { set: {}, insert: { type: 'hold-topology' } }, registry));
  const [, made] = /all of it was made (.* mm) thick/.exec(held.warnings.join());
  assert.equal(held.said['Chosen wall'].value, made);
});

test('the warnings of every file of the part stand with it, without flags, whatever is selected', async () => {
  const small = part({ export2: { file: 'a.sl1' } }, 'fill.solid>slice.solid slice.slices>export2.data');
  for (const selected of [undefined, 'lattice']) {
    const shown = await overview(small, selected);
    const { warnings } = shown.executor.state('export2').report;
    assert.ok(warnings.some((text) => text.includes('--set')));
    assert.deepEqual(shown.warnings.slice(-warnings.length), warnings);
    assert.deepEqual(remarksOn(shown.context, { last: ['slice'] }).warnings, shown.warnings.map(withoutFlags));
    assert.doesNotMatch(warnings.map(withoutFlags).join(), /--|\(\)/);
  }
  assert.equal(withoutFlags('To thin it, use --solid, or set Distance.'), 'To thin it, set Distance.');
});

test('a part that was scaled after its range was read is described by its own figures', async () => {
  const shown = await overview(
    part({ transform: { scale: 2 } }, 'fill.solid>transform.solid transform.solid>slice.solid'),
  );
  assert.deepEqual(Object.keys(shown.said), ['Size', 'Volume', 'Topology']);
  assert.equal(shown.said.Volume.value, `${figure(factsOf(shown, 'transform').volume)} mm³`);
});

test('a wall that no file has is not called chosen, and can be made the one that is written', async () => {
  const graph = part(
    { fill: { ...PART.nodes.fill, width: 7 }, optimize: { thickness: 0.6 } },
    'fill.solid>slice.solid fill.range>optimize.range',
  );
  const written = await overview(graph);
  assert.equal(written.said['Chosen wall'].value, `${figure(factsOf(written, 'fill').thickness, 3)} mm`);
  const { pores } = written.subject.topology;
  assert.equal(
    written.said['Narrowest pore'].note,
    `of ${factsOf(written, 'fill').pores} pores, ${pores} of them inner`,
  );
  const { said, otherFile } = await overview(graph, 'optimize');
  assert.deepEqual(
    [said['Chosen wall'], said['Wall on show'].value, otherFile.name],
    [undefined, '0.6 mm', 'sheet.slc'],
  );
  const rewired = await overview(otherFile.rewired);
  assert.deepEqual(
    [rewired.said['Chosen wall'].value, (await rewired.executor.read('slice.slices')).c],
    ['0.6 mm', 0.3],
  );
});

test('the material is set once, one that differs is warned of, and the properties stand with the part', async () => {
  const solving = { material: 'titanium', size: 12 };
  const graph = part(
    {
      optimize: { ...solving, modulus: 20 },
      stiffness: { ...solving, axis: 'z', pictures: false },
      'hex-mesh': solving,
      diffusivity: { size: 12, axis: 'z' },
    },
    'fill.range>optimize.range fill.solid>optimize.field ' +
      ['slice', 'stiffness', 'hex-mesh', 'diffusivity']
        .map((id) => `fill.solid>${id}.solid optimize.c>${id}.c`)
        .join(' '),
  );
  const shown = await overview(graph);
  const { tortuosityZ } = factsOf(shown, 'diffusivity');
  assert.equal(shown.said['Modulus reached'].value, `${figure(factsOf(shown, 'optimize').modulus, 3)} GPa`);
  assert.deepEqual([shown.said.Tortuosity.value, shown.said.Tortuosity.note], [figure(tortuosityZ, 3), 'along z']);
  assert.deepEqual([...(await shown.executor.read('diffusivity.tortuosity')).columns[2].values], [tortuosityZ]);
  assert.deepEqual(about(shown, /was chosen for/), []);

  const peek = withParam(graph, registry, 'stiffness', 'material', 'peek');
  assert.match(about(await overview(peek), /was chosen for/).join(), /^[^.]*Titanium.*Stiffness takes PEEK/);
  const { nodes } = withSharedParam(graph, peek, registry, 'stiffness', 'material').graph;
  assert.deepEqual(
    nodes.flatMap(({ params }) => params.material ?? []),
    ['peek', 'peek', 'peek'],
  );
});

test('a comparison of grid sizes puts c and the wall first, in its table and its plot', async () => {
  const { context } = await overview(listing(sheet(), 'dudf.size', [24, 20]));
  const cases = ['slice', 'slice@20'].map((id) => ({
    nodes: context.outline.inOrder(upstreamOf(context.outline.graph, id)),
    last: [id],
  }));
  const [figures, axis] = [figuresOf(context, { cases }), { name: 'Grid size', values: Float64Array.of(24, 20) }];
  assert.deepEqual(
    figures.slice(0, 2).map(({ name }) => name),
    ['c', 'Wall (2c)'],
  );
  assert.equal([...figureCharts([axis], figures, axis).keys()][0], 'c');
});
