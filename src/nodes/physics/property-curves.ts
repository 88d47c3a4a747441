import { curvesOf, levelsAcross, valueWhere } from '../../kernels/physics/curves.ts';
import { readerOf } from '../../kernels/physics/design.ts';
import { materialOf } from '../../kernels/physics/materials.ts';
import { PROPERTIES, type Property } from '../../kernels/physics/study.ts';
import { figure } from '../../kernels/support/text.ts';
import { topologyBounds } from '../../kernels/thickness/search.ts';
import type { Column } from '../../kernels/values.ts';
import { defineNode, port } from '../../runtime/node.ts';
import { param } from '../../runtime/params.ts';
import { fieldIn, rangedInputs, rangeIn } from '../solid-ports.ts';
import { axesOf, axisParam, materialParams, samplingParams, solverMemory } from './params.ts';

const HEADINGS: Record<Property, Omit<Column, 'values'>> = {
  stiffness: { name: 'modulus', unit: 'GPa' },
  conductivity: { name: 'conductivity' },
  diffusivity: { name: 'diffusivity' },
  permeability: { name: 'permeability', unit: 'mm²' },
};

const CHOICES = {
  all: PROPERTIES,
  implant: ['stiffness', 'permeability'],
  electrode: ['conductivity', 'diffusivity'],
  stiffness: ['stiffness'],
  conductivity: ['conductivity'],
  diffusivity: ['diffusivity'],
  permeability: ['permeability'],
} as const;

const levelParam = (label: string, unset: string, help: string) =>
  param.optionalNumber({ label, unset, help, unit: 'mm', min: -1e15, max: 1e15, advanced: true });

export const propertyCurves = defineNode({
  type: 'property-curves',
  version: 1,
  title: 'Properties against c',
  category: 'Measure',
  help: 'Solves for stiffness, conductivity, diffusivity or permeability at several levels across the safe range, and shows what each gain in one costs in another.',
  inputs: rangedInputs,
  outputs: {
    curves: port(['table'], 'The porosity and each property against c.'),
    trade: port(['table'], 'The last property against the first, or a single one against porosity.', 'trade'),
  },
  params: {
    of: param.choice({
      label: 'Properties',
      default: 'implant',
      options: {
        implant: 'Modulus and permeability',
        electrode: 'Conductivity and diffusivity',
        all: 'All four',
        stiffness: 'Modulus',
        conductivity: 'Conductivity',
        diffusivity: 'Diffusivity',
        permeability: 'Permeability',
      },
      help: 'Each takes a solve at each level.',
    }),
    ...materialParams,
    mark: param.optionalNumber({
      label: 'Mark at',
      min: 0,
      max: 1e15,
      unset: 'none',
      help: 'A modulus in GPa or a conductivity to point out in the trade. The other property is read off there, between the rows.',
    }),
    axis: { ...axisParam('The axis along which the properties are taken.'), advanced: true },
    boundary: { ...samplingParams.boundary, advanced: true },
    size: samplingParams.size,
    flatFaces: samplingParams.flatFaces,
    rows: param.integer({
      label: 'Levels',
      default: 7,
      min: 2,
      max: 100,
      advanced: true,
      help: 'How many levels to solve at.',
    }),
    from: levelParam('From c', 'the safe start', 'The first level.'),
    to: levelParam('To c', 'the safe end', 'The last level.'),
  },
  facts: {
    permeabilityAtMark: { label: 'Permeability at the mark', unit: 'mm²', headline: true },
    diffusivityAtMark: { label: 'Diffusivity at the mark' },
    porosityAtMark: { label: 'Porosity at the mark' },
    gridError: { label: 'Most change on a coarser grid' },
  },
  memory: solverMemory,
  run(inputs, params, context) {
    const [field, range] = [fieldIn(inputs), rangeIn(inputs, context)];
    const [properties, { mark }] = [CHOICES[params.of], params];
    const design = { ...params, material: materialOf(params), axis: axesOf(params.axis)[0] };
    const levels = levelsAcross(range, params.rows, params.from, params.to);
    let done = 0;
    const read = readerOf(field, design, () => context.progress(done));
    const { porosities, values, error, warnings } = curvesOf(read, levels, properties, (share) =>
      context.progress((done = share)),
    );
    for (const warning of warnings) context.warn(warning);
    const { low, high } = topologyBounds(range, 0);
    if (levels[0] < low.c || levels[levels.length - 1] > high.c)
      context.warn(`The curves run past the safe range, which is c = ${figure(low.c)} to ${figure(high.c)} mm.`);

    const columns = Array.from(values, ([property, own]) => ({ ...HEADINGS[property], values: own }));
    const porosity = { name: 'porosity', values: porosities };
    const [first, last] = [columns.length > 1 ? columns[0] : porosity, columns[columns.length - 1]];
    const isMarked = mark !== null && columns.length > 1;
    context.report({ gridError: error });
    if (isMarked) {
      const value = valueWhere(first.values, mark, last.values);
      if (value === null) context.warn(`The ${first.name} does not reach ${figure(mark)} between these levels.`);
      context.report({ [`${last.name}AtMark`]: value, porosityAtMark: valueWhere(first.values, mark, porosities) });
    }
    return {
      curves: {
        kind: 'table',
        columns: [{ name: 'c', unit: 'mm', values: levels }, ...columns, porosity],
        plot: 'line',
      },
      trade: {
        kind: 'table',
        columns: [first, last],
        plot: 'line',
        ...(isMarked && { mark: { name: first.name, at: mark } }),
      },
    };
  },
});
