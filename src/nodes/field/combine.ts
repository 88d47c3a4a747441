import { formulaTerm } from '../../kernels/implicit/formulas.ts';
import { combined } from '../../kernels/modelling/combine.ts';
import { followedTerm, operandOf } from '../../kernels/modelling/operand.ts';
import { defineNode, optionalPort, port } from '../../runtime/node.ts';
import { param, type ParamValues } from '../../runtime/params.ts';
import { reported, SOLID_FACTS } from '../solid-ports.ts';

const FIELDS = ['implicit', 'grid', 'spline', 'solid'] as const;
const SHARES = { x: 'u', y: 'v', z: 'w' };
const when = ({ operation }: ParamValues): boolean => operation === 'blend';

export const combine = defineNode({
  type: 'combine',
  version: 1,
  title: 'Combine',
  category: 'Field',
  help: 'Joins two solids or fields, keeps what they share, takes one from the other, or passes from one into the other. Solids and shapes stay as they are. Lattices and distances that have no wall yet grow with the same c.',
  inputs: {
    a: port(FIELDS, 'A solid, a lattice or any other field.', 'solid'),
    b: port(FIELDS, 'Another.'),
    by: optionalPort(
      FIELDS,
      'A field or a solid for a blend to follow, from its least value to its greatest, in place of an axis.',
    ),
  },
  outputs: {
    solid: {
      ...optionalPort(['solid'], 'The two as one solid, once their walls are chosen.'),
      absence: 'A lattice or a field in it has no wall yet. Link its "field" to Fill, or to Solid with a c.',
    },
    field: port(['implicit'], 'The two as one field, whose wall can still be chosen.'),
  },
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
  facts: SOLID_FACTS,
  run({ a, b, by }, { operation, axis, at, width, wall }, context) {
    const pulse = () => context.progress(0);
    if (by && operation !== 'blend') context.warn('Only a blend follows "by", so that link has no effect.');
    const weight = by ? formulaTerm('t', followedTerm(by, pulse)) : formulaTerm(SHARES[axis]);
    const how =
      operation === 'blend'
        ? { op: operation, by: weight, from: at - width / 2, to: at + width / 2 }
        : { op: operation };
    const level = wall === null ? null : wall / 2;
    const { field, solid } = combined(operandOf(a, pulse), operandOf(b, pulse), how, level, context.progress);
    return { solid: reported(solid, context), field };
  },
});
