import { boundsOf, volumeOf } from '../../kernels/geometry/lattice.ts';
import { trianglesFor } from '../../kernels/geometry/parts.ts';
import { enclosedVolume } from '../../kernels/measures/mesh-measures.ts';
import { envelopeOf } from '../../kernels/modelling/settle.ts';
import { surfaceOf } from '../../kernels/modelling/surface.ts';
import { InputError } from '../../kernels/support/errors.ts';
import { counted } from '../../kernels/support/text.ts';
import { triangleAreas } from '../../kernels/triangles/area.ts';
import { edgeCensus } from '../../kernels/triangles/edges.ts';
import type { Mesh, Solid } from '../../kernels/values.ts';
import { defineNode, optionalPort, port } from '../../runtime/node.ts';
import type { Context } from '../solid-ports.ts';
import { rowOf } from './row.ts';

const FACTS = {
  volume: { label: 'Volume', unit: 'mm³' },
  porosity: { label: 'Porosity' },
  area: { label: 'Surface area', unit: 'mm²' },
  specificArea: { label: 'Area per envelope volume', unit: '1/mm' },
};

/** Why a mesh encloses no definite volume, if it does not. */
function leakOf(mesh: Mesh): string | undefined {
  const { open, oriented } = edgeCensus(mesh);
  if (open > 0) return `is open along ${counted(open, 'edge')}`;
  return oriented ? undefined : 'has triangles that face both ways';
}

/** `whole` is the volume of what it fills. */
function figuresOf(value: Mesh | Solid, { warn, progress }: Context): { volume: number; area: number; whole: number } {
  if (value.kind === 'solid')
    return { volume: value.volume, area: surfaceOf(value, progress).area, whole: envelopeOf(value) };
  const mesh = trianglesFor('Volume and Area', value, warn);
  const leak = leakOf(mesh);
  if (leak) warn(`The mesh ${leak}, so it has no volume or porosity. Measure a closed one, such as Mesh gives.`);
  progress(0.8);
  return {
    volume: leak ? NaN : enclosedVolume(mesh),
    area: triangleAreas(mesh).reduce((a, b) => a + b, 0),
    whole: value.shapeVolume ?? volumeOf(boundsOf(mesh.positions)),
  };
}

function envelopeVolume(value: Mesh | Solid, { warn }: Context): number {
  if (value.kind === 'solid') return value.volume;
  const envelope = trianglesFor('The envelope', value, warn);
  const leak = leakOf(envelope);
  if (leak) throw new InputError(`The envelope ${leak}, so it has no volume. Repair it, or unlink it.`);
  return enclosedVolume(envelope);
}

export const measure = defineNode({
  type: 'measure',
  version: 2,
  title: 'Volume and Area',
  category: 'Measure',
  help: 'The volume, porosity and surface area of a solid or a mesh.',
  inputs: {
    mesh: port(['mesh', 'solid'], 'The solid. An open mesh has an area only.', 'solid'),
    envelope: optionalPort(
      ['mesh', 'solid'],
      "The closed shape that the solid fills, for its porosity. By default, that of Fill or Clip, or else the solid's bounding box.",
    ),
  },
  outputs: { table: port(['table'], 'The figures, as one row.') },
  params: {},
  facts: FACTS,
  run(inputs, _, context) {
    const envelope = inputs.envelope && envelopeVolume(inputs.envelope, context);
    const { volume, area, whole: own } = figuresOf(inputs.mesh, context);
    const whole = envelope ?? own;
    if (envelope && volume > whole)
      context.warn('The solid is larger than its envelope. Check that the two are not swapped.');
    const facts = { volume, porosity: 1 - volume / whole, area, specificArea: whole > 0 ? area / whole : NaN };
    context.report(facts);
    return { table: rowOf(FACTS, facts) };
  },
});
