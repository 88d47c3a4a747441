// The shape that the Shape node gives, and that Fill takes when none is linked.

import { trianglesFor } from '../../kernels/geometry/parts.ts';
import { meshShape, simpleShape } from '../../kernels/modelling/shape.ts';
import { InputError } from '../../kernels/support/errors.ts';
import type { Implicit, Mesh, Solid, Vec3 } from '../../kernels/values.ts';
import type { ParamValuesOf, RunContext } from '../../runtime/node.ts';
import { param, type ParamValues } from '../../runtime/params.ts';

const length = (label: string, help: string, ...shapes: string[]) =>
  param.number({
    label,
    help,
    default: 20,
    min: 1e-6,
    max: 1e6,
    unit: 'mm',
    when: ({ shape }: ParamValues) => shapes.some((own) => own === shape),
  });

export const shapeParams = {
  shape: param.choice({
    label: 'Shape',
    default: 'cylinder',
    options: { box: 'Box', cylinder: 'Cylinder along z', sphere: 'Sphere', linked: 'Linked' },
    help: 'A simple shape, or the one on the input "shape".',
  }),
  width: length('Width', 'The side along x, or the diameter.', 'box', 'cylinder', 'sphere'),
  depth: length('Depth', 'The side along y.', 'box'),
  height: length('Height', 'The side along z.', 'box', 'cylinder'),
};

/** A simple shape lies about `centre`. */
export function shapeFrom<Linked extends Implicit | Solid = never>(
  { shape, width, depth, height }: ParamValuesOf<typeof shapeParams>,
  linked: Mesh | Linked | undefined,
  centre: Vec3,
  { progress, warn }: Pick<RunContext, 'progress' | 'warn'>,
  type: string,
): Implicit | Linked {
  if (shape !== 'linked') {
    if (linked)
      warn(`The ${shape} was used, and not the linked shape.`, {
        label: 'Use the linked shape',
        set: { [type]: { shape: 'linked' } },
      });
    return simpleShape(shape, [width, shape === 'box' ? depth : width, shape === 'sphere' ? width : height], centre);
  }
  if (!linked)
    throw new InputError(
      'Shape is set to Linked, but nothing is linked to "shape". Link a closed mesh, or choose a simple shape.',
    );
  return linked.kind === 'mesh' ? meshShape(trianglesFor('A shape', linked, warn), progress) : linked;
}
