// What lets Optimize c aim at a modulus or a permeability, or keep to one.

import { type Reading, readerOf } from '../../kernels/physics/design.ts';
import { warningsOf } from '../../kernels/physics/findings.ts';
import { materialOf } from '../../kernels/physics/materials.ts';
import { withError } from '../../kernels/physics/study.ts';
import { part } from '../../kernels/support/progress.ts';
import { type CostlyName, costlyNames } from '../../kernels/thickness/choose.ts';
import type { Costly } from '../../kernels/thickness/costly-search.ts';
import type { Field } from '../../kernels/values.ts';
import { optionalPort, type ParamValuesOf, type RunContext } from '../../runtime/node.ts';
import { type Param, param, type ParamValues } from '../../runtime/params.ts';
import { axesOf, axisParam, materialParams, samplingParams } from './params.ts';
import { STUDY_FACTS } from './studying.ts';

/** The property behind each measure, and the power of the wall or the pore that it goes as. */
const MEASURES = { modulus: ['stiffness', 1.5], permeability: ['permeability', -3] } as const;

const aim = (label: string, unit: string, help: string) =>
  param.optionalNumber({ label, unit, help, min: 1e-30, max: 1e30, unset: 'none', advanced: true });
/** A setting of the solves, shown only once one is asked for. */
const setting = <P extends Param>(declared: P, name?: CostlyName): P => ({
  ...declared,
  advanced: true,
  when: (params: ParamValues) => costlyNames(params).some((own) => own === (name ?? own)),
});

export const aimPort = optionalPort(
  ['spline', 'grid', 'implicit', 'solid'],
  'The field or the solid, to solve for a modulus or a permeability.',
);

export const aimParams = {
  modulus: aim('Modulus', 'GPa', "Aims at this Young's modulus. It needs the field input."),
  permeability: aim('Permeability', 'mm²', 'Aims at this permeability. It needs the field input.'),
  leastModulus: aim('Least modulus', 'GPa', 'Keeps the modulus at or above this.'),
  mostModulus: aim('Greatest modulus', 'GPa', 'Keeps the modulus at or below this.'),
  leastPermeability: aim('Least permeability', 'mm²', 'Keeps the permeability at or above this.'),
  material: setting(materialParams.material, 'modulus'),
  young: setting(materialParams.young, 'modulus'),
  poisson: setting(materialParams.poisson, 'modulus'),
  axis: setting(axisParam('The axis along which the modulus and the permeability are taken.')),
  boundary: setting(samplingParams.boundary),
  size: setting(samplingParams.size),
  flatFaces: setting(samplingParams.flatFaces),
};

export const AIM_FACTS = {
  modulus: { label: 'Modulus', unit: 'GPa', headline: true, property: 'Modulus reached' },
  permeability: { label: 'Permeability', unit: 'mm²', headline: true, property: 'Permeability reached' },
  gridError: STUDY_FACTS.gridError,
  solves: { label: 'Solves' },
};

/** The measures for `chooseLevel`, and what reports on them at the level that it chose. Null when none is needed or can be made. */
export function aimsOf(
  field: Field | undefined,
  params: ParamValuesOf<typeof aimParams>,
  context: RunContext<keyof typeof AIM_FACTS>,
) {
  const names = costlyNames(params);
  if (!field || names.length === 0) return null;
  // The number of solves is not known, so each takes a share of what is left.
  let solves = 0;
  const doneAfter = (count: number) => 1 - 0.7 ** count;
  const design = { ...params, material: materialOf(params), axis: axesOf(params.axis)[0] };
  const read = readerOf(field, design, () => context.progress(doneAfter(solves)));
  const measureOf = (name: CostlyName): Costly & { readingAt(c: number): Reading } => {
    const [[property, power], readings, known] = [
      MEASURES[name],
      new Map<number, Reading>(),
      new Map<number, number>(),
    ];
    const readingAt = (c: number) => {
      const reading =
        readings.get(c) ?? read(property, c, part(context.progress, doneAfter(solves), doneAfter(++solves)));
      readings.set(c, reading);
      known.set(c, reading.value);
      return reading;
    };
    return { at: (c) => readingAt(c).value, known, power, readingAt };
  };
  const costly = { modulus: measureOf('modulus'), permeability: measureOf('permeability') };
  const reportAt = (c: number): void => {
    const readings = names.map((name) => costly[name].readingAt(c));
    const studies = readings.map(({ study, sample }) =>
      withError(study, sample.coarse, () => context.progress(doneAfter(solves))),
    );
    const errors = studies.flatMap(({ error }) => error ?? []);
    names.forEach((name, i) => context.report({ [name]: readings[i].value }));
    context.report({ gridError: errors.length > 0 ? Math.max(...errors) : null, solves });
    for (const text of new Set([...readings[0].sample.warnings, ...studies.flatMap(warningsOf)])) context.warn(text);
  };
  return { costly, reportAt };
}
