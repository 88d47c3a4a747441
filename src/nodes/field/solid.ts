import { trianglesFor } from '../../kernels/geometry/parts.ts';
import { finished } from '../../kernels/modelling/operand.ts';
import { atLeast, materialOf } from '../../kernels/modelling/scan.ts';
import { settled } from '../../kernels/modelling/settle.ts';
import { meshShape } from '../../kernels/modelling/shape.ts';
import { sideOf } from '../../kernels/scans/scan-level.ts';
import { phaseMask } from '../../kernels/scans/threshold.ts';
import { gridOf } from '../../kernels/spline/sample.ts';
import { InputError } from '../../kernels/support/errors.ts';
import { part } from '../../kernels/support/progress.ts';
import type { Field, Scalar, Sublevel } from '../../kernels/values.ts';
import { defineNode, optionalPort, type ParamValuesOf, port } from '../../runtime/node.ts';
import { param } from '../../runtime/params.ts';
import { type Context, FIELD_KINDS, reported, samplesParam, SOLID_FACTS, solidOutput } from '../solid-ports.ts';
import { examineScan } from '../surface/scan-view.ts';

const ANY_VALUE = { min: -1e30, max: 1e30 };

const params = {
  level: param.optionalNumber({
    label: 'Level',
    ...ANY_VALUE,
    unset: 'automatic',
    advanced: true,
    help: 'The level, when no c is linked. Left empty, a scan is parted where Isosurface would part it.',
  }),
  side: param.choice({
    label: 'Material',
    default: 'auto',
    options: { auto: 'Automatic', below: 'At or below the level', above: 'At or above the level' },
    advanced: true,
    help: 'Left automatic, it is the high values of a scan, and the low ones of a field or at a c that Optimize c chose.',
  }),
  phase: param.optionalNumber({
    label: 'Phase',
    ...ANY_VALUE,
    unset: 'none',
    advanced: true,
    help: 'For a labelled scan: the label of the material. It takes the place of the level.',
  }),
  size: { ...samplesParam, advanced: true },
};

function materialIn(
  field: Field,
  c: Scalar | undefined,
  { level, side, phase }: ParamValuesOf<typeof params>,
  { progress, warn }: Context,
): Pick<Sublevel, 'field' | 'c'> {
  const [given, material] = [c?.value ?? level, materialOf(field)];
  const isVolume = field.kind === 'grid' && !field.provenance;
  if (isVolume && phase !== null)
    return {
      field: sideOf({ ...field, precise: undefined, values: phaseMask(field.values, phase, progress) }, 0.5, 'below'),
      c: 0,
    };
  if (phase !== null) throw new InputError('Only a labelled scan has phases. Leave Phase (phase) empty.');
  if (given === null) {
    if (!isVolume) throw new InputError('A field is solid only up to a level. Link one to "c", or set Level (level).');
    const scan = examineScan(field, progress);
    if ((scan.survey.labels?.length ?? 0) > 2)
      warn(
        `The scan looks labelled: its values are ${scan.survey.labels?.join(', ')}. Set Phase (phase) to the label of the material.`,
      );
    return { field: sideOf(field, scan.level, side === 'below' ? side : 'above', scan.mask), c: 0 };
  }
  if (side === 'auto' && material === 'unknown')
    warn('The values at or below the level were taken for material. If this is a scan, set Material (side).');
  if (side === 'below' || (side === 'auto' && (material !== 'high' || c?.construction)))
    return { field: field.kind === 'implicit' ? field : { ...field, material: undefined }, c: given };
  if (!material && !isVolume)
    throw new InputError('The material of a distance field lies below its level. Set Material (side) to automatic.');
  return atLeast(field, given);
}

export const solid = defineNode({
  type: 'solid',
  version: 1,
  title: 'Solid',
  category: 'Field',
  help: 'Makes a solid of a field and its level, of a scan, or of a closed mesh, and counts its pieces, loops and cavities. One wire then takes it to any node that combines, measures, solves, slices or exports.',
  keywords: 'threshold scan part wall body',
  inputs: {
    field: port([...FIELD_KINDS, 'mesh'], 'A field, a scan or a closed mesh.', 'field'),
    c: optionalPort(['number'], 'The level, for a field or a scan.', 'level'),
  },
  outputs: { solid: solidOutput('The part.') },
  params,
  facts: SOLID_FACTS,
  // The value carries the whole field.
  memoryOnly: true,
  run({ field: given, c }, settings, context) {
    const [reading, settling] = [part(context.progress, 0, 0.3), part(context.progress, 0.3, 1)];
    const { field, c: level } =
      given.kind === 'mesh'
        ? { field: meshShape(trianglesFor('A solid', given, context.warn), reading), c: 0 }
        : materialIn(given, c, settings, { ...context, progress: reading });
    if (field.kind === 'implicit' && !field.isBounded)
      context.warn('A lattice has no end, so three cells a side were taken. To give it a shape, link it to Fill.');
    const construction = c?.construction ?? 'vertex';
    const made =
      field.kind === 'implicit' && !field.tidying
        ? finished(field, level, settling, { construction })
        : settled(
            {
              field: field.kind === 'implicit' ? field : gridOf(field, settings.size, reading),
              c: level,
              construction,
            },
            settling,
          );
    return { solid: reported({ ...made, ...(c?.wish && { wish: c.wish }) }, context) };
  },
});
