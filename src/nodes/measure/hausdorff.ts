import { boundsOf, diagonalOf } from '../../kernels/geometry/lattice.ts';
import { trianglesFor } from '../../kernels/geometry/parts.ts';
import { deviationOf } from '../../kernels/measures/hausdorff.ts';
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
  inputs: { mesh: port(['mesh'], 'The sheet to judge.'), reference: port(['mesh'], 'The sheet to judge it by.') },
  outputs: {
    mesh: port(['mesh'], 'The judged sheet, coloured by its distance from the reference.'),
    table: port(['table'], 'The figures, as one row.'),
  },
  params: {},
  facts: FACTS,
  run(inputs, _, context) {
    const [mesh, reference] = [inputs.mesh, inputs.reference].map((given) =>
      trianglesFor('Hausdorff Distance', given, context.warn),
    );
    const out = deviationOf(mesh, reference, part(context.progress, 0, 0.5));
    const back = deviationOf(reference, mesh, part(context.progress, 0.5, 1));
    const distance = Math.max(out.greatest, back.greatest);
    const facts = {
      hausdorff: distance,
      hausdorffRatio: distance / diagonalOf(boundsOf(reference.positions)),
      meanDistance: (out.mean * out.area + back.mean * back.area) / (out.area + back.area),
    };
    context.report(facts);
    return {
      mesh: { ...mesh, scalar: { name: 'Distance', unit: 'mm', values: out.values } },
      table: rowOf(FACTS, facts),
    };
  },
});
