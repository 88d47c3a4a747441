import { asImplicit, combined } from '../../kernels/fields/combine.ts';
import { defineNode, port } from '../../runtime/node.ts';
import { param, type ParamValues } from '../../runtime/params.ts';

const FIELDS = ['implicit', 'grid', 'spline'] as const;
const when = ({ operation }: ParamValues): boolean => operation === 'blend';

export const combine = defineNode({
  type: 'combine',
  version: 1,
  title: 'Combine',
  category: 'Field',
  help: 'Joins two fields, keeps what they share, takes one from the other, or passes from one into the other. Lattices and distances grow with the same c; shapes keep their size.',
  inputs: { a: port(FIELDS, 'A lattice, a shape or any other field.'), b: port(FIELDS, 'Another.') },
  outputs: { field: port(['implicit'], 'The two as one field.') },
  params: {
    operation: param.choice({
      label: 'Operation',
      default: 'union',
      options: { union: 'Union', intersection: 'Intersection', difference: 'a less b', blend: 'Blend a into b' },
      help: 'In a blend, two sheets or two networks change smoothly into one another. Any other pair overlaps across it.',
    }),
    axis: param.choice({
      label: 'Along',
      default: 'z',
      options: { x: 'x', y: 'y', z: 'z' },
      when,
      help: 'The axis along which a passes into b.',
    }),
    at: param.number({
      label: 'At',
      default: 0.5,
      min: 0,
      max: 1,
      when,
      help: "The middle of the blend, as a share of the part's side.",
    }),
    width: param.number({
      label: 'Over',
      default: 0.25,
      min: 0.001,
      max: 2,
      when,
      help: "Its length, as a share of the part's side. It should span a cell or more.",
    }),
    wall: param.optionalNumber({
      label: 'Wall of b',
      min: -1e9,
      max: 1e9,
      unit: 'mm',
      unset: 'grows with c',
      advanced: true,
      help: 'Holds b at this wall, 2c. A lattice that is taken away needs one.',
    }),
  },
  run({ a, b }, { operation, axis, at, width, wall }, context) {
    const how =
      operation === 'blend'
        ? { op: operation, axis: 'xyz'.indexOf(axis), from: at - width / 2, to: at + width / 2 }
        : { op: operation };
    return {
      field: combined(
        asImplicit(a, context.progress),
        asImplicit(b, context.progress),
        how,
        wall === null ? null : wall / 2,
      ),
    };
  },
});
