import { boundsOf, sidesOf } from '../../kernels/geometry/lattice.ts';
import { trianglesFor } from '../../kernels/geometry/parts.ts';
import { enclosedVolume } from '../../kernels/measures/mesh-measures.ts';
import { InputError } from '../../kernels/support/errors.ts';
import { counted } from '../../kernels/support/text.ts';
import { triangleAreas } from '../../kernels/triangles/area.ts';
import { edgeCensus } from '../../kernels/triangles/edges.ts';
import type { Mesh } from '../../kernels/values.ts';
import { defineNode, optionalPort, port } from '../../runtime/node.ts';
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

export const measure = defineNode({
  type: 'measure',
  version: 2,
  title: 'Volume and Area',
  category: 'Measure',
  help: 'The volume, porosity and surface area of a mesh, such as the sheet from Mesh.',
  inputs: {
    mesh: port(['mesh'], 'The solid. An open mesh has an area only.'),
    envelope: optionalPort(
      ['mesh'],
      "The closed shape that the solid fills, for its porosity. By default, that of Fill or Clip, or else the solid's bounding box.",
    ),
  },
  outputs: { table: port(['table'], 'The figures, as one row.') },
  params: {},
  facts: FACTS,
  run(inputs, _, context) {
    const mesh = trianglesFor('Volume and Area', inputs.mesh, context.warn);
    const envelope = inputs.envelope && trianglesFor('The envelope', inputs.envelope, context.warn);
    const envelopeLeak = envelope && leakOf(envelope);
    if (envelopeLeak)
      throw new InputError(`The envelope ${envelopeLeak}, so it has no volume. Repair it, or unlink it.`);
    const whole = envelope
      ? enclosedVolume(envelope)
      : (inputs.mesh.shapeVolume ?? sidesOf(boundsOf(mesh.positions)).reduce((a, b) => a * b));
    context.progress(0.2);
    const leak = leakOf(mesh);
    if (leak)
      context.warn(`The mesh ${leak}, so it has no volume or porosity. Measure a closed one, such as Mesh gives.`);
    context.progress(0.8);
    const volume = leak ? NaN : enclosedVolume(mesh);
    if (envelope && volume > whole)
      context.warn('The solid is larger than its envelope. Check that the two are not swapped.');
    const area = triangleAreas(mesh).reduce((a, b) => a + b, 0);
    const facts = { volume, porosity: 1 - volume / whole, area, specificArea: whole > 0 ? area / whole : NaN };
    context.report(facts);
    return { table: rowOf(FACTS, facts) };
  },
});
