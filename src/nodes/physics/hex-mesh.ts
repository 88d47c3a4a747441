import { seamWarning } from '../../kernels/physics/findings.ts';
import { materialOf } from '../../kernels/physics/materials.ts';
import { elementsOf, specimenOf, surfaceOf } from '../../kernels/physics/specimen.ts';
import { geometryOf } from '../../kernels/physics/voxels/geometry.ts';
import { countSpanning, spansOf } from '../../kernels/physics/voxels/spans.ts';
import { Phase } from '../../kernels/physics/voxels/voxels.ts';
import { InputError } from '../../kernels/support/errors.ts';
import { counted } from '../../kernels/support/text.ts';
import { defineNode, port } from '../../runtime/node.ts';
import { checkMaterial } from './material.ts';
import { axesOf, axisParam, materialParams, platenParams, sampleInputs, sampleParams } from './params.ts';
import { sampleIn } from './studying.ts';

export const hexMesh = defineNode({
  type: 'hex-mesh',
  version: 1,
  title: 'Hex Mesh',
  category: 'Output',
  keywords: 'abaqus calculix inp vtu finite element fea',
  help: 'A hexahedron for each solid voxel, as Stiffness solves them, for another finite-element program. Export writes it as .inp, with node sets for the faces and the test between platens, or as .vtu.',
  inputs: sampleInputs,
  outputs: { mesh: port(['mesh'], 'The hexahedra, shown by their outer faces.') },
  params: {
    ...materialParams,
    axis: axisParam('The axis along which the platens press.'),
    ...sampleParams,
    platens: { ...platenParams.platens, when: undefined },
    strain: platenParams.strain,
  },
  facts: {
    elements: { label: 'Elements' },
    meshNodes: { label: 'Nodes' },
    leftOut: { label: 'Loose voxels left out' },
  },
  memoryOnly: true,
  run(inputs, params, context) {
    const pulse = () => context.progress(0);
    const { voxels, warnings } = sampleIn(inputs, params, context);
    checkMaterial(inputs.c, params, 'hex-mesh', 'Hex Mesh', context);
    const [axis] = axesOf(params.axis);
    const spans = spansOf(voxels, Phase.solid, 'corner', pulse);
    const specimen = specimenOf(voxels, spans, { ...params, ...materialOf(params), axis });
    const elements = elementsOf(specimen, pulse);
    if (elements.cells.length === 0)
      throw new InputError(
        'No solid runs through the sample, so there is nothing to mesh. Check what is taken for solid, or crop a scan to its part.',
      );
    for (const warning of [...warnings, ...seamWarning(geometryOf(voxels, pulse))]) context.warn(warning);

    const [loaded, firm] = (['corner', 'face'] as const).map((joint) =>
      countSpanning(spansOf(specimen, Phase.solid, joint, pulse), 1 << axis),
    );
    if (loaded === 0)
      context.warn(`No solid runs from face to face along ${params.axis}, so the platens will meet no force.`);
    if (firm < loaded) {
      context.warn(
        `${counted(loaded - firm, 'element is', 'elements are')} joined only by edges or corners. They may swing freely, which a direct solver can refuse as singular. Raise Voxels (size), or smooth a scan.`,
      );
    }
    context.report({ elements: elements.cells.length, meshNodes: elements.faces.length, leftOut: spans.counts[0] });
    return { mesh: surfaceOf(specimen, elements, pulse) };
  },
});
