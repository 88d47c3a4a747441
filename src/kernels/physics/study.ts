// A property of a sample, with all that says how far to trust it.

import { part, type Progress } from '../support/progress.ts';
import type { Material } from './materials.ts';
import { type ConductionTest, solveConduction } from './properties/conduction.ts';
import { type FlowSolution, solveFlow } from './properties/flow.ts';
import { Compliance, unitStress } from './properties/moduli.ts';
import { type ElasticSolution, solveStiffness } from './properties/stiffness.ts';
import { type Stopping, USUAL_STOPPING } from './solver/system.ts';
import { type Geometry, geometryOf } from './voxels/geometry.ts';
import { countSpanning, spansOf } from './voxels/spans.ts';
import { AXES, Phase, type Voxels } from './voxels/voxels.ts';

export const PROPERTIES = ['stiffness', 'conductivity', 'diffusivity', 'permeability'] as const;
export type Property = (typeof PROPERTIES)[number];

export type Test = {
  /** The axes along which it is wanted. A whole stiffness matrix is solved along all. */
  readonly axes: readonly number[];
  /** The axis along which to keep the stress or the velocity. */
  readonly shown?: number;
  readonly stopping?: Stopping;
} & (
  | {
      readonly property: 'stiffness';
      readonly material: Material;
      /** For a finite sample. Without platens all its faces are moved, which gives an upper bound on the whole matrix. */
      readonly platens: 'sliding' | 'bonded' | null;
    }
  | { readonly property: 'conductivity' | 'diffusivity'; readonly scheme: ConductionTest['scheme'] }
  | { readonly property: 'permeability' }
);

type Solved = ElasticSolution &
  FlowSolution & {
    /** Along x, y and z: Young's modulus, or the matrix's diagonal. */
    readonly along: readonly number[];
  };

export interface Study extends Solved {
  readonly test: Test;
  readonly voxels: Voxels;
  readonly geometry: Geometry;
  /** The phase that carries the property. */
  readonly phase: number;
  /** The greatest relative change on a grid half as fine, once that has been solved. */
  readonly error: number | null;
  /** For stiffness: along each axis, the share of the loaded solid that spans the sample only through edges and corners. */
  readonly hinged: readonly number[];
}

function phaseOf({ property }: Test): number {
  return property === 'stiffness' || property === 'conductivity' ? Phase.solid : Phase.pore;
}

function solve(voxels: Voxels, test: Test, progress: Progress): Solved {
  const { axes, shown, stopping = USUAL_STOPPING } = test;
  if (test.property !== 'stiffness') {
    const solution =
      test.property === 'permeability'
        ? solveFlow(voxels, { axes, shown }, stopping, progress)
        : solveConduction(voxels, { axes, phase: phaseOf(test), scheme: test.scheme }, stopping, progress);
    return { ...solution, along: AXES.map((axis) => solution.matrix[axis][axis]) };
  }
  const { young, poisson } = test.material;
  const platens = voxels.isPeriodic ? null : test.platens;
  // A cell is shown as between platens too: under stress along one axis alone, which strains it by 1.
  const mixFor = (axis: number) => (matrix: number[][]) => {
    if (platens) return AXES.map((own) => Number(own === axis));
    const compliance = new Compliance(matrix);
    const modulus = compliance.moduli()[axis];
    return compliance.strainUnder(unitStress(axis)).map((strain) => (modulus ? strain * modulus : 0));
  };
  const solution = solveStiffness(
    voxels,
    { poisson, platens, axes, shown: shown === undefined ? shown : mixFor(shown) },
    stopping,
    progress,
  );
  const matrix = solution.matrix.map((row) => row.map((value) => value * young));
  const along = platens ? AXES.map((axis) => matrix[axis][axis]) : new Compliance(matrix).moduli().slice(0, 3);
  return { ...solution, matrix, along };
}

export function studyOf(voxels: Voxels, test: Test, progress: Progress): Study {
  const geometry = geometryOf(voxels, () => progress(0));
  const solved = solve(voxels, test, progress);
  const firm = test.property === 'stiffness' ? spansOf(voxels, Phase.solid, 'face', () => progress(1)) : solved.spans;
  const hinged = AXES.map((axis) => 1 - countSpanning(firm, 1 << axis) / countSpanning(solved.spans, 1 << axis) || 0);
  return { ...solved, test, voxels, geometry, phase: phaseOf(test), error: null, hinged };
}

/** The error of these schemes falls about as the voxel's size, so what is left is about what the last halving gained. */
export function withError(study: Study, coarse: readonly Voxels[], progress: Progress): Study {
  const test = { ...study.test, shown: undefined };
  const figuresOf = ({ along, matrix }: Solved) => [
    ...test.axes.map((axis) => along[axis]),
    ...matrix.slice(3).map((row, i) => row[3 + i]),
  ];
  const others = coarse
    .map((voxels, i) => solve(voxels, test, part(progress, i / coarse.length, (i + 1) / coarse.length)))
    .filter(({ convergence }) => convergence.hasConverged)
    .map(figuresOf);
  const changes = figuresOf(study).flatMap((value, i) =>
    value > 0 ? others.map((own) => Math.abs(own[i] / value - 1)) : [],
  );
  const error = Math.max(...changes);
  return { ...study, error: Number.isFinite(error) ? error : null };
}

export function porosityOf({ geometry: { counts } }: Study): number {
  return counts[Phase.pore] / (counts[Phase.pore] + counts[Phase.solid]);
}
