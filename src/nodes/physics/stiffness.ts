import { noMesh } from '../../kernels/geometry/parts.ts';
import { materialOf } from '../../kernels/physics/materials.ts';
import { colouredSolid, youngSurface } from '../../kernels/physics/pictures.ts';
import { Compliance, zenerRatio } from '../../kernels/physics/properties/moduli.ts';
import { part } from '../../kernels/support/progress.ts';
import { defineNode, port } from '../../runtime/node.ts';
import { param } from '../../runtime/params.ts';
import { checkMaterial } from './material.ts';
import {
  axesOf,
  axesParam,
  materialParams,
  picturesParam,
  platenParams,
  sampleInputs,
  sampleParams,
  solverMemory,
} from './params.ts';
import { alongAxes, axisFacts, convergencePort, matrixTable, runStudy, STUDIED, STUDY_FACTS } from './studying.ts';

/** The steps of voxels concentrate stress without bound, so the very highest says nothing. */
const HIGH_SHARE = 0.99;

function highStressOf(stress: Float32Array): number | null {
  const sorted = stress.filter((value) => !Number.isNaN(value)).sort();
  return sorted[Math.floor(HIGH_SHARE * sorted.length)] ?? null;
}

function anisotropyFacts(stiffness: number[][], compliance: Compliance) {
  const [[, , , shearYZ, shearXZ, shearXY], [least, greatest]] = [compliance.moduli(), compliance.extremes()];
  return {
    shearYZ,
    shearXZ,
    shearXY,
    anisotropy: least > 0 ? greatest / least : null,
    zener: zenerRatio(stiffness) ?? undefined,
  };
}

export const stiffness = defineNode({
  type: 'stiffness',
  version: 1,
  title: 'Stiffness',
  category: 'Measure',
  keywords: 'elastic young modulus finite element fea homogenization stress',
  help: 'Linear elasticity of the solid, by a finite element for each voxel. A periodic cell gives its whole 6 × 6 stiffness. A finite part is pressed between platens along each axis, and gives its apparent moduli.',
  inputs: sampleInputs,
  outputs: {
    stress: port(
      ['mesh'],
      'The solid, coloured by von Mises stress when it is pressed along the chosen direction, or along z.',
    ),
    directions: {
      ...port(['mesh'], "Young's modulus by direction, as the distance from the origin. Empty between platens."),
      unit: 'GPa',
    },
    matrix: port(
      ['table'],
      'The stiffness in the order xx yy zz yz xz xy, or between platens the three apparent moduli.',
    ),
    convergence: convergencePort,
  },
  params: {
    ...materialParams,
    axis: { ...axesParam, help: 'The axes to press along and to report. The picture of stress is of the last.' },
    ...sampleParams,
    ...platenParams,
    platens: param.choice({
      ...platenParams.platens,
      default: 'sliding',
      options: { ...platenParams.platens.options, none: 'None: move all faces' },
      help: `${platenParams.platens.help} With none, all six faces follow each strain, which gives a whole matrix that is an upper bound.`,
    }),
    pictures: picturesParam,
  },
  facts: {
    ...axisFacts('modulus', 'Modulus', 'GPa'),
    shearYZ: { label: 'Shear modulus in yz', unit: 'GPa' },
    shearXZ: { label: 'Shear modulus in xz', unit: 'GPa' },
    shearXY: { label: 'Shear modulus in xy', unit: 'GPa' },
    anisotropy: { label: 'Stiffest over softest direction' },
    zener: { label: 'Zener ratio' },
    highStress: { label: 'Stress that 1% of the solid passes', unit: 'MPa' },
    ...STUDY_FACTS,
  },
  memory: solverMemory,
  run(inputs, params, context) {
    const material = materialOf(params);
    checkMaterial(inputs.c, params, 'stiffness', 'Stiffness', context);
    const platens = params.platens === 'none' ? null : params.platens;
    const axes = axesOf(params.axis);
    const shown = params.pictures ? axes.at(-1) : undefined;
    const test = { property: 'stiffness', axes, material, platens, shown } as const;
    const { sample, study, convergence } = runStudy(inputs, params, test, context);
    const compliance = study.matrix.length === 6 ? new Compliance(study.matrix) : null;
    const values = study.stress?.map((stress) => stress * 1000 * material.young * params.strain);
    context.report({
      ...alongAxes('modulus', study, study.along),
      ...(compliance && anisotropyFacts(study.matrix, compliance)),
      highStress: values && highStressOf(values),
    });
    const drawing = part(context.progress, STUDIED, 1);
    return {
      stress: values ? colouredSolid(sample, { name: 'Von Mises stress', unit: 'MPa', values }, drawing) : noMesh(),
      directions: compliance && params.pictures ? youngSurface(compliance) : noMesh(),
      matrix: matrixTable(study, 'GPa'),
      convergence,
    };
  },
});
