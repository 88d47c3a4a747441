// The same equation, in the solid and in the pores.

import { porosityOf } from '../../kernels/physics/study.ts';
import { defineNode, type ParamValuesOf, port } from '../../runtime/node.ts';
import { param } from '../../runtime/params.ts';
import type { SolidInputs } from '../solid-ports.ts';
import { axesOf, axesParam, sampleInputs, sampleParams, solverMemory } from './params.ts';
import { alongAxes, axisFacts, convergencePort, matrixTable, runStudy, STUDY_FACTS } from './studying.ts';

const SCHEME_FACT = { scheme: { label: 'Scheme' } };

const alike = {
  version: 1,
  category: 'Measure',
  inputs: sampleInputs,
  outputs: { matrix: port(['table'], 'The 3 × 3 matrix, relative to the bulk.'), convergence: convergencePort },
  params: {
    axis: axesParam,
    ...sampleParams,
    scheme: param.choice({
      label: 'Scheme',
      default: 'auto',
      options: { auto: 'Automatic', hexahedra: 'Hexahedra', volumes: 'Finite volumes' },
      advanced: true,
      help: 'Hexahedra come nearer to a smooth shape, and are taken for a field or a cell. Seven-point finite volumes give less, and are taken for a finite scan, as is the custom there.',
    }),
  },
  memory: solverMemory,
} as const;

function testOf(
  property: 'conductivity' | 'diffusivity',
  { solid, c }: SolidInputs,
  { axis, scheme, boundary }: ParamValuesOf<typeof alike.params>,
) {
  const usual = c || solid?.field.provenance || boundary === 'periodic' ? 'hexahedra' : 'volumes';
  return { property, axes: axesOf(axis), scheme: scheme === 'auto' ? usual : scheme } as const;
}

export const conductivity = defineNode({
  ...alike,
  type: 'conductivity',
  title: 'Conductivity',
  help: "How well the solid conducts heat or current with its pores empty, as a share of the dense material's conductivity.",
  facts: { ...axisFacts('conductivity', 'Conductivity'), ...SCHEME_FACT, ...STUDY_FACTS },
  run(inputs, params, context) {
    const test = testOf('conductivity', inputs, params);
    const { study, convergence } = runStudy(inputs, params, test, context);
    context.report({ ...alongAxes('conductivity', study, study.along), scheme: test.scheme });
    return { matrix: matrixTable(study), convergence };
  },
});

export const diffusivity = defineNode({
  ...alike,
  type: 'diffusivity',
  title: 'Diffusivity',
  help: "How well the pores let a solute diffuse, as a share of the open fluid's diffusivity. The tortuosity factor is the porosity over that.",
  outputs: { ...alike.outputs, tortuosity: port(['table'], 'The diffusivity and the tortuosity along each axis.') },
  facts: {
    ...axisFacts('diffusivity', 'Diffusivity'),
    ...axisFacts('tortuosity', 'Tortuosity'),
    ...SCHEME_FACT,
    ...STUDY_FACTS,
  },
  run(inputs, params, context) {
    const test = testOf('diffusivity', inputs, params);
    const { study, convergence } = runStudy(inputs, params, test, context);
    const tortuosities = study.along.map((value) => (value > 0 ? porosityOf(study) / value : null));
    context.report({
      ...alongAxes('diffusivity', study, study.along),
      ...alongAxes('tortuosity', study, tortuosities),
      scheme: test.scheme,
    });
    const along = (values: readonly (number | null)[]) => Float64Array.from(test.axes, (axis) => values[axis] ?? NaN);
    const columns = [
      { name: 'axis', values: test.axes.map((axis) => 'xyz'[axis]) },
      { name: 'diffusivity', values: along(study.along) },
      { name: 'tortuosity', values: along(tortuosities) },
    ];
    return { matrix: matrixTable(study), convergence, tortuosity: { kind: 'table' as const, columns } };
  },
});
