import { noMesh } from '../../kernels/geometry/parts.ts';
import { colouredCut, colouredSolid } from '../../kernels/physics/pictures.ts';
import { wallShearOf } from '../../kernels/physics/properties/wall-shear.ts';
import { part } from '../../kernels/support/progress.ts';
import { defineNode, port } from '../../runtime/node.ts';
import { param } from '../../runtime/params.ts';
import { axesOf, axesParam, picturesParam, sampleInputs, sampleParams, solverMemory } from './params.ts';
import { alongAxes, axisFacts, convergencePort, matrixTable, runStudy, STUDIED, STUDY_FACTS } from './studying.ts';

export const permeability = defineNode({
  type: 'permeability',
  version: 1,
  title: 'Permeability',
  category: 'Measure',
  keywords: 'flow darcy stokes fluid shear',
  help: "Darcy's permeability, from slow (Stokes) flow through the pores. A finite sample lies in a tight sleeve between two pressures. The pictures are of the flow along the chosen direction, or along z.",
  inputs: sampleInputs,
  outputs: {
    shear: port(['mesh'], 'The solid, coloured by the shear stress on its wall.'),
    speed: port(['mesh'], 'The pores on a plane along the flow, coloured by its speed.'),
    matrix: port(['table'], 'The 3 × 3 permeability.'),
    convergence: convergencePort,
  },
  params: {
    axis: axesParam,
    ...sampleParams,
    speed: param.number({
      label: 'Mean speed',
      default: 1,
      unit: 'mm/s',
      min: 1e-12,
      max: 1e9,
      advanced: true,
      help: 'The flow rate over the whole cross-section, solid included. Speeds and shear are in proportion to it.',
    }),
    viscosity: param.number({
      label: 'Viscosity',
      default: 1,
      unit: 'mPa·s',
      min: 1e-9,
      max: 1e12,
      advanced: true,
      help: "The fluid's, for the shear stress. Water has about 1.",
    }),
    cut: param.number({
      label: 'Cut at',
      default: 0.5,
      min: 0,
      max: 1,
      advanced: true,
      help: 'Where the plane lies, as a share of the way along y, or along x for a flow along y.',
    }),
    pictures: picturesParam,
  },
  facts: {
    ...axisFacts('permeability', 'Permeability', 'mm²'),
    wallShear: { label: 'Mean wall shear', unit: 'mPa' },
    ...STUDY_FACTS,
  },
  memory: solverMemory,
  run(inputs, params, context) {
    const axes = axesOf(params.axis);
    const shown = params.pictures ? axes.at(-1) : undefined;
    const { sample, study, convergence } = runStudy(inputs, params, { property: 'permeability', axes, shown }, context);
    const { voxels, velocity } = study;
    context.report(alongAxes('permeability', study, study.along));
    const tables = { matrix: matrixTable(study, 'mm²'), convergence };
    if (!velocity) return { shear: noMesh(), speed: noMesh(), ...tables };

    const { rates, mean } = wallShearOf(voxels, velocity, () => context.progress(STUDIED));
    const stressOf = (rate: number) => rate * params.speed * params.viscosity;
    context.report({ wallShear: mean && stressOf(mean) });
    const shear = { name: 'Wall shear', unit: 'mPa', values: rates.map(stressOf) };
    const speedAt = (voxel: number) => params.speed * Math.hypot(...velocity.subarray(3 * voxel, 3 * voxel + 3));
    return {
      shear: colouredSolid(sample, shear, part(context.progress, STUDIED, 1)),
      speed: colouredCut(voxels, shown === 1 ? 0 : 1, params.cut, { name: 'Speed', unit: 'mm/s' }, speedAt),
      ...tables,
    };
  },
});
