import { sidesOf } from '../../kernels/geometry/lattice.ts';
import { defineNode, optionalPort, port } from '../../runtime/node.ts';
import { param } from '../../runtime/params.ts';
import { axisParams, axisValues } from '../axis-params.ts';
import { shapeFrom, shapeParams } from './shape-params.ts';

export const shape = defineNode({
  type: 'shape',
  version: 1,
  title: 'Shape',
  category: 'Source',
  help: 'A box, a cylinder, a sphere or a closed mesh as a field, for Combine. It keeps its size at every c.',
  inputs: { shape: optionalPort(['mesh'], 'A closed mesh, when Shape is Linked.') },
  outputs: { shape: port(['implicit'], 'The signed distance to the shape.') },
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
  facts: { size: { label: 'Size', unit: 'mm' } },
  run(inputs, params, context) {
    const field = shapeFrom(params, inputs.shape, axisValues(params, 'centre'), context, 'shape');
    context.report({ size: sidesOf(field.frame) });
    return { shape: field };
  },
});
