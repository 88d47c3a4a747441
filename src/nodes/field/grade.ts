import { graded } from '../../kernels/fields/grade.ts';
import { parseFormula } from '../../kernels/formula/parse.ts';
import { gridOf } from '../../kernels/spline/sample.ts';
import { part } from '../../kernels/support/progress.ts';
import { defineNode, port } from '../../runtime/node.ts';
import { param } from '../../runtime/params.ts';
import { fieldPort } from '../common-params.ts';
import { samplesParam } from './samples-param.ts';

export const grade = defineNode({
  type: 'grade',
  version: 1,
  title: 'Grade Thickness',
  category: 'Field',
  help: 'Makes the wall vary in space: it becomes about 2c times a factor. The field is divided by the factor, so one c still describes the whole part and Persistence can check it. Slice this output, not the field before it.',
  inputs: { field: fieldPort },
  outputs: { grid: port(['grid'], 'The field over the factor.') },
  params: {
    factor: param.text({
      label: 'Factor',
      default: '1 + 0.5*w',
      check: parseFormula,
      help: "A positive formula. u, v and w run from 0 to 1 across the surface's bounding box; x, y and z are in mm.",
    }),
    size: samplesParam,
  },
  facts: { factors: { label: 'Least and greatest factor' } },
  memory: ({ size }) => 12 * size ** 3,
  run({ field }, { factor, size }, context) {
    const sampled = gridOf(field, size, part(context.progress, 0, 0.3));
    const { grid, factors } = graded(sampled, parseFormula(factor), part(context.progress, 0.3, 1));
    context.report({ factors });
    return { grid };
  },
});
