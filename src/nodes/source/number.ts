import { defineNode, port } from '../../runtime/node.ts';
import { param } from '../../runtime/params.ts';

export const number = defineNode({
  type: 'number',
  version: 1,
  title: 'Number',
  category: 'Source',
  help: 'A constant: one value for several number parameters, or a level c to slice or mesh at without checking it against a range.',
  inputs: {},
  outputs: { value: port(['number'], 'The number.') },
  params: {
    value: param.number({
      label: 'Value',
      role: 'value',
      default: 0.5,
      min: -1e15,
      max: 1e15,
      help: 'As a level c it is in mm, and half the wall.',
    }),
  },
  run: (_, { value }) => ({ value: { kind: 'number', value } }),
});
