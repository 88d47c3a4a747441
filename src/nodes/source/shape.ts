import { sidesOf } from '../../kernels/geometry/lattice.ts';
import { finished } from '../../kernels/modelling/operand.ts';
import { defineNode, optionalPort, port } from '../../runtime/node.ts';
import { param } from '../../runtime/params.ts';
import { axisParams, axisValues } from '../axis-params.ts';
import { SOLID_FACTS, solidOutput } from '../solid-ports.ts';
import { shapeFrom, shapeParams } from './shape-params.ts';

export const shape = defineNode({
  type: 'shape',
  version: 1,
  title: 'Shape',
  category: 'Source',
  help: 'A box, a cylinder, a sphere or a closed mesh as a solid, to fill or to combine. It keeps its size at every c.',
  inputs: { shape: optionalPort(['mesh'], 'A closed mesh, when Shape is Linked.') },
  outputs: {
    solid: solidOutput('The shape.'),
    shape: { ...port(['implicit'], 'The signed distance to it.'), isSuperseded: true },
  },
  params: {
    ...shapeParams,
    ...axisParams('centre', (axis) =>
      param.number({
        label: `Centre ${axis}`,
        default: 0,
        min: -1e9,
        max: 1e9,
        unit: 'mm',
        advanced: true,
        when: (params) => params.shape !== 'linked',
        help: `The ${axis} of the shape's centre.`,
      }),
    ),
  },
  facts: { size: SOLID_FACTS.size },
  run(inputs, params, context) {
    const field = shapeFrom<never>(params, inputs.shape, axisValues(params, 'centre'), context, 'shape');
    context.report({ size: sidesOf(field.frame) });
    return { solid: finished(field, 0, () => context.progress(1)), shape: field };
  },
});
