// How each property's node runs its study, and what they all report of it.

import { warningsOf } from '../../kernels/physics/findings.ts';
import { porosityOf, type Study, studyOf, type Test, withError } from '../../kernels/physics/study.ts';
import { type Labelling, type Sample, sampleOf, type Sampling } from '../../kernels/physics/voxels/sample.ts';
import { AXIS_NAMES, Phase } from '../../kernels/physics/voxels/voxels.ts';
import { part } from '../../kernels/support/progress.ts';
import type { Table } from '../../kernels/values.ts';
import { type FactLabel, port, type RunContext } from '../../runtime/node.ts';
import { axisParams } from '../axis-params.ts';
import { type Context, fieldIn, type SolidInputs, sublevelIn } from '../solid-ports.ts';

const VOIGT_NAMES = ['xx', 'yy', 'zz', 'yz', 'xz', 'xy'];

/** The share of a node's work that is done when its study is, with the pictures still to make. */
export const STUDIED = 0.9;
const SOLVED = 0.75;

export const STUDY_FACTS = {
  gridError: { label: 'Change on a coarser grid' },
  boundary: { label: 'Solved as' },
  voxels: { label: 'Voxels' },
  voxelPorosity: { label: 'Porosity of the voxels' },
  wallVoxels: { label: 'Mean wall in voxels' },
  unconnected: { label: 'Share not connected' },
  solverIterations: { label: 'Solver iterations' },
  converged: { label: 'Converged' },
};

export const convergencePort = port(['table'], "The solver's estimate of its relative error, after each iteration.");

type AxisNames<Name extends string> = `${Name}${'X' | 'Y' | 'Z'}`;

/** The facts `nameX`, `nameY` and `nameZ`. */
export function axisFacts<Name extends string>(
  name: Name,
  label: string,
  unit?: string,
): Record<AxisNames<Name>, FactLabel> {
  return axisParams(name, (axis) => ({ label: `${label} along ${axis}`, property: label, ...(unit && { unit }) }));
}

/** Their values, along the axes that a study was asked for. */
export function alongAxes<Name extends string>(name: Name, { test }: Study, values: readonly (number | null)[]) {
  return axisParams(name, (letter) => {
    const axis = AXIS_NAMES.findIndex((own) => own === letter);
    return test.axes.includes(axis) ? values[axis] : undefined;
  });
}

/** A row and a column for each axis or strain. What was not solved for is NaN. */
export function matrixTable({ matrix, test }: Study, unit?: string): Table {
  const names = matrix.length === 6 ? VOIGT_NAMES : AXIS_NAMES;
  const isSolved = (index: number) => names === VOIGT_NAMES || test.axes.includes(index);
  const columns = names.map((name, j) => ({
    name,
    ...(unit && { unit }),
    values: Float64Array.from(matrix, (row, i) => (isSolved(i) && isSolved(j) ? row[j] : NaN)),
  }));
  return { kind: 'table', columns: [{ name: 'row', values: names }, ...columns] };
}

/** With neither a solid nor a level, the field is a scan that the settings say how to read. */
export function sampleIn(inputs: SolidInputs, settings: Sampling & Labelling, context: Context): Sample {
  const given = inputs.solid || inputs.c ? sublevelIn(inputs, context) : { field: fieldIn(inputs) };
  return sampleOf(given, settings, () => context.progress(0));
}

export function runStudy(
  inputs: SolidInputs,
  settings: Sampling & Labelling,
  test: Test,
  context: RunContext<keyof typeof STUDY_FACTS>,
): { sample: Sample; study: Study; convergence: Table } {
  const sample = sampleIn(inputs, settings, context);
  const solved = studyOf(sample.voxels, test, part(context.progress, 0, SOLVED));
  const study = withError(solved, sample.coarse, part(context.progress, SOLVED, STUDIED));
  const { voxels, geometry, spans, phase } = study;
  const { errors, hasConverged } = study.convergence;
  for (const warning of [...sample.warnings, ...warningsOf(study)]) context.warn(warning);
  context.report({
    gridError: study.error,
    boundary: voxels.isPeriodic ? 'periodic' : 'finite',
    voxels: voxels.shape,
    voxelPorosity: porosityOf(study),
    wallVoxels: geometry.widths[Phase.solid],
    unconnected: spans.counts[0] / (geometry.counts[phase] || 1),
    solverIterations: errors.length,
    converged: hasConverged,
  });
  const columns = [
    { name: 'iteration', values: Float64Array.from(errors, (_, i) => i + 1) },
    { name: 'relative error', values: Float64Array.from(errors) },
  ];
  return { sample, study, convergence: { kind: 'table', columns, plot: 'log-line' } };
}
