import { clipSurface } from '../../kernels/clipping/clip.ts';
import { meshRegion, type Region, SHAPES, volumeWithin } from '../../kernels/clipping/regions.ts';
import { centreOf, inShapeOf } from '../../kernels/geometry/arrange.ts';
import { boundsOf, longestSide, sidesOf, vec3 } from '../../kernels/geometry/lattice.ts';
import { trianglesFor } from '../../kernels/geometry/parts.ts';
import { InputError } from '../../kernels/support/errors.ts';
import { figure } from '../../kernels/support/text.ts';
import type { Box } from '../../kernels/values.ts';
import { defineNode, optionalPort, type ParamValuesOf, port } from '../../runtime/node.ts';
import { param, type ParamValues } from '../../runtime/params.ts';
import { axisParams, axisValues } from '../axis-params.ts';
import { SURFACE_FACTS, surfaceFacts } from './facts.ts';

/** A shape that stands out of the surface's box by more than this share of it is not filled. */
const OVERHANG = 0.03;

const isSimple = ({ shape }: ParamValues): boolean => shape !== 'mesh';
const measure = { unit: 'mm', max: 1e12, unset: "the surface's", when: isSimple };

const params = {
  shape: param.choice({
    label: 'Shape',
    default: 'ellipsoid',
    options: { box: 'Box', ellipsoid: 'Ellipsoid', cylinder: 'Cylinder along z', mesh: 'Linked mesh' },
    help: "What to keep the inside of. With no size given, a simple shape fills the surface's bounding box.",
  }),
  ...axisParams('size', (axis) =>
    param.optionalNumber({
      ...measure,
      label: `Size in ${axis}`,
      min: 1e-9,
      help: `The shape's full width along ${axis}.`,
    }),
  ),
  ...axisParams('centre', (axis) =>
    param.optionalNumber({
      ...measure,
      label: `Centre ${axis}`,
      min: -1e12,
      advanced: true,
      help: `The ${axis} of the shape's centre.`,
    }),
  ),
  inset: param.number({
    label: 'Inset',
    default: 0,
    min: 0,
    max: 1e12,
    unit: 'mm',
    help: 'Keeps this far inside the shape. The wall grows by c beyond the clipped surface, so an inset of c keeps the part within the shape.',
  }),
};

function simpleRegion(shape: keyof typeof SHAPES, given: ParamValuesOf<typeof params>, bounds: Box): Region {
  const centre = axisValues(given, 'centre', centreOf(bounds));
  // A flat surface has no width on one axis, and any width there holds it.
  const own = vec3((axis) => sidesOf(bounds)[axis] || longestSide(bounds) || 1);
  const halves = axisValues(given, 'size', own).map((side) => side / 2 - given.inset);
  if (Math.min(...halves) <= 0) throw new InputError('The inset leaves nothing of the shape. Choose a smaller one.');
  return SHAPES[shape]({
    min: vec3((axis) => centre[axis] - halves[axis]),
    max: vec3((axis) => centre[axis] + halves[axis]),
  });
}

function overhangOf(shape: Box, bounds: Box): number {
  return Math.max(...vec3((axis) => Math.max(bounds.min[axis] - shape.min[axis], shape.max[axis] - bounds.max[axis])));
}

export const clip = defineNode({
  type: 'clip',
  version: 1,
  title: 'Clip',
  category: 'Surface',
  help: 'Keeps the part of a surface inside a box, an ellipsoid, a cylinder or a closed mesh. Porosity is then against that shape. For a part with flat faces and an exact size, use Fill.',
  inputs: {
    surface: port(['points', 'mesh'], 'The surface to clip.'),
    mesh: optionalPort(['mesh'], 'The closed shape to fill, when Shape is the linked mesh.'),
  },
  outputs: { surface: port(['points', 'mesh'], 'The part inside. A mesh is cut along the shape and left open.') },
  params,
  facts: SURFACE_FACTS,
  run({ surface, mesh }, given, context) {
    const bounds = boundsOf(surface.positions);
    // The inset only makes room for the wall, so porosity is against the shape without it.
    let region: Region;
    let outline: Region;
    if (given.shape !== 'mesh') {
      if (mesh)
        context.warn(`Clip used the ${given.shape}, not the linked mesh. To use that, set Shape to the linked mesh.`, {
          label: 'Use the linked mesh',
          set: { clip: { shape: 'mesh' } },
        });
      region = simpleRegion(given.shape, given, bounds);
      outline = simpleRegion(given.shape, { ...given, inset: 0 }, bounds);
    } else {
      if (!mesh) throw new InputError('Shape is the linked mesh, but none is linked. Link a closed mesh.');
      const shape = trianglesFor('The shape of Clip', mesh, context.warn);
      region = meshRegion(shape, given.inset);
      outline = meshRegion(shape, 0);
      const overhang = overhangOf(boundsOf(shape.positions), bounds) - given.inset;
      if (overhang > OVERHANG * longestSide(bounds)) {
        context.warn(
          `The shape stands ${figure(overhang)} mm out of the surface's box, and stays empty there. Enlarge the surface, or centre it on the shape with Transform.`,
        );
      }
    }
    const inside = clipSurface(surface, region, context.progress);
    if (inside.positions.length === 0) {
      throw new InputError(
        'Nothing of the surface lies inside the shape. Check their sizes and units, or centre one on the other with Transform.',
      );
    }
    context.report(surfaceFacts(inside));
    // What an earlier Clip took away is not known here, so after two there is no one shape.
    const shapeVolume = surface.shapeVolume ? 0 : volumeWithin(outline, bounds, context.progress);
    return { surface: inShapeOf({ shapeVolume }, inside) };
  },
});
