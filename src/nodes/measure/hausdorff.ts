import { boundsOf, diagonalOf } from '../../kernels/geometry/lattice.ts';
import { trianglesFor } from '../../kernels/geometry/parts.ts';
import { deviationInBlocks, deviationOf } from '../../kernels/measures/hausdorff.ts';
import { meshOf } from '../../kernels/modelling/mesh.ts';
import { part } from '../../kernels/support/progress.ts';
import { defineNode, port } from '../../runtime/node.ts';
import { rowOf } from './row.ts';

const FACTS = {
  hausdorff: { label: 'Hausdorff distance', unit: 'mm' },
  hausdorffRatio: { label: 'Hausdorff over the diagonal' },
  meanDistance: { label: 'Mean distance', unit: 'mm' },
};

export const hausdorff = defineNode({
  type: 'hausdorff',
  version: 2,
  title: 'Hausdorff Distance',
  category: 'Measure',
  help: "How far two sheets differ: the farthest that a point of either lies from the other, in mm and over the diagonal of the reference's bounding box.",
  inputs: {
    mesh: port(['mesh', 'solid'], 'The sheet to judge.', 'solid'),
    reference: port(['mesh', 'solid'], 'The sheet to judge it by.'),
  },
  outputs: {
    mesh: port(['mesh'], 'The judged sheet, coloured by its distance from the reference.'),
    table: port(['table'], 'The figures, as one row.'),
  },
  params: {},
  facts: FACTS,
  run(inputs, _, context) {
    const [judged, reference] = [inputs.mesh, inputs.reference]
      .map((given) => meshOf(given, context.warn, () => context.progress(0)))
      .map((own) => (own.kind === 'mesh' ? trianglesFor('Hausdorff Distance', own, context.warn) : own));
    const [out, back] = [
      [judged, reference],
      [reference, judged],
    ].map(([from, to], i) => {
      const progress = part(context.progress, i / 2, (i + 1) / 2);
      if (from.kind === 'mesh' && to.kind === 'mesh') return { ...deviationOf(from, to, progress), mesh: from };
      const [first, second] = i === 0 ? [inputs.mesh, inputs.reference] : [inputs.reference, inputs.mesh];
      return deviationInBlocks(first, second, i === 0 ? context.warn : () => {}, progress);
    });
    const distance = Math.max(out.greatest, back.greatest);
    const facts = {
      hausdorff: distance,
      hausdorffRatio:
        distance / diagonalOf(reference.kind === 'mesh' ? boundsOf(reference.positions) : reference.bounds),
      meanDistance: (out.mean * out.area + back.mean * back.area) / (out.area + back.area),
    };
    context.report(facts);
    return {
      mesh: { ...out.mesh, scalar: { name: 'Distance', unit: 'mm', values: out.values } },
      table: rowOf(FACTS, facts),
    };
  },
});
