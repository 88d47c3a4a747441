import { diagonalOf } from '../../kernels/geometry/lattice.ts';
import { deviationsBetween } from '../../kernels/measures/hausdorff.ts';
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
  run({ mesh, reference }, _, context) {
    const { out, back, box } = deviationsBetween(mesh, reference, context.warn, context.progress);
    const distance = Math.max(out.greatest, back.greatest);
    const facts = {
      hausdorff: distance,
      hausdorffRatio: distance / diagonalOf(box),
      meanDistance: (out.mean * out.area + back.mean * back.area) / (out.area + back.area),
    };
    context.report(facts);
    return {
      mesh: { ...out.mesh, scalar: { name: 'Distance', unit: 'mm', values: out.values } },
      table: rowOf(FACTS, facts),
    };
  },
});
