import { parseFormula } from '../../kernels/formula/parse.ts';
import { isSheet } from '../../kernels/geometry/meaning.ts';
import { formulaTerm } from '../../kernels/implicit/formulas.ts';
import { grows } from '../../kernels/implicit/terms.ts';
import { gradedGrid, gradedTerm } from '../../kernels/modelling/grade.ts';
import { finished, followedTerm } from '../../kernels/modelling/operand.ts';
import { settled } from '../../kernels/modelling/settle.ts';
import { gridOf } from '../../kernels/spline/sample.ts';
import { part } from '../../kernels/support/progress.ts';
import { defineNode, optionalPort, port } from '../../runtime/node.ts';
import { param } from '../../runtime/params.ts';
import { FIELD_KINDS, fieldIn, reported, samplesParam, SOLID_FACTS, solidInputs } from '../solid-ports.ts';

export const grade = defineNode({
  type: 'grade',
  version: 1,
  title: 'Grade Thickness',
  category: 'Field',
  help: 'Makes the wall vary in space: it becomes about 2c times a factor. A solid is graded at its own wall. A field is divided by the factor, so one c still describes the whole part and Persistence can check it. A lattice is graded across the shape that it goes on to fill.',
  inputs: {
    solid: solidInputs.solid,
    field: { ...solidInputs.field, help: 'Or a lattice or another field, whose wall is chosen later.' },
    by: optionalPort([...FIELD_KINDS, 'solid'], 'A field or a solid for the factor to follow, as f and t.'),
  },
  outputs: {
    solid: {
      ...optionalPort(['solid'], 'The graded part, when a solid is linked.'),
      absence: 'What it grades has no wall yet. Link its "grid" to Fill, or to Solid with a c.',
    },
    grid: { ...port(['grid'], 'The field over the factor.'), standIn: 'implicit' as const },
  },
  params: {
    factor: param.text({
      label: 'Factor',
      default: '1 + 0.5*w',
      check: (text) => parseFormula(text, true),
      help: 'A positive formula. u, v and w run from 0 to 1 across the surface\'s bounding box; x, y and z are in mm. f is the value of what is linked to "by", and t the same from 0 to 1.',
    }),
    size: samplesParam,
  },
  facts: { factors: { label: 'Least and greatest factor' }, ...SOLID_FACTS },
  memory: ({ size }) => 12 * size ** 3,
  run(inputs, { factor, size }, context) {
    const [{ solid }, given, settling] = [inputs, fieldIn(inputs), part(context.progress, 0.3, 1)];
    const by = formulaTerm(factor, inputs.by && followedTerm(inputs.by, () => context.progress(0)));
    const { field, factors } =
      given.kind === 'implicit'
        ? gradedTerm(given, by)
        : gradedGrid(gridOf(given, size, part(context.progress, 0, 0.1)), by, part(context.progress, 0.1, 0.3));
    context.report({ factors });
    if (!solid) return { solid, grid: field };
    if (!isSheet(given) || (given.kind === 'implicit' && !grows(given.body)))
      context.warn(
        'Only the wall 2c is graded, and a shape, a scan or a network is solid without one. Grade a sheet or struts.',
      );
    const graded =
      field.kind === 'grid'
        ? settled({ ...solid, field }, settling, solid.tidying)
        : finished(field, solid.c, settling, solid);
    return { solid: reported(graded, context), grid: field };
  },
});
