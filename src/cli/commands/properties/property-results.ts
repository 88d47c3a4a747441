// What `properties` prints, as JSON and for people.

import type { Property } from '../../../kernels/physics/study.ts';
import { counted, figure, percent } from '../../../kernels/support/text.ts';
import type { Executor } from '../../../runtime/executor/executor.ts';
import { factText } from '../../../runtime/fact-text.ts';
import type { Fact } from '../../../runtime/node.ts';
import type { NodeOutcome } from '../../running/outcomes.ts';

const ALONG = ['X', 'Y', 'Z'];

export type PropertyFigures = Awaited<ReturnType<typeof propertyFigures>>;

const factsOf = (outcomes: readonly NodeOutcome[], id: string) => outcomes.find((node) => node.id === id)?.facts;

/** From the nodes that solved. A key is null when its property was not asked for, and so is an entry along an axis that was not. */
export async function propertyFigures(executor: Executor, outcomes: readonly NodeOutcome[]) {
  const matrixOf = async (id: string) => {
    const table = factsOf(outcomes, id) && (await executor.read(`${id}.matrix`));
    const columns = table?.kind === 'table' ? table.columns.slice(1) : null;
    return columns?.map((_, row) => columns.map(({ values }) => Number(values[row]))) ?? null;
  };
  const listOf = (id: string, name: string, parts: readonly string[]) => {
    const facts = factsOf(outcomes, id);
    return facts ? parts.map((part) => facts[name + part] ?? null) : null;
  };
  const { boundary = null, voxels = null, voxelPorosity = null } = outcomes.at(0)?.facts ?? {};
  const isCell = boundary === 'periodic';
  return {
    boundary,
    voxels,
    porosity: voxelPorosity,
    stiffness: await matrixOf('stiffness'),
    modulus: listOf(isCell ? 'stiffness' : 'platens', 'modulus', ALONG),
    shearModulus: isCell ? listOf('stiffness', 'shear', ['YZ', 'XZ', 'XY']) : null,
    anisotropy: isCell ? (factsOf(outcomes, 'stiffness')?.anisotropy ?? null) : null,
    conductivity: await matrixOf('conductivity'),
    diffusivity: await matrixOf('diffusivity'),
    tortuosity: listOf('diffusivity', 'tortuosity', ALONG),
    permeability: await matrixOf('permeability'),
    gridError: Object.fromEntries(outcomes.map(({ id, facts }) => [id, facts.gridError])),
    converged: outcomes.every(({ facts }) => facts.converged),
  };
}

/** Each column as wide as its widest entry. What is within the solver's error of 0 shows as 0. */
function matrixLines(matrix: readonly (readonly number[])[]): string[] {
  const cells = matrix.map((row, i) =>
    row.map((value, j) => {
      if (Number.isNaN(value)) return '–';
      return Math.abs(value) < 1e-5 * Math.sqrt(matrix[i][i] * matrix[j][j]) ? '0' : figure(value);
    }),
  );
  const widths = cells.map((_, j) => Math.max(...cells.map((row) => row[j].length)));
  return cells.map((row) => row.map((cell, j) => cell.padStart(widths[j])).join('  '));
}

export function propertyRows(figures: PropertyFigures, outcomes: readonly NodeOutcome[]): string[][] {
  const { boundary, voxels, porosity } = figures;
  if (typeof porosity !== 'number') return [];
  const trust = (id: string) => {
    const { gridError, solverIterations, converged, unconnected } = factsOf(outcomes, id) ?? {};
    return [
      `${converged ? 'converged in' : 'NOT CONVERGED after'} ${counted(Number(solverIterations), 'iteration')}`,
      typeof gridError === 'number' && `changes by ${percent(gridError)} on a coarser grid`,
      Number(unconnected) > 0 && `${figure(100 * Number(unconnected), 2)}% not connected`,
    ]
      .filter(Boolean)
      .join('; ');
  };
  const block = (id: Property, label: string, note: string) =>
    figures[id] ? [[label, `${note}; ${trust(id)}`], ...matrixLines(figures[id]).map((line) => ['', line])] : [];
  const list = (label: string, values: readonly Fact[] | null, after: string) =>
    values ? [[label, `${values.map((value) => (value === null ? '–' : factText(value))).join(', ')} ${after}`]] : [];
  const isCell = boundary === 'periodic';
  return [
    [
      'Sample',
      `${factText(voxels)} voxels, ${percent(porosity)} porous, as ${isCell ? 'a periodic cell' : 'a finite sample (see --periodic)'}`,
    ],
    ...list(
      'Modulus',
      figures.modulus,
      `GPa along x, y, z${isCell || !figures.modulus ? '' : `, between platens; ${trust('platens')}`}`,
    ),
    ...list('Shear modulus', figures.shearModulus, 'GPa in yz, xz, xy'),
    ...list('Anisotropy', figures.anisotropy ? [figures.anisotropy] : null, '(stiffest over softest direction)'),
    ...block(
      'stiffness',
      'Stiffness',
      `GPa, xx yy zz yz xz xy${isCell ? '' : ', an upper bound with all faces moved'}`,
    ),
    ...block('conductivity', 'Conductivity', "of the solid, over the bulk's"),
    ...block('diffusivity', 'Diffusivity', "of the pores, over the bulk's"),
    ...list('Tortuosity', figures.tortuosity, 'along x, y, z'),
    ...block('permeability', 'Permeability', 'mm²'),
  ];
}
